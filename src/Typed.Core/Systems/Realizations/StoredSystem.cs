using Typed.Arrays;
using Typed.Matrices;
using Typed.Parsing;
using Typed.Rules;
using Typed.Text;

namespace Typed.Systems;

/// <summary>A system's matrices as a file names them, with MATLAB's conventions for those that are missing.</summary>
internal sealed class StoredSystem<TState, TInput, TOutput>
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    /// <summary>What MATLAB, SciPy and Octave call the sample time.</summary>
    private static readonly string[] StepNames = ["Ts", "ts", "dt", "tsam"];

    private readonly Dense? _e;
    private readonly Realization _system;

    public StoredSystem(string path, string? variable, bool isDiscrete, bool mayHaveE) =>
        (_e, _system, SampleTime) = DataFile.ReadVariables(
            path,
            name => variable is null || variable.Split('.')[0] == name,
            variables => Read(variables, Prefix(variables, variable), isDiscrete, mayHaveE)
        );

    public Matrix<TState, TState> E => new(_e ?? Dense.Identity(_system.Order));

    public Matrix<TState, TState> A => new(_system.A);

    public Matrix<TState, TInput> B => new(_system.B);

    public Matrix<TOutput, TState> C => new(_system.C);

    public Matrix<TOutput, TInput> D => new(_system.D);

    public double? SampleTime { get; }

    /// <summary>
    /// The struct that is named; or else none, if there is an A outside any; or else the only one with an A.
    /// </summary>
    private static string Prefix(List<StoredVariable> variables, string? variable)
    {
        string[] prefixes =
        [
            .. variables
                .Where(stored => stored.Name.Split('.')[^1] is "A" or "a")
                .Select(stored => stored.Name[..^1])
                .Where(prefix => variable is null || prefix == variable + ".")
                .Distinct(),
        ];
        if (
            prefixes.Length == 0
            && variables.Where(stored => variable is null || stored.Name == variable).ToList() is [var only]
        )
        {
            // A model object explains itself.
            only.Read();
        }

        return prefixes.Contains("") ? ""
            : prefixes.Length == 1 ? prefixes[0]
            : throw new TextFault(
                0,
                $"{(prefixes.Length > 1 ? "there are several systems, so name one as the variable" : $"there is no '{variable}{(variable is null ? "" : ".")}A'")}; {StoredVariable.List(variables)}"
            );
    }

    private static (Dense? E, Realization System, double? SampleTime) Read(
        List<StoredVariable> variables,
        string prefix,
        bool isDiscrete,
        bool mayHaveE
    )
    {
        // Where there is an A, a lower-case c is more likely a damping constant than the output matrix.
        bool isUpper = variables.Any(stored => stored.Name == prefix + "A");
        StoredVariable? Find(string name) =>
            variables.LastOrDefault(stored =>
                stored.Name == prefix + (isUpper || name.Length > 1 ? name : name.ToLowerInvariant())
            );
        Dense? Matrix(string name, Axis rows, Axis columns)
        {
            if (Find(name) is not { } stored)
            {
                return null;
            }

            Table table = stored.Read();
            bool isDefault = name != "A" && (table is { Rows: 0, Columns: 0 } || (name == "D" && table.Values is [0]));
            table = isDefault ? table : (stored with { Read = () => table }).As(rows, columns);
            return isDefault ? null : new(table.Rows, table.Columns, table.Values);
        }

        static Axis Sized(Axis axis, int? size) =>
            axis.IsFixed || size is null ? axis : axis with { Size = size.Value };
        Dense a = Matrix("A", Dimensions<TState>.Axis, Dimensions<TState>.Axis)!;
        Axis state = Sized(Dimensions<TState>.Axis with { Name = "the state" }, a.Rows);
        MatrixParser.CheckShape(a.Rows, a.Columns, state, state, 0, "'A'");
        Dense? b = Matrix("B", state, Dimensions<TInput>.Axis),
            c = Matrix("C", Dimensions<TOutput>.Axis, state),
            e = Matrix("E", state, state);
        Axis input = Sized(Dimensions<TInput>.Axis, b?.Columns),
            output = Sized(Dimensions<TOutput>.Axis, c?.Rows);
        Dense? d = Matrix("D", output, input);
        if (!mayHaveE && e is not null && !e.Entries.SequenceEqual(Dense.Identity(a.Rows).Entries))
        {
            throw new TextFault(0, "it has an 'E' that is not the identity; load it as a descriptor system");
        }

        StoredVariable? time = StepNames.Select(Find).FirstOrDefault(stored => stored is { IsNumeric: true });
        double? step = time?.Read().Values is [var value] ? value : null;
        if (step is not null && (step != 0) != isDiscrete)
        {
            throw new TextFault(
                0,
                $"its '{time!.Name}' is {Wording.Number(step.Value)}, so load it as a {(isDiscrete ? "continuous" : "discrete")} system, or load its matrices one by one"
            );
        }

        return (
            e,
            Realization.From<TState, TInput, TOutput>(
                [(a.As<TState, TState>(), "A")],
                b?.As<TState, TInput>(),
                c?.As<TOutput, TState>(),
                d?.As<TOutput, TInput>()
            ),
            step
        );
    }
}
