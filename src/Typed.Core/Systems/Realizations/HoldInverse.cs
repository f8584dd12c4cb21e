using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// The continuous system that a hold samples to a given one: [A B; 0 0]h is the principal logarithm of [Φ Γ; 0 I]. It is found by
/// inverse scaling and squaring (Cheng, Higham, Kenney and Laub, 2001), in doubled precision, since fine sampling leaves all the
/// information in the last digits of Φ.
/// </summary>
internal static class HoldInverse
{
    /// <summary>How near the identity the roots take the matrix. The series then gains three digits with each term.</summary>
    private const double NearIdentity = 1.0 / 16;

    private const int Terms = 11;
    private const int MostSteps = 100;

    /// <summary>The next step of a quadratic iteration whose error is this small ends below doubled precision.</summary>
    private const double LastError = 1e-15;

    /// <summary>How far the result, sampled again, may be from the caller's matrices.</summary>
    private const double Accuracy = 1e-9;

    private const string Doubt =
        "A pole is so near the negative real axis, or 0, that its logarithm is lost in rounding";

    /// <exception cref="TypedException">A pole is real and not positive.</exception>
    public static Realization Of(Realization system, Spectrum spectrum, double step, in Work work)
    {
        foreach (
            Root pole in spectrum
                .Poles(Stability.Schur, work.Quiet)
                .Where(pole => Math.Abs(pole.Imaginary) <= pole.Radius && pole.Real.High <= pole.Radius)
        )
        {
            throw Failure.NoLogarithm("a", pole.Value);
        }

        // The inputs' units are free, so each column of Γ is made too small to call for a root.
        (int n, int m) = (system.Order, system.B.Columns);
        double[] states = new double[n];
        DiagonalScaling.Scale((system.A - Dense.Identity(n)).Block, states);
        double[] inputs = Array.ConvertAll(system.B.ScaleRows(Vectorized.Reciprocals(states)).ColumnNorms(), size =>
                NearIdentity * NearIdentity * Precision.Normalizer(size)
            ),
            scales = [.. states, .. inputs];
        Extended sampled = Extended
            .Stack(
                Extended.Beside(spectrum.Exact(Stability.Schur, work.Quiet), system.B),
                Dense.Beside(new(m, n), Dense.Identity(m))
            )
            .ScaleColumns(scales)
            .ScaleRows(Vectorized.Reciprocals(scales));

        // An entry that is within the rounding of the data is zero, as it is in a chain of integrators.
        Dense sizes = sampled.High.Magnitudes(),
            logarithm = Logarithm(sampled, work).High.WithoutNoise(Precision.DataRounding * sizes * sizes);
        double miss = (Exponential.Of(logarithm, 1, work.Quiet) - sampled.High).Norm() / Math.Max(sizes.Norm(), 1);
        if (!(miss <= Accuracy))
        {
            throw new AccuracyException(Doubt, Accuracy, double.MinNumber(miss, 1));
        }

        Dense rates = (1 / step * logarithm.ScaleRows(scales).ScaleColumns(Vectorized.Reciprocals(scales))).Checked(
            "The continuous system"
        );
        return system with { Drifts = [rates.Slice(0, 0, n, n)], B = rates.Slice(0, n, n, m) };
    }

    /// <summary>log M = 2ᵏ⁺¹(X + X³/3 + …), where R is the 2ᵏ-th root of M and X = (R + I)⁻¹(R − I).</summary>
    private static Extended Logarithm(Extended matrix, in Work work)
    {
        int roots = 0;
        for (; matrix.Shifted(-1).High.Block.InfinityNorm() > NearIdentity; roots++)
        {
            work.Report(1 - (1 / (roots + 1.0)));
            matrix = roots < MostSteps ? SquareRoot(matrix, work) : throw Failure.NotConverged("The matrix logarithm");
        }

        Extended power = Solve(matrix.Shifted(1), matrix.Shifted(-1)),
            square = power * power,
            sum = power;
        for (int k = 1; k < Terms; k++)
        {
            power *= square;
            Doubled weight = 1 / (Doubled)((2 * k) + 1);
            sum = sum.PlusScaled(weight.High, power).PlusScaled(weight.Low, power);
        }

        return Math.ScaleB(2, roots) * sum;
    }

    /// <summary>The product form of Denman and Beavers's iteration: M ← (I + (M + M⁻¹)/2)/2 and Y ← Y(I + M⁻¹)/2.</summary>
    private static Extended SquareRoot(Extended matrix, in Work work)
    {
        Extended root = matrix,
            product = matrix;
        for (int step = 0; step < MostSteps; step++)
        {
            work.CheckCancellation();
            bool isLast = product.Shifted(-1).High.Block.InfinityNorm() <= LastError;
            Extended inverse = Solve(product, Dense.Identity(matrix.Rows));
            (root, product) = (0.5 * (root * inverse.Shifted(1)), 0.25 * (product + inverse).Shifted(2));
            if (isLast)
            {
                return root;
            }
        }

        throw new AccuracyException(Doubt, Accuracy, 1);
    }

    private static Extended Solve(Extended matrix, Extended right) =>
        Lu.SolveExtended(matrix, right) ?? throw new AccuracyException(Doubt, Accuracy, 1);
}
