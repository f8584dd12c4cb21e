using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// Least squares by Householder's QR with column pivoting (Golub and Van Loan, Matrix Computations, chapter 5). The
/// rank is judged after scaling, so that it does not depend on the units of the unknowns.
/// </summary>
internal static class LeastSquares
{
    /// <summary>
    /// The X that minimizes ‖AX − B‖, the shortest if A is wide; or null if A does not have full rank.
    /// </summary>
    public static Dense? Solve(Dense a, Dense b, in Work work) =>
        a.Rows >= a.Columns ? Overdetermined(a, b, work) : Underdetermined(a, b, work);

    /// <summary>With ADP = QᵀLᵀ, X = DP L⁻ᵀ Q B.</summary>
    private static Dense? Overdetermined(Dense a, Dense b, in Work work)
    {
        double[] scales = Array.ConvertAll(a.ColumnNorms(), Precision.Normalizer);
        Dense scaled = a.ScaleColumns(scales);

        // With the heaviest equations first, weights of very different sizes do not cost the light ones their digits.
        double[] weights = scaled.RowNorms();
        int[] equations = [.. Enumerable.Range(0, a.Rows).OrderByDescending(i => weights[i])];
        (Dense lower, Dense orthogonal, int[] order) = PivotedLq.Of(scaled.RowsAt(equations).Transpose(), work);
        if (!HasFullRank(lower, a.Rows))
        {
            return null;
        }

        Dense pivoted = orthogonal * b.RowsAt(equations);
        Triangular.SolveUpper(lower.Transpose(), pivoted);
        var solution = new Dense(a.Columns, b.Columns);
        for (int k = 0; k < order.Length; k++)
        {
            pivoted.Row(k).CopyTo(solution.Row(order[k]));
        }

        return solution.ScaleRows(scales);
    }

    /// <summary>With PDA = LQ, X = Qᵀ L⁻¹ PD B.</summary>
    private static Dense? Underdetermined(Dense a, Dense b, in Work work)
    {
        double[] scales = Array.ConvertAll(a.RowNorms(), Precision.Normalizer);

        // Likewise, the unknowns with the largest coefficients come first.
        Dense scaled = a.ScaleRows(scales);
        double[] weights = scaled.ColumnNorms();
        int[] unknowns = [.. Enumerable.Range(0, a.Columns).OrderByDescending(j => weights[j])];
        (Dense lower, Dense orthogonal, int[] order) = PivotedLq.Of(
            scaled.Transpose().RowsAt(unknowns).Transpose(),
            work
        );
        if (!HasFullRank(lower, a.Columns))
        {
            return null;
        }

        Dense coordinates = b.ScaleRows(scales).RowsAt(order);
        Triangular.SolveLower(lower, coordinates);
        int[] places = [.. Enumerable.Range(0, a.Columns).OrderBy(k => unknowns[k])];
        return Dense.Multiply(orthogonal.Transposed, coordinates).RowsAt(places);
    }

    private static bool HasFullRank(Dense lower, int length) =>
        lower.Rows == 0
        || Math.Abs(lower[lower.Rows - 1, lower.Rows - 1]) > 4 * length * Precision.Epsilon * Math.Abs(lower[0, 0]);
}
