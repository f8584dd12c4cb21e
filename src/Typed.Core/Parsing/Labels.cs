using Typed.Rules;

namespace Typed.Parsing;

/// <summary>Matches row and column labels to a dimension's component names.</summary>
internal static class Labels
{
    /// <summary>
    /// The component that a label names, or −1. Case matters only where it must, and a unit in brackets may follow.
    /// </summary>
    public static int Find(Cell label, Axis axis)
    {
        int unit = label.Span.IndexOfAny('(', '[');
        Cell name = (unit > 0 ? label.Slice(0, unit) : label).Trim();
        int found = -1,
            matches = 0;
        for (int i = 0; i < axis.Components.Count; i++)
        {
            if (name.Span.SequenceEqual(axis.Components[i].AsSpan()))
            {
                return i;
            }

            if (name.Is(axis.Components[i]))
            {
                (found, matches) = (i, matches + 1);
            }
        }

        return matches == 1 ? found : -1;
    }

    /// <summary>Puts labelled rows and columns in the order of their dimensions.</summary>
    public static Table Arrange(Table table, Axis rows, Axis? columns)
    {
        int[]? rowOrder = Order(table.RowLabels, rows);
        int[]? columnOrder = columns is null ? null : Order(table.ColumnLabels, columns);
        return rowOrder is null && columnOrder is null
            ? table
            : table.Rearrange(table.Rows, table.Columns, (i, j) =>
                ((rowOrder?[i] ?? i) * table.Columns) + (columnOrder?[j] ?? j)
            );
    }

    /// <summary>For each component, the place of its label; or null where no label is out of place.</summary>
    private static int[]? Order(IReadOnlyList<Cell> labels, Axis axis)
    {
        int[] components = [.. labels.Select(label => Find(label, axis))];
        if (components.Select((component, place) => component < 0 || component == place).All(inPlace => inPlace))
        {
            return null;
        }

        int[] places = [.. Enumerable.Repeat(-1, labels.Count)];
        for (int place = 0; place < labels.Count; place++)
        {
            int component = components[place];
            if (component < 0 || places[component] >= 0)
            {
                string fault = component < 0 ? $"is not a component of '{axis.Name}'" : "is there twice";
                throw labels[place]
                    .Fault(
                        $"the label {labels[place].Quoted} {fault}, so the order is unclear; the components are {string.Join(", ", axis.Components)}"
                    );
            }

            places[component] = place;
        }

        return places;
    }
}
