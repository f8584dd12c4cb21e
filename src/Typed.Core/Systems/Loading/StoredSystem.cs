using Typed.Arrays;
using Typed.Matrices;
using Typed.Parsing;
using Typed.Rules;
using Typed.Text;

namespace Typed.Systems;

/// <summary>A system's matrices from a file, held to the dimensions and the class that the caller asks for.</summary>
internal sealed class StoredSystem<TState, TInput, TOutput>
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    private readonly Dense? _e;
    private readonly Realization _system;

    private StoredSystem(Workspace workspace, StoredModel model, bool mayHaveE)
    {
        SampleTime = model.Step > 0 ? model.Step : null;
        (_e, _system) = Realize(model, model.Step == 0 ? TimeBase.Continuous : TimeBase.Discrete(SampleTime));
        if (!mayHaveE && _e is not null && !_e.Entries.SequenceEqual(Dense.Identity(_system.Order).Entries))
        {
            throw new TextFault(
                0,
                $"{(model is StoredRatios ? "it is not proper" : "it has an 'E' that is not the identity")}; load it as a descriptor system"
            );
        }

        foreach (
            (Axis axis, int count, string what) in (ReadOnlySpan<(Axis, int, string)>)
                [
                    (Dimensions<TState>.Axis, _system.Order, "state"),
                    (Dimensions<TInput>.Axis, _system.D.Columns, "input"),
                    (Dimensions<TOutput>.Axis, _system.D.Rows, "output"),
                ]
        )
        {
            if (!axis.Admits(count))
            {
                throw workspace.Listing(
                    $"the system has {Wording.Count(count, what, what + "s")}, but '{axis.Name}' has {Wording.Entries(axis.Size)}",
                    DiagnosticIds.WrongLength
                );
            }
        }
    }

    public Matrix<TState, TState> E => new(_e ?? Dense.Identity(_system.Order));

    public Matrix<TState, TState> A => new(_system.A);

    public Matrix<TState, TInput> B => new(_system.B);

    public Matrix<TOutput, TState> C => new(_system.C);

    public Matrix<TOutput, TInput> D => new(_system.D);

    public double? SampleTime { get; }

    public static StoredSystem<TState, TInput, TOutput> Find(
        string path,
        string? variable,
        bool isDiscrete,
        bool mayHaveE
    ) => Read(path, variable is null ? null : [variable], workspace => workspace.Find(variable), isDiscrete, mayHaveE);

    public static StoredSystem<TState, TInput, TOutput> Take(string path, MatrixNames names, bool isDiscrete)
    {
        ArgumentException.ThrowIfNullOrEmpty(names.A, "a");
        return Read(path, [.. names.All], workspace => workspace.Take(names), isDiscrete, mayHaveE: true);
    }

    private static StoredSystem<TState, TInput, TOutput> Read(
        string path,
        string[]? wanted,
        Func<Workspace, StoredModel> find,
        bool isDiscrete,
        bool mayHaveE
    ) =>
        DataFile.ReadVariables(
            path,
            name => wanted?.Any(variable => variable == name || variable.Split('.')[0] == name) ?? true,
            (variables, isOwn) =>
            {
                var workspace = new Workspace(variables, isOwn, isDiscrete);
                return new StoredSystem<TState, TInput, TOutput>(workspace, find(workspace), mayHaveE);
            }
        );

    private static (Dense? E, Realization System) Realize(StoredModel model, TimeBase time)
    {
        static Dense Of(Table table) => new(table.Rows, table.Columns, table.Values);
        if (model is StoredMatrices stored)
        {
            return (
                stored.E is null ? null : Of(stored.E),
                new([Of(stored.A)], Of(stored.B), Of(stored.C), Of(stored.D))
            );
        }

        try
        {
            return RatioRealization.Of((StoredRatios)model, time);
        }
        catch (TypedException fault)
        {
            throw new TextFault(0, $"its transfer function cannot be used: {fault.Message}");
        }
    }
}
