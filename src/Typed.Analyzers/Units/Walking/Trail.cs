using Microsoft.CodeAnalysis;

namespace Typed.Analyzers.Units;

/// <summary>A variable, or a member of the object that a variable holds.</summary>
/// <param name="Symbol">The variable or the member.</param>
/// <param name="Owner">What holds the object, or null for a variable, a static member or one of the member's own object.</param>
internal readonly record struct Slot(ISymbol Symbol, ISymbol? Owner = null)
{
    public bool Equals(Slot other) =>
        SymbolEqualityComparer.Default.Equals(Symbol, other.Symbol)
        && SymbolEqualityComparer.Default.Equals(Owner, other.Owner);

    public override int GetHashCode() => SymbolEqualityComparer.Default.GetHashCode(Symbol);
}

/// <summary>The units of what has been assigned on the way to a point in the code.</summary>
internal sealed class Trail(Dictionary<Slot, Quantity?> values)
{
    public Trail()
        : this([]) { }

    public Dictionary<Slot, Quantity?> Values => values;

    /// <summary>Whether it has ended in a return, a throw or a jump.</summary>
    public bool HasEnded { get; set; }

    /// <summary>What holds where two paths meet.</summary>
    public static Trail Meet(Trail? first, Trail second)
    {
        if (first is null || first.HasEnded || second.HasEnded)
        {
            return first is null || first.HasEnded ? second : first;
        }

        var met = new Trail();
        foreach (Slot slot in first.Values.Keys.Union(second.Values.Keys))
        {
            met.Values[slot] =
                first.Values.TryGetValue(slot, out Quantity? one)
                && second.Values.TryGetValue(slot, out Quantity? other)
                    ? Quantity.Either(one, other)
                    : null;
        }

        return met;
    }

    public Trail Copy() => new(new(values)) { HasEnded = HasEnded };

    public void Forget(Func<ISymbol, bool> isStale)
    {
        foreach (Slot slot in values.Keys.Where(slot => isStale(slot.Symbol)).ToArray())
        {
            values[slot] = null;
        }
    }
}
