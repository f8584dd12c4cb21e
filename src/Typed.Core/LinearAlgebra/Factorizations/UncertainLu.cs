using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// P = LU for an uncertain matrix whose pivots are on its diagonal. A solution X = P⁻¹R changes by P⁻¹(δR − δP · X).
/// </summary>
internal sealed class UncertainLu(UncertainMatrix matrix, Extended lower, Extended upper, Arithmetic arithmetic)
{
    public Extended Upper => upper;

    private UncertainLu Transposed =>
        field ??= new(matrix.Transpose(), upper.Transpose(), lower.Transpose(), arithmetic);

    public static UncertainLu Of(UncertainMatrix matrix, Arithmetic arithmetic, in Work work)
    {
        (Extended lower, Extended upper) = arithmetic.Factor(matrix.Value, work);
        return new(matrix, lower, upper, arithmetic);
    }

    /// <summary>Overwrites a matrix with P⁻¹ times it, and returns it.</summary>
    public UncertainMatrix Solve(UncertainMatrix right, in Work work)
    {
        if (right.IsZero)
        {
            return right;
        }

        arithmetic.Substitute(lower, isLower: true, right.Value, work);
        arithmetic.Substitute(upper, isLower: false, right.Value, work);
        foreach ((Dense change, Dense own) in right.Changes.Zip(matrix.Changes))
        {
            work.CheckCancellation();
            arithmetic.AddPlain(change, -1, own, right.Value.High);
            arithmetic.Substitute(lower.High, isLower: true, change);
            arithmetic.Substitute(upper.High, isLower: false, change);
        }

        return right;
    }

    /// <summary>A matrix times P⁻¹.</summary>
    public UncertainMatrix Divide(UncertainMatrix left, in Work work) =>
        left.IsZero ? left : Transposed.Solve(left.Transpose(), work).Transpose();
}
