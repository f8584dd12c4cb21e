using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;

namespace Typed.Systems.ContinuousDiscrete;

/// <summary>The six matrices of a continuous-discrete system, without their dimensions' types.</summary>
internal sealed record PassMatrices(Dense A0, Dense A1, Dense A2, Dense B0, Dense B1, Dense B2)
{
    public int Order => A2.Rows;

    public int InputCount => B0.Columns;

    /// <summary>
    /// Kaczorek's Tᵢⱼ = A₀Tᵢ₋₁,ⱼ₋₁ + A₁Tᵢ,ⱼ₋₁ + A₂Tᵢ₋₁,ⱼ, with T₀₀ = I, one row of the table at a time.
    /// </summary>
    public Dense Transition(int i, int j, in Work work)
    {
        var zero = new Dense(Order, Order);
        if (i < 0 || j < 0)
        {
            return zero;
        }

        Guard.Size((i + 1L) * (j + 1L), Math.Max(zero.Entries.Length, 16), nameof(i));
        Dense[] row = [.. Enumerable.Repeat(zero, j + 1)];
        for (int k = 0; k <= i; k++)
        {
            Dense diagonal = zero,
                left = zero;
            for (int l = 0; l <= j; l++)
            {
                work.CheckCancellation();
                Dense above = row[l];
                left = row[l] = k == 0 && l == 0 ? Dense.Identity(Order) : (A0 * diagonal) + (A1 * left) + (A2 * above);
                diagonal = above;
            }

            work.Report((k + 1.0) / (i + 1));
        }

        return row[j].Checked("The transition matrix");
    }
}
