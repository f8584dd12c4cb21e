using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Descriptor;

/// <summary>
/// The analysis of a descriptor system in either kind of time, with the factorizations that it has needed so far.
/// </summary>
internal sealed partial class DescriptorModel
{
    private readonly ResultCheck _check;
    private readonly StateSpaceModel _forward;
    private TransferFunction? _transfer;

    public DescriptorModel(Dense e, Realization system, Split split, double tolerance)
    {
        (E, System, Split, Tolerance) = (e, system, split, tolerance);
        _check = new(
            work => new(Transfer(work), split.Spectrum, Region, work),
            (forward, work) => Split.OfParts(forward, split.Backward, split.Index, Region).TransferOfParts(work),
            TransferCheck.Floor + TransferCheck.Widening(tolerance)
        );
        _forward = new(split.ForwardData, split.Spectrum, Region, _check);
        Backward = new(split.BackwardData, split.Index, Region, MissWithBackward);
    }

    public DescriptorModel(Split split, double tolerance)
        : this(split.E, split.Joined, split, tolerance) { }

    public Dense E { get; }

    public Realization System { get; }

    public Split Split { get; }

    public double Tolerance { get; }

    public BackwardPart Backward { get; }

    public Stability Region => Split.Region;

    /// <summary>E, A, B, C and D.</summary>
    public Dense[] Matrices => [E, System.A, System.B, System.C, System.D];

    public bool IsProper => Backward.CoefficientCount <= 1;

    /// <summary>Splits a factory's matrices, of which E is the first drift and A the second.</summary>
    public static DescriptorModel Of(Realization given, Stability region, double tolerance, Work work)
    {
        Guard.Tolerance(tolerance);
        Dense e = given.Drifts[0];
        Realization system = given with { Drifts = [given.Drifts[1]] };
        return work.Done(
            new DescriptorModel(e, system, SplitSearch.Find(e, system, region, tolerance, work), tolerance)
        );
    }

    public TransferFunction Transfer(in Work work) => _transfer ??= Split.TransferOf(E, System, work);

    public DescriptorVerdict Reachability(double tolerance, in Work work) =>
        Verdict((part, step) => part.Reachable(tolerance, step), work);

    public DescriptorVerdict Observability(double tolerance, in Work work) =>
        Verdict((part, step) => part.Observable(tolerance, step), work);

    public MinimalityVerdict Minimality(double tolerance, Work work)
    {
        Split minimal = Minimal(tolerance, work).Split;
        return new(
            minimal.ForwardData.Order == Split.ForwardData.Order,
            minimal.BackwardData.Order == Split.BackwardData.Order
        );
    }

    public DescriptorModel Minimal(double tolerance, Work work)
    {
        Guard.Tolerance(tolerance);

        // The parts of a transfer function that is zero hold only noise, and nothing to compare their noise with.
        if (_check.Against(work).IsZero)
        {
            return new(Split.OfParts(Split.Forward.Truncate(0), Split.Backward.Truncate(0), 0, Region), Tolerance);
        }

        return WithMinimalBackward(
            _forward.Minimal(tolerance, work),
            tolerance,
            result => _check.MissOfMinimal(result, tolerance, work),
            work
        );
    }

    /// <summary>The forward part, with the backward part's constant added to D.</summary>
    /// <exception cref="TypedException">The backward part is more than a constant.</exception>
    public Realization AsStateSpace()
    {
        RequireAccurateSplit();
        return IsProper
            ? Split.Forward with
            {
                D = Backward.Polynomial(System.D)[0],
            }
            : throw Failure.From(
                new(
                    Rules.DiagnosticIds.NotProper,
                    "e",
                    $"The system must be proper, but its transfer function holds a polynomial of degree {Backward.CoefficientCount - 1}"
                )
            );
    }

    /// <exception cref="AccuracyException">The rounding of the split drowns the transfer function.</exception>
    public void RequireAccurateSplit()
    {
        if (Split.Miss is { } miss)
        {
            throw TransferCheck.Refusal(SplitSearch.Doubt, miss);
        }
    }

    private DescriptorModel Join(Realization forward, BackwardPart backward) =>
        new(Split.OfParts(forward, backward.System, backward.Index, Region), Tolerance);

    /// <summary>
    /// Joins a forward part with the minimal backward part or, if the two together fail their check, with the whole
    /// one.
    /// </summary>
    private DescriptorModel WithMinimalBackward(
        Realization forward,
        double tolerance,
        Func<TransferFunction, double> miss,
        Work work
    ) =>
        TransferCheck.FirstPassing(
            [Join(forward, Backward.Minimal(tolerance, work)), Join(forward, Backward)],
            result => miss(result.Transfer(work.Quiet)),
            SplitSearch.Doubt
        );

    private double MissWithBackward(BackwardPart other, double tolerance, Work work) =>
        _check.Against(work).IsZero
            ? 0
            : _check.MissOfMinimal(
                Split
                    .OfParts(Split.Forward, other.System, other.Index, Region, Split.Spectrum)
                    .TransferOfParts(work.Quiet),
                tolerance,
                work
            );

    private DescriptorVerdict Verdict(Func<KalmanDecomposition, Work, KrylovSubspace> find, in Work work) =>
        work.Done(
            new DescriptorVerdict(
                SubspaceVerdict<Dynamic>.From(find(_check.Decompose(Split.ForwardData, work), work.Part(0, 0.5)), work),
                SubspaceVerdict<Dynamic>.From(find(Backward.Decompose(work), work.Part(0.5, 1)), work)
            )
        );
}
