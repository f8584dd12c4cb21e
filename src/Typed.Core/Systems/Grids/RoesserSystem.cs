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

/// <summary>Roesser's model, whose horizontal state h is handed on along i, and whose vertical state v along j.</summary>
/// <typeparam name="THorizontal">The dimension of h.</typeparam>
/// <typeparam name="TVertical">The dimension of v.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
[JsonConverter(typeof(TypedJsonConverterFactory))]
[UnitRules("A11: R/C", "A12: R/C", "A21: R/C", "A22: R/C", "B1: R/C", "B2: R/C", "C1: R/C", "C2: R/C")]
public sealed class RoesserSystem<THorizontal, TVertical, TInput, TOutput>
    : GridSystem<TInput, TOutput>,
        IJsonConvertible
    where THorizontal : struct, IDimension<THorizontal>
    where TVertical : struct, IDimension<TVertical>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    internal const string Kind = "roesser";

    internal RoesserSystem(GridModel model)
        : base(model, "a11", "a22") { }

    /// <summary>The effect of h on the next h.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<THorizontal, THorizontal> A11 => new(Model.Block(0, 0));

    /// <summary>That of v on the next h.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<THorizontal, TVertical> A12 => new(Model.Block(0, 1));

    /// <summary>That of h on the next v.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TVertical, THorizontal> A21 => new(Model.Block(1, 0));

    /// <summary>That of v on the next v.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TVertical, TVertical> A22 => new(Model.Block(1, 1));

    /// <summary>That of the input on the next h.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<THorizontal, TInput> B1 => new(Model.Rows(Model.System.B, 0));

    /// <summary>That of the input on the next v.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TVertical, TInput> B2 => new(Model.Rows(Model.System.B, 1));

    /// <summary>That of h on the output.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TOutput, THorizontal> C1 => new(Model.Columns(Model.System.C, 0));

    /// <summary>That of v on the output.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TOutput, TVertical> C2 => new(Model.Columns(Model.System.C, 1));

    /// <summary>The number of states, of both kinds.</summary>
    public int Order => Model.System.Order;

    private protected override NamedMatrix[] Matrices =>
        [
            Named("a11", A11),
            Named("a12", A12),
            Named("a21", A21),
            Named("a22", A22),
            Named("b1", B1),
            Named("b2", B2),
            Named("c1", C1),
            Named("c2", C2),
            Named("d", D),
        ];

    private int[]? StateParts =>
        MatrixParts.Joined(Parts<THorizontal>.Of(Model.Horizontal, null), Parts<TVertical>.Of(Model.Vertical, null));

    /// <summary>The states [h; v] and the outputs at each point of a grid.</summary>
    /// <param name="firstCount">The number of points along i, which counts from 0.</param>
    /// <param name="secondCount">The number along j.</param>
    /// <param name="input">u(i, j), or null for zero.</param>
    /// <param name="horizontal">h(0, j), or null for zero.</param>
    /// <param name="vertical">v(i, 0), or null for zero.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public GridResponse<Joined<THorizontal, TVertical>, TOutput> Simulate(
        int firstCount,
        int secondCount,
        Func<int, int, TInput>? input = null,
        Func<int, THorizontal>? horizontal = null,
        Func<int, TVertical>? vertical = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var sweep = new GridSweep(Model, firstCount, secondCount);
        Dense left = GridSweep.Sampled(horizontal, Model.Horizontal, 0, secondCount, nameof(horizontal)),
            bottom = GridSweep.Sampled(vertical, Model.Vertical, 0, firstCount, nameof(vertical));
        return sweep.Response<Joined<THorizontal, TVertical>, TOutput>(
            sweep.Run(
                input,
                GridSweep.Boundaries(left, bottom),
                Dense.Identity(Order),
                new(progress, cancellationToken)
            ),
            StateParts
        );
    }

    /// <summary>The states that inputs can give to one point of the grid, from zero boundary conditions.</summary>
    /// <exception cref="AccuracyException">A direction is reached too weakly to be told from rounding.</exception>
    public SubspaceVerdict<Joined<THorizontal, TVertical>> LocalReachability(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Work.Run(work => Model.LocalReachability<Joined<THorizontal, TVertical>>(work), progress, cancellationToken);

    /// <summary>The same system with the state x = [h; v].</summary>
    public FornasiniMarchesiniSystem<Joined<THorizontal, TVertical>, TInput, TOutput> ToFornasiniMarchesini()
    {
        Realization system = Model.System;
        return new(
            Model.Only(system.A, 0),
            Model.Only(system.A, 1),
            Model.Only(system.B, 0),
            Model.Only(system.B, 1),
            system.C,
            system.D
        )
        {
            StateParts = StateParts,
        };
    }

    /// <summary>The matrices with their components' names, shortened where they are large.</summary>
    public override string ToString() => Describe<Joined<THorizontal, TVertical>>(nameof(RoesserSystem), Order);

    JsonConverter IJsonConvertible.CreateConverter() => Converter();

    internal override void Write(Utf8JsonWriter writer) => Converter().Write(writer, this);

    internal static DelegateJsonConverter<RoesserSystem<THorizontal, TVertical, TInput, TOutput>> Converter() =>
        SystemJson.Converter<RoesserSystem<THorizontal, TVertical, TInput, TOutput>>(
            [Kind],
            ["a11", "a12", "a21", "a22", "b1", "b2", "c1", "c2", "d"],
            system => (Kind, 0, system.Stored()),
            json =>
                RoesserSystem.Create(
                    json.Matrix<THorizontal, THorizontal>("a11"),
                    json.Matrix<THorizontal, TVertical>("a12"),
                    json.Matrix<TVertical, THorizontal>("a21"),
                    json.Matrix<TVertical, TVertical>("a22"),
                    json.Matrix<THorizontal, TInput>("b1"),
                    json.Matrix<TVertical, TInput>("b2"),
                    json.Matrix<TOutput, THorizontal>("c1"),
                    json.Matrix<TOutput, TVertical>("c2"),
                    json.Matrix<TOutput, TInput>("d")
                )
        );
}
