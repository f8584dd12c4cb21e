namespace Typed.Analyzers.Units;

/// <summary>What a <see cref="UnitVariable"/> may turn out to be, from the least constrained to the most.</summary>
internal enum Freedom
{
    /// <summary>Any unit: a bare factor, or the unit of a cost.</summary>
    Any,

    /// <summary>
    /// The common factor of a vector that comes from code which is not followed. It may be a rate or a gain, so that the
    /// factor is 1 or has a dimension. It is no mere change of scale, such as from degrees to radians.
    /// </summary>
    Doubtful,

    /// <summary>The common factor of a vector parameter, or of a list of bare numbers. It is 1, unless it is used as a rate.</summary>
    Presumed,

    /// <summary>A model's unit of time, in seconds.</summary>
    TimeScale,
}

/// <summary>A unit that is not known yet.</summary>
internal sealed class UnitVariable(Freedom freedom) : Factor
{
    public Freedom Freedom { get; set; } = freedom;

    /// <summary>What the <see cref="Solver"/> has found it to be.</summary>
    public Unit? Value { get; set; }

    /// <summary>Whether its vector has been multiplied by a time, as a rate would be.</summary>
    public bool MayBeRate { get; set; }

    /// <summary>Whether another vector of the same quantity stands beside its own, so that either may be the rate of the other.</summary>
    public bool HasTwin { get; set; }

    public bool IsOfAVector => Freedom is Freedom.Doubtful or Freedom.Presumed;

    public static Unit Fresh(Freedom freedom = Freedom.Any) => Unit.Of(new UnitVariable(freedom));
}
