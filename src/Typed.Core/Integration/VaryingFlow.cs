using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Rules;

namespace Typed.Integration;

/// <summary>
/// The fundamental matrix Φ of ẋ = A(t)x + f. It solves the adjoint equation ∂Φ(t, s)/∂s = −Φ(t, s)A(s) by Gauss
/// collocation, of order 32, on panels where A is resolved and ‖A‖h is small. That gives Φ(t, s) at quadrature nodes s,
/// which is just what the integrals for states and Gramians need.
/// </summary>
internal sealed class VaryingFlow : Flow
{
    private const int MostPanels = 1 << 18;
    private const int MostIterations = 60;

    /// <summary>Below this relative change, an iteration that has stopped gaining has met its own rounding.</summary>
    private const double Stagnation = 1e-13;

    /// <summary>A relative change too small to reach the last digit of any entry that matters.</summary>
    private const double NoChange = 1e-3 * Precision.Epsilon;

    private static readonly PanelBasis Gauss = PanelBasis.Gauss;

    /// <summary>Integrates from the start of a panel to each node.</summary>
    private static readonly Dense Integration = Gauss
        .Nodes.Select(node =>
            node * (new Dense(1, Gauss.Count, PanelBasis.QuadratureWeights) * Gauss.Restriction(0, node))
        )
        .Aggregate(Dense.Stack);

    private readonly Func<double, Dense> _drift;
    private readonly int _order;
    private readonly double[] _breaks;
    private readonly Work _work;

    /// <param name="drift">A(t).</param>
    /// <param name="fit">A fit of its entries over the times of interest.</param>
    /// <param name="radius">The bound on ‖A‖h.</param>
    /// <param name="name">The drift's name.</param>
    /// <param name="work">The caller's cancellation.</param>
    public VaryingFlow(Func<double, Dense> drift, Piecewise fit, double radius, string name, Work work)
    {
        _drift = drift;
        _order = (int)Math.Round(Math.Sqrt(fit.Width));
        _work = work;

        // The norm is taken in balanced units, since only rates should shorten the steps.
        double[] scales = new double[_order];
        DiagonalScaling.Scale(new Dense(_order, _order, fit.Magnitudes()), scales);
        double[] inverse = Vectorized.Reciprocals(scales);
        double[] rates =
        [
            .. Enumerable
                .Range(0, fit.PanelCount)
                .Select(panel =>
                    Enumerable
                        .Range(0, fit.Basis.Count)
                        .Max(k =>
                            new Dense(_order, _order, fit.Panel(panel).Row(k).ToArray())
                                .ScaleRows(inverse)
                                .ScaleColumns(scales)
                                .Block.InfinityNorm()
                        )
                ),
        ];
        double[] counts =
        [
            .. rates.Select((rate, panel) => Math.Max(1, Math.Ceiling(rate * fit.Length(panel) / radius))),
        ];
        if (counts.Sum() > MostPanels)
        {
            throw Failure.TooLarge(
                name,
                $"'{name}' is too stiff for this interval: it needs {Wording.Number(counts.Sum())} steps, and the limit is {MostPanels}"
            );
        }

        Rate = Math.Max(rates.Max(), 1 / (fit.Breaks[^1] - fit.Breaks[0]));
        _breaks = Piecewise.Merge(
            counts.SelectMany(
                (count, panel) => Piecewise.Uniform(fit.Breaks[panel], fit.Breaks[panel + 1], (int)count)
            ),
            []
        );
    }

    /// <summary>
    /// Receives a panel, from its end nearer the anchor to its other end, and Φ(anchor, s) at its nodes in that order,
    /// as rows.
    /// </summary>
    public delegate void PanelVisitor(double near, double far, Dense values);

    public double Rate { get; }

    public int PanelCount => _breaks.Length - 1;

    public override FlowStep Step(double from, double to, PanelBasis basis)
    {
        int n = _order;
        var moments = new Dense(basis.Count, n * n);
        Dense transition = Walk(to, from, [], (near, far, values) =>
        {
            Dense weights = basis
                .At(Array.ConvertAll(Gauss.Nodes, node => (near - from + ((far - near) * node)) / (to - from)))
                .ScaleRows(PanelBasis.QuadratureWeights);
            Product.Add(moments, weights.Transposed, values, near - far);
        });
        return new(
            transition,
            Dense.Generate(n, basis.Count * n, (i, column) => moments[column / n, (i * n) + (column % n)])
        );
    }

    /// <summary>
    /// Walks from the anchor to another time, in either direction, stopping also at given breaks. Returns Φ(anchor,
    /// other).
    /// </summary>
    public Dense Walk(double anchor, double other, double[] alsoAt, PanelVisitor? visit)
    {
        double start = Math.Min(anchor, other),
            end = Math.Max(anchor, other);
        double[] own = _breaks[Piecewise.Locate(_breaks, start)..(Piecewise.Locate(_breaks, end) + 1)];
        double[] stops = Piecewise.Merge(own.Concat(alsoAt).Where(time => time > start && time < end), [start, end]);
        if (anchor > other)
        {
            Array.Reverse(stops);
        }

        var current = Dense.Identity(_order);
        for (int k = 0; k + 1 < stops.Length; k++)
        {
            _work.CheckCancellation();
            (Dense values, current) = Collocate(current, stops[k], stops[k + 1]);
            visit?.Invoke(stops[k], stops[k + 1], values);
        }

        return current;
    }

    /// <summary>Φ(end, s) as a function of s.</summary>
    public Piecewise ToEnd()
    {
        Guard.Size((long)PanelCount * Gauss.Count, _order * _order, "result");
        var result = new Piecewise(_breaks, Gauss, new Dense(PanelCount * Gauss.Count, _order * _order));
        int row = result.Values.Rows;
        Walk(_breaks[^1], _breaks[0], [], (_, _, values) =>
        {
            for (int k = 0; k < values.Rows; k++)
            {
                values.Row(k).CopyTo(result.Values.Row(--row));
            }
        });
        return result;
    }

    /// <summary>
    /// Solves the collocation equations by Picard's iteration, which gains a factor ‖A‖h/k at its step k.
    /// </summary>
    private (Dense Values, Dense AtEnd) Collocate(Dense initial, double near, double far)
    {
        int n = _order;
        Dense[] drifts = Array.ConvertAll(Gauss.Nodes, node => _drift(near + ((far - near) * node)));
        var constant = Dense.Generate(Gauss.Count, n * n, (_, entry) => initial.Entries[entry]);
        Dense values = constant.Clone(),
            previous = constant.Clone();
        var slopes = new Dense(Gauss.Count, n * n);
        double lastChange = double.PositiveInfinity;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            for (int k = 0; k < drifts.Length; k++)
            {
                Product.Set(new Block(slopes.Row(k), n, n), new Block(values.Row(k), n, n), drifts[k], near - far);
            }

            (values, previous) = (previous, values);
            constant.Block.CopyTo(values);
            Product.Add(values, Integration, slopes);
            previous.Block.AddScaled(-1, values);
            double change = previous.MaxMagnitude(),
                size = Guard.NoOverflow(values.MaxMagnitude(), "The fundamental matrix");

            // Below a few roundings the change stops falling, and the iteration has done what it can.
            if (
                change <= Precision.Tiny
                || (change <= Stagnation * size && change >= lastChange)
                || change <= NoChange * size
            )
            {
                Dense end = initial.Clone();
                Product.AddTransposed(end.Entries, slopes, PanelBasis.QuadratureWeights);
                return (values, end);
            }

            lastChange = change;
        }

        throw Failure.NotConverged("The fundamental matrix");
    }
}
