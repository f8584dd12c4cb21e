using System.Numerics;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Grids;

/// <summary>
/// What stands behind every discrete 2D system: Roesser's model [h(i+1, j); v(i, j+1)] = A[h; v] + Bu, y = C[h; v] + Du.
/// </summary>
/// <param name="System">A, B, C and D.</param>
/// <param name="Horizontal">The size of h.</param>
internal sealed record GridModel(Realization System, int Horizontal)
{
    /// <summary>An angle whose multiples never repeat, and fall evenly.</summary>
    private static readonly double GoldenAngle = Math.PI * (3 - Math.Sqrt(5)) / 2;

    public int Vertical => System.Order - Horizontal;

    /// <summary>The 1D system along i, from v(i, j) to v(i, j+1).</summary>
    public Realization Sweep => new([Block(0, 0)], Block(0, 1), Block(1, 0), Block(1, 1));

    /// <summary>A₁₁ is the block (0, 0).</summary>
    public Dense Block(int row, int column) => Columns(Rows(System.A, row), column);

    public Dense Rows(Dense matrix, int part) =>
        part == 0 ? matrix.RowRange(0, Horizontal) : matrix.RowRange(Horizontal, Vertical);

    public Dense Columns(Dense matrix, int part) =>
        part == 0 ? matrix.ColumnRange(0, Horizontal) : matrix.ColumnRange(Horizontal, Vertical);

    /// <summary>The matrix with zeros in the rows of the other part.</summary>
    public Dense Only(Dense matrix, int part) => matrix.ScaleRows(Each(1 - part, part));

    /// <summary>C(diag(z₁I, z₂I) − A)⁻¹B + D, in real arithmetic of twice the size and doubled precision.</summary>
    public TransferValue Transfer(Complex point1, Complex point2)
    {
        Guard.Finite([point1.Real, point1.Imaginary], nameof(point1));
        Guard.Finite([point2.Real, point2.Imaginary], nameof(point2));
        Dense real = Dense.Diagonal(Each(point1.Real, point2.Real)),
            imaginary = Dense.Diagonal(Each(point1.Imaginary, point2.Imaginary));
        var pencil = new Pencil(
            Dense.OfBlocks(real, -imaginary, imaginary, real),
            Dense.BlockDiagonal(System.A, System.A)
        );
        Extended states = (
            pencil.IsSingularAt(1, default)
                ? null
                : Lu.SolveExtended((Extended)pencil.E! - pencil.A, Dense.Stack(System.B, 0 * System.B))
        )
            ?? throw Failure.Singular(
                nameof(point1),
                $"The transfer function has no value at ({Failure.Describe(point1)}, {Failure.Describe(point2)}), which is a pole",
                point1,
                point2
            );
        return new(
            ((System.C * states.RowRange(0, System.Order)) + System.D).High.Checked("The transfer function"),
            (System.C * states.RowRange(System.Order, System.Order)).High.Checked("The transfer function")
        );
    }

    /// <summary>
    /// The span of the coefficients of (I − xA₁ − yA₂)⁻¹(xB₁ + yB₂): the states that one point can be given from rest. Along a ray
    /// (x, y) = t(cos θ, sin θ) that is a 1D reachable subspace, and rays are added until one of no special angle adds nothing.
    /// </summary>
    public static SubspaceVerdict<TState> LocalReachability<TState>(
        Dense a1,
        Dense a2,
        Dense b1,
        Dense b2,
        in Work work
    )
        where TState : struct, IDimension<TState>
    {
        int n = a1.Rows;
        double[]? scales = null;
        Dense span = new(0, n),
            found = span;
        for (int ray = 1, before = -1; span.Rows > before && span.Rows < n; ray++)
        {
            (double sine, double cosine) = Math.SinCos(ray * GoldenAngle);
            KrylovSubspace own = KalmanDecomposition.InvariantHull(
                [(cosine * a1) + (sine * a2)],
                (cosine * b1) + (sine * b2),
                work
            );
            scales ??= own.Scales;
            double[] change = [.. own.Scales.Zip(scales, (now, first) => now / first)];
            found = Dense.Stack(
                found,
                Lq.Decompose(own.Vectors.High.ScaleColumns(change), own.Dimension, work.Quiet).Orthogonal
            );
            (before, span) = (span.Rows, own.IsWhole ? Dense.Identity(n) : ReachedSpan.Of(found, work));
        }

        return ReachedSpan.Verdict<TState>(span, scales, work);
    }

    /// <summary>The same for the state [h; v].</summary>
    public SubspaceVerdict<TState> LocalReachability<TState>(in Work work)
        where TState : struct, IDimension<TState> =>
        LocalReachability<TState>(Only(System.A, 0), Only(System.A, 1), Only(System.B, 0), Only(System.B, 1), work);

    private double[] Each(double horizontal, double vertical) =>
        [.. Enumerable.Repeat(horizontal, Horizontal), .. Enumerable.Repeat(vertical, Vertical)];
}
