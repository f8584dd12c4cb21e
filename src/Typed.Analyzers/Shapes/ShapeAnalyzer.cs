using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Shapes;
using Typed.CompilerServices;
using Typed.Declarations;

namespace Typed.Analyzers;

/// <summary>
/// Reports dimensions that do not fit (TYP102): where <c>[Shape]</c> letters disagree, and where C# has already failed
/// but cannot say why. Also systems that are connected in different kinds of time (TYP107).
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ShapeAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [Descriptors.ShapeMismatch, Descriptors.TimesDiffer];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        TypedCode.OnOperations(
            context,
            (OperationKind.Invocation, CheckLetters),
            (OperationKind.ObjectCreation, CheckLetters),
            (OperationKind.PropertyReference, CheckLetters),
            (OperationKind.Invalid, ExplainFailedCall),
            (OperationKind.Invalid, Wiring.Explain),
            (OperationKind.Binary, Wiring.Explain),
            (OperationKind.Invocation, Wiring.Check),
            (OperationKind.Binary, Wiring.Check),
            (OperationKind.CompoundAssignment, Wiring.Check),
            (OperationKind.Binary, ExplainFailedOperator)
        );
    }

    private static void CheckLetters(OperationSite context)
    {
        (ISymbol? member, IOperation? instance, ImmutableArray<IArgumentOperation> arguments) = Calls.Parts(
            context.Operation
        );
        var slots = new List<Slot>();
        void Add(ISymbol? owner, SyntaxNode syntax, ITypeSymbol? type, bool isReceiver)
        {
            if (
                Attributes.Find(owner, "ShapeAttribute") is { } shape
                && Attributes.Argument(shape, 0) is string rows
                && Attributes.Argument(shape, 1) is string columns
                && MatrixType.Of(type) is { Columns: not null } actual
            )
            {
                slots.Add(new(isReceiver ? Abbreviate(instance?.Syntax) : owner!.Name, syntax, actual, rows, columns));
            }
        }

        // A decomposition has the shape of its matrix.
        ITypeSymbol? receiver =
            member?.ContainingType is { Name: "CholeskyDecomposition", TypeArguments: [var factored] }
            && MatrixType.IsInTyped(member.ContainingType)
                ? factored
                : member?.ContainingType;
        Add(member, instance?.Syntax ?? context.Operation.Syntax, receiver, isReceiver: true);
        foreach (IArgumentOperation argument in arguments.OrderBy(argument => argument.Parameter?.Ordinal))
        {
            IOperation value = argument.Value is IConversionOperation { IsImplicit: true } conversion
                ? conversion.Operand
                : argument.Value;
            Add(argument.Parameter, value.Syntax, value.Type, isReceiver: false);
        }

        Report(
            context,
            slots.Count == 0 || Expectations.IsExpectedToThrow(context.Operation) ? null
                : ShapeFit.Check(slots, dynamicFitsAll: true) is { } fault ? AsMap(context.Operation, slots[0]) ?? fault
                : null
        );
    }

    /// <summary>A matrix whose two dimensions differ but have one size has an inverse too, under another name.</summary>
    private static Diagnostic? AsMap(IOperation operation, Slot matrix) =>
        operation
            is IInvocationOperation
            {
                TargetMethod: var method,
                Syntax: InvocationExpressionSyntax
                {
                    Expression: MemberAccessExpressionSyntax { Name: IdentifierNameSyntax name }
                }
            }
        && Attributes.Computes(method) is Operation.Inverse or Operation.Solution
        && matrix.Actual is { Rows: var rows, Columns: { } columns }
        && !SymbolEqualityComparer.Default.Equals(rows, columns)
        && DimensionDeclaration.AxisOf(rows)?.Size == DimensionDeclaration.AxisOf(columns)?.Size
            ? Descriptors.ShapeMismatch.At(
                name.GetLocation(),
                $"'{matrix.Name}' is {rows.Name} by {columns.Name}, so its inverse is {columns.Name} by {rows.Name}; write {method.Name}Map",
                $"{FixHints.Rename}:{method.Name}Map",
                name.GetLocation()
            )
            : null;

    private static void ExplainFailedCall(OperationSite context)
    {
        SyntaxNode syntax = context.Operation.Syntax;
        ArgumentListSyntax? arguments = (syntax as InvocationExpressionSyntax)?.ArgumentList
            ?? (syntax as BaseObjectCreationExpressionSyntax)?.ArgumentList;
        if (arguments is null || context.Operation.IsImplicit || context.Operation.SemanticModel is not { } model)
        {
            return;
        }

        MatrixType?[] shapes =
        [
            .. arguments.Arguments.Select(argument =>
                MatrixType.Of(model.GetTypeInfo(argument.Expression, context.CancellationToken).Type)
            ),
        ];
        if (
            syntax
                is InvocationExpressionSyntax
                {
                    Expression: MemberAccessExpressionSyntax { Name.Identifier.ValueText: "Transpose" } access,
                    ArgumentList.Arguments.Count: 0
                }
            && MatrixType.Of(model.GetTypeInfo(access.Expression, context.CancellationToken).Type)
                is { Columns: null } vector
        )
        {
            string sentence =
                $"'{Abbreviate(access.Expression)}' is a vector of {vector.Rows.Name}, which has no transpose; write x.Dot(y) for x'y, x.Outer(y) for xy', and a.Transpose() * x for x'A";
            Report(context, Descriptors.ShapeMismatch.At(access.Name.GetLocation(), sentence));
            return;
        }

        // If any overload's dimensions fit, the fault lies elsewhere.
        Diagnostic?[] faults =
        [
            .. model
                .GetSymbolInfo(syntax, context.CancellationToken)
                .CandidateSymbols.OfType<IMethodSymbol>()
                .Select(candidate =>
                    Slots(HasTypeArguments(syntax) ? candidate : candidate.ConstructedFrom, arguments.Arguments, shapes)
                )
                .OfType<List<Slot>>()
                .OrderBy(slots => slots.Count(slot => (slot.Columns is null) != (slot.Actual.Columns is null)))
                .Select(slots => ShapeFit.Check(slots, dynamicFitsAll: false)),
        ];
        Diagnostic? misfit = faults.Contains(null) ? null : faults.FirstOrDefault();
        Report(
            context,
            misfit ?? UntypedLiterals.Explain(syntax, arguments.Arguments, model, context.CancellationToken)
        );
    }

    private static bool HasTypeArguments(SyntaxNode call) =>
        call
            is InvocationExpressionSyntax
            {
                Expression: GenericNameSyntax or MemberAccessExpressionSyntax { Name: GenericNameSyntax }
            };

    /// <summary>The matrices of a call to one overload, or null if the arguments do not belong to it.</summary>
    private static List<Slot>? Slots(
        IMethodSymbol method,
        SeparatedSyntaxList<ArgumentSyntax> arguments,
        MatrixType?[] shapes
    )
    {
        object Wanted(ITypeSymbol dimension) =>
            dimension is ITypeParameterSymbol parameter
            && method.TypeParameters.Contains(parameter, SymbolEqualityComparer.Default)
                ? parameter.Name
                : dimension;
        var slots = new SortedList<int, Slot>();
        for (int position = 0; position < arguments.Count; position++)
        {
            string? name = arguments[position].NameColon?.Name.Identifier.ValueText;
            IParameterSymbol? parameter = name is null
                ? method.Parameters.ElementAtOrDefault(position)
                : method.Parameters.FirstOrDefault(candidate => candidate.Name == name);
            var wanted = MatrixType.Of(parameter?.Type);
            if (
                parameter is null
                || slots.ContainsKey(parameter.Ordinal)
                || (shapes[position] is not null && wanted is null && parameter.Type.SpecialType != SpecialType.None)
            )
            {
                return null;
            }

            if (shapes[position] is { } actual && wanted is not null)
            {
                slots.Add(
                    parameter.Ordinal,
                    new(
                        parameter.Name,
                        arguments[position].Expression,
                        actual,
                        Wanted(wanted.Rows),
                        wanted.Columns is null ? null : Wanted(wanted.Columns)
                    )
                );
            }
        }

        return [.. slots.Values];
    }

    private static void ExplainFailedOperator(OperationSite context)
    {
        if (
            context.Operation
                is not IBinaryOperation
                {
                    OperatorMethod: null,
                    Type: null or { TypeKind: TypeKind.Error },
                    Syntax: BinaryExpressionSyntax syntax
                } binary
            || MatrixType.Of(binary.LeftOperand.Type) is not { Columns: not null } left
            || MatrixType.Of(binary.RightOperand.Type) is not { } right
            || syntax.Kind()
                is not (SyntaxKind.MultiplyExpression or SyntaxKind.AddExpression or SyntaxKind.SubtractExpression)
        )
        {
            return;
        }

        Slot second = syntax.IsKind(SyntaxKind.MultiplyExpression)
            ? new(Abbreviate(syntax.Right), syntax.Right, right, "k", right.Columns is null ? null : "n")
            : new(Abbreviate(syntax.Right), syntax.Right, right, "m", "k");
        Diagnostic? fault = ShapeFit.Check(
            [new(Abbreviate(syntax.Left), syntax.Left, left, "m", "k"), second],
            dynamicFitsAll: false
        );
        Report(context, fault);
    }

    private static string Abbreviate(SyntaxNode? syntax) =>
        syntax?.ToString() is { Length: <= 30 } text && !text.Contains('\n') ? text : "matrix";

    private static void Report(OperationSite context, Diagnostic? diagnostic)
    {
        if (diagnostic is not null)
        {
            context.ReportDiagnostic(diagnostic);
        }
    }
}
