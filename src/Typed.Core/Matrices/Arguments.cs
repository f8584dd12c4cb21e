using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.Rules;

namespace Typed.Matrices;

/// <summary>Turns public matrices into the internal forms, checking them on the way.</summary>
internal static class Arguments
{
    /// <summary>The entries, which must only be read. A heap matrix is immutable, so it is not copied.</summary>
    public static Dense Entries<TRows, TCols>(IMatrix<TRows, TCols> matrix, string name)
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols>
    {
        ArgumentNullException.ThrowIfNull(matrix, name);
        return matrix is Matrix<TRows, TCols> heap ? heap.Dense : Dense.Copy(Block.Of(matrix));
    }

    /// <summary>The entries of a solver's argument, checked against the size limit and for being finite.</summary>
    public static Dense Finite<TRows, TCols>(IMatrix<TRows, TCols> matrix, string name)
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols>
    {
        ArgumentNullException.ThrowIfNull(matrix, name);
        Guard.Order(Math.Min(matrix.RowCount, matrix.ColumnCount), name);
        Dense entries = Entries(matrix, name);
        Guard.Finite(entries, name);
        return entries;
    }

    /// <summary>The same, of an argument that must be square.</summary>
    public static Dense Square<TOrder>(IMatrix<TOrder, TOrder> matrix, string name)
        where TOrder : struct, IDimension<TOrder>
    {
        Dense entries = Finite(matrix, name);
        Guard.Square(entries.Rows, entries.Columns, name);
        return entries;
    }

    /// <summary>The size of a dimension: its own, or else the first that an argument gives, or else 0.</summary>
    public static int Size<TDimension>(string name, params ReadOnlySpan<int?> given)
        where TDimension : struct, IDimension<TDimension>
    {
        int? size = TDimension.Size > 0 ? TDimension.Size : null;
        foreach (int? candidate in given)
        {
            size ??= candidate;
        }

        Guard.Order(size ?? 0, name);
        return size ?? 0;
    }

    /// <summary>A system's matrix of a known shape, which is zero if it was left out.</summary>
    public static Dense OrZero<TRows, TCols>(IMatrix<TRows, TCols>? matrix, int rows, int columns, string name)
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols> =>
        matrix is null ? new Dense(rows, columns) : Shaped(matrix, rows, columns, name);

    /// <summary>The checked entries of an argument whose shape is known.</summary>
    public static Dense Shaped<TRows, TCols>(IMatrix<TRows, TCols> matrix, int rows, int columns, string name)
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols>
    {
        ArgumentNullException.ThrowIfNull(matrix, name);
        Guard.Shape(matrix.RowCount, matrix.ColumnCount, rows, columns, name);
        return Finite(matrix, name);
    }

    public static RuleMatrix ForRules<TRows, TCols>(Dense matrix, string name)
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols> =>
        new(name, matrix.Rows, matrix.Columns, matrix.Entries, null, Dimensions<TRows>.Axis, Dimensions<TCols>.Axis);

    public static void ThrowIfViolated(Violation? violation)
    {
        if (violation is not null)
        {
            throw Failure.From(violation);
        }
    }

    public static void ThrowIfViolated(IEnumerable<Violation> violations) =>
        ThrowIfViolated(violations.FirstOrDefault());
}
