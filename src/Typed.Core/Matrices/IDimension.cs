using System.Diagnostics.CodeAnalysis;

namespace Typed;

/// <summary>
/// A dimension, which is also the vector of that size. Use it as a constraint in generic code. Only generated types
/// and the library's own may implement it.
/// </summary>
/// <typeparam name="TSelf">The dimension itself.</typeparam>
public interface IDimension<TSelf>
    where TSelf : struct, IDimension<TSelf>
{
    /// <summary>The number of components, or 0 for <see cref="Dynamic"/>.</summary>
    static abstract int Size { get; }

    /// <summary>The components' names, or none.</summary>
    static abstract IReadOnlyList<string> ComponentNames { get; }

    /// <summary>The components' units, as <see cref="UnitAttribute"/> gives them, or none. One that has no unit is empty.</summary>
    static virtual IReadOnlyList<string> ComponentUnits => [];

    /// <summary>The component at an index, counted from 0.</summary>
    double this[int index] { get; }

    /// <summary>Copies finite numbers into a vector.</summary>
    static abstract TSelf FromSpan(scoped ReadOnlySpan<double> entries);

    /// <summary>The components, without copying.</summary>
    [UnscopedRef]
    ReadOnlySpan<double> AsSpan();
}
