using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;

namespace Typed.Optimization;

/// <summary>
/// The shortest v with lower ≤ offset + Mv ≤ upper, by Goldfarb and Idnani's dual active-set method (1983). Any strictly convex
/// quadratic program has this form. Each solve starts from the last one's active set and its factors, and allocates nothing.
/// </summary>
internal sealed class LeastDistance
{
    /// <summary>A constraint that is missed by less than this share of its terms is met.</summary>
    private const double Met = 1e-14;

    /// <summary>A unit normal with a shorter remainder depends on the active ones.</summary>
    private const double Dependent = 1e-11;

    /// <summary>
    /// A miss that nothing can mend is rounding, and no proof of infeasibility, up to this share of its bound. A plan that just touches
    /// a bound leaves the next one no more room than that.
    /// </summary>
    private const double Forgiven = 1e-9;

    /// <summary>After so many updates the factors are made afresh, so that their rounding cannot pile up.</summary>
    private const int MostUpdates = 1 << 14;

    private readonly Dense _normals;
    private readonly Dense _columns;
    private readonly Work _work;
    private readonly ActiveSet _active;
    private readonly int[] _rows;
    private readonly double[] _signs;
    private readonly double[] _multipliers;
    private readonly double[] _weights;
    private readonly double[] _values;

    /// <summary>The miss that each row is allowed in this solve. It is infinite for an active one.</summary>
    private readonly double[] _allowed;
    private int _updates;
    private (int Row, double Sign) _refused;

    /// <param name="normals">M, with rows of length 1 or less.</param>
    /// <param name="work">The cancellation of a caller that solves once, however long that takes.</param>
    public LeastDistance(Dense normals, Work work = default)
    {
        (_normals, _columns, _work) = (normals, normals.Transpose(), work);
        int capacity = Math.Min(normals.Rows, normals.Columns);
        _active = new(normals.Columns, capacity);
        (_rows, _signs, _multipliers, _weights) = (
            new int[capacity],
            new double[capacity],
            new double[capacity],
            new double[capacity]
        );
        (Lower, Upper, Offsets, _values, _allowed) = (
            new double[normals.Rows],
            new double[normals.Rows],
            new double[normals.Rows],
            new double[normals.Rows],
            new double[normals.Rows]
        );
        Point = new double[normals.Columns];
    }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public double[] Offsets { get; }

    public double[] Point { get; }

    /// <summary>The constraints that the last solve added or dropped.</summary>
    public int Iterations { get; private set; }

    /// <summary>Enough for any but a contrived problem.</summary>
    public int UsualLimit => 10 * (_normals.Rows + _normals.Columns + 1);

    public void Reset()
    {
        _active.Clear();
        _updates = 0;
    }

    /// <summary>For each row, the λ of v = Mᵀλ: positive at a lower bound, and negative at an upper one.</summary>
    public void CopyMultipliersTo(Span<double> all)
    {
        all.Clear();
        for (int k = 0; k < _active.Count; k++)
        {
            all[_rows[k]] = _signs[k] * Math.Max(0, _multipliers[k]);
        }
    }

    /// <summary>After an infeasible solve, Farkas's proof: weights with the signs of multipliers, under which the rows sum to zero.</summary>
    public void CopyProofTo(Span<double> all)
    {
        all.Clear();
        all[_refused.Row] = _refused.Sign;
        for (int k = 0; k < _active.Count; k++)
        {
            all[_rows[k]] += _signs[k] * Math.Max(0, -_weights[k]);
        }
    }

    /// <param name="size">The size of the problem's data, in the units of v.</param>
    /// <param name="limit">The most iterations.</param>
    [MethodImpl(Jit.Hot)]
    public OptimizationStatus Solve(double size, int limit)
    {
        if (_updates > MostUpdates)
        {
            Reset();
        }

        Iterations = 0;
        Array.Clear(_allowed);
        return Finish(Resume(limit), size, limit);
    }

    /// <summary>
    /// Goes on from an optimum that the caller has put into the offsets, so that the point is only a correction. That is free of the
    /// rounding of a long v.
    /// </summary>
    public OptimizationStatus Refine(double size, int limit)
    {
        Array.Clear(_allowed);
        for (int k = 0; k < _active.Count; k++)
        {
            (_allowed[_rows[k]], _weights[k]) = (double.PositiveInfinity, Target(_rows[k], _signs[k]));
        }

        _active.Meet(_weights, Point, _weights);
        Vectorized.AddScaled(_multipliers.AsSpan(0, _active.Count), 1, _weights.AsSpan(0, _active.Count));
        return Finish(OptimizationStatus.Optimal, size, limit);
    }

    [MethodImpl(Jit.Hot)]
    private OptimizationStatus Finish(OptimizationStatus status, double size, int limit)
    {
        while (status == OptimizationStatus.Optimal && MostMissed(out int row, out double sign))
        {
            _work.CheckCancellation();
            status = Enforce(row, sign, size, limit);
        }

        _updates += Iterations;
        if (!Vectorized.IsFinite(Point))
        {
            Reset();
            throw Failure.Overflow("The optimum");
        }

        return status;
    }

    private double Bound(int row, double sign) => sign > 0 ? Lower[row] : Upper[row];

    /// <summary>What sign · (row of M) · v must be at least.</summary>
    private double Target(int row, double sign) => sign * (Bound(row, sign) - Offsets[row]);

    /// <summary>Meets the active constraints at their new targets, and drops those that then pull the wrong way.</summary>
    [MethodImpl(Jit.Hot)]
    private OptimizationStatus Resume(int limit)
    {
        for (int k = _active.Count - 1; k >= 0; k--)
        {
            _allowed[_rows[k]] = double.PositiveInfinity;
            if (double.IsInfinity(Bound(_rows[k], _signs[k])))
            {
                Drop(k);
            }
        }

        for (; ; Iterations++)
        {
            int worst = -1;
            for (int k = 0; k < _active.Count; k++)
            {
                _weights[k] = Target(_rows[k], _signs[k]);
            }

            _active.Meet(_weights, Point, _multipliers);
            for (int k = 0; k < _active.Count; k++)
            {
                worst = _multipliers[k] < (worst < 0 ? 0 : _multipliers[worst]) ? k : worst;
            }

            if (worst < 0 || Iterations >= limit)
            {
                return worst < 0 ? OptimizationStatus.Optimal : OptimizationStatus.Unfinished;
            }

            Drop(worst);
        }
    }

    [MethodImpl(Jit.Hot)]
    private bool MostMissed(out int row, out double sign)
    {
        ReadOnlySpan<double> values = Offsets,
            lower = Lower,
            upper = Upper,
            allowed = _allowed;
        double noise = 0;
        if (_active.Count > 0)
        {
            values.CopyTo(_values);
            Product.AddTransposed(_values, _columns, Point);
            values = _values;
            noise = Met * Math.Sqrt(Vectorized.Dot(Point, Point));
        }

        (row, double worst) = (-1, noise);
        for (int i = 0; i < values.Length; i++)
        {
            double value = values[i];
            if (
                (lower[i] - value > worst || value - upper[i] > worst)
                && double.MaxNative(lower[i] - value, value - upper[i]) is var miss
                && miss > noise + allowed[i] + (Met * Math.Abs(value))
            )
            {
                (row, worst) = (i, miss);
            }
        }

        sign = row >= 0 && values[row] < lower[row] ? 1 : -1;
        return row >= 0;
    }

    /// <summary>
    /// Raises one constraint's multiplier until it is met. An active constraint whose own multiplier reaches 0 on the way is dropped.
    /// If the normal depends on the active ones and none can go, their combination proves that there is no solution.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private OptimizationStatus Enforce(int row, double sign, double size, int limit)
    {
        ReadOnlySpan<double> normal = _normals.Row(row);
        for (double raised = 0; Iterations < limit; )
        {
            Iterations++;
            double length = _active.Project(normal, sign, _weights),
                miss = Target(row, sign) - (sign * Vectorized.Dot(normal, Point)),
                full = length > Dependent ? Math.Max(0, miss) / (length * length) : double.PositiveInfinity;
            int blocking = FirstToVanish(out double partial);
            if (double.IsInfinity(full) && raised == 0 && miss <= Rounding(row, sign, size))
            {
                _allowed[row] = 2 * Math.Abs(miss) + (Met * size);
                return OptimizationStatus.Optimal;
            }

            double step = Math.Min(full, partial);
            if (double.IsInfinity(step))
            {
                _refused = (row, sign);
                return OptimizationStatus.Infeasible;
            }

            raised += step;
            Vectorized.AddScaled(_multipliers.AsSpan(0, _active.Count), -step, _weights.AsSpan(0, _active.Count));
            Vectorized.AddScaled(Point, double.IsInfinity(full) ? 0 : step, _active.Remainder);
            if (full <= partial)
            {
                (_rows[_active.Count], _signs[_active.Count], _multipliers[_active.Count]) = (row, sign, raised);
                _allowed[row] = double.PositiveInfinity;
                _active.Add(length);
                return OptimizationStatus.Optimal;
            }

            Drop(blocking);
        }

        return OptimizationStatus.Unfinished;
    }

    /// <summary>What rounding can do to a row that depends on the active ones. The size of the data alone earns only a few roundings.</summary>
    private double Rounding(int row, double sign, double size)
    {
        (double amplification, double bounds) = (1, Math.Abs(Bound(row, sign)));
        for (int k = 0; k < _active.Count; k++)
        {
            amplification += Math.Abs(_weights[k]);
        }

        return (Math.Min(Met * amplification, Forgiven) * size) + (Forgiven * bounds);
    }

    private int FirstToVanish(out double step)
    {
        (int first, step) = (-1, double.PositiveInfinity);
        double noise = Met * Vectorized.MaxMagnitude(_weights.AsSpan(0, _active.Count));
        for (int k = 0; k < _active.Count; k++)
        {
            if (_weights[k] > noise && _multipliers[k] < step * _weights[k])
            {
                (first, step) = (k, Math.Max(0, _multipliers[k]) / _weights[k]);
            }
        }

        return first;
    }

    private void Drop(int place)
    {
        _allowed[_rows[place]] = 0;
        _active.Drop(place);
        for (int k = place; k < _active.Count; k++)
        {
            (_rows[k], _signs[k], _multipliers[k]) = (_rows[k + 1], _signs[k + 1], _multipliers[k + 1]);
        }
    }
}
