using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Attasi;

/// <summary>
/// Projects on a subspace V that both drifts keep, so that they still commute. With the observability Gramian LLᵀ, the
/// H2 error is then ‖Lᵀ(B − VB̂)‖. So B̂ is a least-squares fit, and the modes are picked one by one, each for what it
/// takes off that error.
/// </summary>
internal sealed class ModalReduction
{
    /// <summary>
    /// The share of the second drift in a mixture whose eigenvalues differ wherever those of either drift do.
    /// </summary>
    private const double Mixture = 0.7548776662;

    /// <summary>
    /// Eigenvalues this near each other, beside their size, are one repeated mode, which is kept or dropped whole.
    /// </summary>
    private const double Repeated = 1e-7;

    /// <summary>A direction that cancels to this share of itself adds nothing to those that are kept.</summary>
    private const double Dependent = 1e-10;

    private readonly Realization _system;
    private readonly Spectrum _mixture;
    private readonly Dense _seen;
    private readonly List<Mode> _modes = [];

    public ModalReduction(Realization system, Dense observabilityFactor, in Work work)
    {
        _system = system;
        _seen = observabilityFactor;
        Dense Unit(Dense drift) => Precision.Normalizer(drift.Norm()) * drift;
        _mixture = new(Unit(system.Drifts[0]) + (Mixture * Unit(system.Drifts[1])), "a1");
        foreach (Complex pole in _mixture.Form(work).SortedEigenvalues().Where(pole => pole.Imaginary >= 0))
        {
            if (!_modes.Any(mode => AreSame(mode.Pole, pole)) && Subspace([pole], work) is { } subspace)
            {
                _modes.Add(new(pole, subspace.From.Transpose() * _seen));
            }
        }
    }

    /// <summary>The system on the best modes that fit within an order, or null if none does.</summary>
    public Realization? Of(int order, in Work work)
    {
        if (Pick(order, work) is not [_, ..] poles || Subspace(poles, work) is not var (to, from))
        {
            return null;
        }

        Dense weighted = Dense.Multiply(from.Transposed, _seen);
        var svd = Svd.Of(weighted, work);
        int rank = svd.Values.Count(value => value > Precision.Epsilon * weighted.Columns * svd.Values[0]);
        Dense amounts = (svd.Right.RowRange(0, rank) * Dense.Multiply(_seen.Transposed, _system.B)).ScaleRows(
            Vectorized.Reciprocals(svd.Values[..rank])
        );
        return _system.Project(to, from) with { B = Dense.Multiply(svd.Left.RowRange(0, rank).Transposed, amounts) };
    }

    private static bool AreSame(Complex first, Complex second) =>
        (first - second).Magnitude <= Repeated * first.Magnitude;

    /// <summary>Orthogonal matching pursuit.</summary>
    private Complex[] Pick(int order, Work work)
    {
        Dense wanted = Dense.Multiply(_seen.Transposed, _system.B);
        List<Mode> open = [.. _modes.Where(mode => mode.Rows.Rows <= order)];
        List<Complex> picked = [];
        while (open.Count > 0)
        {
            work.CheckCancellation();
            Mode best = open.MaxBy(mode => (mode.Directions * wanted).Norm() / Math.Sqrt(mode.Rows.Rows))!;
            picked.Add(best.Pole);
            order -= best.Rows.Rows;
            open =
            [
                .. open.Where(mode => mode != best && mode.Rows.Rows <= order)
                    .Select(mode => mode.Without(best.Directions)),
            ];
        }

        return [.. picked];
    }

    /// <summary>
    /// A basis of the modes with some poles, and its left inverse; or null if they cannot be parted from the others.
    /// </summary>
    private (Dense To, Dense From)? Subspace(Complex[] poles, in Work work)
    {
        SchurForm form = _mixture.Form().Clone();
        if (!form.TryMoveToFront(pole => poles.Any(wanted => AreSame(wanted, pole)), work, out int count, out _))
        {
            return null;
        }

        var vectors = Dense.Copy(form.Z.RowRange(0, count));
        return (
            vectors.ScaleColumns(Vectorized.Reciprocals([.. form.Scales])),
            vectors.ScaleColumns(form.Scales).Transpose()
        );
    }

    /// <summary>The rows VᵀL of one real mode or one pair, less what the modes that are kept already cover.</summary>
    private sealed class Mode(Complex pole, Dense rows, double? size = null)
    {
        private readonly double _size = size ?? rows.Norm();

        public Complex Pole => pole;

        public Dense Rows => rows;

        /// <summary>Orthonormal rows for what is left.</summary>
        public Dense Directions => field ??= Range(Svd.Of(rows));

        public Mode Without(Dense directions) =>
            new(pole, rows - (Dense.Multiply(rows, directions.Transposed) * directions), _size);

        private Dense Range(Svd svd) => svd.Right.RowRange(0, svd.Values.Count(value => value > Dependent * _size));
    }
}
