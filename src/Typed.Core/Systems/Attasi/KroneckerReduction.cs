using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Attasi;

/// <summary>
/// Reduces a plate, whose drifts are F ⊗ I and I ⊗ G in either order, by truncating F and G. The partial traces of the 2D Gramians are
/// Gramians of each factor, so balancing on them keeps it stable. They depend on the other factor's basis, so the two are balanced in turn.
/// Unlike <see cref="ProductReduction"/>, it needs no copy of the states for each port.
/// </summary>
internal sealed class KroneckerReduction
{
    /// <summary>The turns that each factor gets. The bases change little after the second.</summary>
    private const int Rounds = 3;

    /// <summary>A value below this share of the largest gives a state that is mostly rounding.</summary>
    private const double Negligible = 1e-13;

    /// <summary>The share by which an entry may differ from what the structure makes it, after a change of units.</summary>
    private const double Mismatch = 1e-12;

    private readonly bool _isSwapped;
    private readonly Dense[] _factors;
    private Realization _system;
    private GramianFactors _gramians;

    private KroneckerReduction(
        Realization system,
        GramianFactors gramians,
        Dense[] factors,
        bool isSwapped,
        in Work work
    )
    {
        (_system, _gramians, _factors, _isSwapped) = (system, gramians, factors, isSwapped);
        for (int turn = 0; turn < 2 * Rounds && _system.B.Rows > 0; turn++)
        {
            Balance(turn % 2, work);
        }
    }

    /// <summary>Null if the drifts do not have that structure, in any units of the states.</summary>
    public static KroneckerReduction? Of(Realization system, GramianFactors gramians, in Work work)
    {
        int n = system.Order;
        foreach (
            (int inner, bool isSwapped) in Enumerable
                .Range(2, Math.Max(0, (n / 2) - 1))
                .Where(size => n % size == 0)
                .SelectMany(size => new[] { (size, false), (size, true) })
        )
        {
            Dense[] drifts = isSwapped ? [system.Drifts[1], system.Drifts[0]] : system.Drifts;
            int[] leaders = [.. Enumerable.Range(0, n / inner).Select(k => k * inner)];
            Dense[] factors = [drifts[0].At(leaders, leaders), drifts[1].Slice(0, 0, inner, inner)];
            if (Units(drifts, Drifts(factors)) is { } units)
            {
                double[] inverse = Vectorized.Reciprocals(units);
                return new(
                    system with
                    {
                        B = system.B.ScaleRows(inverse),
                        C = system.C.ScaleColumns(units),
                    },
                    new(gramians.Reachability.ScaleRows(inverse), gramians.Observability.ScaleRows(units)),
                    factors,
                    isSwapped,
                    work
                );
            }
        }

        return null;
    }

    /// <summary>The truncations that use up as much of an order as they can.</summary>
    public IEnumerable<Realization> Within(int order) =>
        Enumerable
            .Range(1, Math.Min(order, _factors[0].Rows))
            .Select(outer => (Outer: outer, Inner: Math.Min(order / outer, _factors[1].Rows)))
            .GroupBy(shape => shape.Inner, (_, shapes) => shapes.Last())
            .Select(shape => Truncated(shape.Outer, shape.Inner));

    private static Dense[] Drifts(Dense[] factors) =>
        [factors[0].Kronecker(Dense.Identity(factors[1].Rows)), Dense.Identity(factors[0].Rows).Kronecker(factors[1])];

    /// <summary>The d for which each drift is diag(d) times its pattern times diag(d)⁻¹, spread from state to state along the couplings.</summary>
    private static double[]? Units(Dense[] drifts, Dense[] patterns)
    {
        int n = drifts[0].Rows;
        double[] units = new double[n];
        var reached = new Queue<int>();
        for (int start = 0; start < n; start++)
        {
            Reach(start, 1);
            while (reached.TryDequeue(out int i))
            {
                foreach ((Dense drift, Dense pattern) in drifts.Zip(patterns))
                {
                    for (int j = 0; j < n; j++)
                    {
                        Reach(j, units[i] * pattern[i, j] / drift[i, j]);
                        Reach(j, units[i] * drift[j, i] / pattern[j, i]);
                    }
                }
            }
        }

        void Reach(int state, double unit)
        {
            if (units[state] == 0 && double.IsNormal(unit))
            {
                units[state] = unit;
                reached.Enqueue(state);
            }
        }

        double[] inverse = Vectorized.Reciprocals(units);
        return drifts
            .Zip(patterns, (drift, pattern) =>
                (drift.ScaleRows(inverse).ScaleColumns(units) - pattern).IsWithin(Mismatch * pattern.Magnitudes())
            )
            .All(fits => fits)
            ? units
            : null;
    }

    private Realization Truncated(int outer, int inner)
    {
        int[] kept = [.. Enumerable.Range(0, outer * inner).Select(k => (k / inner * _factors[1].Rows) + (k % inner))];
        Dense[] drifts = Drifts([_factors[0].Slice(0, 0, outer, outer), _factors[1].Slice(0, 0, inner, inner)]);
        return new(
            _isSwapped ? [drifts[1], drifts[0]] : drifts,
            _system.B.RowsAt(kept),
            _system.C.Transpose().RowsAt(kept).Transpose(),
            _system.D
        );
    }

    private void Balance(int axis, in Work work)
    {
        (int own, int other) = (_factors[axis].Rows, _factors[1 - axis].Rows);

        // The factor of a partial trace has a row for each state of this factor.
        Dense Partial(Dense factor) =>
            Lq.Compress(
                Dense.Generate(own, other * factor.Columns, (i, k) =>
                    factor[axis == 0 ? (i * other) + (k % other) : (k % other * own) + i, k / other]
                )
            );
        Dense Spread(Dense change) =>
            axis == 0 ? change.Kronecker(Dense.Identity(other)) : Dense.Identity(other).Kronecker(change);
        var partial = new GramianFactors(Partial(_gramians.Reachability), Partial(_gramians.Observability));
        var svd = Svd.Of(partial.Cross(), work);
        (Dense left, Dense right) = SquareRootBalance.Bases(
            partial,
            svd,
            [.. svd.Values.Where(value => value > Negligible * svd.Values[0])],
            partial.Reachability
        );
        _factors[axis] = left * _factors[axis] * right;
        (left, right) = (Spread(left), Spread(right));
        _system = _system with { B = left * _system.B, C = _system.C * right };
        _gramians = new(left * _gramians.Reachability, Dense.Multiply(right.Transposed, _gramians.Observability));
    }
}
