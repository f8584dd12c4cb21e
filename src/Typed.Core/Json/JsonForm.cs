using System.Text.Json;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.Rules;

namespace Typed.Json;

/// <summary>The stored JSON form: an object with a version. Numbers may also be read from bare lists.</summary>
internal static class JsonForm
{
    /// <summary>Every later release must go on reading each earlier version.</summary>
    private const int Version = 1;

    public static void WriteStart(Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        writer.WriteNumber("version", Version);
    }

    /// <summary>Checks that an element is an object of a known version, with no member that would be ignored.</summary>
    public static void CheckObject(JsonElement element, params string[] members)
    {
        int version = Count(element, "version");
        if (version is < 1 or > Version)
        {
            throw new JsonException(
                $"The JSON form has version {version}, and this release reads up to version {Version}"
            );
        }

        var unseen = new HashSet<string>(members) { "version" };
        foreach (JsonProperty property in element.EnumerateObject().Where(property => !unseen.Remove(property.Name)))
        {
            throw new JsonException(
                $"The member '{property.Name}' is unknown or repeated; the members are version, {string.Join(", ", members)}"
            );
        }
    }

    public static JsonElement Member(JsonElement element, string name) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out JsonElement member)
            ? member
            : throw new JsonException($"An object with a member '{name}' is expected");

    public static double Number(JsonElement element) =>
        element.ValueKind == JsonValueKind.Number && element.TryGetDouble(out double value) && double.IsFinite(value)
            ? value
            : throw new JsonException(
                $"A finite number is expected, but there is {(element.ValueKind == JsonValueKind.Number ? "one too large for a double" : element.ValueKind)}"
            );

    public static void WriteVector(Utf8JsonWriter writer, ReadOnlySpan<double> entries)
    {
        Guard.Finite(entries, "vector");
        WriteStart(writer);
        writer.WritePropertyName("entries");
        WriteList(writer, entries);
        writer.WriteEndObject();
    }

    public static double[] ReadVector(JsonElement element)
    {
        if (element.ValueKind != JsonValueKind.Array)
        {
            CheckObject(element, "entries");
            element = Member(element, "entries");
        }

        return [.. List(element).Select(Number)];
    }

    public static void WriteMatrix(Utf8JsonWriter writer, Block matrix)
    {
        Guard.Finite(matrix, Guard.Receiver);
        WriteStart(writer);
        writer.WriteNumber("rows", matrix.Rows);
        writer.WriteNumber("columns", matrix.Columns);
        writer.WriteStartArray("entries");
        for (int i = 0; i < matrix.Rows; i++)
        {
            WriteList(writer, matrix.Row(i));
        }

        writer.WriteEndArray();
        writer.WriteEndObject();
    }

    public static Dense ReadMatrix(JsonElement element)
    {
        bool bare = element.ValueKind == JsonValueKind.Array;
        if (!bare)
        {
            CheckObject(element, "rows", "columns", "entries");
        }

        // Declared sizes are only compared with the lists, and never size an allocation.
        double[][] rows =
        [
            .. List(bare ? element : Member(element, "entries")).Select(row => List(row).Select(Number).ToArray()),
        ];
        int columns = bare ? rows.FirstOrDefault()?.Length ?? 0 : Count(element, "columns");
        if (!bare && Count(element, "rows") != rows.Length)
        {
            throw new JsonException(
                $"The member 'rows' is {Count(element, "rows")}, but 'entries' has {Wording.Rows(rows.Length)}"
            );
        }

        int ragged = Array.FindIndex(rows, row => row.Length != columns);
        return ragged < 0
            ? new Dense(rows.Length, columns, [.. rows.SelectMany(row => row)])
            : throw new JsonException(
                $"Row {ragged} has {Wording.Entries(rows[ragged].Length)}, but the matrix has {columns} columns"
            );
    }

    /// <summary>The "rows" or "columns" that a matrix claims, before it is read; or 0 if it is malformed.</summary>
    public static int DeclaredSize(JsonElement matrix, string side) =>
        matrix.ValueKind switch
        {
            JsonValueKind.Array when side == "rows" => matrix.GetArrayLength(),
            JsonValueKind.Array when matrix.GetArrayLength() > 0 && matrix[0].ValueKind == JsonValueKind.Array =>
                matrix[0].GetArrayLength(),
            JsonValueKind.Object
                when matrix.TryGetProperty(side, out JsonElement size)
                    && size.ValueKind == JsonValueKind.Number
                    && size.TryGetInt32(out int count) => count,
            _ => 0,
        };

    private static int Count(JsonElement element, string name) =>
        Member(element, name) is { ValueKind: JsonValueKind.Number } member
        && member.TryGetInt32(out int count)
        && count >= 0
            ? count
            : throw new JsonException($"The member '{name}' must be a whole number of at least 0");

    private static JsonElement.ArrayEnumerator List(JsonElement element) =>
        element.ValueKind == JsonValueKind.Array
            ? element.EnumerateArray()
            : throw new JsonException($"A list is expected, but there is {element.ValueKind}");

    private static void WriteList(Utf8JsonWriter writer, ReadOnlySpan<double> values)
    {
        writer.WriteStartArray();
        foreach (double value in values)
        {
            writer.WriteNumberValue(value);
        }

        writer.WriteEndArray();
    }
}
