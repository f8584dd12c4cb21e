using Typed.CompilerServices;
using Typed.Kernels;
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
        public static TVector Load(string path) => TextSupport.ReadVector<TVector>(TextDecoder.Read(path), path);

        /// <summary>Reads the rest of a stream, in any supported form and encoding, and leaves it open.</summary>
        /// <exception cref="MatrixFormatException">The text is not a vector of this size.</exception>
        public static TVector Load(Stream stream) => TextSupport.ReadVector<TVector>(TextDecoder.Read(stream), null);

        /// <summary>Writes the vector as one column of text that reads back to the same bits.</summary>
        public string ToText(MatrixTextFormat format)
        {
            ReadOnlySpan<double> entries = vector.AsSpan();
            return MatrixWriter.Write(new Block(entries, entries.Length, 1), format, nameof(vector));
        }
    }
}
