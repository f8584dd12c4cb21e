using System.Numerics;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;
using Typed.Rules;

namespace Typed.Systems;

/// <summary>
/// A gain that gives A − BK the poles asked for. Both methods work on the staircase form, and the better result is
/// taken, as judged by the characteristic polynomial of the loop that the rounded gain closes.
/// </summary>
internal static class PolePlacement
{
    /// <summary>A gain that keeps the polynomial to this relative accuracy needs no rival.</summary>
    private const double Exact = 1e-9;

    /// <summary>The most by which the polynomial may be off, beside any of its roots.</summary>
    private const double Accuracy = 1e-4;

    /// <summary>A gain this many times another is not worth its better conditioned eigenvectors.</summary>
    private const double Excessive = 100;

    /// <summary>A pole with less damping than this is tested as if it had this much.</summary>
    private const double LeastDamping = 1e-3;

    /// <summary>
    /// The way from a pole to its test point, in units of its rate of decay. No two poles have that ratio.
    /// </summary>
    private static readonly Complex Aside = new(2.1473, 0.3119);

    /// <summary>For an observer, pass the dual system and its reachable subspace.</summary>
    public static (Dense Gain, Complex[] Poles) Place(
        Realization system,
        Func<Work, KrylovSubspace> reachable,
        IReadOnlyList<Complex> poles,
        Stability region,
        bool isDual,
        Work work
    )
    {
        List<Complex> wanted = RationalRealization.Roots(poles, nameof(poles));
        Arguments.ThrowIfViolated(RootRules.PoleCount(wanted.Count, system.Order));
        KrylovSubspace subspace = reachable(work.Part(0, 0.2));
        if (!subspace.IsWhole)
        {
            throw Failure.From(
                PairRules.NotPlaceable(isDual),
                FixedMode(system, subspace, region, work),
                FailureReason.NotReachable
            );
        }

        double origin = region.Origin();
        Complex[] offsets = [.. wanted.Select(pole => pole - origin)];
        double MissOf(Dense gain) =>
            Miss(
                Roots.Unjudged((system.A - ((Extended)system.B * gain.Checked("The gain"))).Shifted(-origin), work),
                offsets,
                system.A.Norm()
            );
        double Effort(Dense gain) =>
            (system.B * gain).ScaleRows(Vectorized.Reciprocals(subspace.Scales)).ScaleColumns(subspace.Scales).Norm();
        var pair = StaircasePair.Of(system, subspace, origin);
        Dense? best = null;
        double least = 1;
        foreach (Dense gain in Attempts(pair, offsets, work.Quiet))
        {
            double miss = MissOf(gain);
            (best, least) = miss < least ? (gain, miss) : (best, least);
            if (miss <= Exact)
            {
                break;
            }
        }

        // A deadbeat loop is asked for its speed, which takes all the inputs.
        bool isDeadbeat = region == Stability.Schur && wanted.All(pole => pole == 0);
        if (
            pair.Rank > 1
            && ThroughOneMixture(system, subspace.Scales, origin, offsets, work.Quiet) is { } mixed
            && (least > Accuracy || (!isDeadbeat && Excessive * Effort(mixed) < Effort(best!)))
            && MissOf(mixed) is var own and <= Accuracy
        )
        {
            (best, least) = (mixed, own);
        }

        return best is not null && least <= Accuracy
            ? (best, Root.Sorted(ClosedLoop.Of(system, best, region).Poles(region, work.Quiet)))
            : throw new AccuracyException(
                "These poles are so sensitive that rounding the gain moves them; place them nearer the plant's own, or use Lqr",
                Accuracy,
                least
            );
    }

    private static IEnumerable<Dense> Attempts(StaircasePair pair, Complex[] poles, Work work)
    {
        if (pair.Rank > 1 && RobustEigenvectors.Gain(pair, poles, work) is { } robust)
        {
            yield return robust;
        }

        if (PolynomialChains.Gain(pair, poles) is { } chained)
        {
            yield return chained;
        }
    }

    /// <summary>
    /// A gain that moves all inputs in one fixed proportion. Sampling can even out the controllability indices through
    /// couplings so weak that using them takes a huge gain, and one input has no such choice to make.
    /// </summary>
    private static Dense? ThroughOneMixture(
        Realization system,
        double[] scales,
        double origin,
        Complex[] poles,
        in Work work
    )
    {
        double[] units = Array.ConvertAll(
            system.B.ScaleRows(Vectorized.Reciprocals(scales)).ColumnNorms(),
            Precision.Normalizer
        );
        Dense mixture = Scatter.Matrix(system.B.Columns, 1).ScaleRows(units);
        Realization single = system with { B = system.B * mixture };
        KrylovSubspace subspace = KalmanDecomposition.InvariantHull(
            [((Extended)system.A).Shifted(-origin).High],
            single.B,
            work
        );
        return
            subspace.IsWhole
            && PolynomialChains.Gain(StaircasePair.Of(single, subspace, origin), poles) is { } gain
            && gain.Block.IsFinite()
            ? mixture * gain
            : null;
    }

    /// <summary>The least stable of the modes that are out of reach.</summary>
    private static Complex FixedMode(Realization system, KrylovSubspace subspace, Stability region, in Work work)
    {
        Dense rest = subspace.Completed(work.Quiet).RowRange(subspace.Dimension, system.Order - subspace.Dimension);
        return new Spectrum(Dense.Multiply(rest * system.A, rest.Transposed), "a").Form().LeastStable(region, out _);
    }

    /// <summary>
    /// A repeated pole is split by any rounding, so the test is on the ratio of the two polynomials, at a point beside
    /// each pole.
    /// </summary>
    private static double Miss(Complex[] reached, Complex[] wanted, double driftSize)
    {
        double scale = wanted
            .Select(pole => pole.Magnitude)
            .Where(size => size > 0)
            .DefaultIfEmpty(Math.Max(driftSize, Precision.Tiny))
            .Min();
        return wanted
            .Select(pole =>
                pole + (Aside * (pole == 0 ? scale : Math.Max(Math.Abs(pole.Real), LeastDamping * pole.Magnitude)))
            )
            .Select(point =>
                reached.Zip(wanted, (own, other) => Complex.Log((point - own) / (point - other))).Aggregate(Complex.Add)
            )
            .Select(logarithm => (Complex.Exp(logarithm) - 1).Magnitude)
            .Aggregate(0.0, Math.Max);
    }
}
