using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Typed.Analyzers.Evaluation;
using Typed.CompilerServices;
using Typed.Declarations;

namespace Typed.Analyzers.Shapes;

/// <summary>Says why two systems cannot be connected, where C# says only that it cannot infer the type arguments.</summary>
internal sealed class Wiring(SemanticModel model, OperationSite site, SimpleNameSyntax member, Operation connection)
{
    private const int LongestName = 30;

    public static void Explain(OperationSite site)
    {
        if (
            site.Operation
            is not {
                IsImplicit: false,
                SemanticModel: { } model,
                Syntax: InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax access } call
            }
        )
        {
            return;
        }

        // The call may be written as an extension, or through its class.
        bool isStatic = model.GetSymbolInfo(access.Expression, site.CancellationToken).Symbol is INamedTypeSymbol;
        ExpressionSyntax[] operands =
        [
            .. call
                .ArgumentList.Arguments.Select(argument => argument.Expression)
                .Prepend(access.Expression)
                .Skip(isStatic ? 1 : 0),
        ];
        Block[] blocks =
        [
            .. operands
                .Select((operand, k) => BlockOf(operand, k, operands.Length, model, site.CancellationToken))
                .OfType<Block>(),
        ];
        if (
            blocks.Length is not (1 or 2)
            || blocks.Length < operands.Length
            || (isStatic && call.ArgumentList.Arguments.Any(argument => argument.NameColon is not null))
        )
        {
            return;
        }

        Operation? connection = model
            .Compilation.GetTypeByMetadataName("Typed.ContinuousStateSpace")
            ?.GetMembers(access.Name.Identifier.ValueText)
            .OfType<IMethodSymbol>()
            .Where(method => method.Parameters.Length == blocks.Length)
            .Select(Attributes.Computes)
            .FirstOrDefault(operation => operation is Operation.Series or Operation.Parallel or Operation.Feedback);
        if (connection is not null)
        {
            new Wiring(model, site, access.Name, connection.Value).Check(blocks[0], blocks.ElementAtOrDefault(1));
        }
    }

    private static Block? BlockOf(
        ExpressionSyntax operand,
        int position,
        int count,
        SemanticModel model,
        CancellationToken cancellation
    )
    {
        // After a failed call, C# guesses a type that still has the method's own type parameters.
        bool hasFailed = operand
            .DescendantNodesAndSelf()
            .OfType<InvocationExpressionSyntax>()
            .Any(call => model.GetSymbolInfo(call, cancellation).Symbol is null);
        if (
            hasFailed
            || SystemType.Of(model.GetTypeInfo(operand, cancellation).Type) is not { } type
            || !IsSound(type.Input)
            || !IsSound(type.Output)
        )
        {
            return null;
        }

        string name =
            operand.ToString() is { Length: <= LongestName } text && !text.Contains('\n') ? $"'{text}'"
            : count == 1 ? "the loop"
            : position == 0 ? "the first system"
            : "the second system";
        return new(operand, name, type);

        static bool IsSound(ITypeSymbol port) => DimensionDeclaration.AxisOf(port) is not null;
    }

    private static bool Same(ITypeSymbol first, ITypeSymbol second) =>
        SymbolEqualityComparer.Default.Equals(first, second);

    private void Check(Block first, Block? second)
    {
        if (second is null)
        {
            if (!Same(first.Type.Input, first.Type.Output))
            {
                Report(
                    Descriptors.ShapeMismatch,
                    $"{member.Identifier.ValueText}() takes the output from the input, so both must have one dimension, but {Ports(first)}; "
                        + $"put a controller from {Name(first.Type.Output)} to {Name(first.Type.Input)} in series, or pass one"
                );
            }

            return;
        }

        if ((first.Type.IsDiscrete, second.Type.IsDiscrete) is ({ } one, { } other) && one != other)
        {
            (Block continuous, Block discrete) = one ? (second, first) : (first, second);
            Report(
                Descriptors.TimesDiffer,
                $"{member.Identifier.ValueText} needs one kind of time, but {continuous.Name} is continuous and {discrete.Name} is discrete; "
                    + $"sample {continuous.Name} with Discretize or DiscretizeTustin"
            );
        }

        if (!Fits(first.Type, second.Type))
        {
            ExplainPorts(first, second);
        }
    }

    private bool Fits(SystemType first, SystemType second) =>
        connection switch
        {
            Operation.Series => Same(first.Output, second.Input),
            Operation.Parallel => Same(first.Input, second.Input) && Same(first.Output, second.Output),
            _ => Same(first.Output, second.Input) && Same(second.Output, first.Input),
        };

    private void ExplainPorts(Block first, Block second)
    {
        string need = connection switch
        {
            Operation.Series => "the first system's output to be the second's input",
            Operation.Parallel => "both systems to have the same input and the same output",
            _ => "each system's output to be the other's input",
        };
        string sentence = $"{member.Identifier.ValueText} needs {need}, but {Ports(first)}, and {Ports(second)}";

        // The likeliest mistake is a block whose ports were left out, and then a delay of the wrong signal.
        Retyping? fix = new[] { Retype(first, second, isFirst: true), Retype(second, first, isFirst: false) }
            .OfType<Retyping>()
            .OrderBy(candidate => (candidate.Factory is GenericNameSyntax, !candidate.IsDelay))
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
            connection == Operation.Series && Fits(second.Type, first.Type)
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
        SystemType retyped =
            isFirst == (connection == Operation.Parallel) ? new(shared, far, null) : new(far, shared, null);
        return IsSingle(shared) && (isFirst ? Fits(retyped, other.Type) : Fits(other.Type, retyped))
            ? new(factory, isDelay ? Name(shared) : $"{Name(retyped.Input)}, {Name(retyped.Output)}", isDelay)
            : null;
    }

    /// <summary>The systems that follow this call in one chain.</summary>
    private IEnumerable<SystemType> LaterInSeries()
    {
        SyntaxNode? call = member.Parent?.Parent;
        while (
            connection == Operation.Series
            && call?.Parent
                is MemberAccessExpressionSyntax
                {
                    Parent: InvocationExpressionSyntax { ArgumentList.Arguments: [var next] } outer
                } access
            && access.Name.Identifier.ValueText == member.Identifier.ValueText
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
    private (SimpleNameSyntax Name, bool IsDelay)? FactoryOf(ExpressionSyntax block, bool followsLocal)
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
                when ((callee as MemberAccessExpressionSyntax)?.Name ?? callee) is SimpleNameSyntax name => (
                name,
                Attributes.Computes(symbol) == Operation.Delay
            ),
            Operation.Discretization or Operation.Tustin when callee is MemberAccessExpressionSyntax access =>
                FactoryOf(access.Expression, followsLocal),
            _ => null,
        };
    }

    private string Ports(Block block) =>
        $"{block.Name} goes from {Name(block.Type.Input)} to {Name(block.Type.Output)}";

    private string Name(ITypeSymbol port) => port.ToMinimalDisplayString(model, member.SpanStart);

    private void Report(DiagnosticDescriptor descriptor, string sentence) =>
        site.ReportDiagnostic(descriptor.At(member.GetLocation(), sentence));

    private sealed record Block(ExpressionSyntax Expression, string Name, SystemType Type);

    private sealed record Retyping(SimpleNameSyntax Factory, string Arguments, bool IsDelay);
}
