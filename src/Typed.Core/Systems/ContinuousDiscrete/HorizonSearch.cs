using Typed.Contracts;
using Typed.Matrices;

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

    private TypedException? _refusal;

    public double Shortest()
    {
        if (Vectorized.MaxMagnitude(target) == 0)
        {
            return 0;
        }

        double rate = system.A2.Block.InfinityNorm() + system.A0.Block.InfinityNorm();
        double enough = rate > 0 ? 1 / rate : 1, tooShort = 0;
        for (int step = 0; !IsEnough(enough); step++)
        {
            (tooShort, enough) = step < MostExpansions && enough * rate < LongestInTimeConstants ? (enough, 4 * enough) : throw Refusal();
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

        // A target that the state only tends to comes within rounding at some time, but no time reaches any further.
        // Otherwise the result takes a step back from the very edge, where the optimum is hard to find.
        return IsEnough(2 * enough, 1 + 1e-8) ? enough * (1 + (0.5 * Accuracy)) : throw Refusal();
    }

    private TypedException Refusal() => _refusal ?? Failure.NotConverged("The search for the shortest horizon");

    private bool IsEnough(double horizon, double stretch = 1)
    {
        try
        {
            var kernel = new SteeringKernel(system, Dense.Identity(system.InputCount), horizon, passes, work.Quiet);
            return horizon > Precision.Tiny && new BoundedDual(kernel, upper, kernel.WhitenTarget(Array.ConvertAll(target, entry => stretch * entry)), work.Quiet).Solve() is not null;
        }
        catch (UnreachableTargetException refusal)
        {
            _refusal = stretch == 1 ? refusal : _refusal ?? refusal;
            return false;
        }
        catch (TypedException fault) when (_refusal is not null && fault.Reason is FailureReason.Overflow or FailureReason.ToleranceNotMet)
        {
            // The horizon has outgrown what can be computed, and every shorter one was refused.
            throw _refusal;
        }
    }
}
