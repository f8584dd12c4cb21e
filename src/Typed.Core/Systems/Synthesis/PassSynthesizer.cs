using Typed.Arrays;
using Typed.Equations;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Synthesis;

/// <summary>
/// Finds u = −K₁x − K₂w, where w is the last pass's profile, so that the H∞ norm from one profile to the next is below 1. That is the game
/// of full information with z = (y, εu). The weight ε is lowered until the game is won, so the gain is no larger than it has to be.
/// </summary>
/// <param name="whole">One pass, from [w; u] to the next profile.</param>
/// <param name="time">Its kind of time.</param>
internal sealed class PassSynthesizer(Realization whole, TimeBase time)
{
    /// <summary>
    /// The weight of the input falls from this, beside the input's own effect on the profile, by so many half decades. They go down to rounding,
    /// since one sample of a finely sampled plant has a tiny share of that effect.
    /// </summary>
    private const double Heaviest = 10;
    private const int Weights = 31;

    /// <summary>The weight of the state, beside that of the input. It gives a cost to a mode on the boundary that the profile does not show.</summary>
    private const double StateShare = 1e-3;

    /// <summary>The times that a profile of several channels is given new units.</summary>
    private const int MostRescalings = 4;

    /// <summary>A coupling between channels counts as at least this share of the largest, so that their units stay within bounds.</summary>
    private const double WeakestCoupling = 1e-4;

    /// <summary>The level is set this share below what is asked for, which leaves room for rounding.</summary>
    private const double Margin = 1e-4;

    private static readonly double[] DefaultLevels = [0.5, 0.8, 0.95, 0.999];

    private readonly int _channels = whole.C.Rows;
    private readonly int _inputs = whole.B.Columns - whole.C.Rows;

    /// <summary>The pass under u = −K[x; w] + v.</summary>
    public static Realization Closed(Realization whole, Dense gain)
    {
        (int n, int channels) = (whole.Order, whole.C.Rows);
        Dense all = whole.Whole,
            input = all.ColumnRange(n + channels, gain.Rows),
            closed =
                Connection
                    .StateFeedback(
                        new([all.ColumnRange(0, n + channels)], input, new(0, n + channels), new(0, gain.Rows)),
                        gain
                    )
                    .A;
        return new(
            [closed.Slice(0, 0, n, n)],
            Dense.Beside(closed.Slice(0, n, n, channels), input.RowRange(0, n)),
            closed.Slice(n, 0, channels, n),
            Dense.Beside(closed.Slice(n, n, channels, channels), input.RowRange(n, channels))
        );
    }

    /// <summary>[K₁ K₂], and the norm that it gives. Null if none was found.</summary>
    /// <param name="contraction">The norm to stay below, or null for the first of some that can be met.</param>
    /// <param name="mayRescale">Whether the norm may be taken in other units of the profile's channels.</param>
    /// <param name="work">Progress and cancellation.</param>
    public (Dense Gain, double Norm)? Find(double? contraction, bool mayRescale, in Work work)
    {
        if (contraction is not (null or (> 0 and <= 1)))
        {
            throw Failure.Invalid(nameof(contraction), "above 0 and at most 1", contraction.Value);
        }

        double[] levels = contraction is { } asked ? [(1 - Margin) * asked] : DefaultLevels;
        double[] units = [.. Enumerable.Repeat(1.0, _channels)];
        if (mayRescale && _channels > 1)
        {
            double[] all = new double[whole.Order + _channels];
            DiagonalScaling.Scale(whole.Whole.ColumnRange(0, all.Length), all);
            units = all[whole.Order..];
        }

        for (int round = 0; ; round++)
        {
            foreach (double level in levels)
            {
                if (Lightest(level, units, work) is { } found)
                {
                    return found;
                }
            }

            if (!mayRescale || _channels == 1 || round == MostRescalings || Rescaled(units, work) is not { } better)
            {
                RequireStabilizable(work);
                return null;
            }

            units = better;
        }
    }

    /// <summary>A regulator that weighs every state is refused, with the mode at fault, just when no gain stabilizes a pass.</summary>
    private void RequireStabilizable(in Work work)
    {
        PartedPlant pass = new PartedPlant(whole, _inputs, 0).Balanced();
        Realization pair = pass.System.Part([], Indices.All(_channels + _inputs)[_channels..]);
        OptimalGain.Find(
            pair,
            Dense.Identity(whole.Order),
            Dense.Identity(_inputs),
            new(whole.Order, _inputs),
            time.Region,
            RiccatiRole.Control,
            work.Quiet
        );
    }

    /// <summary>The pass with its profile in other units.</summary>
    private PartedPlant InUnits(Realization pass, double[] units) =>
        new PartedPlant(pass, _inputs, 0).Mixed(
            Dense.Diagonal(Vectorized.Reciprocals(units)),
            Dense.BlockDiagonal(Dense.Diagonal(units), Dense.Identity(_inputs))
        );

    private Realization ProfileMap(Dense gain, double[] units) =>
        InUnits(Closed(whole, gain), units).System.Part(Indices.All(_channels), Indices.All(_channels));

    private double Norm(Realization map, in Work work)
    {
        var model = new LinearModel(map, time);
        return model.Spectrum.IsStable(time.Region, work.Quiet)
            ? new LevelSets(model, work.Quiet).Find().Value
            : double.PositiveInfinity;
    }

    /// <summary>The gain for the heaviest weight that meets a level, once its own loop has been measured.</summary>
    private (Dense Gain, double Norm)? Lightest(double level, double[] units, in Work work)
    {
        Realization scaled = InUnits(whole, units).System;
        ContinuousImage? image = time.IsDiscrete ? ContinuousImage.Of(scaled, work) : null;
        PartedPlant plant = new PartedPlant(image?.System ?? scaled, _inputs, 0).Balanced(out double[] scales);
        for (int k = 0; k < Weights; k++)
        {
            work.CheckCancellation();
            if (
                Law(plant, Heaviest * Math.Pow(10, -0.5 * k), level, work)
                    ?.ScaleColumns([.. Vectorized.Reciprocals(scales), .. units.Select(_ => 1.0)])
                    is { } law
                && (image is null ? law : image.Back(scaled, law))?.ScaleColumns([
                    .. scales.Select(_ => 1.0),
                    .. Vectorized.Reciprocals(units),
                ])
                    is { } gain
                && Norm(ProfileMap(gain, units), work) is var norm
                && norm < level / (1 - (Margin / 2))
            )
            {
                return (gain, norm);
            }
        }

        return null;
    }

    private Dense? Law(PartedPlant plant, double weight, double level, in Work work)
    {
        int n = plant.Order;
        double rate = plant.A.Norm() is > 0 and var norm ? norm : 1,
            reach = plant.C1.Norm() is > 0 and var seen ? seen : Math.Sqrt(rate);
        double[] effects =
        [
            .. plant
                .B2.ColumnNorms()
                .Zip(plant.D12.ColumnNorms(), (driven, direct) =>
                    direct + (driven * reach / rate) is > 0 and var effect ? weight * effect : 1
                ),
        ];
        Dense c = new[] { plant.C1, StateShare * weight * reach * Dense.Identity(n), new(_inputs, n) }.Aggregate(
                Dense.Stack
            ),
            d = new[]
            {
                plant.System.D,
                new(n, _channels + _inputs),
                Dense.Beside(new(_inputs, _channels), Dense.Diagonal(effects)),
            }.Aggregate(Dense.Stack);
        var weighted = new PartedPlant(new([plant.A], plant.System.B, c, d), _inputs, 0);
        return
            CostBasis.Of(weighted.D12) is { } basis
            && new FullInformation(
                weighted.Mixed(basis.Rotation, Dense.BlockDiagonal(Dense.Identity(_channels), basis.Controls))
            ).Solve(level, work)
                is { } strategy
            ? basis.Controls * Dense.Beside(strategy.StateGain, strategy.DisturbanceGain)
            : null;
    }

    /// <summary>Units that even out the peak gains between the channels, under the best gain that the present ones allow.</summary>
    private double[]? Rescaled(double[] units, Work work)
    {
        const int MostDoublings = 30;
        if (
            Enumerable
                .Range(0, MostDoublings)
                .Select(k => Lightest(Math.ScaleB(1.2, k), units, work))
                .FirstOrDefault(found => found is not null)
            is not var (gain, _)
        )
        {
            return null;
        }

        Realization map = ProfileMap(gain, units);
        Dense peaks = Dense.Generate(_channels, _channels, (i, j) => i == j ? 0 : Norm(map.Channel(i, j), work));
        double floor = WeakestCoupling * peaks.MaxMagnitude();
        double[] change = new double[_channels];
        DiagonalScaling.Scale(
            Dense.Generate(_channels, _channels, (i, j) => i == j ? 0 : Math.Max(peaks[i, j], floor)),
            change
        );
        return change.Distinct().Count() == 1 ? null : [.. units.Zip(change, (unit, factor) => unit * factor)];
    }
}
