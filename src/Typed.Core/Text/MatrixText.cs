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
    }

    /// <summary>Writes the matrix as text that reads back to the same bits.</summary>
    public static string ToText(this IMatrix matrix, MatrixTextFormat format)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        return MatrixWriter.Write(Block.Of(matrix), format, nameof(matrix));
    }

    private static TMatrix Read<TMatrix>(Stream stream, string? path, TextOptions options)
        where TMatrix : struct, IMatrixValue<TMatrix> =>
        TextSupport.ToMatrix<TMatrix>(
            DataFile.Read(stream, path, TMatrix.Layout.Rows, TMatrix.Layout.Columns, options)
        );
}
