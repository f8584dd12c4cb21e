using Typed.Arrays;
using Typed.Integration;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// The discrete system for an input that is held over each step: [Φ Γ; 0 I] = exp([A B; 0 0]h). Each entry has to be
/// right to its own rounding, since the numbers alone must show which poles and zeros are exactly on the circle.
/// </summary>
internal static class ZeroOrderHold
{
    /// <summary>Each squaring doubles the rounding of a mode that does not decay. So many leave it within the data's.</summary>
    private const int HarmlessSquarings = 2;

    /// <summary>Up to this order, doubled precision takes about a millisecond.</summary>
    private const int SmallOrder = 32;

    /// <summary>An entry that more sub-steps would serve has underflowed.</summary>
    private const int MostHalvingsForPaths = 7;

    /// <summary>With a norm of 1/16, the series is past doubled precision after so many terms.</summary>
    private const int Terms = 16;

    public static Realization Of(Realization system, Spectrum spectrum, double step, in Work work)
    {
        int leastHalvings = HalvingsForPaths(system);
        bool isPlain =
            Exponential.Halvings(system.A, step, 1) <= HarmlessSquarings
            || (system.Order > SmallOrder && spectrum.IsClearOfBoundary(Stability.Hurwitz, work.Quiet));
        FlowStep held = isPlain
            ? new ConstantFlow(system.A, system.B, work, leastHalvings).Step(0, step, PanelBasis.Hold)
            : InDoubledPrecision(spectrum.Exact(Stability.Hurwitz, work.Quiet), system.B, step, leastHalvings, work);
        return system with { Drifts = [held.Transition], B = held.Forcing };
    }

    /// <summary>
    /// An entry that is d links away starts with the d-th term of the series. With as many sub-steps as links, each needs
    /// only a few terms. A path is at most one link longer than a row has zeros.
    /// </summary>
    private static int HalvingsForPaths(Realization system)
    {
        int zeros = Enumerable.Range(0, system.Order).Select(i => system.A.Row(i).Count(0.0)).DefaultIfEmpty().Max();
        return Math.Min(int.Log2(zeros / 2), MostHalvingsForPaths);
    }

    /// <summary>Scaling and squaring of F = Φ − I, as F ← F² + 2F, which keeps the slow modes' digits.</summary>
    private static FlowStep InDoubledPrecision(Extended a, Dense b, double step, int leastHalvings, in Work work)
    {
        int n = a.Rows,
            halvings = Math.Max(leastHalvings, Exponential.Halvings(a.High, step, 1.0 / Terms));
        Extended drift = Math.ScaleB(step, -halvings) * a,
            term = Extended.Beside(drift, Math.ScaleB(step, -halvings) * (Extended)b),
            sum = term;
        for (int k = 2; k <= Terms; k++)
        {
            Extended product = drift * term;
            Doubled divisor = 1 / (Doubled)k;
            term = (divisor.High * product).PlusScaled(divisor.Low, product);
            sum += term;
        }

        for (int done = 0; done < halvings; done++)
        {
            work.Report((double)done / halvings);
            sum = (sum.ColumnRange(0, n) * sum).PlusScaled(2, sum);
        }

        return new(
            sum.ColumnRange(0, n).Shifted(1).High.Checked("The state transition"),
            sum.ColumnRange(n, b.Columns).High.Checked("The response to the input")
        );
    }
}
