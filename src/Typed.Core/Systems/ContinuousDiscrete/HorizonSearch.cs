using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.ContinuousDiscrete;

/// <summary>
/// The shortest horizon at which bounded inputs reach a target. From zero boundary conditions an input can always wait
/// at zero first, so every longer horizon works too, and bisection applies.
/// </summary>
internal sealed class HorizonSearch(PassMatrices system, double[] target, double[] upper, int passes, Work work)
{
    private const double Accuracy = 1e-6;

    /// <summary>The search reaches this many factors of 4 to either side of the system's own time scale.</summary>
    private const int MostExpansions = 24;

    /// <summary>Past this many of the system's shortest time constants, its response is lost in rounding.</summary>
    private const double LongestInTimeConstants = 1e10;

    /// <summary>
    /// A target that the state only tends to is within rounding at some time, but this multiple of it never is.
    /// </summary>
    private const double Overshoot = 1 + 1e-8;

    /// <summary>The proof, or the doubt, for the latest horizon that was not enough.</summary>
    private TypedException? _refusal;

    public double Shortest()
    {
        if (Vectorized.MaxMagnitude(target) == 0)
        {
            return 0;
        }

        double rate = Rate(system.A2) + Rate(system.A0);
        double enough = rate > 0 ? 1 / rate : 1,
            tooShort = 0;
        for (int step = 0; !IsEnough(enough); step++)
        {
            (tooShort, enough) =
                step < MostExpansions && enough * rate < LongestInTimeConstants
                    ? (enough, 4 * enough)
                    : throw Refusal();
        }

        for (int step = 0; tooShort == 0; step++)
        {
            if (step == MostExpansions && upper.Any(double.IsInfinity))
            {
                return 0;
            }

            (tooShort, enough) = IsEnough(enough / 4) ? (0, enough / 4) : (enough / 4, enough);
        }

        while (enough - tooShort > 0.5 * Accuracy * enough)
        {
            double middle = 0.5 * (tooShort + enough);
            (tooShort, enough) = IsEnough(middle) ? (tooShort, middle) : (middle, enough);
            work.Report(Math.Log(1 - (tooShort / enough)) / Math.Log(0.25 * Accuracy));
        }

        // The edge is the bounds' own only if a shorter time was proven too short, and a longer one reaches further.
        // The result takes a step back from it, where the optimum is hard to find.
        return _refusal is not AccuracyException && IsEnough(2 * enough, Overshoot)
            ? enough * (1 + (0.5 * Accuracy))
            : throw Refusal();
    }

    /// <summary>
    /// The proof that a horizon is too short, if there is one. The inputs' own units may show it where a caller's
    /// weights hide it.
    /// </summary>
    public UnreachableTargetException? ProofAgainst(double horizon) =>
        IsEnough(horizon) ? null : _refusal as UnreachableTargetException;

    /// <summary>A norm from which the states' units are taken out.</summary>
    private static double Rate(Dense drift)
    {
        Dense balanced = drift.Clone();
        DiagonalScaling.Scale(balanced, new double[drift.Rows]);
        return balanced.Block.InfinityNorm();
    }

    private TypedException Refusal() => _refusal ?? Failure.NotConverged("The search for the shortest horizon");

    private bool IsEnough(double horizon, double stretch = 1)
    {
        double[] units = [.. Enumerable.Range(0, upper.Length).Select(input => Unit(input, horizon))];
        SteeringKernel? kernel = null;
        try
        {
            kernel = new SteeringKernel(system, Dense.Diagonal(units), horizon, passes, work.Quiet);
            double[] bounds = [.. upper.Zip(units, (bound, unit) => bound / unit)];
            return horizon > Precision.Tiny
                && new BoundedDual(
                    kernel,
                    bounds,
                    Array.ConvertAll(target, entry => stretch * entry),
                    work.Quiet
                ).Solve()
                    is not null;
        }
        catch (TypedException refusal)
            when (refusal is UnreachableTargetException || (refusal is AccuracyException && kernel is not null))
        {
            _refusal = stretch == 1 ? refusal : _refusal ?? refusal;
            return false;
        }
        catch (TypedException fault)
            when (_refusal is not null && fault.Reason is FailureReason.Overflow or FailureReason.ToleranceNotMet)
        {
            // The horizon has outgrown what can be computed, and every shorter one was refused.
            throw _refusal;
        }
    }

    /// <summary>
    /// Whether a target can be reached does not depend on the weights, so each input is measured in units that suit it:
    /// its bound, or less if less moves the states that it drives to their targets.
    /// </summary>
    private double Unit(int input, double horizon)
    {
        double Need(int state)
        {
            double gain = Math.Abs(system.B0[state, input]) + Math.Abs(system.B2[state, input]);
            return gain > 0
                ? Math.Abs(target[state]) / (gain * Math.Min(horizon, 1 / Math.Abs(system.A2[state, state])))
                : 0;
        }

        double need = Enumerable.Range(0, target.Length).Max(Need);
        return 1 / Precision.Normalizer(need > 0 ? Math.Min(need, upper[input]) : upper[input]);
    }
}
