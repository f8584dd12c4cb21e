using System.Numerics;
using Typed.Arrays;
using Typed.Contracts;
using Typed.Errors;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Printing;
using Typed.Rules;
using Typed.Systems;
using Typed.Systems.Delays;

namespace Typed;

public sealed partial class DelaySystem<TInput, TOutput>
{
    /// <summary>The transfer function at a point s.</summary>
    /// <exception cref="TypedException">The point is a pole.</exception>
    public TransferMatrix<TOutput, TInput> Transfer(Complex point) =>
        _model.At(point, nameof(point), default).As<TOutput, TInput>();

    /// <summary>The transfer function at iω for each frequency ω, in radians per unit of time.</summary>
    /// <exception cref="TypedException">A frequency falls on a pole.</exception>
    public IReadOnlyList<TransferMatrix<TOutput, TInput>> TransferAtFrequencies(
        IReadOnlyList<double> frequencies,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(frequencies);
        TransferMatrix<TOutput, TInput> At(double frequency, int index, in Work work)
        {
            work.Report((double)index / frequencies.Count);
            return _model.At(new(0, frequency), nameof(frequencies), work).As<TOutput, TInput>();
        }

        return Work.Run(
            work => frequencies.Select((frequency, k) => At(frequency, k, work)).ToValueList(),
            progress,
            cancellationToken
        );
    }

    /// <summary>The transfer function at s = 0: the final outputs of a stable system, for unit steps.</summary>
    /// <exception cref="TypedException">An integrator lies between an input and an output.</exception>
    public Matrix<TOutput, TInput> DcGain() =>
        new(Dense.Generate(OutputCount, InputCount, _model.Guide.Roots.SteadyGains(default)).Checked("The DC gain"));

    /// <summary>The DC gain of one channel, which may be finite where another's is not.</summary>
    /// <exception cref="TypedException">An integrator lies between this input and this output.</exception>
    public double DcGain(PortId output, PortId input) =>
        SteadyGain(
            (_model.Diagram.Output.Index(output, nameof(output)), _model.Diagram.Input.Index(input, nameof(input))),
            default
        );

    /// <summary>Whether all of its poles, which never end if a delay lies in a loop, are left of the axis by more than rounding.</summary>
    /// <exception cref="AccuracyException">Several delays close loops of direct feedthrough whose gains add to 1 or more.</exception>
    public bool IsStable(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        Work.Run(work => Winding.IsStable(_model.Characteristic(work), work), progress, cancellationToken);

    /// <inheritdoc cref="SystemAnalysis.Bode{TState, TInput, TOutput}"/>
    public BodeResponse<TOutput, TInput> Bode(
        IReadOnlyList<double>? frequencies = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Work.Run(work => new DelayBode(_model, work).At<TOutput, TInput>(frequencies), progress, cancellationToken);

    /// <inheritdoc cref="LoopAnalysis.SingularValues{TState, TInput, TOutput}"/>
    public SingularValueResponse SingularValues(
        IReadOnlyList<double>? frequencies = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var work = new Work(progress, cancellationToken);
        (double Frequency, TransferValue Value)[] points = new DelayBode(_model, work.Part(0, 0.8)).Values(
            frequencies,
            () => FrequencyGrid.OfSingularValues(_model.Guide, work.Quiet)
        );
        return work.Done(
            new SingularValueResponse(
                [.. points.Select(point => point.Frequency)],
                k => points[k].Value,
                work.Part(0.8, 1)
            )
        );
    }

    /// <inheritdoc cref="SystemAnalysis.Margins{TState, TInput, TOutput}"/>
    [NeedsSingleLoop]
    public StabilityMargins Margins(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        Work.Run(
            work =>
                SingleLoop(work)
                    .Margins(
                        _model.Guide.Roots.Channel(0, 0, work).OnAxis(TimeBase.Continuous)
                            is { IsZero: false, LowSlope: 0 }
                            ? SteadyGain((0, 0), work)
                            : null
                    ),
            progress,
            cancellationToken
        );

    /// <inheritdoc cref="LoopAnalysis.DiskMargin{TState, TInput, TOutput}"/>
    [NeedsSingleLoop]
    public DiskMargin DiskMargin(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        Work.Run(work => SingleLoop(work).DiskMargin(), progress, cancellationToken);

    /// <inheritdoc cref="LoopAnalysis.Encirclements{TState, TInput, TOutput}"/>
    [NeedsSingleLoop]
    public int Encirclements(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        Work.Run(work => SingleLoop(work).Encirclements(), progress, cancellationToken);

    /// <summary>The largest gain at any frequency, of a system with one input and one output.</summary>
    /// <exception cref="TypedException">The system has more ports, or is not stable.</exception>
    [NeedsSingleLoop]
    public PeakGain HInfinityNorm(IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        var work = new Work(progress, cancellationToken);
        DelayMargins channel = SingleLoop(work);
        _model.RequireStable(work);
        return work.Done(channel.Peak());
    }

    /// <inheritdoc cref="LoopAnalysis.Bandwidth{TState, TInput, TOutput}"/>
    public double Bandwidth(
        int? output = null,
        int? input = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        (int, int) channel = Pick(output, input);
        return Work.Run(
            work => new DelayMargins(_model.Channel(channel, work), work).Bandwidth(SteadyGain(channel, work)),
            progress,
            cancellationToken
        );
    }

    /// <inheritdoc cref="SystemAnalysis.StepResponse{TState, TInput, TOutput}"/>
    public TimeResponse<TOutput, TInput> StepResponse(
        [PositiveNumber] double? horizon = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Work.Run(work => DelayResponses.Step<TOutput, TInput>(_model, horizon, work), progress, cancellationToken);

    /// <summary>The response to a unit step on each input, at given times. At a jump, it is the value after.</summary>
    /// <param name="times">Rising, and at least 0.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="TypedException">The system is not proper.</exception>
    public TimeResponse<TOutput, TInput> StepResponseAt(
        IReadOnlyList<double> times,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Work.Run(work => DelayResponses.Step<TOutput, TInput>(_model, times, work), progress, cancellationToken);

    /// <inheritdoc cref="SystemAnalysis.StepMetrics{TState, TInput, TOutput}"/>
    public StepMetrics StepMetrics(
        int? output = null,
        int? input = null,
        double band = 0.02,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        Work.Run(
            work => DelayResponses.Metrics(_model, Pick(output, input), StepSurvey.Band(band), work),
            progress,
            cancellationToken
        );

    private (int Output, int Input) Pick(int? output, int? input) =>
        Channels.Pick<TOutput, TInput>(output, input, OutputCount, InputCount);

    private double SteadyGain((int Output, int Input) channel, in Work work) =>
        Guard.NoOverflow(_model.Guide.Roots.SteadyGains(work)(channel.Output, channel.Input), "The DC gain");

    private DelayMargins SingleLoop(in Work work)
    {
        Arguments.ThrowIfViolated(SystemRules.SingleLoop(OutputCount, InputCount, work.Member!));
        return new(_model.Channel((0, 0), work), work);
    }
}
