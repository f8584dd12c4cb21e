using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Rules;

namespace Typed.Systems.Descriptor;

/// <summary>A model that has an E, with the split that gives its forward part and its polynomial.</summary>
internal sealed partial class DescriptorModel : LinearModel
{
    private TransferFunction? _transfer;
    private StrongBox<double>? _miss;

    public DescriptorModel(Dense e, Realization system, TimeBase time, Split split, double tolerance)
        : base(system, time)
    {
        (E, Split, Tolerance) = (e, split, tolerance);
        Check = new(
            work => new(Transfer(work), split.Spectrum, Region, work, polynomial: time.IsDiscrete ? null : Polynomial),
            (forward, work) => Split.OfParts(forward, split.Backward, split.Index, Region).TransferOfParts(work),
            TransferCheck.Floor + TransferCheck.Widening(tolerance)
        );
        Forward = new(split.ForwardData, split.Spectrum, Region, Check, isComputed: true);
        Backward = new(split.BackwardData, split.Index, Region, MissWithBackward);
    }

    public DescriptorModel(Split split, TimeBase time, double tolerance)
        : this(split.E, split.Joined, time, split, tolerance) { }

    public override Dense E { get; }

    public override Spectrum Spectrum => Split.Spectrum;

    public override ResultCheck Check { get; }

    public override ForwardPart Forward { get; }

    public override Dense[] Polynomial => field ??= Backward.Polynomial(System.D);

    public override (Dense? E, Realization System) Structure =>
        Split.IsOverruled ? (Split.E, Split.Joined) : (E, System);

    public override (Dense? E, Realization System) StructureSizes
    {
        get
        {
            double growth = Math.Max(1, Tolerance / Precision.DataRounding);
            Realization Grown(Realization sizes) =>
                new([growth * sizes.A], growth * sizes.B, growth * sizes.C, sizes.D);
            return !Split.IsOverruled
                ? Structure
                : Split.Join(Grown(Split.ForwardData.Sizes), Grown(Split.BackwardData.Sizes));
        }
    }

    public Split Split { get; }

    public override double Tolerance { get; }

    public BackwardPart Backward { get; }

    /// <summary>E, A, B, C and D.</summary>
    public Dense[] Matrices => [E, System.A, System.B, System.C, System.D];

    /// <summary>Checks a factory's arguments, and splits the system. A matrix that is left out is zero.</summary>
    public static DescriptorModel Of<TState, TInput, TOutput>(
        IMatrix<TState, TState>? e,
        IMatrix<TState, TState>? a,
        IMatrix<TState, TInput>? b,
        IMatrix<TOutput, TState>? c,
        IMatrix<TOutput, TInput>? d,
        TimeBase time,
        double tolerance,
        Work work
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        (Dense[] squares, Dense input, Dense output, Dense direct) = Realization.Checked(
            [(e, nameof(e)), (a, nameof(a))],
            b,
            c,
            d
        );
        Guard.Tolerance(tolerance);
        return work.Done(
            Of(
                squares[0],
                new([squares[1]], input, output, direct) { Parts = SystemParts.Of(a, b, c) },
                time,
                tolerance,
                work
            )
        );
    }

    public static DescriptorModel Of(Dense e, Realization system, TimeBase time, double tolerance, in Work work) =>
        new(e, system, time, Splitting.Of(e, system, time.Region, tolerance, work), tolerance);

    public static DescriptorModel Of(Diagram diagram, TimeBase time, in Work work = default) =>
        Of(diagram.Mass, diagram.Matrices, time, diagram.Tolerance, work);

    public static DescriptorModel Of((Dense? E, Realization System) block, TimeBase time) =>
        Of(Diagram.Of(block.System) with { E = block.E }, time);

    public static DescriptorModel Inverse(Diagram system, TimeBase time)
    {
        try
        {
            return Of(system.DescriptorInverse(), time);
        }
        catch (TypedException fault) when (fault.Reason == FailureReason.NotRegular)
        {
            throw Failure.Singular(nameof(system), Links.NoInverse);
        }
    }

    /// <summary>A model that has an E only if the diagram does.</summary>
    public static LinearModel OfAnyKind(Diagram diagram, TimeBase time, in Work work) =>
        diagram.E is null ? new LinearModel(diagram.Matrices, time) : Of(diagram, time, work);

    public override TransferFunction Transfer(in Work work) => _transfer ??= Split.TransferOf(E, System, work);

    public override Dense Feedthrough()
    {
        RequireAccurateSplit();
        return base.Feedthrough();
    }

    public DescriptorModel With(TimeBase time) => new(E, System, time, Split, Tolerance);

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
        if (Check.Against(work).IsZero)
        {
            return new(
                Split.OfParts(Split.Forward.Truncate(0), Split.Backward.Truncate(0), 0, Region),
                Time,
                Tolerance
            );
        }

        return WithMinimalBackward(
            Forward.Minimal(tolerance, work),
            tolerance,
            result => Check.MissOfMinimal(result, tolerance, work),
            work
        );
    }

    /// <summary>The forward part, with the backward part's constant added to D.</summary>
    /// <exception cref="TypedException">The backward part is more than a constant.</exception>
    public Realization WithoutE() =>
        Split.Forward with
        {
            Drifts = [Spectrum.Exact(Region, default).High],
            D = Feedthrough(),
        };

    /// <exception cref="AccuracyException">The rounding of the split drowns the transfer function.</exception>
    public void RequireAccurateSplit()
    {
        // Members that use only the poles never pay for this.
        _miss ??= new(
            !Split.IsComputed || Check.Against(default).IsZero
                ? 0
                : Check.MissWithin(Split.TransferOfParts(default), 0, default)
        );
        if (_miss.Value is var miss and not <= 1)
        {
            throw TransferCheck.Refusal(Splitting.Doubt, miss);
        }
    }

    private DescriptorModel Join(Realization forward, BackwardPart backward) =>
        new(Split.OfParts(forward, backward.System, backward.Index, Region), Time, Tolerance);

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
            Splitting.Doubt
        );

    private double MissWithBackward(BackwardPart other, double tolerance, Work work) =>
        Check.Against(work).IsZero
            ? 0
            : Check.MissOfMinimal(
                Split
                    .OfParts(Split.Forward, other.System, other.Index, Region, Split.Spectrum)
                    .TransferOfParts(work.Quiet),
                tolerance,
                work
            );

    private DescriptorVerdict Verdict(Func<KalmanDecomposition, Work, KrylovSubspace> find, in Work work) =>
        work.Done(
            new DescriptorVerdict(
                SubspaceVerdict<Dynamic>.From(find(Check.Decompose(Split.ForwardData, work), work.Part(0, 0.5)), work),
                SubspaceVerdict<Dynamic>.From(find(Backward.Decompose(work), work.Part(0.5, 1)), work)
            )
        );
}
