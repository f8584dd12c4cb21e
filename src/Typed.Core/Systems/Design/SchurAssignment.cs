using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// Places poles by building the closed loop's Schur form a block at a time (Petkov, Christov and Konstantinov, 1986).
/// Each step gives a pole an eigenvector, and reflects that out of the pair, which stays reachable. Every change of
/// basis is orthogonal and in doubled precision, so the order of the poles costs no digits. Several inputs leave a
/// choice, which goes to the eigenvector that leans least on the earlier ones, as in the robust placement of Kautsky,
/// Nichols and Van Dooren (1985): such poles move least when the plant changes.
/// </summary>
internal sealed class SchurAssignment
{
    /// <summary>What a unit of gain costs, beside a unit of coupling.</summary>
    private const double GainPrice = 0.01;

    /// <summary>The share of a pole's size within which an earlier pole counts as the same one.</summary>
    private const double Damping = 1e-4;

    /// <summary>
    /// How many times the gain of one eigenvector a repeated pole may pay for another. Sampling offers more of them
    /// through couplings so weak that using them takes a huge gain.
    /// </summary>
    private const double Affordable = 100;

    private readonly int _order;
    private readonly int _inputs;

    /// <summary>[A −B] in the basis so far.</summary>
    private readonly Extended _pair;

    /// <summary>That basis, as rows.</summary>
    private readonly Extended _basis;

    /// <summary>For each state that is done, the input that the gain gives it.</summary>
    private readonly Extended _feedback;
    private int _done;

    private SchurAssignment(Extended drift, Extended input)
    {
        (_order, _inputs) = (input.Rows, input.Columns);
        _pair = Extended.Beside(drift, -1 * input);
        _basis = Dense.Identity(_order);
        _feedback = new(_order, _inputs);
    }

    private int Left => _order - _done;

    /// <summary>The gain, or null if the pair is too near an unreachable one.</summary>
    /// <param name="drift">A.</param>
    /// <param name="input">B, with columns of about the same length.</param>
    /// <param name="poles">The poles, with each complex one's exact conjugate.</param>
    /// <param name="isDeadbeat">Whether the loop is asked for its speed, which takes short Jordan blocks at any gain.</param>
    /// <param name="work">Progress and cancellation.</param>
    public static Extended? Gain(Extended drift, Extended input, Complex[] poles, bool isDeadbeat, Work work)
    {
        var assignment = new SchurAssignment(drift, input);
        double affordable = isDeadbeat ? 1 / Math.Sqrt(Precision.Epsilon) : Affordable;

        // The poles that repeat most need the most freedom, and the fast ones the most gain, so they choose first.
        IEnumerable<KeyValuePair<Complex, int>> groups = poles
            .Where(pole => pole.Imaginary >= 0)
            .CountBy(pole => pole)
            .OrderByDescending(group => group.Value)
            .ThenByDescending(group => group.Key.Magnitude);
        foreach ((Complex pole, int count) in groups)
        {
            for (int due = count; due > 0; )
            {
                if (assignment.Choose(pole, due, affordable) is not { } modes)
                {
                    return null;
                }

                assignment.Deflate(modes);
                due -= modes.Rows / (pole.Imaginary == 0 ? 1 : 2);
                work.Report((double)assignment._done / drift.Rows);
            }
        }

        return assignment._feedback.Transpose() * assignment._basis;
    }

    /// <summary>The modes of the next block: one, or as many for a repeated pole as are worth their cost.</summary>
    private Extended? Choose(Complex pole, int most, double affordable)
    {
        Dense price = Price(pole);
        List<Extended> modes = AssignableModes.CheapestFirst(
            _pair.Slice(_done, _done, Left, Left + _inputs),
            pole,
            price,
            Math.Max(most, 2)
        );
        IEnumerable<Extended> singles = modes.Take(1);
        if (pole.Imaginary != 0 && modes is [var first, var second, ..])
        {
            singles = singles.Concat(AssignableModes.Circular(first, second, Left));
        }

        if (singles.MinBy(mode => Cost(mode, pole, price)) is not { } single)
        {
            return null;
        }

        double limit = affordable * (Effort(single) + pole.Magnitude);
        return Enumerable
            .Range(2, Math.Min(most, modes.Count) - 1)
            .Select(count => modes.Take(count).Aggregate(Extended.Stack))
            .TakeWhile(block => Effort(block) < limit)
            .LastOrDefault(double.IsFinite(limit) ? single : null);
    }

    /// <summary>The size of the gain on a block. It is not finite if the eigenvectors are dependent.</summary>
    private double Effort(Extended modes)
    {
        Dense inputs = modes.High.ColumnRange(Left, _inputs);
        Triangular.SolveLower(Lq.Compress(modes.High.ColumnRange(0, Left)), inputs);
        return inputs.Norm();
    }

    /// <summary>
    /// A mode's cost, as rows to apply to its parts laid end to end. If x couples to the earlier block T by c, the loop's
    /// eigenvector is x plus (p − T)⁻¹c among the earlier states. The inverse is damped, since p may be a pole of T.
    /// </summary>
    private Dense Price(Complex pole)
    {
        int parts = pole.Imaginary == 0 ? 1 : 2;
        Dense each = Dense.Identity(parts),
            earlier =
                _pair.High.Slice(0, 0, _done, _done)
                + Dense.Multiply(
                    _pair.High.Slice(0, _order, _done, _inputs),
                    _feedback.High.RowRange(0, _done).Transposed
                ),
            shifted = AssignableModes.Times(pole, parts).Kronecker(Dense.Identity(_done)) - each.Kronecker(earlier),
            leaning = each.Kronecker(_pair.High.Slice(0, _done, _done, Left + _inputs));
        double size = pole == 0 ? 1 : pole.Magnitude;
        Triangular.SolveLower(
            Lq.Compress(Dense.Beside((1 / size) * shifted, Damping * Dense.Identity(shifted.Rows))),
            leaning
        );
        Dense gain = each.Kronecker(Dense.Beside(new(_inputs, Left), GainPrice * Dense.Identity(_inputs)));
        return Enumerable
            .Range(0, parts)
            .SelectMany(part =>
                (Dense[])[leaning.RowRange(part * _done, _done), gain.RowRange(part * _inputs, _inputs)]
            )
            .Aggregate(Dense.Stack);
    }

    /// <summary>The price of a mode once its parts are orthonormal, and its own block's departure from a normal one.</summary>
    private double Cost(Extended mode, Complex pole, Dense price)
    {
        Dense lower = Lq.Compress(mode.High.ColumnRange(0, Left)),
            costs = new(mode.Rows, price.Rows / mode.Rows, price * mode.High.Entries),
            turn = AssignableModes.Times(pole - pole.Real, mode.Rows) * lower;
        Triangular.SolveLower(lower, costs);
        Triangular.SolveLower(lower, turn);
        double cost = Householder.Hypotenuse(costs.Norm(), 0.5 * (turn + turn.Transpose()).Norm());
        return double.IsNaN(cost) ? double.PositiveInfinity : cost;
    }

    /// <summary>Makes the modes' eigenvectors the next states of the basis, and records their inputs.</summary>
    private void Deflate(Extended modes)
    {
        // Each row is [x g] over all the states, so that it is reflected as the rows of the pair are.
        modes = Extended.Beside(new Extended(modes.Rows, _done), modes);
        for (int k = 0; k < modes.Rows; k++, _done++)
        {
            Reflect(modes, k);
            for (int input = 0; input < _inputs; input++)
            {
                Doubled rest = modes[k, _order + input];
                for (int state = _done - k; state < _done; state++)
                {
                    rest -= modes[k, state] * _feedback[state, input];
                }

                _feedback[_done, input] = rest / modes[k, _done];
            }
        }
    }

    /// <summary>Applies the reflector I − 2vvᵀ/vᵀv that leaves one mode with no part in the later states.</summary>
    private void Reflect(Extended modes, int row)
    {
        Extended vector = modes.RowRange(row, 1).WithZeros((_, j) => j < _done || j >= _order);
        Doubled length = (vector * vector.Transpose())[0, 0].Sqrt();
        length = vector[0, _done].High < 0 ? -length : length;
        vector[0, _done] += length;
        Doubled factor = -1 / (length * vector[0, _done]);
        Extended column = Extended.Generate(vector.Columns, 1, (i, _) => factor * vector[0, i]);
        foreach (Extended rows in (Extended[])[modes, _pair])
        {
            rows.AddProduct((column.Transpose() * rows.Transpose()).Transpose(), vector);
        }

        foreach (Extended columns in (Extended[])[_pair, _basis])
        {
            columns.AddProduct(column.RowRange(0, _order), vector.ColumnRange(0, _order) * columns);
        }
    }
}
