using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// A short cut for the usual system, in which every state is plainly reached. The Hessenberg form of [0 0; b A] is the
/// staircase for one mixture b of the inputs, and its subdiagonal holds the couplings. Magnified rounding can pass for
/// a coupling, so the form is computed again with other roundings of the data, and the two must agree.
/// </summary>
internal static class PlainReachability
{
    /// <summary>Below this order, the staircase in doubled precision costs no more.</summary>
    private const int LeastOrder = 24;

    /// <summary>
    /// The weakest coupling, relative to the drift. It is above the coarsest tolerance of that staircase.
    /// </summary>
    private const double Weakest = 1e-5;

    private const double Agreement = 1e-6;

    /// <summary>True only if every state is reached. False says nothing.</summary>
    public static bool Holds(SizedRealization system, in Work work)
    {
        int n = system.Order;
        if (n < LeastOrder || system.Values.Drifts is not [{ High: var drift }] || system.Values.B.Columns == 0)
        {
            return false;
        }

        using var scratch = Scratch.Open();
        Block first = scratch.Zero(n + 1, n + 1),
            second = scratch.Take(n + 1, n + 1);
        Span<double> scales = scratch.Take(n);
        drift.Block.CopyTo(first.Slice(1, 1, n, n));
        DiagonalScaling.Scale(first.Slice(1, 1, n, n), scales);
        Dense mixture = Scatter
                .Matrix(system.Values.B.Columns, 1)
                .ScaleRows(Array.ConvertAll(system.Sizes.B.ColumnNorms(), Precision.Normalizer)),
            input = system.Values.B.High * mixture,
            inputSizes = system.Sizes.B * mixture.Magnitudes();
        double[] inverse = Vectorized.Reciprocals([.. scales]);
        double size = first.FrobeniusNorm(),
            weight = size / inputSizes.ScaleRows(inverse).Norm();
        Scatter.Fill(second.Entries);
        second.Row(0).Clear();
        for (int i = 0; i < n; i++)
        {
            Span<double> own = first.Row(i + 1),
                other = second.Row(i + 1),
                sizes = system.Sizes.A.Row(i);
            double rounding = Precision.DataRounding * inverse[i];
            own[0] = weight * inverse[i] * input[i, 0];
            other[0] = own[0] + (other[0] * rounding * weight * inputSizes[i, 0]);
            for (int j = 0; j < n; j++)
            {
                other[j + 1] = own[j + 1] + (other[j + 1] * rounding * sizes[j] * scales[j]);
            }
        }

        if (!first.IsFinite() || !second.IsFinite())
        {
            return false;
        }

        Hessenberg.Reduce(first, default, work.Quiet);
        Hessenberg.Reduce(second, default, work.Quiet);
        for (int k = 0; k < n; k++)
        {
            double coupling = Math.Abs(first[k + 1, k]);
            if (!(coupling > Weakest * size && Math.Abs(Math.Abs(second[k + 1, k]) - coupling) <= Agreement * coupling))
            {
                return false;
            }
        }

        return true;
    }
}
