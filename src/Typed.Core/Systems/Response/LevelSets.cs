using System.Numerics;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// The H∞ norm by level sets (Boyd and Balakrishnan; Bruinsma and Steinbuch, both 1990). A gain γ is reached at ω just
/// when a Hamiltonian matrix has the eigenvalue iω. Each round climbs to a local peak, and asks that matrix for the
/// frequencies that are higher still. It only proposes them: every gain comes from the caller's own matrices.
/// </summary>
internal sealed class LevelSets(LinearModel model, Work work)
{
    /// <summary>No frequency is left whose gain passes the result by this fraction.</summary>
    private const double Accuracy = 1e-9;

    /// <summary>
    /// A gain must pass another by this factor to be the higher, so that a flat top keeps its plainest point.
    /// </summary>
    private const double Higher = 1 + 1e-13;

    private const int MostRounds = 50;

    /// <summary>An eigenvalue this near the axis, beside its height, may be on it. One too many costs little.</summary>
    private const double NearAxis = 1e-2;

    /// <summary>The gain is flat at a peak, so an interval that has shrunk by this much gives it to rounding.</summary>
    private const double Shrinkage = 1e-8;

    private static readonly double GoldenSection = (3 - Math.Sqrt(5)) / 2;

    private (double Gain, double Height) _peak;

    public PeakGain Find()
    {
        model.RequireStable(work.Part(0, 0.3));
        if (!model.IsProper && !model.Time.IsDiscrete)
        {
            return new(double.PositiveInfinity, double.PositiveInfinity);
        }

        Realization working = Delayed(model.Forward.Working().Rounded(), model.Polynomial);
        Realization system = (model.Time.IsDiscrete ? Bilinear.ToContinuous(working) : working)
            ?? throw new AccuracyException("A pole is too near -1 for the norm to be computed", Accuracy, 1);
        Complex[] poles =
        [
            .. model
                .Spectrum.Landmarks(model.Region, work.Quiet)
                .Select(pole => model.Time.IsDiscrete ? (pole - 1) / (pole + 1) : pole),
        ];
        Consider(0);
        Consider(double.PositiveInfinity);
        ClimbFromBest(
            poles
                .Where(pole => pole.Imaginary >= 0)
                .Select(pole =>
                    (
                        Math.Max(pole.Magnitude + (2 * pole.Real), pole.Magnitude / 4),
                        pole.Magnitude,
                        pole.Magnitude - (2 * pole.Real)
                    )
                )
        );
        for (int round = 0; _peak.Gain > 0 && system.B.Norm() > 0 && system.C.Norm() > 0; round++)
        {
            work.Report(1 - (0.7 / (round + 1)));
            double level = (1 + Accuracy) * _peak.Gain;
            double[] heights =
                round < MostRounds ? Crossings(system, level) : throw Failure.NotConverged("The level-set method");
            ClimbFromBest(
                heights.Zip(heights.Skip(1), (lower, upper) => (lower, Math.Sqrt(lower) * Math.Sqrt(upper), upper))
            );
            if (_peak.Gain <= level)
            {
                break;
            }
        }

        return new(_peak.Gain, model.Time.Frequency(_peak.Height));
    }

    /// <summary>
    /// A delay changes no gain, and one step of it for each power of z makes a system proper. By Horner's rule, the result
    /// is Pₖ + (Pₖ₋₁ + … (P₀ + G)/z …)/z.
    /// </summary>
    private static Realization Delayed(Realization forward, Dense[] polynomial)
    {
        int inputs = forward.D.Columns;
        Realization delay = new(
            [new(inputs, inputs)],
            Dense.Identity(inputs),
            Dense.Identity(inputs),
            new(inputs, inputs)
        );
        return polynomial
            .Skip(1)
            .Aggregate(forward with { D = polynomial[0] }, (sum, coefficient) =>
                Connection.Series(delay, sum) with
                {
                    D = coefficient,
                }
            );
    }

    /// <summary>
    /// The heights of the eigenvalues near the axis, of [F, BR⁻¹Bᵀ; −Cᵀ(I + DR⁻¹Dᵀ)C, −Fᵀ], where the system is divided
    /// by the level, R = I − DᵀD and F = A + BR⁻¹DᵀC. Two more lie beyond them, for a crossing that is lost at 0 or ∞.
    /// </summary>
    private double[] Crossings(Realization system, double level)
    {
        double even = Math.Sqrt(system.C.Norm()) / Math.Sqrt(system.B.Norm()) / Math.Sqrt(level);
        Extended d = (1 / level) * system.D,
            b = even * system.B,
            c = (1 / even / level) * system.C;
        Extended solved = Lu.SolveExtended(
            (-1 * (d.Transpose() * d)).Shifted(1),
            Extended.Beside(d.Transpose() * c, b.Transpose())
        ) ?? throw new AccuracyException("The gain at infinite frequency is too near the peak", Accuracy, 1);
        Extended feedback = solved.ColumnRange(0, system.Order),
            drift = system.A + (b * feedback);
        Complex[] eigenvalues = Roots.Unjudged(
            Extended.Stack(
                Extended.Beside(drift, b * solved.ColumnRange(system.Order, system.Order)),
                -1 * Extended.Beside(c.Transpose() * (c + (d * feedback)), drift.Transpose())
            ),
            work
        );
        double[] heights =
        [
            .. eigenvalues
                .Where(value => value.Imaginary > 0 && Math.Abs(value.Real) <= NearAxis * value.Imaginary)
                .Select(value => value.Imaginary)
                .Order(),
        ];
        return heights.Length == 0 ? [] : [heights[0] / 4, .. heights, 4 * heights[^1]];
    }

    /// <summary>Golden-section search, in the interval whose inner point has the highest gain.</summary>
    private void ClimbFromBest(IEnumerable<(double Lower, double Inner, double Upper)> intervals)
    {
        ((double lower, double inner, double upper), double gain) = intervals
            .Select(interval => (interval, Gain: Consider(interval.Inner)))
            .DefaultIfEmpty()
            .MaxBy(tried => tried.Gain);
        double narrow = Math.Max(Shrinkage * Math.Min(upper - lower, inner), 4 * Precision.Epsilon * inner);
        while (upper - lower > Math.Max(narrow, 4 * Precision.Epsilon * upper))
        {
            bool isAbove = upper - inner > inner - lower;
            double trial = inner + (GoldenSection * ((isAbove ? upper : lower) - inner)),
                value = Consider(trial);
            if (value > gain)
            {
                (lower, upper) = isAbove ? (inner, upper) : (lower, inner);
                (inner, gain) = (trial, value);
            }
            else
            {
                (lower, upper) = isAbove ? (lower, trial) : (trial, upper);
            }
        }
    }

    private double Consider(double height)
    {
        work.CheckCancellation();
        double gain =
            double.IsInfinity(height) && !model.Time.IsDiscrete
                ? Svd.Largest(model.Feedthrough())
                : model.Transfer(work.Quiet).At(model.Time.Point(height), "a", work.Quiet).Gain();
        _peak = gain > Higher * _peak.Gain ? (gain, height) : _peak;
        return gain;
    }
}
