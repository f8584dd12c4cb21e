using System.Collections.Concurrent;
using System.Numerics;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Rules;

namespace Typed.Systems;

/// <summary>
/// The zeros of a 1D system, and what they make with its poles. They rest on rank decisions, so they are tested against
/// the caller's own equations before they are used.
/// </summary>
internal sealed partial class SystemRoots(LinearModel model)
{
    /// <summary>How far the factored form may be off, relative to the transfer function.</summary>
    private const double Accuracy = 1e-6;

    /// <summary>And how many times the effect of one rounding in the data, since noise is taken for zero.</summary>
    private const double Roundings = 32 * Precision.DataRounding / Precision.Epsilon;

    private const string Doubt = "The zeros are too ill-conditioned to be told from the rounding of the data";

    private readonly ConcurrentDictionary<(int Output, int Input), (ChannelTransfer Factored, double Miss)> _channels =
    [];

    private double Origin => model.Region.Origin();

    /// <summary>Each pole as a continuous one, log(z) in discrete time, where a pole at 0 has none.</summary>
    public Complex[] Rates(in Work work) =>
        [.. Poles(work).Select(pole => pole.Rate(model.Region)).Where(Complex.IsFinite)];

    /// <exception cref="AccuracyException">The factored form is not the channel's transfer function.</exception>
    public ChannelTransfer Channel(int output, int input, Work work, double accuracy = Accuracy)
    {
        (ChannelTransfer factored, double miss) = _channels.GetOrAdd((output, input), _ => Factor(output, input, work));
        Require(miss, accuracy);
        return factored;
    }

    /// <exception cref="AccuracyException">The zeros fail their test.</exception>
    public Root[] InvariantZeros(in Work work)
    {
        Dense direct = model.System.D;
        if (direct is { Rows: 1, Columns: 1 } && Channel(0, 0, work) is { IsZero: false } factored)
        {
            return factored.Zeros;
        }

        (Root[] zeros, int rank) = Zeros(system => system, work);
        if (rank == direct.Rows && rank == direct.Columns)
        {
            if (Determinants(Indices.All(rank), Indices.All(rank), work) is { Count: > 0 } samples)
            {
                Confirmed(zeros, samples, work);
            }
        }
        else
        {
            ConfirmRankDrops(zeros, rank, work);
        }

        return zeros;
    }

    /// <summary>The poles and the invariant zeros, untested, for a method that takes them only as places to look.</summary>
    public ChannelTransfer Landmarks(in Work work) => new(Zeros(system => system, work).Zeros, Poles(work));

    /// <summary>
    /// The poles under unity negative feedback, as the zeros of I + gain · G. Their radii are then those of the loop's own data,
    /// where rounding each entry of A − BC apart could move them much further.
    /// </summary>
    public Root[] ClosedLoopPoles(in Work work, double gain = 1) =>
        gain == 0
            ? Poles(work)
            : Zeros(loop => loop with { D = loop.D + (1 / gain * Dense.Identity(loop.D.Rows)) }, work).Zeros;

    /// <summary>
    /// Each channel's value at s = 0 or z = 1. The caller's equations give it, unless a pole is there or the value is
    /// within its rounding. Then the roots tell whether it is zero, finite or infinite.
    /// </summary>
    /// <exception cref="TypedException">It is infinite.</exception>
    public Func<int, int, double> SteadyGains(Work work)
    {
        (TransferValue Value, Dense Sensitivity)? direct =
            model.Spectrum.IsClearOfBoundary(model.Region, work) || Poles(work).All(pole => pole.From(Origin) != 0)
                ? model.Transfer(work).Confirm(Origin, work)
                    ?? throw new AccuracyException(
                        $"The DC gain is lost in the rounding of the data, which could put a pole at {Wording.Number(Origin)}",
                        RefinedResponse.Accuracy,
                        1
                    )
                : null;
        return (output, input) =>
            direct is var (value, sensitivity)
            && value.Real[output, input] is var gain
            && (gain == 0 || Math.Abs(gain) > Roundings * sensitivity[output, input])
                ? gain
                : Channel(output, input, work).OnAxis(model.Time) switch
                {
                    { IsZero: true } or { LowSlope: > 0 } => 0,
                    { LowSlope: 0, LowGain: var logarithm } => Complex.Exp(logarithm).Real,
                    _ => throw Failure.Singular("a", SystemRules.InfiniteGain(model.Time.IsDiscrete), Origin),
                };
    }

    private static void Require(double miss, double accuracy = Accuracy)
    {
        if (!(miss <= accuracy))
        {
            throw new AccuracyException(Doubt, accuracy, double.MinNumber(1, miss));
        }
    }

    /// <summary>The relative error beyond what the data's rounding explains, or 0 where that rounding drowns the value.</summary>
    private static double Miss(double error, double size, double sensitivity) =>
        Roundings * sensitivity < size ? (error - (Roundings * sensitivity)) / size : 0;

    /// <summary>
    /// Some roots leave only a gain to be found. It comes from the value that is known best, and all the others test it.
    /// </summary>
    private static ChannelTransfer Fitted(ChannelTransfer monic, IEnumerable<Sample> samples)
    {
        Sample best = samples
            .Where(sample => Complex.IsFinite(sample.Logarithm - monic.LogAt(sample.Point)))
            .MinBy(sample => (Roundings * sample.Sensitivity) + monic.ErrorAt(sample.Point))
            ?? throw new AccuracyException(Doubt, Accuracy, 1);
        Complex gain = best.Logarithm - monic.LogAt(best.Point);
        return monic with { LogGain = gain.Real, IsNegative = Math.Cos(gain.Imaginary) < 0 };
    }

    private Root[] Poles(in Work work) => model.Spectrum.Poles(model.Region, work.Quiet);

    private (Root[] Zeros, int Rank) Zeros(Func<Realization, Realization> part, in Work work)
    {
        ((Dense? e, Realization system), (Dense? sizesOfE, Realization sizes)) = (
            model.Structure,
            model.StructureSizes
        );
        (UncertainMatrix drift, int rank) = SystemPencil.Reduce(
            e is null ? null : UncertainMatrix.Of(e, sizesOfE!),
            UncertainMatrix.Of(part(system).Whole, part(sizes).Whole),
            system.Order,
            Origin,
            work.Quiet
        );
        return (Roots.Of(drift, model.Region, work.Quiet).All, rank);
    }

    private (ChannelTransfer Factored, double Miss) Factor(int output, int input, in Work work)
    {
        (Root[] zeros, int rank) = Zeros(system => system.Channel(output, input), work);
        (Complex Point, Complex Value, double Sensitivity)[] probes =
        [
            .. model
                .Check.Against(work)
                .Confirmed.Select(probe =>
                    (
                        probe.Point,
                        new Complex(probe.Value.Real[output, input], probe.Value.Imaginary[output, input]),
                        probe.Sensitivity[output, input]
                    )
                ),
        ];
        ChannelTransfer factored =
            rank == 0
                ? new([], Poles(work), double.NegativeInfinity)
                : Fitted(
                    new(zeros, Poles(work)),
                    probes.Select(probe => new Sample(
                        probe.Point,
                        Complex.Log(probe.Value),
                        probe.Sensitivity / probe.Value.Magnitude
                    ))
                );
        IEnumerable<double> misses = probes.Select(probe =>
            Miss(
                ((factored.IsZero ? 0 : Complex.Exp(factored.LogAt(probe.Point))) - probe.Value).Magnitude,
                probe.Value.Magnitude,
                probe.Sensitivity
            )
        );
        return (factored, misses.Aggregate(0.0, Math.Max));
    }

    /// <summary>A function at one point: its logarithm, and the relative effect of one rounding in the data.</summary>
    private sealed record Sample(Complex Point, Complex Logarithm, double Sensitivity);
}
