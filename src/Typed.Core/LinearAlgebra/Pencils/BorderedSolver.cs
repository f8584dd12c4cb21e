using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// From a solver for the block P of zE − A = [P, −U; −V, Q] to one for the whole, by the Schur complement Q − VP⁻¹U. E must
/// not couple the two blocks.
/// </summary>
internal static class BorderedSolver
{
    /// <summary>A complement that so small a change of its terms makes singular may give no correct digit.</summary>
    private const double NearSingular = 1e3 * Precision.Epsilon;

    /// <summary>The solver, or null if the complement is nearly singular, or overflows.</summary>
    /// <param name="pencil">The whole pencil, with its E.</param>
    /// <param name="point">z.</param>
    /// <param name="within">The solver for P.</param>
    /// <param name="inner">The states of P.</param>
    /// <param name="border">The others.</param>
    /// <param name="work">The caller's cancellation.</param>
    public static ShiftedSolver? Of(
        Pencil pencil,
        Complex point,
        ShiftedSolver within,
        int[] inner,
        int[] border,
        in Work work
    )
    {
        Dense u = pencil.A.At(inner, border),
            v = pencil.A.At(border, inner),
            mass = pencil.E!.At(border, border),
            through = Dense.Multiply(v, within.Solve(ComplexRows.FromReal(u.Transpose())).Transposed),
            real = (point.Real * mass) - pencil.A.At(border, border) - through.ColumnRange(0, border.Length),
            imaginary = (point.Imaginary * mass) - through.ColumnRange(border.Length, border.Length);

        Dense Solve(
            Dense rows,
            Func<Dense, Dense> ofInner,
            Func<Dense, Dense> ofComplement,
            Dense toBorder,
            Dense toInner
        )
        {
            int[] all = Indices.All(rows.Rows);
            Dense given = rows.At(all, inner),
                outer = ofComplement(rows.At(all, border) + (ofInner(given) * toBorder)),
                solution = new(rows.Rows, rows.Columns);
            solution.SetAt(all, inner, ofInner(given + (outer * toInner)));
            solution.SetAt(all, border, outer);
            return solution;
        }

        if (
            !real.Block.IsFinite()
            || !imaginary.Block.IsFinite()
            || ComplexLu.Factor(new(imaginary, -real), Complex.ImaginaryOne, work) is not { } complement
        )
        {
            return null;
        }

        Dense inverse = ComplexRows.Magnitudes(complement.Solve(ComplexRows.FromReal(Dense.Identity(border.Length)))),
            terms =
                (point.Magnitude * mass.Magnitudes())
                + pencil.A.At(border, border).Magnitudes()
                + real.Magnitudes()
                + imaginary.Magnitudes();
        return NearSingular * Vectorized.Dot(inverse.Entries, terms.Entries) < 1
            ? new(
                rows => Solve(rows, within.Solve, complement.Solve, v.Transpose(), u.Transpose()),
                rows => Solve(rows, within.SolveTransposed, complement.SolveTransposed, u, v)
            )
            : null;
    }
}
