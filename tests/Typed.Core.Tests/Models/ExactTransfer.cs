using System.Numerics;

namespace Typed.Tests;

/// <summary>
/// C(zE − A)⁻¹B from the stored numbers without rounding, by Bareiss's elimination on Gaussian integers.
/// </summary>
internal static class ExactTransfer
{
    public static TransferMatrix<Dynamic, Dynamic> At(AnyMatrix e, AnyMatrix a, AnyMatrix b, AnyMatrix c, Complex z)
    {
        // Every entry of [zE − A, B; −C, 0] is a whole multiple of 2 to the power of twice this.
        int unit =
            new[] { e, a, b, c }
                .SelectMany(matrix => matrix.AsSpan().ToArray())
                .Append(z.Real)
                .Append(z.Imaginary)
                .Append(1)
                .Where(value => value != 0)
                .Min(Math.ILogB) - 52;
        BigInteger Whole(double value) =>
            value == 0
                ? 0
                : new BigInteger(Math.ScaleB(value, 52 - Math.ILogB(value))) << (Math.ILogB(value) - 52 - unit);
        Gaussian Plain(double value) => new(Whole(value) << -unit, 0);
        int n = a.RowCount;
        Gaussian Entry(int i, int j) =>
            (i < n, j < n) switch
            {
                (true, true) => new Gaussian(Whole(z.Real) * Whole(e[i, j]), Whole(z.Imaginary) * Whole(e[i, j]))
                    - Plain(a[i, j]),
                (true, false) => Plain(b[i, j - n]),
                (false, true) => Plain(-c[i - n, j]),
                _ => default,
            };

        Gaussian[][] rows =
        [
            .. Enumerable
                .Range(0, n + c.RowCount)
                .Select(i => Enumerable.Range(0, n + b.ColumnCount).Select(j => Entry(i, j)).ToArray()),
        ];
        Gaussian determinant = Eliminate(rows, n);
        Complex Value(int i, int j) => rows[n + i][n + j].Over(determinant, 2 * unit);
        return new(
            AnyMatrix.Create(c.RowCount, b.ColumnCount, (i, j) => Value(i, j).Real),
            AnyMatrix.Create(c.RowCount, b.ColumnCount, (i, j) => Value(i, j).Imaginary)
        );
    }

    /// <summary>Leaves the Schur complement of the leading block times its determinant, which it returns.</summary>
    private static Gaussian Eliminate(Gaussian[][] rows, int order)
    {
        var previous = new Gaussian(1, 0);
        for (int k = 0; k < order; k++)
        {
            int pivot = Array.FindIndex(rows, k, order - k, row => row[k] != default);
            (rows[k], rows[pivot]) = (rows[pivot], rows[k]);
            foreach (Gaussian[] row in rows.Skip(k + 1))
            {
                for (int j = k + 1; j < row.Length; j++)
                {
                    row[j] = ((row[j] * rows[k][k]) - (row[k] * rows[k][j])) / previous;
                }
            }

            previous = rows[k][k];
        }

        return previous;
    }

    private readonly record struct Gaussian(BigInteger Real, BigInteger Imaginary)
    {
        private Gaussian Conjugate => new(Real, -Imaginary);

        public static Gaussian operator -(Gaussian x, Gaussian y) => new(x.Real - y.Real, x.Imaginary - y.Imaginary);

        public static Gaussian operator *(Gaussian x, Gaussian y) =>
            new((x.Real * y.Real) - (x.Imaginary * y.Imaginary), (x.Real * y.Imaginary) + (x.Imaginary * y.Real));

        public static Gaussian operator /(Gaussian x, Gaussian y)
        {
            if (x == default)
            {
                return x;
            }

            (Gaussian top, BigInteger bottom) = (x * y.Conjugate, (y * y.Conjugate).Real);
            return new(top.Real / bottom, top.Imaginary / bottom);
        }

        /// <summary>The quotient times a power of two, rounded.</summary>
        public Complex Over(Gaussian divisor, int exponent)
        {
            (Gaussian top, BigInteger bottom) = (this * divisor.Conjugate, (divisor * divisor.Conjugate).Real);
            double Quotient(BigInteger part)
            {
                int shift = (int)(bottom.GetBitLength() - part.GetBitLength()) + 80;
                return Math.ScaleB((double)((part << shift) / bottom), exponent - shift);
            }

            return new(Quotient(top.Real), Quotient(top.Imaginary));
        }
    }
}
