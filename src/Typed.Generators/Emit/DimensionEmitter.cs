using Microsoft.CodeAnalysis.CSharp;
using Typed.Generators.Discovery;
using Typed.Generators.Model;
using Typed.Rules;
using static Typed.Generators.Emit.SourceWriter;

namespace Typed.Generators.Emit;

/// <summary>Writes a dimension's vector, and opens its matrix. Every member is one call into Core.</summary>
internal static class DimensionEmitter
{
    public const string Hidden =
        "[global::System.ComponentModel.EditorBrowsable(global::System.ComponentModel.EditorBrowsableState.Never)]";
    public const string Json =
        $"[global::System.Text.Json.Serialization.JsonConverter(typeof({Services}.TypedJsonConverterFactory))]";
    public const string Unscoped = "[global::System.Diagnostics.CodeAnalysis.UnscopedRef]";
    public const string Entrywise = $"{Services}.InlineVector";

    public static string Emit(DimensionModel model)
    {
        string self = model.Self.Type;
        string size = Wording.Number(model.Self.Size);
        var writer = new SourceWriter();
        writer.Open(model.Placement);
        writer.Open(
            $$"""
            /// <remarks>A dimension of size {{size}}, and the immutable vector of that size.</remarks>
            [global::System.Runtime.CompilerServices.CollectionBuilder(typeof({{self}}), "FromSpan")]
            [global::System.Diagnostics.DebuggerDisplay("{ToString(),nq}")]
            {{Json}}
            readonly partial struct {{model.Identifier}} : global::Typed.IDimension<{{self}}>, {{ValueMembers.Interfaces(
                self
            )}}
            """
        );
        writer.Write(
            $$"""
            private readonly InlineEntries _entries;

            /// <summary>The number of components.</summary>
            {{Computes("RowCount")}}
            public static int Size => {{size}};

            /// <summary>The components' names, or none.</summary>
            public static global::System.Collections.Generic.IReadOnlyList<string> ComponentNames { get; } = {{Texts(
                model.Components
            )}};

            /// <summary>The component at an index, counted from 0.</summary>
            {{Computes("Entry")}}
            public double this[int index] => {{Entrywise}}.Entry(in this, index);

            """
        );
        if (model.Units.Count > 0)
        {
            writer.Write(
                $$"""
                static global::System.Collections.Generic.IReadOnlyList<string> global::Typed.IDimension<{{self}}>.ComponentUnits { get; } = {{Texts(
                    model.Units
                )}};

                """
            );
        }

        for (int i = 0; i < model.Components.Count; i++)
        {
            writer.Write(
                $$"""
                /// <summary>Component {{Wording.Number(i)}}.</summary>
                {{Computes("Entry")}}
                public double {{Symbols.Escape(model.Components[i])}} => _entries[{{Wording.Number(i)}}];

                """
            );
        }

        writer.Write(
            $$"""
            /// <summary>Copies finite numbers, one for each component, into a vector.</summary>
            {{Computes("Entries")}}
            public static {{self}} FromSpan(scoped global::System.ReadOnlySpan<double> entries) => {{Entrywise}}.FromSpan<{{self}}>(entries);

            /// <summary>Enumerates the components.</summary>
            {{Unscoped}}
            public global::System.ReadOnlySpan<double>.Enumerator GetEnumerator() => AsSpan().GetEnumerator();

            /// <summary>The dot product.</summary>
            {{Computes("InnerProduct")}}
            public double Dot(in {{self}} other) => {{Entrywise}}.Dot(in this, in other);

            /// <summary>The outer product: this vector as a column, times the other as a row.</summary>
            {{Computes("Product")}}
            public By<TCols> Outer<TCols>(in TCols other)
                where TCols : unmanaged, global::Typed.IDimension<TCols> => {{MatrixEmitter.Kernel(
                self
            )}}.Outer(in this, in other);

            /// <summary>A norm, by default the length.</summary>
            public double Norm(global::Typed.NormKind kind = global::Typed.NormKind.Frobenius) => {{Entrywise}}.Norm(in this, kind);

            """
        );
        ValueMembers.Write(writer, self, self, "Vector", Entrywise);
        writer.Write(
            $$"""
            [global::System.Runtime.CompilerServices.InlineArray({{size}})]
            private struct InlineEntries
            {
                private double _first;
            }

            """
        );
        MatrixEmitter.Write(writer, self, size);
        return writer.Finish();
    }

    private static string Texts(IEnumerable<string> texts) =>
        $"[{string.Join(", ", texts.Select(text => SymbolDisplay.FormatLiteral(text, quote: true)))}]";
}
