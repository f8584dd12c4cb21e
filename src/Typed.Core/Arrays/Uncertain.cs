using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Typed.Arrays;

/// <summary>
/// A number in doubled precision, with what four different roundings of the data change it by, to first order. It tells
/// a weak coupling from a cancelled one whatever the units are, which no tolerance on a norm can.
/// </summary>
internal readonly record struct Uncertain(Doubled Value, Vector256<double> Changes = default)
{
    /// <summary>The rounding of a sum in doubled precision, which counts as a change in the data.</summary>
    private static readonly Vector256<double> SumRounding = Extended.Noise * Vector256.Create(1, -0.7, 0.6, -1.1);

    /// <summary>Whether rounding the data could have made the number out of zero.</summary>
    public bool IsNoise => Value.Magnitude <= 0.5 * Vector256.Sum(Vector256.Abs(Changes));

    /// <summary>Whether it is exactly and surely zero.</summary>
    public bool IsZero => Value.High == 0 && Changes == Vector256<double>.Zero;

    public static Uncertain operator -(Uncertain x) => new(-x.Value, -x.Changes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Uncertain operator +(Uncertain x, Uncertain y)
    {
        Doubled sum = x.Value + y.Value;
        double term = x.Value.Magnitude;
        return new(sum.Magnitude <= Extended.Noise * term ? 0 : sum, x.Changes + y.Changes + (term * SumRounding));
    }

    public static Uncertain operator -(Uncertain x, Uncertain y) => x + -y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Uncertain operator *(Uncertain x, Uncertain y) =>
        new(x.Value * y.Value, (x.Changes * y.Value.High) + (x.Value.High * y.Changes));

    public static Uncertain operator /(Uncertain x, Uncertain y)
    {
        Doubled quotient = x.Value / y.Value;
        return new(quotient, (x.Changes - (quotient.High * y.Changes)) / y.Value.High);
    }
}
