namespace Typed.Arrays;

/// <summary>Lists of rows or of columns.</summary>
internal static class Indices
{
    public static int[] All(int count) => [.. Enumerable.Range(0, count)];

    /// <summary>The indices at some places of a list.</summary>
    public static int[] At(this int[] indices, int[] places) => Array.ConvertAll(places, place => indices[place]);
}
