using System.Numerics;
using System.Text.Json;
using Typed.Arrays;
using Typed.CompilerServices;
using Typed.Contracts;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Printing;
using Typed.Rules;
using Typed.Systems.Grids;

namespace Typed;

/// <summary>A discrete 2D system, on the points (i, j) of a grid. It is immutable and safe to share between threads.</summary>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
[UnitRules("D: R/C")]
public abstract partial class GridSystem<TInput, TOutput> : IDescribed
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    private readonly (string First, string Second) _drifts;
    private GridStabilityVerdict? _stability;

    private protected GridSystem(GridModel model, string firstDrift, string secondDrift) =>
        (Model, _drifts) = (model, (firstDrift, secondDrift));

    /// <summary>The direct feedthrough.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TOutput, TInput> D => new(Model.System.D);

    (string Name, object? Value)[] IDescribed.Members =>
        [.. Matrices.Select(part => (part.Name.ToUpperInvariant(), (object?)part.Shown))];

    internal GridModel Model { get; }

    /// <summary>The matrices, by the names and in the order of the factory's parameters.</summary>
    private protected abstract NamedMatrix[] Matrices { get; }

    /// <summary>The transfer function, where z₁ is a step forward in i and z₂ one in j.</summary>
    /// <exception cref="TypedException">The pair of points is a pole.</exception>
    public TransferMatrix<TOutput, TInput> Transfer(Complex point1, Complex point2) =>
        Model.Transfer(point1, point2).As<TOutput, TInput>();

    /// <summary>
    /// Whether the state dies out over the whole quadrant, and if not, why. No frequency is missed, however narrow its peak. The work
    /// grows as the cube of the product of the two directions' orders, unless the matrices are nonnegative.
    /// </summary>
    /// <exception cref="AccuracyException">That cannot be told.</exception>
    public GridStabilityVerdict Stability(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        Work.Run(
            work => _stability ??= GridStabilityVerdict.Of(Model, _drifts.First, _drifts.Second, work),
            progress,
            cancellationToken
        );

    /// <summary>Whether <see cref="Stability"/> holds.</summary>
    /// <exception cref="AccuracyException">That cannot be told.</exception>
    public bool IsStable(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        Stability(progress, cancellationToken).Holds;

    /// <summary>
    /// Whether no matrix has a negative entry, so that nonnegative inputs and boundary conditions give nonnegative states and outputs. For
    /// an Attasi system, the edges must also fall no faster than the drifts make them.
    /// </summary>
    public ContractVerdict Positivity() => ContractVerdict.Of(NegativeEntries());

    internal abstract void Write(Utf8JsonWriter writer);

    internal IEnumerable<Violation> NegativeEntries() =>
        Matrices.SelectMany(part => EntryRules.Nonnegative(part.Rules, 0));

    private protected Dense[] Stored() => [.. Matrices.Select(part => part.Entries)];

    private protected string Describe<TState>(string family, int states)
        where TState : struct, IDimension<TState> =>
        Display.Members(
            Display.Sized(family, states, D.ColumnCount, D.RowCount),
            [
                .. Display.Units(Dimensions<TState>.Axis, Dimensions<TInput>.Axis, Dimensions<TOutput>.Axis),
                .. ((IDescribed)this).Members,
            ]
        );

    private protected static NamedMatrix Named<TRows, TCols>(string name, Matrix<TRows, TCols> matrix)
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols> =>
        new(name, matrix, matrix.Dense, Arguments.ForRules<TRows, TCols>(matrix.Dense, name));

    private protected sealed record NamedMatrix(string Name, object Shown, Dense Entries, RuleMatrix Rules);
}
