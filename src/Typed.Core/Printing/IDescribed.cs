namespace Typed.Printing;

/// <summary>
/// A system, by the values that define it. A system equals only itself, but results that hold systems compare these.
/// </summary>
internal interface IDescribed
{
    (string Name, object? Value)[] Members { get; }
}

/// <summary>Equality of what results hold.</summary>
internal static class Contents
{
    public static bool AreEqual(object? left, object? right) =>
        left is IDescribed first && right is IDescribed second
            ? first.GetType() == second.GetType() && first.Members.SequenceEqual(second.Members)
            : Equals(left, right);

    public static int Hash(object? value) =>
        value is IDescribed described ? described.Members.Aggregate(0, HashCode.Combine) : value?.GetHashCode() ?? 0;
}
