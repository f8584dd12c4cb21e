using System.Collections.Concurrent;
using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Contracts;
using Typed.Analyzers.Evaluation;
using Typed.Declarations;

namespace Typed.Analyzers;

/// <summary>Checks the contract attributes of parameters, fields and properties against the numbers that reach them (TYP2xx, TYP3xx, TYP901).</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ContractAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [
        Descriptors.NotCommuting, Descriptors.NotMetzler, Descriptors.NegativeEntry, Descriptors.NotMonomial, Descriptors.NotDiagonal, Descriptors.NotPositiveDefinite,
        Descriptors.NotRegular, Descriptors.NotStable, Descriptors.NotNilpotent, Descriptors.NotReachable, Descriptors.LeftToRunTime,
    ];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterCompilationStartAction(start =>
        {
            var definitions = new Definitions(start.Compilation, start.Options);
            var hasContracts = new ConcurrentDictionary<ISymbol, bool>(SymbolEqualityComparer.Default);
            start.RegisterOperationAction(
                call =>
                {
                    if (Calls.Parts(call.Operation).Member is { } member && hasContracts.GetOrAdd(member.OriginalDefinition, CallContracts.AppliesTo))
                    {
                        new CallContracts(Expression.At(call.Operation), new Evaluator(definitions, call.CancellationToken)).Check(call);
                    }
                },
                OperationKind.Invocation,
                OperationKind.ObjectCreation,
                OperationKind.PropertyReference);
            start.RegisterOperationAction(
                store => CheckStore(store, definitions),
                OperationKind.FieldInitializer,
                OperationKind.PropertyInitializer,
                OperationKind.SimpleAssignment,
                OperationKind.Return);
            start.RegisterSyntaxNodeAction(property => CheckFile(property, definitions), SyntaxKind.PropertyDeclaration);
        });
    }

    /// <summary>Checks a value that a field or property is given, or that a getter returns.</summary>
    private static void CheckStore(OperationAnalysisContext context, Definitions definitions)
    {
        (ISymbol? member, IOperation? value) = context.Operation switch
        {
            IFieldInitializerOperation field => (field.InitializedFields.FirstOrDefault(), field.Value),
            IPropertyInitializerOperation property => (property.InitializedProperties.FirstOrDefault(), property.Value),
            ISimpleAssignmentOperation { Target: IMemberReferenceOperation target } assignment => (target.Member, assignment.Value),
            IReturnOperation returned when context.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.PropertyGet } getter && !IsInFunction(returned) =>
                (getter.AssociatedSymbol, returned.ReturnedValue),
            _ => ((ISymbol?)null, (IOperation?)null),
        };
        if (member is null || value is null || !Contract.Of(member).Any())
        {
            return;
        }

        // In an object initializer, the other matrix of a relation may be set beside this one.
        var evaluator = new Evaluator(definitions, context.CancellationToken);
        KnownMatrix? Sibling(ISymbol other) => (context.Operation.Parent as IObjectOrCollectionInitializerOperation)?.Initializers.OfType<ISimpleAssignmentOperation>()
            .LastOrDefault(sibling => SymbolEqualityComparer.Default.Equals((sibling.Target as IMemberReferenceOperation)?.Member, other)) is { } found
            ? evaluator.Matrix(Expression.At(found.Value))
            : evaluator.Member(other, context.Compilation.Assembly);
        Location location = value.Syntax.GetLocation();
        CheckMember(member, evaluator.Matrix(Expression.At(value)), Sibling, location, new Reporter(context.Compilation, location, context.ReportDiagnostic, () => evaluator.IsGuarded(value)));
    }

    private static void CheckFile(SyntaxNodeAnalysisContext context, Definitions definitions)
    {
        if (context is { Node: PropertyDeclarationSyntax { AttributeLists.Count: > 0 } syntax, ContainingSymbol: IPropertySymbol property }
            && MatrixFileDeclaration.FindAttribute(property) is not null)
        {
            var evaluator = new Evaluator(definitions, context.CancellationToken);
            KnownMatrix? Value(ISymbol member) => evaluator.Member(member, context.Compilation.Assembly);
            Location location = syntax.Identifier.GetLocation();
            CheckMember(property, Value(property), Value, location, new Reporter(context.Compilation, location, context.ReportDiagnostic, () => false));
        }
    }

    private static void CheckMember(ISymbol member, KnownMatrix? value, Func<ISymbol, KnownMatrix?> valueOf, Location location, Reporter reporter)
    {
        static ITypeSymbol? TypeOf(ISymbol symbol) => (symbol as IFieldSymbol)?.Type ?? (symbol as IPropertySymbol)?.Type;
        var subject = Subject.Of(member.Name, value, TypeOf(member));
        foreach (Contract contract in Contract.Of(member))
        {
            Subject?[] others = [.. contract.Others.Select(name => member.ContainingType.GetMembers(name).FirstOrDefault() is { } other ? Subject.Of(name, valueOf(other), TypeOf(other)) : null)];
            reporter.Report(ContractRules.Judge(contract.Name, subject, others, 0), contract.Name, member.Name, location, [subject, .. others]);
        }
    }

    private static bool IsInFunction(IOperation? operation) =>
        operation is not null && (operation is IAnonymousFunctionOperation or ILocalFunctionOperation || IsInFunction(operation.Parent));
}
