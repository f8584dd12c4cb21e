using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Typed.Declarations;

namespace Typed.Analyzers.Shapes;

/// <summary>
/// Explains a call that fails because a literal is the only argument that could give a dimension. A literal has no type
/// of its own.
/// </summary>
internal static class UntypedLiterals
{
    public static Diagnostic? Explain(
        SyntaxNode call,
        SeparatedSyntaxList<ArgumentSyntax> arguments,
        SemanticModel model,
        CancellationToken cancellation
    )
    {
        if (
            !arguments.Any(argument => argument.Expression is CollectionExpressionSyntax)
            || call
                is not InvocationExpressionSyntax
                {
                    Expression: IdentifierNameSyntax or MemberAccessExpressionSyntax { Name: IdentifierNameSyntax }
                }
        )
        {
            return null;
        }

        // The overload with the fewest dimensions that takes all the arguments, and is not for a system without inputs,
        // is the one that was meant.
        return model
            .GetSymbolInfo(call, cancellation)
            .CandidateSymbols.OfType<IMethodSymbol>()
            .Select(candidate => candidate.ConstructedFrom)
            .Where(method =>
                !method.Parameters.Any(parameter => MatrixType.Of(parameter.Type)?.Columns?.Name == "Dynamic")
            )
            .OrderBy(method => method.TypeParameters.Length)
            .Select(method => Explain(method, arguments, model, cancellation))
            .FirstOrDefault(diagnostic => diagnostic is not null);
    }

    private static Diagnostic? Explain(
        IMethodSymbol method,
        SeparatedSyntaxList<ArgumentSyntax> arguments,
        SemanticModel model,
        CancellationToken cancellation
    )
    {
        var inferred = new Dictionary<string, string>();
        var literals = new List<(ExpressionSyntax Syntax, string Name, MatrixType Shape)>();
        for (int position = 0; position < arguments.Count; position++)
        {
            ExpressionSyntax expression = arguments[position].Expression;
            string? name = arguments[position].NameColon?.Name.Identifier.ValueText;
            IParameterSymbol? parameter = name is null
                ? method.Parameters.ElementAtOrDefault(position)
                : method.Parameters.FirstOrDefault(candidate => candidate.Name == name);
            if (parameter is null || MatrixType.Of(parameter.Type) is not { Columns: { } columns } wanted)
            {
                if (parameter is null || expression is CollectionExpressionSyntax)
                {
                    return null;
                }
            }
            else if (expression is CollectionExpressionSyntax)
            {
                literals.Add((expression, parameter.Name, wanted));
            }
            else if (MatrixType.Of(model.GetTypeInfo(expression, cancellation).Type) is { Columns: not null } actual)
            {
                (inferred[wanted.Rows.Name], inferred[columns.Name]) = (actual.Rows.Name, actual.Columns.Name);
            }
            else if (model.GetTypeInfo(expression, cancellation).Type is { SpecialType: not SpecialType.None })
            {
                // A number where a matrix belongs fails the call, whatever the literals are.
                return null;
            }
        }

        // A missing dimension is named after its type parameter: TInput gives Input.
        bool IsMissing(ITypeSymbol? dimension) =>
            dimension is ITypeParameterSymbol { DeclaringMethod: not null } && !inferred.ContainsKey(dimension.Name);
        string Name(ITypeSymbol dimension) =>
            inferred.TryGetValue(dimension.Name, out string? known) ? known
            : IsMissing(dimension) && dimension.Name.Length > 1 ? dimension.Name.Substring(1)
            : dimension.Name;
        if (
            literals.FirstOrDefault(literal => IsMissing(literal.Shape.Rows) || IsMissing(literal.Shape.Columns))
            is not
            ({ } syntax, var parameterName, var shape)
        )
        {
            return null;
        }

        string sentence =
            $"C# cannot tell the dimensions of '{parameterName}' from a literal; declare it first, as {Name(shape.Rows)}.By<{Name(shape.Columns!)}>, "
            + $"or name them in the call: {method.Name}<{string.Join(", ", method.TypeParameters.Select(Name))}>";
        return Descriptors.ShapeMismatch.At(syntax.GetLocation(), sentence);
    }
}
