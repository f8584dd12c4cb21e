using Typed.Rules;

namespace Typed.Parsing;

/// <summary>Finds the names that read as a value does, such as Inf for the infected, or NA for North America.</summary>
internal static class NumberLikeNames
{
    /// <summary>Marks one that names a component, or that stands among other words in the header or in the column of labels.</summary>
    public static void Mark(List<List<Cell>> lines, Axis rows, Axis across)
    {
        int first = lines.FindIndex(line => line.Any(Numbers.IsNumber));
        if (first < 0)
        {
            return;
        }

        List<List<Cell>> data = lines.GetRange(first, lines.Count - first);
        bool isLabelled =
            data.All(line => IsSpelt(line[0]))
            && data.Any(line => line.Count > 1 && (Headings.IsWord(line[0]) || Names(line[0], rows)));
        foreach (List<Cell> line in isLabelled ? data : [])
        {
            line[0] = line[0] with { IsName = true };
        }

        // In a labelled table, one word before missing values is a row.
        foreach (
            List<Cell> line in lines
                .Take(first)
                .Where(line =>
                    line.Skip(isLabelled && line.Count == data[0].Count ? 1 : 0)
                        .Any(cell => Headings.IsWord(cell) || Names(cell, across))
                )
        )
        {
            for (int k = 0; k < line.Count; k++)
            {
                line[k] = line[k] with { IsName = IsSpelt(line[k]) };
            }
        }
    }

    private static bool IsSpelt(Cell cell) => !cell.IsEmpty && char.IsLetter(cell[0]);

    private static bool Names(Cell cell, Axis axis) => axis.Components.Contains(cell.ToString());
}
