using System.Runtime.CompilerServices;
using Typed.Matrices;
using static Typed.CompilerServices.InlineVector;

namespace Typed.CompilerServices;

/// <summary>Products whose sizes are constants to the JIT compiler.</summary>
internal static class InlineProduct
{
    public static TResult Multiply<TLeft, TRight, TResult, TRows, TInner, TCols>(in TLeft left, in TRight right)
        where TLeft : unmanaged
        where TRight : unmanaged
        where TResult : unmanaged
    {
        Unsafe.SkipInit(out TResult result);
        Product.Set(new Block(Writable(ref result), Count<TRows>(), Count<TCols>()), new Block(AsSpan(in left), Count<TRows>(), Count<TInner>()), new Block(AsSpan(in right), Count<TInner>(), Count<TCols>()));
        return result;
    }

    public static TRows Apply<TMatrix, TRows, TCols>(in TMatrix matrix, in TCols vector)
        where TMatrix : unmanaged
        where TRows : unmanaged
        where TCols : unmanaged
    {
        Unsafe.SkipInit(out TRows result);
        Product.Apply(Writable(ref result), new Block(AsSpan(in matrix), Count<TRows>(), Count<TCols>()), AsSpan(in vector));
        return result;
    }
}
