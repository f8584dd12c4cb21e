using System.Text.Json.Serialization;
using Typed.Arrays;
using Typed.CompilerServices;
using Typed.Contracts;
using Typed.Equations;
using Typed.Errors;
using Typed.Json;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Printing;
using Typed.Systems;

namespace Typed;

/// <summary>The system x(k + 1) = Ax(k) + Bu(k), y(k) = Cx(k) + Du(k).</summary>
/// <inheritdoc cref="StateSpace{TState, TInput, TOutput}" path="/typeparam"/>
[JsonConverter(typeof(TypedJsonConverterFactory))]
[UnitRules(
    "step: T",
    "sampleTime: t",
    "SampleTime: T",
    "prewarpFrequency: 1/T",
    "q: j/R/C",
    "r: j/R/C",
    "Lqr.cross: j/R/C",
    "processNoise: R C n",
    "measurementNoise: R C",
    "gain: R/C",
    "feedbackGain: R/C",
    "observerGain: R/C/D",
    "ReachabilityGramian: R C g",
    "ObservabilityGramian: g/R/C"
)]
public sealed partial class DiscreteStateSpace<TState, TInput, TOutput>
    : StateSpace<TState, TInput, TOutput>,
        IDiscreteSystem<TState, TInput, TOutput>,
        IJsonConvertible,
        IDescribed
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    internal const string Kind = "discrete";

    internal DiscreteStateSpace(Realization matrices, TimeBase time)
        : base(new(matrices, time)) { }

    internal DiscreteStateSpace(Diagram diagram)
        : this(diagram.Matrices, TimeBase.Discrete(diagram.SampleTime)) { }

    /// <inheritdoc/>
    public double? SampleTime => Model.Time.SampleTime;

    /// <summary>The same matrices, with a time between their steps.</summary>
    [Computes(Operation.SameSystem)]
    public DiscreteStateSpace<TState, TInput, TOutput> WithSampleTime([PositiveNumber] double sampleTime) =>
        new(Matrices, TimeBase.Discrete(sampleTime));

    /// <summary>Σ AᵏBBᵀ(Aᵀ)ᵏ over every k from 0.</summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    [NeedsStable("a", Discrete = true, Horizon = "steps")]
    public Matrix<TState, TState> ReachabilityGramian(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => new(Model.Forward.Gramian(dual: false, new Work(progress, cancellationToken)));

    /// <summary>Σ AᵏBBᵀ(Aᵀ)ᵏ over a number of steps, for any A.</summary>
    /// <exception cref="TypedException">The sum overflows.</exception>
    public Matrix<TState, TState> ReachabilityGramian(
        int steps,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => new(Gramian(Matrices, steps, new Work(progress, cancellationToken)));

    /// <summary>Σ (Aᵀ)ᵏCᵀCAᵏ over every k from 0.</summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    [NeedsStable("a", Discrete = true, Horizon = "steps")]
    public Matrix<TState, TState> ObservabilityGramian(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => new(Model.Forward.Gramian(dual: true, new Work(progress, cancellationToken)));

    /// <summary>Σ (Aᵀ)ᵏCᵀCAᵏ over a number of steps, for any A.</summary>
    /// <exception cref="TypedException">The sum overflows.</exception>
    public Matrix<TState, TState> ObservabilityGramian(
        int steps,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => new(Gramian(Matrices.Dual(), steps, new Work(progress, cancellationToken)));

    /// <inheritdoc cref="ContinuousStateSpace{TState, TInput, TOutput}.ReachabilityGramianFactor"/>
    [NeedsStable("a", Discrete = true)]
    public Matrix<TState, TState> ReachabilityGramianFactor(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => new(Work.Run(work => Model.Forward.Factor(dual: false, work), progress, cancellationToken));

    /// <inheritdoc cref="ContinuousStateSpace{TState, TInput, TOutput}.ObservabilityGramianFactor"/>
    [NeedsStable("a", Discrete = true)]
    public Matrix<TState, TState> ObservabilityGramianFactor(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => new(Work.Run(work => Model.Forward.Factor(dual: true, work), progress, cancellationToken));

    /// <inheritdoc cref="StateSpace{TState, TInput, TOutput}.HankelSingularValues"/>
    [NeedsStable("a", Discrete = true)]
    public new IReadOnlyList<double> HankelSingularValues(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => base.HankelSingularValues(progress, cancellationToken);

    /// <inheritdoc cref="StateSpace{TState, TInput, TOutput}.H2Norm"/>
    [NeedsStable("a", Discrete = true)]
    public new double H2Norm(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        base.H2Norm(progress, cancellationToken);

    /// <inheritdoc cref="ContinuousStateSpace{TState, TInput, TOutput}.MinimalRealization"/>
    [Computes(Operation.Minimal)]
    public DiscreteStateSpace<Dynamic, TInput, TOutput> MinimalRealization(
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Wrap(Work.Run(work => Model.Forward.Minimal(tolerance, work), progress, cancellationToken));

    /// <inheritdoc cref="ContinuousStateSpace{TState, TInput, TOutput}.Balance"/>
    [NeedsStable("a", Discrete = true)]
    public BalancedRealization<DiscreteStateSpace<Dynamic, TInput, TOutput>, TState> Balance(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Work.Run(work => Balanced(Model.Forward.Balance(work), Wrap), progress, cancellationToken);

    /// <inheritdoc cref="ContinuousStateSpace{TState, TInput, TOutput}.Reduce"/>
    [NeedsStable("a", Discrete = true)]
    public ReducedModel<DiscreteStateSpace<Dynamic, TInput, TOutput>> Reduce(
        int order,
        ReductionMethod method = ReductionMethod.Truncation,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Work.Run(work => Reduced(order, method, Wrap, work), progress, cancellationToken);

    /// <inheritdoc cref="ContinuousStateSpace{TState, TInput, TOutput}.ReduceWithin"/>
    [NeedsStable("a", Discrete = true)]
    public ReducedModel<DiscreteStateSpace<Dynamic, TInput, TOutput>> ReduceWithin(
        double errorBound,
        ReductionMethod method = ReductionMethod.Truncation,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        Work.Run(
            work => Reduced(Model.Forward.OrderWithin(errorBound, work), method, Wrap, work),
            progress,
            cancellationToken
        );

    /// <inheritdoc cref="ContinuousStateSpace{TState, TInput, TOutput}.ReduceKeepingUnstable"/>
    public ReducedModel<DiscreteStateSpace<Dynamic, TInput, TOutput>> ReduceKeepingUnstable(
        int order,
        ReductionMethod method = ReductionMethod.Truncation,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Work.Run(work => ReducedKeepingUnstable(order, method, Wrap, work), progress, cancellationToken);

    (string Name, object? Value)[] IDescribed.Members =>
        [(nameof(SampleTime), SampleTime), (nameof(A), A), (nameof(B), B), (nameof(C), C), (nameof(D), D)];

    /// <summary>The matrices with their components' names, shortened where they are large.</summary>
    public override string ToString() =>
        Display.Members(
            Display.Sized(nameof(DiscreteStateSpace), Order, B.ColumnCount, C.RowCount),
            [
                .. Display.Units(Dimensions<TState>.Axis, Dimensions<TInput>.Axis, Dimensions<TOutput>.Axis),
                .. ((IDescribed)this).Members,
            ]
        );

    JsonConverter IJsonConvertible.CreateConverter() => Converter();

    internal static DelegateJsonConverter<DiscreteStateSpace<TState, TInput, TOutput>> Converter() =>
        SystemJson.Converter<DiscreteStateSpace<TState, TInput, TOutput>>(
            [Kind],
            ["a", "b", "c", "d"],
            system => (Kind, 0, [system.Matrices.A, system.Matrices.B, system.Matrices.C, system.Matrices.D]),
            json =>
                new(
                    Realization.From(
                        [(json.Matrix<TState, TState>("a"), "a")],
                        json.Matrix<TState, TInput>("b"),
                        json.Matrix<TOutput, TState>("c"),
                        json.Matrix<TOutput, TInput>("d")
                    ),
                    TimeBase.Discrete(json.SampleTime)
                ),
            system => system.SampleTime,
            system => system.Parts.BeyondTypes<TState, TInput, TOutput>()
        );

    private DiscreteStateSpace<Dynamic, TInput, TOutput> Wrap(Realization matrices) => new(matrices, Model.Time);

    private static Dense Gramian(Realization system, int steps, in Work work)
    {
        Guard.AtLeast(steps, 0, nameof(steps));
        return ForwardPart.WithUnitInput(system.B, work, (q, step) =>
            FiniteGramian.Sum(system.A, q, steps, step).Block.CopyTo(q)
        );
    }
}
