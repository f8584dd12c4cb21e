using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Synthesis;

/// <summary>
/// The game in which u, knowing x and w, holds ‖z‖ below γ‖w‖, for a continuous plant with D₁₂ = [0; I]. The input cancels the last rows
/// of z, which leaves AᵀX + XA + X(B₁R⁻¹B₁ᵀ − B₂B₂ᵀ)X + Q = 0 for the rest, with R = γ²I − DᵀD (Zhou, Doyle and Glover, Robust and Optimal
/// Control, 1996, chapter 17).
/// </summary>
internal sealed class FullInformation
{
    /// <summary>The basis of a true solution makes UᵀV symmetric. One that misses by this share came from eigenvalues on the axis.</summary>
    private const double Asymmetric = 1e-5;

    private readonly Dense _drift;
    private readonly Dense _disturbance;
    private readonly Dense _control;
    private readonly Dense _spread;
    private readonly (Dense C, Dense D) _left;
    private readonly (Dense C, Dense D) _cancelled;

    public FullInformation(PartedPlant plant)
    {
        int rest = plant.Errors - plant.Controls;
        _left = (plant.C1.RowRange(0, rest), plant.D11.RowRange(0, rest));
        _cancelled = (plant.C1.RowRange(rest, plant.Controls), plant.D11.RowRange(rest, plant.Controls));
        _control = plant.B2;
        _spread = _control.Gram();
        _drift = Less(plant.A, _cancelled.C);
        _disturbance = Less(plant.B1, _cancelled.D);
        Floor = Svd.ValuesOf(_left.D).FirstOrDefault();
    }

    /// <summary>The gain at infinite frequency that no input can change.</summary>
    public double Floor { get; }

    /// <summary>The solution that is stabilizing and semidefinite, or null if γ is too low for there to be one.</summary>
    public Strategy? Solve(double level, in Work work)
    {
        (int n, int count) = (_drift.Rows, _disturbance.Columns);
        Dense d = (1 / level) * _left.D,
            b = (1 / level) * _disturbance;
        if (
            level <= Floor
            || Lu.Solve(
                Dense.Identity(count) - Dense.Multiply(d.Transposed, d),
                Dense.Beside(Dense.Multiply(d.Transposed, _left.C), b.Transpose())
            )
                is not { } solved
        )
        {
            return null;
        }

        (Dense fromState, Dense fromCostate) = (solved.ColumnRange(0, n), solved.ColumnRange(n, n));
        Dense a = _drift + (b * fromState),
            g = (b * fromCostate) - _spread,
            q = Dense.Multiply(_left.C.Transposed, _left.C + (d * fromState));
        if (Stabilizing(a, g, q, work) is not { } x)
        {
            return null;
        }

        // X may be singular, so its sign is read from a loop: X is semidefinite just when u alone stabilizes.
        Dense reply = Dense.Multiply(_control.Transposed, x);
        return SchurForm.EigenvaluesOf(_drift - (_control * reply), work.Quiet).All(pole => pole.Real < 0)
            ? new(x, (1 / level) * (fromState + (fromCostate * x)), reply + _cancelled.C, _cancelled.D)
            : null;
    }

    /// <summary>Laub's method: X = VU⁻¹, where [U; V] spans the stable invariant subspace of [A, G; −Q, −Aᵀ].</summary>
    private static Dense? Stabilizing(Dense a, Dense g, Dense q, in Work work)
    {
        int n = a.Rows;
        Dense hamiltonian = Dense.OfBlocks(a, g, -q, -a.Transpose());
        if (n == 0 || !Vectorized.IsFinite(hamiltonian.Entries))
        {
            return n == 0 ? a : null;
        }

        using var scratch = Scratch.Open();
        var form = SchurForm.Compute(hamiltonian, scratch, work.Quiet);
        if (
            TouchesAxis(form.SortedEigenvalues())
            || !form.TryMoveToFront(pole => pole.Real < 0, work.Quiet, out int stable, out _)
            || stable != n
        )
        {
            return null;
        }

        double[] scales = [.. form.Scales];
        Dense basis = Dense.Copy(form.Z.RowRange(0, n)).ScaleColumns(scales);
        (Dense u, Dense v) = (basis.ColumnRange(0, n), basis.ColumnRange(n, n));
        Dense overlap = Dense.Multiply(u, v.Transposed);
        if (
            (overlap - overlap.Transpose()).MaxMagnitude()
            > Asymmetric * Vectorized.MaxMagnitude([.. Indices.All(n).Select(k => scales[k] * scales[n + k])])
        )
        {
            return null;
        }

        Dense? x = Lu.Solve(u, v);
        x?.Block.Symmetrize();
        return x;
    }

    /// <summary>Off the axis, an eigenvalue λ has a twin at −λ̄. On it, it is nearer to that point than any other is.</summary>
    private static bool TouchesAxis(Complex[] eigenvalues) =>
        eigenvalues
            .Index()
            .Any(own =>
                eigenvalues
                    .Index()
                    .All(other =>
                        other.Index == own.Index
                        || (other.Item + Complex.Conjugate(own.Item)).Magnitude >= 2 * Math.Abs(own.Item.Real)
                    )
            );

    /// <summary>A matrix less the effect of the input that cancels some rows. What cancels to its own rounding is zero.</summary>
    private Dense Less(Dense matrix, Dense rows) =>
        (matrix - (_control * rows)).WithoutNoise(Precision.DataRounding * _control.Magnitudes() * rows.Magnitudes());

    /// <summary>The saddle point: the worst w is Fx, and the best reply to any w is u = −K₁x − K₂w.</summary>
    /// <param name="X">The solution of the Riccati equation.</param>
    /// <param name="Worst">F.</param>
    /// <param name="StateGain">K₁.</param>
    /// <param name="DisturbanceGain">K₂.</param>
    internal sealed record Strategy(Dense X, Dense Worst, Dense StateGain, Dense DisturbanceGain)
    {
        /// <summary>The reply to the worst w, as a gain on x.</summary>
        public Dense Reply => -StateGain - (DisturbanceGain * Worst);
    }
}
