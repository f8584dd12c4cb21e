using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using Typed.Declarations;

namespace Typed.Analyzers;

/// <summary>
/// Tells of a matrix that is left out and so is zero, where the caller may expect the identity (TYP308).
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class OmissionAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Descriptors.LeftOutIsZero];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        TypedCode.OnOperations(context, (OperationKind.Argument, CheckArgument));
    }

    private static void CheckArgument(OperationSite context)
    {
        if (
            context.Operation
                is IArgumentOperation
                {
                    ArgumentKind: ArgumentKind.DefaultValue,
                    Parameter: { } parameter,
                    Parent: { } call
                }
            && parameter
                .GetAttributes()
                .Any(attribute =>
                    DimensionDeclaration.IsNamed(attribute, "NotIdentityByDefaultAttribute", "Typed.Contracts")
                )
        )
        {
            context.ReportDiagnostic(
                Descriptors.LeftOutIsZero.At(
                    call.Syntax.GetLocation(),
                    $"'{parameter.Name}' is left out, so it is zero and not the identity"
                )
            );
        }
    }
}
