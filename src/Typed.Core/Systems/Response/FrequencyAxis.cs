using System.Numerics;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// The stability boundary, by a height from 0 to ∞: the point is s = iw, or in discrete time z = (1 + iw)/(1 − iw).
/// </summary>
/// <param name="Region">The stable region.</param>
/// <param name="TimeUnit">The sample time, or 1.</param>
internal readonly record struct FrequencyAxis(Stability Region, double TimeUnit)
{
    public bool IsDiscrete => Region == Stability.Schur;

    /// <summary>The frequency, in radians per unit of time.</summary>
    public double Frequency(double height) => IsDiscrete ? 2 * Math.Atan(height) / TimeUnit : height;

    public double Height(double frequency) =>
        IsDiscrete ? Math.Tan(Math.Min(frequency * TimeUnit, Math.PI) / 2) : frequency;

    public Complex Point(double height) => PointAt(Frequency(height));

    public Complex PointAt(double frequency) =>
        !IsDiscrete ? new(0, frequency)
        : frequency * TimeUnit >= Math.PI ? -1
        : Complex.FromPolarCoordinates(1, frequency * TimeUnit);
}
