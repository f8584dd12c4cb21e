using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Typed.Rules;

namespace Typed.Analyzers.Units;

/// <summary>Words a mismatch of units, and finds the conversion where only the scale differs.</summary>
internal static class Sentences
{
    private const int LongestQuote = 60;

    public static Mismatch Describe(
        Demand demand,
        Unit actual,
        Unit needed,
        (int Row, int Column)? place,
        DeclaredUnits declared
    )
    {
        SyntaxNode whole = demand.Operand.Expression.Syntax;
        SyntaxNode? origin = place is var (i, j) ? (demand.Operand.Value as Table)?.Origins?[i, j] : whole;
        string index = place is var (row, column) ? Index(demand.Operand.Expression.Type, row, column, declared) : "";
        string subject = origin is null ? Indexed(whole, index) : Quote(origin);
        string sentence = demand.Other is { } other
            ? $"{subject} must {Be(needed)} to go with {Indexed(other.Syntax, index)}, but {Is(actual)}"
            : $"{demand.Name}{index} must {Be(needed)}, but {(subject == demand.Name + index ? "" : subject + " ")}{Is(actual)}";

        // An editor shows a diagnostic only within the member that is being checked.
        bool isAtHand = origin is not null && TypedCode.DeclarationAround(origin) == TypedCode.DeclarationAround(whole);
        Unit ratio = actual / needed;
        bool isConvertible = !ratio.HasDimension && !ratio.Variables.Any(variable => !variable.IsOfAVector);
        bool isNumber = isAtHand && demand.Operand.Value is not Sequence;
        return new(
            isAtHand ? origin! : whole,
            isConvertible
                ? $"{sentence}: {Amount("1", actual)} is {Amount(Number(Math.Exp(ratio.LogScale), "G6"), needed)}"
                : sentence,
            isConvertible && isNumber ? $"{FixHints.Convert}:{Conversion(ratio)}" : null
        );
    }

    public static string Is(Unit unit) => UnitText.Of(unit) is not "1" and var text ? $"is in {text}" : "has no unit";

    /// <summary>An expression on one line, without a sign or parentheses around it.</summary>
    public static string Quote(SyntaxNode node) =>
        node switch
        {
            ParenthesizedExpressionSyntax group => Quote(group.Expression),
            ArgumentSyntax argument => Quote(argument.Expression),
            _ when Regex.Replace(node.ToString(), @"\s+", " ") is var text => Shortened(
                IsNegatedProduct(node) ? text.Substring(1) : text
            ),
            _ => "",
        };

    public static string Index(ITypeSymbol? type, int row, int column, DeclaredUnits declared)
    {
        string Label(ITypeSymbol? dimension, int index) =>
            declared.AxisOf(dimension)?.Label(index) ?? Wording.Number(index);
        return declared.ShapeOf(type) switch
        {
            { Columns: null } vector => $"[{Label(vector.Rows, row)}]",
            var matrix => $"[{Label(matrix?.Rows, row)}, {Label(matrix?.Columns, column)}]",
        };
    }

    private static string Be(Unit unit) => UnitText.Of(unit) is not "1" and var text ? $"be in {text}" : "have no unit";

    private static string Amount(string number, Unit unit) =>
        UnitText.Of(unit) is not "1" and var text ? $"{number} {text}" : number;

    private static string Shortened(string text) =>
        text.Length > LongestQuote ? text.Substring(0, LongestQuote) + "…" : text;

    private static string Indexed(SyntaxNode node, string index) =>
        index.Length > 0 && node is BinaryExpressionSyntax ? $"({Quote(node)}){index}" : Quote(node) + index;

    private static bool IsNegatedProduct(SyntaxNode node) =>
        node.IsKind(SyntaxKind.UnaryMinusExpression)
        || (
            node.Kind() is SyntaxKind.MultiplyExpression or SyntaxKind.DivideExpression
            && IsNegatedProduct(((BinaryExpressionSyntax)node).Left)
        );

    /// <summary>The operation that converts, with whole numbers and π where those are exact.</summary>
    private static string Conversion(Unit ratio)
    {
        static string? Short(double value) =>
            Number(value, "G4") is var text
            && Math.Abs((double.Parse(text, CultureInfo.InvariantCulture) / value) - 1) < Unit.Slack
                ? Number(double.Parse(text, CultureInfo.InvariantCulture), "G15").ToLowerInvariant().Replace("e+", "e")
                : null;

        double factor = Math.Exp(ratio.LogScale);
        return factor > 1 && Short(factor) is { } times ? $"* {times}"
            : Short(1 / factor) is { } over ? $"/ {(over.IndexOfAny(['.', 'e']) < 0 ? over + ".0" : over)}"
            : Short(Math.PI / factor) is { } half ? $"* double.Pi / {half}"
            : Short(factor * Math.PI) is { } back ? $"* {back} / double.Pi"
            : $"* {Number(factor, "G15")}";
    }

    private static string Number(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture);
}
