using Typed.Generators.Discovery;
using Typed.Generators.Model;
using static Typed.Generators.Emit.SourceWriter;

namespace Typed.Generators.Emit;

/// <summary>
/// Writes the transposes, and the products that cannot be members. They go in the namespace <c>Typed</c>, beside Core's
/// heap versions, so that overload resolution sees both and prefers these. Where two projects show the same member to
/// this one, as their friend, it gets a third that takes its matrix by value, which C# prefers to both.
/// </summary>
internal static class ExtensionsEmitter
{
    public const string ClassPrefix = "InlineMatrixExtensions_";

    public static string Emit(ProductPlan plan, Neighbourhoods near)
    {
        HashSet<(string, string)> contestedTransposes = [.. plan.Referenced.Transposes.Contested],
            contestedProducts = [.. plan.Referenced.Products.Contested];
        var writer = new SourceWriter();
        writer.Open("namespace Typed");
        writer.Open(
            $"{DimensionEmitter.Hidden}\ninternal static class {ClassPrefix}{Symbols.SafeName(plan.AssemblyName, '_')}"
        );
        foreach ((DimensionReference rows, DimensionReference columns) in plan.Transposes(near))
        {
            string matrix = $"{rows.Type}.By<{columns.Type}>",
                transpose = $"{columns.Type}.By<{rows.Type}>";
            string passing = contestedTransposes.Contains((rows.Type, columns.Type)) ? "" : "in ";
            writer.Write(
                $$"""
                /// <summary>The transpose.</summary>
                {{Inlined}}
                {{Computes("Transpose")}}
                public static {{transpose}} Transpose(this {{passing}}{{matrix}} matrix) =>
                    {{Services}}.InlineMatrix<{{matrix}}, {{rows.Type}}, {{columns.Type}}>.Transpose<{{transpose}}>(in matrix);

                """
            );
        }

        foreach (
            IGrouping<DimensionReference, DimensionReference> lefts in plan.ExtensionProducts(near)
                .GroupBy(pair => pair.Inner, pair => pair.Left)
        )
        {
            writer.Open(
                $"extension<TCols>({lefts.Key.Type}.By<TCols>)\n    where TCols : unmanaged, global::Typed.IDimension<TCols>"
            );
            foreach (DimensionReference left in lefts)
            {
                ProductsEmitter.WriteOperator(
                    writer,
                    left,
                    lefts.Key,
                    byValue: contestedProducts.Contains((left.Type, lefts.Key.Type))
                );
            }

            writer.Close();
        }

        return writer.Finish();
    }
}
