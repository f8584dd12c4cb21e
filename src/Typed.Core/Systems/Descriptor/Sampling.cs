using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Descriptor;

/// <summary>A continuous descriptor system at equal steps, one part at a time.</summary>
internal static class Sampling
{
    public static DescriptorModel Hold(DescriptorModel model, double step, in Work work)
    {
        model.RequireAccurateSplit();
        Split split = model.Split;
        Split sampled = Split.OfParts(
            ZeroOrderHold.Of(split.Forward, split.Spectrum, step, work),
            Differenced(split.Backward, split.Index, step),
            split.Index,
            Stability.Schur
        );

        // The equations are those of the two parts, and the state stays the caller's.
        Realization joined = sampled.Joined;
        return new(
            sampled.E * split.RightInverse,
            model.System with
            {
                Drifts = [joined.A * split.RightInverse],
                B = joined.B,
            },
            TimeBase.Discrete(step),
            sampled with
            {
                ForwardData = sampled.ForwardData with
                {
                    Sizes = sampled.ForwardData.Sizes with { C = split.ForwardData.Sizes.C },
                },
                BackwardData = WithNoiseOf(split.BackwardData, sampled.BackwardData, split.Index, step),
                Right = split.Right,
                Inverse = split.Inverse,
                Condition = split.Condition,
            },
            model.Tolerance
        );
    }

    /// <summary>With M = N/h, the equation M(x(k+1) − x(k)) = x(k) + Bu is divided by I + M.</summary>
    private static Realization Differenced(Realization backward, int index, double step, double sign = -1)
    {
        Dense m = (1 / step) * backward.A,
            identity = Dense.Identity(backward.Order),
            inverse = identity;
        for (int power = 1; power < index; power++)
        {
            inverse = identity + (sign * (m * inverse));
        }

        return backward with
        {
            Drifts = [(inverse * m).Checked("The backward part")],
            B = (inverse * backward.B).Checked("The backward part"),
        };
    }

    /// <summary>The same sums, on the sizes of the terms, keep what was noise recognizable as noise.</summary>
    private static SizedRealization WithNoiseOf(
        SizedRealization continuous,
        SizedRealization sampled,
        int index,
        double step
    ) => sampled with { Sizes = Differenced(continuous.Sizes, index, step, sign: 1) };
}
