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

    public bool Admits(int size) => !IsFixed || size == Size;

    public string Label(int index) => index < Components.Count ? Components[index] : Wording.Number(index);
}
