using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Typed.Declarations;
using Typed.Generators.Discovery;
using Typed.Generators.Emit;
using Typed.Generators.Model;

namespace Typed.Generators;

/// <summary>
/// Generates the vectors and matrices of each <c>[Dimension]</c>, and the numbers of each <c>[MatrixFile]</c>.
/// </summary>
[Generator(LanguageNames.CSharp)]
public sealed class TypedGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        RegisterDimensions(context);
        RegisterMatrixFiles(context);
        foreach (
            string attribute in (string[])[DimensionDeclaration.AttributeName, MatrixFileDeclaration.AttributeName]
        )
        {
            context.RegisterSourceOutput(
                context
                    .SyntaxProvider.ForAttributeWithMetadataName(attribute, (_, _) => true, SkippedDeclaration.Find)
                    .Where(skipped => skipped is not null),
                (output, skipped) => output.ReportDiagnostic(skipped!.ToDiagnostic())
            );
        }
    }

    private static void RegisterDimensions(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValuesProvider<DimensionModel> dimensions = context
            .SyntaxProvider.ForAttributeWithMetadataName(
                DimensionDeclaration.AttributeName,
                (node, _) => node is TypeDeclarationSyntax,
                SourceDiscovery.Dimension
            )
            .Where(model => model is not null)
            .Select((model, _) => model!)
            .WithTrackingName("Dimensions");
        context.RegisterSourceOutput(dimensions, (output, model) =>
            output.AddSource($"{model.Placement.FileName}.g.cs", DimensionEmitter.Emit(model))
        );

        // Products and transposes depend on every dimension, so they have files of their own.
        IncrementalValueProvider<ProductPlan> plan = dimensions
            .Collect()
            .Combine(context.CompilationProvider.Select(ReferenceDiscovery.Find))
            .Combine(context.CompilationProvider.Select((compilation, _) => compilation.AssemblyName ?? ""))
            .Select(
                (input, _) =>
                    new ProductPlan(
                        new(input.Left.Left.OrderBy(model => model.Self.Type, StringComparer.Ordinal)),
                        input.Left.Right,
                        input.Right
                    )
            )
            .Combine(context.CompilationProvider)
            .Select(
                (input, cancellation) =>
                    input.Left.All.Count() <= Neighbourhoods.Size
                        ? input.Left
                        : input.Left with
                        {
                            Named = PairDiscovery.Find(input.Right, cancellation),
                        }
            )
            .WithTrackingName("Products");
        context.RegisterSourceOutput(plan, (output, products) =>
        {
            Neighbourhoods near = products.FindNeighbourhoods();
            if (products.Declared.Count > 0)
            {
                output.AddSource("Products.g.cs", ProductsEmitter.Emit(products, near));
            }

            if (products.All.Any())
            {
                output.AddSource("Extensions.g.cs", ExtensionsEmitter.Emit(products, near));
            }
        });
    }

    private static void RegisterMatrixFiles(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValuesProvider<(MatrixFileModel Model, string? Text)> files = context
            .SyntaxProvider.ForAttributeWithMetadataName(
                MatrixFileDeclaration.AttributeName,
                (node, _) => node is PropertyDeclarationSyntax,
                SourceDiscovery.MatrixFile
            )
            .Where(model => model is not null)
            .Collect()
            .SelectMany(
                (models, _) => models.GroupBy(model => model!.Placement.FileName).Select(twins => twins.First()!)
            )
            .Combine(context.AdditionalTextsProvider.Collect())
            .Combine(
                context.AnalyzerConfigOptionsProvider.Select(
                    (options, _) => MatrixFileDeclaration.ProjectFolder(options)
                )
            )
            .Select(
                (input, cancellation) =>
                    (
                        input.Left.Left,
                        MatrixFileDeclaration
                            .Find(input.Left.Right, input.Left.Left.Path, input.Right)
                            ?.GetText(cancellation)
                            ?.ToString()
                    )
            )
            .WithTrackingName("MatrixFiles");
        context.RegisterSourceOutput(files, (output, file) =>
            output.AddSource(
                $"{file.Model.Placement.FileName}.File.g.cs",
                MatrixFileEmitter.Emit(file.Model, file.Text)
            )
        );
    }
}
