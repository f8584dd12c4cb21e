using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;
using Typed.CompilerServices;
using Typed.Declarations;
using Typed.Rules;

namespace Typed.Analyzers.Shapes;

/// <summary>The dimensions that a call joins, with the two systems in the order of the signal.</summary>
internal sealed record Wires(
    Link Link,
    SystemType First,
    SyntaxNode FirstPlace,
    SystemType Second,
    SyntaxNode SecondPlace
)
{
    public bool Fits => Fit(Link, First, Second);

    public static Link? LinkOf(Operation operation) =>
        operation switch
        {
            Operation.Series or Operation.Cascade => Link.Series,
            Operation.Parallel or Operation.Subtraction => Link.Parallel,
            Operation.Feedback or Operation.Sensitivities or Operation.LowerFraction => Link.Feedback,
            Operation.BlocksBeside => Link.Beside,
            Operation.BlocksAbove => Link.Above,
            Operation.BlocksDiagonal => Link.Diagonal,
            _ => null,
        };

    /// <summary>Null unless the call links two systems, or a system and a matrix.</summary>
    public static Wires? Of(IOperation call)
    {
        (ISymbol? method, IOperation[] operands) = call switch
        {
            IInvocationOperation { Arguments: [_, ..] arguments } invocation => (
                invocation.TargetMethod,
                [
                    .. invocation.Instance is { } receiver ? new[] { receiver } : [],
                    .. arguments.OrderBy(argument => argument.Parameter?.Ordinal).Select(argument => argument.Value),
                ]
            ),
            IBinaryOperation binary => (binary.OperatorMethod, [binary.LeftOperand, binary.RightOperand]),
            ICompoundAssignmentOperation compound => (
                compound.OperatorMethod,
                new[] { compound.Target, compound.Value }
            ),
            _ => (null, []),
        };
        return Attributes.Computes(method) is { } operation ? Of(operation, operands) : null;
    }

    /// <summary>The same, from operands in the order of their parameters.</summary>
    public static Wires? Of(Operation operation, IOperation[] operands)
    {
        if (LinkOf(operation) is not { } link || operands is not [var one, var other, ..])
        {
            return null;
        }

        (one, other) = operation == Operation.Cascade ? (other, one) : (one, other);
        if ((TypeOf(one), TypeOf(other)) is not ({ } first, { } second))
        {
            return null;
        }

        // Ports that are listed have no dimension, so the other system's own stands for it.
        static bool IsListed(IOperation list) => list.ConstantValue is not { HasValue: true, Value: null };
        first = (operation, operands) switch
        {
            (Operation.LowerFraction, _) => new(
                PartsOf(first.Input)?.Second ?? second.Output,
                PartsOf(first.Output)?.Second ?? second.Input,
                null
            ),
            (Operation.Feedback, [_, _, _, var outputs, var inputs]) => new(
                IsListed(inputs) ? second.Output : first.Input,
                IsListed(outputs) ? second.Input : first.Output,
                null
            ),
            _ => first,
        };
        return new(link, first, one.Syntax, second, other.Syntax);
    }

    public static bool Fit(Link link, SystemType first, SystemType second) =>
        Links.Needed(link, (first.Output, first.Input), (second.Output, second.Input)) is var (output, input)
        && Fit(output, second.Output)
        && Fit(input, second.Input);

    /// <summary>A dimension with no declared size fits any other, and two joined ones fit part by part.</summary>
    public static bool Fit(ITypeSymbol one, ITypeSymbol other) =>
        (PartsOf(one), PartsOf(other)) is ({ } own, { } others)
            ? Fit(own.First, others.First) && Fit(own.Second, others.Second)
            : SymbolEqualityComparer.Default.Equals(one, other) || IsOpen(one) || IsOpen(other);

    /// <summary>A half-typed dimension fits too. A type parameter is a dimension of its own.</summary>
    private static bool IsOpen(ITypeSymbol port) =>
        PartsOf(port) is var (first, second)
            ? IsOpen(first) || IsOpen(second)
            : port is not ITypeParameterSymbol && DimensionDeclaration.AxisOf(port) is not { IsFixed: true };

    private static (ITypeSymbol First, ITypeSymbol Second)? PartsOf(ITypeSymbol port) =>
        port is INamedTypeSymbol { Name: "Joined", TypeArguments: [var first, var second] }
        && MatrixType.IsInTyped(port)
            ? (first, second)
            : null;

    private static SystemType? TypeOf(IOperation operand) =>
        SystemType.Of(operand.Type)
        ?? (MatrixType.Of(operand.Type) is { Columns: { } columns } gain ? new(columns, gain.Rows, null) : null);
}
