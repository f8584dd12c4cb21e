namespace Typed.Kernels;

/// <summary>Facts about double precision.</summary>
internal static class Precision
{
    /// <summary>The gap between 1 and the next double.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>
    /// The relative error that an entry of a caller's data may carry: that of typing it, and of the few dozen operations
    /// that computed it. Whatever so much could make zero counts as zero.
    /// </summary>
    public const double DataRounding = 32 * Epsilon;

    /// <summary>
    /// A number that can be inverted, and divided by <see cref="Epsilon"/>, without leaving the normal range.
    /// </summary>
    public const double Tiny = 1e-290;

    /// <summary>The binary exponent of a magnitude, or 0 for one that is zero or not finite.</summary>
    public static int Exponent(double magnitude) =>
        magnitude != 0 && double.IsFinite(magnitude) ? Math.ILogB(magnitude) : 0;

    /// <summary>The power of two that brings a magnitude near 1. Scaling by it causes no rounding.</summary>
    public static double Normalizer(double magnitude) => Math.ScaleB(1, -Math.Clamp(Exponent(magnitude), -1020, 1020));
}
