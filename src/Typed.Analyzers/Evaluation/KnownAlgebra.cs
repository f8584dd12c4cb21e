using Typed.Rules;

namespace Typed.Analyzers.Evaluation;

/// <summary>The run time's steps in a connection, on what is known.</summary>
internal sealed class KnownAlgebra : IMatrixAlgebra<KnownMatrix>
{
    public (int Rows, int Columns) Shape(KnownMatrix matrix) => (matrix.Rows, matrix.Columns);

    public KnownMatrix Zero(int rows, int columns) => KnownMatrix.Sized(rows, columns, (_, _) => default);

    public KnownMatrix Identity(int order) =>
        KnownMatrix.Sized(order, order, (i, j) => KnownNumber.Exact(i == j ? 1 : 0));

    public KnownMatrix Negated(KnownMatrix matrix) => matrix.Map(entry => -entry);

    public KnownMatrix Beside(KnownMatrix left, KnownMatrix right) =>
        KnownMatrix.Sized(left.Rows, left.Columns + right.Columns, (i, j) =>
            j < left.Columns ? left[i, j] : right[i, j - left.Columns]
        );

    public KnownMatrix Above(KnownMatrix top, KnownMatrix bottom) =>
        KnownMatrix.Sized(top.Rows + bottom.Rows, top.Columns, (i, j) =>
            i < top.Rows ? top[i, j] : bottom[i - top.Rows, j]
        );

    public KnownMatrix Sum(KnownMatrix start, KnownMatrix left, KnownMatrix right) =>
        KnownMatrix.Sized(start.Rows, start.Columns, (i, j) =>
        {
            (KnownNumber Left, KnownNumber Right)[] terms =
            [
                .. Enumerable
                    .Range(0, left.Columns)
                    .Select(k => (Left: left[i, k], Right: right[k, j]))
                    .Where(term => !term.Left.IsExactlyZero && !term.Right.IsExactlyZero),
            ];
            if (terms.Length == 0)
            {
                return start[i, j];
            }

            // The run time makes a sum zero that is within the rounding of its terms.
            KnownNumber sum = start[i, j] + KnownNumber.Dot(terms);
            double noise =
                2 * SystemRules.DataRounding * terms.Sum(term => Math.Abs(term.Left.Value * term.Right.Value));
            return Math.Abs(sum.Value) - sum.Radius <= noise
                ? sum with
                {
                    Radius = sum.Radius + Math.Abs(sum.Value),
                }
                : sum;
        });

    public KnownMatrix? SolveLoop(KnownMatrix direct, KnownMatrix right)
    {
        if (direct.IsZero)
        {
            return right;
        }

        return Inverse(direct.Plus(Identity(direct.Rows))!) is { } inverse
            ? Sum(Zero(right.Rows, right.Columns), inverse, right)
            : null;
    }

    /// <summary>The run time may divide, or multiply by the reciprocal.</summary>
    public KnownMatrix? Inverse(KnownMatrix matrix) =>
        matrix.Rows == 0 ? matrix
        : Determinants.IsZero(matrix) ? null
        : matrix is { Rows: 1 } && matrix[0, 0].IsSurelyNonzero
            ? matrix.Map(entry => (KnownNumber.Exact(1) / entry).Widened(4 * RuleMatrix.Epsilon))
        : MatrixFunctions.Inverse(matrix) ?? matrix.Blank();
}
