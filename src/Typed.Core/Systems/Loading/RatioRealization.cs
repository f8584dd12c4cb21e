using System.Numerics;
using Typed.Arrays;
using Typed.LinearAlgebra;
using Typed.Text;

namespace Typed.Systems;

/// <summary>The matrices of a stored matrix of transfer functions.</summary>
internal static class RatioRealization
{
    /// <summary>E is null unless an entry is improper.</summary>
    public static (Dense? E, Realization System) Of(StoredRatios model, TimeBase time)
    {
        (Dense? E, Realization System)[] entries = [.. model.Entries.Select(Entry)];
        int order = entries.Sum(entry => entry.System.Order),
            start = 0;
        Dense e = Dense.Identity(order);
        Realization whole = new(
            [new(order, order)],
            new(order, model.Inputs),
            new(model.Outputs, order),
            new(model.Outputs, model.Inputs)
        );
        foreach ((int k, (Dense? mass, Realization part)) in entries.Index())
        {
            (int[] output, int[] input, int[] states) = (
                [k % model.Outputs],
                [k / model.Outputs],
                [.. Enumerable.Range(start, part.Order)]
            );
            e.SetAt(states, states, mass ?? Dense.Identity(part.Order));
            whole.A.SetAt(states, states, part.A);
            whole.B.SetAt(states, input, part.B);
            whole.C.SetAt(output, states, part.C);
            whole.D.SetAt(output, input, part.D);
            start += part.Order;
        }

        // Entries share their poles. Each copy that is left would be a mode that no gain can move.
        return entries.Any(entry => entry.E is not null)
            ? (e, whole)
            : (null, entries.Length > 1 ? new LinearModel(whole, time).Forward.Minimal(0, default) : whole);
    }

    private static (Dense? E, Realization System) Entry(StoredRatio ratio)
    {
        if (ratio is RootRatio roots)
        {
            return roots.Zeros.Length <= roots.Poles.Length || roots.Gain == 0
                ? (null, RationalRealization.OfRoots(roots.Gain == 0 ? [] : roots.Zeros, roots.Poles, roots.Gain))
                : RationalRealization.OfAnyDegrees(Expanded(roots.Zeros, roots.Gain), Expanded(roots.Poles, 1));
        }

        (double[] numerator, double[] denominator) = (CoefficientRatio)ratio;
        return RationalRealization.OfAnyDegrees(numerator, denominator);
    }

    private static double[] Expanded(Complex[] roots, double lead) =>
        Array.ConvertAll(Polynomial.WithRoots(RationalRealization.Roots(roots, nameof(roots))), coefficient =>
            lead * coefficient
        );
}
