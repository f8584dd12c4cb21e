using System.Numerics;
using Typed.Errors;
using Typed.Rules;

namespace Typed.LinearAlgebra;

/// <summary>A region in which eigenvalues count as stable.</summary>
internal enum Stability
{
    /// <summary>The left half-plane.</summary>
    Hurwitz,

    /// <summary>The right half-plane, for time that runs backward.</summary>
    Reversed,

    /// <summary>The unit disc.</summary>
    Schur,
}

/// <summary>The geometry of the stable regions.</summary>
internal static class StabilityRegions
{
    public static Scaling Scaling(this Stability region) =>
        region == Stability.Schur ? LinearAlgebra.Scaling.ForUnitCircle : LinearAlgebra.Scaling.Balanced;

    /// <summary>The point of the boundary that stands for a steady state.</summary>
    public static double Origin(this Stability region) => region == Stability.Schur ? 1 : 0;

    /// <summary>How far a point is inside the region. It is negative outside.</summary>
    public static double Margin(this Stability region, Complex point) =>
        region switch
        {
            Stability.Hurwitz => -point.Real,
            Stability.Reversed => point.Real,
            _ => 1 - point.Magnitude,
        };

    /// <summary>The point of the boundary that is nearest to a given one.</summary>
    public static Complex Nearest(this Stability region, Complex point) =>
        region == Stability.Schur ? region.Outward(point) : new Complex(0, point.Imaginary);

    /// <summary>The unit vector that leaves the region there.</summary>
    public static Complex Outward(this Stability region, Complex point) =>
        region switch
        {
            Stability.Reversed => -1,
            Stability.Schur when point != 0 => point / point.Magnitude,
            _ => 1,
        };
}

/// <summary>Why a matrix is not stable.</summary>
/// <param name="Pole">The eigenvalue at fault.</param>
/// <param name="IsWithinRounding">
/// Whether it was computed to be inside the region, but rounding the data could put it on the boundary.
/// </param>
internal sealed record Instability(Complex Pole, bool IsWithinRounding = false)
{
    public TypedException Refusal(Stability region, string name) =>
        region switch
        {
            Stability.Hurwitz => Refusal(name, SpectralRules.NotHurwitz(name)),
            Stability.Reversed => (this with { Pole = -Pole }).Refusal(name, SpectralRules.NotHurwitz("-" + name)),
            _ => Refusal(name, SpectralRules.NotSchurStable(name)),
        };

    public TypedException Refusal(string name, string sentence) =>
        Failure.NotStable(
            name,
            IsWithinRounding ? $"{sentence} by more than rounding the data could move it" : sentence,
            Pole
        );
}
