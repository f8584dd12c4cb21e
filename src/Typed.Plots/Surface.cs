namespace Typed.Plots;

/// <summary>One component over a 2D grid.</summary>
internal sealed record Surface(string Name, Matrix<Dynamic, Dynamic> Values)
{
    public static Surface[] Of<TVector>(Grid<TVector> grid, string kind)
        where TVector : struct, IDimension<TVector>
    {
        int count = grid[0, 0].AsSpan().Length;
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(k => new Surface(Labels.Component<TVector>(k, count, kind), grid.Component(k))),
        ];
    }
}
