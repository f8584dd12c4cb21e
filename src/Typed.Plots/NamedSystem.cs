namespace Typed.Plots;

/// <summary>A system as a chart shows it, whatever its dimensions. <c>system.Named("…")</c> makes one.</summary>
public sealed class NamedSystem
{
    private readonly ILinearSystem<Dynamic, Dynamic, Dynamic>? _finite;

    private NamedSystem(string name, ILinearSystem<Dynamic, Dynamic, Dynamic>? finite, Channel[] channels) =>
        (Name, _finite, Channels) = (name, finite, channels);

    internal string Name { get; }

    /// <summary>The system, for the charts that need a finite order.</summary>
    internal ILinearSystem<Dynamic, Dynamic, Dynamic> System =>
        _finite
        ?? throw new ArgumentException("This chart needs a system of finite order: take ToPade of one with delays");

    /// <summary>The system, if it has delays.</summary>
    internal DelaySystem<Dynamic, Dynamic>? Delayed { get; private init; }

    /// <summary>The system without an E, for the charts that only a proper system has.</summary>
    internal StateSpace<Dynamic, Dynamic, Dynamic> WithoutE =>
        field ??= System switch
        {
            ContinuousDescriptorSystem<Dynamic, Dynamic, Dynamic> continuous => continuous.ToStateSpace(),
            DescriptorSystem<Dynamic, Dynamic, Dynamic> discrete => discrete.ToStateSpace(),
            _ => (StateSpace<Dynamic, Dynamic, Dynamic>)System,
        };

    internal IReadOnlyList<Channel> Channels { get; }

    internal bool IsDiscrete => _finite is IDiscreteSystem<Dynamic, Dynamic, Dynamic>;

    internal double? SampleTime => (_finite as IDiscreteSystem<Dynamic, Dynamic, Dynamic>)?.SampleTime;

    /// <summary>Whether its times are steps, since it is discrete and has no sample time.</summary>
    internal bool CountsSteps => IsDiscrete && SampleTime is null;

    /// <summary>The highest frequency that it has: infinity, unless it is discrete.</summary>
    internal double NyquistFrequency => IsDiscrete ? Math.PI / (SampleTime ?? 1) : double.PositiveInfinity;

    /// <summary>The response at the frequencies that the library chooses for it.</summary>
    internal BodeResponse<Dynamic, Dynamic> OwnResponse => field ??= Delayed?.Bode() ?? System.Bode();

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
        int[] rows = Picked(output, system.D.RowCount, nameof(output)),
            columns = Picked(input, system.D.ColumnCount, nameof(input));
        Matrix<Dynamic, Dynamic> a = system.A.Slice(.., ..),
            b = system.B.Slice(.., input is { } j ? j..(j + 1) : ..),
            c = system.C.Slice(output is { } i ? i..(i + 1) : .., ..),
            d = Matrix<Dynamic, Dynamic>.Create(rows.Length, columns.Length, (row, column) =>
                system.D[rows[row], columns[column]]
            );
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

        return new(name, part, ChannelsOf<TInput, TOutput>(rows, columns, system.D.RowCount, system.D.ColumnCount));
    }

    internal static NamedSystem Of<TInput, TOutput>(
        DelaySystem<TInput, TOutput> system,
        string name,
        int? output,
        int? input
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(system);
        ArgumentNullException.ThrowIfNull(name);
        int[] rows = Picked(output, system.OutputCount, nameof(output)),
            columns = Picked(input, system.InputCount, nameof(input));
        return new(name, null, ChannelsOf<TInput, TOutput>(rows, columns, system.OutputCount, system.InputCount))
        {
            Delayed = system.PickOutputs([.. rows]).PickInputs([.. columns]),
        };
    }

    internal BodeResponse<Dynamic, Dynamic> Bode(IReadOnlyList<double> frequencies) =>
        Delayed?.Bode(frequencies) ?? System.Bode(frequencies);

    internal StabilityMargins Margins() => Delayed?.Margins() ?? System.Margins();

    internal int Encirclements() => Delayed?.Encirclements() ?? System.Encirclements();

    internal bool IsStable() => Delayed?.IsStable() ?? System.IsStable();

    internal StepMetrics StepMetrics(Channel channel, double band) =>
        Delayed?.StepMetrics(channel.Row, channel.Column, band)
        ?? System.StepMetrics(channel.Row, channel.Column, band);

    internal SingularValueResponse SingularValues(IReadOnlyList<double> frequencies) =>
        Delayed?.SingularValues(frequencies) ?? System.SingularValues(frequencies);

    internal TimeResponse<Dynamic, Dynamic> StepResponse(double? horizon = null) =>
        Delayed?.StepResponse(horizon) ?? System.StepResponse(horizon);

    /// <summary>A channel's DC gain, or null if it is infinite.</summary>
    internal double? DcGain(Channel channel)
    {
        try
        {
            return Delayed?.DcGain(channel.Row, channel.Column) ?? System.DcGain(channel.Row, channel.Column);
        }
        catch (TypedException fault)
            when (fault.Reason is FailureReason.NoUniqueSolution or FailureReason.ToleranceNotMet)
        {
            return null;
        }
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

    private static Channel[] ChannelsOf<TInput, TOutput>(int[] rows, int[] columns, int outputs, int inputs)
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        [
            .. from row in rows.Index()
            from column in columns.Index()
            select new Channel(
                row.Index,
                column.Index,
                Labels.Component<TOutput>(row.Item, outputs, "Output"),
                Labels.Component<TInput>(column.Item, inputs, "Input")
            ),
        ];

    private static int[] Picked(int? index, int count, string name) =>
        index switch
        {
            null => [.. Enumerable.Range(0, count)],
            { } k when k >= 0 && k < count => [k],
            _ => throw new ArgumentOutOfRangeException(name, index, $"The system has {count} {name}s, counted from 0"),
        };
}

/// <summary>The path from one input to one output, by their places and their names.</summary>
internal sealed record Channel(int Row, int Column, string Output, string Input)
{
    public string Name => $"{Input} to {Output}";
}
