using Typed.CompilerServices;
using Typed.Kernels;
using Typed.Matrices;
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
        public static TMatrix Load(string path) => TextSupport.ReadMatrix<TMatrix>(TextDecoder.Read(path), path);

        /// <summary>Reads the rest of a stream, in any supported form and encoding, and leaves it open.</summary>
        /// <exception cref="MatrixFormatException">The text is not a matrix of this shape.</exception>
        public static TMatrix Load(Stream stream) => TextSupport.ReadMatrix<TMatrix>(TextDecoder.Read(stream), null);
    }

    /// <summary>Writes the matrix as text that reads back to the same bits.</summary>
    public static string ToText(this IMatrix matrix, MatrixTextFormat format)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        return MatrixWriter.Write(Block.Of(matrix), format, nameof(matrix));
    }
}
