using Typed.Arrays;
using Typed.Errors;
using Typed.Integration;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Rules;

namespace Typed.Systems.Attasi;

/// <summary>
/// The matrices of a time-varying system, as functions whose results are checked for shape and finiteness.
/// </summary>
/// <param name="Order">The number of states.</param>
/// <param name="InputCount">The number of inputs.</param>
/// <param name="OutputCount">The number of outputs.</param>
/// <param name="Drifts">A₁(t₁) and A₂(t₂).</param>
/// <param name="B">B(t₁, t₂).</param>
/// <param name="C">C(t₁, t₂).</param>
/// <param name="D">D(t₁, t₂), or null for zero.</param>
/// <param name="Commute">The rule that a pair of drift values must pass.</param>
internal sealed record VaryingMatrices(
    int Order,
    int InputCount,
    int OutputCount,
    Func<double, Dense>[] Drifts,
    Func<double, double, Dense> B,
    Func<double, double, Dense> C,
    Func<double, double, Dense>? D,
    Func<Dense, Dense, Violation?> Commute
);

/// <summary>
/// How finely a time-varying system is resolved. Two levels share no nodes, so their difference estimates the error.
/// </summary>
internal readonly record struct Resolution(double Tolerance, int Level)
{
    public double FitTolerance => Math.Max(Tolerance * Math.Pow(0.1, Level + 1), AdaptiveFit.FinestTolerance);

    public double[] FirstBreaks(Interval time) =>
        Piecewise.Uniform(time.Start, time.End, SurfaceFit.FirstPanels + Level);

    /// <summary>The flow of a drift over an interval, and the fit that it rests on.</summary>
    public (VaryingFlow Flow, Piecewise Fit) Follow(
        Func<double, Dense> drift,
        int order,
        Interval time,
        string name,
        in Work work
    )
    {
        double size = Math.Max(drift(time.Start).Block.InfinityNorm(), drift(time.End).Block.InfinityNorm());
        Piecewise fit = new AdaptiveFit(FitTolerance, Math.Max(size, 1 / time.Length), work)
        {
            GroupSize = order * order,
        }.Fit(
            (t, values) => drift(t).Entries.CopyTo(values),
            order * order,
            Piecewise.Uniform(time.Start, time.End, Signals.FirstPanels + Level),
            name
        );
        return (new VaryingFlow(drift, fit, 2.0 / (1 + Level), name, work), fit);
    }
}

/// <summary>
/// The dynamics of time-varying matrices on one region, across which the drifts have been checked to commute.
/// </summary>
internal sealed class VaryingDynamics : AttasiDynamics
{
    /// <summary>Past this many cells of samples, each is short enough for a basis of lower degree.</summary>
    private const int ManyCells = 2500;

    /// <summary>The most that ‖A‖ times a step along the diagonal may be.</summary>
    private const double DiagonalStep = 2;

    /// <summary>
    /// A sample that adds no more than this fraction to the span of the others adds only their rounding.
    /// </summary>
    private const double Dependent = 1e-13;

    private readonly VaryingMatrices _system;
    private readonly Resolution _resolution;
    private readonly Work _work;
    private readonly Piecewise[] _driftFits;
    private readonly double[][] _spanningTimes;

    public VaryingDynamics(VaryingMatrices system, Interval time1, Interval time2, Resolution resolution, Work work)
        : base(system.Order, system.InputCount, system.OutputCount)
    {
        _system = system;
        Region = (time1, time2);
        _resolution = resolution;
        _work = work;
        (Flow1, Piecewise fit1) = resolution.Follow(system.Drifts[0], Order, time1, "a1", work);
        (Flow2, Piecewise fit2) = resolution.Follow(system.Drifts[1], Order, time2, "a2", work);
        (_driftFits, _spanningTimes) = ([fit1, fit2], [SpanningTimes(fit1), SpanningTimes(fit2)]);
        RequireCommuting(_spanningTimes[0], _spanningTimes[1]);
    }

    public (Interval First, Interval Second) Region { get; }

    public VaryingFlow Flow1 { get; }

    public VaryingFlow Flow2 { get; }

    public override bool HasFeedthrough => _system.D is not null;

    protected override Flow First => Flow1;

    protected override Flow Second => Flow2;

    protected override double InputGain => 1;

    public Dense InputMatrix(double time1, double time2) => _system.B(time1, time2);

    /// <summary>
    /// The drifts commute, so the state can follow the diagonal, in steps too short for either to magnify much.
    /// </summary>
    public override double[] FreeState(double[] initial, Interval time1, Interval time2)
    {
        int steps = (int)Math.Ceiling(Math.Max(Flow1.Rate * time1.Length, Flow2.Rate * time2.Length) / DiagonalStep);
        double Time(Interval time, int step) => step == steps ? time.End : time.Start + (time.Length * step / steps);
        double[] state = initial;
        for (int step = 0; step < steps; step++)
        {
            state = Flow2.Walk(Time(time2, step + 1), Time(time2, step), [], null) * state;
            state = Flow1.Walk(Time(time1, step + 1), Time(time1, step), [], null) * state;
        }

        return state;
    }

    /// <summary>
    /// Values of the drifts, and columns of B, that span all those on the region; and whether each matrix has only one
    /// value.
    /// </summary>
    public (Dense[] Drifts, Dense Inputs, bool IsConstant) SpanningValues()
    {
        Dense[] drifts =
        [
            new Dense(Order, Order),
            .. _spanningTimes.SelectMany((times, axis) => times.Select(_system.Drifts[axis])),
        ];
        SurfaceFit fit = FitOverRegion(
            (t1, t2, values) => _system.B(t1, t2).Transpose().Entries.CopyTo(values),
            Order * InputCount
        );

        // Each row of the samples becomes one value of Bᵀ.
        Dense byEntry = fit.Along2.Values.Transpose();
        Dense samples = new Dense(Order * InputCount, fit.NodeCount1 * byEntry.Columns, byEntry.Entries).Transpose();
        int[] spanning = SpanningRows(samples);
        Dense inputs = new Dense(spanning.Length * InputCount, Order, samples.RowsAt(spanning).Entries).Transpose();
        return (drifts, inputs, _driftFits.Select(drift => drift.Values).Append(samples).All(HasEqualRows));

        static bool HasEqualRows(Dense values) =>
            Enumerable.Range(0, values.Rows).All(row => values.Row(row).SequenceEqual(values.Row(0)));
    }

    public override SurfaceFit Fit(SurfaceSampler input, double[] times1, double[] times2) =>
        SurfaceFit.Adaptive(
            Forcing(input),
            Order,
            Along(times1, _resolution.Tolerance, Flow1.Rate, _work),
            Along(times2, _resolution.Tolerance, Flow2.Rate, _work),
            nameof(input)
        );

    public override SurfaceFit FromSamples(SurfaceFit samples)
    {
        double[] times1 = samples.Breaks1,
            times2 = samples.Along2.Breaks;
        PanelBasis basis = samples.Along2.Basis;
        double[] weights1 = new double[basis.Count],
            column = new double[basis.Count];
        void Interpolate(double time1, double time2, Span<double> values)
        {
            int panel = Piecewise.Locate(times1, time1);
            basis.Weights((time1 - times1[panel]) / (times1[panel + 1] - times1[panel]), weights1);
            for (int component = 0; component < values.Length; component++)
            {
                samples.Along2.Evaluate(time2, column, (component * times1.Length) + panel);
                values[component] = Vectorized.Dot(weights1, column);
            }
        }

        PanelBasis fine = times1.Length * times2.Length > ManyCells ? PanelBasis.Short : PanelBasis.Chebyshev;
        AdaptiveFit Fitter(VaryingFlow flow) => new(_resolution.Tolerance, flow.Rate, _work) { Basis = fine };
        return SurfaceFit.Adaptive(
            Forcing(Interpolate),
            Order,
            (Fitter(Flow1), times1),
            (Fitter(Flow2), times2),
            "inputs"
        );
    }

    public override Dense Outputs(Dense states, Dense inputs, double[] times1, double[] times2)
    {
        var outputs = new Dense(states.Rows, OutputCount);
        for (int k = 0; OutputCount > 0 && k < states.Rows; k++)
        {
            _work.CheckCancellation();
            (double time1, double time2) = (times1[k / times2.Length], times2[k % times2.Length]);
            Product.Apply(outputs.Row(k), _system.C(time1, time2), states.Row(k));
            if (_system.D is { } direct)
            {
                Vectorized.AddScaled(outputs.Row(k), 1, direct(time1, time2) * inputs.Row(k));
            }
        }

        return outputs;
    }

    /// <summary>
    /// ∬ Φ₁Φ₂BBᵀΦ₂ᵀΦ₁ᵀ, with each Φ running to the far corner (10) or to the near one (13). The inner integral is as
    /// smooth in s₁ as BBᵀ is, so it is taken only at the nodes of a fit of BBᵀ.
    /// </summary>
    public Dense Gramian(bool toFarCorner)
    {
        int n = Order;
        SurfaceFit squares = FitOverRegion(
            (t1, t2, values) => _system.B(t1, t2).Gram().Checked("The Gramian").Entries.CopyTo(values),
            n * n
        );
        Dense inner = Congruences(Flow2, squares.Along2, squares.NodeCount1, toFarCorner);
        var outer = new Dense(
            n,
            n,
            Congruences(
                Flow1,
                new Piecewise(squares.Breaks1, squares.Along2.Basis, inner.Transpose()),
                1,
                toFarCorner
            ).Entries
        );
        outer.Block.Symmetrize();
        return outer.Checked("The Gramian");
    }

    private SurfaceFit FitOverRegion(SurfaceSampler function, int width)
    {
        (AdaptiveFit, double[]) Side(Interval time, VaryingFlow flow) =>
            (new AdaptiveFit(_resolution.FitTolerance, flow.Rate, _work), _resolution.FirstBreaks(time));
        return SurfaceFit.Adaptive(function, width, Side(Region.First, Flow1), Side(Region.Second, Flow2), "b");
    }

    /// <summary>
    /// ∫ Φ G Φᵀ ds for several G at once. Entry (i, j) of each is in row i·n + j, and each has a column.
    /// </summary>
    private Dense Congruences(VaryingFlow flow, Piecewise integrands, int count, bool toEnd)
    {
        int n = Order;
        var sums = new Dense(n * n, count);
        double[] value = new double[n * n * count];
        var half = new Dense(n, n * count);
        (double start, double end) = (integrands.Breaks[0], integrands.Breaks[^1]);
        flow.Walk(toEnd ? end : start, toEnd ? start : end, integrands.Breaks, (near, far, fundamentals) =>
        {
            for (int q = 0; q < fundamentals.Rows; q++)
            {
                integrands.Evaluate(near + ((far - near) * PanelBasis.Gauss.Nodes[q]), value);
                var fundamental = new Block(fundamentals.Row(q), n, n);
                Product.Set(half, fundamental, new Block(value, n, n * count));
                for (int i = 0; i < n; i++)
                {
                    Product.Add(
                        sums.Block.RowRange(i * n, n),
                        fundamental,
                        new Block(half.Row(i), n, count),
                        Math.Abs(far - near) * PanelBasis.QuadratureWeights[q]
                    );
                }
            }
        });
        return sums;
    }

    private SurfaceSampler Forcing(SurfaceSampler input)
    {
        double[] value = new double[InputCount];
        return (time1, time2, forcing) =>
        {
            input(time1, time2, value);
            Product.Apply(forcing, _system.B(time1, time2), value);
        };
    }

    /// <summary>
    /// Times whose values span those at all nodes. The commutator is bilinear, so pairs of these speak for every pair.
    /// </summary>
    private double[] SpanningTimes(Piecewise fit)
    {
        int nodes = fit.Basis.Count;
        return
        [
            .. SpanningRows(fit.Values)
                .Select(row =>
                    AdaptiveFit.NodeTime(
                        fit.Breaks[row / nodes],
                        fit.Breaks[(row / nodes) + 1],
                        fit.Basis.Nodes[row % nodes]
                    )
                ),
        ];
    }

    /// <summary>Rows that span all the others, whatever the units of the columns.</summary>
    private int[] SpanningRows(Dense values)
    {
        (Dense lower, _, int[] rows) = PivotedLq.Of(
            values.ScaleColumns(Array.ConvertAll(values.ColumnNorms(), Precision.Normalizer)),
            _work
        );
        return rows[
            ..Enumerable.Range(0, lower.Columns).Count(k => Math.Abs(lower[k, k]) > Dependent * Math.Abs(lower[0, 0]))
        ];
    }

    private void RequireCommuting(double[] times1, double[] times2)
    {
        foreach ((double time1, double time2) in times1.SelectMany(first => times2.Select(second => (first, second))))
        {
            _work.CheckCancellation();
            if (_system.Commute(_system.Drifts[0](time1), _system.Drifts[1](time2)) is { } violation)
            {
                static string Time(double time) => Wording.Number(Math.Abs(time) <= Precision.Tiny ? 0 : time);
                throw Failure.From(
                    violation with
                    {
                        Sentence = $"{violation.Sentence}, at t1 = {Time(time1)} and t2 = {Time(time2)}",
                    }
                );
            }
        }
    }
}
