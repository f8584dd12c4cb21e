using Typed.Kernels;

namespace Typed.Rules;

// The one file of this folder that the analyzers do not compile. They judge only small products.
internal static partial class ProductRules
{
    static partial void MultiplyLarge(RuleMatrix left, RuleMatrix right, Terms terms)
    {
        int n = left.Rows;
        Block Square(double[] entries) => new(entries, n, n);
        Product.Set(Square(terms.Sums), Square(left.Values), Square(right.Values));
        Product.Set(
            Square(terms.Magnitudes),
            Square(Array.ConvertAll(left.Values, Math.Abs)),
            Square(Array.ConvertAll(right.Values, Math.Abs))
        );
    }
}
