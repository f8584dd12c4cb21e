using System.Numerics;
using System.Runtime.CompilerServices;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// Solves (αE − βA)x = b, for one pair of factors after another. The matrix is equilibrated, so that units choose no pivot, and each
/// solution is refined against it. An instance serves one thread.
/// </summary>
internal sealed class SparseSolver<T>(SparsePencil pencil)
    where T : unmanaged, INumberBase<T>
{
    private const int MostSweeps = 12;
    private const int MostRefinements = 8;

    /// <summary>A residual this small beside the solution is that of a stable factorization.</summary>
    private const double SmallResidual = 1e-13;

    /// <summary>A correction this small beside the solution leaves a next one below rounding.</summary>
    private const double SmallCorrection = 1e-11;

    private readonly Multifrontal<T> _factors = new(pencil);
    private readonly Mirrored<T> _matrix = Room(new T[pencil.Indices.Length], pencil.IsSymmetric);
    private T[] _right = [];
    private T[] _correction = [];

    /// <summary>The factors of the rows that equilibrate the last matrix.</summary>
    public double[] RowScales { get; } = new double[pencil.Order];

    /// <summary>Those of its columns.</summary>
    public double[] ColumnScales { get; } = new double[pencil.Order];

    /// <summary>False if the matrix is exactly singular.</summary>
    public bool TryFactor(T ofE, double ofA, in Work work)
    {
        Equilibrate(ofE, ofA);
        return (pencil.IsSymmetric && _factors.TryFactor(_matrix, isSymmetric: true, work))
            || _factors.TryFactor(_matrix, isSymmetric: false, work);
    }

    /// <summary>Whether a symmetric matrix has positive pivots, in the order of elimination.</summary>
    public bool IsPositiveDefinite(T ofE, double ofA, in Work work)
    {
        Equilibrate(ofE, ofA);
        return _factors.TryFactor(_matrix, isSymmetric: true, work) && _factors.InversePivots.All(T.IsPositive);
    }

    /// <summary>Forms the matrix, and brings the largest entry of each row and column near 1 (Ruiz, 2001).</summary>
    [MethodImpl(Jit.Hot)]
    public void Equilibrate(T ofE, double ofA)
    {
        (int[] starts, int[] indices, T[] upper, T[] lower) = (
            pencil.Starts,
            pencil.Indices,
            _matrix.Upper,
            _matrix.Lower
        );
        for (int k = 0; k < upper.Length; k++)
        {
            lower[k] = Field<T>.Times(ofE, pencil.E.Lower[k]) - Field<T>.Times(T.One, ofA * pencil.A.Lower[k]);
            upper[k] = Field<T>.Times(ofE, pencil.E.Upper[k]) - Field<T>.Times(T.One, ofA * pencil.A.Upper[k]);
        }

        Array.Fill(RowScales, 1);
        Array.Fill(ColumnScales, 1);
        double[] rows = new double[pencil.Order],
            columns = _matrix.IsSymmetric ? rows : new double[pencil.Order];
        for (int sweep = 0; sweep < MostSweeps && FindScales(rows, columns); sweep++)
        {
            for (int i = 0; i < rows.Length; i++)
            {
                (RowScales[i], ColumnScales[i]) = (RowScales[i] * rows[i], ColumnScales[i] * columns[i]);
                for (int k = starts[i]; k < starts[i + 1]; k++)
                {
                    (upper[k], lower[k]) = (
                        Field<T>.Times(upper[k], rows[i] * columns[indices[k]]),
                        Field<T>.Times(lower[k], columns[i] * rows[indices[k]])
                    );
                }
            }
        }
    }

    /// <summary>
    /// Overwrites some right sides, which lie end to end, with the solutions. Returns the largest last correction beside its solution,
    /// which is about the relative error; or 0 if none was needed.
    /// </summary>
    /// <param name="vectors">The right sides.</param>
    /// <param name="isTransposed">Whether to solve with the transpose.</param>
    /// <param name="mustEstimate">Whether to correct even a solution whose residual is small.</param>
    [MethodImpl(Jit.Hot)]
    public double Solve(Span<T> vectors, bool isTransposed, bool mustEstimate)
    {
        int n = pencil.Order;
        Scale(vectors, isTransposed ? ColumnScales : RowScales);
        if (_right.Length < vectors.Length)
        {
            (_right, _correction) = (new T[vectors.Length], new T[vectors.Length]);
        }

        Span<T> right = _right.AsSpan(0, vectors.Length),
            correction = _correction.AsSpan(0, vectors.Length);
        vectors.CopyTo(right);
        Vectorized.Scale(Field<T>.Reals(right), -1);
        _factors.Solve(vectors, isTransposed);
        double error = 0;
        for (int step = 0; step < MostRefinements; step++)
        {
            right.CopyTo(correction);
            for (int start = 0; start < vectors.Length; start += n)
            {
                pencil.AddProduct(
                    correction.Slice(start, n),
                    isTransposed ? _matrix.Transposed : _matrix,
                    vectors.Slice(start, n)
                );
            }

            if (!mustEstimate && Share(correction, vectors) <= SmallResidual)
            {
                break;
            }

            _factors.Solve(correction, isTransposed);
            Vectorized.AddScaled(Field<T>.Reals(vectors), -1, Field<T>.Reals(correction));
            (double previous, error) = (error, Share(correction, vectors));
            if (!(error > SmallCorrection) || (step > 0 && error > previous / 2))
            {
                break;
            }
        }

        Scale(vectors, isTransposed ? RowScales : ColumnScales);
        return Vectorized.IsFinite(Field<T>.Reals(vectors)) ? error : double.PositiveInfinity;
    }

    private static Mirrored<T> Room(T[] upper, bool isSymmetric) =>
        new(upper, isSymmetric ? upper : new T[upper.Length]);

    private static void Scale(Span<T> vectors, double[] scales)
    {
        for (int start = 0; start < vectors.Length; start += scales.Length)
        {
            for (int i = 0; i < scales.Length; i++)
            {
                vectors[start + i] = Field<T>.Times(vectors[start + i], scales[i]);
            }
        }
    }

    private double Share(Span<T> changes, Span<T> vectors)
    {
        double largest = 0;
        for (int start = 0, n = pencil.Order; start < vectors.Length; start += n)
        {
            double change = Vectorized.MaxMagnitude(Field<T>.Reals(changes.Slice(start, n)));
            largest = Math.Max(
                largest,
                change == 0 ? 0 : change / Vectorized.MaxMagnitude(Field<T>.Reals(vectors.Slice(start, n)))
            );
        }

        return largest;
    }

    /// <summary>The powers of two for one sweep, and whether any is not 1.</summary>
    [MethodImpl(Jit.Hot)]
    private bool FindScales(double[] rows, double[] columns)
    {
        Array.Clear(rows);
        Array.Clear(columns);
        for (int i = 0; i < rows.Length; i++)
        {
            (double across, double down) = (0, 0);
            for (int k = pencil.Starts[i]; k < pencil.Starts[i + 1]; k++)
            {
                (int j, double upper, double lower) = (
                    pencil.Indices[k],
                    Field<T>.Size(_matrix.Upper[k]),
                    Field<T>.Size(_matrix.Lower[k])
                );
                (across, down) = (double.MaxNative(across, upper), double.MaxNative(down, lower));
                columns[j] = double.MaxNative(columns[j], upper);
                rows[j] = double.MaxNative(rows[j], lower);
            }

            rows[i] = double.MaxNative(rows[i], across);
            columns[i] = double.MaxNative(columns[i], down);
        }

        bool changes = false;
        foreach (double[] sizes in rows == columns ? [rows] : (double[][])[rows, columns])
        {
            foreach (ref double size in sizes.AsSpan())
            {
                size = Math.ScaleB(1, -Precision.Exponent(size) / 2);
                changes |= size != 1;
            }
        }

        return changes;
    }
}
