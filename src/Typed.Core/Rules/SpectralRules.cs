using System.Numerics;

namespace Typed.Rules;

/// <summary>
/// Spectral facts decided without rounding. Each returns null where the matrix is not known exactly or is past the
/// budget in <see cref="Limits"/>. The run time applies these as well as its floating-point tests.
/// </summary>
internal static class SpectralRules
{
    /// <summary>
    /// The size of a characteristic coefficient, relative to the data, that rounded entries of a nilpotent matrix can
    /// cause.
    /// </summary>
    private const double NilpotencyTolerance = 1e-10;

    public static string NotHurwitz(string name) =>
        $"'{name}' must be Hurwitz stable, but it has an eigenvalue whose real part is not negative";

    public static string NotSchurStable(string name) =>
        $"'{name}' must be Schur stable, but it has an eigenvalue that is not inside the unit circle";

    public static Violation NotRegular(string e, string a) =>
        new(
            DiagnosticIds.NotRegular,
            e,
            $"'{e}' and '{a}' must form a regular pencil, but det(z*{e} - {a}) is zero for every z"
        );

    public static Violation NotNilpotent(string name) =>
        new(DiagnosticIds.NotNilpotent, name, $"'{name}' must be nilpotent, but no power of it is zero");

    public static Violation NotPositiveDefinite(string name) =>
        new(
            DiagnosticIds.NotPositiveDefinite,
            name,
            $"'{name}' must be positive definite, but it has an eigenvalue that is not positive"
        );

    /// <summary>Whether every eigenvalue of the matrix, or of its negative, has a negative real part.</summary>
    public static bool? IsHurwitz(RuleMatrix matrix, bool negated = false) =>
        ExactMatrix.From(matrix) is { } exact
            ? PassesRouthTest([
                .. exact
                    .CharacteristicPolynomial()
                    .Select((coefficient, k) => negated && k % 2 == 1 ? -coefficient : coefficient),
            ])
            : null;

    public static bool? IsSchurStable(RuleMatrix matrix) =>
        ExactMatrix.From(matrix) is { } exact ? IsSchurStable(exact, 1) : null;

    /// <summary>
    /// For a matrix over a divisor. Maps the unit disc to the left half-plane by z = (w + 1)/(w − 1), and applies
    /// Routh's test.
    /// </summary>
    public static bool? IsSchurStable(ExactMatrix exact, BigInteger divisor)
    {
        int n = exact.Rows.Length;
        if (n * Math.Abs(exact.Exponent) > Limits.ExactBits)
        {
            return null;
        }

        BigInteger[] polynomial = exact.CharacteristicPolynomial();
        BigInteger[] mapped = [];
        BigInteger[] power = [1];
        for (int k = 0; k <= n; k++)
        {
            // Horner's rule for Σ cₖ (w + 1)ⁿ⁻ᵏ (w − 1)ᵏ, with cₖ brought to a common denominator.
            BigInteger coefficient =
                (polynomial[k] * BigInteger.Pow(divisor, n - k))
                << (exact.Exponent >= 0 ? k * exact.Exponent : (k - n) * exact.Exponent);
            mapped = [.. TimesLinear(mapped, 1).Zip(power, (sum, term) => sum + (coefficient * term))];
            power = TimesLinear(power, -1);
        }

        return PassesRouthTest(mapped);
    }

    /// <summary>
    /// The symmetric part has real eigenvalues, which are all positive just when the characteristic coefficients
    /// alternate.
    /// </summary>
    public static bool? IsPositiveDefinite(RuleMatrix matrix)
    {
        if (ExactMatrix.From(matrix) is not { } exact)
        {
            return null;
        }

        var symmetric = new ExactMatrix(
            ExactMatrix.Build(matrix.Rows, matrix.Rows, (i, j) => exact.Rows[i][j] + exact.Rows[j][i]),
            0
        );
        return symmetric
            .CharacteristicPolynomial()
            .Select((coefficient, k) => coefficient.Sign == (k % 2 == 0 ? 1 : -1))
            .All(alternates => alternates);
    }

    /// <summary>det(zE − A) has degree at most n, so it is identically zero if it vanishes at n + 1 points.</summary>
    public static bool? IsRegular(RuleMatrix e, RuleMatrix a)
    {
        int n = e.Rows;
        return ExactMatrix.From(e) is { } left && ExactMatrix.From(a) is { } right
            ? Enumerable
                .Range(0, n + 1)
                .Any(z =>
                    !ExactMatrix
                        .Determinant(ExactMatrix.Build(n, n, (i, j) => (z * left.Rows[i][j]) - right.Rows[i][j]))
                        .IsZero
                )
            : null;
    }

    /// <summary>
    /// False where a characteristic coefficient cₖ exceeds tolerance · (n · max|entry|)ᵏ. Decimal entries of a
    /// nilpotent matrix round to one that is not exactly so; a nearly nilpotent matrix is therefore left undecided.
    /// </summary>
    public static bool? IsNilpotent(RuleMatrix matrix, double tolerance)
    {
        if (ExactMatrix.From(matrix) is not { } exact)
        {
            return null;
        }

        BigInteger[] polynomial = exact.CharacteristicPolynomial();
        if (polynomial.Skip(1).All(coefficient => coefficient.IsZero))
        {
            return true;
        }

        BigInteger scale = matrix.Rows * exact.Rows.SelectMany(row => row).Max(BigInteger.Abs);
        var inverseTolerance = new BigInteger(1 / Math.Max(tolerance, NilpotencyTolerance));
        return Enumerable
            .Range(1, matrix.Rows)
            .Any(k => BigInteger.Abs(polynomial[k]) * inverseTolerance > BigInteger.Pow(scale, k))
            ? false
            : null;
    }

    private static BigInteger[] TimesLinear(BigInteger[] polynomial, int constant) =>
        [
            .. Enumerable
                .Range(0, polynomial.Length + 1)
                .Select(k => (k < polynomial.Length ? polynomial[k] : 0) + (k > 0 ? constant * polynomial[k - 1] : 0)),
        ];

    /// <summary>
    /// Routh's table without fractions: its first column holds the Hurwitz determinants, which must all be positive.
    /// </summary>
    public static bool PassesRouthTest(BigInteger[] polynomial)
    {
        int sign = polynomial[0].Sign;
        if (sign == 0 || polynomial.Any(coefficient => coefficient.Sign != sign))
        {
            return false;
        }

        static BigInteger At(BigInteger[] row, int k) => k < row.Length ? row[k] : 0;
        BigInteger[] upper = [.. polynomial.Where((_, k) => k % 2 == 0).Select(BigInteger.Abs)];
        BigInteger[] lower = [.. polynomial.Where((_, k) => k % 2 == 1).Select(BigInteger.Abs)];
        var determinants = new List<BigInteger>();
        for (int row = 1; row < polynomial.Length; row++)
        {
            if (At(lower, 0).Sign <= 0)
            {
                return false;
            }

            determinants.Add(lower[0]);
            BigInteger divisor = row >= 3 ? determinants[row - 3] : 1;
            BigInteger[] next =
            [
                .. Enumerable
                    .Range(1, upper.Length - 1)
                    .Select(k => ((lower[0] * upper[k]) - (upper[0] * At(lower, k))) / divisor),
            ];
            (upper, lower) = (lower, next);
        }

        return true;
    }
}
