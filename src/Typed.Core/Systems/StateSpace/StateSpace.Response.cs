using System.Numerics;
using Typed.CompilerServices;
using Typed.Contracts;

namespace Typed;

// SystemAnalysis defines these. They are members too, so that the compiler can check their contracts on the numbers.
public abstract partial class StateSpace<TState, TInput, TOutput>
{
    /// <inheritdoc cref="SystemAnalysis.Poles{TState, TInput, TOutput}"/>
    public IReadOnlyList<Complex> Poles(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => SystemAnalysis.Poles(this, progress, cancellationToken);

    /// <inheritdoc cref="SystemAnalysis.IsStable{TState, TInput, TOutput}"/>
    [Computes(Operation.Stability)]
    public bool IsStable(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        SystemAnalysis.IsStable(this, progress, cancellationToken);

    /// <inheritdoc cref="SystemAnalysis.Damping{TState, TInput, TOutput}"/>
    public IReadOnlyList<PoleDamping> Damping(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => SystemAnalysis.Damping(this, progress, cancellationToken);

    /// <inheritdoc cref="SystemAnalysis.Zeros{TState, TInput, TOutput}"/>
    public IReadOnlyList<Complex> Zeros(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => SystemAnalysis.Zeros(this, progress, cancellationToken);

    /// <inheritdoc cref="SystemAnalysis.Transfer{TState, TInput, TOutput}"/>
    public TransferMatrix<TOutput, TInput> Transfer(Complex point) => SystemAnalysis.Transfer(this, point);

    /// <inheritdoc cref="SystemAnalysis.FrequencyResponse{TState, TInput, TOutput}"/>
    public IReadOnlyList<TransferMatrix<TOutput, TInput>> FrequencyResponse(
        IReadOnlyList<double> frequencies,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => SystemAnalysis.FrequencyResponse(this, frequencies, progress, cancellationToken);

    /// <inheritdoc cref="SystemAnalysis.DcGain{TState, TInput, TOutput}(ILinearSystem{TState, TInput, TOutput})"/>
    [Computes(Operation.SteadyGain)]
    public Matrix<TOutput, TInput> DcGain() => SystemAnalysis.DcGain(this);

    /// <inheritdoc cref="SystemAnalysis.ToTransferFunction{TState, TInput, TOutput}"/>
    public RationalFunction ToTransferFunction(
        int? output = null,
        int? input = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => SystemAnalysis.ToTransferFunction(this, output, input, progress, cancellationToken);

    /// <inheritdoc cref="SystemAnalysis.H2Norm{TState, TInput, TOutput}"/>
    [NeedsStable("a")]
    public double H2Norm(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        SystemAnalysis.H2Norm(this, progress, cancellationToken);

    /// <inheritdoc cref="SystemAnalysis.HInfinityNorm{TState, TInput, TOutput}"/>
    [NeedsStable("a")]
    public PeakGain HInfinityNorm(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        SystemAnalysis.HInfinityNorm(this, progress, cancellationToken);

    /// <inheritdoc cref="SystemAnalysis.Bode{TState, TInput, TOutput}"/>
    public BodeResponse<TOutput, TInput> Bode(
        IReadOnlyList<double>? frequencies = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => SystemAnalysis.Bode(this, frequencies, progress, cancellationToken);

    /// <inheritdoc cref="SystemAnalysis.Margins{TState, TInput, TOutput}"/>
    [NeedsSingleLoop]
    public StabilityMargins Margins(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => SystemAnalysis.Margins(this, progress, cancellationToken);

    /// <inheritdoc cref="SystemAnalysis.StepResponse{TState, TInput, TOutput}"/>
    public TimeResponse<TOutput, TInput> StepResponse(
        [PositiveNumber] double? horizon = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => SystemAnalysis.StepResponse(this, horizon, progress, cancellationToken);

    /// <inheritdoc cref="SystemAnalysis.ImpulseResponse{TState, TInput, TOutput}"/>
    public TimeResponse<TOutput, TInput> ImpulseResponse(
        [PositiveNumber] double? horizon = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => SystemAnalysis.ImpulseResponse(this, horizon, progress, cancellationToken);

    /// <inheritdoc cref="SystemAnalysis.StepMetrics{TState, TInput, TOutput}"/>
    [NeedsStable("a")]
    public StepMetrics StepMetrics(
        int? output = null,
        int? input = null,
        double band = 0.02,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => SystemAnalysis.StepMetrics(this, output, input, band, progress, cancellationToken);
}
