using System.Globalization;
using System.Numerics;
using Typed.Arrays;
using Typed.Rules;

namespace Typed.Printing;

/// <summary>Something that prints with its components' names, where its own text has none.</summary>
internal interface ILabelled
{
    /// <summary>The value, if there is only one. A list of such values need not repeat the names.</summary>
    double? Scalar { get; }

    string ToLabelledText(string? format);
}

/// <summary>
/// Systems, results and lists as people read them: six digits, the invariant culture, components by name, and only the
/// two ends of whatever is long.
/// </summary>
internal static class Display
{
    private const string Gap = "…";
    private const int LineWidth = 110;
    private const int MostRows = 12;
    private const int MostColumns = 8;
    private const int MostItems = 20;
    private const int MostBlocks = 6;

    /// <summary>A title and named values, on one line if they fit.</summary>
    public static string Members(string title, params (string Name, object? Value)[] members)
    {
        string[] lines = Array.ConvertAll(members, member => Named(member.Name, Text(member.Value, null)));
        string flat = $"{title} {{ {string.Join(", ", lines)} }}";
        return FitsALine(flat) ? flat : $"{title}\n{Indented(string.Join('\n', lines))}";
    }

    /// <summary>A system's title, with its sizes.</summary>
    public static string Sized(string family, int states, int inputs, int? outputs = null) =>
        $"{family} with {Wording.Count(states, "state", "states")}, {Wording.Count(inputs, "input", "inputs")}"
        + (outputs is { } count ? $", {Wording.Count(count, "output", "outputs")}" : "");

    public static string Dimension(Axis axis) =>
        axis.Units.Count > 0 ? $"{axis.Name} {List([.. Enumerable.Range(0, axis.Size)], k => WithUnit(axis, k))}"
        : axis.Components.Count > 0 ? $"{axis.Name} {List(axis.Components, name => name)}"
        : axis.IsFixed ? $"{axis.Name} ({Wording.Number(axis.Size)})"
        : axis.Name;

    /// <summary>Those of a system's dimensions that have units, as members to print.</summary>
    public static IEnumerable<(string Name, object? Value)> Units(Axis states, Axis inputs, Axis outputs) =>
        new (string Name, Axis Axis)[] { ("States", states), ("Inputs", inputs), ("Outputs", outputs) }
            .Where(part => part.Axis.Units.Count > 0)
            .Select(part => (part.Name, (object?)Dimension(part.Axis)));

    /// <summary>Numbers side by side; anything larger one under another, with its index.</summary>
    public static string List<T>(IReadOnlyList<T> items, Func<T, string> text)
    {
        string Item(int? index) =>
            index is { } k ? text(items[k]) : $"{Gap} {Wording.Number(items.Count)} in all {Gap}";
        string flat = $"[{string.Join(", ", Shown(items.Count, MostItems).Select(Item))}]";
        if (FitsALine(flat) || items is IReadOnlyList<double> or IReadOnlyList<Complex> or IReadOnlyList<int>)
        {
            return flat;
        }

        return string.Join(
            '\n',
            Shown(items.Count, flat.Contains('\n') ? MostBlocks : MostRows)
                .Select(index => index is { } k ? Named($"[{Wording.Number(k)}]", Item(k)) : Item(null))
        );
    }

    public static string Vector(ReadOnlySpan<double> entries, Axis axis, string? format = null)
    {
        double[] values = entries.ToArray();
        string Item(int? index) =>
            index is not { } k ? Gap
            : axis.Components.Count > 0 ? $"{axis.Components[k]}: {Number(values[k], format)}"
            : Number(values[k], format);
        return $"[{string.Join(", ", Shown(values.Length, MostRows).Select(Item))}]";
    }

    public static string Table(Dense matrix, Axis rows, Axis columns, string? format = null) =>
        Table(matrix.Rows, matrix.Columns, (i, j) => Number(matrix[i, j], format), rows, columns);

    /// <summary>A value of any of the kinds that results hold.</summary>
    public static string Text(object? value, string? format) =>
        value switch
        {
            null => "none",
            double number => Number(number, format),
            Complex { Imaginary: 0 } number => Number(number.Real, format),
            Complex number =>
                $"{Number(number.Real, format)} {(number.Imaginary < 0 ? '-' : '+')} {Number(Math.Abs(number.Imaginary), format)}i",
            ILabelled labelled => labelled.ToLabelledText(format),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    /// <summary>Aligned cells under the columns' names, and after the rows'.</summary>
    public static string Table(int rowCount, int columnCount, Func<int, int, string> cell, Axis rows, Axis columns)
    {
        if (rowCount == 0 || columnCount == 0)
        {
            return $"empty, {Wording.Shape(rowCount, columnCount)}";
        }

        int?[] across = [.. Shown(columnCount, MostColumns)];
        List<string[]> lines = [];
        if (columns.Components.Count > 0)
        {
            lines.Add(["", .. across.Select(j => j is null ? Gap : columns.Components[j.Value])]);
        }

        foreach (int? i in Shown(rowCount, MostRows))
        {
            string label = i < rows.Components.Count ? rows.Components[i.Value] : "";
            lines.Add([label, .. across.Select(j => i is null || j is null ? Gap : cell(i.Value, j.Value))]);
        }

        int[] widths = [.. lines[0].Select((_, k) => lines.Max(line => line[k].Length))];
        string Aligned(string[] line) =>
            (
                widths[0] == 0 ? ""
                : lines.Count == 1 ? $"{line[0]}: "
                : line[0].PadRight(widths[0] + 2)
            ) + string.Join("  ", line.Index().Skip(1).Select(entry => entry.Item.PadLeft(widths[entry.Index])));
        string table = string.Join('\n', lines.Select(Aligned));
        return rowCount > MostRows || columnCount > MostColumns
            ? $"{table}\n({Wording.Shape(rowCount, columnCount)})"
            : table;
    }

    private static string WithUnit(Axis axis, int index) =>
        axis.Units[index].Length == 0 ? axis.Label(index)
        : axis.Components.Count == 0 ? axis.Units[index]
        : $"{axis.Components[index]} ({axis.Units[index]})";

    private static string Number(double value, string? format) =>
        (value + 0.0).ToString(format ?? "G6", CultureInfo.InvariantCulture);

    /// <summary>Every index, or those at the two ends with a null between them.</summary>
    private static IEnumerable<int?> Shown(int count, int most)
    {
        for (int k = 0; k < Math.Min(count, most); k++)
        {
            if (count > most && k == most / 2)
            {
                yield return null;
            }

            yield return k < most / 2 || count <= most ? k : count - most + k;
        }
    }

    private static string Named(string name, string text) =>
        text.Contains('\n') ? $"{name} =\n{Indented(text)}" : $"{name} = {text}";

    private static bool FitsALine(string text) => text.Length <= LineWidth && !text.Contains('\n');

    private static string Indented(string text) => "  " + text.Replace("\n", "\n  ", StringComparison.Ordinal);
}
