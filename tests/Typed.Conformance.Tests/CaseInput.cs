using System.Text.Json;

namespace Typed.Conformance.Tests;

internal readonly record struct CaseInput(JsonElement Element)
{
    public double Number =>
        Element.ValueKind != JsonValueKind.String ? Element.GetDouble()
        : Element.ValueEquals("inf") ? double.PositiveInfinity
        : Element.ValueEquals("-inf") ? double.NegativeInfinity
        : throw new FormatException($"{Element} is no number");

    public CaseInput[] Items => [.. Element.EnumerateArray().Select(item => new CaseInput(item))];

    public double[] Numbers => [.. Items.Select(item => item.Number)];

    public Dynamic Vector => Dynamic.FromSpan(Numbers);

    public Matrix<Dynamic, Dynamic> Matrix => [.. Items.Select(row => row.Vector)];

    public CaseInput this[string name] => new(Element.GetProperty(name));

    public bool Has(string name) => Element.TryGetProperty(name, out _);
}
