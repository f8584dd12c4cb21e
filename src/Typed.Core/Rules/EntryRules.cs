namespace Typed.Rules;

/// <summary>
/// Rules on the signs and the pattern of entries. Without a tolerance they are exact, because a sign does not depend on
/// the units of the other entries. With one, entries up to that fraction of the largest count as zero.
/// </summary>
internal static class EntryRules
{
    /// <summary>The asymmetry that rounding may leave, relative to the entries involved.</summary>
    private const double SymmetryTolerance = 1e-11;

    /// <summary>The asymmetry, relative to the largest entry, that any entry may have.</summary>
    public static double SymmetryFloor(int order) => 64 * order * RuleMatrix.Epsilon;

    public static IEnumerable<Violation> Metzler(RuleMatrix matrix, double tolerance) =>
        NegativeEntries(matrix, tolerance)
            .Where(entry => entry.Row != entry.Column)
            .Select(entry =>
                matrix.Fault(
                    DiagnosticIds.NotMetzler,
                    "Metzler (no negative entry off the diagonal)",
                    entry.Row,
                    entry.Column
                )
            );

    public static IEnumerable<Violation> Nonnegative(RuleMatrix matrix, double tolerance) =>
        NegativeEntries(matrix, tolerance)
            .Select(entry => matrix.Fault(DiagnosticIds.NegativeEntry, "nonnegative", entry.Row, entry.Column));

    public static IEnumerable<Violation> Diagonal(RuleMatrix matrix, double tolerance)
    {
        double negligible = matrix.Negligible(tolerance);
        return Positions(matrix)
            .Where(entry => entry.Row != entry.Column && matrix.Least(entry.Row, entry.Column) > negligible)
            .Select(entry => matrix.Fault(DiagnosticIds.NotDiagonal, "diagonal", entry.Row, entry.Column));
    }

    public static IEnumerable<Violation> Symmetric(RuleMatrix matrix, double tolerance)
    {
        double largest = matrix.Largest();
        double floor = Math.Max(tolerance, SymmetryFloor(matrix.Rows)) * largest;
        foreach ((int i, int j) in Positions(matrix).Where(entry => entry.Row < entry.Column))
        {
            double gap = Math.Abs(matrix[i, j] - matrix[j, i]) - matrix.Radius(i, j) - matrix.Radius(j, i);
            double scale = Math.Max(matrix.Most(i, j), Math.Sqrt(matrix.Most(i, i)) * Math.Sqrt(matrix.Most(j, j)));
            if (gap > Math.Max(floor, SymmetryTolerance * scale))
            {
                Violation fault = matrix.Fault(DiagnosticIds.NotPositiveDefinite, "symmetric", i, j);
                yield return fault with
                {
                    Sentence = $"{fault.Sentence} and {matrix.Describe(j, i)}",
                };
            }
        }
    }

    /// <summary>A diagonal entry that is not positive rules out positive definiteness, whatever the rest is.</summary>
    public static IEnumerable<Violation> PositiveDiagonal(RuleMatrix matrix) =>
        Enumerable
            .Range(0, matrix.Rows)
            .Where(i => matrix[i, i] + matrix.Radius(i, i) <= 0)
            .Select(i => matrix.Fault(DiagnosticIds.NotPositiveDefinite, "positive definite", i, i));

    /// <summary>
    /// A product such as CᵀC is semidefinite only to within its rounding, so the diagonal is raised by that much, and
    /// by what is not known of each row. The matrix must then have a Cholesky factor.
    /// </summary>
    public static IEnumerable<Violation> PositiveSemidefinite(RuleMatrix matrix, double tolerance)
    {
        int n = matrix.Rows;
        double floor = Math.Max(tolerance, SymmetryFloor(n)) * matrix.Largest();
        foreach (int i in Enumerable.Range(0, n).Where(i => matrix[i, i] + matrix.Radius(i, i) < -floor))
        {
            yield return matrix.Fault(DiagnosticIds.NotPositiveDefinite, "positive semidefinite", i, i);
        }

        double[,] lower = new double[n, n];
        for (int i = 0; floor > 0 && i < n; i++)
        {
            double unknown = Enumerable.Range(0, n).Sum(j => matrix.Radius(i, j) + matrix.Radius(j, i));
            for (int j = 0; j <= i; j++)
            {
                double rest = (0.5 * matrix[i, j]) + (0.5 * matrix[j, i]);
                for (int k = 0; k < j; k++)
                {
                    rest -= lower[i, k] * lower[j, k];
                }

                lower[i, j] =
                    j < i
                        ? rest / lower[j, j]
                        : Math.Sqrt(rest + (SymmetryTolerance * matrix.Most(i, i)) + floor + unknown);
            }

            if (!(lower[i, i] > 0))
            {
                yield return new(
                    DiagnosticIds.NotPositiveDefinite,
                    matrix.Name,
                    $"'{matrix.Name}' must be positive semidefinite, but it has a negative eigenvalue"
                );
                yield break;
            }
        }
    }

    /// <summary>
    /// Each row needs a column whose only nonzero entry is in that row, and positive. For a square matrix that is one
    /// positive entry in each row and column; a wide one must contain such a block of columns.
    /// </summary>
    public static IEnumerable<Violation> Monomial(RuleMatrix matrix, double tolerance)
    {
        string requirement =
            matrix.Rows == matrix.Columns
                ? "monomial (one positive entry in each row and column, and zeros elsewhere)"
                : "monomial (for each row, a column that is positive there and zero elsewhere)";
        double negligible = matrix.Negligible(tolerance);
        if (double.IsNaN(negligible))
        {
            yield break;
        }

        // The least that the run time's threshold can be: an entry above it may turn out to count.
        double leastNegligible =
            tolerance == 0
                ? 0
                : tolerance * Positions(matrix).Select(entry => matrix.Least(entry.Row, entry.Column)).Append(0).Max();
        bool IsNonzero(int i, int j) => matrix.Least(i, j) > negligible;
        bool MayBePositive(int i, int j) => !(matrix[i, j] + matrix.Radius(i, j) <= leastNegligible);
        int[] nonzeros =
        [
            .. Enumerable
                .Range(0, matrix.Columns)
                .Select(j => Enumerable.Range(0, matrix.Rows).Count(i => IsNonzero(i, j))),
        ];
        bool MayServe(int i, int j) => MayBePositive(i, j) && nonzeros[j] == (IsNonzero(i, j) ? 1 : 0);

        bool reported = false;
        for (int i = 0; i < matrix.Rows; i++)
        {
            int[] columns = [.. Enumerable.Range(0, matrix.Columns)];
            if (columns.Any(j => MayServe(i, j)))
            {
                continue;
            }

            reported = true;
            int column = Array.FindIndex(columns, j => IsNonzero(i, j));
            if (column < 0)
            {
                yield return new(
                    DiagnosticIds.NotMonomial,
                    matrix.Name,
                    $"'{matrix.Name}' must be {requirement}, but row {matrix.RowAxis.Label(i)} has no positive entry that is alone in its column"
                );
            }
            else if (matrix[i, column] < 0)
            {
                yield return matrix.Fault(DiagnosticIds.NotMonomial, requirement, i, column);
            }
            else
            {
                int other = Enumerable.Range(0, matrix.Rows).First(k => k != i && IsNonzero(k, column));
                Violation fault = matrix.Fault(DiagnosticIds.NotMonomial, requirement, other, column);
                yield return fault with
                {
                    Sentence = $"{fault.Sentence} and {matrix.Describe(i, column)}, in the same column",
                };
            }
        }

        // With unknown entries each row may still find a column, yet two nonzeros in one row of a square matrix settle
        // it.
        for (int i = 0; !reported && matrix.Rows == matrix.Columns && i < matrix.Rows; i++)
        {
            int[] taken = [.. Enumerable.Range(0, matrix.Columns).Where(j => IsNonzero(i, j)).Take(2)];
            if (taken.Length == 2)
            {
                yield return matrix.Fault(DiagnosticIds.NotMonomial, requirement, i, taken[1]);
            }
        }
    }

    private static IEnumerable<(int Row, int Column)> NegativeEntries(RuleMatrix matrix, double tolerance)
    {
        double negligible = matrix.Negligible(tolerance);
        return Positions(matrix)
            .Where(entry => matrix[entry.Row, entry.Column] + matrix.Radius(entry.Row, entry.Column) < -negligible);
    }

    private static IEnumerable<(int Row, int Column)> Positions(RuleMatrix matrix)
    {
        for (int i = 0; i < matrix.Rows; i++)
        {
            for (int j = 0; j < matrix.Columns; j++)
            {
                yield return (i, j);
            }
        }
    }
}
