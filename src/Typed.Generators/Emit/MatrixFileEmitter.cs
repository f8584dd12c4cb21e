using System.Globalization;
using Microsoft.CodeAnalysis.CSharp;
using Typed.Generators.Discovery;
using Typed.Generators.Model;
using Typed.Parsing;
using Typed.Rules;

namespace Typed.Generators.Emit;

/// <summary>Writes the implementation of a <c>[MatrixFile]</c> property.</summary>
internal static class MatrixFileEmitter
{
    private const int EntriesPerLine = 16;

    public static string Emit(MatrixFileModel model, string? text)
    {
        var writer = new SourceWriter();
        writer.Open(model.Placement);
        string declaration = $"{model.Modifiers} {model.Type} {Symbols.Escape(model.Name)}";
        if (Read(model, text) is not { } table)
        {
            // The analyzers say why. A body keeps the compiler from adding an error that would hide theirs.
            string message = SymbolDisplay.FormatLiteral(
                $"'{model.Path}' could not be read when the project was built.",
                quote: true
            );
            writer.Write($"{declaration} => throw new global::System.InvalidOperationException({message});");
            return writer.Finish();
        }

        // A class of its own is initialized on first use, so other static initializers never see the property unset.
        string holder = $"{model.Name}_MatrixFile";
        string factory = model.Columns is null
            ? $"{model.Type}.FromSpan("
            : $"{model.Type}.FromSpan({Wording.Number(table.Rows)}, {Wording.Number(table.Columns)},";
        writer.Write($"{declaration} => {holder}.Value;\n");
        writer.Open($"private static class {holder}");
        writer.Write($"public static readonly {model.Type} Value = {factory}\n[");
        int perLine = Math.Min(Math.Max(table.Columns, 1), EntriesPerLine);
        for (int start = 0; start < table.Values.Length; start += perLine)
        {
            IEnumerable<double> line = new ArraySegment<double>(
                table.Values,
                start,
                Math.Min(perLine, table.Values.Length - start)
            );
            writer.Write($"    {string.Join(", ", line.Select(Literal))},");
        }

        writer.Write("]);");
        return writer.Finish();
    }

    /// <summary>Seventeen digits name the same double on every runtime that can host the compiler.</summary>
    private static string Literal(double value) =>
        (BitConverter.DoubleToInt64Bits(value) < 0 ? "-" : "")
        + Math.Abs(value).ToString("G17", CultureInfo.InvariantCulture)
        + "d";

    private static Table? Read(MatrixFileModel model, string? text)
    {
        static Axis ToAxis(AxisModel axis) => new(axis.Name, axis.Size, axis.Components);
        try
        {
            return text is null || model.Rows is null
                ? null
                : MatrixParser.Parse(
                    text,
                    ToAxis(model.Rows),
                    model.Columns is null ? null : ToAxis(model.Columns),
                    model.Options
                );
        }
        catch (TextFault)
        {
            return null;
        }
    }
}
