namespace Typed.Plots;

/// <summary>A system as a chart shows it, whatever its dimensions. <c>system.Named("…")</c> makes one.</summary>
public sealed class NamedSystem
{
    private NamedSystem(string name, ILinearSystem<Dynamic, Dynamic, Dynamic> system, Channel[] channels) =>
        (Name, System, Channels) = (name, system, channels);

    internal string Name { get; }

    internal ILinearSystem<Dynamic, Dynamic, Dynamic> System { get; }

    /// <summary>The system without an E, for the charts that only a proper system has.</summary>
    internal StateSpace<Dynamic, Dynamic, Dynamic> WithoutE =>
        field ??= System switch
        {
            ContinuousDescriptorSystem<Dynamic, Dynamic, Dynamic> continuous => continuous.ToStateSpace(),
            DescriptorSystem<Dynamic, Dynamic, Dynamic> discrete => discrete.ToStateSpace(),
            _ => (StateSpace<Dynamic, Dynamic, Dynamic>)System,
        };

    internal IReadOnlyList<Channel> Channels { get; }

    internal bool IsDiscrete => System is IDiscreteSystem<Dynamic, Dynamic, Dynamic>;

    internal double? SampleTime => (System as IDiscreteSystem<Dynamic, Dynamic, Dynamic>)?.SampleTime;

    /// <summary>Whether its times are steps, since it is discrete and has no sample time.</summary>
    internal bool CountsSteps => IsDiscrete && SampleTime is null;

    /// <summary>The name in the legend.</summary>
    public override string ToString() => Name;

    internal static NamedSystem Of<TState, TInput, TOutput>(
        ILinearSystem<TState, TInput, TOutput> system,
        string name,
        int? output,
        int? input
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(system);
        ArgumentNullException.ThrowIfNull(name);
        Range rows = Picked(output, system.D.RowCount, nameof(output)),
            columns = Picked(input, system.D.ColumnCount, nameof(input));
        Matrix<Dynamic, Dynamic> a = system.A.Slice(.., ..),
            b = system.B.Slice(.., columns),
            c = system.C.Slice(rows, ..),
            d = system.D.Slice(rows, columns);
        ILinearSystem<Dynamic, Dynamic, Dynamic> part = system switch
        {
            ContinuousDescriptorSystem<TState, TInput, TOutput> own => ContinuousDescriptorSystem.Create(
                own.E.Slice(.., ..),
                a,
                b,
                c,
                d,
                own.Tolerance
            ),
            DescriptorSystem<TState, TInput, TOutput> own => DescriptorSystem.Create(
                own.E.Slice(.., ..),
                a,
                b,
                c,
                d,
                own.Tolerance
            ),
            DiscreteStateSpace<TState, TInput, TOutput> => DiscreteStateSpace.Create(a, b, c, d),
            _ => ContinuousStateSpace.Create(a, b, c, d),
        };
        if (system is IDiscreteSystem<TState, TInput, TOutput> { SampleTime: { } step })
        {
            part = part is DescriptorSystem<Dynamic, Dynamic, Dynamic> descriptor
                ? descriptor.WithSampleTime(step)
                : ((DiscreteStateSpace<Dynamic, Dynamic, Dynamic>)part).WithSampleTime(step);
        }

        IEnumerable<Channel> channels =
            from row in Enumerable.Range(0, d.RowCount)
            from column in Enumerable.Range(0, d.ColumnCount)
            select new Channel(
                row,
                column,
                Labels.Component<TOutput>(output ?? row, system.D.RowCount, "Output"),
                Labels.Component<TInput>(input ?? column, system.D.ColumnCount, "Input")
            );
        return new(name, part, [.. channels]);
    }

    /// <summary>The systems of one chart, which must agree on what their times mean.</summary>
    internal static NamedSystem[] Checked(IReadOnlyList<NamedSystem> systems, bool needsChannels)
    {
        ArgumentNullException.ThrowIfNull(systems);
        string? fault =
            systems.Count == 0 || systems.Any(system => system is null) ? "must hold at least one system, and no null"
            : !needsChannels ? null
            : systems.Any(system => system.Channels.Count == 0) ? "must each have an input and an output"
            : systems.Any(system => system.CountsSteps != systems[0].CountsSteps)
                ? "must share a unit of time: give each discrete system one with WithSampleTime"
            : null;
        return fault is null ? [.. systems] : throw new ArgumentException($"'systems' {fault}", nameof(systems));
    }

    private static Range Picked(int? index, int count, string name) =>
        index switch
        {
            null => ..,
            { } k when k >= 0 && k < count => k..(k + 1),
            _ => throw new ArgumentOutOfRangeException(name, index, $"The system has {count} {name}s, counted from 0"),
        };
}

/// <summary>The path from one input to one output, by their places and their names.</summary>
internal sealed record Channel(int Row, int Column, string Output, string Input)
{
    public string Name => $"{Input} to {Output}";
}
