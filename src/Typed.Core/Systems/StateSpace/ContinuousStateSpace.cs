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

/// <summary>The system ẋ = Ax + Bu, y = Cx + Du.</summary>
/// <inheritdoc cref="StateSpace{TState, TInput, TOutput}" path="/typeparam"/>
[JsonConverter(typeof(TypedJsonConverterFactory))]
[UnitRules(
    "step: T",
    "horizon: T",
    "times: T",
    "prewarpFrequency: 1/T",
    "q: j/R/C",
    "r: j/R/C",
    "Lqr.cross: j/R/C",
    "processNoise: R C n",
    "measurementNoise: R C m",
    "intensity: R C n",
    "DiscretizeNoise: R C n T",
    "gain: R/C",
    "feedbackGain: R/C",
    "observerGain: R/C/D",
    "ReachabilityGramian: R C g",
    "ObservabilityGramian: g/R/C"
)]
public sealed partial class ContinuousStateSpace<TState, TInput, TOutput>
    : StateSpace<TState, TInput, TOutput>,
        IContinuousSystem<TState, TInput, TOutput>,
        IJsonConvertible,
        IDescribed
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    internal const string Kind = "continuous";

    internal ContinuousStateSpace(Realization matrices)
        : base(new(matrices, TimeBase.Continuous)) { }

    internal ContinuousStateSpace(Diagram diagram)
        : this(diagram.Matrices) { }

    /// <summary>
    /// ∫ exp(At)BBᵀexp(Aᵀt) dt from 0 to the horizon. A finite horizon allows any A; an infinite one needs a stable A.
    /// </summary>
    /// <exception cref="TypedException">The integral diverges or overflows.</exception>
    public Matrix<TState, TState> ReachabilityGramian(
        [InfiniteIfStable("a")] double horizon = double.PositiveInfinity,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => new(Gramian(dual: false, horizon, new Work(progress, cancellationToken)));

    /// <summary>
    /// ∫ exp(Aᵀt)CᵀC exp(At) dt from 0 to the horizon. A finite horizon allows any A; an infinite one needs a stable A.
    /// </summary>
    /// <exception cref="TypedException">The integral diverges or overflows.</exception>
    public Matrix<TState, TState> ObservabilityGramian(
        [InfiniteIfStable("a")] double horizon = double.PositiveInfinity,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => new(Gramian(dual: true, horizon, new Work(progress, cancellationToken)));

    /// <summary>The lower triangular L for which LLᵀ is the infinite-horizon reachability Gramian.</summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    [NeedsStable("a")]
    public Matrix<TState, TState> ReachabilityGramianFactor(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => new(Work.Run(work => Model.Forward.Factor(dual: false, work), progress, cancellationToken));

    /// <summary>The lower triangular L for which LLᵀ is the infinite-horizon observability Gramian.</summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    [NeedsStable("a")]
    public Matrix<TState, TState> ObservabilityGramianFactor(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => new(Work.Run(work => Model.Forward.Factor(dual: true, work), progress, cancellationToken));

    /// <inheritdoc cref="StateSpace{TState, TInput, TOutput}.HankelSingularValues"/>
    [NeedsStable("a")]
    public new IReadOnlyList<double> HankelSingularValues(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => base.HankelSingularValues(progress, cancellationToken);

    /// <inheritdoc cref="StateSpace{TState, TInput, TOutput}.H2Norm"/>
    [NeedsStable("a")]
    public new double H2Norm(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        base.H2Norm(progress, cancellationToken);

    /// <summary>The system without its unreachable and unobservable states. It need not be stable.</summary>
    /// <inheritdoc cref="StateSpace{TState, TInput, TOutput}.Reachability" path="/param"/>
    [Computes(Operation.Minimal)]
    public ContinuousStateSpace<Dynamic, TInput, TOutput> MinimalRealization(
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Wrap(Work.Run(work => Model.Forward.Minimal(tolerance, work), progress, cancellationToken));

    /// <summary>The balanced minimal realization, by the square-root method.</summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    [NeedsStable("a")]
    public BalancedRealization<ContinuousStateSpace<Dynamic, TInput, TOutput>, TState> Balance(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Work.Run(work => Balanced(Model.Forward.Balance(work), Wrap), progress, cancellationToken);

    /// <summary>The balanced reduction to an order, or to the minimal order if that is lower.</summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    [NeedsStable("a")]
    public ReducedModel<ContinuousStateSpace<Dynamic, TInput, TOutput>> Reduce(
        int order,
        ReductionMethod method = ReductionMethod.Truncation,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Work.Run(work => Reduced(order, method, Wrap, work), progress, cancellationToken);

    /// <summary>
    /// The balanced reduction of least order whose error bound is within the one given, or the minimal system if none
    /// is.
    /// </summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    [NeedsStable("a")]
    public ReducedModel<ContinuousStateSpace<Dynamic, TInput, TOutput>> ReduceWithin(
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

    /// <summary>The discrete system that matches this one at every step when the input is held in between.</summary>
    /// <exception cref="TypedException">The step is not positive, or the result overflows.</exception>
    [Computes(Operation.Discretization)]
    public DiscreteStateSpace<TState, TInput, TOutput> Discretize(
        [PositiveNumber] double step,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Guard.Positive(step, nameof(step));
        return new(
            Work.Run(work => ZeroOrderHold.Of(Matrices, Model.Spectrum, step, work), progress, cancellationToken),
            TimeBase.Discrete(step)
        );
    }

    /// <summary>
    /// The discrete system by Tustin's method, which puts (2/h)(z − 1)/(z + 1) for s. It keeps the shape of the
    /// frequency response, and so suits a controller or a filter.
    /// </summary>
    /// <param name="step">The sample time h.</param>
    /// <param name="prewarpFrequency">
    /// A frequency below π/h, in radians per unit of time, at which the two responses agree exactly.
    /// </param>
    /// <exception cref="TypedException">An argument is out of range, or the system has a pole at 2/h.</exception>
    [Computes(Operation.Tustin)]
    public DiscreteStateSpace<TState, TInput, TOutput> DiscretizeTustin(
        [PositiveNumber] double step,
        double prewarpFrequency = 0
    ) =>
        new(
            Bilinear.ToDiscrete(Matrices, Model.Spectrum, step, prewarpFrequency) with
            {
                IsClosedLoop = Matrices.IsClosedLoop,
            },
            TimeBase.Discrete(step)
        );

    /// <summary>
    /// The covariance that white noise of intensity W adds to the state over one step: ∫ exp(At) W exp(Aᵀt) dt. It is
    /// the process noise of the discretized system.
    /// </summary>
    /// <exception cref="TypedException">W is not positive semidefinite, or the step is not positive.</exception>
    public Matrix<TState, TState> DiscretizeNoise(
        [PositiveSemidefinite] IMatrix<TState, TState> intensity,
        [PositiveNumber] double step,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Guard.Positive(step, nameof(step));
        Dense covariance = Weight.Of(intensity, Order, nameof(intensity), isDefinite: false).Clone();
        var work = new Work(progress, cancellationToken);
        covariance.Block.Symmetrize();
        FiniteGramian.Integrate(Matrices.A, covariance, step, work);
        return new(work.Done(covariance));
    }

    /// <summary>
    /// Keeps every mode that is not stable, integrators included, and reduces the rest as <see cref="Reduce"/> does.
    /// </summary>
    /// <param name="order">The number of states in all.</param>
    /// <param name="method">How the stable part is reduced.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="TypedException">The order is below the number of modes that are not stable.</exception>
    public ReducedModel<ContinuousStateSpace<Dynamic, TInput, TOutput>> ReduceKeepingUnstable(
        int order,
        ReductionMethod method = ReductionMethod.Truncation,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Work.Run(work => ReducedKeepingUnstable(order, method, Wrap, work), progress, cancellationToken);

    (string Name, object? Value)[] IDescribed.Members =>
        [(nameof(A), A), (nameof(B), B), (nameof(C), C), (nameof(D), D)];

    /// <summary>The matrices with their components' names, shortened where they are large.</summary>
    public override string ToString() =>
        Display.Members(
            Display.Sized(nameof(ContinuousStateSpace), Order, B.ColumnCount, C.RowCount),
            [
                .. Display.Units(Dimensions<TState>.Axis, Dimensions<TInput>.Axis, Dimensions<TOutput>.Axis),
                .. ((IDescribed)this).Members,
            ]
        );

    JsonConverter IJsonConvertible.CreateConverter() => Converter();

    internal static DelegateJsonConverter<ContinuousStateSpace<TState, TInput, TOutput>> Converter() =>
        SystemJson.Converter<ContinuousStateSpace<TState, TInput, TOutput>>(
            [Kind],
            ["a", "b", "c", "d"],
            system => (Kind, 0, [system.Matrices.A, system.Matrices.B, system.Matrices.C, system.Matrices.D]),
            json =>
                ContinuousStateSpace.Create(
                    json.Matrix<TState, TState>("a"),
                    json.Matrix<TState, TInput>("b"),
                    json.Matrix<TOutput, TState>("c"),
                    json.Matrix<TOutput, TInput>("d")
                ),
            sizes: system => system.Parts.BeyondTypes<TState, TInput, TOutput>()
        );

    private static ContinuousStateSpace<Dynamic, TInput, TOutput> Wrap(Realization matrices) => new(matrices);

    private Dense Gramian(bool dual, double horizon, in Work work)
    {
        Guard.ZeroToInfinity(horizon, nameof(horizon));
        Realization system = dual ? Matrices.Dual() : Matrices;
        return double.IsInfinity(horizon)
            ? Model.Forward.Gramian(dual, work)
            : ForwardPart.WithUnitInput(system.B, work, (q, step) =>
                FiniteGramian.Integrate(system.A, q, horizon, step)
            );
    }
}
