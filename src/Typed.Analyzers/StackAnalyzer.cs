using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Typed.Declarations;
using Typed.Rules;

namespace Typed.Analyzers;

/// <summary>Reports calls that pass more inline matrices by value than the runtime can (TYP003).</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class StackAnalyzer : DiagnosticAnalyzer
{
    /// <summary>A struct of up to so many bytes travels in registers.</summary>
    private const int RegisterBytes = 16;

    /// <summary>How deep structs within structs are measured. Half-typed code can make one hold itself.</summary>
    private const int MostDepth = 4;

    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [Descriptors.TooLargeArguments];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        TypedCode.OnOperations(
            context,
            (OperationKind.Invocation, CheckCall),
            (OperationKind.ObjectCreation, CheckCall)
        );
    }

    private static void CheckCall(OperationSite context)
    {
        if (Calls.Parts(context.Operation).Member is not IMethodSymbol { Parameters.Length: > 1 } method)
        {
            return;
        }

        long[] sizes =
        [
            .. method
                .Parameters.Where(parameter => parameter.RefKind == RefKind.None)
                .Select(parameter => Bytes(parameter.Type, 0))
                .Where(bytes => bytes > RegisterBytes),
        ];
        if (sizes.Sum() - sizes.LastOrDefault() >= Limits.ArgumentBytes)
        {
            string name = method.MethodKind == MethodKind.Constructor ? method.ContainingType.Name : method.Name;
            string sentence =
                $"'{name}' takes {Wording.Number(sizes.Sum() / 1024.0)} KiB of inline matrices by value, and on x64 Linux a call with more than about "
                + $"{Wording.Number(Limits.ArgumentBytes / 1024)} KiB throws InvalidProgramException; declare the parameters 'in', or as 'Matrix<,>'";
            context.ReportDiagnostic(
                Descriptors.TooLargeArguments.At(context.Operation.Syntax.GetLocation(), sentence)
            );
        }
    }

    /// <summary>The bytes of the inline matrices and vectors that a value holds.</summary>
    private static long Bytes(ITypeSymbol type, int depth)
    {
        static long Size(ITypeSymbol? dimension) =>
            dimension is null ? 1 : DimensionDeclaration.AxisOf(dimension)?.Size ?? 0;
        if (MatrixType.Of(type) is { } shape)
        {
            return shape.IsInline || shape.Columns is null
                ? sizeof(double) * Size(shape.Rows) * Size(shape.Columns)
                : 0;
        }

        IEnumerable<IFieldSymbol> fields = type switch
        {
            INamedTypeSymbol { IsTupleType: true } tuple => tuple.TupleElements,
            { TypeKind: TypeKind.Struct, DeclaringSyntaxReferences.IsEmpty: false } => type.GetMembers()
                .OfType<IFieldSymbol>()
                .Where(field => !field.IsStatic),
            _ => [],
        };
        return depth < MostDepth ? fields.Sum(field => Bytes(field.Type, depth + 1)) : 0;
    }
}
