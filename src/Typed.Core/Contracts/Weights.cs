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

    public static void RequirePositiveDefinite(Block weight, string name, Axis? axis = null)
    {
        if (!IsPlainlyDefinite(weight))
        {
            Require.CholeskyFactor(ForRules(weight, name, axis ?? Axis.Dynamic), 0);
        }
    }

    /// <summary>
    /// Definite even with a slightly smaller diagonal, it is definite beyond any rounding of the factorization.
    /// </summary>
    public static bool IsPlainlyDefinite(Block weight)
    {
        const double Shrinking = 1 - 1e-13;
        using var scratch = Scratch.Open();
        Block shrunk = scratch.Copy(weight);
        for (int i = 0; i < weight.Rows; i++)
        {
            shrunk[i, i] *= Shrinking;
        }

        return Cholesky.TryFactor(shrunk, scratch.Zero(weight.Rows, weight.Rows));
    }

    private static RuleMatrix ForRules(Block weight, string name, Axis axis) =>
        new(name, weight.Rows, weight.Rows, Dense.Copy(weight).Entries, null, axis, axis);
}
