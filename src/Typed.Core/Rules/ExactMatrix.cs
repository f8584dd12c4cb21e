using System.Numerics;

namespace Typed.Rules;

/// <summary>A matrix of doubles held without rounding, as integers times one power of two.</summary>
internal sealed class ExactMatrix(BigInteger[][] rows, int exponent)
{
    public BigInteger[][] Rows => rows;

    /// <summary>The matrix is <see cref="Rows"/> times 2 to this power.</summary>
    public int Exponent => exponent;

    /// <summary>Returns null if an entry is not known exactly, or the matrix is past the size or work budget.</summary>
    public static ExactMatrix? From(RuleMatrix matrix)
    {
        if (
            matrix.Rows is 0 or > Limits.ExactOrder
            || matrix.Columns > Limits.InlineSide
            || !matrix.IsExact
            || matrix.Values.Any(double.IsInfinity)
        )
        {
            return null;
        }

        (long Mantissa, int Exponent)[] parts = [.. matrix.Values.Select(Split)];
        int[] exponents = [.. parts.Where(part => part.Mantissa != 0).Select(part => part.Exponent).DefaultIfEmpty()];
        int least = exponents.Min();
        if (matrix.Rows * (exponents.Max() - least + 53) > Limits.ExactBits)
        {
            return null;
        }

        BigInteger Entry(int k) =>
            parts[k].Mantissa == 0 ? 0 : new BigInteger(parts[k].Mantissa) << (parts[k].Exponent - least);
        return new(Build(matrix.Rows, matrix.Columns, (i, j) => Entry((i * matrix.Columns) + j)), least);
    }

    public static BigInteger[][] Build(int rowCount, int columnCount, Func<int, int, BigInteger> entry) =>
        [
            .. Enumerable
                .Range(0, rowCount)
                .Select(i => Enumerable.Range(0, columnCount).Select(j => entry(i, j)).ToArray()),
        ];

    /// <summary>The coefficients of det(zI − Rows), highest power first, by the Faddeev–LeVerrier recurrence.</summary>
    public BigInteger[] CharacteristicPolynomial()
    {
        int n = rows.Length;
        var coefficients = new BigInteger[n + 1];
        coefficients[0] = 1;
        BigInteger[][] adjugate = Build(n, n, (i, j) => i == j ? 1 : 0);
        for (int k = 1; k <= n; k++)
        {
            BigInteger[][] previous = adjugate;
            BigInteger[][] product = Build(n, n, (i, j) => Sum(n, l => rows[i][l] * previous[l][j]));
            BigInteger coefficient = coefficients[k] = -Sum(n, i => product[i][i]) / k;
            adjugate = Build(n, n, (i, j) => i == j ? product[i][j] + coefficient : product[i][j]);
        }

        return coefficients;
    }

    /// <summary>
    /// The determinant, by Bareiss's fraction-free elimination. Overwrites the argument.
    /// </summary>
    public static BigInteger Determinant(BigInteger[][] square)
    {
        BigInteger previous = 1;
        int sign = 1;
        for (int k = 0; k < square.Length; k++)
        {
            int column = k;
            int pivot = Array.FindIndex(square, k, row => !row[column].IsZero);
            if (pivot < 0)
            {
                return 0;
            }

            sign = pivot == k ? sign : -sign;
            (square[k], square[pivot]) = (square[pivot], square[k]);
            for (int i = k + 1; i < square.Length; i++)
            {
                for (int j = k + 1; j < square.Length; j++)
                {
                    square[i][j] = ((square[i][j] * square[k][k]) - (square[i][k] * square[k][j])) / previous;
                }
            }

            previous = square[k][k];
        }

        return sign * previous;
    }

    private static BigInteger Sum(int count, Func<int, BigInteger> term) =>
        Enumerable.Range(0, count).Aggregate(BigInteger.Zero, (sum, k) => sum + term(k));

    private static (long Mantissa, int Exponent) Split(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(value);
        int biased = (int)((bits >> 52) & 0x7FF);
        long mantissa = (bits & ((1L << 52) - 1)) | (biased == 0 ? 0 : 1L << 52);
        int exponent = Math.Max(biased, 1) - 1075;
        for (; mantissa != 0 && mantissa % 2 == 0; exponent++)
        {
            mantissa /= 2;
        }

        return (value < 0 ? -mantissa : mantissa, exponent);
    }
}
