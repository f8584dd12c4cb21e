using System.Numerics;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;
using Typed.Rules;

namespace Typed.Systems;

/// <summary>
/// A gain that gives A − BK the poles asked for. It is found on the reachable part, and checked on the loop that the
/// rounded gain closes round the caller's own matrices.
/// </summary>
internal static class PolePlacement
{
    /// <summary>The most by which a pole may be off, relative to its distance from the origin of its region.</summary>
    private const double Accuracy = 1e-4;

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
        // Poles are taken about the origin, so that fine sampling costs them no digits.
        double origin = region.Origin();
        Complex[] asked = [.. RationalRealization.Roots(poles, nameof(poles)).Select(pole => pole - origin)];
        Arguments.ThrowIfViolated(RootRules.PoleCount(asked.Length, system.Order, least: 0));
        KrylovSubspace subspace = reachable(work.Part(0, 0.2));
        Extended drift = ((Extended)system.A)
            .Shifted(-origin)
            .ScaleRows(Vectorized.Reciprocals(subspace.Scales))
            .ScaleColumns(subspace.Scales);
        Complex[] fixedModes = FixedModes(system, subspace, region, isDual, work.Quiet),
            movable = Movable(asked, fixedModes, subspace, origin, isDual);

        Dense gain = Gain(drift, system.B, subspace, movable, region, work.Part(0.2, 0.9)) ?? throw TooSensitive(1);
        Root[] placed = ClosedLoop.Of(system, gain.Checked("The gain"), region).Poles(region, work.Quiet);

        // The poles that are reported, and those of the loop as a system stores it, must be right as well as the gain.
        Complex[][] reached =
        [
            [.. placed.Select(pole => pole.From(origin))],
            Roots.Unjudged(((Extended)(system.A - (system.B * gain))).Shifted(-origin), work.Quiet),
        ];
        double miss = reached
            .Select(own => PoleMiss.Of(own, [.. movable, .. fixedModes], drift.High.Norm()))
            .Aggregate(Math.Max);
        return miss <= Accuracy ? (gain, Root.Sorted(placed)) : throw TooSensitive(miss);
    }

    private static AccuracyException TooSensitive(double miss) =>
        new(
            "These poles are so sensitive that rounding the gain moves them; place them nearer the plant's own, or use Lqr",
            Accuracy,
            miss
        );

    /// <summary>The modes that are out of reach, less the origin. They must be stable.</summary>
    private static Complex[] FixedModes(
        Realization system,
        KrylovSubspace subspace,
        Stability region,
        bool isDual,
        in Work work
    )
    {
        if (subspace.IsWhole)
        {
            return [];
        }

        // The quotient by the subspace is read by rows that vanish on it, and are orthonormal among themselves.
        Extended rest = Lq.Complete(subspace.Vectors.High, work)
            .RowRange(subspace.Dimension, system.Order - subspace.Dimension);
        rest -= rest * subspace.Vectors.Transpose() * subspace.Vectors;
        Extended read = Lu.SolveExtended(rest * rest.Transpose(), rest)!
                .ScaleColumns(Vectorized.Reciprocals(subspace.Scales)),
            write = rest.Transpose().ScaleRows(subspace.Scales);
        UncertainMatrix quotient = UncertainMatrix.Of(system.A).Map(drift => read * drift * write);
        Root[] modes = Roots.Of(quotient, region, work).All;
        return
            modes.Where(mode => !mode.IsStable(region)).OrderBy(mode => mode.Margin(region)).ToArray()
                is [var worst, ..]
            ? throw Failure.From(
                PairRules.NotPlaceable(isDual, isStable: false),
                worst.Value,
                FailureReason.NotReachable
            )
            : [.. modes.Select(mode => mode.From(region.Origin()))];
    }

    /// <summary>The poles for the reachable part. A list with one for each state must hold the fixed modes.</summary>
    private static Complex[] Movable(
        Complex[] asked,
        Complex[] fixedModes,
        KrylovSubspace subspace,
        double origin,
        bool isDual
    )
    {
        if (asked.Length == subspace.Dimension)
        {
            return asked;
        }

        int order = subspace.Scales.Length;
        if (asked.Length < order)
        {
            throw Failure.From(RootRules.WrongPoleCount(asked.Length, order, subspace.Dimension));
        }

        List<Complex> movable = [.. asked];
        foreach (Complex mode in fixedModes)
        {
            Complex nearest = movable.MinBy(pole => (pole - mode).Magnitude);
            if (
                (nearest - mode).Magnitude > Accuracy * mode.Magnitude
                || (nearest.Imaginary == 0) != (mode.Imaginary == 0)
            )
            {
                throw Failure.From(
                    PairRules.NotPlaceable(isDual, isStable: true),
                    mode + origin,
                    FailureReason.NotReachable
                );
            }

            movable.Remove(nearest);
        }

        return [.. movable];
    }

    /// <param name="drift">A less the origin, for the state divided by the subspace's scales.</param>
    /// <param name="input">B, as the caller gave it.</param>
    /// <param name="subspace">The reachable subspace.</param>
    /// <param name="poles">One for each of its dimensions, less the origin.</param>
    /// <param name="region">The kind of time.</param>
    /// <param name="work">Progress and cancellation.</param>
    private static Dense? Gain(
        Extended drift,
        Dense input,
        KrylovSubspace subspace,
        Complex[] poles,
        Stability region,
        in Work work
    )
    {
        // The basis is orthonormal only to double precision, so its left inverse is solved for.
        Extended basis = subspace.Vectors.Transpose(),
            toBasis = Lu.SolveExtended(subspace.Vectors * basis, subspace.Vectors)!,
            part = toBasis * drift * basis;
        double[] toScaled = Vectorized.Reciprocals(subspace.Scales);
        Extended reach = toBasis * input.ScaleRows(toScaled);

        // Powers of two take out the units of time and of the inputs.
        double pace = Precision.Normalizer(poles.Select(pole => pole.Magnitude).Append(part.High.MaxMagnitude()).Max());
        double[] units = Array.ConvertAll(reach.High.ColumnNorms(), Precision.Normalizer);
        reach = reach.ScaleColumns(units);

        // B lies in the first level. Inputs that repeat each other move along its rows, so they share the work.
        int rank = subspace.LevelSizes.FirstOrDefault();
        Extended directions = Lq.Decompose(reach.High.RowRange(0, rank), rank).Orthogonal.Transpose();
        Extended? gain = SchurAssignment.Gain(
            pace * part,
            reach * directions,
            [.. poles.Select(pole => pace * pole)],
            isDeadbeat: region == Stability.Schur && poles.All(pole => pole == -1),
            work
        );
        return gain is null
            ? null
            : (1 / pace) * (directions * gain * toBasis).High.ScaleRows(units).ScaleColumns(toScaled);
    }
}
