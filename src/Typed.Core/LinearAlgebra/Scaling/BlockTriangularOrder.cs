using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// The order of the states that makes a matrix block upper triangular with the smallest blocks: the strongly connected
/// components of its graph, by Tarjan's search. A Schur form then never mixes the stages of a cascade, so each keeps
/// its eigenvalues to its own rounding, and a triangular matrix in any order keeps them exactly.
/// </summary>
internal ref struct BlockTriangularOrder
{
    private const int Unvisited = 0;
    private const int Placed = int.MaxValue;

    private readonly Block _matrix;
    private readonly Span<int> _order;

    /// <summary>For each state, the earliest visit that it is known to lead back to.</summary>
    private readonly Span<int> _earliest;

    /// <summary>
    /// The states that are visited but not yet placed. A state's position here, from 1, stands for the time of its
    /// visit.
    /// </summary>
    private readonly Span<int> _open;

    private int _openCount;
    private int _placedCount;

    private BlockTriangularOrder(Block matrix, Span<int> order, Scratch scratch)
    {
        _matrix = matrix;
        _order = order;
        _earliest = scratch.TakeIndices(matrix.Rows);
        _open = scratch.TakeIndices(matrix.Rows);
        _earliest.Clear();
    }

    /// <summary>The states of each diagonal block of the block triangular form.</summary>
    public static IEnumerable<int[]> Blocks(Dense matrix)
    {
        int[] order = new int[matrix.Rows];
        Find(matrix, order);
        for (int start = 0, column = 0, end = 0; column < order.Length; column++)
        {
            end = Math.Max(end, Array.FindLastIndex(order, row => matrix[row, order[column]] != 0));
            if (end <= column)
            {
                yield return order[start..(column + 1)];
                start = column + 1;
            }
        }
    }

    /// <summary>Within a block, the states keep the caller's order.</summary>
    public static void Find(Block matrix, Span<int> order)
    {
        using var scratch = Scratch.Open();
        var search = new BlockTriangularOrder(matrix, order, scratch);
        Span<int> path = scratch.TakeIndices(matrix.Rows),
            nextRow = scratch.TakeIndices(matrix.Rows);
        nextRow.Clear();
        for (int root = 0; root < matrix.Rows; root++)
        {
            if (search._earliest[root] == Unvisited)
            {
                search.Explore(root, path, nextRow);
            }
        }
    }

    /// <summary>
    /// A depth-first search along the columns, without recursion, since a chain may have thousands of states.
    /// </summary>
    private void Explore(int root, scoped Span<int> path, scoped Span<int> nextRow)
    {
        int depth = 0;
        path[0] = Open(root);
        while (depth >= 0)
        {
            int state = path[depth],
                other = nextRow[state];
            if (other == _matrix.Rows)
            {
                CloseIfFirstOfBlock(state);
                depth--;
            }
            else if (_matrix[other, state] != 0 && _earliest[other] == Unvisited)
            {
                path[++depth] = Open(other);
            }
            else
            {
                _earliest[state] =
                    _matrix[other, state] != 0 ? Math.Min(_earliest[state], _earliest[other]) : _earliest[state];
                nextRow[state]++;
            }
        }
    }

    private int Open(int state)
    {
        _open[_openCount++] = state;
        _earliest[state] = _openCount;
        return state;
    }

    /// <summary>
    /// A state that leads back to nothing earlier closes a block. All that the block drives has been placed before it.
    /// </summary>
    private void CloseIfFirstOfBlock(int state)
    {
        int first = _earliest[state] - 1;
        if (_open[first] != state)
        {
            return;
        }

        Span<int> block = _open[first.._openCount];
        block.Sort();
        foreach (int member in block)
        {
            _order[_placedCount++] = member;
            _earliest[member] = Placed;
        }

        _openCount = first;
    }
}
