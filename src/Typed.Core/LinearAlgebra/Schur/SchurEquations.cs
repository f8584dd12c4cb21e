using System.Numerics;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// Bartels and Stewart's method, given Schur forms: change basis, substitute, change back. Each method overwrites Q
/// with X.
/// </summary>
internal static class SchurEquations
{
    /// <summary>
    /// Eigenvalues that are further than this from a singular pair, relative to the data, are left to the test on the
    /// size of X.
    /// </summary>
    private const double SuspectGap = 1e-6;

    /// <summary>AX + XAᵀ + Q = 0, or AXAᵀ − X + Q = 0.</summary>
    public static void SolveLyapunov(SchurForm a, Block q, bool discrete, string name, in Work work) =>
        Solve(a, a, q, discrete, q.IsSymmetric(), (name, null), work);

    /// <summary>
    /// The same for an A that is known to be stable, so that there is one solution however large it is.
    /// </summary>
    public static void SolveNonsingularLyapunov(SchurForm a, Block q, bool discrete, in Work work) =>
        Solve(a, a, q, discrete, q.IsSymmetric(), null, work);

    /// <summary>AX + XB + Q = 0, given the forms of A and of Bᵀ.</summary>
    public static void SolveSylvester(SchurForm a, SchurForm transposedB, Block q, in Work work) =>
        Solve(a, transposedB, q, discrete: false, symmetric: false, ("a", "b"), work);

    /// <summary>The names are for the refusal of a singular equation. Without them, none is looked for.</summary>
    private static void Solve(
        SchurForm a,
        SchurForm b,
        Block q,
        bool discrete,
        bool symmetric,
        (string First, string? Second)? names,
        in Work work
    )
    {
        if (q.IsEmpty)
        {
            return;
        }

        using var scratch = Scratch.Open();

        // A Stein equation has the unit circle for its scale. The others are divided through by the larger of the two
        // scales.
        int common =
            discrete ? 0
            : a.Norm == 0 ? b.Exponent
            : b.Norm == 0 ? a.Exponent
            : Math.Max(a.Exponent, b.Exponent);
        Block left = Rescaled(a, common, scratch);
        Block right = names?.Second is null ? left : Rescaled(b, common, scratch);
        double leftNorm = Math.ScaleB(a.Norm, a.Exponent - common),
            rightNorm = Math.ScaleB(b.Norm, b.Exponent - common);
        double leftNoise = Math.ScaleB(a.Noise, a.Exponent - common),
            rightNoise = Math.ScaleB(b.Noise, b.Exponent - common);
        double operatorSize = discrete ? 1 + (leftNorm * rightNorm) : leftNorm + rightNorm;
        (int i, int j, double gap) = ClosestPair(left, right, leftNoise + rightNoise, discrete);
        if (
            names is not null
            && (
                gap <= 0
                || (
                    gap < SuspectGap * operatorSize
                    && (
                        CouldMeet(left, leftNoise, right, j, discrete)
                        || CouldMeet(right, rightNoise, left, i, discrete)
                    )
                )
            )
        )
        {
            throw NoUniqueSolution(a.Eigenvalue(i), b.Eigenvalue(j), discrete, names.Value);
        }

        int exponent = q.Normalize();
        a.ScaleRows(q, divide: true);
        b.ScaleColumns(q, divide: true);
        exponent += q.Normalize();
        Block half = scratch.Multiply(a.Z, q);
        Product.Set(q, half, b.Z.Transposed, -1);
        double given = q.MaxMagnitude();
        work.Report(0.3);
        if (symmetric)
        {
            q.Symmetrize();
            TriangularSylvester.SolveSymmetric(left, q, discrete, work);
        }
        else
        {
            TriangularSylvester.Solve(left, right, q, discrete, work);
        }

        // Defective eigenvalues scatter far beyond the noise, and show their singularity only in the size of X.
        if (
            names is not null
            && !(a.IsExact && b.IsExact)
            && !(q.MaxMagnitude() * operatorSize * Precision.Epsilon <= given)
        )
        {
            throw NoUniqueSolution(a.Eigenvalue(i), b.Eigenvalue(j), discrete, names.Value);
        }

        work.Report(0.7);
        Product.Set(half, a.Z.Transposed, q);
        Product.Set(q, half, b.Z);
        a.ScaleRows(q, divide: false);
        b.ScaleColumns(q, divide: false);
        q.ScaleByPowerOfTwo(exponent - common);
        if (symmetric)
        {
            q.Symmetrize();
        }

        Guard.NoOverflow(q, "The solution");
        work.Report(1);
    }

    private static Block Rescaled(SchurForm form, int exponent, Scratch scratch)
    {
        if (form.Exponent == exponent)
        {
            return form.T;
        }

        Block copy = scratch.Copy(form.T);
        copy.ScaleByPowerOfTwo(form.Exponent - exponent);
        return copy;
    }

    /// <summary>
    /// The eigenvalues whose sum is nearest 0, or whose product is nearest 1, and the gap that rounding leaves if they
    /// are well conditioned.
    /// </summary>
    private static (int Left, int Right, double Gap) ClosestPair(Block left, Block right, double noise, bool discrete)
    {
        using var scratch = Scratch.Open();
        Span<Complex> others = System.Runtime.InteropServices.MemoryMarshal.Cast<double, Complex>(
            scratch.Take(2 * right.Rows)
        );
        for (int j = 0; j < others.Length; j++)
        {
            others[j] = SchurBlocks.Eigenvalue(right, j);
        }

        static double Size(Complex value) => Math.Abs(value.Real) + Math.Abs(value.Imaginary);
        (int Left, int Right) closest = default;
        double least = double.PositiveInfinity;
        for (int i = 0; i < left.Rows; i++)
        {
            Complex value = SchurBlocks.Eigenvalue(left, i);
            for (int j = 0; j < others.Length; j++)
            {
                double sizes = Size(value) + Size(others[j]);
                double gap = discrete
                    ? Size((value * others[j]) - 1) - (0.5 * noise * sizes) - Precision.Epsilon
                    : Size(value + others[j]) - noise - (Precision.Epsilon * sizes);
                if (gap < least)
                {
                    (least, closest) = (gap, (i, j));
                }
            }
        }

        return (closest.Left, closest.Right, least);
    }

    /// <summary>
    /// Whether the noise in a form could give it the eigenvalue that makes the equation singular with one of the other
    /// form. The size of the resolvent there, estimated from one scattered vector, allows for the condition of its own
    /// eigenvalue.
    /// </summary>
    private static bool CouldMeet(Block form, double noise, Block other, int otherIndex, bool discrete)
    {
        int start = otherIndex + 1 - SchurBlocks.SizeEndingAt(other, otherIndex),
            size = SchurBlocks.SizeStartingAt(other, start);
        using var scratch = Scratch.Open();
        Block response = scratch.Take(form.Rows, size);
        Scatter.Fill(response.Entries);
        TriangularSylvester.Solve(form, other.Slice(start, start, size, size), response, discrete, default);
        double weight = discrete ? SchurBlocks.Eigenvalue(other, otherIndex).Magnitude : 1;
        return noise > 0 && !(noise * weight * response.MaxMagnitude() < 1);
    }

    private static TypedException NoUniqueSolution(
        Complex first,
        Complex second,
        bool discrete,
        (string, string?) names
    )
    {
        (string name, string? otherName) = names;
        string pair = otherName is null
            ? $"the eigenvalues {Failure.Describe(first)} and {Failure.Describe(second)} of '{name}'"
            : $"the eigenvalues {Failure.Describe(first)} of '{name}' and {Failure.Describe(second)} of '{otherName}'";
        return Failure.Singular(
            name,
            $"The equation has no unique solution: {pair} {(discrete ? "multiply to 1" : "sum to zero")}, to within their accuracy",
            first,
            second
        );
    }
}
