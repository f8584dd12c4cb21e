using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Synthesis;

/// <summary>A rotation of z and a change of u that make D₁₂ = [0; I]. Neither changes a norm from w to z.</summary>
/// <param name="Rotation">The new z is this times the old.</param>
/// <param name="Controls">The old u is this times the new.</param>
internal sealed record CostBasis(Dense Rotation, Dense Controls)
{
    /// <summary>Columns of one length that are nearer than this to dependent leave a combination of the inputs free.</summary>
    private const double Dependent = 1e-12;

    /// <summary>Null if D₁₂ does not have independent columns.</summary>
    public static CostBasis? Of(Dense d12)
    {
        (int rows, int count) = (d12.Rows, d12.Columns);
        double[] lengths = d12.ColumnNorms();
        if (rows < count || lengths.Contains(0))
        {
            return null;
        }

        double[] inverse = Vectorized.Reciprocals(lengths);
        (Dense lower, Dense orthogonal) = Lq.Decompose(d12.ScaleColumns(inverse).Transpose(), rows);
        Dense triangle = lower.ColumnRange(0, count).Transpose();
        return
            Svd.ValuesOf(triangle).All(value => value > Dependent)
            && Lu.Solve(triangle, Dense.Identity(count)) is { } controls
            ? new(
                Dense.Stack(orthogonal.RowRange(count, rows - count), orthogonal.RowRange(0, count)),
                controls.ScaleRows(inverse)
            )
            : null;
    }
}
