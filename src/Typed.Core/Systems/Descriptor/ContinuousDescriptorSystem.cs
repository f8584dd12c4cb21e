using System.Numerics;
using System.Text.Json.Serialization;
using Typed.CompilerServices;
using Typed.Contracts;
using Typed.Json;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Printing;
using Typed.Systems;
using Typed.Systems.Descriptor;

namespace Typed;

/// <summary>
/// The continuous-time descriptor system Eẋ = Ax + Bu, y = Cx + Du. It is immutable and safe to share between threads,
/// and keeps the factorizations that it has computed.
/// </summary>
/// <inheritdoc cref="DescriptorSystem{TState, TInput, TOutput}" path="/typeparam"/>
[JsonConverter(typeof(TypedJsonConverterFactory))]
[UnitRules(
    "E: E D/C",
    "A: E/C",
    "B: E/C",
    "C: R/C",
    "D: R/C",
    "step: T",
    "times: T",
    "ConsistentInitialState.inputs: ?"
)]
public sealed partial class ContinuousDescriptorSystem<TState, TInput, TOutput>
    : IContinuousSystem<TState, TInput, TOutput>,
        IJsonConvertible,
        IDescribed
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    internal const string Kind = "continuous-descriptor";

    private readonly DescriptorModel _model;

    internal ContinuousDescriptorSystem(DescriptorModel model)
    {
        _model = model;
        Form = new(model.Split);
    }

    internal ContinuousDescriptorSystem(Diagram diagram)
        : this(DescriptorModel.Of(diagram, TimeBase.Continuous)) { }

    /// <summary>The matrix of the state's rate of change.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TState> E => new(_model.E, Parts.State, Parts.State);

    /// <summary>The matrix of the state.</summary>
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

    /// <inheritdoc cref="DescriptorSystem{TState, TInput, TOutput}.Tolerance"/>
    public double Tolerance => _model.Tolerance;

    /// <inheritdoc cref="DescriptorSystem{TState, TInput, TOutput}.Form"/>
    public ForwardBackwardForm<TState, TInput, TOutput> Form { get; }

    /// <summary>
    /// Whether the transfer function stays bounded as s grows, so that no output holds a derivative of an input.
    /// </summary>
    public bool IsProper => _model.IsProper;

    /// <inheritdoc cref="DescriptorSystem{TState, TInput, TOutput}.ToStateSpace"/>
    public ContinuousStateSpace<Dynamic, TInput, TOutput> ToStateSpace() => new(_model.WithoutE());

    /// <inheritdoc cref="DescriptorSystem{TState, TInput, TOutput}.Poles"/>
    public IReadOnlyList<Complex> Poles(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => SystemAnalysis.Poles(this, progress, cancellationToken);

    /// <summary>Whether every finite pole has a real part that is negative by more than rounding.</summary>
    [Computes(Operation.Stability)]
    public bool IsStable(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        SystemAnalysis.IsStable(this, progress, cancellationToken);

    /// <inheritdoc cref="DescriptorSystem{TState, TInput, TOutput}.Reachability"/>
    public DescriptorVerdict Reachability(
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => _model.Reachability(tolerance, new Work(progress, cancellationToken));

    /// <inheritdoc cref="DescriptorSystem{TState, TInput, TOutput}.Observability"/>
    public DescriptorVerdict Observability(
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => _model.Observability(tolerance, new Work(progress, cancellationToken));

    /// <inheritdoc cref="DescriptorSystem{TState, TInput, TOutput}.Minimality"/>
    public MinimalityVerdict Minimality(
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Work.Run(work => _model.Minimality(tolerance, work), progress, cancellationToken);

    /// <inheritdoc cref="DescriptorSystem{TState, TInput, TOutput}.MinimalRealization"/>
    public ContinuousDescriptorSystem<Dynamic, TInput, TOutput> MinimalRealization(
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Wrap(Work.Run(work => _model.Minimal(tolerance, work), progress, cancellationToken));

    /// <summary>The transfer function C(sE − A)⁻¹B + D at a point s.</summary>
    /// <exception cref="TypedException">The point is a pole.</exception>
    public TransferMatrix<TOutput, TInput> Transfer(Complex point) => SystemAnalysis.Transfer(this, point);

    /// <summary>The transfer function at iω for each frequency ω, in radians per unit of time, as <c>TransferAtFrequencies</c> gives it.</summary>
    /// <exception cref="TypedException">A frequency falls on a pole.</exception>
    public IReadOnlyList<TransferMatrix<TOutput, TInput>> FrequencyResponse(
        IReadOnlyList<double> frequencies,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => SystemAnalysis.FrequencyResponse(this, frequencies, progress, cancellationToken);

    LinearModel ILinearSystem<TState, TInput, TOutput>.Model => _model;

    private SystemParts Parts => _model.System.Parts;

    (string Name, object? Value)[] IDescribed.Members =>
        [(nameof(E), E), (nameof(A), A), (nameof(B), B), (nameof(C), C), (nameof(D), D)];

    /// <summary>The matrices with their components' names, shortened where they are large.</summary>
    public override string ToString() =>
        Display.Members(
            Display.Sized(nameof(ContinuousDescriptorSystem), Order, B.ColumnCount, C.RowCount),
            [
                .. Display.Units(Dimensions<TState>.Axis, Dimensions<TInput>.Axis, Dimensions<TOutput>.Axis),
                .. ((IDescribed)this).Members,
            ]
        );

    JsonConverter IJsonConvertible.CreateConverter() => Converter();

    internal static DelegateJsonConverter<ContinuousDescriptorSystem<TState, TInput, TOutput>> Converter() =>
        SystemJson.Converter<ContinuousDescriptorSystem<TState, TInput, TOutput>>(
            [Kind],
            ["e", "a", "b", "c", "d"],
            system => (Kind, system._model.Tolerance, system._model.Matrices),
            json =>
                ContinuousDescriptorSystem.Create(
                    json.Required<TState, TState>("e"),
                    json.Required<TState, TState>("a"),
                    json.Matrix<TState, TInput>("b"),
                    json.Matrix<TOutput, TState>("c"),
                    json.Matrix<TOutput, TInput>("d"),
                    json.Tolerance
                ),
            sizes: system => system.Parts.BeyondTypes<TState, TInput, TOutput>()
        );

    private static ContinuousDescriptorSystem<Dynamic, TInput, TOutput> Wrap(DescriptorModel model) => new(model);
}
