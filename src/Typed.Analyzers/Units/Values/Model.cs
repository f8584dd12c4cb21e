namespace Typed.Analyzers.Units;

/// <summary>
/// An object of the library, such as a system, a design or a running block: the units that the letters of its rules stand for.
/// </summary>
internal sealed record Model : Quantity
{
    private static readonly Unit Second = UnitSymbol.Named("s");

    private readonly Dictionary<(string Letter, int Index), Unit> _letters = [];

    /// <summary>Its unit of time. A discrete system has none until it is given a sample time.</summary>
    public Unit? Time { get; set; }

    /// <summary>Its kind of time, or that of the system which it came from.</summary>
    public bool? IsDiscrete { get; init; }

    /// <summary>Whether it is a dual or a scaled system, whose signals do not have the units of their dimensions.</summary>
    public bool HasOwnUnits { get; init; }

    /// <summary>What a state is divided by on the left of its equation.</summary>
    public Unit Period =>
        IsDiscrete switch
        {
            true => Unit.One,
            false => Time ??= AnyTime(),
            null => this[nameof(Period)],
        };

    public Unit this[string letter, int index = 0] =>
        _letters.TryGetValue((letter, index), out Unit? unit) ? unit : _letters[(letter, index)] = UnitVariable.Fresh();

    public static Unit AnyTime() => Second * UnitVariable.Fresh(Freedom.TimeScale);

    /// <summary>An object that is made from another, or from nothing that is known.</summary>
    public static Model From(Model? source, bool? isDiscrete) =>
        new()
        {
            Time = source?.Time ?? (isDiscrete == false ? AnyTime() : null),
            IsDiscrete = isDiscrete ?? source?.IsDiscrete,
            HasOwnUnits = source?.HasOwnUnits == true,
        };
}
