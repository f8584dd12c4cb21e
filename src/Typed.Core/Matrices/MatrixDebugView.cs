using System.ComponentModel;
using System.Diagnostics;

namespace Typed.CompilerServices;

/// <summary>Shows a matrix as its rows. For debuggers.</summary>
/// <param name="matrix">The matrix.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class MatrixDebugView(IMatrix matrix)
{
    /// <summary>The rows.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.RootHidden)]
    public Dynamic[] Rows =>
        [
            .. Enumerable
                .Range(0, matrix.RowCount)
                .Select(row => new Dynamic(
                    matrix.AsSpan().Slice(row * matrix.ColumnCount, matrix.ColumnCount).ToArray()
                )),
        ];
}
