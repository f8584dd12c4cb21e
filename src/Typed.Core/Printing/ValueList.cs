using System.Collections.ObjectModel;
using System.Diagnostics.CodeAnalysis;

namespace Typed.Printing;

/// <summary>A list that the library returns. It prints its items, and equals another with equal items.</summary>
/// <param name="items">The items, which must not change afterwards.</param>
/// <param name="text">An item's text in a numeric format, where <see cref="Display.Text"/> does not know it.</param>
internal sealed class ValueList<T>(T[] items, Func<T, string?, string>? text)
    : ReadOnlyCollection<T>(items),
        IFormattable
{
    public override bool Equals(object? obj) => obj is ValueList<T> other && this.SequenceEqual(other);

    public override int GetHashCode() => this.Aggregate(Count, HashCode.Combine);

    public override string ToString() => ToString(null, null);

    public string ToString(string? format, IFormatProvider? formatProvider) =>
        Display.List(this, item =>
            text?.Invoke(item, format) ?? Display.Text(item is ILabelled { Scalar: { } only } ? only : item, format)
        );
}

/// <summary>Makes the lists that the library returns.</summary>
internal static class ValueList
{
    [return: NotNullIfNotNull(nameof(items))]
    public static ValueList<T>? ToValueList<T>(this IEnumerable<T>? items, Func<T, string?, string>? text = null) =>
        items is null ? null : items as ValueList<T> ?? new([.. items], text);
}
