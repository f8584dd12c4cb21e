using System.Runtime.CompilerServices;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Rules;

namespace Typed.Matrices;

/// <summary>The checked operations that inline matrices, heap matrices and vectors share.</summary>
internal static class MatrixOperations
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Index<TDimension>(int index, int size, string name) =>
        (uint)index < (uint)size ? index : throw Failure.Index(name, index, typeof(TDimension).Name, size);

    public static double Trace(Block matrix)
    {
        Guard.Square(matrix.Rows, matrix.Columns, Guard.Receiver);
        double sum = 0;
        for (int i = 0; i < matrix.Rows; i++)
        {
            sum += matrix[i, i];
        }

        return sum;
    }

    public static double Norm(Block matrix, NormKind kind) =>
        kind switch
        {
            NormKind.Frobenius => matrix.FrobeniusNorm(),
            NormKind.One => matrix.OneNorm(),
            NormKind.Two => Math.Min(matrix.Rows, matrix.Columns) <= 1 ? matrix.FrobeniusNorm() : Svd.Largest(matrix),
            NormKind.Infinity => matrix.InfinityNorm(),
            NormKind.LargestEntry => matrix.MaxMagnitude(),
            _ => throw Failure.Invalid(nameof(kind), "one of the named norms", (int)kind),
        };

    public static double Determinant(Block matrix)
    {
        Guard.FiniteSquare(matrix, Guard.Receiver);
        return Guard.NoOverflow(Lu.Determinant(matrix), "The determinant");
    }

    /// <summary>Overwrites the right side with the solution.</summary>
    public static void Solve(Block matrix, Block right)
    {
        Guard.FiniteSquare(matrix, Guard.Receiver);
        Guard.Shape(right, matrix.Rows, right.Columns, nameof(right));
        Guard.Finite(right, nameof(right));
        if (!Lu.TrySolve(matrix, right))
        {
            throw Singular();
        }

        Guard.NoOverflow(right, "The solution");
    }

    public static TypedException Singular() => Failure.Singular(Guard.Receiver, SystemRules.SingularMatrix);

    public static void Exp(Block matrix, Block result, in Work work)
    {
        Guard.FiniteSquare(matrix, Guard.Receiver);
        Exponential.Compute(matrix, 1, result, work);
    }

    public static bool AreEqual(ReadOnlySpan<double> left, ReadOnlySpan<double> right) => left.SequenceEqual(right);

    public static bool AreClose(ReadOnlySpan<double> left, ReadOnlySpan<double> right, double tolerance)
    {
        Guard.Tolerance(tolerance);
        double allowed = tolerance * Math.Max(Vectorized.MaxMagnitude(left), Vectorized.MaxMagnitude(right));
        bool close = left.Length == right.Length && double.IsFinite(allowed);
        for (int i = 0; close && i < left.Length; i++)
        {
            close = Math.Abs(left[i] - right[i]) <= allowed;
        }

        return close;
    }

    public static int Hash(ReadOnlySpan<double> entries)
    {
        var hash = new HashCode();
        foreach (double entry in entries)
        {
            hash.Add(entry);
        }

        return hash.ToHashCode();
    }

    /// <summary>Checks that numbers may become a matrix of the given dimensions.</summary>
    public static void CheckEntries<TRows, TCols>(int rowCount, int columnCount, ReadOnlySpan<double> entries)
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols>
    {
        CheckShape<TRows, TCols>(rowCount, columnCount, nameof(entries));
        Guard.Length(entries.Length, rowCount * columnCount, nameof(entries));
        Guard.Finite(new Block(entries, rowCount, columnCount), nameof(entries));
    }

    public static void CheckShape<TRows, TCols>(int rowCount, int columnCount, string name)
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols>
    {
        Guard.Size(rowCount, columnCount, name);
        if (TRows.Size != 0 && rowCount != TRows.Size)
        {
            throw Failure.WrongLength(name, Wording.WrongRowCount(Dimensions<TRows>.Axis, rowCount));
        }

        if (TCols.Size != 0 && columnCount != TCols.Size)
        {
            throw Failure.WrongLength(name, Wording.WrongEntryCount(Dimensions<TCols>.Axis, columnCount));
        }
    }
}
