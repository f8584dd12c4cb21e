using Typed.Contracts;

namespace Typed.Generators.Model;

/// <summary>
/// Decides where each product operator lives. C# has no generic member operators, so L.By&lt;K&gt; times K.By&lt;TCols&gt; needs one
/// operator for each pair (L, K). It is a member of K.By where that type may mention L, and an extension otherwise.
/// </summary>
internal sealed record ProductPlan(EquatableArray<DimensionModel> Declared, ReferencedDimensions Referenced, string AssemblyName)
{
    public IEnumerable<DimensionReference> All => Declared.Select(model => model.Self).Concat(Referenced.Dimensions);

    public static bool FitsInline(DimensionReference rows, DimensionReference columns) => rows.Size * columns.Size <= Limits.InlineEntries;

    public IEnumerable<DimensionReference> MemberProducts(DimensionReference inner) => All.Where(left => FitsInline(left, inner) && left.Visibility.Covers(inner.Visibility));

    public IEnumerable<(DimensionReference Left, DimensionReference Inner)> ExtensionProducts()
    {
        var provided = new HashSet<(string, string)>(Referenced.Products);
        provided.UnionWith(Declared.SelectMany(inner => MemberProducts(inner.Self).Select(left => (left.Type, inner.Self.Type))));
        return Pairs(provided);
    }

    public IEnumerable<(DimensionReference Rows, DimensionReference Columns)> Transposes() => Pairs([.. Referenced.Transposes]);

    /// <summary>An extension class is top-level, so it cannot name a private dimension. Core's heap operations serve those.</summary>
    private IEnumerable<(DimensionReference, DimensionReference)> Pairs(HashSet<(string, string)> provided)
    {
        DimensionReference[] visible = [.. All.Where(dimension => dimension.Visibility.IsAssemblyWide)];
        return from first in visible
               from second in visible
               where FitsInline(first, second) && !provided.Contains((first.Type, second.Type))
               select (first, second);
    }
}
