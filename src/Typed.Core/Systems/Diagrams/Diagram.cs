using Typed.Arrays;
using Typed.Errors;
using Typed.Matrices;
using Typed.Rules;

namespace Typed.Systems;

/// <summary>
/// Any block of a diagram, before it is given its class: a gain, or a system of any 1D kind. A state may be the output of a delay
/// and not of an integrator. Its equation is then x(t + τ) = Ax + Bu, and the formulas that connect systems hold as they are.
/// </summary>
/// <param name="System">A, B, C and D.</param>
/// <param name="Input">The inputs.</param>
/// <param name="Output">The outputs.</param>
internal sealed partial record Diagram(Realization System, Terminal Input, Terminal Output)
{
    private static readonly Diagrams<Diagram> Wiring = new(new Algebra());

    /// <summary>E, or null for the identity.</summary>
    public Dense? E { get; init; }

    /// <summary>For each state its delay τ, or 0 if it has a rate of change.</summary>
    public double[] Delays { get; init; } = new double[System.Order];

    /// <summary>The sizes of the state's dynamic parts, if those are known.</summary>
    public int[]? StateParts { get; init; } = [];

    public double? SampleTime { get; init; }

    public double Tolerance { get; init; }

    public Dense Mass => E ?? Dense.Identity(System.Order);

    /// <summary>The matrices, as a system keeps them.</summary>
    public Realization Matrices => System with { Parts = new(StateParts, Input.Parts, Output.Parts) };

    public (int Outputs, int Inputs) Counts => (Output.Count, Input.Count);

    public static Diagram Of(Realization system) =>
        new(system, Terminal.Untyped(system.D.Columns), Terminal.Untyped(system.D.Rows));

    public static Diagram Of(LinearModel model) =>
        Of(model.System) with
        {
            E = model.E,
            SampleTime = model.Time.SampleTime,
            Tolerance = model.Tolerance,
        };

    public static Diagram Of<TState, TInput, TOutput>(LinearModel model)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        Realization system = model.System;
        return Of(model) with
        {
            StateParts = Parts<TState>.Of(system.Order, system.Parts.State),
            Input = Terminal.Of<TInput>(system.D.Columns, system.Parts.Input),
            Output = Terminal.Of<TOutput>(system.D.Rows, system.Parts.Output),
        };
    }

    public static Diagram Gain<TOutput, TInput>(IMatrix<TOutput, TInput> gain, string name)
        where TOutput : struct, IDimension<TOutput>
        where TInput : struct, IDimension<TInput>
    {
        Dense entries = Arguments.Finite(gain, name);
        var parts = MatrixParts.Of(gain);
        return new(
            Realization.OfGain(entries),
            Terminal.Of<TInput>(entries.Columns, parts.Columns),
            Terminal.Of<TOutput>(entries.Rows, parts.Rows)
        );
    }

    /// <summary>A multiple of the identity.</summary>
    public static Diagram Gain(double gain, int order, string name)
    {
        Guard.Finite(gain, name);
        return Wiring.Identity(order, gain);
    }

    /// <summary>Each signal behind a delay of its own. One time may stand for all.</summary>
    public static Diagram Delay(IReadOnlyList<double> delays, Terminal signals, string name)
    {
        ArgumentNullException.ThrowIfNull(delays, name);
        double[] times = delays.Count == 1 ? [.. Enumerable.Repeat(delays[0], signals.Count)] : [.. delays];
        Guard.Length(times.Length, signals.Count, name);
        Guard.Finite(times, name);
        Array.ForEach(times, time => Guard.ZeroToInfinity(time, name));
        int[] late = [.. Indices.All(times.Length).Where(k => times[k] > 0)];
        Dense into = Dense.Identity(times.Length).RowsAt(late),
            direct = Dense.Diagonal([.. times.Select(time => time > 0 ? 0.0 : 1)]);
        return new(new([new(late.Length, late.Length)], into, into.Transpose(), direct), signals, signals)
        {
            Delays = [.. late.Select(k => times[k])],
        };
    }

    /// <summary>Blocks that each keep their own ports. There may be none.</summary>
    public static Diagram Diagonal(IEnumerable<Diagram> blocks) =>
        blocks.Aggregate(Wiring.Identity(0), (whole, next) =>
            whole.Linked(Link.Diagonal, next, nameof(blocks)).Untyped()
        );

    /// <summary>Blocks of one input and one output, as the entries of a matrix, column by column.</summary>
    public static Diagram OfEntries(Diagram[] entries, int outputs, int inputs)
    {
        int order = entries.Sum(entry => entry.System.Order),
            start = 0;
        Guard.Order(order, nameof(entries));
        Dense? e = entries.Any(entry => entry.E is not null) ? new Dense(order, order) : null;
        Realization whole = new([new(order, order)], new(order, inputs), new(outputs, order), new(outputs, inputs));
        foreach ((int k, Diagram entry) in entries.Index())
        {
            (int[] output, int[] input, int[] states) = (
                [k % outputs],
                [k / outputs],
                [.. Enumerable.Range(start, entry.System.Order)]
            );
            e?.SetAt(states, states, entry.Mass);
            whole.A.SetAt(states, states, entry.System.A);
            whole.B.SetAt(states, input, entry.System.B);
            whole.C.SetAt(output, states, entry.System.C);
            whole.D.SetAt(output, input, entry.System.D);
            start += states.Length;
        }

        return Of(whole) with
        {
            E = e,
            Delays = [.. entries.SelectMany(entry => entry.Delays)],
            SampleTime = entries.Max(entry => entry.SampleTime),
            Tolerance = entries.Select(entry => entry.Tolerance).DefaultIfEmpty().Max(),
        };
    }

    /// <summary>The blocks of a grid, given by rows.</summary>
    public static Diagram Grid<TBlock>(IReadOnlyList<IReadOnlyList<TBlock>> rows, Func<TBlock, Diagram> block)
    {
        ArgumentNullException.ThrowIfNull(rows);
        if (rows.Count == 0 || rows.Any(row => row is not { Count: > 0 }))
        {
            throw Failure.Invalid(nameof(rows), "'rows' must have a row, and each row a block");
        }

        foreach ((int k, IReadOnlyList<TBlock> row) in rows.Index().Where(row => row.Item.Count != rows[0].Count))
        {
            throw Failure.WrongLength(nameof(rows), Wording.RaggedRow(k, row.Count, rows[0].Count));
        }

        Diagram[] entries = [.. from column in Indices.All(rows[0].Count) from row in rows select block(row[column])];
        Diagram timed = entries.MaxBy(entry => entry.SampleTime)!;
        foreach (Diagram entry in entries)
        {
            Arguments.ThrowIfViolated(SystemRules.Ports(nameof(rows), entry.Counts, (1, 1)));
            timed.RequireTimeOf(entry, nameof(rows));
        }

        return OfEntries(entries, rows.Count, rows[0].Count);
    }

    /// <exception cref="TypedException">The ports or the sample times do not fit, or an algebraic loop has no unique solution.</exception>
    public Diagram Connect(Link link, Diagram second, string name)
    {
        second.RequirePorts(Links.Needed(link, (Output, Input), (second.Output, second.Input)), name);
        RequireTimeOf(second, name);
        return Linked(link, second, name);
    }

    private Diagram Untyped() =>
        this with
        {
            Input = Terminal.Untyped(Input.Count),
            Output = Terminal.Untyped(Output.Count),
        };

    private void RequirePorts((Terminal Outputs, Terminal Inputs) needed, string name)
    {
        if (!Terminal.Fit(Input.Axis, needed.Inputs.Axis) || !Terminal.Fit(Output.Axis, needed.Outputs.Axis))
        {
            throw Failure.Shape(
                name,
                $"'{name}' goes from {Input.Axis.Name} to {Output.Axis.Name}, but must go from {needed.Inputs.Axis.Name} to {needed.Outputs.Axis.Name}"
            );
        }

        Arguments.ThrowIfViolated(SystemRules.Ports(name, Counts, (needed.Outputs.Count, needed.Inputs.Count)));
    }

    public void RequireTimeOf(Diagram other, string name)
    {
        if ((SampleTime, other.SampleTime) is ({ } one, { } another))
        {
            Arguments.ThrowIfViolated(SystemRules.SampleTimes(name, one, another));
        }
    }

    private Diagram Linked(Link link, Diagram second, string name)
    {
        Realization whole = Connection.Connect(link, System, second.System)
            ?? throw Failure.Singular(name, SystemRules.SingularLoop);
        bool isClosedLoop =
            link == Link.Feedback
            || (System.IsClosedLoop && second.System.Order == 0)
            || (second.System.IsClosedLoop && System.Order == 0);
        (Terminal output, Terminal input) = Links.Result(
            link,
            (Output, Input),
            (second.Output, second.Input),
            (one, next) => one.Then(next)
        );
        return new(whole with { IsClosedLoop = isClosedLoop }, input, output)
        {
            E = (E ?? second.E) is null ? null : Dense.BlockDiagonal(Mass, second.Mass),
            Delays = [.. Delays, .. second.Delays],
            StateParts = MatrixParts.Joined(StateParts, second.StateParts),
            SampleTime = SampleTime ?? second.SampleTime,
            Tolerance = Math.Max(Tolerance, second.Tolerance),
        };
    }

    private sealed class Algebra : ISystemAlgebra<Diagram>
    {
        public (int Outputs, int Inputs) Ports(Diagram system) => system.Counts;

        public Diagram Gain(int outputs, int inputs, Func<int, int, double> entry) =>
            Of(Realization.OfGain(Dense.Generate(outputs, inputs, entry)));

        public Diagram Connect(Link link, Diagram first, Diagram second) => first.Linked(link, second, "back");
    }
}
