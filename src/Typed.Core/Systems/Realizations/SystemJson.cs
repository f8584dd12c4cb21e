using System.Runtime.InteropServices;
using System.Text.Json;
using Typed.Arrays;
using Typed.Errors;
using Typed.Json;
using Typed.Rules;

namespace Typed.Systems;

/// <summary>
/// The stored form of a constant system: its kind, its tolerance and its factory's matrices. Reading calls the factory.
/// </summary>
internal readonly struct SystemJson(JsonElement element)
{
    /// <summary>The zeros that any document may leave out. A longer one may leave out more, in proportion.</summary>
    private const int FreeZeros = 1 << 18;
    private const int ZerosPerByte = 16;

    private static readonly string[] PartNames = ["stateParts", "inputParts", "outputParts"];

    public double Tolerance =>
        element.TryGetProperty("tolerance", out JsonElement tolerance)
            ? Named("tolerance", () => JsonForm.Number(tolerance))
            : 0;

    public double? SampleTime =>
        element.TryGetProperty("sampleTime", out JsonElement time)
            ? Named("sampleTime", () => JsonForm.Number(time))
            : null;

    public string? Kind =>
        JsonForm.Member(element, "kind") is { ValueKind: JsonValueKind.String } kind ? kind.GetString() : null;

    public static DelegateJsonConverter<T> Converter<T>(
        string[] kinds,
        string[] names,
        Func<T, (string Kind, double Tolerance, Dense[] Matrices)> parts,
        Func<SystemJson, T> create,
        Func<T, double?>? sampleTime = null,
        Func<T, SystemParts>? sizes = null
    ) =>
        new(
            element =>
            {
                new SystemJson(element).RequireKind(kinds);

                JsonForm.CheckObject(
                    element,
                    [
                        "kind",
                        "tolerance",
                        .. sampleTime is null ? names : ["sampleTime", .. names],
                        .. sizes is null ? [] : PartNames,
                    ]
                );
                var json = new SystemJson(element);
                Guard.Tolerance(json.Tolerance);
                RefuseHugeOmissions(element, names);
                return create(json);
            },
            (writer, system) =>
            {
                (string kind, double tolerance, Dense[] matrices) = parts(system);
                JsonForm.WriteStart(writer);
                writer.WriteString("kind", kind);
                if (tolerance != 0)
                {
                    writer.WriteNumber("tolerance", tolerance);
                }

                if (sampleTime?.Invoke(system) is { } time)
                {
                    writer.WriteNumber("sampleTime", time);
                }

                foreach ((string name, Dense matrix) in names.Zip(matrices))
                {
                    writer.WritePropertyName(name);
                    JsonForm.WriteMatrix(writer, matrix);
                }

                WriteParts(writer, sizes?.Invoke(system) ?? SystemParts.Unknown);
                writer.WriteEndObject();
            }
        );

    public void RequireKind(string[] kinds)
    {
        if (!kinds.Contains(Kind))
        {
            throw new JsonException(
                $"The member 'kind' is {JsonForm.Member(element, "kind").GetRawText()}, but must be \"{string.Join("\" or \"", kinds)}\""
            );
        }
    }

    /// <summary>One of the matrices, or null if it was left out.</summary>
    public IMatrix<TRows, TCols>? Matrix<TRows, TCols>(string name)
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols>
    {
        if (!element.TryGetProperty(name, out JsonElement member))
        {
            return null;
        }

        Dense matrix = Named(name, () => JsonForm.ReadMatrix(member));
        Guard.Shape(
            matrix,
            TRows.Size > 0 ? TRows.Size : matrix.Rows,
            TCols.Size > 0 ? TCols.Size : matrix.Columns,
            name
        );
        return new Matrix<TRows, TCols>(
            matrix,
            Sizes(name[0] is 'c' or 'd' ? "outputParts" : "stateParts"),
            Sizes(name[0] is 'b' or 'd' ? "inputParts" : "stateParts")
        );
    }

    /// <summary>A matrix that has no default.</summary>
    public IMatrix<TRows, TCols> Required<TRows, TCols>(string name)
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols> =>
        Matrix<TRows, TCols>(name) ?? throw new JsonException($"The member '{name}' is missing");

    private static void WriteParts(Utf8JsonWriter writer, SystemParts parts)
    {
        foreach ((string name, int[]? sizes) in PartNames.Zip([parts.State, parts.Input, parts.Output]))
        {
            if (sizes is not null)
            {
                writer.WriteStartArray(name);
                Array.ForEach(sizes, writer.WriteNumberValue);
                writer.WriteEndArray();
            }
        }
    }

    private int[]? Sizes(string name) =>
        element.TryGetProperty(name, out JsonElement list)
            ? Array.ConvertAll(Named(name, () => JsonForm.ReadVector(list)), size =>
                double.IsInteger(size) && size is >= 0 and <= Limits.Order
                    ? (int)size
                    : throw new JsonException($"The member '{name}' must hold numbers of components")
            )
            : null;

    private static T Named<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (JsonException fault)
        {
            throw new JsonException($"In '{name}': {fault.Message}", fault);
        }
    }

    /// <summary>
    /// An empty matrix declares a size at no cost, and the matrices that are left out would then be filled to it.
    /// </summary>
    private static void RefuseHugeOmissions(JsonElement element, string[] names)
    {
        long Largest(string letters, string side) =>
            names
                .Where(name => letters.Contains(name[0], StringComparison.Ordinal))
                .Select(name =>
                    element.TryGetProperty(name, out JsonElement matrix) ? JsonForm.DeclaredSize(matrix, side) : 0
                )
                .DefaultIfEmpty()
                .Max();
        long states = Math.Max(Largest("aeb", "rows"), Largest("aec", "columns")),
            inputs = Largest("bd", "columns"),
            outputs = Largest("cd", "rows"),
            most = FreeZeros + ((long)ZerosPerByte * JsonMarshal.GetRawUtf8Value(element).Length);
        foreach (string name in names.Where(name => !element.TryGetProperty(name, out _)))
        {
            long rows = name[0] is 'c' or 'd' ? outputs : states,
                columns = name[0] is 'b' or 'd' ? Math.Max(inputs, name.Length > 1 ? outputs : 0) : states;
            if (rows * columns > most)
            {
                throw new JsonException(
                    $"The member '{name}' is left out, but would be {rows} by {columns} zeros; write it out"
                );
            }
        }
    }
}
