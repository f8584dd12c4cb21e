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

    private StoredSystem(Workspace workspace, StoredModel model, bool mayHaveE, bool mayHaveDelays)
    {
        if (model is { Step: 0, Delays: not null } && !mayHaveDelays)
        {
            throw new TextFault(0, "it has a delay; load it with DelaySystem.Load");
        }

        SampleTime = model.Step > 0 ? model.Step : null;
        Diagram = Realize(model, model.Step == 0 ? TimeBase.Continuous : TimeBase.Discrete(SampleTime));
        SharesPoles = model is StoredRatios { Entries.Length: > 1, Delays.Entries.Length: > 0 };
        (_e, _system) = (Diagram.E, Diagram.System);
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

    public Diagram Diagram { get; }

    /// <summary>Whether its entries have delays of their own, and so may each still have a copy of one pole.</summary>
    public bool SharesPoles { get; }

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
        bool mayHaveE,
        bool mayHaveDelays = false
    ) =>
        Read(
            path,
            variable is null ? null : [variable],
            workspace => workspace.Find(variable),
            isDiscrete,
            mayHaveE,
            mayHaveDelays
        );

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
        bool mayHaveE,
        bool mayHaveDelays = false
    ) =>
        DataFile.ReadVariables(
            path,
            name => wanted?.Any(variable => variable == name || variable.Split('.')[0] == name) ?? true,
            (variables, isOwn) =>
            {
                var workspace = new Workspace(variables, isOwn, isDiscrete);
                return new StoredSystem<TState, TInput, TOutput>(workspace, find(workspace), mayHaveE, mayHaveDelays);
            }
        );

    private static Diagram Realize(StoredModel model, TimeBase time)
    {
        static Dense Of(Table table) => new(table.Rows, table.Columns, table.Values);
        Diagram Delay(double[] delays) =>
            time.IsDiscrete
                ? Diagram.Of(Realization.OfShifts(Array.ConvertAll(delays, steps => (int)steps)))
                : Diagram.Delay(delays, Terminal.Untyped(delays.Length), nameof(delays));
        Diagram Series(Diagram first, Diagram next) => first.Connect(Link.Series, next, nameof(next));
        try
        {
            Diagram system = model is StoredMatrices stored
                ? Diagram.Of(new Realization([Of(stored.A)], Of(stored.B), Of(stored.C), Of(stored.D))) with
                {
                    E = stored.E is null ? null : Of(stored.E),
                }
                : RatioRealization.Of((StoredRatios)model, (entry, k) =>
                    model.Delays?.Entries is [_, ..] own ? Series(Delay([own[k]]), entry) : entry
                );

            // Entries share their poles. Each copy that is left would be a mode that no gain can move.
            if (
                model is StoredRatios { Entries.Length: > 1 }
                && system.E is null
                && system.Delays.All(delay => delay == 0)
            )
            {
                system = Diagram.Of(new LinearModel(system.System, time).Forward.Minimal(0, default));
            }

            return model.Delays is { } delays
                ? Series(Series(Delay(delays.Inputs), system), Delay(delays.Outputs))
                : system;
        }
        catch (TypedException fault)
        {
            throw new TextFault(0, $"its transfer function cannot be used: {fault.Message}");
        }
    }
}
