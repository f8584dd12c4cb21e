using Typed.Rules;

namespace Typed.Parsing;

/// <summary>Matches row and column labels to a dimension's component names.</summary>
internal static class Labels
{
    /// <summary>
    /// The component that a label names, or −1. Case matters only where it must. A unit may follow the name, and other
    /// words may stand round it if none is another name.
    /// </summary>
    public static int Find(Cell label, Axis axis)
    {
        if (axis.Components.Count == 0)
        {
            return -1;
        }

        int unit = label.Span.IndexOfAny('(', '[', '/');
        Cell name = (unit > 0 ? label.Slice(0, unit) : label).Trim();
        int[] mentioned = [.. Mentions(name, axis).Distinct()];
        return Named(label, axis) is >= 0 and var whole ? whole
            : Named(name, axis) is >= 0 and var bare ? bare
            : mentioned.Length == 1 ? mentioned[0]
            : -1;
    }

    /// <summary>
    /// Refuses a line that lists components out of their order, when it cannot be lined up with the columns. A line
    /// that is mostly other words is a title.
    /// </summary>
    public static void RefuseUnmatchedNames(Cell line, Axis axis)
    {
        int[] mentioned = [.. Mentions(line, axis).Distinct()];
        int others = Words(line).Count(word => word.Length > 1 && !IsInUnit(line, word)) - mentioned.Length;
        if (
            mentioned.Length > 1
            && (others < mentioned.Length || (mentioned.Length == axis.Size && line.Any(c => c is ',' or ';' or '\t')))
            && !mentioned.SequenceEqual(mentioned.OrderBy(component => component))
        )
        {
            throw line.Fault(
                $"this line names components of '{axis.Name}' out of their order, but not one for each column; the components are {string.Join(", ", axis.Components)}"
            );
        }
    }

    /// <summary>Puts labelled rows and columns in the order of their dimensions.</summary>
    public static Table Arrange(Table table, Axis rows, Axis? columns, bool mayOrderOneSide)
    {
        int[]? rowOrder = Order(table.RowLabels, rows);
        int[]? columnOrder = columns is null ? null : Order(table.ColumnLabels, columns);
        if (rowOrder is null && columnOrder is null)
        {
            return table;
        }

        // Moving the rows of a square matrix without its columns changes its eigenvalues.
        (IReadOnlyList<Cell> labels, IReadOnlyList<Cell> others, string side, string otherSide) = rowOrder is null
            ? (table.ColumnLabels, table.RowLabels, "columns", "rows")
            : (table.RowLabels, table.ColumnLabels, "rows", "columns");
        bool isOneSided =
            columns is not null
            && rows.Components.SequenceEqual(columns.Components)
            && !others.Any(label => Find(label, rows) >= 0);
        string remedy = $"label both, or use the order {string.Join(", ", rows.Components)}";
        if (isOneSided && !mayOrderOneSide)
        {
            throw labels[0]
                .Fault(
                    $"the {side} are labelled out of order, and the {otherSide} may or may not follow them; {remedy}"
                );
        }

        return table.Rearrange(table.Rows, table.Columns, (i, j) =>
            ((rowOrder?[i] ?? i) * table.Columns) + (columnOrder?[j] ?? j)
        ) with
        {
            Note = isOneSided
                ? $"The {side} are put in order by their labels, and the {otherSide} are taken as they stand; {remedy}"
                : null,
        };
    }

    private static int Named(Cell name, Axis axis)
    {
        int[] alike = [.. Enumerable.Range(0, axis.Components.Count).Where(i => name.Is(axis.Components[i]))];
        return alike.Length == 1
            ? alike[0]
            : alike.Where(i => name.ToString() == axis.Components[i]).DefaultIfEmpty(-1).First();
    }

    /// <summary>The components among the words of a text, in order. A rate such as dX names X.</summary>
    private static IEnumerable<int> Mentions(Cell text, Axis axis) =>
        Words(text)
            .Where(word => !IsInUnit(text, word))
            .Select(word =>
                Named(word, axis) is < 0 && word[0] == 'd' && word.Length > 1 && !char.IsLower(word[1])
                    ? word.Slice(1)
                    : word
            )
            .Select(word => (Word: word, Component: Named(word, axis)))
            .Where(found =>
                found.Component >= 0 && (found.Word.Length > 1 || found.Word[0] == axis.Components[found.Component][0])
            )
            .Select(found => found.Component);

    private static bool IsInUnit(Cell text, Cell word) =>
        text.Slice(0, word.Start - text.Start).Span is var before
        && (before.EndsWith("/".AsSpan()) || before.LastIndexOfAny('(', '[') > before.LastIndexOfAny(')', ']'));

    private static IEnumerable<Cell> Words(Cell text)
    {
        for (int i = 0, start = 0; i <= text.Length; i++)
        {
            if (i == text.Length || !char.IsLetterOrDigit(text[i]))
            {
                if (i > start)
                {
                    yield return text.Slice(start, i - start);
                }

                start = i + 1;
            }
        }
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
