using System.Globalization;
using System.Numerics;

namespace Typed.Rules;

/// <summary>What the members of a 1D system need of it, and of the systems that it is connected with.</summary>
internal static class SystemRules
{
    /// <summary>Sample times that differ by no more than this fraction are one time, rounded in two ways.</summary>
    public const double SameTime = 1e-12;

    /// <summary>The data's rounding, which the analyzers cannot take from the kernels.</summary>
    public const double DataRounding = 32 * RuleMatrix.Epsilon;

    /// <summary>Past this order, the coefficients of a Padé approximant no longer fix its poles.</summary>
    public const int LargestPadeOrder = 20;

    public const string SingularLoop =
        "The algebraic loop has no unique solution: I + D, with D the direct feedthrough round the loop, is singular";

    public const string SingularMatrix = "The matrix is singular to working precision";

    public static string InfiniteGain(bool isDiscrete) =>
        $"The DC gain is infinite: the transfer function has a pole at {(isDiscrete ? 1 : 0)}";

    /// <summary>The names of a member, and of any parameter with which it would take a system that is not stable.</summary>
    public static string NotStable(string member, string? horizon, bool isClosedLoop, Complex pole, bool isDiscrete) =>
        $"{member} needs a stable system, but {(isClosedLoop ? "this closed loop" : "this one")} has a pole at {Pole(pole, isDiscrete)}"
        + (horizon is null ? "" : $"; pass a finite '{horizon}:'");

    public static Violation? Ports(string name, (int Outputs, int Inputs) own, (int Outputs, int Inputs) needed)
    {
        static string Counted((int Outputs, int Inputs) ports) =>
            $"{Wording.Count(ports.Inputs, "input", "inputs")} and {Wording.Count(ports.Outputs, "output", "outputs")}";
        return own == needed
            ? null
            : new(DiagnosticIds.ShapeMismatch, name, $"'{name}' has {Counted(own)}, but must have {Counted(needed)}");
    }

    public static Violation? SingleLoop(int outputs, int inputs, string member = "Margins") =>
        (outputs, inputs) == (1, 1)
            ? null
            : new(
                DiagnosticIds.ShapeMismatch,
                "d",
                $"{member} {(member == "Margins" ? "need" : "needs")} one input and one output, but the transfer function is {Wording.Shape(outputs, inputs)}"
            );

    /// <summary>For a block that is given by one transfer function.</summary>
    public static Violation? SinglePort(string name, Axis port) =>
        port.Admits(1)
            ? null
            : new(
                DiagnosticIds.ShapeMismatch,
                name,
                $"This block has one input and one output, but '{port.Name}' has {Wording.Entries(port.Size)}"
            );

    public static Violation? SampleTimes(string name, double one, double another, double tolerance = SameTime) =>
        Math.Abs(one - another) > tolerance * one
            ? new(
                DiagnosticIds.TimesDiffer,
                name,
                FormattableString.Invariant(
                    $"Systems with the sample times {one} and {another} cannot be connected; sample both with one step"
                )
            )
            : null;

    public static Violation? Bounds(string name, double lower, double upper) =>
        lower <= upper && !double.IsPositiveInfinity(lower) && !double.IsNegativeInfinity(upper)
            ? null
            : new(
                DiagnosticIds.OutOfRange,
                name,
                $"No number lies between the lower bound {Wording.Number(lower)} and the upper bound {Wording.Number(upper)}"
            );

    public static Violation NotPositive(string name, double value) =>
        new(DiagnosticIds.OutOfRange, name, $"'{name}' must be positive and finite, but it is {Wording.Number(value)}");

    /// <summary>
    /// Padé's approximant p(−s)/q(s) to a delay of 1, highest power first. With degrees m and n, a polynomial of degree d has, from
    /// the constant up, cₖ = cₖ₋₁(d − k + 1)/(k(m + n − k + 1)).
    /// </summary>
    public static (double[] Numerator, double[] Denominator) Pade(int order, int fewerZeros = 0)
    {
        double[] Coefficients(int degree, int sign)
        {
            double[] all = new double[degree + 1];
            all[degree] = 1;
            for (int k = 1; k <= degree; k++)
            {
                all[degree - k] =
                    sign * all[degree - k + 1] * (degree - k + 1) / (k * ((2 * order) - fewerZeros - k + 1));
            }

            return all;
        }

        return (Coefficients(order - fewerZeros, -1), Coefficients(order, 1));
    }

    /// <summary>To three digits, which in discrete time are those of its distance from 1.</summary>
    public static string Pole(Complex pole, bool isDiscrete)
    {
        double distance = (pole - 1).Magnitude;
        int further =
            isDiscrete && distance is > 0 and < 1 ? Math.Min(12, (int)Math.Ceiling(-Math.Log10(distance))) : 0;
        static string Rounded(double value, int digits) =>
            double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
                is var rounded
            && rounded == 0
                ? "0"
                : rounded.ToString("G15", CultureInfo.InvariantCulture);
        string real = Rounded(pole.Real, 3 + further);
        return pole.Imaginary == 0 ? real : $"{real} ± {Rounded(Math.Abs(pole.Imaginary), 3)}i";
    }
}
