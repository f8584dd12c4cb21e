using Typed.Arrays;
using Typed.Errors;
using Typed.Matrices;
using Typed.Printing;
using Typed.Rules;

namespace Typed;

/// <summary>A vector at each point of a 2D grid.</summary>
/// <typeparam name="TVector">The dimension of the vectors.</typeparam>
public sealed class Grid<TVector>
    where TVector : struct, IDimension<TVector>
{
    private readonly Dense _points;
    private readonly int[]? _parts;

    internal Grid(int firstCount, int secondCount, Dense points, int[]? parts = null) =>
        (FirstCount, SecondCount, _points, _parts) = (firstCount, secondCount, points, parts);

    /// <summary>The number of points along the first variable.</summary>
    public int FirstCount { get; }

    /// <summary>The number of points along the second variable: the second time, or the pass.</summary>
    public int SecondCount { get; }

    /// <summary>A row for each point, with the second variable running fastest.</summary>
    internal Dense Points => _points;

    /// <summary>The vector at a point, counted from 0 along each variable.</summary>
    public TVector this[int first, int second] =>
        Parts<TVector>.Attach(
            TVector.FromSpan(
                _points.Row(
                    (Index(first, FirstCount, nameof(first)) * SecondCount) + Index(second, SecondCount, nameof(second))
                )
            ),
            _parts
        );

    /// <summary>The grid whose vector at each point is the value of a function, which is called once for each.</summary>
    /// <param name="firstCount">The number of points along the first variable.</param>
    /// <param name="secondCount">The number along the second.</param>
    /// <param name="point">The vector at two indices, counted from 0.</param>
    /// <exception cref="TypedException">A count is below 1, or the vectors differ in size or are not finite.</exception>
    public static Grid<TVector> Create(int firstCount, int secondCount, Func<int, int, TVector> point)
    {
        ArgumentNullException.ThrowIfNull(point);
        Guard.AtLeast(firstCount, 1, nameof(firstCount));
        Guard.AtLeast(secondCount, 1, nameof(secondCount));
        Guard.Size(firstCount, secondCount, nameof(firstCount));
        TVector corner = point(0, 0);
        int size = corner.AsSpan().Length;
        Guard.Size(firstCount * secondCount, size, nameof(point));
        var points = new Dense(firstCount * secondCount, size);
        for (int row = 0; row < points.Rows; row++)
        {
            (int first, int second) = Math.DivRem(row, secondCount);
            TVector vector = row == 0 ? corner : point(first, second);
            ReadOnlySpan<double> entries = vector.AsSpan();
            if (entries.Length != size)
            {
                throw Failure.Shape(
                    nameof(point),
                    $"'point' has {Wording.Count(entries.Length, "component", "components")} at ({first}, {second}), but {size} at (0, 0)"
                );
            }

            Guard.Finite(entries, nameof(point));
            entries.CopyTo(points.Row(row));
        }

        return new(firstCount, secondCount, points, Parts<TVector>.Of(corner));
    }

    /// <summary>The grid with a copy of a table for each component: the inverse of <see cref="Component"/>.</summary>
    /// <param name="components">Tables of one shape, with a row for each point along the first variable.</param>
    /// <exception cref="TypedException">There is not one table for each component, or they are empty or differ in shape.</exception>
    public static Grid<TVector> FromComponents(params ReadOnlySpan<Matrix<Dynamic, Dynamic>> components)
    {
        if (components.IsEmpty || components[0] is { RowCount: 0 } or { ColumnCount: 0 })
        {
            throw Failure.Invalid(nameof(components), "'components' must hold a table with a row and a column");
        }

        if (TVector.Size > 0 || components.Length < Parts<TVector>.Declared)
        {
            Guard.Length(components.Length, Parts<TVector>.Declared, nameof(components));
        }

        (int rows, int columns) = (components[0].RowCount, components[0].ColumnCount);
        Guard.Size((long)rows * columns, components.Length, nameof(components));
        Matrix<Dynamic, Dynamic>[] tables = components.ToArray();
        foreach (Matrix<Dynamic, Dynamic> table in tables)
        {
            Guard.Shape(table.RowCount, table.ColumnCount, rows, columns, nameof(components));
        }

        var points = Dense.Generate(rows * columns, tables.Length, (row, k) => tables[k][row / columns, row % columns]);
        return new(rows, columns, points);
    }

    /// <summary>One component over the whole grid, with a row for each point along the first variable.</summary>
    public Matrix<Dynamic, Dynamic> Component(int index) =>
        new(
            new Dense(
                FirstCount,
                SecondCount,
                _points.ColumnAt(MatrixOperations.Index<TVector>(index, _points.Columns, nameof(index)))
            )
        );

    /// <summary>Whether another grid has the same shape and values.</summary>
    public override bool Equals(object? obj) =>
        obj is Grid<TVector> other
        && (FirstCount, SecondCount) == (other.FirstCount, other.SecondCount)
        && MatrixOperations.AreEqual(_points.Entries, other._points.Entries);

    /// <inheritdoc/>
    public override int GetHashCode() => MatrixOperations.Hash(_points.Entries);

    /// <summary>A table for each component, shortened where it is large.</summary>
    public override string ToString()
    {
        const int MostComponents = 4;
        (string, object?) Table(int index) =>
            (
                TVector.ComponentNames.ElementAtOrDefault(index) ?? $"Component {Wording.Number(index)}",
                Component(index)
            );
        return Display.Members(
            $"Grid of {Wording.Shape(FirstCount, SecondCount)} points with {Wording.Count(_points.Columns, "component", "components")}",
            [.. Enumerable.Range(0, Math.Min(_points.Columns, MostComponents)).Select(Table)]
        );
    }

    private static int Index(int index, int count, string name) =>
        (uint)index < (uint)count ? index : throw Failure.Index(name, index, "grid", count);
}
