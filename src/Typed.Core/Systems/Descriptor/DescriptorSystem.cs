using System.Numerics;
using System.Text.Json.Serialization;
using Typed.CompilerServices;
using Typed.Contracts;
using Typed.LinearAlgebra;
using Typed.Matrices;
using Typed.Systems;
using Typed.Systems.Descriptor;
using Typed.Text;

namespace Typed;

/// <summary>
/// The regular descriptor system E x(k+1) = A x(k) + B u(k), y(k) = C x(k) + D u(k). It is immutable and safe to share
/// between threads, and keeps the factorizations that it has computed.
/// </summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
[JsonConverter(typeof(TypedJsonConverterFactory))]
public sealed partial class DescriptorSystem<TState, TInput, TOutput> : IJsonConvertible
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    private const string Kind = "descriptor";

    private readonly Dense _e;
    private readonly Realization _matrices;
    private readonly Split _split;
    private readonly double _tolerance;
    private readonly StateSpaceModel _forward;
    private readonly BackwardPart _backward;
    private TransferFunction? _transfer;

    internal DescriptorSystem(Dense e, Realization matrices, Split split, double tolerance)
    {
        (_e, _matrices, _split, _tolerance) = (e, matrices, split, tolerance);
        _forward = new StateSpaceModel(split.Forward, discrete: true) { Errors = split.ForwardErrors };
        _backward = new BackwardPart(split.Backward, split.Index, split.BackwardErrors);
        Form = new(split);
    }

    internal DescriptorSystem(Split split, double tolerance)
        : this(split.E, split.Joined, split, tolerance)
    {
    }

    /// <summary>The matrix of the next state.</summary>
    public Matrix<TState, TState> E => new(_e);

    /// <summary>The matrix of the present state.</summary>
    public Matrix<TState, TState> A => new(_matrices.A);

    /// <summary>The input matrix.</summary>
    public Matrix<TState, TInput> B => new(_matrices.B);

    /// <summary>The output matrix.</summary>
    public Matrix<TOutput, TState> C => new(_matrices.C);

    /// <summary>The direct feedthrough.</summary>
    public Matrix<TOutput, TInput> D => new(_matrices.D);

    /// <summary>The number of states.</summary>
    public int Order => _matrices.Order;

    /// <summary>The forward-backward form. A system that was given in that form keeps its coordinates.</summary>
    public ForwardBackwardForm<TState, TInput, TOutput> Form { get; }

    /// <summary>The finite poles, by rising real and then imaginary part.</summary>
    public IReadOnlyList<Complex> Poles(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        Work.Run(work => _forward.Spectrum.Form(work).SortedEigenvalues(), progress, cancellationToken);

    /// <summary>Whether every finite pole is inside the unit circle by more than rounding. The backward part is nilpotent, and so always stable.</summary>
    public bool IsStable(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        Work.Run(work => UnstablePole(work) is null, progress, cancellationToken);

    /// <summary>The states of each part that inputs can reach.</summary>
    /// <inheritdoc cref="StateSpace{TState, TInput, TOutput}.Reachability" path="/param"/>
    public DescriptorVerdict Reachability(double tolerance = 0, IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        Verdict((part, errors, work) => part.Reachable(tolerance, errors, work), new Work(progress, cancellationToken));

    /// <summary>The directions of each part that outputs can see.</summary>
    /// <inheritdoc cref="StateSpace{TState, TInput, TOutput}.Reachability" path="/param"/>
    public DescriptorVerdict Observability(double tolerance = 0, IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        Verdict((part, errors, work) => part.Observable(tolerance, errors, work), new Work(progress, cancellationToken));

    /// <summary>Whether each part is both reachable and observable.</summary>
    /// <inheritdoc cref="StateSpace{TState, TInput, TOutput}.Reachability" path="/param"/>
    public MinimalityVerdict Minimality(double tolerance = 0, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ForwardBackwardForm<Dynamic, TInput, TOutput> minimal = MinimalRealization(tolerance, progress, cancellationToken).Form;
        return new(minimal.ForwardOrder == Form.ForwardOrder, minimal.BackwardOrder == Form.BackwardOrder);
    }

    /// <summary>The system in forward-backward form, without its unreachable and unobservable states. It need not be stable.</summary>
    /// <inheritdoc cref="StateSpace{TState, TInput, TOutput}.Reachability" path="/param"/>
    public DescriptorSystem<Dynamic, TInput, TOutput> MinimalRealization(double tolerance = 0, IProgress<double>? progress = null, CancellationToken cancellationToken = default) => Work.Run(
        work => Join(MinimalForward(tolerance, work), _backward.Minimal(tolerance, work)),
        progress,
        cancellationToken);

    /// <summary>Whether B₁B₂ᵀ and C₁ᵀC₂ are zero.</summary>
    /// <param name="tolerance">The size of a product, relative to its factors, that counts as zero. With 0, it follows the rounding errors.</param>
    public OrthogonalityVerdict Orthogonality(double tolerance = 0)
    {
        Guard.Tolerance(tolerance);
        double allowed = Math.Max(tolerance, 1e-12 * _split.Condition);
        bool AreOrthogonal(Dense first, Dense second, double[]? firstSizes, double[]? secondSizes) =>
            Dense.Multiply(first, second.Transposed).Norm() <= allowed * Vectorized.Norm(firstSizes ?? first.Entries) * Vectorized.Norm(secondSizes ?? second.Entries);
        return new(
            AreOrthogonal(_split.Forward.B, _split.Backward.B, _split.ForwardErrors?.InputSizes, _split.BackwardErrors?.InputSizes),
            AreOrthogonal(_split.Forward.C.Transpose(), _split.Backward.C.Transpose(), _split.ForwardErrors?.OutputSizes, _split.BackwardErrors?.OutputSizes));
    }

    /// <summary>The transfer function C(zE − A)⁻¹B + D at a point z.</summary>
    /// <exception cref="TypedException">The point is a pole.</exception>
    public TransferMatrix<TOutput, TInput> Transfer(Complex point) => TransferFunction(default).At(point, nameof(point)).As<TOutput, TInput>();

    /// <summary>The transfer function at exp(iω) for each frequency ω, in radians per step.</summary>
    /// <exception cref="TypedException">A frequency falls on a pole.</exception>
    public IReadOnlyList<TransferMatrix<TOutput, TInput>> FrequencyResponse(IReadOnlyList<double> frequencies, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        var work = new Work(progress, cancellationToken);
        return TransferFunction(work.Part(0, 0.5)).OnGrid<TOutput, TInput>(frequencies, discrete: true, work.Part(0.5, 1));
    }

    JsonConverter IJsonConvertible.CreateConverter() => SystemJson.Converter<DescriptorSystem<TState, TInput, TOutput>>(
        [Kind],
        ["e", "a", "b", "c", "d"],
        system => (Kind, system._tolerance, [system._e, system._matrices.A, system._matrices.B, system._matrices.C, system._matrices.D]),
        json => DescriptorSystem.Create(
            json.Matrix<TState, TState>("e"), json.Matrix<TState, TState>("a"), json.Matrix<TState, TInput>("b"), json.Matrix<TOutput, TState>("c"), json.Matrix<TOutput, TInput>("d"), json.Tolerance));

    private DescriptorSystem<Dynamic, TInput, TOutput> Join(Realization forward, BackwardPart backward) => new(Split.OfParts(forward, backward.System, backward.Index), _tolerance);

    /// <summary>
    /// An ill-conditioned split has errors as large as real couplings. So unless the caller has set a tolerance, states
    /// are dropped only if the transfer function stays the same near the poles, where each one shows most.
    /// </summary>
    private Realization MinimalForward(double tolerance, in Work work)
    {
        const int Probes = 8;
        Realization minimal = _split.Forward.Minimal(tolerance, _split.ForwardErrors, work.Part(0, 0.5));
        if (tolerance > 0 || _split.ForwardErrors is null || minimal.Order == _split.Forward.Order)
        {
            return minimal;
        }

        Complex[] poles = _forward.Spectrum.Form(work.Quiet).SortedEigenvalues();
        TransferFunction full = _forward.Transfer(work.Quiet), kept = new StateSpaceModel(minimal, discrete: true).Transfer(work.Quiet);
        double gain = 0, change = 0;
        foreach (Complex pole in Enumerable.Range(0, Probes).Select(k => poles[k * (poles.Length - 1) / (Probes - 1)]))
        {
            Complex point = pole + Complex.FromPolarCoordinates(Math.Max(Math.Abs(1 - pole.Magnitude), 1e-4), 1);
            TransferMatrix<TOutput, TInput> value = full.At(point, nameof(point)).As<TOutput, TInput>();
            (gain, change) = (Math.Max(gain, value.Gain()), Math.Max(change, (value - kept.At(point, nameof(point)).As<TOutput, TInput>()).Gain()));
        }

        // A transfer function that is zero has no gain to compare with, but a well-conditioned split shows that it is noise.
        bool isNoise = _split.Condition < 1e4 && gain <= 1e-11 * Vectorized.Norm(_split.ForwardErrors.InputSizes) * Vectorized.Norm(_split.ForwardErrors.OutputSizes);
        return isNoise || change <= 1e-6 * gain
            ? minimal
            : _split.Forward.Minimal(0, null, work.Quiet);
    }

    private DescriptorVerdict Verdict(Func<Realization, Uncertainty?, Work, KrylovSubspace> find, in Work work) => work.Done(new DescriptorVerdict(
        SubspaceVerdict<Dynamic>.From(find(_split.Forward, _split.ForwardErrors, work.Part(0, 0.5)), work),
        SubspaceVerdict<Dynamic>.From(find(_split.Backward, _split.BackwardErrors, work.Part(0.5, 1)), work)));

    private TransferFunction TransferFunction(in Work work) => _transfer ??= new(_e, _matrices, _forward.Spectrum, _split.Lift, work);

    /// <summary>A pole that is not inside the unit circle by more than the errors of the split and of its own computation.</summary>
    private Complex? UnstablePole(in Work work)
    {
        Complex worst = _forward.Spectrum.Form(work).LeastStable(Stability.Schur, out double margin);
        double noise = _split.ForwardErrors is { } errors ? errors.Noise * errors.DriftSizes[0] : 0;
        return margin <= noise + Math.ScaleB(_forward.Spectrum.Form().Noise, _forward.Spectrum.Form().Exponent) || !_forward.Spectrum.IsStable(Stability.Schur) ? worst : null;
    }

    private StateSpaceModel StableForward(in Work work) => UnstablePole(work) is { } pole
        ? throw Failure.NotStable("a", "The system must be stable, but it has a pole that is not inside the unit circle", pole)
        : _forward;
}
