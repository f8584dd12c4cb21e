using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// Eigenvalues that are each accurate to their own size, of a matrix in doubled precision. Each block of its block
/// triangular form is taken alone. A large one keeps its plain eigenvalues if a second computation confirms them.
/// </summary>
internal static class AccurateEigenvalues
{
    /// <summary>Up to this order, doubled precision takes a few milliseconds at most.</summary>
    private const int AlwaysDoubled = 32;

    /// <summary>How closely two plain computations must agree, relative to each eigenvalue.</summary>
    private const double Agreement = 1e-10;

    /// <summary>A plain eigenvalue above this share of the norm has a few digits, even if it is double.</summary>
    private const double Resolved = 1e-5;

    /// <summary>Rounding scatters a repeated zero eigenvalue, but by less than this share of the next one.</summary>
    private const double Gap = 0.05;

    /// <summary>The most eigenvalues that are tested for being a scattered zero.</summary>
    private const int LargestCluster = 8;

    /// <summary>The eigenvalues, in no order. A complex one has its exact conjugate among them.</summary>
    public static Complex[] Of(Extended matrix, in Work work)
    {
        var values = new List<Complex>();
        foreach (int[] states in BlockTriangularOrder.Blocks(matrix.High))
        {
            values.AddRange(
                OfBlock(Extended.Generate(states.Length, states.Length, (i, j) => matrix[states[i], states[j]]), work)
            );
        }

        return [.. values];
    }

    /// <summary>
    /// The same, with exact zeros for the eigenvalues that only the rounding of the data keeps from being zero. A
    /// repeated one scatters widely, so the test is on the coefficients of the polynomial that has the cluster for its
    /// roots: each must be smaller than what rounding changes it by.
    /// </summary>
    public static Complex[] Of(Uncertain[][] matrix, Work work)
    {
        var values = new List<Complex>();
        int n = matrix.Length;
        foreach (int[] states in BlockTriangularOrder.Blocks(Dense.Generate(n, n, (i, j) => matrix[i][j].Value.High)))
        {
            Complex[] Rising(Func<Uncertain, Doubled> pick) =>
                [
                    .. OfBlock(
                            Extended.Generate(states.Length, states.Length, (i, j) =>
                                pick(matrix[states[i]][states[j]])
                            ),
                            work
                        )
                        .OrderBy(value => value.Magnitude),
                ];
            Complex[] own = Rising(entry => entry.Value);
            Complex[][]? rounded = null;
            bool IsScatteredZero(int count)
            {
                if (count < own.Length && !(own[count - 1].Magnitude <= Gap * own[count].Magnitude))
                {
                    return false;
                }

                rounded ??= [Rising(entry => entry.FirstRounding), Rising(entry => entry.SecondRounding)];
                double[][] others = [.. rounded.Select(roots => Polynomial.WithRoots(roots[..count]))];
                double[] polynomial = Polynomial.WithRoots(own[..count]);

                // A count that parts a conjugate pair is no cluster.
                return others.Append(polynomial).All(coefficients => coefficients.Length == count + 1)
                    && polynomial
                        .Index()
                        .Skip(1)
                        .All(term =>
                            Math.Abs(term.Item) <= others.Sum(other => Math.Abs(other[term.Index] - term.Item))
                        );
            }

            int zeros = Enumerable.Range(1, Math.Min(own.Length, LargestCluster)).LastOrDefault(IsScatteredZero);
            Array.Clear(own, 0, zeros);
            values.AddRange(own);
        }

        return [.. values];
    }

    /// <summary>
    /// The eigenvalues to a few digits each. The plain ones will do unless the smallest is lost beside the largest.
    /// </summary>
    public static Complex[] Roughly(Extended matrix, in Work work)
    {
        SchurForm form = new Spectrum(matrix.High.Checked("An eigenvalue"), "a").Form(work.Quiet);
        Complex[] plain = form.SortedEigenvalues();
        double resolved = Math.ScaleB(Resolved * form.Norm, form.Exponent);
        return matrix.Rows > AlwaysDoubled && plain.All(value => value.Magnitude >= resolved)
            ? plain
            : Of(matrix, work);
    }

    /// <summary>By rising real and then imaginary part, as every list of poles or zeros is.</summary>
    public static Complex[] Sorted(IEnumerable<Complex> values) =>
        [.. values.OrderBy(value => value.Real).ThenBy(value => value.Imaginary)];

    private static Complex[] OfBlock(Extended block, in Work work)
    {
        block.High.Checked("An eigenvalue");
        if (block.Rows > AlwaysDoubled)
        {
            Complex[] plain = SchurForm.EigenvaluesOf(block.High, work.Quiet),
                again = SchurForm.EigenvaluesOf(block.High.Transpose(), work.Quiet);
            if (plain.All(value => again.Any(other => (value - other).Magnitude <= Agreement * value.Magnitude)))
            {
                return plain;
            }
        }

        double[] scales = new double[block.Rows];
        Dense balanced = block.High.Clone();
        DiagonalScaling.Scale(balanced, scales);
        double unit = Precision.Normalizer(balanced.MaxMagnitude());
        Extended scaled = unit * block.ScaleRows(Vectorized.Reciprocals(scales)).ScaleColumns(scales);
        return [.. DoubledQR.Eigenvalues(scaled, work).Select(value => value / unit)];
    }
}
