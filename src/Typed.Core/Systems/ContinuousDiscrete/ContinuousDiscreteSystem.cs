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
using Typed.Systems.ContinuousDiscrete;

namespace Typed;

/// <summary>
/// The 2D system ẋ(t, i+1) = A₀x(t, i) + A₁ẋ(t, i) + A₂x(t, i+1) + B₀u(t, i) + B₁u̇(t, i) + B₂u(t, i+1), in a
/// continuous time t and a discrete pass i (Kaczorek). It is immutable and safe to share between threads.
/// </summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
[JsonConverter(typeof(TypedJsonConverterFactory))]
[UnitRules(
    "A0: R/C/T",
    "A1: R/C",
    "A2: R/C/T",
    "B0: R/C/T",
    "B1: R/C",
    "B2: R/C/T",
    "c: R/C",
    "d: R/C",
    "horizon: T",
    "times: T",
    "time: T",
    "ShortestHorizon: T",
    "gain: R/C",
    "weight: j/R/C"
)]
public sealed partial class ContinuousDiscreteSystem<TState, TInput> : IJsonConvertible, IDescribed
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
{
    private const string GeneralKind = "continuous-discrete";
    private const string PositiveKind = "positive-continuous-discrete";

    private readonly PassMatrices _matrices;
    private readonly double _tolerance;
    private readonly bool _isDeclaredPositive;

    internal ContinuousDiscreteSystem(
        IMatrix<TState, TState>? a0,
        IMatrix<TState, TState>? a1,
        IMatrix<TState, TState>? a2,
        IMatrix<TState, TInput>? b0,
        IMatrix<TState, TInput>? b1,
        IMatrix<TState, TInput>? b2,
        double tolerance,
        bool positive
    )
    {
        Guard.Tolerance(tolerance);
        int n = Arguments.Size<TState>(
            nameof(a2),
            a0?.RowCount,
            a1?.RowCount,
            a2?.RowCount,
            b0?.RowCount,
            b1?.RowCount,
            b2?.RowCount
        );
        int m = Arguments.Size<TInput>(nameof(b0), b0?.ColumnCount, b1?.ColumnCount, b2?.ColumnCount);
        _matrices = new(
            Arguments.OrZero(a0, n, n, nameof(a0)),
            Arguments.OrZero(a1, n, n, nameof(a1)),
            Arguments.OrZero(a2, n, n, nameof(a2)),
            Arguments.OrZero(b0, n, m, nameof(b0)),
            Arguments.OrZero(b1, n, m, nameof(b1)),
            Arguments.OrZero(b2, n, m, nameof(b2))
        );
        (_tolerance, _isDeclaredPositive) = (tolerance, positive);
        Arguments.ThrowIfViolated(positive ? PositivityViolations() : []);
    }

    /// <summary>The effect of the previous pass's state.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TState> A0 => new(_matrices.A0);

    /// <summary>The effect of the previous pass's rate of change.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TState> A1 => new(_matrices.A1);

    /// <summary>The drift within a pass.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TState> A2 => new(_matrices.A2);

    /// <summary>The effect of the previous pass's input.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TInput> B0 => new(_matrices.B0);

    /// <summary>The effect of the rate of change of the previous pass's input.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TInput> B1 => new(_matrices.B1);

    /// <summary>The effect of the same pass's input.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TInput> B2 => new(_matrices.B2);

    /// <summary>The number of states.</summary>
    public int Order => _matrices.Order;

    internal static string[] Kinds => [GeneralKind, PositiveKind];

    internal static string[] MatrixNames => ["a0", "a1", "a2", "b0", "b1", "b2"];

    internal (string Kind, double Tolerance, Dense[] Matrices) Stored =>
        (
            _isDeclaredPositive ? PositiveKind : GeneralKind,
            _tolerance,
            [A0.Dense, A1.Dense, A2.Dense, B0.Dense, B1.Dense, B2.Dense]
        );

    /// <summary>Tᵢⱼ = A₀Tᵢ₋₁,ⱼ₋₁ + A₁Tᵢ,ⱼ₋₁ + A₂Tᵢ₋₁,ⱼ, with T₀₀ = I, and zero where an index is negative.</summary>
    public Matrix<TState, TState> TransitionMatrix(
        int i,
        int j,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => new(Work.Run(work => _matrices.Transition(i, j, work), progress, cancellationToken));

    /// <summary>
    /// Whether nonnegative data always gives nonnegative states: A₂ is Metzler, and A₀, A₁, A₀ + A₁A₂ and each B are
    /// nonnegative (Theorem 2).
    /// </summary>
    public ContractVerdict Positivity() => ContractVerdict.Of(PositivityViolations());

    /// <summary>
    /// Whether nonnegative inputs reach every nonnegative state in one pass: the system is positive, A₂ is diagonal and
    /// B₀ is monomial (Theorem 3). Where B₂ is not zero its columns act on that pass too, and count with those of B₀.
    /// </summary>
    /// <exception cref="TypedException">B₁ is not zero, which the theorem does not cover.</exception>
    public ContractVerdict PositiveReachability()
    {
        RequireNoInputDerivative(FailureReason.InvalidArgument, "for positive reachability to be decided");
        return ContractVerdict.Of(PositivityViolations().Concat(ReachabilityViolations()));
    }

    (string Name, object? Value)[] IDescribed.Members =>
        [(nameof(A0), A0), (nameof(A1), A1), (nameof(A2), A2), (nameof(B0), B0), (nameof(B1), B1), (nameof(B2), B2)];

    /// <summary>The matrices with their components' names, shortened where they are large.</summary>
    public override string ToString() =>
        Display.Members(
            Display.Sized(nameof(ContinuousDiscreteSystem), Order, B0.ColumnCount),
            [
                .. Display.Units(Dimensions<TState>.Axis, Dimensions<TInput>.Axis, Axis.Dynamic),
                .. ((IDescribed)this).Members,
            ]
        );

    JsonConverter IJsonConvertible.CreateConverter() =>
        SystemJson.Converter(Kinds, MatrixNames, system => system.Stored, FromJson);

    internal static ContinuousDiscreteSystem<TState, TInput> FromJson(SystemJson json) =>
        new(
            json.Matrix<TState, TState>("a0"),
            json.Matrix<TState, TState>("a1"),
            json.Matrix<TState, TState>("a2"),
            json.Matrix<TState, TInput>("b0"),
            json.Matrix<TState, TInput>("b1"),
            json.Matrix<TState, TInput>("b2"),
            json.Tolerance,
            json.Kind == PositiveKind
        );

    internal IEnumerable<Violation> ReachabilityViolations()
    {
        RuleMatrix inputs =
            _matrices.B2.MaxMagnitude() == 0
                ? Input(_matrices.B0, "b0")
                : Arguments.ForRules<TState, Dynamic>(Dense.Beside(_matrices.B0, _matrices.B2), "[b0 b2]");
        return EntryRules
            .Diagonal(Drift(_matrices.A2, "a2"), _tolerance)
            .Concat(EntryRules.Monomial(inputs, _tolerance));
    }

    private static RuleMatrix Drift(Dense matrix, string name) => Arguments.ForRules<TState, TState>(matrix, name);

    private static RuleMatrix Input(Dense matrix, string name) => Arguments.ForRules<TState, TInput>(matrix, name);

    internal IEnumerable<Violation> PositivityViolations()
    {
        RuleMatrix a0 = Drift(_matrices.A0, "a0"),
            a1 = Drift(_matrices.A1, "a1"),
            a2 = Drift(_matrices.A2, "a2");
        RuleMatrix[] nonnegative =
        [
            a0,
            a1,
            Input(_matrices.B0, "b0"),
            Input(_matrices.B1, "b1"),
            Input(_matrices.B2, "b2"),
        ];
        return EntryRules
            .Metzler(a2, _tolerance)
            .Concat(nonnegative.SelectMany(matrix => EntryRules.Nonnegative(matrix, _tolerance)))
            .Concat(ProductRules.NonnegativeSum(a0, a1, a2, _tolerance));
    }

    private void RequireNoInputDerivative(FailureReason reason, string why)
    {
        int index = Array.FindIndex(_matrices.B1.Entries, entry => entry != 0);
        if (index >= 0)
        {
            RuleMatrix b1 = Input(_matrices.B1, "b1");
            throw new TypedException(
                reason,
                null,
                b1.Name,
                $"'b1' must be zero {why}, but {b1.Describe(index / b1.Columns, index % b1.Columns)}"
            );
        }
    }
}
