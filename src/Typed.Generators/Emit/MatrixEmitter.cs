using static Typed.Generators.Emit.DimensionEmitter;
using static Typed.Generators.Emit.SourceWriter;

namespace Typed.Generators.Emit;

/// <summary>
/// Writes a dimension's nested <c>By&lt;TCols&gt;</c>, but for the products that depend on other dimensions.
/// </summary>
internal static class MatrixEmitter
{
    private const string Square = """[global::Typed.Shape("n", "n")]""";

    public static string Kernel(string rows) => $"{Services}.InlineMatrix<{rows}.By<TCols>, {rows}, TCols>";

    public static void Write(SourceWriter writer, string rows, string size)
    {
        const string Self = "By<TCols>";
        string kernel = Kernel(rows);
        string heap = $"global::Typed.Matrix<{rows}, TCols>";
        writer.Open(
            $$"""
            /// <summary>Builds a matrix from a nested literal. For the compiler.</summary>
            {{Hidden}}
            public static class ByBuilder
            {
                /// <summary>The matrix with these rows.</summary>
                public static {{Self}} Create<TCols>(global::System.ReadOnlySpan<TCols> rows)
                    where TCols : unmanaged, global::Typed.IDimension<TCols> => {{kernel}}.FromRows(rows);
            }

            /// <summary>An immutable matrix with this dimension as its rows, stored inline by rows.</summary>
            /// <typeparam name="TCols">The dimension of the columns.</typeparam>
            [global::System.Runtime.CompilerServices.CollectionBuilder(typeof(ByBuilder), "Create")]
            [global::System.Diagnostics.DebuggerDisplay("{RowCount} by {ColumnCount}")]
            [global::System.Diagnostics.DebuggerTypeProxy(typeof({{Services}}.MatrixDebugView))]
            {{Json}}
            public readonly partial struct {{Self}} : global::Typed.IMatrix<{{rows}}, TCols>, global::Typed.IMatrixValue<{{Self}}>, {{ValueMembers.Interfaces(
                Self
            )}}
                where TCols : unmanaged, global::Typed.IDimension<TCols>
            """
        );
        writer.Write(
            $$"""
            private readonly InlineRows _rows;

            static {{Services}}.MatrixLayout global::Typed.IMatrixValue<{{Self}}>.Layout => {{Services}}.MatrixLayout.Of<{{rows}}, TCols>();

            /// <summary>The identity matrix.</summary>
            {{Computes("Identity")}}
            {{Square}}
            public static {{Self}} Identity => {{kernel}}.Identity();

            /// <inheritdoc/>
            {{Computes("RowCount")}}
            public int RowCount => {{size}};

            /// <inheritdoc/>
            {{Computes("ColumnCount")}}
            public int ColumnCount => TCols.Size;

            /// <inheritdoc/>
            {{Computes("Entry")}}
            public double this[int row, int column] => {{kernel}}.Entry(in this, row, column);

            /// <summary>Copies the matrix to the heap.</summary>
            {{Computes("Conversion")}}
            public static implicit operator {{heap}}(in {{Self}} matrix) => {{kernel}}.ToHeap(in matrix);

            /// <summary>Copies a matrix from the heap.</summary>
            {{Computes("Conversion")}}
            public static implicit operator {{Self}}({{heap}} matrix) => {{kernel}}.FromHeap(matrix);

            /// <summary>The matrix times a column vector.</summary>
            {{Inlined}}
            {{Computes("Product")}}
            public static {{rows}} operator *(in {{Self}} matrix, in TCols vector) => {{kernel}}.Apply(in matrix, in vector);

            /// <summary>The square matrix with a vector on its diagonal and zeros elsewhere.</summary>
            {{Computes("Diagonal")}}
            {{Square}}
            public static {{Self}} Diagonal(in {{rows}} diagonal) => {{kernel}}.Diagonal(in diagonal);

            /// <inheritdoc/>
            {{Computes("Entries")}}
            public static {{Self}} FromSpan(int rowCount, int columnCount, scoped global::System.ReadOnlySpan<double> entries) => {{kernel}}.FromSpan(rowCount, columnCount, entries);

            /// <summary>Enumerates the rows.</summary>
            public {{Services}}.RowEnumerator<{{Self}}, TCols> GetEnumerator() => new(this);

            /// <summary>One row, counted from 0.</summary>
            {{Computes("Row")}}
            public TCols Row(int row) => {{kernel}}.Row(in this, row);

            /// <summary>One column, counted from 0.</summary>
            {{Computes("Column")}}
            public {{rows}} Column(int column) => {{kernel}}.Column(in this, column);

            /// <summary>A norm, by default the square root of the sum of squares.</summary>
            public double Norm(global::Typed.NormKind kind = global::Typed.NormKind.Frobenius) => {{kernel}}.Norm(in this, kind);

            /// <summary>The sum of the diagonal of a square matrix.</summary>
            {{Square}}
            public double Trace() => {{kernel}}.Trace(in this);

            /// <summary>The determinant of a square matrix.</summary>
            /// <exception cref="global::Typed.TypedException">It overflows.</exception>
            {{Square}}
            public double Determinant() => {{kernel}}.Determinant(in this);

            /// <summary>The inverse of a square matrix.</summary>
            /// <exception cref="global::Typed.TypedException">The matrix is singular to working precision.</exception>
            {{Square}}
            {{Inlined}}
            {{Computes("Inverse")}}
            public {{Self}} Inverse() => {{kernel}}.Inverse(in this);

            /// <summary>The x for which this square matrix times x is the right side.</summary>
            /// <exception cref="global::Typed.TypedException">The matrix is singular to working precision.</exception>
            {{Square}}
            {{Computes("Solution")}}
            public {{rows}} Solve(in {{rows}} right) => {{kernel}}.Solve(in this, in right);

            /// <summary>The X for which this square matrix times X is the right side.</summary>
            /// <exception cref="global::Typed.TypedException">The matrix is singular to working precision.</exception>
            {{Square}}
            {{Computes("Solution")}}
            public By<TOther> Solve<TOther>(in By<TOther> right)
                where TOther : unmanaged, global::Typed.IDimension<TOther> => {{kernel}}.Solve(in this, in right);

            /// <summary>The X for which this square matrix times X is a right side on the heap.</summary>
            /// <exception cref="global::Typed.TypedException">The matrix is singular to working precision.</exception>
            {{Square}}
            {{Computes("Solution")}}
            public global::Typed.Matrix<{{rows}}, TOther> Solve<TOther>(global::Typed.Matrix<{{rows}}, TOther> right)
                where TOther : struct, global::Typed.IDimension<TOther> => {{kernel}}.ToHeap(in this).Solve(right);

            /// <summary>The exponential of a square matrix.</summary>
            /// <exception cref="global::Typed.TypedException">It overflows.</exception>
            {{Square}}
            {{Computes("Exponential")}}
            public {{Self}} Exp() => {{kernel}}.Exp(in this);

            """
        );
        WriteMixed(writer, Self, heap);
        ValueMembers.Write(writer, Self, "TCols", "Matrix", kernel);
        writer.Write(
            $$"""
            [global::System.Runtime.CompilerServices.InlineArray({{size}})]
            private struct InlineRows
            {
                private TCols _first;
            }
            """
        );
    }

    /// <summary>
    /// Each form converts to the other, so an operator with one of each would be ambiguous without these.
    /// </summary>
    private static void WriteMixed(SourceWriter writer, string self, string heap)
    {
        (string Symbol, string Result, string Summary)[] operators =
        [
            ("+", self, $"The sum.</summary>\n{Computes("Sum")}"),
            ("-", self, $"The difference.</summary>\n{Computes("Difference")}"),
            ("==", "bool", "Whether all entries are equal.</summary>"),
            ("!=", "bool", "Whether any entries differ.</summary>"),
        ];
        foreach ((string symbol, string result, string summary) in operators)
        {
            writer.Write(
                $$"""
                /// <summary>{{summary}}
                public static {{result}} operator {{symbol}}(in {{self}} left, {{heap}} right) => left {{symbol}} ({{self}})right;

                /// <summary>{{summary}}
                public static {{result}} operator {{symbol}}({{heap}} left, in {{self}} right) => ({{self}})left {{symbol}} right;

                """
            );
        }
    }
}
