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
        int unstable = Math.Max(
            CountUnstable(model.System.A, region, work),
            model.Spectrum.Sampled is var (drift, _) ? CountUnstable(drift.Matrix, Stability.Hurwitz, work) : 0
        );
        (Realization kept, SizedRealization stable) = Split(model, Math.Max(unstable, 1), work.Quiet);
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

    private static int CountUnstable(Dense a, Stability region, in Work work) =>
        SystemPencil
            .Poles(a, region.Origin(), work.Quiet)
            .Select(pole => pole + region.Origin())
            .Count(pole => region.Margin(pole) <= Uncertain.Rounding * pole.Magnitude);

    /// <summary>The part with so many of the least stable poles, and the rest, which keeps D.</summary>
    private static (Realization Kept, SizedRealization Stable) Split(StateSpaceModel model, int count, Work work)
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
        Realization kept = system.Project(to.RowRange(0, k), from.ColumnRange(0, k)).Rounded();
        var whole = new SizedRealization(system, SizedRealization.Of(system.Rounded()).Sizes);
        return (
            kept with
            {
                D = new Dense(kept.D.Rows, kept.D.Columns),
            },
            whole.Project(to.RowRange(k, n - k), from.ColumnRange(k, n - k))
        );
    }

    private static Dense Coupling(Dense t, (int Start, int Size) rows, (int Start, int Size) columns, Work work)
    {
        using var scratch = Scratch.Open();
        Dense coupling = t.Slice(rows.Start, columns.Start, rows.Size, columns.Size);
        Equations.SchurEquations.SolveSylvester(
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
