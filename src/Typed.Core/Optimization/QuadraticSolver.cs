using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;
using Typed.Optimization;
using Typed.Printing;
using Typed.Rules;

namespace Typed;

/// <summary>Starts solvers of quadratic programs.</summary>
public static class QuadraticSolver
{
    /// <summary>The solver that minimizes ½xᵀHx + gᵀx under lower ≤ Ax ≤ upper, for any g and any bounds.</summary>
    /// <param name="hessian">H, which is positive definite.</param>
    /// <param name="constraints">A. A bound on one variable is a row of the identity.</param>
    /// <param name="iterationLimit">The most constraints that one solve adds or drops. The default is ten times the rows and columns of A.</param>
    /// <exception cref="TypedException">H is not positive definite, or the sizes do not fit.</exception>
    public static QuadraticSolver<TVariable> Start<TVariable, TConstraint>(
        [PositiveDefinite] IMatrix<TVariable, TVariable> hessian,
        IMatrix<TConstraint, TVariable> constraints,
        int? iterationLimit = null
    )
        where TVariable : struct, IDimension<TVariable>
        where TConstraint : struct, IDimension<TConstraint>
    {
        Dense square = Arguments.Square(hessian, nameof(hessian)),
            rows = Arguments.Finite(constraints, nameof(constraints));
        Guard.Shape(rows, rows.Rows, square.Rows, nameof(constraints));
        Guard.AtLeast(iterationLimit ?? 1, 1, nameof(iterationLimit));
        Require.PositiveDefinite(hessian);
        return new(Whitening.Of(square, nameof(hessian)), rows, iterationLimit);
    }
}

/// <summary>
/// A dual active-set solver of one quadratic program whose linear term and bounds change. Each solve starts from the last one's active
/// constraints, and allocates nothing if the variable is inline. It serves one thread at a time.
/// </summary>
/// <typeparam name="TVariable">The dimension of x.</typeparam>
public sealed class QuadraticSolver<TVariable>
    where TVariable : struct, IDimension<TVariable>
{
    /// <summary>W = L⁻¹, for H = LLᵀ. With x = Wᵀ(v − Wg), the cost is ½|v|² − ½|Wg|².</summary>
    private readonly Dense _whitening;
    private readonly Dense _normals;
    private readonly double[] _units;
    private readonly LeastDistance _solver;
    private readonly int _limit;
    private readonly double[] _shift;
    private readonly double[] _point;
    private readonly double[] _multipliers;

    internal QuadraticSolver(Dense whitening, Dense constraints, int? limit)
    {
        Dense rows = Dense.Multiply(constraints, whitening.Transposed).Checked("The constraints");
        _units = Array.ConvertAll(rows.RowNorms(), length => length > 0 ? 1 / length : 1);
        (_whitening, _normals) = (whitening, rows.ScaleRows(_units));
        _solver = new(_normals);
        _limit = limit ?? _solver.UsualLimit;
        (_shift, _point, _multipliers) = (
            new double[whitening.Rows],
            new double[whitening.Rows],
            new double[rows.Rows]
        );
    }

    /// <summary>The x of the last solve, without allocating. The next solve overwrites it.</summary>
    public ReadOnlySpan<double> SolutionEntries => _point;

    /// <summary>The x of the last solve. Unless that was optimal, it does not meet all the constraints.</summary>
    public TVariable Solution => TVariable.FromSpan(_point);

    /// <summary>½xᵀHx + gᵀx there.</summary>
    public double Cost { get; private set; }

    /// <summary>The λ of Hx + g = Aᵀλ: positive at a lower bound, negative at an upper one, and 0 elsewhere.</summary>
    public ReadOnlySpan<double> Multipliers => _multipliers;

    /// <summary>How many constraints the last solve added or dropped.</summary>
    public int Iterations => _solver.Iterations;

    /// <summary>Finds the optimum. Bounds that cross make the program infeasible, and equal ones make an equation.</summary>
    /// <param name="linear">g.</param>
    /// <param name="lower">A bound for each row of A, or −∞.</param>
    /// <param name="upper">A bound for each row of A, or ∞.</param>
    /// <exception cref="TypedException">A length is wrong, g is not finite, or a bound is NaN.</exception>
    public OptimizationStatus Solve(in TVariable linear, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        ReadOnlySpan<double> gradient = Vectors.Checked(in linear, _point.Length, nameof(linear));
        Guard.Length(lower.Length, _units.Length, nameof(lower));
        Guard.Length(upper.Length, _units.Length, nameof(upper));
        bool areCrossed = false;
        for (int i = 0; i < _units.Length; i++)
        {
            if (double.IsNaN(lower[i]) || double.IsNaN(upper[i]))
            {
                throw Failure.NotFinite(
                    double.IsNaN(lower[i]) ? nameof(lower) : nameof(upper),
                    Wording.Number(i),
                    double.NaN
                );
            }

            areCrossed |=
                lower[i] > upper[i] || double.IsPositiveInfinity(lower[i]) || double.IsNegativeInfinity(upper[i]);
            (_solver.Lower[i], _solver.Upper[i]) = (lower[i] * _units[i], upper[i] * _units[i]);
        }

        if (areCrossed)
        {
            return OptimizationStatus.Infeasible;
        }

        Product.Apply(_shift, _whitening, gradient);
        Vectorized.Scale(_shift, -1);
        Product.Apply(_solver.Offsets, _normals, _shift);
        double distance = Guard.NoOverflow(Vectorized.Norm(_shift), "The cost");
        OptimizationStatus status = _solver.Solve(distance, _limit);
        Vectorized.AddScaled(_shift, 1, _solver.Point);
        if (status == OptimizationStatus.Optimal)
        {
            // That sum cancels where the optimum without bounds is far away, as in a program that is nearly linear.
            Product.Apply(_solver.Offsets, _normals, _shift);
            status = _solver.Refine(Vectorized.Norm(_shift) + (Precision.DataRounding * distance), _limit);
            Vectorized.AddScaled(_shift, 1, _solver.Point);
        }

        Array.Clear(_point);
        Product.AddTransposed(_point, _whitening, _shift);
        Cost = (0.5 * Vectorized.Dot(_shift, _shift)) + Vectorized.Dot(gradient, _point);
        _solver.CopyMultipliersTo(_multipliers);
        for (int i = 0; i < _units.Length; i++)
        {
            _multipliers[i] *= _units[i];
        }

        return status;
    }

    /// <summary>The last solution.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(QuadraticSolver),
            (nameof(Solution), Vectors.Labelled(Solution)),
            (nameof(Cost), Cost),
            (nameof(Iterations), Iterations)
        );
}
