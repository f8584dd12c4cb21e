using System.Numerics;
using Typed.Errors;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// A system's kind of time, and its sample time if that is known. It also lays out the stability boundary by a height w
/// from 0 to ∞: the point is s = iw, or in discrete time z = (1 + iw)/(1 − iw).
/// </summary>
internal readonly record struct TimeBase
{
    public static TimeBase Continuous => default;

    public bool IsDiscrete { get; private init; }

    public double? SampleTime { get; private init; }

    public Stability Region => IsDiscrete ? Stability.Schur : Stability.Hurwitz;

    /// <summary>The sample time, or 1 where there is none.</summary>
    public double TimeUnit => SampleTime ?? 1;

    public static TimeBase Discrete(double? sampleTime)
    {
        Guard.Positive(sampleTime ?? 1, nameof(sampleTime));
        return new() { IsDiscrete = true, SampleTime = sampleTime };
    }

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
