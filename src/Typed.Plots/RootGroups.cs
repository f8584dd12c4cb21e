using System.Numerics;

namespace Typed.Plots;

/// <summary>Finds repeated roots, which rounding has spread.</summary>
internal static class RootGroups
{
    /// <summary>The error that the coefficients of a repeated root's factor may have, for its size.</summary>
    private const double Accuracy = 1e-10;

    /// <summary>Their least error in discrete time, where rounding is a share of 1 however slow the root is.</summary>
    private const double DiscreteRounding = 1e-14;

    /// <summary>Rounding spreads no root by more than this share of its size.</summary>
    private const double WidestSpread = 0.3;

    /// <summary>Each distinct root, at the mean of its copies, which is far more accurate than any of them.</summary>
    public static List<(Complex Root, int Count)> Of(IReadOnlyList<Complex> roots, bool isDiscrete)
    {
        List<(Complex, int)> groups = [];
        List<Complex> left = [.. roots];
        while (left is [var seed, ..])
        {
            double size = isDiscrete ? (seed - 1).Magnitude : seed.Magnitude;
            Complex[] near =
            [
                .. left.Where(root => (root - seed).Magnitude <= WidestSpread * (isDiscrete ? 1 : size))
                    .OrderBy(root => (root - seed).Magnitude),
            ];
            int count = Enumerable
                .Range(1, near.Length)
                .Last(count => IsOneRoot(near[..count], size, isDiscrete ? DiscreteRounding : 0));
            groups.Add((Mean(near[..count]), count));
            Array.ForEach(near[..count], root => left.Remove(root));
        }

        return groups;
    }

    private static Complex Mean(Complex[] roots) =>
        roots[0] + (roots.Aggregate(Complex.Zero, (sum, root) => sum + (root - roots[0])) / roots.Length);

    /// <summary>
    /// An error ε spreads a root of order m over a circle of radius ε^(1/m), but evenly: the sums of the powers of the offsets
    /// stay of order ε. Those of distinct roots, however near, do not cancel.
    /// </summary>
    private static bool IsOneRoot(Complex[] roots, double size, double rounding)
    {
        Complex mean = Mean(roots);
        double unit = rounding > 0 || size == 0 ? 1 : size;
        return Enumerable
            .Range(2, roots.Length - 1)
            .All(power =>
                roots.Aggregate(Complex.Zero, (sum, root) => sum + Complex.Pow((root - mean) / unit, power)).Magnitude
                <= power * ((Accuracy * Math.Pow(size / unit, power)) + rounding)
            );
    }
}
