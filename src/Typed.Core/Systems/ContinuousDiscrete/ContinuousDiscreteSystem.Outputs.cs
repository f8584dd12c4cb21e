using System.Text.Json.Serialization;
using Typed.Arrays;
using Typed.CompilerServices;
using Typed.Contracts;
using Typed.Integration;
using Typed.Matrices;
using Typed.Printing;
using Typed.Rules;
using Typed.Systems;

namespace Typed;

/// <summary>
/// A continuous-discrete system with the outputs y(t, i) = Cx(t, i) + Du(t, i), as <c>WithOutputs</c> gives it. It is
/// immutable and safe to share between threads.
/// </summary>
/// <inheritdoc cref="StateSpace{TState, TInput, TOutput}" path="/typeparam"/>
[JsonConverter(typeof(TypedJsonConverterFactory))]
[UnitRules("C: R/C", "D: R/C", "times: T")]
public sealed class ContinuousDiscreteSystem<TState, TInput, TOutput> : IJsonConvertible, IDescribed
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    private readonly Dense _c;
    private readonly Dense _d;

    internal ContinuousDiscreteSystem(
        ContinuousDiscreteSystem<TState, TInput> dynamics,
        IMatrix<TOutput, TState>? c,
        IMatrix<TOutput, TInput>? d
    )
    {
        int outputs = Arguments.Size<TOutput>(nameof(c), c?.RowCount, d?.RowCount);
        Dynamics = dynamics;
        _c = Arguments.OrZero(c, outputs, dynamics.Order, nameof(c));
        _d = Arguments.OrZero(d, outputs, dynamics.B0.ColumnCount, nameof(d));
    }

    /// <summary>The system without its outputs, which has the other matrices, reachability and steering.</summary>
    public ContinuousDiscreteSystem<TState, TInput> Dynamics { get; }

    /// <summary>The output matrix.</summary>
    public Matrix<TOutput, TState> C => new(_c);

    /// <summary>The direct feedthrough.</summary>
    public Matrix<TOutput, TInput> D => new(_d);

    /// <summary>The number of states.</summary>
    public int Order => Dynamics.Order;

    /// <summary>Whether the dynamics are positive, and C and D nonnegative.</summary>
    public ContractVerdict Positivity() =>
        ContractVerdict.Of([
            .. Dynamics.PositivityViolations(),
            .. EntryRules.Nonnegative(Arguments.ForRules<TOutput, TState>(_c, "c"), Dynamics.Stored.Tolerance),
            .. EntryRules.Nonnegative(Arguments.ForRules<TOutput, TInput>(_d, "d"), Dynamics.Stored.Tolerance),
        ]);

    /// <inheritdoc cref="ContinuousDiscreteSystem{TState, TInput}.StabilityAlongThePass"/>
    public PassStabilityVerdict StabilityAlongThePass(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Dynamics.StabilityAlongThePass(progress, cancellationToken);

    /// <inheritdoc cref="ContinuousDiscreteSystem{TState, TInput}.IsStable"/>
    public bool IsStable(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        Dynamics.IsStable(progress, cancellationToken);

    /// <inheritdoc cref="ContinuousDiscreteSystem{TState, TInput}.ConvergesOnAFinitePass"/>
    public bool ConvergesOnAFinitePass(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Dynamics.ConvergesOnAFinitePass(progress, cancellationToken);

    /// <summary>The limit profile of <see cref="Dynamics"/>, with y for its output.</summary>
    /// <exception cref="TypedException">The passes do not converge.</exception>
    public ContinuousStateSpace<TState, TInput, TOutput> LimitProfile(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ContinuousStateSpace<TState, TInput, TState> limit = Dynamics.LimitProfile(progress, cancellationToken);
        return new(
            new Realization(
                [limit.A.Dense],
                limit.B.Dense,
                _c,
                ((_c * limit.D.Dense) + _d).Checked("The limit profile")
            )
        );
    }

    /// <summary>
    /// The states and outputs at each time in passes 0 to q, from data given as functions. Unless D is zero, the input
    /// is asked for pass q too.
    /// </summary>
    /// <inheritdoc cref="ContinuousDiscreteSystem{TState, TInput}.Simulate(IReadOnlyList{double}, int, Func{double,
    /// int, TInput}, Func{double, TState}, Func{int, TState}, double, IProgress{double}, CancellationToken)"
    /// path="/param|/exception"/>
    public GridResponse<TState, TOutput> Simulate(
        IReadOnlyList<double> times,
        int passes,
        Func<double, int, TInput>? input = null,
        Func<double, TState>? firstPass = null,
        Func<int, TState>? passStart = null,
        double tolerance = 1e-10,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Grid<TState> states = Dynamics.Simulate(
            times,
            passes,
            input,
            firstPass,
            passStart,
            tolerance,
            progress,
            cancellationToken
        );
        var inputs = new Dense(states.Points.Rows, _d.Columns);
        for (int k = 0; input is not null && _d.MaxMagnitude() != 0 && k < inputs.Rows; k++)
        {
            Signals.Copy(input(times[k / (passes + 1)], k % (passes + 1)), inputs.Row(k), nameof(input));
        }

        return Respond(states, inputs);
    }

    /// <summary>The states and outputs at each time in passes 0 to q, from data given as samples.</summary>
    /// <inheritdoc cref="ContinuousDiscreteSystem{TState, TInput}.Simulate(IReadOnlyList{double}, TInput[,],
    /// IReadOnlyList{TState}, IReadOnlyList{TState}, Interpolation, IProgress{double}, CancellationToken)"
    /// path="/param"/>
    public GridResponse<TState, TOutput> Simulate(
        IReadOnlyList<double> times,
        TInput[,] inputs,
        IReadOnlyList<TState>? firstPass = null,
        IReadOnlyList<TState>? passStarts = null,
        Interpolation interpolation = Interpolation.Linear,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        Respond(
            Dynamics.Simulate(times, inputs, firstPass, passStarts, interpolation, progress, cancellationToken),
            Signals.Rows(inputs, _d.Columns, nameof(inputs))
        );

    (string Name, object? Value)[] IDescribed.Members =>
        [.. ((IDescribed)Dynamics).Members, (nameof(C), C), (nameof(D), D)];

    /// <summary>The matrices with their components' names, shortened where they are large.</summary>
    public override string ToString() =>
        Display.Members(
            Display.Sized(nameof(ContinuousDiscreteSystem), Order, D.ColumnCount, C.RowCount),
            [
                .. Display.Units(Dimensions<TState>.Axis, Dimensions<TInput>.Axis, Dimensions<TOutput>.Axis),
                .. ((IDescribed)this).Members,
            ]
        );

    JsonConverter IJsonConvertible.CreateConverter() =>
        SystemJson.Converter<ContinuousDiscreteSystem<TState, TInput, TOutput>>(
            ContinuousDiscreteSystem<TState, TInput>.Kinds,
            [.. ContinuousDiscreteSystem<TState, TInput>.MatrixNames, "c", "d"],
            system =>
                system.Dynamics.Stored with
                {
                    Matrices = [.. system.Dynamics.Stored.Matrices, system._c, system._d],
                },
            json =>
                new(
                    ContinuousDiscreteSystem<TState, TInput>.FromJson(json),
                    json.Matrix<TOutput, TState>("c"),
                    json.Matrix<TOutput, TInput>("d")
                )
        );

    private GridResponse<TState, TOutput> Respond(Grid<TState> states, Dense inputs)
    {
        Dense outputs = Dense.Multiply(states.Points, _c.Transposed) + Dense.Multiply(inputs, _d.Transposed);
        return new(states, new(states.FirstCount, states.SecondCount, outputs.Checked("The output")));
    }
}
