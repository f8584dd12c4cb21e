using System.Numerics;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>Eigenvalues in rising order, with eigenvectors of length 1 whose largest component is positive.</summary>
/// <param name="Values">The eigenvalues.</param>
/// <param name="Real">The real parts of the eigenvectors, as rows.</param>
/// <param name="Imaginary">Their imaginary parts.</param>
internal sealed record Eigensystem(Complex[] Values, Dense Real, Dense Imaginary)
{
    /// <summary>The roundings of ‖A‖, for each state, that a residual ‖Av − λv‖ may reach.</summary>
    private const double AllowedRoundings = 32;

    /// <summary>A vector is scaled down past this size, so that it cannot overflow.</summary>
    private const double Large = 1e100;

    /// <summary>
    /// Balancing usually gains digits, but on some nearly triangular matrices it loses them (Watkins, A case where
    /// balancing is harmful, 2006). The residual tells which.
    /// </summary>
    public static Eigensystem Of(Dense a, in Work work)
    {
        Eigensystem balanced = FromSchurForm(a, Scaling.Balanced, work);
        return balanced.Fits(a) ? balanced : FromSchurForm(a, Scaling.None, work.Quiet);
    }

    /// <summary>
    /// The eigenvalues in the order of a form. With A = 2ᵉ · D ZᵀG T GᴴZ D⁻¹ and T triangular, v = D ZᵀG x for each
    /// eigenvector x of T.
    /// </summary>
    public static Eigensystem Of(SchurForm form, in Work work)
    {
        int n = form.Order;
        var t = new ComplexBlock(Dense.Copy(form.T), new Dense(n, n));
        ComplexSchur.Triangularize(form.T, t, new ComplexBlock(new Dense(n, 0), new Dense(n, 0)));
        Dense real = new(n, n),
            imaginary = new(n, n);
        var vectors = new ComplexBlock(real, imaginary);
        for (int k = 0; k < n; k += SchurBlocks.SizeStartingAt(form.T, k))
        {
            BackSubstitute(t, k, form.Noise, vectors);
            work.Report((double)k / n);
        }

        ComplexSchur.RotateVectors(form.T, vectors, toRealBasis: true);
        var system = new Eigensystem(
            new Complex[n],
            Dense.Multiply(real, form.Z).ScaleColumns(form.Scales),
            Dense.Multiply(imaginary, form.Z).ScaleColumns(form.Scales)
        );
        for (int k = 0; k < n; k += SchurBlocks.SizeStartingAt(form.T, k))
        {
            Complex value = form.Eigenvalue(k);
            Guard.NoOverflow(Math.Max(Math.Abs(value.Real), Math.Abs(value.Imaginary)), "An eigenvalue");
            if (SchurBlocks.SizeStartingAt(form.T, k) == 1)
            {
                system.Values[k] = value;
                system.Imaginary.Row(k).Clear();
                system.Normalize(k);
                continue;
            }

            system.Values[k] = new(value.Real, Math.CopySign(value.Imaginary, t.Imaginary[k, k]));
            system.Normalize(k);
            system.Values[k + 1] = Complex.Conjugate(system.Values[k]);
            system.Real.Row(k).CopyTo(system.Real.Row(k + 1));
            (-system.Imaginary.RowRange(k, 1)).Entries.CopyTo(system.Imaginary.Row(k + 1));
        }

        return system;
    }

    private static Eigensystem FromSchurForm(Dense a, Scaling scaling, in Work work) =>
        Of(
                SchurForm.Compute(a, new double[SchurForm.StorageLength(a.Rows)], work.Part(0, 0.8), scaling),
                work.Part(0.8, 1)
            )
            .Sorted();

    /// <summary>Solves (T − tₖₖI) x = 0 with xₖ = 1, into row k of the vectors.</summary>
    private static void BackSubstitute(ComplexBlock t, int k, double noise, ComplexBlock vectors)
    {
        Complex value = t[k, k];
        double leastGap = Math.Max(Precision.Epsilon * value.Magnitude, 1 / Large);
        vectors[k, k] = 1;
        for (int i = k - 1; i >= 0; i--)
        {
            Complex sum = ComplexBlock.Dot(t, i, vectors, k, i + 1, k - i, conjugateSecond: false),
                gap = value - t[i, i];

            // A repeated eigenvalue that is coupled only by rounding has an eigenvector of its own.
            bool isUncoupled = gap.Magnitude <= noise && sum.Magnitude <= noise * vectors[k, k].Magnitude;
            vectors[k, i] = isUncoupled ? 0 : sum / (gap.Magnitude < leastGap ? leastGap : gap);
            if (vectors[k, i].Magnitude is > Large and var size)
            {
                Vectorized.Divide(vectors.Real.Row(k), size);
                Vectorized.Divide(vectors.Imaginary.Row(k), size);
            }
        }
    }

    private void Normalize(int k)
    {
        var vectors = new ComplexBlock(Real, Imaginary);
        int largest = Enumerable.Range(0, Values.Length).MaxBy(j => double.Hypot(Real[k, j], Imaginary[k, j]));
        double length = double.Hypot(Vectorized.Norm(Real.Row(k)), Vectorized.Norm(Imaginary.Row(k)));
        Complex turn = Complex.Conjugate(vectors[k, largest]) / vectors[k, largest].Magnitude;
        for (int j = 0; j < Values.Length; j++)
        {
            vectors[k, j] = vectors[k, j] / length * turn;
        }

        Imaginary[k, largest] = 0;
    }

    private bool Fits(Dense a)
    {
        double[] real = Array.ConvertAll(Values, value => value.Real),
            imaginary = Array.ConvertAll(Values, value => value.Imaginary);
        Dense realMiss = Dense.Multiply(Real, a.Transposed) - Real.ScaleRows(real) + Imaginary.ScaleRows(imaginary);
        Dense imaginaryMiss =
            Dense.Multiply(Imaginary, a.Transposed) - Imaginary.ScaleRows(real) - Real.ScaleRows(imaginary);
        return Math.Max(realMiss.MaxMagnitude(), imaginaryMiss.MaxMagnitude())
            <= AllowedRoundings * a.Rows * Precision.Epsilon * a.MaxMagnitude();
    }

    private Eigensystem Sorted()
    {
        int[] order =
        [
            .. Enumerable.Range(0, Values.Length).OrderBy(k => Values[k].Real).ThenBy(k => Values[k].Imaginary),
        ];
        return new([.. order.Select(k => Values[k])], Real.RowsAt(order), Imaginary.RowsAt(order));
    }
}
