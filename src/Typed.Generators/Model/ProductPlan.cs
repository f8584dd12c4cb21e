using Typed.Rules;

namespace Typed.Generators.Model;

/// <summary>
/// Decides where each product operator lives. C# has no generic member operators, so L.By&lt;K&gt; times
/// K.By&lt;TCols&gt; needs one operator for each pair (L, K). It is a member of K.By where that type may mention L, and
/// an extension otherwise.
/// </summary>
internal sealed record ProductPlan(
    EquatableArray<DimensionModel> Declared,
    ReferencedDimensions Referenced,
    string AssemblyName
)
{
    /// <summary>
    /// The dimensions that the project names together. They are looked for only where there are too many to serve every
    /// pair.
    /// </summary>
    public EquatableArray<(string, string)> Named { get; init; } = new([]);

    public IEnumerable<DimensionReference> All => Declared.Select(model => model.Self).Concat(Referenced.Dimensions);

    public static bool FitsInline(DimensionReference rows, DimensionReference columns) =>
        rows.Size * columns.Size <= Limits.InlineEntries;

    public Neighbourhoods FindNeighbourhoods() =>
        new(
            [.. All.Select(dimension => dimension.Type)],
            Named,
            Referenced.Products.Usable.Concat(Referenced.Products.Contested)
        );

    public IEnumerable<DimensionReference> MemberProducts(DimensionReference inner, Neighbourhoods near) =>
        All.Where(left =>
            near.Meet(left, inner) && FitsInline(left, inner) && left.Visibility.Covers(inner.Visibility)
        );

    public IEnumerable<(DimensionReference Left, DimensionReference Inner)> ExtensionProducts(Neighbourhoods near)
    {
        var provided = new HashSet<(string, string)>(Referenced.Products.Usable);
        provided.UnionWith(
            Declared.SelectMany(inner => MemberProducts(inner.Self, near).Select(left => (left.Type, inner.Self.Type)))
        );
        return Pairs(provided, near);
    }

    public IEnumerable<(DimensionReference Rows, DimensionReference Columns)> Transposes(Neighbourhoods near) =>
        Pairs([.. Referenced.Transposes.Usable], near);

    /// <summary>
    /// An extension class is top-level, so it cannot name a private dimension. Core's heap operations serve those.
    /// </summary>
    private IEnumerable<(DimensionReference, DimensionReference)> Pairs(
        HashSet<(string, string)> provided,
        Neighbourhoods near
    )
    {
        DimensionReference[] visible = [.. All.Where(dimension => dimension.Visibility.IsAssemblyWide)];
        return from first in visible
            from second in visible
            where near.Meet(first, second) && FitsInline(first, second) && !provided.Contains((first.Type, second.Type))
            select (first, second);
    }
}
