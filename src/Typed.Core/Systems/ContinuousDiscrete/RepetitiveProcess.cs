using System.Text.Json.Serialization;
using Typed.Arrays;
using Typed.CompilerServices;
using Typed.Contracts;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Printing;
using Typed.Systems;
using Typed.Systems.ContinuousDiscrete;

namespace Typed;

/// <summary>
/// Creates differential repetitive processes, the form in which iterative learning control is written.
/// </summary>
[UnitRules("a: R/C/T", "b: R/C/T", "b0: R/C/T", "c: R/C", "d: R/C", "d0: R/C")]
public static class RepetitiveProcess
{
    /// <summary>
    /// The process ẋₖ₊₁ = Axₖ₊₁ + Buₖ₊₁ + B₀yₖ, yₖ₊₁ = Cxₖ₊₁ + Duₖ₊₁ + D₀yₖ. A matrix that is left out is zero.
    /// </summary>
    /// <exception cref="TypedException">Dynamic sizes do not fit, or an entry is not finite.</exception>
    [SystemFactory]
    public static RepetitiveProcess<TState, TInput, TOutput> Create<TState, TInput, TOutput>(
        IMatrix<TState, TState>? a = null,
        IMatrix<TState, TInput>? b = null,
        IMatrix<TState, TOutput>? b0 = null,
        IMatrix<TOutput, TState>? c = null,
        IMatrix<TOutput, TInput>? d = null,
        IMatrix<TOutput, TOutput>? d0 = null
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => new(PassArguments.Whole(a, b, b0, c, d, d0));

    /// <summary>
    /// A process with no inputs, as that of a learning controller's error is. Pass the matrices by name.
    /// </summary>
    [SystemFactory]
    public static RepetitiveProcess<TState, Dynamic, TOutput> Create<TState, TOutput>(
        IMatrix<TState, TState>? a = null,
        IMatrix<TState, TOutput>? b0 = null,
        IMatrix<TOutput, TState>? c = null,
        IMatrix<TOutput, TOutput>? d0 = null
    )
        where TState : struct, IDimension<TState>
        where TOutput : struct, IDimension<TOutput> => Create<TState, Dynamic, TOutput>(a, null, b0, c, null, d0);
}

/// <summary>
/// The differential repetitive process ẋₖ₊₁ = Axₖ₊₁ + Buₖ₊₁ + B₀yₖ, yₖ₊₁ = Cxₖ₊₁ + Duₖ₊₁ + D₀yₖ, in a continuous time
/// and a pass k. It is immutable and safe to share between threads.
/// </summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <typeparam name="TOutput">The dimension of the pass profile y.</typeparam>
[JsonConverter(typeof(TypedJsonConverterFactory))]
[UnitRules("A: R/C/T", "B: R/C/T", "B0: R/C/T", "C: R/C", "D: R/C", "D0: R/C", "times: T", "step: T")]
public sealed partial class RepetitiveProcess<TState, TInput, TOutput> : IJsonConvertible, IDescribed
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    private const string Kind = "repetitive";

    private readonly Realization _pass;
    private readonly Dense _b0;
    private readonly Dense _d0;
    private readonly ProfileStability _stability;

    internal RepetitiveProcess(Realization pass, Dense b0, Dense d0)
    {
        (_pass, _b0, _d0) = (pass, b0, d0);
        _stability = new(new([pass.A], b0, pass.C, d0));
    }

    internal RepetitiveProcess(Realization whole)
        : this(
            whole.Part(Indices.All(whole.C.Rows), Indices.All(whole.B.Columns)[whole.C.Rows..]),
            whole.B.ColumnRange(0, whole.C.Rows),
            whole.D.ColumnRange(0, whole.C.Rows)
        ) { }

    /// <summary>The drift within a pass.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TState> A => new(_pass.A);

    /// <summary>The input matrix.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TInput> B => new(_pass.B);

    /// <summary>The effect of the previous pass's profile on the state.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TOutput> B0 => new(_b0);

    /// <summary>The output matrix.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TOutput, TState> C => new(_pass.C);

    /// <summary>The direct feedthrough.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TOutput, TInput> D => new(_pass.D);

    /// <summary>The direct effect of the previous pass's profile.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TOutput, TOutput> D0 => new(_d0);

    /// <summary>The number of states.</summary>
    public int Order => _pass.Order;

    /// <summary>The 1D system of one pass, from the last profile and the input to the next profile.</summary>
    internal Realization Whole => new([_pass.A], Dense.Beside(_b0, _pass.B), _pass.C, Dense.Beside(_d0, _pass.D));

    /// <inheritdoc cref="ContinuousDiscreteSystem{TState, TInput}.StabilityAlongThePass"/>
    public PassStabilityVerdict StabilityAlongThePass(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => _stability.Verdict(new Work(progress, cancellationToken));

    /// <inheritdoc cref="ContinuousDiscreteSystem{TState, TInput}.IsStable"/>
    public bool IsStable(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        StabilityAlongThePass(progress, cancellationToken).Holds;

    /// <inheritdoc cref="ContinuousDiscreteSystem{TState, TInput}.ConvergesOnAFinitePass"/>
    public bool ConvergesOnAFinitePass(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => _stability.Converges(new Work(progress, cancellationToken));

    /// <summary>The 1D system that the passes converge to, in which yₖ₊₁ is yₖ.</summary>
    /// <exception cref="TypedException">The passes do not converge.</exception>
    [NeedsStable("d0", Discrete = true)]
    public ContinuousStateSpace<TState, TInput, TOutput> LimitProfile(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var work = new Work(progress, cancellationToken);
        _stability.RequireConvergence(work);
        Extended c = LimitOfPasses.Sum(_d0, _pass.C),
            d = LimitOfPasses.Sum(_d0, _pass.D);
        return new(
            work.Done(
                new PreciseRealization(
                    [_pass.A + (_b0 * c)],
                    _pass.B + (_b0 * d),
                    c,
                    d.High.Checked("The limit profile")
                ).Rounded()
            )
        );
    }

    /// <summary>
    /// The process at samples a step apart, over which the input and the last pass's profile are held. A profile is not constant
    /// between samples, so this approaches the process only as the step shrinks.
    /// </summary>
    public DiscreteRepetitiveProcess<TState, TInput, TOutput> Discretize(
        [PositiveNumber] double step,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Realization sampled = Work.Run(
            work => ZeroOrderHold.Of(Whole, new(_pass.A, "a"), step, work),
            progress,
            cancellationToken
        );
        return new(sampled);
    }

    (string Name, object? Value)[] IDescribed.Members =>
        [(nameof(A), A), (nameof(B), B), (nameof(B0), B0), (nameof(C), C), (nameof(D), D), (nameof(D0), D0)];

    /// <summary>The matrices with their components' names, shortened where they are large.</summary>
    public override string ToString() =>
        Display.Members(
            Display.Sized(nameof(RepetitiveProcess), Order, B.ColumnCount, C.RowCount),
            [
                .. Display.Units(Dimensions<TState>.Axis, Dimensions<TInput>.Axis, Dimensions<TOutput>.Axis),
                .. ((IDescribed)this).Members,
            ]
        );

    JsonConverter IJsonConvertible.CreateConverter() =>
        SystemJson.Converter<RepetitiveProcess<TState, TInput, TOutput>>(
            [Kind],
            ["a", "b", "b0", "c", "d", "d0"],
            process =>
                (
                    Kind,
                    0,
                    [process._pass.A, process._pass.B, process._b0, process._pass.C, process._pass.D, process._d0]
                ),
            json =>
                RepetitiveProcess.Create(
                    json.Matrix<TState, TState>("a"),
                    json.Matrix<TState, TInput>("b"),
                    json.Matrix<TState, TOutput>("b0"),
                    json.Matrix<TOutput, TState>("c"),
                    json.Matrix<TOutput, TInput>("d"),
                    json.Matrix<TOutput, TOutput>("d0")
                )
        );
}
