using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Typed.Analyzers.Evaluation;

/// <summary>An expression, with the static member whose initializer is running when it is evaluated, if any.</summary>
internal readonly record struct Expression(IOperation Operation, ISymbol? Initializing)
{
    /// <summary>An expression in the code that an analyzer is looking at.</summary>
    public static Expression At(IOperation operation)
    {
        ISymbol? owner = Definitions.Root(operation) switch
        {
            IFieldInitializerOperation field => field.InitializedFields.FirstOrDefault(),
            IPropertyInitializerOperation property => property.InitializedProperties.FirstOrDefault(),
            _ => null,
        };
        return new(operation, owner is { IsStatic: true } ? owner : null);
    }

    public Expression With(IOperation part) => new(part, Initializing);
}

/// <summary>Finds the one expression that gives a local, field or property its value. One instance serves a compilation.</summary>
internal sealed class Definitions(Compilation compilation, AnalyzerOptions options)
{
    private readonly ConcurrentDictionary<IOperation, Writes> _writes = new();
    private readonly ConcurrentDictionary<SyntaxTree, SemanticModel> _models = new();
    private readonly ConcurrentDictionary<ISymbol, (IOperation? Value, bool IsStored)> _members = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentDictionary<ISymbol, Writes[]> _constructors = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentDictionary<ISymbol, HashSet<string>> _staticMentions = new(SymbolEqualityComparer.Default);

    public MatrixFiles Files { get; } = new(options);

    public static IOperation Root(IOperation operation)
    {
        while (operation.Parent is { } parent)
        {
            operation = parent;
        }

        return operation;
    }

    /// <summary>What a reference stands for, or null if it is no reference or could have more than one value.</summary>
    public Expression? Follow(Expression reference, CancellationToken cancellation) => reference.Operation switch
    {
        ILocalReferenceOperation local => WritesIn(Root(local)).OnlyValue(local.Local) is { } value ? reference.With(value) : null,
        IFieldReferenceOperation field => Follow(field.Field, reference.Initializing, cancellation),
        IPropertyReferenceOperation { Arguments.IsEmpty: true } property => Follow(property.Property, reference.Initializing, cancellation),
        _ => null,
    };

    public Expression? Follow(ISymbol member, ISymbol? initializing, CancellationToken cancellation)
    {
        member = member.OriginalDefinition;
        (IOperation? value, bool isStored) = _members.GetOrAdd(member, symbol => Define(symbol, cancellation));
        return value is null ? null
            : !isStored || !member.IsStatic ? new Expression(value, initializing)
            : initializing is null || IsSetBefore(member, initializing, cancellation) ? new Expression(value, member)
            : null;
    }

    private Writes WritesIn(IOperation root) => _writes.GetOrAdd(root, body => new Writes(body));

    private (IOperation? Value, bool IsStored) Define(ISymbol member, CancellationToken cancellation)
    {
        bool isFixed = member is IFieldSymbol { IsReadOnly: true, RefKind: RefKind.None }
            or IPropertySymbol { SetMethod: null, IsVirtual: false, IsAbstract: false, RefKind: RefKind.None } and not IPropertySymbol { IsOverride: true, IsSealed: false };
        if (!isFixed || member.DeclaringSyntaxReferences.Length != 1 || !compilation.ContainsSyntaxTree(member.DeclaringSyntaxReferences[0].SyntaxTree))
        {
            return default;
        }

        SyntaxNode declaration = member.DeclaringSyntaxReferences[0].GetSyntax(cancellation);
        AccessorDeclarationSyntax? getter = (declaration as PropertyDeclarationSyntax)?.AccessorList?.Accessors.FirstOrDefault();
        ExpressionSyntax? computed = (declaration as PropertyDeclarationSyntax)?.ExpressionBody?.Expression ?? getter?.ExpressionBody?.Expression
            ?? (getter?.Body?.Statements is { Count: > 0 } statements && statements.Take(statements.Count - 1).All(statement => statement is LocalDeclarationStatementSyntax)
                ? (statements.Last() as ReturnStatementSyntax)?.Expression
                : null);
        if (computed is not null || getter?.Body is not null)
        {
            return (computed is null ? null : Bind(computed, cancellation), false);
        }

        // A struct's default value skips its initializers.
        EqualsValueClauseSyntax? initializer = (declaration as VariableDeclaratorSyntax)?.Initializer ?? (declaration as PropertyDeclarationSyntax)?.Initializer;
        return initializer is null || (!member.IsStatic && member.ContainingType.IsValueType) || ConstructorWrites(member.ContainingType, cancellation).Any(writes => writes.Touches(member))
            ? default
            : (Bind(initializer.Value, cancellation), true);
    }

    /// <summary>The writes of all the code that may set a type's readonly members again.</summary>
    private Writes[] ConstructorWrites(INamedTypeSymbol type, CancellationToken cancellation) => _constructors.GetOrAdd(type, _ =>
    [
        .. from reference in type.DeclaringSyntaxReferences
           from member in (reference.GetSyntax(cancellation) as TypeDeclarationSyntax)?.Members ?? default
           from body in member is ConstructorDeclarationSyntax ? [member] : member.DescendantNodes(node => node is not (BlockSyntax or EqualsValueClauseSyntax or TypeDeclarationSyntax)).Where(MaySetReadonly)
           let operation = Model(body.SyntaxTree).GetOperation(body, cancellation)
           where operation is not null
           select WritesIn(operation),
    ]);

    private static bool MaySetReadonly(SyntaxNode node) => node is AccessorDeclarationSyntax { Keyword.Text: "init" }
        || (node is EqualsValueClauseSyntax && node.DescendantNodes().Any(part => part is AssignmentExpressionSyntax or ArgumentSyntax { RefKindKeyword.RawKind: not 0 }));

    /// <summary>
    /// Whether a static member surely has its value when another's initializer reads it: it comes earlier in the same
    /// part of the same type, or its type's own initialization does not lead back to the reader's.
    /// </summary>
    private bool IsSetBefore(ISymbol member, ISymbol reader, CancellationToken cancellation)
    {
        if (!SymbolEqualityComparer.Default.Equals(member.ContainingType, reader.ContainingType))
        {
            return !_staticMentions.GetOrAdd(member.ContainingType, type => StaticMentions(type, cancellation)).Overlaps([reader.ContainingType.Name, reader.Name]);
        }

        SyntaxNode? first = member.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(cancellation);
        SyntaxNode? second = reader.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(cancellation);
        return first is not null && second is not null && first.SpanStart < second.SpanStart
            && first.FirstAncestorOrSelf<TypeDeclarationSyntax>() == second.FirstAncestorOrSelf<TypeDeclarationSyntax>();
    }

    private static HashSet<string> StaticMentions(ISymbol type, CancellationToken cancellation) =>
    [
        .. from reference in type.DeclaringSyntaxReferences
           from member in (reference.GetSyntax(cancellation) as TypeDeclarationSyntax)?.Members ?? default
           where member is FieldDeclarationSyntax or PropertyDeclarationSyntax or ConstructorDeclarationSyntax
           from name in member.DescendantNodes().OfType<IdentifierNameSyntax>()
           select name.Identifier.ValueText,
    ];

    /// <summary>The operation of an expression, inside the conversions that its place implies.</summary>
    private IOperation? Bind(ExpressionSyntax syntax, CancellationToken cancellation)
    {
        while (syntax is ParenthesizedExpressionSyntax parenthesized)
        {
            syntax = parenthesized.Expression;
        }

        IOperation? operation = Model(syntax.SyntaxTree).GetOperation(syntax, cancellation);
        while (operation?.Parent is IConversionOperation conversion)
        {
            operation = conversion;
        }

        return operation;
    }

    [SuppressMessage("MicrosoftCodeAnalysisCorrectness", "RS1030", Justification = "A value may be defined in any file. Each model is made once.")]
    private SemanticModel Model(SyntaxTree tree) => _models.GetOrAdd(tree, key => compilation.GetSemanticModel(key));
}
