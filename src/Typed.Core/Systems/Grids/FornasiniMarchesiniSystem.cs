using System.Text.Json;
using System.Text.Json.Serialization;
using Typed.Arrays;
using Typed.CompilerServices;
using Typed.Contracts;
using Typed.Json;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Systems;
using Typed.Systems.Grids;

namespace Typed;

/// <summary>
/// Creates systems in Fornasini and Marchesini's second form: x(i, j) = A₁x(i−1, j) + A₂x(i, j−1) + B₁u(i−1, j) + B₂u(i, j−1), and
/// y = Cx + Du. A matrix that is left out is zero.
/// </summary>
[DiscreteTime]
[UnitRules("a1: R/C", "a2: R/C", "b1: R/C", "b2: R/C", "c: R/C", "d: R/C")]
public static class FornasiniMarchesiniSystem
{
    /// <summary>A system with any matrices.</summary>
    /// <exception cref="TypedException">Dynamic sizes do not fit, or an entry is not finite.</exception>
    [SystemFactory]
    public static FornasiniMarchesiniSystem<TState, TInput, TOutput> Create<TState, TInput, TOutput>(
        IMatrix<TState, TState>? a1 = null,
        IMatrix<TState, TState>? a2 = null,
        IMatrix<TState, TInput>? b1 = null,
        IMatrix<TState, TInput>? b2 = null,
        IMatrix<TOutput, TState>? c = null,
        IMatrix<TOutput, TInput>? d = null
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        int n = Arguments.Size<TState>(
                nameof(a1),
                a1?.RowCount,
                a2?.RowCount,
                b1?.RowCount,
                b2?.RowCount,
                c?.ColumnCount
            ),
            m = Arguments.Size<TInput>(nameof(b1), b1?.ColumnCount, b2?.ColumnCount, d?.ColumnCount),
            p = Arguments.Size<TOutput>(nameof(c), c?.RowCount, d?.RowCount);
        return new(
            Arguments.OrZero(a1, n, n, nameof(a1)),
            Arguments.OrZero(a2, n, n, nameof(a2)),
            Arguments.OrZero(b1, n, m, nameof(b1)),
            Arguments.OrZero(b2, n, m, nameof(b2)),
            Arguments.OrZero(c, p, n, nameof(c)),
            Arguments.OrZero(d, p, m, nameof(d))
        );
    }

    /// <summary>A system with neither inputs nor outputs.</summary>
    [SystemFactory]
    public static FornasiniMarchesiniSystem<TState, Dynamic, Dynamic> Create<TState>(
        IMatrix<TState, TState>? a1 = null,
        IMatrix<TState, TState>? a2 = null
    )
        where TState : struct, IDimension<TState> => Create<TState, Dynamic, Dynamic>(a1, a2);

    /// <summary>A positive system: no matrix has a negative entry.</summary>
    /// <exception cref="TypedException">One has.</exception>
    [SystemFactory]
    public static FornasiniMarchesiniSystem<TState, TInput, TOutput> CreatePositive<TState, TInput, TOutput>(
        [Nonnegative] IMatrix<TState, TState>? a1 = null,
        [Nonnegative] IMatrix<TState, TState>? a2 = null,
        [Nonnegative] IMatrix<TState, TInput>? b1 = null,
        [Nonnegative] IMatrix<TState, TInput>? b2 = null,
        [Nonnegative] IMatrix<TOutput, TState>? c = null,
        [Nonnegative] IMatrix<TOutput, TInput>? d = null
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        FornasiniMarchesiniSystem<TState, TInput, TOutput> system = Create(a1, a2, b1, b2, c, d);
        Arguments.ThrowIfViolated(system.NegativeEntries());
        return system;
    }
}

/// <summary>Fornasini and Marchesini's second model, whose state at a point follows from those at its two earlier neighbours.</summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
[JsonConverter(typeof(TypedJsonConverterFactory))]
[UnitRules("A1: R/C", "A2: R/C", "B1: R/C", "B2: R/C", "C: R/C")]
public sealed class FornasiniMarchesiniSystem<TState, TInput, TOutput> : GridSystem<TInput, TOutput>, IJsonConvertible
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    internal const string Kind = "fornasini-marchesini";

    /// <summary>Its Roesser form has x = h + v, where h comes from the neighbour along i, and v from that along j.</summary>
    internal FornasiniMarchesiniSystem(Dense a1, Dense a2, Dense b1, Dense b2, Dense c, Dense d)
        : base(
            new(new([Dense.OfBlocks(a1, a1, a2, a2)], Dense.Stack(b1, b2), Dense.Beside(c, c), d), a1.Rows),
            "a1",
            "a2"
        ) { }

    /// <summary>The drift along i.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TState> A1 => new(Model.Block(0, 0));

    /// <summary>The drift along j.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TState> A2 => new(Model.Block(1, 1));

    /// <summary>The effect of the input one step back in i.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TInput> B1 => new(Model.Rows(Model.System.B, 0));

    /// <summary>That of the input one step back in j.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TInput> B2 => new(Model.Rows(Model.System.B, 1));

    /// <summary>The output matrix.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TOutput, TState> C => new(Model.Columns(Model.System.C, 0));

    /// <summary>The number of states.</summary>
    public int Order => Model.Horizontal;

    internal int[]? StateParts { get; init; }

    private protected override NamedMatrix[] Matrices =>
        [Named("a1", A1), Named("a2", A2), Named("b1", B1), Named("b2", B2), Named("c", C), Named("d", D)];

    /// <summary>The states and the outputs at each point of a grid.</summary>
    /// <param name="firstCount">The number of points along i, which counts from 0.</param>
    /// <param name="secondCount">The number along j.</param>
    /// <param name="input">u(i, j), or null for zero.</param>
    /// <param name="firstEdge">x(i, 0), or null for zero.</param>
    /// <param name="secondEdge">x(0, j) for j from 1, or null for zero.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public GridResponse<TState, TOutput> Simulate(
        int firstCount,
        int secondCount,
        Func<int, int, TInput>? input = null,
        Func<int, TState>? firstEdge = null,
        Func<int, TState>? secondEdge = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var sweep = new GridSweep(Model, firstCount, secondCount);
        Dense bottom = GridSweep.Sampled(firstEdge, Order, 0, firstCount, nameof(firstEdge)),
            left = GridSweep.Sampled(secondEdge, Order, 1, secondCount, nameof(secondEdge));
        void Edge(int i, int j, Span<double> state)
        {
            if (i == 0 || j == 0)
            {
                state.Clear();
                (j == 0 ? bottom.Row(i) : left.Row(j)).CopyTo(state);
            }
        }

        return sweep.Response<TState, TOutput>(
            sweep.Run(
                input,
                Edge,
                Dense.Beside(Dense.Identity(Order), Dense.Identity(Order)),
                new(progress, cancellationToken)
            ),
            StateParts
        );
    }

    /// <summary>The states that inputs can give to one point of the grid, from zero boundary conditions.</summary>
    /// <exception cref="AccuracyException">A direction is reached too weakly to be told from rounding.</exception>
    public SubspaceVerdict<TState> LocalReachability(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        Work.Run(
            work => GridModel.LocalReachability<TState>(A1.Dense, A2.Dense, B1.Dense, B2.Dense, work),
            progress,
            cancellationToken
        );

    /// <summary>The same system with x = h + v.</summary>
    public RoesserSystem<TState, TState, TInput, TOutput> ToRoesser() => new(Model);

    /// <summary>The matrices with their components' names, shortened where they are large.</summary>
    public override string ToString() => Describe<TState>(nameof(FornasiniMarchesiniSystem), Order);

    JsonConverter IJsonConvertible.CreateConverter() => Converter();

    internal override void Write(Utf8JsonWriter writer) => Converter().Write(writer, this);

    internal static DelegateJsonConverter<FornasiniMarchesiniSystem<TState, TInput, TOutput>> Converter() =>
        SystemJson.Converter<FornasiniMarchesiniSystem<TState, TInput, TOutput>>(
            [Kind],
            ["a1", "a2", "b1", "b2", "c", "d"],
            system => (Kind, 0, system.Stored()),
            json =>
                FornasiniMarchesiniSystem.Create(
                    json.Matrix<TState, TState>("a1"),
                    json.Matrix<TState, TState>("a2"),
                    json.Matrix<TState, TInput>("b1"),
                    json.Matrix<TState, TInput>("b2"),
                    json.Matrix<TOutput, TState>("c"),
                    json.Matrix<TOutput, TInput>("d")
                )
        );
}
