using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// The size of (zI − T)⁻¹ at the points of the stability boundary that are nearest to the eigenvalues of a Schur form.
/// Its reciprocal is the least change of T that puts an eigenvalue there, so it allows for their condition, even where
/// they repeat. The size is estimated from one scattered right side for each point, and one Sylvester equation solves
/// for them all.
/// </summary>
/// <param name="Sensitivity">
/// The largest size times the form's rounding: about the relative error of the margins and of the Gramians.
/// </param>
/// <param name="Amplification">
/// The largest size times the least margin. It is about 1 for a normal matrix, which no basis improves.
/// </param>
internal readonly record struct BoundaryResolvent(double Sensitivity, double Amplification)
{
    /// <summary>
    /// So far below 1 that no error of the estimate, and no few roundings of the data, can change a verdict.
    /// </summary>
    public const double Negligible = 1e-6;

    /// <summary>Allocates nothing.</summary>
    public static BoundaryResolvent Of(SchurForm form, Stability region, in Work work)
    {
        using var scratch = Scratch.Open();
        Block responses = scratch.Transpose(Responses(form, region, scratch, work));
        double largest = 0;
        for (int j = 0; j < form.Order; j++)
        {
            largest = Math.Max(largest, Vectorized.Norm(responses.Row(j)));
        }

        largest = double.IsNaN(largest) ? double.PositiveInfinity : largest;
        double leastMargin = double.PositiveInfinity;
        for (int j = 0; j < form.Order; j++)
        {
            leastMargin = Math.Min(leastMargin, Math.Abs(region.Margin(form.Eigenvalue(j))));
        }

        return new(
            Precision.Epsilon * form.Norm * largest,
            largest * Math.Max(Math.ScaleB(leastMargin, -form.Exponent), Precision.Epsilon * form.Norm)
        );
    }

    /// <summary>
    /// The norm of each row of the resolvent, over all the points: how strongly each state of the form responds.
    /// </summary>
    public static double[] StateGains(SchurForm form, Stability region, in Work work)
    {
        using var scratch = Scratch.Open();
        return Dense.Copy(Responses(form, region, scratch, work)).RowNorms();
    }

    /// <summary>Solves TX − XΛ = R, where Λ is block diagonal and has the boundary points for eigenvalues.</summary>
    private static Block Responses(SchurForm form, Stability region, Scratch scratch, in Work work)
    {
        int n = form.Order;
        Block negatedPoints = scratch.Take(n, n),
            responses = scratch.Take(n, n);
        negatedPoints.Clear();
        double unit = Math.ScaleB(1, Math.Clamp(-form.Exponent, -500, 500));
        for (int k = 0; k < n; k += SchurBlocks.SizeStartingAt(form.T, k))
        {
            Complex point = region.Nearest(SchurBlocks.Eigenvalue(form.T, k)) * (region == Stability.Schur ? unit : 1);
            negatedPoints[k, k] = -point.Real;
            if (SchurBlocks.SizeStartingAt(form.T, k) == 2)
            {
                negatedPoints[k + 1, k + 1] = -point.Real;
                negatedPoints[k, k + 1] = point.Imaginary;
                negatedPoints[k + 1, k] = -point.Imaginary;
            }
        }

        Scatter.Fill(responses.Entries);
        TriangularSylvester.Solve(form.T, negatedPoints, responses, discrete: false, work);
        return responses;
    }
}
