using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Kernels;

namespace Typed.Matrices;

/// <summary>The passage between the public matrices and the internal ones, without copying.</summary>
internal static class Views
{
    extension(Block)
    {
        /// <summary>The entries of a public matrix, which the caller must only read.</summary>
        public static Block Of<TMatrix>(in TMatrix matrix)
            where TMatrix : IMatrix
        {
            ref TMatrix value = ref Unsafe.AsRef(in matrix);
            return new Block(value.AsSpan(), value.RowCount, value.ColumnCount);
        }
    }

    /// <summary>Hands the entries over to a public matrix. They must not change afterwards.</summary>
    public static Matrix<TRows, TCols> As<TRows, TCols>(this Dense entries)
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols> => new(entries);
}
