using Typed.CompilerServices;
using Typed.Errors;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Rules;

namespace Typed;

/// <summary>Copies of matrices and vectors with one entry changed. On inline ones, they allocate nothing.</summary>
public static class MatrixEntries
{
    /// <summary>
    /// A copy with the entry in a row and column changed. Each is an index from 0, or a component's name.
    /// </summary>
    [Computes(Operation.Replacement)]
    public static TMatrix With<TMatrix>(this TMatrix matrix, int row, int column, double value)
        where TMatrix : struct, IMatrixValue<TMatrix>
    {
        Guard.Finite(value, nameof(value));
        Guard.Finite(Block.Of(in matrix), nameof(matrix));
        using var scratch = Scratch.Open();
        Block copy = scratch.Copy(Block.Of(in matrix));
        copy[
            Checked(row, TMatrix.Layout.Rows, copy.Rows, nameof(row)),
            Checked(column, TMatrix.Layout.Columns, copy.Columns, nameof(column))
        ] = value;
        return TMatrix.FromSpan(copy.Rows, copy.Columns, copy.Entries);
    }

    /// <inheritdoc cref="With{TMatrix}(TMatrix, int, int, double)"/>
    [Computes(Operation.Replacement)]
    public static TMatrix With<TMatrix>(this TMatrix matrix, string row, string column, double value)
        where TMatrix : struct, IMatrixValue<TMatrix> =>
        matrix.With(IndexOf(row, TMatrix.Layout.Rows, nameof(row)), column, value);

    /// <inheritdoc cref="With{TMatrix}(TMatrix, int, int, double)"/>
    [Computes(Operation.Replacement)]
    public static TMatrix With<TMatrix>(this TMatrix matrix, string row, int column, double value)
        where TMatrix : struct, IMatrixValue<TMatrix> =>
        matrix.With(IndexOf(row, TMatrix.Layout.Rows, nameof(row)), column, value);

    /// <inheritdoc cref="With{TMatrix}(TMatrix, int, int, double)"/>
    [Computes(Operation.Replacement)]
    public static TMatrix With<TMatrix>(this TMatrix matrix, int row, string column, double value)
        where TMatrix : struct, IMatrixValue<TMatrix> =>
        matrix.With(row, IndexOf(column, TMatrix.Layout.Columns, nameof(column)), value);

    /// <summary>A copy with the component at an index, counted from 0, changed.</summary>
    [Computes(Operation.Replacement)]
    public static TVector With<TVector>(this TVector vector, int index, double value)
        where TVector : struct, IDimension<TVector>
    {
        Guard.Finite(value, nameof(value));
        ReadOnlySpan<double> entries = vector.AsSpan();
        Guard.Finite(entries, nameof(vector));
        using var scratch = Scratch.Open();
        Span<double> copy = scratch.Take(entries.Length);
        entries.CopyTo(copy);
        copy[Checked(index, Dimensions<TVector>.Axis, copy.Length, nameof(index))] = value;
        return TVector.FromSpan(copy);
    }

    /// <summary>A copy with a named component changed.</summary>
    [Computes(Operation.Replacement)]
    public static TVector With<TVector>(this TVector vector, string component, double value)
        where TVector : struct, IDimension<TVector> =>
        vector.With(IndexOf(component, Dimensions<TVector>.Axis, nameof(component)), value);

    private static int Checked(int index, Axis axis, int size, string name) =>
        (uint)index < (uint)size ? index : throw Failure.Index(name, index, axis.Name, size);

    private static int IndexOf(string component, Axis axis, string name)
    {
        ArgumentNullException.ThrowIfNull(component, name);
        return axis.IndexOf(component) is >= 0 and var index ? index : throw Failure.Component(name, component, axis);
    }
}
