namespace Typed.Generators.Model;

/// <summary>
/// Decides which pairs of dimensions get an inline product and transpose. Each pair needs members of its own, so with
/// many dimensions only those that meet get them: each dimension, and the nearest that a chain of matrices leads to
/// from it. Any other pair still multiplies and transposes, through Core's heap operations.
/// </summary>
internal sealed class Neighbourhoods
{
    /// <summary>
    /// Up to so many dimensions, all pairs are served. It is also how many neighbours each of a larger number gets.
    /// </summary>
    public const int Size = 16;

    /// <summary>Stands for a type parameter, which may be any dimension.</summary>
    public const string Any = "*";

    private readonly HashSet<(string, string)> _pairs = [];

    /// <param name="dimensions">The dimensions' full names.</param>
    /// <param name="named">The pairs that the project names together.</param>
    /// <param name="served">
    /// The pairs that referenced projects serve, since their members may return such matrices.
    /// </param>
    public Neighbourhoods(
        IReadOnlyCollection<string> dimensions,
        IEnumerable<(string First, string Second)> named,
        IEnumerable<(string First, string Second)> served
    )
    {
        var known = new HashSet<string>(dimensions);
        (string First, string Second)[] direct =
        [
            .. named.Concat(served).SelectMany(pair => new[] { pair, (pair.Second, pair.First) }),
        ];
        ILookup<string, string> links = direct
            .Where(pair => known.Contains(pair.First) && known.Contains(pair.Second))
            .Distinct()
            .ToLookup(pair => pair.First, pair => pair.Second);
        foreach (string dimension in dimensions)
        {
            bool meetsAll = dimensions.Count <= Size || direct.Contains((dimension, Any));
            foreach (string other in meetsAll ? dimensions : links[dimension].Concat(Nearest(dimension, links)))
            {
                _pairs.Add((dimension, other));
                _pairs.Add((other, dimension));
            }
        }
    }

    public bool Meet(DimensionReference first, DimensionReference second) => _pairs.Contains((first.Type, second.Type));

    /// <summary>
    /// A search by breadth. It does not pass through a dimension that many models share, such as their one input.
    /// </summary>
    private static List<string> Nearest(string start, ILookup<string, string> links)
    {
        List<string> found = [start];
        for (int k = 0; k < found.Count && found.Count < Size; k++)
        {
            if (links[found[k]].Count() <= Size)
            {
                found.AddRange([.. links[found[k]].Except(found).Take(Size - found.Count)]);
            }
        }

        return found;
    }
}
