using System.Numerics;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;

namespace Typed.Systems;

/// <summary>
/// Magnitudes and phases from the caller's own matrices. The whole turns of each phase come from a <see cref="PhaseWalk"/>,
/// or from the channel's factored form where that fails, so they are right however coarse the grid is.
/// </summary>
internal sealed class BodeSweep(LinearModel model, Work work)
{
    /// <summary>The factored form gives no value itself, so it need be no better than this.</summary>
    public const double GuideAccuracy = 1e-2;

    /// <summary>Up to this many channels, or this many zeros in all, each zero gets its own points in the grid.</summary>
    private const int FewChannels = 16,
        FewZeros = 1000;

    private readonly TimeBase _time = model.Time;
    private readonly FactoredTransfer?[] _channels = new FactoredTransfer?[model.System.D.Entries.Length];

    private bool IsWide => _channels.Length > FewChannels && (long)_channels.Length * model.System.Order > FewZeros;

    /// <summary>With no frequencies given, it chooses them, and leaves out any that falls on a pole.</summary>
    public BodeResponse<TOutput, TInput> At<TOutput, TInput>(IReadOnlyList<double>? frequencies)
        where TOutput : struct, IDimension<TOutput>
        where TInput : struct, IDimension<TInput>
    {
        double[] grid = frequencies is null ? Grid() : Checked(frequencies, _time);
        TransferFunction transfer = model.Transfer(work.Quiet);

        // Choosing the grid of a small system has factored every channel already.
        Dense[]? walked = frequencies is null && !IsWide ? null : PhaseWalk.Along(model, grid, work.Quiet);
        var points = new List<(double Frequency, Dense Magnitude, Dense Phase)>();
        foreach ((int k, double frequency) in grid.Index())
        {
            work.Report((double)points.Count / grid.Length);
            Complex point = _time.PointAt(frequency);
            if (
                (frequencies is null ? transfer.TryAt(point, work) : transfer.At(point, nameof(frequencies), work)) is
                { } value
            )
            {
                Dense phases = Phases(value, (i, j) =>
                    walked?[k][i, j] is { } phase and not double.NaN ? phase : Guide(i, j, frequency)
                );
                points.Add((frequency, value.Magnitudes().Checked("The transfer function"), phases));

                // The guides are as large as the result, so they are not kept beside it.
                walked?[k] = phases;
            }
        }

        return new(
            [.. points.Select(point => point.Frequency)],
            [.. points.Select(point => new Matrix<TOutput, TInput>(point.Magnitude))],
            [.. points.Select(point => new Matrix<TOutput, TInput>(point.Phase))]
        );
    }

    public static double[] Checked(IReadOnlyList<double> frequencies, TimeBase time)
    {
        double[] grid = [.. frequencies];
        Guard.Finite(grid, nameof(frequencies));
        foreach (
            double frequency in grid.Where(frequency =>
                frequency < 0 || frequency > (1 + Precision.DataRounding) * time.Frequency(double.PositiveInfinity)
            )
        )
        {
            throw Failure.Invalid(
                nameof(frequencies),
                time.IsDiscrete ? "from 0 to the Nyquist frequency" : "at least 0",
                frequency
            );
        }

        return grid;
    }

    /// <summary>A channel's phase by its factored form, in radians, or null if the channel is zero.</summary>
    public double? Guide(int output, int input, double frequency) =>
        Channel((output * model.System.D.Columns) + input) is { IsZero: false } channel
            ? channel.Phase(Math.Max(_time.Height(frequency), Precision.Tiny))
            : null;

    /// <summary>Each entry's phase in degrees, with the whole turns of its guide.</summary>
    public static Dense Phases(TransferValue value, Func<int, int, double?> guides) =>
        Dense.Generate(value.Real.Rows, value.Real.Columns, (i, j) =>
        {
            if (guides(i, j) is not { } guide)
            {
                return 0;
            }

            // At a zero on the boundary, the value is only rounding and has no phase of its own.
            var own = new Complex(value.Real[i, j], value.Imaginary[i, j]);
            double miss = Math.IEEERemainder(own.Phase - guide, Math.Tau);
            return double.RadiansToDegrees(guide + (own == 0 || Math.Abs(miss) > 1 ? 0 : miss));
        });

    /// <summary>Frequencies that resolve every channel.</summary>
    public double[] Grid()
    {
        if (IsWide)
        {
            return FrequencyGrid.OfManyChannels(model, Channel, work.Quiet);
        }

        FactoredTransfer[] channels = Array.ConvertAll(Indices.All(_channels.Length), Channel);
        return FrequencyGrid.Of(_time, channels, channels.SelectMany(channel => channel.Zeros));
    }

    private FactoredTransfer Channel(int index) =>
        _channels[index] ??= model
            .Roots.Channel(index / model.System.D.Columns, index % model.System.D.Columns, work.Quiet, GuideAccuracy)
            .OnAxis(_time);
}
