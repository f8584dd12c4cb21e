using System.Collections.Concurrent;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;
using Typed.Declarations;
using Typed.Parsing;
using Typed.Rules;

namespace Typed.Analyzers.Evaluation;

/// <summary>
/// The outcome of reading a text: its numbers, or what is wrong with it, or neither where the type is not known.
/// </summary>
/// <param name="Value">The numbers.</param>
/// <param name="FaultId">The diagnostic id of the fault.</param>
/// <param name="Fault">The fault or, beside a value, a note.</param>
/// <param name="FaultLocation">Where the fault is, if that is in a file of its own.</param>
internal sealed record TextReading(
    KnownMatrix? Value,
    string FaultId = DiagnosticIds.Unreadable,
    string? Fault = null,
    Location? FaultLocation = null
);

/// <summary>Reads <c>[MatrixFile]</c> properties and constant strings with the run time's own parser.</summary>
internal sealed class MatrixFiles(AnalyzerOptions options)
{
    private readonly ConcurrentDictionary<(SyntaxNode, string, string?), TextReading> _texts = new();
    private readonly ConcurrentDictionary<ISymbol, TextReading> _readings = new(SymbolEqualityComparer.Default);

    /// <summary>A constant text is read once, however many turns and callers come to it.</summary>
    public TextReading Parse(string text, IOperation call, SyntaxNode source) =>
        _texts.GetOrAdd((source, text, call.Type?.ToDisplayString()), _ =>
            Parse(text, call.Type, null, _ => source.GetLocation(), new() { MayOrderOneSide = true })
        );

    private static TextReading Parse(
        string text,
        ITypeSymbol? type,
        string? path,
        Func<int, Location?> locate,
        TextOptions stated = default
    )
    {
        var shape = MatrixType.Of(type);
        Axis? columns = shape?.Columns is null ? null : DimensionDeclaration.AxisOf(shape.Columns);
        if (
            shape is null
            || DimensionDeclaration.AxisOf(shape.Rows) is not { } rows
            || (shape.Columns is not null && columns is null)
        )
        {
            return new(null);
        }

        try
        {
            Table table = MatrixParser.Parse(text, rows, columns, stated);
            return new(
                KnownMatrix.Create(
                    table.Rows,
                    table.Columns,
                    (i, j) => KnownNumber.Exact(table.Values[(i * table.Columns) + j]),
                    (i, j) => locate(table.Offsets[(i * table.Columns) + j])
                ),
                DiagnosticIds.OneSidedLabels,
                table.Note
            );
        }
        catch (TextFault fault)
        {
            return new(null, fault.Id, fault.Sentence(text, path), locate(fault.Offset));
        }
    }

    /// <summary>Where a <c>[MatrixFile]</c> property is declared, or null for any other property.</summary>
    public static PropertyDeclarationSyntax? DeclarationOf(IPropertySymbol property, CancellationToken cancellation) =>
        MatrixFileDeclaration.FindAttribute(property) is null
            ? null
            : property
                .DeclaringSyntaxReferences.Select(reference => reference.GetSyntax(cancellation))
                .OfType<PropertyDeclarationSyntax>()
                .FirstOrDefault(syntax => syntax.AttributeLists.Count > 0);

    /// <summary>The reading of a property, or null if it is not a <c>[MatrixFile]</c> of this project.</summary>
    public TextReading? Read(IPropertySymbol property, IAssemblySymbol? project, CancellationToken cancellation) =>
        MatrixFileDeclaration.FindAttribute(property) is { } attribute
        && SymbolEqualityComparer.Default.Equals(property.ContainingAssembly, project)
            ? _readings.GetOrAdd(property.OriginalDefinition, _ =>
                Read(
                    property,
                    MatrixFileDeclaration.PathOf(attribute),
                    MatrixFileDeclaration.OptionsOf(attribute),
                    cancellation
                )
            )
            : null;

    private static Location Locate(AdditionalText file, SourceText text, int offset)
    {
        int start = Math.Min(offset, text.Length),
            end = start;
        while (end < text.Length && !char.IsWhiteSpace(text[end]) && text[end] is not (',' or ';' or ']' or '"'))
        {
            end++;
        }

        var span = TextSpan.FromBounds(start, end);
        return Location.Create(file.Path, span, text.Lines.GetLinePositionSpan(span));
    }

    private TextReading Read(IPropertySymbol property, string path, TextOptions stated, CancellationToken cancellation)
    {
        string? fault = MatrixFileDeclaration.Fault(property, cancellation);
        if (fault is null && property.Type.TypeKind != TypeKind.Error && !IsReadable(property.Type))
        {
            fault = MatrixFileDeclaration.CannotHold(
                property,
                "its type must be an inline matrix, a Matrix or a vector, of declared or Dynamic dimensions"
            );
        }

        if (fault is not null)
        {
            return new(null, Fault: fault);
        }

        if (
            MatrixFileDeclaration.Find(
                options.AdditionalFiles,
                path,
                MatrixFileDeclaration.ProjectFolder(options.AnalyzerConfigOptionsProvider)
            )
            is not { } file
        )
        {
            return new(
                null,
                Fault: $"Cannot find '{path}'; it must exist, and the project file must list it: <AdditionalFiles Include=\"{path}\" />"
            );
        }

        return file.GetText(cancellation) is { } text
            ? Parse(text.ToString(), property.Type, path, offset => Locate(file, text, offset), stated)
            : new(null, Fault: $"Cannot read '{path}': the file is missing, or is not text");
    }

    private static bool IsReadable(ITypeSymbol type) =>
        type is { TypeKind: TypeKind.Struct, OriginalDefinition.SpecialType: not SpecialType.System_Nullable_T }
        && MatrixType.Of(type)
            is { Rows.TypeKind: not TypeKind.TypeParameter, Columns: not { TypeKind: TypeKind.TypeParameter } };
}
