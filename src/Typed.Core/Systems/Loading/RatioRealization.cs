using System.Numerics;
using Typed.Arrays;
using Typed.LinearAlgebra;
using Typed.Text;

namespace Typed.Systems;

/// <summary>The matrices of a stored matrix of transfer functions.</summary>
internal static class RatioRealization
{
    /// <summary>It has an E only if an entry is improper.</summary>
    /// <param name="model">The transfer functions.</param>
    /// <param name="delayed">An entry behind its own delay, given its place.</param>
    public static Diagram Of(StoredRatios model, Func<Diagram, int, Diagram> delayed)
    {
        Diagram Block(int k)
        {
            (Dense? e, Realization system) = Entry(model.Entries[k]);
            return delayed(Diagram.Of(system) with { E = e }, k);
        }

        return Diagram.OfEntries([.. Indices.All(model.Entries.Length).Select(Block)], model.Outputs, model.Inputs);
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
