using System.Numerics;
using Typed.CompilerServices;
using Typed.Contracts;

namespace Typed;

// LinearSystem defines these. They are members too, so that the compiler can check their contracts on the numbers.
public abstract partial class StateSpace<TState, TInput, TOutput>
{
    /// <inheritdoc cref="LinearSystem.Poles{TState, TInput, TOutput}"/>
    public IReadOnlyList<Complex> Poles(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => LinearSystem.Poles(this, progress, cancellationToken);

    /// <inheritdoc cref="LinearSystem.IsStable{TState, TInput, TOutput}"/>
    [Computes(Operation.Stability)]
    public bool IsStable(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        LinearSystem.IsStable(this, progress, cancellationToken);

    /// <inheritdoc cref="LinearSystem.Damping{TState, TInput, TOutput}"/>
    public IReadOnlyList<PoleDamping> Damping(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => LinearSystem.Damping(this, progress, cancellationToken);

    /// <inheritdoc cref="LinearSystem.Zeros{TState, TInput, TOutput}"/>
    public IReadOnlyList<Complex> Zeros(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => LinearSystem.Zeros(this, progress, cancellationToken);

    /// <inheritdoc cref="LinearSystem.Transfer{TState, TInput, TOutput}"/>
    public TransferMatrix<TOutput, TInput> Transfer(Complex point) => LinearSystem.Transfer(this, point);

    /// <inheritdoc cref="LinearSystem.FrequencyResponse{TState, TInput, TOutput}"/>
    public IReadOnlyList<TransferMatrix<TOutput, TInput>> FrequencyResponse(
        IReadOnlyList<double> frequencies,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => LinearSystem.FrequencyResponse(this, frequencies, progress, cancellationToken);

    /// <inheritdoc cref="LinearSystem.DcGain{TState, TInput, TOutput}(ILinearSystem{TState, TInput, TOutput})"/>
    [Computes(Operation.SteadyGain)]
    public Matrix<TOutput, TInput> DcGain() => LinearSystem.DcGain(this);

    /// <inheritdoc cref="LinearSystem.ToTransferFunction{TState, TInput, TOutput}"/>
    public RationalFunction ToTransferFunction(
        int? output = null,
        int? input = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => LinearSystem.ToTransferFunction(this, output, input, progress, cancellationToken);

    /// <inheritdoc cref="LinearSystem.H2Norm{TState, TInput, TOutput}"/>
    [NeedsStable("a")]
    public double H2Norm(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        LinearSystem.H2Norm(this, progress, cancellationToken);

    /// <inheritdoc cref="LinearSystem.HInfinityNorm{TState, TInput, TOutput}"/>
    [NeedsStable("a")]
    public PeakGain HInfinityNorm(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        LinearSystem.HInfinityNorm(this, progress, cancellationToken);

    /// <inheritdoc cref="LinearSystem.Bode{TState, TInput, TOutput}"/>
    public BodeResponse<TOutput, TInput> Bode(
        IReadOnlyList<double>? frequencies = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => LinearSystem.Bode(this, frequencies, progress, cancellationToken);

    /// <inheritdoc cref="LinearSystem.Margins{TState, TInput, TOutput}"/>
    [NeedsSingleLoop]
    public StabilityMargins Margins(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => LinearSystem.Margins(this, progress, cancellationToken);

    /// <inheritdoc cref="LinearSystem.StepResponse{TState, TInput, TOutput}"/>
    public TimeResponse<TOutput, TInput> StepResponse(
        [PositiveNumber] double? horizon = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => LinearSystem.StepResponse(this, horizon, progress, cancellationToken);

    /// <inheritdoc cref="LinearSystem.ImpulseResponse{TState, TInput, TOutput}"/>
    public TimeResponse<TOutput, TInput> ImpulseResponse(
        [PositiveNumber] double? horizon = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => LinearSystem.ImpulseResponse(this, horizon, progress, cancellationToken);

    /// <inheritdoc cref="LinearSystem.StepMetrics{TState, TInput, TOutput}"/>
    [NeedsStable("a")]
    public StepMetrics StepMetrics(
        int? output = null,
        int? input = null,
        double band = 0.02,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => LinearSystem.StepMetrics(this, output, input, band, progress, cancellationToken);
}
