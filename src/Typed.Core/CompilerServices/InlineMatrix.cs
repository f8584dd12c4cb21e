using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;
using Typed.Rules;
using static Typed.CompilerServices.InlineVector;

namespace Typed.CompilerServices;

/// <summary>What generated matrices do. For generated code.</summary>
/// <typeparam name="TMatrix">The generated matrix, which holds its rows and nothing else.</typeparam>
/// <typeparam name="TRows">The dimension of its rows.</typeparam>
/// <typeparam name="TCols">The dimension of its columns.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class InlineMatrix<TMatrix, TRows, TCols>
    where TMatrix : unmanaged, IMatrix<TRows, TCols>
    where TRows : unmanaged, IDimension<TRows>
    where TCols : unmanaged, IDimension<TCols>
{
    /// <summary>A matrix from a nested literal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TMatrix FromRows(scoped ReadOnlySpan<TCols> rows) =>
        rows.Length == Count<TRows>()
            ? Unsafe.As<TCols, TMatrix>(ref MemoryMarshal.GetReference(rows))
            : throw Failure.WrongLength(nameof(rows), Wording.WrongRowCount(Dimensions<TRows>.Axis, rows.Length));

    /// <summary>A matrix from finite entries, by rows.</summary>
    public static TMatrix FromSpan(int rowCount, int columnCount, scoped ReadOnlySpan<double> entries)
    {
        MatrixOperations.CheckEntries<TRows, TCols>(rowCount, columnCount, entries);
        return Read<TMatrix>(entries);
    }

    /// <summary>The inline form of a heap matrix.</summary>
    public static TMatrix FromHeap(Matrix<TRows, TCols> matrix) => Read<TMatrix>(matrix.AsSpan());

    /// <summary>The heap form of an inline matrix.</summary>
    public static Matrix<TRows, TCols> ToHeap(in TMatrix matrix) => new(Dense.Copy(View(in matrix)));

    /// <summary>The identity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe TMatrix Identity()
    {
        if (sizeof(TRows) != sizeof(TCols))
        {
            Guard.Square(Count<TRows>(), Count<TCols>(), Guard.Receiver);
        }

        return Copy(in Constants.Identity);
    }

    /// <summary>A diagonal matrix.</summary>
    public static TMatrix Diagonal(in TRows diagonal)
    {
        TMatrix result = Identity();
        for (int i = 0; i < Count<TRows>(); i++)
        {
            View(in result)[i, i] = AsSpan(in diagonal)[i];
        }

        return result;
    }

    /// <summary>One entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Entry(in TMatrix matrix, int row, int column) =>
        View(in matrix)[
            MatrixOperations.Index<TRows>(row, Count<TRows>(), nameof(row)),
            MatrixOperations.Index<TCols>(column, Count<TCols>(), nameof(column))
        ];

    /// <summary>One row.</summary>
    public static TCols Row(in TMatrix matrix, int row) =>
        Read<TCols>(View(in matrix).Row(MatrixOperations.Index<TRows>(row, Count<TRows>(), nameof(row))));

    /// <summary>One column.</summary>
    public static TRows Column(in TMatrix matrix, int column)
    {
        Unsafe.SkipInit(out TRows result);
        View(in matrix)
            .CopyColumnTo(MatrixOperations.Index<TCols>(column, Count<TCols>(), nameof(column)), Writable(ref result));
        return result;
    }

    /// <summary>The transpose.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe TResult Transpose<TResult>(in TMatrix matrix)
        where TResult : unmanaged, IMatrix<TCols, TRows> =>
        sizeof(TRows) == sizeof(double) || sizeof(TCols) == sizeof(double)
            ? InlineEntries.Map<TResult, TResult, Copies>(ref First(in matrix), ref First(in matrix), 0)
        : sizeof(TCols) <= InlineEntries.MostRows * sizeof(double)
        && sizeof(TRows) <= InlineEntries.MostRows * sizeof(double)
            ? InlineEntries.ByRows<TResult, TRows, Transposed<TRows, TCols>>(
                ref First(in matrix),
                ref First(in matrix),
                0
            )
        : TransposeInTiles<TResult>(in matrix);

    /// <summary>The outer product of two vectors.</summary>
    public static TMatrix Outer(in TRows column, in TCols row)
    {
        TMatrix result = default;
        for (int i = 0; i < Count<TRows>(); i++)
        {
            Vectorized.AddScaled(View(in result).Row(i), AsSpan(in column)[i], AsSpan(in row));
        }

        return result;
    }

    /// <summary>The matrix times a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TRows Apply(in TMatrix matrix, in TCols vector) =>
        InlineApply<TRows, TCols>.Apply(ref First(in matrix), ref First(in vector));

    /// <summary>Another matrix times this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TResult Premultiply<TLeft, TLeftRows, TResult>(in TLeft left, in TMatrix right)
        where TLeft : unmanaged, IMatrix<TLeftRows, TRows>
        where TLeftRows : unmanaged, IDimension<TLeftRows>
        where TResult : unmanaged, IMatrix<TLeftRows, TCols> =>
        InlineProduct<TLeftRows, TRows, TCols>.Multiply<TResult>(ref First(in left), ref First(in right));

    /// <summary>The sum of the diagonal.</summary>
    public static double Trace(in TMatrix matrix) => MatrixOperations.Trace(View(in matrix));

    /// <summary>A norm.</summary>
    public static double Norm(in TMatrix matrix, NormKind kind) => MatrixOperations.Norm(View(in matrix), kind);

    /// <summary>The determinant.</summary>
    public static double Determinant(in TMatrix matrix) => MatrixOperations.Determinant(View(in matrix));

    /// <summary>The inverse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TMatrix Inverse(in TMatrix matrix)
    {
        if (Count<TRows>() > Cofactors.LargestOrder)
        {
            return Solve(in matrix, Identity());
        }

        if (!TryCofactors(in matrix, out TMatrix inverse))
        {
            // The copies let both matrices stay in registers on the usual path.
            TMatrix copy = Copy(in matrix),
                eliminated = InverseByElimination(in copy);
            inverse = Copy(in eliminated);
        }

        return inverse;
    }

    /// <summary>The solution for a right side that is a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TRows Solve(in TMatrix matrix, in TRows right)
    {
        // One division is more accurate than a product with the reciprocal.
        if (Count<TRows>() > 1 && TryCofactors(in matrix, out TMatrix inverse))
        {
            TRows solution = InlineApply<TRows, TCols>.Apply(ref First(in inverse), ref First(in right));
            if (Vectorized.IsFinite(AsSpan(in solution)))
            {
                return solution;
            }
        }

        return Solve<TRows>(in matrix, in right);
    }

    /// <summary>The solution for a right side that is a matrix with the same rows.</summary>
    public static TRight Solve<TRight>(in TMatrix matrix, in TRight right)
        where TRight : unmanaged
    {
        TRight result = right;
        MatrixOperations.Solve(
            View(in matrix),
            new Block(Writable(ref result), Count<TRows>(), Count<TRight>() / Count<TRows>())
        );
        return result;
    }

    /// <summary>The exponential.</summary>
    public static TMatrix Exp(in TMatrix matrix)
    {
        Unsafe.SkipInit(out TMatrix result);
        MatrixOperations.Exp(View(in matrix), View(in result), default);
        return result;
    }

    /// <summary>The matrix as text.</summary>
    public static string Format(in TMatrix matrix, string? format, IFormatProvider? provider) =>
        MatrixDisplay.Matrix(View(in matrix), format, provider);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TResult TransposeInTiles<TResult>(in TMatrix matrix)
        where TResult : unmanaged
    {
        Unsafe.SkipInit(out TResult result);
        View(in matrix).TransposeTo(new Block(Writable(ref result), Count<TCols>(), Count<TRows>()));
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TMatrix Copy(in TMatrix matrix) =>
        InlineEntries.Map<TMatrix, TCols, Copies>(ref First(in matrix), ref First(in matrix), 0);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static TMatrix InverseByElimination(in TMatrix matrix) => Solve(in matrix, Identity());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe bool TryCofactors(in TMatrix matrix, out TMatrix inverse)
    {
        Unsafe.SkipInit(out inverse);
        return sizeof(TRows) == sizeof(TCols)
            && (
                sizeof(TRows) == sizeof(double) ? Cofactors.TryInvert1(ref First(in matrix), ref First(in inverse))
                : sizeof(TRows) == 2 * sizeof(double)
                    ? Cofactors.TryInvert2(ref First(in matrix), ref First(in inverse))
                : sizeof(TRows) == 3 * sizeof(double)
                    ? Cofactors.TryInvert3(ref First(in matrix), ref First(in inverse))
                : sizeof(TRows) == 4 * sizeof(double)
                    && Cofactors.TryInvert4(ref First(in matrix), ref First(in inverse))
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Block View(in TMatrix matrix) => new(AsSpan(in matrix), Count<TRows>(), Count<TCols>());

    /// <summary>In a class of its own, so that no other member waits for it.</summary>
    private static class Constants
    {
        public static readonly TMatrix Identity = Ones();

        private static TMatrix Ones()
        {
            TMatrix result = default;
            View(in result).AddToDiagonal(1);
            return result;
        }
    }
}
