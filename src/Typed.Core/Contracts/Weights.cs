using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;
using Typed.Rules;

namespace Typed.Contracts;

/// <summary>
/// The contracts on a weight, for solvers that must not allocate. A matrix that plainly meets one passes here, and any
/// other is left to the rule itself.
/// </summary>
internal static class Weights
{
    public static void RequireSymmetric(Block weight, string name, Axis axis)
    {
        if (weight.IsSymmetric())
        {
            return;
        }

        double allowed = EntryRules.SymmetryFloor(weight.Rows) * weight.MaxMagnitude();
        for (int i = 1; i < weight.Rows; i++)
        {
            for (int j = 0; j < i; j++)
            {
                if (Math.Abs(weight[i, j] - weight[j, i]) > allowed)
                {
                    Arguments.ThrowIfViolated(EntryRules.Symmetric(ForRules(weight, name, axis), 0));
                    return;
                }
            }
        }
    }

    /// <summary>Checks that a symmetric matrix is positive definite, and writes the factor that shows it.</summary>
    public static void RequirePositiveDefinite(Block weight, Block lower, string name, Axis axis)
    {
        if (!Cholesky.TryFactor(weight, lower) || IsDoubtful(weight, lower))
        {
            Require.CholeskyFactor(ForRules(weight, name, axis), 0);
        }
    }

    /// <summary>
    /// Whether a matrix that has a factor might owe it to rounding, and is small enough for the exact rule to tell.
    /// </summary>
    /// <remarks>
    /// Scaled to a unit diagonal, its other eigenvalues multiply to less than e, so its least is above its determinant over e.
    /// Where that bound is too weak, it must have a factor with a slightly smaller diagonal too.
    /// </remarks>
    public static bool IsDoubtful(Block weight, Block lower)
    {
        const double Margin = 1e-13;
        if (weight.Rows > Limits.ExactOrder)
        {
            return false;
        }

        double determinant = 1;
        for (int i = 0; i < weight.Rows; i++)
        {
            determinant *= lower[i, i] / weight[i, i] * lower[i, i];
        }

        if (determinant > Math.E * Margin)
        {
            return false;
        }

        using var scratch = Scratch.Open();
        Block shrunk = scratch.Copy(weight);
        for (int i = 0; i < weight.Rows; i++)
        {
            shrunk[i, i] *= 1 - Margin;
        }

        return !Cholesky.TryFactor(shrunk, scratch.Take(weight.Rows, weight.Rows));
    }

    private static RuleMatrix ForRules(Block weight, string name, Axis axis) =>
        new(name, weight.Rows, weight.Rows, Dense.Copy(weight).Entries, null, axis, axis);
}
