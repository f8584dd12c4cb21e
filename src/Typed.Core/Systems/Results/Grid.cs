using Typed.Arrays;
using Typed.Errors;
using Typed.Matrices;

namespace Typed;

/// <summary>A vector at each point of a 2D grid.</summary>
/// <typeparam name="TVector">The dimension of the vectors.</typeparam>
public sealed class Grid<TVector>
    where TVector : struct, IDimension<TVector>
{
    private readonly Dense _points;

    internal Grid(int firstCount, int secondCount, Dense points) =>
        (FirstCount, SecondCount, _points) = (firstCount, secondCount, points);

    /// <summary>The number of points along the first variable.</summary>
    public int FirstCount { get; }

    /// <summary>The number of points along the second variable: the second time, or the pass.</summary>
    public int SecondCount { get; }

    /// <summary>A row for each point, with the second variable running fastest.</summary>
    internal Dense Points => _points;

    /// <summary>The vector at a point, counted from 0 along each variable.</summary>
    public TVector this[int first, int second] =>
        TVector.FromSpan(
            _points.Row(
                (Index(first, FirstCount, nameof(first)) * SecondCount) + Index(second, SecondCount, nameof(second))
            )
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

    private static int Index(int index, int count, string name) =>
        (uint)index < (uint)count ? index : throw Failure.Index(name, index, "grid", count);
}
