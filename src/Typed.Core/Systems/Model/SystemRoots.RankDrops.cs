using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

// A system that is not square, or not of full rank, has no determinant with which to test its zeros.
internal sealed partial class SystemRoots
{
    /// <summary>Where a zero is a hidden pole, the states are solved for this far beside it, relative to its size.</summary>
    private const double Offset = 1e-3 * Accuracy;

    /// <summary>
    /// At each zero, the singular value that marks the usual rank of Rosenbrock's matrix must vanish.
    /// </summary>
    private void ConfirmRankDrops(Root[] zeros, int rank, in Work work)
    {
        (Dense? e, Realization system) = model.Structure;
        Dense whole = system.Whole;
        var states = Dense.BlockDiagonal(e ?? Dense.Identity(system.Order), new Dense(system.D.Rows, system.D.Columns));
        foreach (Complex zero in zeros.Select(zero => zero.Value).Where(zero => zero.Imaginary >= 0))
        {
            work.CheckCancellation();

            // The units are those that even out the terms, before they cancel.
            Dense terms = whole.Magnitudes() + (zero.Magnitude * states.Magnitudes());
            double[] rows = Array.ConvertAll(terms.RowNorms(), Precision.Normalizer),
                columns = Array.ConvertAll(terms.ScaleRows(rows).ColumnNorms(), Precision.Normalizer);
            Dense Scaled(Dense part) => part.ScaleRows(rows).ScaleColumns(columns);
            var value = new TransferValue(Scaled(whole - (zero.Real * states)), Scaled(-zero.Imaginary * states));
            if (!(DropBound(zero, rank, value, (rows, columns), work.Quiet) <= Accuracy))
            {
                Require(Svd.ValuesOf(value.AsReal(), work.Quiet)[(2 * (system.Order + rank)) - 1]);
            }
        }
    }

    /// <summary>
    /// An upper bound on that singular value, in O(n²) for each port on the narrower side; or ∞. A null vector lies in the
    /// span of [(zI − A)⁻¹B; I], and by Courant and Fischer's theorem no subspace gives too small a value.
    /// </summary>
    private double DropBound(
        Complex zero,
        int rank,
        TransferValue scaled,
        (double[] Rows, double[] Columns) scales,
        in Work work
    )
    {
        TransferFunction? transfer = rank > 0 && model.E is null ? model.Transfer(work) : null;
        if ((transfer?.SolverAt(zero) ?? transfer?.SolverAt(zero * (1 + Offset))) is not { } solver)
        {
            return double.PositiveInfinity;
        }

        Realization system = model.System;
        bool isTall = system.D.Rows >= system.D.Columns;
        int ports = Math.Min(system.D.Rows, system.D.Columns);
        Dense states = isTall
                ? solver.Solve(ComplexRows.FromReal(system.B.Transpose()))
                : solver.SolveTransposed(ComplexRows.FromReal(system.C)),
            vectors = Dense
                .Beside(states, ComplexRows.FromReal(Dense.Identity(ports)))
                .ScaleColumns(Vectorized.Reciprocals(isTall ? scales.Columns : scales.Rows));
        if (!vectors.Block.IsFinite())
        {
            return double.PositiveInfinity;
        }

        // Each complex vector v gives two real rows, those of v and of iv.
        static Dense AsReal(Dense real, Dense imaginary) => Dense.OfBlocks(real, imaginary, -imaginary, real);
        (_, Dense basis, _) = PivotedLq.Of(AsReal(vectors.RowRange(0, ports), vectors.RowRange(ports, ports)), work);
        Dense map = isTall
            ? AsReal(scaled.Real.Transpose(), scaled.Imaginary.Transpose())
            : AsReal(scaled.Real, scaled.Imaginary);
        return Svd.ValuesOf(basis.RowRange(0, 2 * ports) * map, work)[(2 * rank) - 1];
    }
}
