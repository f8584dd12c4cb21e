using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// The reachable and observable parts of a system, by scaling and two staircases. No one tolerance tells a weak
/// coupling from magnified rounding, so a staircase only proposes. States are dropped if the data bears that out, and
/// the transfer function stays.
/// </summary>
/// <param name="system">The system.</param>
/// <param name="miss">
/// How far a part's transfer function is from the caller's, over what is allowed with a given tolerance.
/// </param>
internal sealed class KalmanDecomposition(SizedRealization system, Func<Realization, double, double> miss)
{
    /// <summary>What the rounding of the data leaves in a coupling before any level has magnified it.</summary>
    private const double FirstTolerance = 1e-14;

    /// <summary>
    /// For data with real couplings that are weaker still. The first is above the noise of doubled precision.
    /// </summary>
    private static readonly double[] FinerTolerances = [1e-26, 0];

    /// <summary>For rounding that the levels have magnified.</summary>
    private static readonly double[] CoarserTolerances = [1e-12, 1e-10, 1e-8, 1e-6];

    /// <summary>
    /// The least subspace that holds the columns of B and is invariant under every drift, for a family that has no
    /// transfer function to test.
    /// </summary>
    public static KrylovSubspace InvariantHull(Dense[] drifts, Dense b, in Work work) =>
        Subspace(
            SizedRealization.Of(new(drifts, b, new Dense(0, b.Rows), new Dense(0, b.Columns))),
            0,
            _ => true,
            work.Quiet
        );

    /// <summary>The reachable subspace. A tolerance above 0 is the caller's own decision, and is not tested.</summary>
    public KrylovSubspace Reachable(double tolerance, in Work work) =>
        Subspace(system, tolerance, part => miss(part.Rounded(), 0) <= 1, work);

    /// <summary>The orthogonal complement of the unobservable subspace.</summary>
    public KrylovSubspace Observable(double tolerance, in Work work) =>
        Subspace(system.Dual(), tolerance, part => miss(part.Dual().Rounded(), 0) <= 1, work);

    /// <summary>
    /// Keeps the reachable part, and then the observable part of that. A minimal system comes back as it is.
    /// </summary>
    public MinimalPart Minimal(double tolerance, in Work work)
    {
        Guard.Tolerance(tolerance);
        bool Passes(PreciseRealization part) => miss(part.Rounded(), tolerance) <= 1;
        Restriction? reachable = Restrict(system, tolerance, Passes, work.Part(0, 0.5));
        SizedRealization reached = reachable?.Part ?? system;
        Restriction? observable = Restrict(reached.Dual(), tolerance, part => Passes(part.Dual()), work.Part(0.5, 1));
        Dense to = reachable?.Selection ?? Dense.Identity(system.Order),
            from = reachable?.Embedding.High ?? to;
        return observable is null
            ? new(reached, to, from)
            : new(
                observable.Part.Dual(),
                Dense.Multiply(observable.Embedding.High.Transposed, to),
                Dense.Multiply(from, observable.Selection.Transposed)
            );
    }

    private static KrylovSubspace Subspace(
        SizedRealization system,
        double tolerance,
        Func<PreciseRealization, bool> keepsTransfer,
        Work work
    )
    {
        Guard.Tolerance(tolerance);
        return tolerance > 0
            ? Staircase(system, liftWeakLinks: false)(tolerance, work)
            : Search(
                system,
                part => part.IsExact || (part.DropsOnlyUnreachedModes(work) && keepsTransfer(part.Part.Values)),
                work
            ).Subspace;
    }

    /// <summary>The reachable part, or null if no state can be dropped.</summary>
    private static Restriction? Restrict(
        SizedRealization system,
        double tolerance,
        Func<PreciseRealization, bool> keepsTransfer,
        Work work
    )
    {
        if (tolerance == 0 && PlainReachability.Holds(system, work))
        {
            return null;
        }

        if (tolerance > 0 && Staircase(system, liftWeakLinks: false)(tolerance, work.Quiet) is { IsWhole: false } asked)
        {
            var restriction = Restriction.To(asked, system, work);
            if (keepsTransfer(restriction.Part.Values))
            {
                return restriction;
            }
        }

        return Search(
            system,
            part => part.DropsOnlyUnreachedModes(work) && keepsTransfer(part.Part.Values),
            work
        ).Restriction;
    }

    /// <summary>
    /// The least subspace that is borne out, from the finest tolerance that gives it, which has the right levels too.
    /// </summary>
    private static (KrylovSubspace Subspace, Restriction? Restriction) Search(
        SizedRealization system,
        Func<Restriction, bool> holds,
        Work work
    )
    {
        Func<double, Work, KrylovSubspace> staircase = Staircase(system, liftWeakLinks: true);
        Restriction? Verified(KrylovSubspace subspace) =>
            !subspace.IsWhole && Restriction.To(subspace, system, work) is var part && holds(part) ? part : null;

        KrylovSubspace latest = staircase(FirstTolerance, work),
            best = latest;
        Restriction? restriction = Verified(best);
        foreach (double tolerance in FinerTolerances)
        {
            if (restriction is null && !best.IsWhole && tolerance < best.StrongestDropped)
            {
                best = staircase(tolerance, work.Quiet);
                restriction = Verified(best);
            }
        }

        foreach (double tolerance in CoarserTolerances.Where(tolerance => tolerance >= latest.WeakestKept))
        {
            latest = staircase(tolerance, work.Quiet);
            if (latest.Dimension < best.Dimension && Verified(latest) is { } smaller)
            {
                (best, restriction) = (latest, smaller);
            }
        }

        return (best, restriction);
    }

    /// <summary>Scales the system once, for staircases with any tolerance.</summary>
    private static Func<double, Work, KrylovSubspace> Staircase(SizedRealization system, bool liftWeakLinks)
    {
        double[] scales = StateUnits.Find(system, liftWeakLinks),
            inverse = Vectorized.Reciprocals(scales);
        Extended Unit(Extended drift, Dense sizes) =>
            Precision.Normalizer(sizes.ScaleRows(inverse).ScaleColumns(scales).Norm())
            * drift.ScaleRows(inverse).ScaleColumns(scales).Transpose();
        Extended[] drifts = [.. system.Values.Drifts.Zip(system.Sizes.Drifts, Unit)];
        double[] inputUnits = Array.ConvertAll(system.Sizes.B.ScaleRows(inverse).ColumnNorms(), Precision.Normalizer);
        Extended start = system.Values.B.ScaleRows(inverse).ScaleColumns(inputUnits).Transpose();
        return (tolerance, work) => KrylovSubspace.Find(drifts, start, scales, tolerance, work);
    }
}

/// <summary>The reachable and observable part of a system.</summary>
/// <param name="Data">Its matrices.</param>
/// <param name="To">Takes a reachable state of the whole system to the part's.</param>
/// <param name="From">A right inverse of that.</param>
internal sealed record MinimalPart(SizedRealization Data, Dense To, Dense From)
{
    public PreciseRealization System => Data.Values;
}
