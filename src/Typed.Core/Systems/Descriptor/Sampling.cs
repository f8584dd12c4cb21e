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
        SizedRealization backward = Differenced(split.BackwardData, split.Index, step);
        Split sampled = Split.OfParts(
            ZeroOrderHold.Of(split.Forward, split.Spectrum, step, work),
            backward.Values.Rounded(),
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
                BackwardData = backward,
                Right = split.Right,
                Inverse = split.Inverse,
                Condition = split.Condition,
                IsOverruled = split.IsOverruled,
            },
            model.Tolerance
        );
    }

    /// <summary>
    /// With M = N/h, the equation M(x(k+1) − x(k)) = x(k) + Bu is divided by I + M. The noise goes through the same sums, and so
    /// stays recognizable as noise.
    /// </summary>
    private static SizedRealization Differenced(SizedRealization backward, int index, double step)
    {
        UncertainMatrix m = UncertainMatrix
            .Of(backward.Values.Drifts[0], backward.Sizes.A)
            .Map(nilpotent => (1 / step) * nilpotent);
        UncertainMatrix Divided(UncertainMatrix right)
        {
            UncertainMatrix quotient = right;
            for (int power = 1; power < index; power++)
            {
                quotient = Arithmetic.Doubled.Add(right.Copy(), -1, m, quotient);
            }

            quotient.Value.High.Checked("The backward part");
            return quotient;
        }

        UncertainMatrix drift = Divided(m),
            input = Divided(UncertainMatrix.Of(backward.Values.B, backward.Sizes.B));
        return new(
            backward.Values with
            {
                Drifts = [drift.Value],
                B = input.Value,
            },
            backward.Sizes with
            {
                Drifts = [drift.Sizes()],
                B = input.Sizes(),
            }
        );
    }
}
