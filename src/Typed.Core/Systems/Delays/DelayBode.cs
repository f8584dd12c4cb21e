using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;

namespace Typed.Systems.Delays;

/// <summary>
/// Magnitudes and phases of a system with delays. The guide chooses the grid, and gives the whole turns of each phase at low
/// frequency. From there they are followed exactly, so they are right however coarse the grid is.
/// </summary>
internal sealed class DelayBode(DelayModel model, Work work)
{
    /// <summary>The guide is trusted up to this angle of all the delays together.</summary>
    private const double TrustedAngle = 0.0107;

    private BodeSweep Guide => field ??= new(model.Guide, work.Quiet);

    /// <summary>With no frequencies given, it chooses them, and leaves out any that falls on a pole.</summary>
    public (double Frequency, TransferValue Value)[] Values(IReadOnlyList<double>? frequencies, Func<double[]> choose)
    {
        double[] grid = frequencies is null ? choose() : BodeSweep.Checked(frequencies, TimeBase.Continuous);
        List<(double, TransferValue)> values = [];
        foreach ((int k, double frequency) in grid.Index())
        {
            work.Report((double)k / grid.Length);
            var point = new Complex(0, frequency);
            if (
                (
                    frequencies is null
                        ? model.TryAt(point, nameof(frequencies), work)
                        : model.At(point, nameof(frequencies), work)
                ) is
                { } value
            )
            {
                values.Add((frequency, value));
            }
        }

        return [.. values];
    }

    public BodeResponse<TOutput, TInput> At<TOutput, TInput>(IReadOnlyList<double>? frequencies)
        where TOutput : struct, IDimension<TOutput>
        where TInput : struct, IDimension<TInput>
    {
        (double Frequency, TransferValue Value)[] points = Values(frequencies, () => Guide.Grid());
        double start = TrustedAngle / model.Times.Sum();
        double[] followed =
            [.. points.Select(point => point.Frequency).Where(frequency => frequency > start).Distinct().Order()],
            ofPoles = Turns(model.Characteristic(work.Quiet), start, followed);
        double[][] ofZeros =
        [
            .. Indices
                .All(model.Outputs * model.Inputs)
                .Select(k =>
                    Turns(model.Channel((k / model.Inputs, k % model.Inputs), work.Quiet).Numerator, start, followed)
                ),
        ];
        double? Phase(int output, int input, double frequency) =>
            Array.BinarySearch(followed, frequency) is >= 0 and var k
                ? Guide.Guide(output, input, start) + ofZeros[(output * model.Inputs) + input][k] - ofPoles[k]
                : Guide.Guide(output, input, frequency);
        return new(
            [.. points.Select(point => point.Frequency)],
            [
                .. points.Select(point => new Matrix<TOutput, TInput>(
                    point.Value.Magnitudes().Checked("The transfer function")
                )),
            ],
            [
                .. points.Select(point => new Matrix<TOutput, TInput>(
                    BodeSweep.Phases(point.Value, (i, j) => Phase(i, j, point.Frequency))
                )),
            ]
        );
    }

    /// <summary>The change of a function's phase from the start to each frequency.</summary>
    private double[] Turns(QuasiPolynomial function, double start, double[] frequencies)
    {
        var winding = new Winding(function, passesAxis: true, work);
        double[] turns = new double[frequencies.Length];
        for (int k = 0; k < turns.Length && function.Terms.Length > 0; k++)
        {
            turns[k] =
                (k == 0 ? 0 : turns[k - 1]) + winding.Between(k == 0 ? start : frequencies[k - 1], frequencies[k])
                ?? throw new AccuracyException(
                    "The phase cannot be followed, since the response is lost in rounding at some frequency",
                    Winding.Tilt,
                    1
                );
        }

        return turns;
    }
}
