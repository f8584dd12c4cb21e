using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Rules;

namespace Typed.Systems.Sparse;

/// <summary>A sparse system without its dimensions' types. Its states are in the order of elimination.</summary>
/// <param name="Pencil">E and A.</param>
/// <param name="Inputs">Bᵀ.</param>
/// <param name="Outputs">C.</param>
/// <param name="D">D.</param>
internal sealed record SparseModel(SparsePencil Pencil, Dense Inputs, Dense Outputs, Dense D)
{
    /// <summary>The share of its own row by which a matrix may fall short of semidefinite.</summary>
    private const double Indefinite = 1e-11;

    /// <summary>A solution whose last correction is this share of it has no correct digit to speak of.</summary>
    private const double Lost = 1e-3;

    public int Order => Pencil.Order;

    /// <summary>A rate that is typical of the fastest poles, and no round number.</summary>
    public double TypicalRate =>
        Vectorized.Norm(Pencil.A.Upper) / Vectorized.Norm(Pencil.E.Upper) is var rate && double.IsNormal(rate)
            ? Math.Sqrt(0.5437) * rate
            : 1;

    /// <summary>The columns of a matrix in the order of elimination.</summary>
    public static Dense Reordered(Dense rows, int[] places)
    {
        var reordered = new Dense(rows.Rows, rows.Columns);
        for (int k = 0; k < rows.Rows; k++)
        {
            for (int i = 0; i < places.Length; i++)
            {
                reordered[k, places[i]] = rows[k, i];
            }
        }

        return reordered;
    }

    /// <summary>Whether αE − βA is invertible to working precision, as a solve with a right side of no special kind shows.</summary>
    public bool IsInvertible(double ofE, double ofA, in Work work)
    {
        var solver = new SparseSolver<double>(Pencil);
        if (!solver.TryFactor(ofE, ofA, work))
        {
            return false;
        }

        double[] probe = new double[Order];
        Scatter.Fill(probe);
        for (int i = 0; i < Order; i++)
        {
            probe[i] /= solver.RowScales[i];
        }

        return solver.Solve(probe, isTransposed: false, mustEstimate: true) < Lost;
    }

    /// <summary>A singular pencil is singular at every point. A regular one may be at one, so two are tried.</summary>
    public void RequireRegular(in Work work)
    {
        const double Slower = 1e-4;
        if (!IsInvertible(TypicalRate, 1, work) && !IsInvertible(Slower * TypicalRate, 1, work))
        {
            throw Failure.From(
                new(
                    DiagnosticIds.NotRegular,
                    "e",
                    "'e' and 'a' must form a regular pencil, but sE - A is singular for every s: an equation is missing or repeats, as where a circuit has no ground"
                )
            );
        }
    }

    /// <summary>Whether E is symmetric and semidefinite, and A + Aᵀ is negative semidefinite. Every congruence is then stable.</summary>
    public bool IsDissipative(in Work work)
    {
        double[] losses =
        [
            .. Pencil.A.Upper.Zip(Pencil.A.Lower, (upper, lower) =>
                Math.Abs(upper + lower) <= Precision.DataRounding * Math.Abs(upper) ? 0 : -(upper + lower)
            ),
        ];
        return Pencil.E.IsSymmetric && IsSemidefinite(Pencil.E.Upper, work) && IsSemidefinite(losses, work);
    }

    /// <summary>The transfer function for the states of each input, as <see cref="ComplexRows"/>.</summary>
    public TransferValue Response(Dense states)
    {
        var value = TransferValue.FromRows(Dense.Multiply(states, Outputs.Transposed));
        return value with { Real = value.Real + D };
    }

    private bool IsSemidefinite(double[] values, in Work work)
    {
        double[] raised = [.. values];
        bool isDominant = true;
        double[] others = new double[Order];
        for (int i = 0; i < Order; i++)
        {
            int own = Pencil.Starts[i];
            for (int k = own + 1; k < Pencil.Starts[i + 1]; k++)
            {
                others[i] += Math.Abs(values[k]);
                others[Pencil.Indices[k]] += Math.Abs(values[k]);
            }

            raised[own] = values[own] == 0 && others[i] == 0 ? 1 : values[own] * (1 + Indefinite);
            isDominant &= raised[own] >= others[i];
        }

        var matrix = new Mirrored<double>(raised, raised);
        return isDominant
            || new SparseSolver<double>(Pencil with { E = matrix, A = matrix }).IsPositiveDefinite(1, 0, work);
    }
}
