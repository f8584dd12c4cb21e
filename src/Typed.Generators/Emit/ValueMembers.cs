using static Typed.Generators.Emit.DimensionEmitter;
using static Typed.Generators.Emit.SourceWriter;

namespace Typed.Generators.Emit;

/// <summary>The members that vectors and matrices have in common: entrywise arithmetic, equality and text.</summary>
internal static class ValueMembers
{
    private const string NotNull = "[global::System.Diagnostics.CodeAnalysis.NotNullWhen(true)]";

    public static string Interfaces(string self) =>
        $"global::System.IEquatable<{self}>, global::System.IFormattable, global::System.IParsable<{self}>, {Services}.IJsonConvertible";

    /// <param name="writer">The writer.</param>
    /// <param name="self">The type's name.</param>
    /// <param name="row">The type of its rows, which for a vector is itself.</param>
    /// <param name="kind">"Vector" or "Matrix".</param>
    /// <param name="formatter">The class whose Format method prints it.</param>
    public static void Write(SourceWriter writer, string self, string row, string kind, string formatter) =>
        writer.Write(
            $$"""
            /// <summary>All zeros, which is also the default value.</summary>
            {{Computes("Zero")}}
            public static {{self}} Zero => default;

            /// <summary>The sum.</summary>
            {{Computes("Sum")}}
            {{Inlined}}
            public static {{self}} operator +(in {{self}} left, in {{self}} right) => {{Entrywise}}.Sum<{{self}}, {{row}}>(in left, in right);

            /// <summary>The difference.</summary>
            {{Computes("Difference")}}
            {{Inlined}}
            public static {{self}} operator -(in {{self}} left, in {{self}} right) => {{Entrywise}}.Difference<{{self}}, {{row}}>(in left, in right);

            /// <summary>The negative.</summary>
            {{Computes("Negation")}}
            {{Inlined}}
            public static {{self}} operator -(in {{self}} value) => {{Entrywise}}.Multiple<{{self}}, {{row}}>(in value, -1);

            /// <summary>Multiplies each entry by a number.</summary>
            {{Computes("Scaling")}}
            {{Inlined}}
            public static {{self}} operator *(double factor, in {{self}} value) => {{Entrywise}}.Multiple<{{self}}, {{row}}>(in value, factor);

            /// <summary>Multiplies each entry by a number.</summary>
            {{Computes("Scaling")}}
            {{Inlined}}
            public static {{self}} operator *(in {{self}} value, double factor) => {{Entrywise}}.Multiple<{{self}}, {{row}}>(in value, factor);

            /// <summary>Divides each entry by a number.</summary>
            {{Computes("Division")}}
            {{Inlined}}
            public static {{self}} operator /(in {{self}} value, double divisor) => {{Entrywise}}.Quotient<{{self}}, {{row}}>(in value, divisor);

            /// <summary>Whether all entries are equal.</summary>
            public static bool operator ==(in {{self}} left, in {{self}} right) => {{Entrywise}}.AreEqual(in left, in right);

            /// <summary>Whether any entries differ.</summary>
            public static bool operator !=(in {{self}} left, in {{self}} right) => !{{Entrywise}}.AreEqual(in left, in right);

            /// <summary>Reads any supported text form. No culture affects the result.</summary>
            /// <exception cref="global::Typed.MatrixFormatException">
            /// The text does not hold numbers of this shape.
            /// </exception>
            {{Computes("Parse")}}
            public static {{self}} Parse(string s, global::System.IFormatProvider? provider = null) => {{Services}}.TextSupport.Parse{{kind}}<{{self}}>(s);

            /// <summary>Reads any supported text form, and returns whether it could.</summary>
            public static bool TryParse({{NotNull}} string? s, global::System.IFormatProvider? provider, out {{self}} result) => TryParse(s, out result);

            /// <summary>Reads any supported text form, and returns whether it could.</summary>
            public static bool TryParse({{NotNull}} string? s, out {{self}} result) => {{Services}}.TextSupport.TryParse{{kind}}(s, out result);

            /// <summary>The entries in order, without copying.</summary>
            {{Unscoped}}
            public global::System.ReadOnlySpan<double> AsSpan() => {{Entrywise}}.AsSpan(in this);

            /// <summary>
            /// Whether no entries differ by more than the tolerance times the largest magnitude on either side.
            /// </summary>
            public bool IsApproximately(in {{self}} other, double tolerance = 1e-12) => {{Entrywise}}.AreClose(in this, in other, tolerance);

            /// <inheritdoc/>
            public bool Equals({{self}} other) => this == other;

            /// <inheritdoc/>
            public override bool Equals(object? obj) => obj is {{self}} other && this == other;

            /// <inheritdoc/>
            public override int GetHashCode() => {{Entrywise}}.Hash(in this);

            /// <summary>The entries in brackets, with every digit, in the invariant culture.</summary>
            public override string ToString() => ToString(null);

            /// <summary>
            /// The entries in brackets, each in a numeric format. The culture is invariant unless one is given.
            /// </summary>
            public string ToString(string? format, global::System.IFormatProvider? formatProvider = null) => {{formatter}}.Format(in this, format, formatProvider);

            global::System.Text.Json.Serialization.JsonConverter {{Services}}.IJsonConvertible.CreateConverter() => {{Services}}.TextSupport.{{kind}}Converter<{{self}}>();

            """
        );
}
