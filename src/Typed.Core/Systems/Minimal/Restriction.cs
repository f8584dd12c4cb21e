using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// A system restricted to a subspace that a staircase proposes. Some states are kept as they are, and the others are
/// written in terms of them. Unlike an orthogonal basis, this keeps the units, the sparsity and the accuracy of the
/// caller's own form.
/// </summary>
internal sealed class Restriction
{
    /// <summary>
    /// A residual this small, relative to its terms, is left by doubled precision and not by the data.
    /// </summary>
    private const double ExactResidual = 1e-24;

    /// <summary>
    /// The most that a staircase may have magnified the data's rounding, in the equation of any one dropped state.
    /// </summary>
    private const double MagnifiedRounding = 1e-8;

    /// <summary>Keeps a test point off the eigenvalue that it tests, relative to the size of the drift.</summary>
    private const double Displacement = 1e-11;

    private readonly SizedRealization _system;
    private readonly int[] _kept;
    private readonly int[] _dropped;

    private Restriction(SizedRealization system, int[] kept, Extended embedding, double contamination)
    {
        _system = system;
        _kept = kept;
        Embedding = embedding;
        _dropped = [.. Enumerable.Range(0, system.Order).Except(kept)];
        Selection = Dense.Identity(system.Order).RowsAt(kept);
        SizedRealization part = system.Project(Selection, embedding).WithoutNoise();

        // The embedding is off by the coupling that was dropped, and so is all that it multiplies.
        double growth = 1 + (contamination / Precision.DataRounding);
        Part = part with
        {
            Sizes = part.Sizes with
            {
                Drifts = [.. part.Sizes.Drifts.Select(sizes => growth * sizes)],
                C = growth * part.Sizes.C,
            },
        };
    }

    /// <summary>The system in the states that are kept.</summary>
    public SizedRealization Part { get; }

    /// <summary>Gives all states from the kept ones.</summary>
    public Extended Embedding { get; }

    /// <summary>Picks the kept ones.</summary>
    public Dense Selection { get; }

    /// <summary>Whether the stored numbers themselves leave the other states unreached.</summary>
    public bool IsExact => Residuals.IsWithin(ExactResidual);

    private Equations Residuals => field ??= Leaks();

    /// <summary>Keeps the states that column pivoting picks from the basis.</summary>
    public static Restriction To(KrylovSubspace subspace, SizedRealization system, in Work work)
    {
        Extended basis = subspace.Vectors.Transpose();
        int[] kept = [.. PivotedLq.Of(basis.High, work.Quiet).Order.Take(subspace.Dimension).Order()];
        Extended echelon = Lu.SolveExtended(basis.RowsAt(kept).Transpose(), subspace.Vectors)!.Transpose();

        // What the staircase's noise put where zeros belong would pass for a coupling. A weak link magnifies that noise.
        double noise = Math.Min(
            Precision.DataRounding,
            1024 * Math.Max(subspace.StrongestDropped, Extended.Epsilon / Math.Min(1, subspace.WeakestKept))
        );
        echelon = echelon.WithZeros((i, j) => Math.Abs(echelon.High[i, j]) <= noise);
        foreach ((int column, int state) in kept.Index())
        {
            echelon.SetRow(state, Dense.Generate(1, kept.Length, (_, j) => j == column ? 1 : 0));
        }

        double[] keptUnits = [.. kept.Select(state => 1 / subspace.Scales[state])];
        return new(system, kept, echelon.ScaleRows(subspace.Scales).ScaleColumns(keptUnits), subspace.StrongestDropped);
    }

    /// <summary>
    /// Whether the dropped modes are unreachable to within the rounding of the data. This is the test of Popov,
    /// Belevitch and Hautus, wᵀB = 0, taken at each dropped eigenvalue as the residual that the kept states' response
    /// leaves in the dropped states' equations. It judges each against its own terms, so units and weak links do not
    /// sway it.
    /// </summary>
    public bool DropsOnlyUnreachedModes(in Work work)
    {
        if (Residuals.IsWithin(Precision.DataRounding))
        {
            return true;
        }

        Dense drift = Combined([.. _system.Values.Drifts.Select(matrix => matrix.High)]);
        Dense droppedColumns = drift.Transpose().RowsAt(_dropped).Transpose();
        Dense hiddenDrift =
            droppedColumns.RowsAt(_dropped) - (Embedding.High.RowsAt(_dropped) * droppedColumns.RowsAt(_kept));
        var hidden = new Spectrum(hiddenDrift.Transpose(), "a", Scaling.None);
        var modes = new SchurResolvent(hidden.Form(work.Quiet));
        var response = new SchurResolvent(new Spectrum(drift.RowsAt(_kept) * Embedding.High, "a").Form(work.Quiet));
        double displacement = Displacement * Math.Max(Math.Max(modes.Norm, response.Norm), Precision.Tiny);
        Dense inputs = ComplexRows.FromReal(Part.Values.B.High.Transpose()),
            scattered = ComplexRows.FromReal(Scatter.Matrix(1, _dropped.Length));
        foreach (
            Complex eigenvalue in hidden.Form().SortedEigenvalues().Where(value => value.Imaginary >= 0).Distinct()
        )
        {
            work.CheckCancellation();
            Complex point = eigenvalue + new Complex(0, displacement);
            if (!Residuals.HoldFor(response.Solve(point, inputs), modes.Solve(point, scattered)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>AV − V(SAV) and B − V(SB) in the dropped rows, where V is the embedding and S the selection.</summary>
    private Equations Leaks()
    {
        Extended others = Embedding.RowsAt(_dropped);
        Dense otherSizes = others.High.Magnitudes(),
            embeddingSizes = Embedding.High.Magnitudes();
        Dense Leak(Extended matrix) => (matrix.RowsAt(_dropped) - (others * matrix.RowsAt(_kept))).High;
        Dense Terms(Dense sizes) => sizes.RowsAt(_dropped) + (otherSizes * sizes.RowsAt(_kept));
        return new(
            Combined([.. _system.Values.Drifts.Select(drift => Leak(drift * Embedding))]),
            Leak(_system.Values.B),
            Terms(Combined(_system.Sizes.Drifts)) * embeddingSizes,
            Terms(_system.Sizes.B)
        );
    }

    /// <summary>
    /// A sum with a generic positive weight for each drift. Commuting drifts leave a subspace invariant if such a sum
    /// does.
    /// </summary>
    private Dense Combined(Dense[] matrices)
    {
        double[] scattered = Scatter.Matrix(1, matrices.Length).Entries;
        double Weight(int k) => Math.Abs(scattered[k]) * Precision.Normalizer(_system.Sizes.Drifts[k].MaxMagnitude());
        return matrices.Length == 1
            ? matrices[0]
            : matrices.Select((matrix, k) => Weight(k) * matrix).Aggregate((sum, term) => sum + term);
    }

    /// <summary>
    /// What the kept states and the inputs leak into the dropped states, and the sizes of the terms of each.
    /// </summary>
    private sealed record Equations(Dense FromStates, Dense FromInputs, Dense StateTerms, Dense InputTerms)
    {
        public bool IsWithin(double fraction) =>
            FromStates.IsWithin(fraction * StateTerms) && FromInputs.IsWithin(fraction * InputTerms);

        /// <summary>
        /// Tests the kept states' response to each input, and a left eigenvector of the dropped states. Both are
        /// complex rows.
        /// </summary>
        public bool HoldFor(Dense states, Dense mode)
        {
            Dense residual =
                Dense.Multiply(states, FromStates.Transposed) + ComplexRows.FromReal(FromInputs.Transpose());
            Dense terms =
                Dense.Multiply(ComplexRows.Magnitudes(states), StateTerms.Transposed) + InputTerms.Transpose();
            mode.Block.Normalize();
            Dense alongMode = Dense.Generate(terms.Rows, 1, (i, _) =>
                ComplexBlock
                    .Dot(
                        ComplexRows.View(residual),
                        i,
                        ComplexRows.View(mode),
                        0,
                        0,
                        mode.Columns,
                        conjugateSecond: false
                    )
                    .Magnitude
            );
            return terms.Block.IsFinite()
                && ComplexRows.Magnitudes(residual).IsWithin(MagnifiedRounding * terms)
                && alongMode.IsWithin(
                    Precision.DataRounding * Dense.Multiply(terms, ComplexRows.Magnitudes(mode).Transposed)
                );
        }
    }
}
