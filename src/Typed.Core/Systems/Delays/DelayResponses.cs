using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;

namespace Typed.Systems.Delays;

/// <summary>The step response of a system with delays on a grid, and its figures.</summary>
internal static class DelayResponses
{
    private const int LeastIntervals = 500;
    private const int MostIntervals = 20_000;
    private const int IntervalsPerPanel = 4;

    /// <summary>The first horizon that is tried, over the sum of the delays.</summary>
    private const double RoundTrips = 4;

    /// <summary>The share of its size that is left of a response where the default horizon ends.</summary>
    private const double Settled = 0.0025;

    /// <summary>The same where the figures are taken, as a share of the band. A smaller overshoot that comes later is missed.</summary>
    private const double Quiet = 1e-3;

    /// <summary>The cubic arcs that stand for one panel.</summary>
    private const int Arcs = 64;

    /// <summary>The step of the difference that gives their slopes, as a share of the panel.</summary>
    private const double Difference = 1e-6;

    public static TimeResponse<TOutput, TInput> Step<TOutput, TInput>(DelayModel model, double? horizon, in Work work)
        where TOutput : struct, IDimension<TOutput>
        where TInput : struct, IDimension<TInput>
    {
        Guard.Positive(horizon ?? 1, nameof(horizon));
        double end = horizon ?? DefaultEnd(model, work.Quiet);
        var response = new DelayStep(model, end, work);
        int intervals = Math.Clamp(IntervalsPerPanel * response.Breaks.Count(), LeastIntervals, MostIntervals);
        return Sampled<TOutput, TInput>(
            response,
            [.. Indices.All(intervals + 1).Select(k => end * ((double)k / intervals))]
        );
    }

    public static TimeResponse<TOutput, TInput> Step<TOutput, TInput>(
        DelayModel model,
        IReadOnlyList<double> times,
        in Work work
    )
        where TOutput : struct, IDimension<TOutput>
        where TInput : struct, IDimension<TInput>
    {
        double[] grid = Guard.Times(times, nameof(times));
        Guard.ZeroToInfinity(grid[0], nameof(times));
        return Sampled<TOutput, TInput>(
            new(model, grid[^1] > 0 ? grid[^1] : model.Times.DefaultIfEmpty(1).Min(), work),
            grid
        );
    }

    public static StepMetrics Metrics(DelayModel model, (int Output, int Input) channel, double band, in Work work)
    {
        model.RequireStable(work.Quiet);
        var single = new DelayModel(model.Diagram.Channel(channel.Output, channel.Input));
        double final = model.Guide.Roots.SteadyGains(work.Quiet)(channel.Output, channel.Input);
        DelayStep response = UntilSettled(single, new(1, 1, [final]), Quiet * band, work.Quiet).Response;
        StepRecord record = Follow(response, new(final, band));
        return (final == 0 ? Follow(response, new(0, band, Math.Abs(record.Peak))) : record).Metrics(1);
    }

    private static TimeResponse<TOutput, TInput> Sampled<TOutput, TInput>(DelayStep response, double[] times)
        where TOutput : struct, IDimension<TOutput>
        where TInput : struct, IDimension<TInput> =>
        new(times, [.. times.Select(time => new Matrix<TOutput, TInput>(response.At(time)))]);

    /// <summary>The guide's horizon, which needs no more than the order of magnitude of its poles.</summary>
    private static double FirstEnd(DelayModel model, in Work work)
    {
        _ = model.Proper;
        return Math.Max(
            DefaultHorizon.Of(
                model.Guide.Forward.Working().Rounded(),
                model.Guide.Roots.Rates(work),
                isDiscrete: false,
                work
            ),
            RoundTrips * model.Times.Sum()
        );
    }

    private static double DefaultEnd(DelayModel model, in Work work) =>
        Winding.IsStable(model.Characteristic(work), work)
            ? UntilSettled(
                model,
                Dense.Generate(model.Outputs, model.Inputs, model.Guide.Roots.SteadyGains(work)),
                Settled,
                work
            ).End
            : FirstEnd(model, work);

    /// <summary>Doubles the horizon until the whole second half of the response is near the final value, and tells from when.</summary>
    private static (DelayStep Response, double End) UntilSettled(
        DelayModel model,
        Dense final,
        double share,
        in Work work
    )
    {
        for (double horizon = 2 * FirstEnd(model, work); ; horizon = Guard.NoOverflow(2 * horizon, "The horizon"))
        {
            var response = new DelayStep(model, horizon, work);
            double[] breaks = [.. response.Breaks];
            (double Time, Dense Value)[] samples =
            [
                .. from panel in Indices.All(breaks.Length - 1)
                from fraction in Integration.PanelBasis.Short.Nodes
                select (breaks[panel] + (fraction * (breaks[panel + 1] - breaks[panel])), response.At(panel, fraction)),
            ];
            Dense limits = Dense.Generate(final.Rows, final.Columns, (i, j) =>
            {
                double peak = samples.Max(sample => Math.Abs(sample.Value[i, j]));
                return Math.Max(
                    share * (Math.Abs(final[i, j]) > Settled * peak ? Math.Abs(final[i, j]) : peak),
                    DelayStep.Accuracy * peak
                );
            });
            int last = Array.FindLastIndex(samples, sample => !(sample.Value - final).IsWithin(limits));
            if (last < 0 || (last + 1 < samples.Length && 2 * samples[last + 1].Time <= horizon))
            {
                return (response, last < 0 ? horizon / 2 : 1.1 * samples[last + 1].Time);
            }
        }
    }

    private static StepRecord Follow(DelayStep response, StepRecord record)
    {
        double[] breaks = [.. response.Breaks];
        for (int panel = 0; panel < breaks.Length - 1; panel++)
        {
            double Error(double fraction) => response.At(panel, fraction)[0, 0] - record.Final;
            double Slope(int arc) =>
                (Error(((double)arc / Arcs) + Difference) - Error(((double)arc / Arcs) - Difference))
                / (2 * Difference * Arcs);
            (double start, double length, double slope) = (breaks[panel], breaks[panel + 1] - breaks[panel], Slope(0));
            record.Add(start, Error(0));
            for (int arc = 1; arc <= Arcs && length > Precision.DataRounding * Arcs * start; arc++)
            {
                record.AddArc(start + (length * arc / Arcs), Error((double)arc / Arcs), slope, slope = Slope(arc));
            }
        }

        return record;
    }
}
