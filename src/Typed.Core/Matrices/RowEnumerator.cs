using System.ComponentModel;
using Typed.Kernels;
using Typed.Matrices;

namespace Typed.CompilerServices;

/// <summary>Enumerates the rows of a matrix. For <c>foreach</c>.</summary>
/// <typeparam name="TMatrix">The matrix type.</typeparam>
/// <typeparam name="TCols">The dimension of its columns, which is the type of a row.</typeparam>
/// <param name="matrix">The matrix.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public struct RowEnumerator<TMatrix, TCols>(TMatrix matrix)
    where TMatrix : IMatrix
    where TCols : struct, IDimension<TCols>
{
    private readonly TMatrix _matrix = matrix;
    private int _visited;

    /// <summary>The current row.</summary>
    public readonly TCols Current
    {
        get
        {
            var entries = Block.Of(in _matrix);
            return TCols.FromSpan(entries.Entries.Slice((_visited - 1) * entries.Columns, entries.Columns));
        }
    }

    /// <summary>Moves to the next row, if there is one.</summary>
    public bool MoveNext() => _visited < Block.Of(in _matrix).Rows && ++_visited > 0;
}
