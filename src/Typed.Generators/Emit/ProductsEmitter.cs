using Typed.Generators.Model;
using Typed.Rules;
using static Typed.Generators.Emit.SourceWriter;

namespace Typed.Generators.Emit;

/// <summary>Writes the product operators that are members of the declared matrices.</summary>
internal static class ProductsEmitter
{
    public static string Emit(ProductPlan plan, Neighbourhoods near)
    {
        var writer = new SourceWriter();
        foreach (DimensionModel inner in plan.Declared)
        {
            writer.Open(inner.Placement);
            writer.Open($"partial struct {inner.Identifier}");
            writer.Open("partial struct By<TCols>");
            foreach (DimensionReference left in plan.MemberProducts(inner.Self, near))
            {
                WriteOperator(writer, left, inner.Self);
                if (left.Size > Limits.InlineSide)
                {
                    // Without this, C# would convert a heap factor to inline form, and the result might not fit there.
                    writer.Write(
                        $$"""
                        /// <summary>The product, on the heap.</summary>
                        public static global::Typed.Matrix<{{left.Type}}, TCols> operator *(global::Typed.Matrix<{{left.Type}}, {{inner.Self.Type}}> left, in By<TCols> right) =>
                            global::Typed.MatrixExtensions.op_Multiply<{{left.Type}}, {{inner.Self.Type}}, TCols>(left, right);

                        """
                    );
                }
            }

            writer.CloseAll();
        }

        return writer.Finish();
    }

    public static void WriteOperator(
        SourceWriter writer,
        DimensionReference left,
        DimensionReference inner,
        bool byValue = false
    ) =>
        writer.Write(
            $$"""
            /// <summary>The product.</summary>
            {{Computes("Product")}}
            {{Inlined}}
            public static {{left.Type}}.By<TCols> operator *({{(
                byValue ? "" : "in "
            )}}{{left.Type}}.By<{{inner.Type}}> left, in {{inner.Type}}.By<TCols> right) =>
                {{MatrixEmitter.Kernel(
                inner.Type
            )}}.Premultiply<{{left.Type}}.By<{{inner.Type}}>, {{left.Type}}, {{left.Type}}.By<TCols>>(in left, in right);

            """
        );
}
