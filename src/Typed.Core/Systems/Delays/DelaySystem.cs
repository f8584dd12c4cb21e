using System.Text.Json;
using System.Text.Json.Serialization;
using Typed.Arrays;
using Typed.CompilerServices;
using Typed.Contracts;
using Typed.Errors;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Printing;
using Typed.Rules;
using Typed.Systems;
using Typed.Systems.Delays;
using Typed.Systems.Descriptor;

namespace Typed;

/// <summary>
/// A continuous-time system with exact delays, on its ports or inside its loops. It has no finite state: for what needs one, take
/// <see cref="ToPade"/>. It is immutable and safe to share between threads.
/// </summary>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
[JsonConverter(typeof(TypedJsonConverterFactory))]
[UnitRules("step: T", "horizon: T", "times: T", "Delays: T", "DcGain: R/C")]
public sealed partial class DelaySystem<TInput, TOutput>
    : IContinuousBlock<TInput, TOutput>,
        IJsonConvertible,
        IDescribed
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    private const string Kind = "continuous-delay";

    private readonly DelayModel _model;

    internal DelaySystem(Diagram diagram) => _model = new(diagram.WithPorts<TInput, TOutput>());

    /// <summary>The time of each delay that it holds.</summary>
    public IReadOnlyList<double> Delays => _model.Times.ToValueList();

    /// <summary>The number of inputs.</summary>
    public int InputCount => _model.Inputs;

    /// <summary>The number of outputs.</summary>
    public int OutputCount => _model.Outputs;

    Diagram IContinuousBlock<TInput, TOutput>.Diagram => _model.Diagram;

    (string Name, object? Value)[] IDescribed.Members =>
        [.. Stored(this).Zip(Names, (matrix, name) => (name, (object?)new Matrix<Dynamic, Dynamic>(matrix)))];

    private static string[] Names => ["stateDelays", "a", "b", "c", "d", "e"];

    /// <summary>The system of finite order in which each delay is replaced by its Padé approximation.</summary>
    /// <param name="order">The number of states for each delay, from 1 to 20. The phase is close up to about order/delay.</param>
    /// <exception cref="TypedException">The system is not proper.</exception>
    public ContinuousStateSpace<Dynamic, TInput, TOutput> ToPade(int order)
    {
        Diagram finite = _model.Pade(order);
        return new(finite.E is null ? finite.System : DescriptorModel.Of(finite, TimeBase.Continuous).WithoutE());
    }

    /// <summary>
    /// The discrete system that matches this one at every step when the input is held in between. A delay need not be a whole number
    /// of steps. Each step of delay takes a state, after the plant's.
    /// </summary>
    /// <exception cref="TypedException">A delay lies inside a loop, or the system is not proper.</exception>
    public DiscreteStateSpace<Dynamic, TInput, TOutput> Discretize(
        [PositiveNumber] double step,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Guard.Positive(step, nameof(step));
        return new(
            Work.Run(
                work => new DelaySampling(DelayedTerms.Of(_model), OutputCount, InputCount, step, work).Sample(),
                progress,
                cancellationToken
            ),
            TimeBase.Discrete(step)
        );
    }

    /// <summary>Its sizes and its delays.</summary>
    public override string ToString() =>
        Display.Members(
            Display.Sized(nameof(DelaySystem), _model.Cut.System.Order, InputCount, OutputCount),
            [
                .. Display.Units(Axis.Dynamic, Dimensions<TInput>.Axis, Dimensions<TOutput>.Axis),
                (nameof(Delays), Delays),
            ]
        );

    JsonConverter IJsonConvertible.CreateConverter() =>
        SystemJson.Converter<DelaySystem<TInput, TOutput>>(
            [Kind],
            Names,
            system => (Kind, system._model.Diagram.Tolerance, Stored(system)),
            Read,
            sizes: system => system._model.Diagram.Matrices.Parts.BeyondTypes<Dynamic, TInput, TOutput>()
        );

    private static Dense[] Stored(DelaySystem<TInput, TOutput> system)
    {
        Diagram own = system._model.Diagram;
        return
        [
            Dense.Column(own.Delays),
            own.System.A,
            own.System.B,
            own.System.C,
            own.System.D,
            .. own.E is null ? [] : (Dense[])[own.E],
        ];
    }

    private static DelaySystem<TInput, TOutput> Read(SystemJson json)
    {
        IMatrix<Dynamic, Dynamic> a = json.Required<Dynamic, Dynamic>("a");
        var system = Realization.From(
            [(a, nameof(a))],
            json.Matrix<Dynamic, TInput>("b"),
            json.Matrix<TOutput, Dynamic>("c"),
            json.Matrix<TOutput, TInput>("d")
        );
        int n = system.Order;
        double[] delays = Matrices
            .Arguments.Shaped(json.Required<Dynamic, Dynamic>("stateDelays"), n, 1, "stateDelays")
            .Entries;
        Dense? e = json.Matrix<Dynamic, Dynamic>("e") is { } given
            ? Matrices.Arguments.Shaped(given, n, n, nameof(e))
            : null;
        bool IsApart(int state) =>
            e is null || Indices.All(n).All(k => e[state, k] == (k == state ? 1 : 0) && e[k, state] == e[state, k]);
        return delays.Index().All(state => state.Item == 0 || (state.Item > 0 && IsApart(state.Index)))
            ? new(
                Diagram.Of<Dynamic, TInput, TOutput>(new(system, TimeBase.Continuous)) with
                {
                    E = e,
                    Delays = delays,
                    Tolerance = json.Tolerance,
                }
            )
            : throw new JsonException(
                "No entry of 'stateDelays' may be negative, and 'e' must be the identity for each state that has a delay"
            );
    }
}
