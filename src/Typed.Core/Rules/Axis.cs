namespace Typed.Rules;

/// <summary>A dimension as a message needs it.</summary>
/// <param name="Name">The dimension's type name.</param>
/// <param name="Size">Its size, or 0 where that is known only at run time.</param>
/// <param name="Components">Its component names, or none.</param>
internal sealed record Axis(string Name, int Size, IReadOnlyList<string> Components)
{
    public static Axis Dynamic { get; } = new("Dynamic", 0, []);

    /// <summary>The columns of a vector, which messages leave out.</summary>
    public static Axis None { get; } = new("", 1, []);

    public bool IsFixed => Size > 0;

    /// <summary>Its components' units, or none. One that has no unit is empty.</summary>
    public IReadOnlyList<string> Units { get; init; } = [];

    /// <summary>The two parts of a joined dimension.</summary>
    public (Axis First, Axis Second)? Parts { get; private init; }

    /// <summary>Two dimensions end to end. Where their components' names would clash, each tells its part.</summary>
    public static Axis Join(Axis first, Axis second)
    {
        string name = $"Joined<{first.Name}, {second.Name}>";
        if (!first.IsFixed || !second.IsFixed)
        {
            return new(name, 0, []) { Parts = (first, second) };
        }

        static IEnumerable<string> Names(Axis part) =>
            part.Components.Count > 0
                ? part.Components
                : Enumerable.Range(0, part.Size).Select(i => $"{part.Name}[{part.Label(i)}]");
        IEnumerable<string> components =
            first.Components.Count + second.Components.Count == 0 ? []
            : Names(first).Intersect(Names(second)).Any()
                ? Names(first).Select(own => "First." + own).Concat(Names(second).Select(own => "Second." + own))
            : Names(first).Concat(Names(second));
        static IEnumerable<string> UnitsOf(Axis part) =>
            part.Units.Count > 0 ? part.Units : Enumerable.Repeat("", part.Size);
        return new(name, first.Size + second.Size, [.. components])
        {
            Parts = (first, second),
            Units = first.Units.Count + second.Units.Count == 0 ? [] : [.. UnitsOf(first), .. UnitsOf(second)],
        };
    }

    public bool Admits(int size) => !IsFixed || size == Size;

    public string Label(int index) => index < Components.Count ? Components[index] : Wording.Number(index);

    /// <summary>The index of a named component, or −1. It allocates nothing.</summary>
    public int IndexOf(string component)
    {
        int index = Components.Count - 1;
        while (index >= 0 && Components[index] != component)
        {
            index--;
        }

        return index;
    }

    /// <summary>The index of a port: a named component, or a part of size 1 by the name of its dimension. It is −1 if there is none, or two.</summary>
    public int IndexOfPort(string name)
    {
        if (IndexOf(name) is >= 0 and var index)
        {
            return index;
        }

        if (!IsFixed || Parts is not var (first, second))
        {
            return Size == 1 && Name == name ? 0 : -1;
        }

        return (first.IndexOfPort(name), second.IndexOfPort(name)) switch
        {
            (>= 0 and var own, < 0) => own,
            (< 0, >= 0 and var own) => first.Size + own,
            _ => -1,
        };
    }
}
