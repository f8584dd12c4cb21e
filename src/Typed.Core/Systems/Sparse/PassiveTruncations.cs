using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Sparse;

/// <summary>
/// Truncates a passive model by a second congruence, which keeps E and R = −(A + Aᵀ)/2 semidefinite and C equal to Bᵀ. Its basis is the states
/// of its <see cref="Growth"/>, and then the leading singular vectors of the states over the band. Those are measured by their energy: in any
/// other norm a voltage is kept without its current, and the pair that is left makes a resonance that nothing damps.
/// </summary>
internal sealed class PassiveTruncations : Truncations
{
    /// <summary>The energy that is granted to a state that has none, in units that equilibrate the system.</summary>
    private const double LeastEnergy = 1e-10;

    private readonly SmallPencil _small;
    private readonly Growth _growth;
    private readonly Dense _basis;

    public PassiveTruncations(SmallPencil small, Growth growth, BandSurvey survey, in Work work)
    {
        small = growth.MadeExact(small);
        Dense root = EnergyRoot(small, growth, survey.Frequencies[^1], work);

        // The error of a congruence goes as the square of its error in the state. Every other frequency is left out, to judge it by.
        int others = small.Order - growth.Count;
        Complex[] poles = [.. survey.Model.Poles];
        Dense[] snapshots =
        [
            .. Indices
                .All(survey.Frequencies.Length)
                .Where(k => k % 2 == 0 || k == survey.Frequencies.Length - 1)
                .Select(k =>
                    Math.Sqrt(Detuning(survey.Frequencies[k], poles) / survey.Scale(survey.Gains[k]))
                    * (survey.Model.States(survey.Frequencies[k]) * root).ColumnRange(growth.Count, others)
                ),
        ];
        var all = new Dense(
            snapshots.Sum(block => block.Rows),
            others,
            [.. snapshots.SelectMany(block => block.Entries)]
        );
        Dense leading = Dense.BlockDiagonal(
            Dense.Identity(growth.Count),
            Svd.Of(Lq.Compress(all.Transpose(), work), work).Left
        );
        (_small, _growth, _basis) = (small, growth, leading * Lu.Solve(root, Dense.Identity(small.Order))!);
    }

    public override int Least => _growth.Count;

    public override int Most => _basis.Rows;

    public override SmallPencil To(int order)
    {
        SmallPencil cut = _small.Within(_basis.RowRange(0, order));

        // The basis magnifies the rounding of a state with little energy, which must not make it a source.
        (Dense stored, Dense lost) = (Root(cut.E, 0, default), Root(Losses(cut), 0, default));
        Dense a = (0.5 * (cut.A - cut.A.Transpose())) - Dense.Multiply(lost, lost.Transposed);
        return _growth.MadeExact(new(Dense.Multiply(stored, stored.Transposed), a, cut.B, cut.B.Transpose(), cut.D));
    }

    /// <summary>
    /// The distance to the nearest pole, as a share of the frequency and at most 1. What a resonance adds to the response is its energy
    /// times this, so by energy alone one that hardly shows would crowd out states that matter.
    /// </summary>
    private static double Detuning(double frequency, Complex[] poles) =>
        poles.Select(pole => (pole - new Complex(0, frequency)).Magnitude / frequency).Append(1).Min();

    private static Dense Losses(SmallPencil small) => -0.5 * (small.A + small.A.Transpose());

    /// <summary>A factor of a symmetric matrix plus a floor. An eigenvalue that rounding has made negative counts by its size.</summary>
    private static Dense Root(Dense symmetric, double floor, in Work work)
    {
        var svd = Svd.Of(symmetric, work);
        return svd.Left.ScaleRows([.. svd.Values.Select(value => Math.Sqrt(value + floor))]).Transpose();
    }

    /// <summary>The lower triangular L with LLᵀ = ωE + R, which is what a state stores and loses. Those that are free keep their length.</summary>
    private static Dense EnergyRoot(SmallPencil small, Growth growth, double frequency, in Work work)
    {
        int count = small.Order - growth.Free;
        Dense energy = ((frequency * small.E) + Losses(small)).Slice(growth.Free, growth.Free, count, count);
        return Dense.BlockDiagonal(Dense.Identity(growth.Free), Lq.Compress(Root(energy, LeastEnergy, work), work));
    }
}
