using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;
using Typed.CompilerServices;
using Typed.Declarations;
using Typed.Rules;

namespace Typed.Analyzers.Shapes;

/// <summary>
/// Says why two systems cannot be connected. C# lets any ports meet, since one with no stated dimension must fit any other; and of
/// different kinds of time it says only that it cannot infer the type arguments.
/// </summary>
internal sealed class Wiring(SemanticModel model, OperationSite site, SyntaxToken member, Link link)
{
    private const int LongestName = 30;

    private string Name => member.IsKind(SyntaxKind.IdentifierToken) ? member.ValueText : $"'{member.ValueText}'";

    /// <summary>A call or an operator that C# has accepted.</summary>
    public static void Check(OperationSite site)
    {
        if (
            Wires.Of(site.Operation) is { Fits: false } wires
            && site.Operation.SemanticModel is { } model
            && TokenOf(site.Operation.Syntax) is { } member
            && !Expectations.IsExpectedToThrow(site.Operation)
        )
        {
            new Wiring(model, site, member, wires.Link).ExplainPorts(
                Block.Of(wires.FirstPlace, 0, 2, wires.First),
                Block.Of(wires.SecondPlace, 1, 2, wires.Second)
            );
        }
    }

    /// <summary>A call or an operator that C# has refused.</summary>
    public static void Explain(OperationSite site)
    {
        if (
            site.Operation
                is not (
                    IInvalidOperation
                    or IBinaryOperation { OperatorMethod: null, Type: null or { TypeKind: TypeKind.Error } }
                )
            || site.Operation is not { IsImplicit: false, SemanticModel: { } model }
            || TokenOf(site.Operation.Syntax) is not { } member
        )
        {
            return;
        }

        ExpressionSyntax[] operands = OperandsOf(site.Operation.Syntax, model, site.CancellationToken);
        Block[] blocks =
        [
            .. operands
                .Select((operand, k) => BlockOf(operand, k, operands.Length, model, site.CancellationToken))
                .OfType<Block>(),
        ];
        if (blocks.Length is not (1 or 2) || blocks.Length < operands.Length)
        {
            return;
        }

        Operation? operation = member.Kind() switch
        {
            SyntaxKind.AsteriskToken => Operation.Cascade,
            SyntaxKind.PlusToken or SyntaxKind.MinusToken => Operation.Parallel,
            _ => model
                .Compilation.GetTypeByMetadataName("Typed.ContinuousStateSpace")
                ?.GetMembers(member.ValueText)
                .OfType<IMethodSymbol>()
                .Where(method => method.Parameters.Length == blocks.Length)
                .Select(Attributes.Computes)
                .FirstOrDefault(),
        };
        if (operation is { } known && Wires.LinkOf(known) is { } link)
        {
            new Wiring(model, site, member, link).ExplainTypes(
                blocks[0],
                blocks.ElementAtOrDefault(1),
                known is Operation.Cascade or Operation.LowerFraction
            );
        }
    }

    /// <summary>Whether <see cref="Check"/> has a fault to report, so that nothing more need be said.</summary>
    public static bool Misfits(Operation operation, Invocation call) =>
        Wires.Of(operation, [.. call.Operands.Select(operand => operand.Expression)]) is { Fits: false };

    private static SyntaxToken? TokenOf(SyntaxNode syntax) =>
        syntax switch
        {
            InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax access } => access.Name.Identifier,
            InvocationExpressionSyntax { Expression: MemberBindingExpressionSyntax binding } => binding.Name.Identifier,
            InvocationExpressionSyntax { Expression: SimpleNameSyntax name } => name.Identifier,
            BinaryExpressionSyntax binary => binary.OperatorToken,
            AssignmentExpressionSyntax assignment => assignment.OperatorToken,
            _ => null,
        };

    /// <summary>A call may be written as an extension, or through its class.</summary>
    private static ExpressionSyntax[] OperandsOf(
        SyntaxNode syntax,
        SemanticModel model,
        CancellationToken cancellation
    ) =>
        syntax switch
        {
            BinaryExpressionSyntax binary => [binary.Left, binary.Right],
            InvocationExpressionSyntax
            {
                Expression: MemberAccessExpressionSyntax access,
                ArgumentList.Arguments: var arguments
            } => model.GetSymbolInfo(access.Expression, cancellation).Symbol is not INamedTypeSymbol
                ? [access.Expression, .. arguments.Select(argument => argument.Expression)]
            : arguments.Any(argument => argument.NameColon is not null) ? []
            : [.. arguments.Select(argument => argument.Expression)],
            _ => [],
        };

    private static Block? BlockOf(
        ExpressionSyntax operand,
        int position,
        int count,
        SemanticModel model,
        CancellationToken cancellation
    )
    {
        static bool IsSound(ITypeSymbol port) => DimensionDeclaration.AxisOf(port) is not null;

        // After a failed call, C# guesses a type that still has the method's own type parameters. After a misfit, one fault is enough.
        return
            SystemType.Of(model.GetTypeInfo(operand, cancellation).Type) is { } type
            && IsSound(type.Input)
            && IsSound(type.Output)
            && operand
                .DescendantNodesAndSelf()
                .OfType<InvocationExpressionSyntax>()
                .All(call => model.GetSymbolInfo(call, cancellation).Symbol is not null)
            && model
                .GetOperation(operand, cancellation)
                .DescendantsAndSelf()
                .All(part => Wires.Of(part) is not { Fits: false })
            ? Block.Of(operand, position, count, type)
            : null;
    }

    private void ExplainTypes(Block first, Block? second, bool isOnlyTime)
    {
        if (second is null)
        {
            if (!Wires.Fit(first.Type.Input, first.Type.Output))
            {
                Report(
                    Descriptors.ShapeMismatch,
                    $"{Name}() takes the output from the input, so both must have one dimension, but {Ports(first)}; "
                        + $"put a controller from {NameOf(first.Type.Output)} to {NameOf(first.Type.Input)} in series, or pass one"
                );
            }

            return;
        }

        if ((first.Type.IsDiscrete, second.Type.IsDiscrete) is ({ } one, { } other) && one != other)
        {
            (Block continuous, Block discrete) = one ? (second, first) : (first, second);
            Report(
                Descriptors.TimesDiffer,
                $"{Name} needs one kind of time, but {continuous.Name} is continuous and {discrete.Name} is discrete; "
                    + $"sample {continuous.Name} with Discretize or DiscretizeTustin"
            );
        }

        if (!isOnlyTime && !Fits(first.Type, second.Type))
        {
            ExplainPorts(first, second);
        }
    }

    private bool Fits(SystemType first, SystemType second) => Wires.Fit(link, first, second);

    private void ExplainPorts(Block first, Block second)
    {
        string need = link switch
        {
            Link.Series when !member.IsKind(SyntaxKind.IdentifierToken) =>
                "the right system's output to be the left one's input",
            Link.Beside => "both systems to have the same output",
            Link.Above => "both systems to have the same input",
            Link.Series => "the first system's output to be the second's input",
            Link.Parallel => "both systems to have the same input and the same output",
            _ => "each system's output to be the other's input",
        };
        string sentence = $"{Name} needs {need}, but {Ports(first)}, and {Ports(second)}";

        // The likeliest mistake is a delay of the wrong signal, and then a block that is made on the spot.
        Retyping? fix = new[] { Retype(first, second, isFirst: true), Retype(second, first, isFirst: false) }
            .OfType<Retyping>()
            .OrderBy(candidate => (!candidate.IsDelay, !site.Operation.Syntax.Contains(candidate.Factory)))
            .FirstOrDefault();
        if (fix is not null)
        {
            site.ReportDiagnostic(
                Descriptors.ShapeMismatch.At(
                    member.GetLocation(),
                    $"{sentence}; write {fix.Factory.Identifier.ValueText}<{fix.Arguments}>",
                    $"{FixHints.TypeArguments}:{fix.Arguments}",
                    fix.Factory.GetLocation()
                )
            );
            return;
        }

        Report(
            Descriptors.ShapeMismatch,
            link == Link.Series && Fits(second.Type, first.Type)
                ? $"{sentence}; they would fit in the other order"
                : sentence
        );
    }

    /// <summary>The type arguments with which a block of one input and one output would fit, and close a loop if it can.</summary>
    private Retyping? Retype(Block block, Block other, bool isFirst)
    {
        if (FactoryOf(block.Expression, followsLocal: true) is not var (factory, isDelay))
        {
            return null;
        }

        static bool IsSingle(ITypeSymbol port) => DimensionDeclaration.AxisOf(port) is { IsFixed: true, Size: 1 };
        (ITypeSymbol shared, ITypeSymbol far) = isFirst
            ? (other.Type.Input, other.Type.Output)
            : (other.Type.Output, other.Type.Input);
        SystemType[] later = [.. LaterInSeries().Where(type => IsSingle(type.Input) && IsSingle(type.Output))];
        far =
            later.Length == 0 ? far
            : isFirst ? later[later.Length - 1].Output
            : later[0].Input;
        far = isDelay || !IsSingle(far) ? shared : far;
        SystemType retyped = isFirst == (link == Link.Parallel) ? new(shared, far, null) : new(far, shared, null);
        return
            link <= Link.Feedback
            && IsSingle(shared)
            && (isFirst ? Fits(retyped, other.Type) : Fits(other.Type, retyped))
            ? new(factory, isDelay ? NameOf(shared) : $"{NameOf(retyped.Input)}, {NameOf(retyped.Output)}", isDelay)
            : null;
    }

    /// <summary>The systems that follow this call in one chain.</summary>
    private IEnumerable<SystemType> LaterInSeries()
    {
        SyntaxNode? call = member.Parent?.Parent?.Parent;
        while (
            link == Link.Series
            && call?.Parent
                is MemberAccessExpressionSyntax
                {
                    Parent: InvocationExpressionSyntax { ArgumentList.Arguments: [var next] } outer
                } access
            && access.Name.Identifier.ValueText == member.ValueText
        )
        {
            if (SystemType.Of(model.GetTypeInfo(next.Expression, site.CancellationToken).Type) is { } type)
            {
                yield return type;
            }

            call = outer;
        }
    }

    /// <summary>The name of the factory that made a block, looking through sampling and through a local declared with <c>var</c>.</summary>
    private (SimpleNameSyntax Name, bool IsDelay)? FactoryOf(SyntaxNode block, bool followsLocal)
    {
        ISymbol? symbol = model.GetSymbolInfo(block, site.CancellationToken).Symbol;
        if (
            followsLocal
            && symbol is ILocalSymbol { DeclaringSyntaxReferences: [var local] }
            && local.GetSyntax(site.CancellationToken)
                is VariableDeclaratorSyntax
                {
                    Initializer.Value: var value,
                    Parent: VariableDeclarationSyntax { Type.IsVar: true }
                }
        )
        {
            return FactoryOf(value, followsLocal: false);
        }

        ExpressionSyntax? callee = (block as InvocationExpressionSyntax)?.Expression;
        return Attributes.Computes(symbol) switch
        {
            Operation.Polynomials
            or Operation.Roots
            or Operation.Pid
            or Operation.Delay
                when ((callee as MemberAccessExpressionSyntax)?.Name ?? callee) is SimpleNameSyntax name
                    && !SystemType.IsDescriptor((symbol as IMethodSymbol)?.ReturnType) => (
                name,
                Attributes.Computes(symbol) == Operation.Delay
            ),
            Operation.Discretization or Operation.Tustin when callee is MemberAccessExpressionSyntax access =>
                FactoryOf(access.Expression, followsLocal),
            _ => null,
        };
    }

    private string Ports(Block block) =>
        $"{block.Name} goes from {NameOf(block.Type.Input)} to {NameOf(block.Type.Output)}";

    private string NameOf(ITypeSymbol port) => port.ToMinimalDisplayString(model, member.SpanStart);

    private void Report(DiagnosticDescriptor descriptor, string sentence) =>
        site.ReportDiagnostic(descriptor.At(member.GetLocation(), sentence));

    private sealed record Block(SyntaxNode Expression, string Name, SystemType Type)
    {
        public static Block Of(SyntaxNode operand, int position, int count, SystemType type) =>
            new(
                operand,
                operand.ToString() is { Length: <= LongestName } text && !text.Contains('\n') ? $"'{text}'"
                    : count == 1 ? "the loop"
                    : position == 0 ? "the first system"
                    : "the second system",
                type
            );
    }

    private sealed record Retyping(SimpleNameSyntax Factory, string Arguments, bool IsDelay);
}
