using System.Numerics;
using System.Text.Json.Serialization;
using Typed.Arrays;
using Typed.CompilerServices;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Systems;
using Typed.Systems.Descriptor;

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

    /// <summary>
    /// The relative error in B and C after a perfectly conditioned split: some thousands of roundings.
    /// </summary>
    private const double SplitRounding = 1e-12;

    private readonly Dense _e;
    private readonly Realization _matrices;
    private readonly Split _split;
    private readonly double _tolerance;
    private readonly ResultCheck _check;
    private readonly StateSpaceModel _forward;
    private readonly BackwardPart _backward;
    private TransferFunction? _transfer;

    internal DescriptorSystem(Dense e, Realization matrices, Split split, double tolerance)
    {
        _e = e;
        _matrices = matrices;
        _split = split;
        _tolerance = tolerance;
        _check = new(
            work => new(TransferFunction(work), split.Spectrum, Stability.Schur, work),
            (forward, work) => Split.OfParts(forward, split.Backward, split.Index).TransferOfParts(work),
            TransferCheck.Floor + TransferCheck.Widening(tolerance)
        );
        _forward = new(split.ForwardData, split.Spectrum, Stability.Schur, _check);
        _backward = new(split.BackwardData, split.Index, MissWithBackward);
        Form = new(split);
    }

    internal DescriptorSystem(Split split, double tolerance)
        : this(split.E, split.Joined, split, tolerance) { }

    /// <summary>The matrix of the next state.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TState> E => new(_e);

    /// <summary>The matrix of the present state.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TState> A => new(_matrices.A);

    /// <summary>The input matrix.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TInput> B => new(_matrices.B);

    /// <summary>The output matrix.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TOutput, TState> C => new(_matrices.C);

    /// <summary>The direct feedthrough.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TOutput, TInput> D => new(_matrices.D);

    /// <summary>The number of states.</summary>
    public int Order => _matrices.Order;

    /// <summary>The forward-backward form. A system that was given in that form keeps its coordinates.</summary>
    public ForwardBackwardForm<TState, TInput, TOutput> Form { get; }

    /// <summary>The finite poles, by rising real and then imaginary part.</summary>
    public IReadOnlyList<Complex> Poles(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Work.Run(work => _split.Spectrum.Poles(Stability.Schur, work), progress, cancellationToken);

    /// <summary>
    /// Whether every finite pole is inside the unit circle by more than rounding. The backward part is nilpotent, and
    /// so always stable.
    /// </summary>
    public bool IsStable(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        Work.Run(work => _split.Spectrum.IsStable(Stability.Schur, work), progress, cancellationToken);

    /// <summary>The states of each part that inputs can reach.</summary>
    /// <inheritdoc cref="StateSpace{TState, TInput, TOutput}.Reachability" path="/param"/>
    public DescriptorVerdict Reachability(
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Verdict((part, work) => part.Reachable(tolerance, work), new Work(progress, cancellationToken));

    /// <summary>The directions of each part that outputs can see.</summary>
    /// <inheritdoc cref="StateSpace{TState, TInput, TOutput}.Reachability" path="/param"/>
    public DescriptorVerdict Observability(
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Verdict((part, work) => part.Observable(tolerance, work), new Work(progress, cancellationToken));

    /// <summary>Whether each part is both reachable and observable.</summary>
    /// <inheritdoc cref="StateSpace{TState, TInput, TOutput}.Reachability" path="/param"/>
    public MinimalityVerdict Minimality(
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ForwardBackwardForm<Dynamic, TInput, TOutput> minimal = MinimalRealization(
            tolerance,
            progress,
            cancellationToken
        ).Form;
        return new(minimal.ForwardOrder == Form.ForwardOrder, minimal.BackwardOrder == Form.BackwardOrder);
    }

    /// <summary>
    /// The system in forward-backward form, without its unreachable and unobservable states. It need not be stable.
    /// </summary>
    /// <inheritdoc cref="StateSpace{TState, TInput, TOutput}.Reachability" path="/param"/>
    /// <exception cref="AccuracyException">The rounding of the split drowns the transfer function.</exception>
    public DescriptorSystem<Dynamic, TInput, TOutput> MinimalRealization(
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Work.Run(work => Minimal(tolerance, work), progress, cancellationToken);

    /// <summary>Whether B₁B₂ᵀ and C₁ᵀC₂ are zero.</summary>
    /// <param name="tolerance">
    /// The size of a product, relative to its factors, that counts as zero. With 0, it follows the rounding errors.
    /// </param>
    public OrthogonalityVerdict Orthogonality(double tolerance = 0)
    {
        Guard.Tolerance(tolerance);
        double allowed = Math.Max(tolerance, SplitRounding * _split.Condition);
        bool AreOrthogonal(SizedRealization first, SizedRealization second) =>
            Dense.Multiply(first.Values.B.High, second.Values.B.High.Transposed).Norm()
            <= allowed * first.Sizes.B.Norm() * second.Sizes.B.Norm();
        return new(
            AreOrthogonal(_split.ForwardData, _split.BackwardData),
            AreOrthogonal(_split.ForwardData.Dual(), _split.BackwardData.Dual())
        );
    }

    /// <summary>The transfer function C(zE − A)⁻¹B + D at a point z.</summary>
    /// <exception cref="TypedException">The point is a pole.</exception>
    public TransferMatrix<TOutput, TInput> Transfer(Complex point) =>
        TransferFunction(default).At(point, nameof(point)).As<TOutput, TInput>();

    /// <summary>The transfer function at exp(iω) for each frequency ω, in radians per step.</summary>
    /// <exception cref="TypedException">A frequency falls on a pole.</exception>
    public IReadOnlyList<TransferMatrix<TOutput, TInput>> FrequencyResponse(
        IReadOnlyList<double> frequencies,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var work = new Work(progress, cancellationToken);
        return TransferFunction(work.Part(0, 0.5))
            .OnGrid<TOutput, TInput>(frequencies, discrete: true, work.Part(0.5, 1));
    }

    JsonConverter IJsonConvertible.CreateConverter() =>
        SystemJson.Converter<DescriptorSystem<TState, TInput, TOutput>>(
            [Kind],
            ["e", "a", "b", "c", "d"],
            system =>
                (
                    Kind,
                    system._tolerance,
                    [system._e, system._matrices.A, system._matrices.B, system._matrices.C, system._matrices.D]
                ),
            json =>
                DescriptorSystem.Create(
                    json.Matrix<TState, TState>("e"),
                    json.Matrix<TState, TState>("a"),
                    json.Matrix<TState, TInput>("b"),
                    json.Matrix<TOutput, TState>("c"),
                    json.Matrix<TOutput, TInput>("d"),
                    json.Tolerance
                )
        );

    private DescriptorSystem<Dynamic, TInput, TOutput> Join(Realization forward, BackwardPart backward) =>
        new(Split.OfParts(forward, backward.System, backward.Index), _tolerance);

    private DescriptorSystem<Dynamic, TInput, TOutput> Minimal(double tolerance, Work work)
    {
        Guard.Tolerance(tolerance);

        // The parts of a transfer function that is zero hold only noise, and nothing to compare their noise with.
        if (_check.Against(work).IsZero)
        {
            return new(Split.OfParts(_split.Forward.Truncate(0), _split.Backward.Truncate(0), 0), _tolerance);
        }

        return WithMinimalBackward(
            _forward.Minimal(tolerance, work),
            tolerance,
            result => _check.MissOfMinimal(result, tolerance, work),
            work
        );
    }

    /// <summary>
    /// Joins a forward part with the minimal backward part or, if the two together fail their check, with the whole
    /// one.
    /// </summary>
    private DescriptorSystem<Dynamic, TInput, TOutput> WithMinimalBackward(
        Realization forward,
        double tolerance,
        Func<TransferFunction, double> miss,
        Work work
    ) =>
        TransferCheck.FirstPassing(
            [Join(forward, _backward.Minimal(tolerance, work)), Join(forward, _backward)],
            result => miss(result.TransferFunction(work.Quiet)),
            SplitSearch.Doubt
        );

    private double MissWithBackward(BackwardPart other, double tolerance, Work work) =>
        _check.Against(work).IsZero
            ? 0
            : _check.MissOfMinimal(
                Split.OfParts(_split.Forward, other.System, other.Index, _split.Spectrum).TransferOfParts(work.Quiet),
                tolerance,
                work
            );

    private DescriptorVerdict Verdict(Func<KalmanDecomposition, Work, KrylovSubspace> find, in Work work) =>
        work.Done(
            new DescriptorVerdict(
                SubspaceVerdict<Dynamic>.From(
                    find(_check.Decompose(_split.ForwardData, work), work.Part(0, 0.5)),
                    work
                ),
                SubspaceVerdict<Dynamic>.From(find(_backward.Decompose(work), work.Part(0.5, 1)), work)
            )
        );

    private TransferFunction TransferFunction(in Work work) => _transfer ??= _split.TransferOf(_e, _matrices, work);
}
