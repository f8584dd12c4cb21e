using System.Text.Json;
using System.Text.Json.Serialization;
using Typed.Arrays;
using Typed.CompilerServices;
using Typed.Contracts;
using Typed.Errors;
using Typed.Json;
using Typed.Matrices;
using Typed.Systems;
using Typed.Systems.Grids;

namespace Typed;

/// <summary>
/// Creates discrete repetitive processes: xₖ₊₁(p+1) = Axₖ₊₁(p) + Buₖ₊₁(p) + B₀yₖ(p), and yₖ₊₁(p) = Cxₖ₊₁(p) + Duₖ₊₁(p) + D₀yₖ(p). A matrix
/// that is left out is zero.
/// </summary>
[DiscreteTime]
[UnitRules("a: R/C", "b: R/C", "b0: R/C", "c: R/C", "d: R/C", "d0: R/C")]
public static class DiscreteRepetitiveProcess
{
    /// <summary>A process with any matrices.</summary>
    /// <exception cref="TypedException">Dynamic sizes do not fit, or an entry is not finite.</exception>
    [SystemFactory]
    public static DiscreteRepetitiveProcess<TState, TInput, TOutput> Create<TState, TInput, TOutput>(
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

    /// <summary>A process with no inputs. Pass the matrices by name.</summary>
    [SystemFactory]
    public static DiscreteRepetitiveProcess<TState, Dynamic, TOutput> Create<TState, TOutput>(
        IMatrix<TState, TState>? a = null,
        IMatrix<TState, TOutput>? b0 = null,
        IMatrix<TOutput, TState>? c = null,
        IMatrix<TOutput, TOutput>? d0 = null
    )
        where TState : struct, IDimension<TState>
        where TOutput : struct, IDimension<TOutput> => Create<TState, Dynamic, TOutput>(a, null, b0, c, null, d0);

    /// <summary>A positive system: no matrix has a negative entry.</summary>
    /// <exception cref="TypedException">One has.</exception>
    [SystemFactory]
    public static DiscreteRepetitiveProcess<TState, TInput, TOutput> CreatePositive<TState, TInput, TOutput>(
        [Nonnegative] IMatrix<TState, TState>? a = null,
        [Nonnegative] IMatrix<TState, TInput>? b = null,
        [Nonnegative] IMatrix<TState, TOutput>? b0 = null,
        [Nonnegative] IMatrix<TOutput, TState>? c = null,
        [Nonnegative] IMatrix<TOutput, TInput>? d = null,
        [Nonnegative] IMatrix<TOutput, TOutput>? d0 = null
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        DiscreteRepetitiveProcess<TState, TInput, TOutput> system = Create(a, b, b0, c, d, d0);
        Arguments.ThrowIfViolated(system.NegativeEntries());
        return system;
    }
}

/// <summary>A process that repeats in passes k, each of steps p. On the grid, i is the step and j the pass.</summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <typeparam name="TOutput">The dimension of the pass profile y.</typeparam>
[JsonConverter(typeof(TypedJsonConverterFactory))]
[UnitRules("A: R/C", "B: R/C", "B0: R/C", "C: R/C", "D0: R/C")]
public sealed class DiscreteRepetitiveProcess<TState, TInput, TOutput> : GridSystem<TInput, TOutput>, IJsonConvertible
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    internal const string Kind = "discrete-repetitive";

    internal DiscreteRepetitiveProcess(Realization whole)
        : base(RoesserForm(whole), "a", "d0") => Whole = whole;

    /// <summary>The drift within a pass.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TState> A => new(Model.Block(0, 0));

    /// <summary>The input matrix.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TInput> B => new(Model.Rows(Model.System.B, 0));

    /// <summary>The effect of the previous pass's profile on the state.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TOutput> B0 => new(Model.Block(0, 1));

    /// <summary>The output matrix.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TOutput, TState> C => new(Model.Block(1, 0));

    /// <summary>The direct effect of the previous pass's profile.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TOutput, TOutput> D0 => new(Model.Block(1, 1));

    /// <summary>The number of states.</summary>
    public int Order => Model.Horizontal;

    /// <summary>The 1D system of one pass, from the last profile and the input to the next profile.</summary>
    internal Realization Whole { get; }

    private protected override NamedMatrix[] Matrices =>
        [Named("a", A), Named("b", B), Named("b0", B0), Named("c", C), Named("d", D), Named("d0", D0)];

    /// <summary>The states and profiles at each step of passes 0 to q. Pass 0 is only its profile, and its states are given as zero.</summary>
    /// <param name="steps">The number of steps in a pass, which count from 0.</param>
    /// <param name="passes">The last pass q.</param>
    /// <param name="input">uₖ(p), as a function of p and of k from 1; or null for none.</param>
    /// <param name="firstPass">The profile y₀(p), or null for zero.</param>
    /// <param name="passStart">xₖ(0) for k from 1, or null for zero.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public GridResponse<TState, TOutput> Simulate(
        int steps,
        int passes,
        Func<int, int, TInput>? input = null,
        Func<int, TOutput>? firstPass = null,
        Func<int, TState>? passStart = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Guard.AtLeast(steps, 1, nameof(steps));
        Guard.AtLeast(passes, 0, nameof(passes));
        Guard.Size(steps, passes + 1L, nameof(passes));
        var sweep = new GridSweep(Model, steps, passes + 1);
        Dense profile = GridSweep.Sampled(firstPass, Model.Vertical, 0, steps, nameof(firstPass)),
            starts = GridSweep.Sampled(passStart, Order, 1, passes + 1, nameof(passStart));

        // Pass 0 is run from rest, and its profile then put in the place of what that gives.
        void Edge(int i, int j, Span<double> state)
        {
            if (j == 0)
            {
                state.Clear();
            }

            if (i == 0)
            {
                starts.Row(j).CopyTo(state);
            }

            if (j == 1)
            {
                profile.Row(i).CopyTo(state[starts.Columns..]);
            }
        }

        TInput rest = TInput.FromSpan(new double[D.ColumnCount]);
        (Dense states, Dense outputs) = sweep.Run<TInput>(
            input is null ? null : (step, pass) => pass == 0 ? rest : input(step, pass),
            Edge,
            Dense.Identity(Model.System.Order).RowRange(0, Order),
            new(progress, cancellationToken)
        );
        for (int step = 0; step < steps; step++)
        {
            profile.Row(step).CopyTo(outputs.Row(step * (passes + 1)));
        }

        return sweep.Response<TState, TOutput>((states, outputs));
    }

    /// <summary>The pairs of a state and the last pass's profile that inputs can give to one point, from zero boundary conditions.</summary>
    /// <exception cref="AccuracyException">A direction is reached too weakly to be told from rounding.</exception>
    public SubspaceVerdict<Joined<TState, TOutput>> LocalReachability(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => ToRoesser().LocalReachability(progress, cancellationToken);

    /// <summary>The same system with h(p, k) = xₖ₊₁(p) and v(p, k) = yₖ(p). Its input and output are those of pass k + 1.</summary>
    public RoesserSystem<TState, TOutput, TInput, TOutput> ToRoesser() => new(Model);

    /// <summary>The matrices with their components' names, shortened where they are large.</summary>
    public override string ToString() => Describe<TState>(nameof(DiscreteRepetitiveProcess), Order);

    JsonConverter IJsonConvertible.CreateConverter() => Converter();

    internal override void Write(Utf8JsonWriter writer) => Converter().Write(writer, this);

    internal static DelegateJsonConverter<DiscreteRepetitiveProcess<TState, TInput, TOutput>> Converter() =>
        SystemJson.Converter<DiscreteRepetitiveProcess<TState, TInput, TOutput>>(
            [Kind],
            ["a", "b", "b0", "c", "d", "d0"],
            system => (Kind, 0, system.Stored()),
            json =>
                DiscreteRepetitiveProcess.Create(
                    json.Matrix<TState, TState>("a"),
                    json.Matrix<TState, TInput>("b"),
                    json.Matrix<TState, TOutput>("b0"),
                    json.Matrix<TOutput, TState>("c"),
                    json.Matrix<TOutput, TInput>("d"),
                    json.Matrix<TOutput, TOutput>("d0")
                )
        );

    private static GridModel RoesserForm(Realization whole)
    {
        Dense all = whole.Whole;
        Dense a = all.ColumnRange(0, all.Rows),
            b = all.ColumnRange(all.Rows, all.Columns - all.Rows);
        return new(
            new([a], b, a.RowRange(whole.Order, whole.C.Rows), b.RowRange(whole.Order, whole.C.Rows)),
            whole.Order
        );
    }
}
