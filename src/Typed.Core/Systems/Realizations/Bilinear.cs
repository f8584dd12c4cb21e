using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Rules;

namespace Typed.Systems;

/// <summary>The substitution s = α(z − 1)/(z + 1), in both directions. It is done in doubled precision.</summary>
internal static class Bilinear
{
    /// <summary>
    /// Tustin's method: α is 2/h, or ω/tan(ωh/2) to match at a frequency ω. With M = (α − A)⁻¹, the matrices are
    /// I + 2MA, 2MB, αCM and D + CMB.
    /// </summary>
    public static Realization ToDiscrete(Realization system, Spectrum spectrum, double step, double prewarpFrequency)
    {
        double rate = Rate(step, prewarpFrequency);
        Extended exact = spectrum.Exact(Stability.Hurwitz, default);
        if (
            new Pencil(null, system.A).IsSingularAt(rate, default)
            || Solve((-1 * exact).Shifted(rate), exact, system) is not var (drift, input, output)
        )
        {
            throw Failure.Singular(
                nameof(step),
                $"With this step, Tustin's method takes the pole {Wording.Number(rate)} to infinity",
                rate
            );
        }

        return Rounded((2 * drift).Shifted(1), 2 * input, rate * output, system.D + (system.C * input)) with
        {
            Parts = system.Parts,
        };
    }

    /// <summary>The inverse of Tustin's method. In this state, sampling gives the caller's matrices again.</summary>
    public static Realization FromDiscrete(Realization system, Spectrum spectrum, double step, double prewarpFrequency)
    {
        double rate = Rate(step, prewarpFrequency);
        Extended exact = spectrum.Exact(Stability.Schur, default);
        if (
            new Pencil(null, system.A).IsSingularAt(-1, default)
            || Solve(exact.Shifted(1), exact.Shifted(-1), system) is not var (drift, input, output)
        )
        {
            throw Failure.Singular("a", "Tustin's method takes the pole -1 of 'a' to infinity", -1);
        }

        // A change δ in the drift changes [M; CM] by −[M; CM]δM. What is within that of 0 is 0, as in a chain of integrators.
        Dense inverse = (-0.5 * drift.Shifted(-1)).High.Magnitudes(),
            left = Dense.Stack(inverse, output.High.Magnitudes()),
            noise =
                Precision.DataRounding * left * system.A.Magnitudes() * Dense.Beside(inverse, input.High.Magnitudes());
        (int n, int inputs, int outputs) = (system.Order, system.D.Columns, system.D.Rows);
        return Rounded(
            (rate * drift).High.WithoutNoise(rate * noise.Slice(0, 0, n, n)),
            (rate * input).High.WithoutNoise(rate * noise.Slice(0, n, n, inputs)),
            2 * output.High.WithoutNoise(noise.Slice(n, 0, outputs, n)),
            (system.D - (system.C * input)).High.WithoutNoise(noise.Slice(n, n, outputs, inputs))
        ) with
        {
            Parts = system.Parts,
        };
    }

    /// <summary>
    /// The inverse for α = 1, of a system with no pole at −1. With M = (I + A)⁻¹, the matrices are M(A − I), MB, 2CM
    /// and D − CMB.
    /// </summary>
    public static Realization? ToContinuous(Realization system) =>
        Solve(((Extended)system.A).Shifted(1), ((Extended)system.A).Shifted(-1), system) is var (drift, input, output)
            ? Rounded(drift, input, 2 * output, system.D - (system.C * input))
            : null;

    private static double Rate(double step, double prewarpFrequency)
    {
        Guard.Positive(step, nameof(step));
        double angle = 0.5 * prewarpFrequency * step;
        return angle is >= 0 and < Math.PI / 2
            ? Guard.NoOverflow(angle == 0 ? 2 / step : prewarpFrequency / Math.Tan(angle), "The sampling rate")
            : throw Failure.Invalid(
                nameof(prewarpFrequency),
                $"at least 0 and below the Nyquist frequency, {Wording.Number(Math.PI / step)}",
                prewarpFrequency
            );
    }

    /// <summary>M times a drift, MB and CM, where M is the inverse of the first matrix.</summary>
    private static (Extended Drift, Extended Input, Extended Output)? Solve(
        Extended shifted,
        Extended drift,
        Realization system
    ) =>
        Lu.SolveExtended(shifted, Extended.Beside(drift, system.B)) is { } solved
        && Lu.SolveExtended(shifted.Transpose(), system.C.Transpose()) is { } output
            ? (
                solved.ColumnRange(0, system.Order),
                solved.ColumnRange(system.Order, system.B.Columns),
                output.Transpose()
            )
            : null;

    private static Realization Rounded(Extended a, Extended b, Extended c, Extended d) =>
        new PreciseRealization([a], b, c, d.High.Checked("The transformed system")).Rounded();
}
