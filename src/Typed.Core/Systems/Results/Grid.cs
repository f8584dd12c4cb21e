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
