using System.Numerics;
using System.Text.Json.Serialization;
using Typed.Arrays;
using Typed.CompilerServices;
using Typed.Contracts;
using Typed.Errors;
using Typed.Json;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Printing;
using Typed.Systems;
using Typed.Systems.Descriptor;

namespace Typed;

/// <summary>
/// The discrete-time descriptor system E x(k+1) = A x(k) + B u(k), y(k) = C x(k) + D u(k). It is immutable and safe to
/// share between threads, and keeps the factorizations that it has computed.
/// </summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
[JsonConverter(typeof(TypedJsonConverterFactory))]
[UnitRules("E: E D/C", "A: E/C", "B: E/C", "C: R/C", "D: R/C", "sampleTime: t", "SampleTime: T")]
public sealed partial class DescriptorSystem<TState, TInput, TOutput>
    : IDiscreteSystem<TState, TInput, TOutput>,
        IJsonConvertible,
        IDescribed
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    internal const string Kind = "descriptor";

    /// <summary>
    /// The relative error in B and C after a perfectly conditioned split: some thousands of roundings.
    /// </summary>
    private const double SplitRounding = 1e-12;

    private readonly DescriptorModel _model;

    internal DescriptorSystem(DescriptorModel model)
    {
        _model = model;
        Form = new(model.Split);
    }

    internal DescriptorSystem(Diagram diagram)
        : this(DescriptorModel.Of(diagram, TimeBase.Discrete(diagram.SampleTime))) { }

    /// <summary>The matrix of the next state.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TState> E => new(_model.E, Parts.State, Parts.State);

    /// <summary>The matrix of the present state.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TState> A => new(_model.System.A, Parts.State, Parts.State);

    /// <summary>The input matrix.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TInput> B => new(_model.System.B, Parts.State, Parts.Input);

    /// <summary>The output matrix.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TOutput, TState> C => new(_model.System.C, Parts.Output, Parts.State);

    /// <summary>The direct feedthrough.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TOutput, TInput> D => new(_model.System.D, Parts.Output, Parts.Input);

    /// <summary>The number of states.</summary>
    public int Order => _model.System.Order;

    /// <summary>The tolerance that it was split with, or 0 if its ranks were judged by the rounding of its data.</summary>
    public double Tolerance => _model.Tolerance;

    /// <inheritdoc/>
    public double? SampleTime => _model.Time.SampleTime;

    /// <summary>The forward-backward form. A system that was given in that form keeps its coordinates.</summary>
    public ForwardBackwardForm<TState, TInput, TOutput> Form { get; }

    /// <summary>
    /// Whether the transfer function stays bounded as z grows, so that no output depends on a later input.
    /// </summary>
    public bool IsProper => _model.IsProper;

    /// <summary>The same matrices, with a time between their steps.</summary>
    [Computes(Operation.SameSystem)]
    public DescriptorSystem<TState, TInput, TOutput> WithSampleTime([PositiveNumber] double sampleTime) =>
        new(_model.With(TimeBase.Discrete(sampleTime)));

    /// <summary>
    /// The state-space system with the same transfer function. Its state is the forward one of <see cref="Form"/>.
    /// </summary>
    /// <exception cref="TypedException">The system is not proper.</exception>
    public DiscreteStateSpace<Dynamic, TInput, TOutput> ToStateSpace() => new(_model.WithoutE(), _model.Time);

    /// <summary>The finite poles, by rising real and then imaginary part.</summary>
    public IReadOnlyList<Complex> Poles(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => SystemAnalysis.Poles(this, progress, cancellationToken);

    /// <summary>
    /// Whether every finite pole is inside the unit circle by more than rounding. The backward part is nilpotent, and
    /// so always stable.
    /// </summary>
    [Computes(Operation.Stability)]
    public bool IsStable(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        SystemAnalysis.IsStable(this, progress, cancellationToken);

    /// <summary>The states of each part that inputs can reach.</summary>
    /// <inheritdoc cref="StateSpace{TState, TInput, TOutput}.Reachability" path="/param"/>
    public DescriptorVerdict Reachability(
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => _model.Reachability(tolerance, new Work(progress, cancellationToken));

    /// <summary>The directions of each part that outputs can see.</summary>
    /// <inheritdoc cref="StateSpace{TState, TInput, TOutput}.Reachability" path="/param"/>
    public DescriptorVerdict Observability(
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => _model.Observability(tolerance, new Work(progress, cancellationToken));

    /// <summary>Whether each part is both reachable and observable.</summary>
    /// <inheritdoc cref="StateSpace{TState, TInput, TOutput}.Reachability" path="/param"/>
    public MinimalityVerdict Minimality(
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Work.Run(work => _model.Minimality(tolerance, work), progress, cancellationToken);

    /// <summary>
    /// The system in forward-backward form, without its unreachable and unobservable states. It need not be stable.
    /// </summary>
    /// <inheritdoc cref="StateSpace{TState, TInput, TOutput}.Reachability" path="/param"/>
    /// <exception cref="AccuracyException">The rounding of the split drowns the transfer function.</exception>
    public DescriptorSystem<Dynamic, TInput, TOutput> MinimalRealization(
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Wrap(Work.Run(work => _model.Minimal(tolerance, work), progress, cancellationToken));

    /// <summary>Whether B₁B₂ᵀ and C₁ᵀC₂ are zero.</summary>
    /// <param name="tolerance">
    /// The size of a product, relative to its factors, that counts as zero. With 0, it follows the rounding errors.
    /// </param>
    public OrthogonalityVerdict Orthogonality(double tolerance = 0)
    {
        Guard.Tolerance(tolerance);
        double allowed = Math.Max(tolerance, SplitRounding * _model.Split.Condition);
        bool AreOrthogonal(SizedRealization first, SizedRealization second) =>
            Dense.Multiply(first.Values.B.High, second.Values.B.High.Transposed).Norm()
            <= allowed * first.Sizes.B.Norm() * second.Sizes.B.Norm();
        return new(
            AreOrthogonal(_model.Split.ForwardData, _model.Split.BackwardData),
            AreOrthogonal(_model.Split.ForwardData.Dual(), _model.Split.BackwardData.Dual())
        );
    }

    /// <summary>The transfer function C(zE − A)⁻¹B + D at a point z.</summary>
    /// <exception cref="TypedException">The point is a pole.</exception>
    public TransferMatrix<TOutput, TInput> Transfer(Complex point) => SystemAnalysis.Transfer(this, point);

    /// <summary>The transfer function at exp(iω) for each frequency ω, in radians per step.</summary>
    /// <exception cref="TypedException">A frequency falls on a pole.</exception>
    public IReadOnlyList<TransferMatrix<TOutput, TInput>> FrequencyResponse(
        IReadOnlyList<double> frequencies,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => SystemAnalysis.FrequencyResponse(this, frequencies, progress, cancellationToken);

    LinearModel ILinearSystem<TState, TInput, TOutput>.Model => _model;

    private SystemParts Parts => _model.System.Parts;

    (string Name, object? Value)[] IDescribed.Members =>
        [
            (nameof(SampleTime), SampleTime),
            (nameof(E), E),
            (nameof(A), A),
            (nameof(B), B),
            (nameof(C), C),
            (nameof(D), D),
        ];

    /// <summary>The matrices with their components' names, shortened where they are large.</summary>
    public override string ToString() =>
        Display.Members(
            Display.Sized(nameof(DescriptorSystem), Order, B.ColumnCount, C.RowCount),
            [
                .. Display.Units(Dimensions<TState>.Axis, Dimensions<TInput>.Axis, Dimensions<TOutput>.Axis),
                .. ((IDescribed)this).Members,
            ]
        );

    JsonConverter IJsonConvertible.CreateConverter() => Converter();

    internal static DelegateJsonConverter<DescriptorSystem<TState, TInput, TOutput>> Converter() =>
        SystemJson.Converter<DescriptorSystem<TState, TInput, TOutput>>(
            [Kind],
            ["e", "a", "b", "c", "d"],
            system => (Kind, system._model.Tolerance, system._model.Matrices),
            json =>
                new(
                    DescriptorModel.Of(
                        json.Matrix<TState, TState>("e"),
                        json.Matrix<TState, TState>("a"),
                        json.Matrix<TState, TInput>("b"),
                        json.Matrix<TOutput, TState>("c"),
                        json.Matrix<TOutput, TInput>("d"),
                        TimeBase.Discrete(json.SampleTime),
                        json.Tolerance,
                        default
                    )
                ),
            system => system.SampleTime,
            system => system.Parts.BeyondTypes<TState, TInput, TOutput>()
        );

    private static DescriptorSystem<Dynamic, TInput, TOutput> Wrap(DescriptorModel model) => new(model);
}
