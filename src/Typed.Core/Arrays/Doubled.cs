using System.Runtime.CompilerServices;
using Typed.Kernels;

namespace Typed.Arrays;

/// <summary>
/// A number in doubled precision (Dekker, 1971): the nearest double, and what it lacks. It serves the methods that work
/// an entry at a time, where <see cref="Extended"/> serves those that work by products.
/// </summary>
internal readonly record struct Doubled(double High, double Low = 0)
{
    public double Magnitude => Math.Abs(High);

    public static implicit operator Doubled(double value) => new(value);

    public static Doubled operator -(Doubled x) => new(-x.High, -x.Low);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubled operator +(Doubled x, Doubled y)
    {
        (double sum, double error) = Compensated.TwoSum(x.High, y.High);
        return Normalized(sum, error + (x.Low + y.Low));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubled operator -(Doubled x, Doubled y) => x + -y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubled operator *(Doubled x, Doubled y)
    {
        double product = x.High * y.High;
        return Normalized(
            product,
            Math.FusedMultiplyAdd(x.High, y.High, -product) + ((x.High * y.Low) + (x.Low * y.High))
        );
    }

    public static Doubled operator /(Doubled x, Doubled y)
    {
        double quotient = x.High / y.High;
        return Normalized(quotient, (x - (quotient * y)).High / y.High);
    }

    /// <summary>One Newton step from the root of the nearest double.</summary>
    public Doubled Sqrt()
    {
        Doubled root = Math.Sqrt(High);
        return High == 0 ? root : root + ((this - (root * root)).High / (2 * root.High));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubled Normalized(double first, double second)
    {
        (double sum, double error) = Compensated.TwoSum(first, second);
        return new(sum, error);
    }
}
