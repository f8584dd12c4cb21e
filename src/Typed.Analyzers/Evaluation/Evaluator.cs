using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.CompilerServices;
using Typed.Declarations;

namespace Typed.Analyzers.Evaluation;

/// <summary>
/// Works out what is certain about an expression's value. An instance serves one check, and has a budget, so that
/// cyclic or enormous definitions come out as unknown.
/// </summary>
internal sealed partial class Evaluator(Definitions definitions, CancellationToken cancellation)
{
    private const int MostDepth = 100;

    private readonly Dictionary<Expression, KnownMatrix?> _matrices = [];
    private int _depth;
    private long _budget = 2_000_000;

    /// <summary>A matrix or vector, or null if not even its shape is known.</summary>
    public KnownMatrix? Matrix(Expression expression)
    {
        if (!_matrices.TryGetValue(expression, out KnownMatrix? value))
        {
            // Stands in while the value is worked out, so that a cycle ends here.
            _matrices[expression] = null;
            value = Within(() => Compute(expression), null) ?? Filled(expression.Operation.Type, (_, _) => KnownNumber.Unknown);
            _budget -= (value?.Rows ?? 0) * (value?.Columns ?? 0) * 16;
            _matrices[expression] = value;
        }

        return value;
    }

    /// <summary>The value of a field or property that can have only one.</summary>
    public KnownMatrix? Member(ISymbol member, IAssemblySymbol? project) =>
        (member is IPropertySymbol property ? definitions.Files.Read(property, project, cancellation)?.Value : null)
        ?? (definitions.Follow(member, null, cancellation) is { } definition ? Matrix(definition) : null);

    /// <summary>The expression behind any references and built-in conversions.</summary>
    public Expression Origin(Expression expression)
    {
        for (int steps = 0; steps < MostDepth; steps++)
        {
            Expression? next = expression.Operation is IConversionOperation { OperatorMethod: null } conversion
                ? expression.With(conversion.Operand)
                : definitions.Follow(expression, cancellation);
            if (next is null)
            {
                break;
            }

            expression = next.Value;
        }

        return expression;
    }

    public static KnownMatrix? Filled(ITypeSymbol? type, Func<int, int, KnownNumber> entry) =>
        MatrixType.Of(type) is { } shape ? KnownMatrix.Create(SizeOf(shape.Rows), shape.Columns is null ? 1 : SizeOf(shape.Columns), entry) : null;

    private static int SizeOf(ITypeSymbol dimension) => DimensionDeclaration.AxisOf(dimension)?.Size ?? 0;

    private static IOperation[] Operands(IOperation? instance, IEnumerable<IArgumentOperation> arguments) =>
        [.. (instance is null ? [] : new[] { instance }).Concat(arguments.OrderBy(argument => argument.Parameter?.Ordinal).Select(argument => argument.Value))];

    private T Within<T>(Func<T> compute, T unknown)
    {
        cancellation.ThrowIfCancellationRequested();
        if (_depth >= MostDepth || (_budget -= 16) < 0)
        {
            return unknown;
        }

        _depth++;
        T result = compute();
        _depth--;
        return result;
    }

    private KnownMatrix? Compute(Expression expression)
    {
        IOperation operation = expression.Operation;
        KnownMatrix? Call(ISymbol? member, params IOperation[] operands) =>
            Attributes.Computes(member) is { } computed ? Apply(computed, operation.Type, [.. operands.Select(expression.With)]) : null;
        return operation switch
        {
            ICollectionExpressionOperation literal => Literal(literal, expression),
            IDefaultValueOperation or IObjectCreationOperation { Constructor.IsImplicitlyDeclared: true, Initializer: null } or IObjectCreationOperation { Constructor: null, Initializer: null }
                when operation.Type is { TypeKind: TypeKind.Struct, OriginalDefinition.SpecialType: SpecialType.None } => Filled(operation.Type, (_, _) => default),
            IConversionOperation { OperatorMethod: null, Conversion.Exists: true } conversion => Matrix(expression.With(conversion.Operand)),
            IConversionOperation conversion => Call(conversion.OperatorMethod, conversion.Operand),
            IBinaryOperation binary => Call(binary.OperatorMethod, binary.LeftOperand, binary.RightOperand),
            IUnaryOperation unary => Call(unary.OperatorMethod, unary.Operand),
            IInvocationOperation call => Call(call.TargetMethod, Operands(call.Instance, call.Arguments)),
            IPropertyReferenceOperation property when Attributes.Computes(property.Property) is not null => Call(property.Property),
            IPropertyReferenceOperation property when definitions.Files.Read(property.Property, operation.SemanticModel?.Compilation.Assembly, cancellation) is { } file => file.Value,
            _ => definitions.Follow(expression, cancellation) is { } definition ? Matrix(definition) : null,
        };
    }

    private KnownMatrix? Literal(ICollectionExpressionOperation literal, Expression context)
    {
        if (MatrixType.Of(literal.Type) is not { } shape || literal.Elements.Any(element => element is ISpreadOperation) || literal.Elements.IsEmpty)
        {
            return null;
        }

        if (shape.Columns is null)
        {
            return Fitting(KnownMatrix.Create(literal.Elements.Length, 1, (i, _) => Number(context.With(literal.Elements[i])), (i, _) => literal.Elements[i].Syntax.GetLocation()), shape);
        }

        KnownMatrix?[] rows = [.. literal.Elements.Select(element => Matrix(context.With(element)))];
        int columns = rows.FirstOrDefault(row => row is not null)?.Rows ?? 0;
        return rows.Any(row => row is not null && row.Rows != columns)
            ? null
            : Fitting(KnownMatrix.Create(rows.Length, columns, (i, j) => rows[i]?[j, 0] ?? KnownNumber.Unknown, (i, j) => rows[i]?.Locate(j, 0)), shape);
    }

    private static KnownMatrix? Fitting(KnownMatrix? value, MatrixType? shape)
    {
        static bool Fits(ITypeSymbol? dimension, int size) => dimension is null || DimensionDeclaration.AxisOf(dimension)?.Admits(size) != false;
        return value is not null && shape is not null && Fits(shape.Rows, value.Rows) && Fits(shape.Columns, value.Columns) ? value : null;
    }

    private KnownMatrix? Apply(Operation operation, ITypeSymbol? type, Expression[] operands)
    {
        KnownMatrix? Operand(int index) => index < operands.Length ? Matrix(operands[index]) : null;
        int scalar = Array.FindIndex(operands, operand => operand.Operation.Type?.SpecialType == SpecialType.System_Double);
        KnownNumber factor = scalar < 0 ? KnownNumber.Unknown : Number(operands[scalar]);
        bool secondIsVector = operands.Length > 1 && MatrixType.Of(operands[1].Operation.Type) is { Columns: null };
        KnownMatrix? value = operation switch
        {
            Operation.Zero => Filled(type, (_, _) => default),
            Operation.Identity => Filled(type, (i, j) => KnownNumber.Exact(i == j ? 1 : 0)),
            Operation.Diagonal => Operand(0)?.ToDiagonal(),
            Operation.Conversion => Operand(0),
            Operation.Sum => Operand(0)?.Plus(Operand(1)),
            Operation.Difference => Operand(0)?.Plus(Operand(1)?.Map(entry => -entry)),
            Operation.Negation => Operand(0)?.Map(entry => -entry),
            Operation.Scaling => Operand(scalar == 0 ? 1 : 0)?.Map(entry => entry.IsExactlyZero ? entry : factor * entry),
            Operation.Division => Operand(0)?.Map(entry => entry.IsExactlyZero ? entry : entry / factor),
            Operation.Product => Operand(0)?.Times(secondIsVector ? Operand(1)?.Transpose() : Operand(1)),
            Operation.Transpose => Operand(0)?.Transpose(),
            Operation.Row => Operand(0)?.Transpose()?.Column(Index(operands.LastOrDefault())),
            Operation.Column => Operand(0)?.Column(Index(operands.LastOrDefault())),
            Operation.Parse when operands.Length > 0 && Text(operands[0]) is { } text => MatrixFiles.Parse(text, type, null, _ => operands[0].Operation.Syntax.GetLocation()).Value,
            _ => null,
        };
        _budget -= operation == Operation.Product ? (long)(value?.Rows ?? 0) * (value?.Columns ?? 0) * (Operand(0)?.Columns ?? 0) : 0;
        return Fitting(value, MatrixType.Of(type));
    }
}
