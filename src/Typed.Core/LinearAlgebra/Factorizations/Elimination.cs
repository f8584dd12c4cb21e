using Typed.Arrays;

namespace Typed.LinearAlgebra;

/// <summary>
/// Takes multiples of some rows from others, or of some columns. It keeps only those that have a multiplier, so in a
/// sparse matrix it touches few.
/// </summary>
internal sealed class Elimination
{
    private readonly int[] _targets,
        _sources;
    private readonly UncertainMatrix _multipliers;
    private readonly Arithmetic _arithmetic;
    private readonly bool _isOfRows;

    private Elimination(int[] left, int[] right, UncertainMatrix multipliers, bool isOfRows, Arithmetic arithmetic)
    {
        (int[] rows, int[] columns) = multipliers.Support(Indices.All(left.Length), Indices.All(right.Length));
        (left, right) = (left.At(rows), right.At(columns));
        (_targets, _sources) = isOfRows ? (left, right) : (right, left);
        (_multipliers, _isOfRows, _arithmetic) = (multipliers.At(rows, columns), isOfRows, arithmetic);
    }

    /// <summary>The target rows lose the multipliers times the source rows.</summary>
    public static Elimination OfRows(
        int[] targets,
        int[] sources,
        UncertainMatrix multipliers,
        Arithmetic arithmetic
    ) => new(targets, sources, multipliers, isOfRows: true, arithmetic);

    /// <summary>The target columns lose the source columns times the multipliers.</summary>
    public static Elimination OfColumns(
        int[] targets,
        int[] sources,
        UncertainMatrix multipliers,
        Arithmetic arithmetic
    ) => new(sources, targets, multipliers, isOfRows: false, arithmetic);

    /// <summary>Applies it in place, across some columns if it is of rows, and across some rows if it is of columns.</summary>
    public void Apply(UncertainMatrix matrix, int[] across)
    {
        across = across.At(
            _isOfRows ? matrix.Support(_sources, across).Columns : matrix.Support(across, _sources).Rows
        );
        if (_isOfRows)
        {
            matrix.SetAt(
                _targets,
                across,
                _arithmetic.Add(matrix.At(_targets, across), -1, _multipliers, matrix.At(_sources, across))
            );
        }
        else
        {
            matrix.SetAt(
                across,
                _targets,
                _arithmetic.Add(matrix.At(across, _targets), -1, matrix.At(across, _sources), _multipliers)
            );
        }
    }

    /// <summary>For a step on columns, multiplies a matrix by its inverse from the left, across some columns.</summary>
    public void Undo(UncertainMatrix matrix, int[] across) =>
        matrix.SetAt(
            _sources,
            across,
            _arithmetic.Add(matrix.At(_sources, across), 1, _multipliers, matrix.At(_targets, across))
        );
}
