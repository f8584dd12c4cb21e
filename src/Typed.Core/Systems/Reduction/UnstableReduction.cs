using System.Numerics;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Rules;

namespace Typed.Systems;

/// <summary>
/// Writes a system as the sum of a part that is not stable and a stable one, by an ordered Schur form and a Sylvester
/// equation, and reduces the second. The sum answers to the whole system's check.
/// </summary>
internal static class UnstableReduction
{
    /// <summary>Each round of decoupling gains as many digits as the two sets of poles are apart.</summary>
    private const int Rounds = 3;

    public static (Realization System, double ErrorBound) Reduce(
        StateSpaceModel model,
        int order,
        ReductionMethod method,
        Work work
    )
    {
        Stability region = model.Stability;
        if (model.Spectrum.IsStable(region, work.Part(0, 0.1)))
        {
            return model.Reduce(order, method, work.Part(0.1, 1));
        }

        // Sampling can split a repeated pole on the boundary by more than one rounding, so there the drift is asked
        // too.
        Complex[] own = UnstablePoles(model.System.A, region, work),
            unsampled = model.Spectrum.Sampled is var (drift, _)
                ? UnstablePoles(drift.Matrix, Stability.Hurwitz, work)
                : [];
        Complex[] unstable = unsampled.Length >= own.Length ? unsampled : own;
        (PreciseRealization part, SizedRealization stable) = Split(model, Math.Max(unstable.Length, 1), work.Quiet);
        Realization kept = OnTheBoundary(part, unstable.Count(pole => pole == 0), region, work.Quiet);
        if (order < kept.Order)
        {
            throw Failure.Invalid(
                nameof(order),
                $"at least {Wording.Number(kept.Order)}, the number of modes that are not stable",
                order
            );
        }

        var spectrum = new Spectrum(stable.Values.Drifts[0].High, "a", region.Scaling());
        if (!spectrum.IsStable(region, work.Quiet))
        {
            throw new AccuracyException("The stable poles cannot be told from the others", Precision.Epsilon, 1);
        }

        // Beside a pole that is kept on the boundary, any rounding is the whole value. So the points span the stable
        // ones.
        var check = new ResultCheck(
            step => new(model.Transfer(step), spectrum, region, step, onlyDetermined: true),
            (part, step) => TransferFunction.Of(Connection.Parallel(kept, part), region, step),
            TransferCheck.Floor
        );
        (Realization reduced, double bound) = new StateSpaceModel(stable, spectrum, region, check).Reduce(
            order - kept.Order,
            method,
            work.Part(0.1, 1)
        );
        return (Connection.Parallel(kept, reduced), bound);
    }

    /// <summary>The poles that are not stable, less the origin.</summary>
    private static Complex[] UnstablePoles(Dense a, Stability region, in Work work) =>
        [
            .. SystemPencil
                .Poles(a, region.Origin(), work.Quiet)
                .Where(pole =>
                    region.Margin(pole + region.Origin()) <= Uncertain.Rounding * (pole + region.Origin()).Magnitude
                ),
        ];

    /// <summary>
    /// Rounds the kept part so that none of its poles slips inside the region. Kublanovskaya's deflation gives each
    /// integrator a column of exact zeros, and the Schur form of the rest has its real parts on the diagonal.
    /// </summary>
    private static Realization OnTheBoundary(PreciseRealization part, int integrators, Stability region, in Work work)
    {
        int n = part.Order;
        part = part with { Drifts = [part.Drifts[0].Shifted(-region.Origin())], D = 0 * part.D };
        PreciseRealization Rotated(int first, Dense rows)
        {
            Dense basis = Dense.BlockDiagonal(Dense.Identity(first), rows).Transpose();
            return part.Project(Lu.SolveExtended(basis, Dense.Identity(n))!, basis);
        }

        Dense Trailing(int first) => part.Drifts[0].High.Slice(first, first, n - first, n - first);
        for (int k = 0; k < integrators; k++)
        {
            part = Rotated(k, Svd.Of(Trailing(k), work).Right.RowsAt([.. Enumerable.Range(0, n - k).Reverse()]));
        }

        SchurForm form = new Spectrum(Trailing(integrators), "a", Scaling.None).Form(work);
        Realization rounded = Rotated(integrators, Dense.Copy(form.Z)).Rounded();
        Dense drift = rounded.A.Clone();
        for (int j = 0; j < n; j++)
        {
            int k = j - integrators;
            for (int i = j; i < n; i++)
            {
                drift[i, j] = k < 0 ? 0 : Math.ScaleB(form.T[i - integrators, k], form.Exponent);
            }

            drift[j, j] = region == Stability.Schur ? 1 + drift[j, j] : Math.Max(drift[j, j], 0);
        }

        return rounded with
        {
            Drifts = [drift],
        };
    }

    /// <summary>The part with so many of the least stable poles, and the rest, to which D belongs.</summary>
    private static (PreciseRealization Kept, SizedRealization Stable) Split(StateSpaceModel model, int count, Work work)
    {
        Stability region = model.Stability;
        var system = PreciseRealization.Of(model.System);
        int n = system.Order;

        // Only the drift's distance from the origin shows the units of a finely sampled system.
        double origin = region.Origin();
        Extended shifted = system.Drifts[0].Shifted(-origin);
        var form = SchurForm.Compute(shifted.High, new double[SchurForm.StorageLength(n)], work, Scaling.Balanced);
        double[] margins =
        [
            .. form.SortedEigenvalues().Select(pole => region.Margin(pole + origin)).Order(),
            double.PositiveInfinity,
        ];
        int last = Array.LastIndexOf(margins, margins[count - 1]);
        double divide = 0.5 * (margins[last] + margins[last + 1]);
        int k = form.MoveToFront(pole => region.Margin(pole + origin) < divide, "a", work);

        // T₁₁X − XT₂₂ = −T₁₂ clears the upper coupling, and its mirror image the rounding below.
        double[] scales = [.. form.Scales];
        Extended from = Dense.Copy(form.Z).Transpose(),
            to = from,
            drift = shifted.ScaleRows(Vectorized.Reciprocals(scales)).ScaleColumns(scales);
        for (int round = 0; round <= Rounds; round++)
        {
            to = Lu.SolveExtended(from, Dense.Identity(n))
                ?? throw new AccuracyException(
                    "The stable poles are too near the others to be split from them",
                    Precision.Epsilon,
                    1
                );
            Dense t = (to * drift * from).High;
            if (round < Rounds && k < n)
            {
                Dense upper = Coupling(t, (0, k), (k, n - k), work),
                    lower = round == 0 ? new Dense(n - k, k) : Coupling(t, (k, n - k), (0, k), work);
                from *= Dense.OfBlocks(Dense.Identity(k), upper, lower, Dense.Identity(n - k));
            }
        }

        (to, from) = (to.ScaleColumns(Vectorized.Reciprocals(scales)), from.ScaleRows(scales));
        var whole = new SizedRealization(system, SizedRealization.Of(system.Rounded()).Sizes);
        return (
            system.Project(to.RowRange(0, k), from.ColumnRange(0, k)),
            whole.Project(to.RowRange(k, n - k), from.ColumnRange(k, n - k))
        );
    }

    private static Dense Coupling(Dense t, (int Start, int Size) rows, (int Start, int Size) columns, Work work)
    {
        using var scratch = Scratch.Open();
        Dense coupling = t.Slice(rows.Start, columns.Start, rows.Size, columns.Size);
        SchurEquations.SolveSylvester(
            SchurForm.Compute(t.Slice(rows.Start, rows.Start, rows.Size, rows.Size), scratch, work),
            SchurForm.Compute(
                -t.Slice(columns.Start, columns.Start, columns.Size, columns.Size).Transpose(),
                scratch,
                work
            ),
            coupling,
            work
        );
        return coupling;
    }
}
