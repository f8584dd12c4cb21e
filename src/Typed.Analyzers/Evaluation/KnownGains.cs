using Typed.Rules;

namespace Typed.Analyzers.Evaluation;

/// <summary>
/// Estimates of the gains that designs compute, for small systems. Each is computed again from slightly changed data, and is
/// given a radius far wider than the difference. An ill-conditioned one is left unknown.
/// </summary>
internal static class KnownGains
{
    public const int LargestOrder = 8;

    /// <summary>The relative change of the data, and how many times its effect the radius is.</summary>
    private const double Change = 1e-11,
        Safety = 1e4;

    private const int MostDoublings = 60;

    /// <summary>The K of an optimal regulator, by the doubling algorithm of Chu, Fan, Lin and Wang.</summary>
    public static KnownMatrix? Optimal(KnownMatrix a, KnownMatrix b, KnownMatrix q, KnownMatrix r, bool isDiscrete) =>
        Estimated([a, b, q, r], data => Optimal(data[0], data[1], data[2], data[3], isDiscrete));

    /// <summary>The K that gives a system with one input a characteristic polynomial, by Ackermann's formula.</summary>
    public static KnownMatrix? Placed(KnownMatrix a, KnownMatrix b, KnownNumber[] polynomial) =>
        Estimated([a, b, KnownMatrix.Sized(1, polynomial.Length, (_, j) => polynomial[j])], data =>
        {
            (Plain drift, int n) = (data[0], a.Rows);
            var powers = new List<Plain> { data[1] };
            Plain value = Plain.Identity(n);
            for (int k = 1; k <= n; k++)
            {
                powers.Add(drift * powers[k - 1]);
                value = (drift * value) + (data[2][0, k] * Plain.Identity(n));
            }

            return new Plain(1, n, (_, j) => j == n - 1 ? 1 : 0)
                * new Plain(n, n, (i, j) => powers[j][i, 0]).Inverse()
                * value;
        });

    private static Plain? Optimal(Plain a, Plain b, Plain q, Plain r, bool isDiscrete)
    {
        Plain identity = Plain.Identity(a.Rows),
            step = a,
            spread = b * r.Inverse() * b.Transpose(),
            cost = q;
        if (!isDiscrete)
        {
            // Cayley's transform gives a discrete equation with the same solution.
            double shift = 1.1 * (a.Size + Math.Sqrt(spread.Size * q.Size));
            Plain inverse = (a + (-shift * identity)).Inverse(),
                coupled = (a + (-shift * identity) + (spread * inverse.Transpose() * q)).Inverse();
            (step, spread, cost) = (
                identity + (2 * shift * coupled),
                2 * shift * coupled * spread * inverse.Transpose(),
                2 * shift * coupled.Transpose() * q * inverse
            );
        }

        for (int k = 0; k < MostDoublings && step.Size > RuleMatrix.Epsilon * RuleMatrix.Epsilon; k++)
        {
            Plain damped = (identity + (spread * cost)).Inverse();
            (step, spread, cost) = (
                step * damped * step,
                spread + (step * damped * spread * step.Transpose()),
                cost + (step.Transpose() * cost * damped * step)
            );
        }

        // The step vanishes only if the loop is stable.
        return !(step.Size <= RuleMatrix.Epsilon) ? null
            : isDiscrete ? (r + (b.Transpose() * cost * b)).Inverse() * b.Transpose() * cost * a
            : r.Inverse() * b.Transpose() * cost;
    }

    private static KnownMatrix? Estimated(KnownMatrix[] data, Func<Plain[], Plain?> design)
    {
        if (data[0].Rows > LargestOrder || data[1].Columns > LargestOrder || !data.All(matrix => matrix.IsKnown))
        {
            return null;
        }

        // The changes have no pattern that data could share, and keep a symmetric matrix so.
        Plain? Draw(int draw) =>
            design([
                .. data.Select(
                    (matrix, k) =>
                        new Plain(matrix.Rows, matrix.Columns, (i, j) =>
                            matrix[i, j].Value
                            + (
                                Math.Sin(draw * (1 + k + (2.3 * (i + j)) + (0.7 * i * j)))
                                * matrix[i, j].Widened(Change).Radius
                            )
                        )
                ),
            ]);
        return (Draw(0), Draw(1), Draw(2)) is ({ } gain, { } first, { } second)
            ? KnownMatrix.Sized(gain.Rows, gain.Columns, (i, j) =>
                new KnownNumber(
                    gain[i, j],
                    (Safety * (Math.Abs(first[i, j] - gain[i, j]) + Math.Abs(second[i, j] - gain[i, j])))
                        + (Change * gain.Size)
                ).Widened(Safety * Change)
            )
            : null;
    }

    /// <summary>A small matrix of plain numbers. A singular one has an inverse of NaNs.</summary>
    private sealed class Plain(int rows, int columns, Func<int, int, double> entry)
    {
        private readonly double[] _entries =
        [
            .. Enumerable.Range(0, rows * columns).Select(k => entry(k / columns, k % columns)),
        ];

        public int Rows => rows;

        public int Columns => columns;

        public double Size => Math.Sqrt(_entries.Sum(value => value * value));

        public double this[int row, int column] => _entries[(row * columns) + column];

        public static Plain operator +(Plain left, Plain right) =>
            new(left.Rows, left.Columns, (i, j) => left[i, j] + right[i, j]);

        public static Plain operator *(double factor, Plain matrix) =>
            new(matrix.Rows, matrix.Columns, (i, j) => factor * matrix[i, j]);

        public static Plain operator *(Plain left, Plain right) => new(left.Rows, right.Columns, (i, j) =>
            {
                double sum = 0;
                for (int k = 0; k < left.Columns; k++)
                {
                    sum += left[i, k] * right[k, j];
                }

                return sum;
            });

        public static Plain Identity(int order) => new(order, order, (i, j) => i == j ? 1 : 0);

        public Plain Transpose() => new(Columns, Rows, (i, j) => this[j, i]);

        public Plain Inverse()
        {
            int n = Rows;
            var both = new Plain(n, 2 * n, (i, j) => j < n ? this[i, j]
                : j - n == i ? 1
                : 0);
            for (int step = 0; step < n; step++)
            {
                (Plain before, int k) = (both, step);
                int pivot = Enumerable.Range(k, n - k).OrderByDescending(i => Math.Abs(before[i, k])).First();
                double Entry(int i, int j) => before[i == pivot ? k : i, j];
                both = new(n, 2 * n, (i, j) =>
                    i == k
                        ? before[pivot, j] / before[pivot, k]
                        : Entry(i, j) - (Entry(i, k) * before[pivot, j] / before[pivot, k])
                );
            }

            return new(n, n, (i, j) => both[i, n + j]);
        }
    }
}
