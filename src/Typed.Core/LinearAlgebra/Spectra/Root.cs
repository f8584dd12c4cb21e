using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>A pole or a zero. Its real part is doubled, so that it has its digits beside 0 and beside 1 alike.</summary>
internal readonly record struct Root(Doubled Real, double Imaginary)
{
    /// <summary>How far the data's rounding, and the computation's, may have moved it.</summary>
    public double Radius { get; init; }

    /// <summary>Whether it has been put on the stability boundary, since only rounding kept it off.</summary>
    public bool IsOnBoundary { get; init; }

    public Complex Value => new(Real.High + 0.0, Imaginary);

    /// <summary>By rising real and then imaginary part, as every list of poles or zeros is.</summary>
    public static Complex[] Sorted(IEnumerable<Root> roots) =>
        [.. roots.Select(root => root.Value).OrderBy(value => value.Real).ThenBy(value => value.Imaginary)];

    /// <summary>The root less a point.</summary>
    public Complex From(Complex point) => new((Real - point.Real).High, Imaginary - point.Imaginary);

    public double DistanceTo(Root other) =>
        Householder.Hypotenuse((Real - other.Real).High, Imaginary - other.Imaginary);

    public bool IsWithin(double distance, Root other) =>
        Math.Abs(Imaginary - other.Imaginary) <= distance
        && Math.Abs(Real.High - other.Real.High) <= distance + (2 * Precision.Epsilon * Real.Magnitude)
        && DistanceTo(other) <= distance;

    /// <summary>The root as a continuous one: itself, or log(z), with the digits of a z near 1.</summary>
    public Complex Rate(Stability region)
    {
        if (region != Stability.Schur)
        {
            return Value;
        }

        Doubled square = (Real * Real) + ((Doubled)Imaginary * Imaginary);
        double growth =
            IsOnBoundary ? 0
            : double.IsNormal(square.High) ? 0.5 * (Math.Log(square.High) + (square.Low / square.High))
            : Math.Log(Value.Magnitude);
        return new(growth, Value.Phase);
    }

    /// <summary>How far it is inside a region. It is negative outside.</summary>
    public double Margin(Stability region) => IsOnBoundary ? 0 : region.Margin(Value);

    /// <summary>The one meaning of "stable": inside the region, by more than the radius.</summary>
    public bool IsStable(Stability region) => Margin(region) > Radius;
}
