using Typed.Matrices;

namespace Typed.Contracts;

internal static partial class ProductRules
{
    static partial void MultiplyLarge(RuleMatrix left, RuleMatrix right, Terms terms)
    {
        int n = left.Rows;
        var a = new Dense(n, n, left.Values);
        var b = new Dense(n, n, right.Values);
        Product.Set(new Block(terms.Sums, n, n), a, b);
        Product.Set(new Block(terms.Magnitudes, n, n), a.Magnitudes(), b.Magnitudes());
    }
}
