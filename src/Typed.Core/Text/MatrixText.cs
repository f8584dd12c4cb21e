using Typed.CompilerServices;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Parsing;
using Typed.Text;

namespace Typed;

/// <summary>Loads matrices from files and streams, and writes them as text.</summary>
public static class MatrixText
{
    extension<TMatrix>(TMatrix)
        where TMatrix : struct, IMatrixValue<TMatrix>
    {
        /// <summary>Reads a file in any supported form and encoding.</summary>
        /// <exception cref="MatrixFormatException">The file is not a matrix of this shape.</exception>
        /// <exception cref="IOException">The file cannot be opened.</exception>
        public static TMatrix Load(string path) => Load<TMatrix>(path, variable: null);

        /// <summary>Reads the rest of a stream, in any supported form and encoding, and leaves it open.</summary>
        /// <exception cref="MatrixFormatException">The text is not a matrix of this shape.</exception>
        public static TMatrix Load(Stream stream) => Read<TMatrix>(stream, null, default);

        /// <summary>
        /// Reads a file, with what it does not show by itself. Whatever is left out is worked out from the file.
        /// </summary>
        /// <param name="path">The file.</param>
        /// <param name="variable">
        /// The variable to read, from a file that holds several. A struct's field is named as <c>plant.A</c>.
        /// </param>
        /// <param name="header">Whether a row of column names comes before the numbers.</param>
        /// <param name="labels">Whether the first column holds labels.</param>
        /// <param name="separator">What separates cells. A space stands for any run of blanks.</param>
        /// <param name="decimalMark">A point or a comma.</param>
        /// <exception cref="MatrixFormatException">The file is not a matrix of this shape.</exception>
        /// <exception cref="IOException">The file cannot be opened.</exception>
        public static TMatrix Load(
            string path,
            string? variable = null,
            bool? header = null,
            bool? labels = null,
            char? separator = null,
            char? decimalMark = null
        )
        {
            using FileStream stream = DataFile.Open(path);
            return Read<TMatrix>(stream, path, new(variable, header, labels, separator, decimalMark));
        }

        /// <summary>Reads the rest of a stream in the same way, and leaves it open.</summary>
        /// <param name="stream">The stream.</param>
        /// <param name="variable">
        /// The variable to read, from a file that holds several. A struct's field is named as <c>plant.A</c>.
        /// </param>
        /// <param name="header">Whether a row of column names comes before the numbers.</param>
        /// <param name="labels">Whether the first column holds labels.</param>
        /// <param name="separator">What separates cells. A space stands for any run of blanks.</param>
        /// <param name="decimalMark">A point or a comma.</param>
        /// <exception cref="MatrixFormatException">The stream is not a matrix of this shape.</exception>
        public static TMatrix Load(
            Stream stream,
            string? variable = null,
            bool? header = null,
            bool? labels = null,
            char? separator = null,
            char? decimalMark = null
        ) => Read<TMatrix>(stream, null, new(variable, header, labels, separator, decimalMark));

        /// <summary>Reads some columns of a table, by the names in its header. Its other columns may hold anything.</summary>
        /// <param name="path">The file.</param>
        /// <param name="columns">The names, in the order that is wanted. A unit after a name may be left out.</param>
        /// <param name="separator">What separates cells. A space stands for any run of blanks.</param>
        /// <param name="decimalMark">A point or a comma.</param>
        /// <exception cref="MatrixFormatException">The table lacks a column, or they are not a matrix of this shape.</exception>
        /// <exception cref="IOException">The file cannot be opened.</exception>
        public static TMatrix LoadColumns(
            string path,
            IReadOnlyList<string> columns,
            char? separator = null,
            char? decimalMark = null
        )
        {
            using FileStream stream = DataFile.Open(path);
            return Read<TMatrix>(stream, path, Picking(columns, separator, decimalMark));
        }

        /// <summary>Reads them from the rest of a stream, and leaves it open.</summary>
        /// <exception cref="MatrixFormatException">The table lacks a column, or they are not a matrix of this shape.</exception>
        public static TMatrix LoadColumns(
            Stream stream,
            IReadOnlyList<string> columns,
            char? separator = null,
            char? decimalMark = null
        ) => Read<TMatrix>(stream, null, Picking(columns, separator, decimalMark));
    }

    /// <summary>Writes the matrix as text that reads back to the same bits.</summary>
    public static string ToText(this IMatrix matrix, MatrixTextFormat format)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        return MatrixWriter.Write(Block.Of(matrix), format, nameof(matrix));
    }

    private static TextOptions Picking(IReadOnlyList<string> columns, char? separator, char? decimalMark)
    {
        ArgumentNullException.ThrowIfNull(columns);
        return new(Separator: separator, DecimalMark: decimalMark) { Columns = string.Join('\n', columns) };
    }

    private static TMatrix Read<TMatrix>(Stream stream, string? path, TextOptions options)
        where TMatrix : struct, IMatrixValue<TMatrix> =>
        TextSupport.ToMatrix<TMatrix>(
            DataFile.Read(stream, path, TMatrix.Layout.Rows, TMatrix.Layout.Columns, options)
        );
}
