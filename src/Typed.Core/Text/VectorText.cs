using Typed.Kernels;
using Typed.Matrices;
using Typed.Parsing;
using Typed.Text;

namespace Typed;

/// <summary>Loads vectors from files and streams, and writes them as text.</summary>
public static class VectorText
{
    extension<TVector>(TVector vector)
        where TVector : struct, IDimension<TVector>
    {
        /// <summary>Reads a file of one row or one column, in any supported form and encoding.</summary>
        /// <exception cref="MatrixFormatException">The file is not a vector of this size.</exception>
        /// <exception cref="IOException">The file cannot be opened.</exception>
        public static TVector Load(string path) => Load<TVector>(path, variable: null);

        /// <summary>Reads the rest of a stream, in any supported form and encoding, and leaves it open.</summary>
        /// <exception cref="MatrixFormatException">The text is not a vector of this size.</exception>
        public static TVector Load(Stream stream) => Read<TVector>(stream, null, default);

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
        /// <exception cref="MatrixFormatException">The file is not a vector of this size.</exception>
        /// <exception cref="IOException">The file cannot be opened.</exception>
        public static TVector Load(
            string path,
            string? variable = null,
            bool? header = null,
            bool? labels = null,
            char? separator = null,
            char? decimalMark = null
        )
        {
            using FileStream stream = DataFile.Open(path);
            return Read<TVector>(stream, path, new(variable, header, labels, separator, decimalMark));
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
        /// <exception cref="MatrixFormatException">The stream is not a vector of this size.</exception>
        public static TVector Load(
            Stream stream,
            string? variable = null,
            bool? header = null,
            bool? labels = null,
            char? separator = null,
            char? decimalMark = null
        ) => Read<TVector>(stream, null, new(variable, header, labels, separator, decimalMark));

        /// <summary>Writes the vector as one column of text that reads back to the same bits.</summary>
        public string ToText(MatrixTextFormat format)
        {
            ReadOnlySpan<double> entries = vector.AsSpan();
            return MatrixWriter.Write(new Block(entries, entries.Length, 1), format, nameof(vector));
        }
    }

    private static TVector Read<TVector>(Stream stream, string? path, TextOptions options)
        where TVector : struct, IDimension<TVector> =>
        TVector.FromSpan(DataFile.Read(stream, path, Dimensions<TVector>.Axis, null, options).Values);
}
