using System.Numerics;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Sparse;

/// <summary>Both Gramians of a sparse system, which share each factorization.</summary>
internal static class SparseGramians
{
    private const int MostShifts = 200;

    /// <summary>The steps that are taken with one factorization, which costs several solves.</summary>
    private const int StepsPerShift = 2;

    /// <summary>A residual that has grown by this much will not come back.</summary>
    private const double Diverged = 1e8;

    /// <summary>A pole this near the real axis, beside its size, is taken to be on it.</summary>
    private const double NearlyReal = 1e-2;

    /// <summary>The transposed factors, in the order of elimination.</summary>
    public static (Dense Reachability, Dense Observability) Of(SparseModel model, in Work work)
    {
        if (!model.IsInvertible(1, 0, work.Quiet))
        {
            throw Failure.Singular(
                "e",
                "The Gramians of a sparse system need an invertible 'e'; reduce the system, and ask the result"
            );
        }

        // In units that equilibrate E, a small residual is small in every equation.
        var solver = new SparseSolver<double>(model.Pencil);
        solver.Equilibrate(1, 0);
        (double[] rows, double[] columns) = (
            solver.RowScales,
            model.Pencil.IsSymmetric ? solver.RowScales : solver.ColumnScales
        );
        SparsePencil pencil = model.Pencil.Scaled(rows, columns);
        LowRankGramian[] both =
        [
            new(pencil, model.Inputs.ScaleColumns(rows), isDual: false),
            new(pencil, model.Outputs.ScaleColumns(columns), isDual: true),
        ];
        Iterate(pencil, both, model.TypicalRate, work);
        return (both[0].Factor(work.Quiet).ScaleColumns(columns), both[1].Factor(work.Quiet).ScaleColumns(rows));
    }

    private static void Iterate(SparsePencil pencil, LowRankGramian[] both, double rate, Work work)
    {
        var solves = new ShiftedSolves(pencil);
        List<Complex> used = [];
        for (LowRankGramian worst; (worst = both.MaxBy(gramian => gramian.Share)!).Share > LowRankGramian.Accuracy; )
        {
            if (used.Count == MostShifts || !(worst.Share < Diverged))
            {
                throw new AccuracyException(
                    "The Gramians do not converge: the system is not stable, or has too many poles near the axis",
                    LowRankGramian.Accuracy,
                    Math.Min(worst.Share, 1)
                );
            }

            work.Report(Math.Clamp(Math.Log(worst.Share) / Math.Log(LowRankGramian.Accuracy), 0, 1));
            Complex point = NextShift(pencil, worst, used, work.Quiet) ?? rate;
            used.Add(point);
            solves.At(
                [point],
                (solver, _) =>
                {
                    for (int step = 0; step < StepsPerShift; step++)
                    {
                        Array.ForEach(
                            Array.FindAll(both, gramian => gramian.Share > LowRankGramian.Accuracy),
                            gramian => gramian.Step(solver, point)
                        );
                    }

                    return point;
                },
                work.Quiet
            );
        }
    }

    /// <summary>Of the poles that the newest vectors show, the mirror image of the one that the shifts so far damp least (Penzl, 2000).</summary>
    private static Complex? NextShift(SparsePencil pencil, LowRankGramian gramian, List<Complex> used, in Work work)
    {
        Dense basis = new GrowingBasis().Extend(Dense.Stack(gramian.Recent, gramian.Residual));
        Dense Projected(Mirrored<double> matrix) => Dense.Multiply(basis, pencil.Apply(matrix, basis).Transposed);
        return Lu.Solve(Projected(pencil.E), Projected(pencil.A)) is { } drift
            ? SchurForm
                .EigenvaluesOf(drift, work)
                .Where(pole => pole.Real != 0)
                .Select(pole =>
                    (Complex?)
                        new Complex(
                            Math.Abs(pole.Real),
                            Math.Abs(pole.Imaginary) < NearlyReal * pole.Magnitude ? 0 : Math.Abs(pole.Imaginary)
                        )
                )
                .MaxBy(point =>
                    used.Sum(old =>
                        Damping(point!.Value, old)
                        + (old.Imaginary == 0 ? 0 : Damping(point.Value, Complex.Conjugate(old)))
                    )
                )
            : null;
    }

    private static double Damping(Complex point, Complex shift) =>
        Math.Log((point - shift).Magnitude / (point + Complex.Conjugate(shift)).Magnitude);
}
