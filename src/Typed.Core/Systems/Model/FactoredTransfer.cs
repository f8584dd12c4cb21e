using System.Numerics;
using Typed.Arrays;

namespace Typed.Systems;

/// <summary>
/// A gain times ∏(s − zero)/∏(s − pole), along the imaginary axis. Its magnitude and its phase are sums, so they cannot
/// overflow, and the phase needs no unwrapping.
/// </summary>
internal sealed class FactoredTransfer
{
    /// <summary>A product of factors is scaled down past this size, so that it cannot overflow.</summary>
    private const double Large = 1e100;

    /// <param name="zeros">The zeros.</param>
    /// <param name="poles">The poles.</param>
    /// <param name="logGain">The logarithm of the gain's magnitude, or −∞ for a function that is zero.</param>
    /// <param name="isNegative">Whether the gain is negative.</param>
    public FactoredTransfer(Complex[] zeros, Complex[] poles, double logGain, bool isNegative)
    {
        (Zeros, Poles, LogGain, IsNegative) = (zeros, poles, logGain, isNegative);
        Dictionary<Complex, int> powers = [];
        foreach ((int k, Complex root) in zeros.Concat(poles).Index())
        {
            powers[root] = powers.GetValueOrDefault(root) + (k < zeros.Length ? 1 : -1);
        }

        powers.Remove(0, out int slope);
        LowSlope = slope;
        Factors = [.. powers.Where(pair => pair.Value != 0).Select(pair => new Factor(pair.Key, pair.Value))];
        Doubled lowGain = 0;
        foreach (Factor factor in Factors)
        {
            lowGain += factor.Power * Math.Log(factor.Size);
            isNegative ^= factor.Root is { Imaginary: 0, Real: > 0 } && int.IsOddInteger(factor.Power);
        }

        LowGain = new(logGain + lowGain.High, isNegative ? -Math.PI : 0);
    }

    public Complex[] Zeros { get; }

    public Complex[] Poles { get; }

    public double LogGain { get; }

    public bool IsNegative { get; }

    public bool IsZero => double.IsNegativeInfinity(LogGain);

    /// <summary>One for each distinct root but 0, so a long delay has only two.</summary>
    public Factor[] Factors { get; }

    /// <summary>The zeros at the origin, less the poles there: the slope of the magnitude at low frequency.</summary>
    public int LowSlope { get; }

    /// <summary>The same without its roots at the origin, at s = 0, as a logarithm. Its phase is 0 or −π.</summary>
    public Complex LowGain { get; }

    /// <summary>The logarithm of the magnitude at iω.</summary>
    public double LogMagnitude(double frequency)
    {
        Doubled sum = LowSlope == 0 ? 0 : LowSlope * Math.Log(frequency);
        foreach (Factor factor in Factors)
        {
            double term = factor.Power * Math.Log((new Complex(0, frequency) - factor.Root).Magnitude / factor.Size);
            if (double.IsInfinity(term))
            {
                return term;
            }

            sum += term;
        }

        return LowGain.Real + sum.High;
    }

    /// <summary>
    /// The phase at iω, which is continuous from ω = 0 on. A root on the axis is passed on its right, as if it were stable.
    /// </summary>
    /// <remarks>
    /// The simple factors are multiplied, which spares an arctangent for each. Their product has passed the negative real axis
    /// whenever two numbers of one half plane give one of the other.
    /// </remarks>
    public double Phase(double frequency)
    {
        Doubled sum = LowGain.Imaginary + (LowSlope * Math.PI / 2);
        Complex product = 1;
        long turns = 0;
        foreach (ref readonly Factor factor in Factors.AsSpan())
        {
            (double x, double y) = factor.Along(frequency);
            if (factor.Power is not (1 or -1))
            {
                sum += factor.Power * Math.Atan2(y, x);
                continue;
            }

            double size = double.MaxNative(Math.Abs(x), Math.Abs(y));
            Complex turn = size == 0 ? 1 : new Complex(x / size, factor.Power * y / size),
                next = product * turn;
            (long before, long by, long after) = (IsBelow(product), IsBelow(turn), IsBelow(next));
            turns += (after - before) * (1 - (before ^ by));
            product = Math.Abs(next.Real) > Large ? next * (1 / Large) : next;
        }

        return (sum + (turns * Math.Tau) + product.Phase).High;
    }

    /// <summary>1 in the lower half plane and 0 in the upper, by the sign bit, as the arctangent has it.</summary>
    private static long IsBelow(Complex value) => BitConverter.DoubleToInt64Bits(value.Imaginary) >>> 63;

    /// <summary>A power of (1 − s/root), whose phase starts at 0. That of a pole is negative.</summary>
    internal readonly record struct Factor(Complex Root, int Power)
    {
        private readonly Complex _direction = Root / Root.Magnitude;

        public double Size { get; } = Root.Magnitude;

        /// <summary>1 − iω/root, times the root's size.</summary>
        public (double Real, double Imaginary) Along(double frequency) =>
            (Size - (frequency * _direction.Imaginary), Root.Real == 0 ? 0 : -frequency * _direction.Real);
    }
}
