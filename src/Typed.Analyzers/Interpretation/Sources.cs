using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Contracts;
using Typed.Analyzers.Evaluation;

namespace Typed.Analyzers.Interpretation;

/// <summary>
/// The project's own code and data files, each bound or read once. One instance serves a compilation.
/// </summary>
internal sealed class Sources
{
    private readonly ConcurrentDictionary<SyntaxTree, SemanticModel> _models = new();
    private readonly ConcurrentDictionary<SyntaxTree, bool> _isGenerated = new();
    private readonly ConcurrentDictionary<SyntaxNode, Body?> _bodies = new();
    private readonly ConcurrentDictionary<ISymbol, bool> _hasContracts = new(SymbolEqualityComparer.Default);

    public Sources(Compilation compilation, AnalyzerOptions options)
    {
        Compilation = compilation;
        Files = new(options);
        Fixed = new(this);
    }

    public Compilation Compilation { get; }

    public MatrixFiles Files { get; }

    public FixedMembers Fixed { get; }

    /// <summary>
    /// The body of an operation that the compiler has handed over, or null for one that is not code to run.
    /// </summary>
    public static Body? BodyAround(IOperation operation, ISymbol owner)
    {
        while (operation.Parent is { } parent)
        {
            operation = parent;
        }

        return
            operation
                is IMethodBodyBaseOperation
                    or IBlockOperation
                    or IFieldInitializerOperation
                    or IPropertyInitializerOperation
            ? new(operation, Members.Key(owner))
            : null;
    }

    /// <summary>The places in a user's files at which a name is written, whatever it means there.</summary>
    public IEnumerable<SyntaxNode> Mentions(string name, CancellationToken cancellation) =>
        TypedCode.Of(Compilation, cancellation).Files.SelectMany(file => file.MentionsOf(name));

    public bool HasContracts(ISymbol member) =>
        _hasContracts.GetOrAdd(member.OriginalDefinition, CallContracts.AppliesTo);

    /// <summary>
    /// Whether a symbol is declared in this project. In an editor, those of referenced projects have source too.
    /// </summary>
    public bool Declares(ISymbol symbol) =>
        SymbolEqualityComparer.Default.Equals(symbol.ContainingAssembly, Compilation.Assembly);

    /// <summary>The code of a method of the project, or null if it has none that a user wrote.</summary>
    public Body? BodyOf(IMethodSymbol method, CancellationToken cancellation)
    {
        method = method.OriginalDefinition.PartialImplementationPart ?? method.OriginalDefinition;
        return
            Declaration(method, cancellation) is { } syntax
            && (syntax is not (TypeDeclarationSyntax or ParameterSyntax) || Members.IsPrimaryConstructor(method))
            ? Bind(syntax, method, cancellation)
            : null;
    }

    public Body? InitializerOf(ISymbol member, CancellationToken cancellation) =>
        Declaration(member, cancellation) is var syntax
        && ((syntax as VariableDeclaratorSyntax)?.Initializer ?? (syntax as PropertyDeclarationSyntax)?.Initializer)
            is { } initializer
            ? Bind(initializer, member, cancellation)
            : null;

    /// <summary>The body that holds a node.</summary>
    public Body? BodyAt(SyntaxNode node, CancellationToken cancellation)
    {
        ISymbol? owner = Model(node.SyntaxTree).GetEnclosingSymbol(node.SpanStart, cancellation);
        while (owner is IMethodSymbol { MethodKind: MethodKind.AnonymousFunction or MethodKind.LocalFunction })
        {
            owner = owner.ContainingSymbol;
        }

        return owner is IMethodSymbol method ? BodyOf(method, cancellation)
            : owner is IFieldSymbol or IPropertySymbol ? InitializerOf(Members.Key(owner), cancellation)
            : null;
    }

    [SuppressMessage(
        "MicrosoftCodeAnalysisCorrectness",
        "RS1030",
        Justification = "A helper may be defined in any file. Each model is made once."
    )]
    public SemanticModel Model(SyntaxTree tree) => _models.GetOrAdd(tree, key => Compilation.GetSemanticModel(key));

    private SyntaxNode? Declaration(ISymbol symbol, CancellationToken cancellation) =>
        Declares(symbol)
        && symbol.DeclaringSyntaxReferences is [var reference]
        && !_isGenerated.GetOrAdd(reference.SyntaxTree, tree => GeneratedCode.Is(tree, Compilation, cancellation))
        && !GeneratedCode.Is(symbol)
            ? reference.GetSyntax(cancellation)
            : null;

    private Body? Bind(SyntaxNode syntax, ISymbol owner, CancellationToken cancellation) =>
        _bodies.GetOrAdd(syntax, key =>
            Model(key.SyntaxTree).GetOperation(key, cancellation) is { } operation ? BodyAround(operation, owner) : null
        );
}
