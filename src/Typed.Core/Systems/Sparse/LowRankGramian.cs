using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Sparse;

/// <summary>
/// A factor Z of the solution P = ZZᵀ of APEᵀ + EPAᵀ + BBᵀ = 0, by the low-rank ADI iteration in real arithmetic (Benner, Kürschner and
/// Saak, 2013). The residual is WWᵀ, so its size is known at each step. Vectors are rows.
/// </summary>
internal sealed class LowRankGramian(SparsePencil pencil, Dense ports, bool isDual)
{
    /// <summary>The size of W beside B at the end. The residual of the equation is its square.</summary>
    public const double Accuracy = 1e-7;

    /// <summary>A direction of the factor that is this weak beside the strongest is left out.</summary>
    private const double Negligible = 1e-9;

    /// <summary>The rows from which poles are estimated. A shift must be near a lightly damped pole to do anything, and a few rows cannot place it.</summary>
    private const int Remembered = 64;

    /// <summary>A symmetric pencil's poles are real, and its last step is enough.</summary>
    private readonly int _remembered = pencil.IsSymmetric ? 0 : Remembered;
    private readonly double[] _sizes = ports.RowNorms();
    private readonly GrowingBasis _basis = new();
    private Dense _weights = new(0, 0);

    /// <summary>W.</summary>
    public Dense Residual { get; private set; } = ports;

    /// <summary>The rows that the last steps added, the newest first.</summary>
    public Dense Recent { get; private set; } = new(0, ports.Columns);

    /// <summary>What is left of the port that is furthest from done.</summary>
    public double Share =>
        Residual.RowNorms().Zip(_sizes, (left, size) => size == 0 ? 0 : left / size).DefaultIfEmpty().Max();

    /// <summary>One step, or two for a complex point and its conjugate. The solver has factored sE − A there, right of the axis.</summary>
    public void Step(SparseSolver<Complex> solver, Complex point)
    {
        Dense solved = ShiftedSolves.Solve(solver, Residual, isDual),
            real = solved.RowRange(0, Residual.Rows);
        double weight = Math.Sqrt(2 * point.Real);
        Dense newest = weight * real;
        if (point.Imaginary != 0)
        {
            Dense imaginary = solved.RowRange(Residual.Rows, Residual.Rows);
            double ratio = point.Real / point.Imaginary;
            (real, weight) = (real + (ratio * imaginary), Math.Sqrt(2) * weight);
            newest = weight * Dense.Stack(real, double.Hypot(ratio, 1) * imaginary);
        }

        Residual -= weight * weight * pencil.Apply(isDual ? pencil.E.Transposed : pencil.E, real);
        Recent = Dense.Stack(newest, Recent.RowRange(0, Math.Clamp(_remembered - newest.Rows, 0, Recent.Rows)));
        _basis.Extend(newest.Clone());
        _weights = Dense.Beside(
            Dense.Stack(_weights, new(_basis.Count - _weights.Rows, _weights.Columns)),
            _basis.Times(newest, _basis.Count)
        );
    }

    /// <summary>Zᵀ, with orthogonal rows from the strongest down.</summary>
    public Dense Factor(in Work work)
    {
        var svd = Svd.Of(_weights, work);
        double[] kept = [.. svd.Values.Where(value => value > Negligible * svd.Values[0])];
        return _basis.Combined(svd.Left.RowRange(0, kept.Length).ScaleRows(kept), pencil.Order);
    }
}
