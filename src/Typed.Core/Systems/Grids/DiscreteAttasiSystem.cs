using System.Text.Json;
using System.Text.Json.Serialization;
using Typed.Arrays;
using Typed.CompilerServices;
using Typed.Contracts;
using Typed.Equations;
using Typed.Errors;
using Typed.Json;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;
using Typed.Rules;
using Typed.Systems;
using Typed.Systems.Grids;

namespace Typed;

/// <summary>
/// Creates discrete Attasi systems: x(i+1, j+1) = A₁x(i, j+1) + A₂x(i+1, j) − A₁A₂x(i, j) + Bu(i, j), and y = Cx + Du, where A₁ and A₂
/// commute. A matrix that is left out is zero. A tolerance is the relative error of the entries, where it is more than rounding.
/// </summary>
[DiscreteTime]
[UnitRules("a1: R/C", "a2: R/C", "b: R/C", "c: R/C", "d: R/C")]
public static class DiscreteAttasiSystem
{
    /// <summary>A system with inputs and outputs.</summary>
    /// <exception cref="TypedException">The drifts do not commute, dynamic sizes do not fit, or an entry is not finite.</exception>
    [SystemFactory]
    public static DiscreteAttasiSystem<TState, TInput, TOutput> Create<TState, TInput, TOutput>(
        [CommutesWith(nameof(a2))] IMatrix<TState, TState>? a1 = null,
        IMatrix<TState, TState>? a2 = null,
        [Reachable(nameof(a1), nameof(a2))] IMatrix<TState, TInput>? b = null,
        IMatrix<TOutput, TState>? c = null,
        IMatrix<TOutput, TInput>? d = null,
        double tolerance = 0
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(Realization.From([(a1, nameof(a1)), (a2, nameof(a2))], b, c, d), tolerance);

    /// <summary>A system with no outputs.</summary>
    [SystemFactory]
    public static DiscreteAttasiSystem<TState, TInput, Dynamic> Create<TState, TInput>(
        [CommutesWith(nameof(a2))] IMatrix<TState, TState>? a1 = null,
        IMatrix<TState, TState>? a2 = null,
        [Reachable(nameof(a1), nameof(a2))] IMatrix<TState, TInput>? b = null,
        double tolerance = 0
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput> => Create<TState, TInput, Dynamic>(a1, a2, b, null, null, tolerance);

    /// <summary>A system with neither inputs nor outputs.</summary>
    [SystemFactory]
    public static DiscreteAttasiSystem<TState, Dynamic, Dynamic> Create<TState>(
        [CommutesWith(nameof(a2))] IMatrix<TState, TState>? a1 = null,
        IMatrix<TState, TState>? a2 = null,
        double tolerance = 0
    )
        where TState : struct, IDimension<TState> =>
        Create<TState, Dynamic, Dynamic>(a1, a2, null, null, null, tolerance);
}

/// <summary>The discrete Attasi model, whose transfer function is C(z₁I − A₁)⁻¹(z₂I − A₂)⁻¹B + D.</summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
[JsonConverter(typeof(TypedJsonConverterFactory))]
[UnitRules("A1: R/C", "A2: R/C", "B: R/C", "C: R/C")]
public sealed class DiscreteAttasiSystem<TState, TInput, TOutput> : GridSystem<TInput, TOutput>, IJsonConvertible
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    internal const string Kind = "discrete-attasi";

    private readonly double _tolerance;

    internal DiscreteAttasiSystem(Realization system, double tolerance)
        : base(RoesserForm(system), "a1", "a2")
    {
        Guard.Tolerance(tolerance);
        Arguments.ThrowIfViolated(ProductRules.Commute(Named("a1", A1).Rules, Named("a2", A2).Rules, tolerance));
        _tolerance = tolerance;
    }

    /// <summary>The drift along i.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TState> A1 => new(Model.Block(0, 0));

    /// <summary>The drift along j.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TState> A2 => new(Model.Block(1, 1));

    /// <summary>The input matrix.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TInput> B => new(Model.Rows(Model.System.B, 1));

    /// <summary>The output matrix.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TOutput, TState> C => new(Model.Columns(Model.System.C, 0));

    /// <summary>The number of states.</summary>
    public int Order => Model.Horizontal;

    private protected override NamedMatrix[] Matrices =>
        [Named("a1", A1), Named("a2", A2), Named("b", B), Named("c", C), Named("d", D)];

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

        // The last line's v would only act beyond the grid.
        Dense rises = Dense.Stack(
            bottom.RowRange(1, firstCount - 1)
                - Dense.Multiply(bottom.RowRange(0, firstCount - 1), A1.Dense.Transposed),
            new(1, Order)
        );
        void Edge(int i, int j, Span<double> state)
        {
            if (j == 0)
            {
                bottom.Row(i).CopyTo(state);
                rises.Row(i).CopyTo(state[bottom.Columns..]);
            }
            else if (i == 0)
            {
                left.Row(j).CopyTo(state);
            }
        }

        return sweep.Response<TState, TOutput>(
            sweep.Run(input, Edge, Dense.Identity(2 * Order).RowRange(0, Order), new(progress, cancellationToken))
        );
    }

    /// <summary>The states that inputs can give to one point of the grid, from zero boundary conditions: the span of all A₁ⁱA₂ʲB.</summary>
    public SubspaceVerdict<TState> LocalReachability(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        Work.Run(
            work =>
                SubspaceVerdict<TState>.From(
                    KalmanDecomposition.InvariantHull([A1.Dense, A2.Dense], B.Dense, work),
                    work
                ),
            progress,
            cancellationToken
        );

    /// <summary>The sum of A₁ⁱA₂ʲBBᵀ(A₁ⁱA₂ʲ)ᵀ over the quadrant.</summary>
    /// <exception cref="TypedException">A drift is not stable.</exception>
    [NeedsStable("a1", Discrete = true)]
    [NeedsStable("a2", Discrete = true)]
    public Matrix<TState, TState> ReachabilityGramian(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => new(Work.Run(work => Gramian(B.Dense, dual: false, work), progress, cancellationToken));

    /// <summary>The sum of (A₁ⁱA₂ʲ)ᵀCᵀCA₁ⁱA₂ʲ over the quadrant.</summary>
    /// <exception cref="TypedException">A drift is not stable.</exception>
    [NeedsStable("a1", Discrete = true)]
    [NeedsStable("a2", Discrete = true)]
    public Matrix<TState, TState> ObservabilityGramian(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => new(Work.Run(work => Gramian(C.Dense.Transpose(), dual: true, work), progress, cancellationToken));

    /// <summary>The same system with h = x, and v(i, j) = x(i+1, j) − A₁x(i, j).</summary>
    public RoesserSystem<TState, TState, TInput, TOutput> ToRoesser() => new(Model);

    /// <summary>The matrices with their components' names, shortened where they are large.</summary>
    public override string ToString() => Describe<TState>(nameof(DiscreteAttasiSystem), Order);

    JsonConverter IJsonConvertible.CreateConverter() => Converter();

    internal override void Write(Utf8JsonWriter writer) => Converter().Write(writer, this);

    internal static DelegateJsonConverter<DiscreteAttasiSystem<TState, TInput, TOutput>> Converter() =>
        SystemJson.Converter<DiscreteAttasiSystem<TState, TInput, TOutput>>(
            [Kind],
            ["a1", "a2", "b", "c", "d"],
            system => (Kind, system._tolerance, system.Stored()),
            json =>
                DiscreteAttasiSystem.Create(
                    json.Matrix<TState, TState>("a1"),
                    json.Matrix<TState, TState>("a2"),
                    json.Matrix<TState, TInput>("b"),
                    json.Matrix<TOutput, TState>("c"),
                    json.Matrix<TOutput, TInput>("d"),
                    json.Tolerance
                )
        );

    private static GridModel RoesserForm(Realization system)
    {
        int n = system.Order;
        Dense a = Dense.OfBlocks(system.Drifts[0], Dense.Identity(n), new(n, n), system.Drifts[1]);
        return new(new([a], Dense.Stack(0 * system.B, system.B), Dense.Beside(system.C, 0 * system.C), system.D), n);
    }

    /// <summary>Two Stein equations, of which the outer one takes the factor of the inner one's solution.</summary>
    private Dense Gramian(Dense factor, bool dual, in Work work)
    {
        const LinearAlgebra.Stability Region = LinearAlgebra.Stability.Schur;
        foreach (
            Spectrum drift in new Spectrum[]
            {
                new(A1.Dense, "a1", Scaling.ForUnitCircle),
                new(A2.Dense, "a2", Scaling.ForUnitCircle),
            }
        )
        {
            drift.RequireStable(Region, work.Quiet);
            factor = StableGramian.Factor(drift, Region, factor, dual, work.Quiet);
        }

        return factor.Gram().Checked("The Gramian");
    }
}
