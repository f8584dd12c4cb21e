using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// Van Dooren's staircase for the infinite eigenvalues of zE − A, after equilibration: orthogonal Q and Z that make
/// Q(zE − A)Zᵀ block upper triangular. The leading block holds the infinite eigenvalues, with E strictly upper
/// triangular there; in the trailing block E is invertible.
/// </summary>
internal sealed class PencilStaircase
{
    /// <summary>The default rank tolerance of the first step, for up to 100 unknowns.</summary>
    private const double BaseTolerance = 1e-12;

    /// <summary>
    /// Each step magnifies the rounding of the one before. The default tolerance follows it, up to this.
    /// </summary>
    private const double LargestTolerance = 1e-8;

    /// <summary>A singular value within this factor of the tolerance makes a decision close.</summary>
    private const double CloseFactor = 30;

    /// <summary>
    /// Where the default tolerance gives a split that fails its check, it is moved by this factor to either side.
    /// </summary>
    private const double OtherTolerance = 1e3;

    private readonly List<int> _steps = [];
    private double _noise;

    private PencilStaircase(Dense e, Dense shifted, double shift, Equilibration scaling)
    {
        Shift = shift;
        Scaling = scaling;
        E = scaling.Apply(e);
        A = scaling.Apply(shifted);
        Z = Dense.Identity(e.Rows);
        _noise = 4 * Precision.Epsilon * Math.Sqrt(e.Rows);
    }

    /// <summary>
    /// The σ for which the form is that of (z − σ)E − (A − σE), which has the same structure at infinity.
    /// </summary>
    public double Shift { get; }

    public Equilibration Scaling { get; }

    /// <summary>The rows that come first span the states of the infinite eigenvalues, step by step.</summary>
    public Dense Z { get; }

    /// <summary>The number of infinite eigenvalues that each step deflated.</summary>
    public IReadOnlyList<int> Steps => _steps;

    public int InfiniteCount => _steps.Sum();

    /// <summary>The number of steps, which is the index of nilpotency.</summary>
    public int Index => _steps.Count;

    public bool HasCloseDecision { get; private set; }

    private Dense E { get; }

    private Dense A { get; }

    /// <summary>
    /// The forms that different scalings, shifts and tolerances give, most likely first. There are none if the pencil
    /// is singular. B and C only guide the scaling.
    /// </summary>
    public static IEnumerable<PencilStaircase> Attempts(
        Dense e,
        Dense a,
        Dense b,
        Dense c,
        Stability region,
        double tolerance,
        Work work
    )
    {
        bool? isSingular = null;
        double[] shifts = region == Stability.Schur && IsFinelySampled(e, a) && tolerance == 0 ? [1, 0] : [0];
        foreach (double factor in tolerance > 0 ? [1] : (double[])[1, OtherTolerance, 1 / OtherTolerance])
        {
            foreach (double shift in shifts)
            {
                Dense shifted = a - (shift * e);
                foreach (Equilibration scaling in Equilibration.Candidates(e, shifted, b, c))
                {
                    var form = new PencilStaircase(e, shifted, shift, scaling);
                    if (form.Deflate(tolerance, factor, work))
                    {
                        yield return form;
                    }
                    else if (tolerance > 0 || (isSingular ??= IsSingularEverywhere(e, a, scaling, work)))
                    {
                        yield break;
                    }

                    work = work.Quiet;
                }
            }
        }
    }

    /// <summary>
    /// Whether entries that are off by the default tolerance could make zE − A singular at points that no pole singles
    /// out.
    /// </summary>
    public static bool IsSingularEverywhere(Dense e, Dense a, Equilibration scaling, Work work)
    {
        double radius = Precision.Normalizer(scaling.Apply(e).Norm() / scaling.Apply(a).Norm());
        return ((double[])[1, 1 / OtherTolerance, OtherTolerance]).All(factor =>
            new Pencil(e, a).IsSingularAt(Complex.FromPolarCoordinates(factor * radius, 1), work, BaseTolerance)
        );
    }

    /// <summary>
    /// Whether A is mostly E plus a small change, as a short step makes it. The change then holds the structure.
    /// </summary>
    private static bool IsFinelySampled(Dense e, Dense a) =>
        2 * e.Entries.Zip(a.Entries).Count(pair => Math.Abs(pair.First - pair.Second) < 0.5 * Math.Abs(pair.First))
        > e.Entries.Count(entry => entry != 0);

    private bool Deflate(double givenTolerance, double factor, in Work work)
    {
        int n = E.Rows;
        double sizeOfE = Size(E),
            sizeOfA = Size(A);
        while (InfiniteCount < n)
        {
            int k = InfiniteCount,
                rest = n - k;
            Work step = work.Part(1 - Math.Pow(0.7, Index), 1 - Math.Pow(0.7, Index + 1));
            double tolerance =
                givenTolerance > 0
                    ? givenTolerance
                    : factor * Math.Clamp(10 * _noise, BaseTolerance * Math.Max(1, n / 100.0), LargestTolerance);
            Dense trailing = E.Slice(k, k, rest, rest);
            double[] values = Svd.ValuesOf(trailing, step.Part(0, 0.2));
            int rank = Rank(values, tolerance * sizeOfE),
                nullity = rest - rank;
            if (nullity == 0)
            {
                break;
            }

            // The null space of E goes first. A must be one-to-one on it, or some vector is in the null space of every
            // zE − A.
            Dense vectors = Svd.Of(trailing, step.Part(0.2, 0.9)).Right;
            TransformColumns(k, Dense.Stack(vectors.RowRange(rank, nullity), vectors.RowRange(0, rank)));
            E.Block.Slice(k, k, rest, nullity).Clear();
            Dense image = A.Slice(k, k, rest, nullity).Transpose();
            double[] imageValues = Svd.ValuesOf(image, step.Quiet);
            double growth = rank == 0 ? 1 : sizeOfE / values[rank - 1];
            double imageTolerance =
                givenTolerance > 0
                    ? givenTolerance
                    : Math.Max(tolerance, factor * Math.Min(10 * _noise * growth, LargestTolerance));
            if (Rank(imageValues, imageTolerance * sizeOfA) < nullity)
            {
                return false;
            }

            TransformRows(k, Lq.Complete(image, step.Quiet));
            A.Block.Slice(k + nullity, k, rank, nullity).Clear();
            _noise = Math.Min(LargestTolerance, _noise * Math.Max(1, Math.Max(growth, sizeOfA / imageValues[^1])));
            _steps.Add(nullity);
        }

        return true;
    }

    /// <summary>A bound on the largest singular value that does not grow with the size of a sparse matrix.</summary>
    private static double Size(Dense matrix) =>
        Math.Min(matrix.Norm(), Math.Sqrt(matrix.Block.OneNorm()) * Math.Sqrt(matrix.Block.InfinityNorm()));

    private int Rank(double[] values, double threshold)
    {
        HasCloseDecision |= values.Any(value => value > threshold / CloseFactor && value < threshold * CloseFactor);
        return values.Count(value => value > threshold);
    }

    private void TransformColumns(int first, Dense rotation)
    {
        foreach (Dense matrix in (ReadOnlySpan<Dense>)[E, A])
        {
            Block columns = matrix.Block.ColumnRange(first, rotation.Rows);
            Dense.Multiply(columns, rotation.Transposed).Block.CopyTo(columns);
        }

        Premultiply(Z, first, rotation);
    }

    private void TransformRows(int first, Dense rotation)
    {
        Premultiply(E, first, rotation);
        Premultiply(A, first, rotation);
    }

    private static void Premultiply(Dense matrix, int first, Dense rotation)
    {
        Block rows = matrix.Block.RowRange(first, rotation.Rows);
        Dense.Multiply(rotation, rows).Block.CopyTo(rows);
    }
}
