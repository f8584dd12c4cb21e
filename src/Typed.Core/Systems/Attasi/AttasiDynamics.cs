using Typed.Arrays;
using Typed.Errors;
using Typed.Integration;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Attasi;

/// <summary>
/// An Attasi system on one region, ready to be simulated. Equation (1) factors as ∂z/∂t₂ = A₂z + Bu with
/// z = ∂x/∂t₁ − A₁x, so the state (5) comes from one sweep along each time.
/// </summary>
/// <remarks>
/// A mode that grows along one time and decays along the other is lost in the rounding of the first sweep, or drowns
/// the rest. So where a drift grows, the second sweep is run twice, once from disturbed values, and the difference
/// shows its error.
/// </remarks>
internal abstract class AttasiDynamics(int order, int inputCount, int outputCount)
{
    /// <summary>A drift that magnifies no state by more than this loses no digits that matter.</summary>
    private const double HarmlessGrowth = 1e3;

    /// <summary>The relative disturbance, which is large enough for its effect to stand clear of rounding.</summary>
    private const double Disturbance = 1024 * Precision.Epsilon;

    /// <summary>A point of the free response with a larger relative error is computed again, on its own.</summary>
    private const double FreeAccuracy = 1e-12;

    /// <summary>The forced response has no other way, and is refused past this.</summary>
    private const double ForcedAccuracy = 1e-6;

    public int Order => order;

    public int InputCount => inputCount;

    public int OutputCount => outputCount;

    /// <summary>Whether the output depends on the input directly.</summary>
    public abstract bool HasFeedthrough { get; }

    /// <summary>ẋ = A₁x + f.</summary>
    protected abstract Flow First { get; }

    /// <summary>ż = A₂z + Bu, where the input is what <see cref="Fit"/> or <see cref="FromSamples"/> gives.</summary>
    protected abstract Flow Second { get; }

    /// <summary>The size of the matrix that multiplies that input.</summary>
    protected abstract double InputGain { get; }

    public abstract SurfaceFit Fit(SurfaceSampler input, double[] times1, double[] times2);

    public abstract SurfaceFit FromSamples(SurfaceFit samples);

    /// <summary>The outputs, from a row of states and of inputs for each point.</summary>
    public abstract Dense Outputs(Dense states, Dense inputs, double[] times1, double[] times2);

    /// <summary>
    /// Φ₁Φ₂x₀: the state at the far corner under no input, by a way that does not pass through another corner.
    /// </summary>
    public abstract double[] FreeState(double[] initial, Interval time1, Interval time2);

    /// <summary>A row for each point of the grid, with the second time running fastest.</summary>
    public Dense States(SurfaceFit input, double[] initial, double[] times1, double[] times2, in Work work)
    {
        // The boundary condition (4): on the edge t₁ = t₁⁰ the state moves freely under A₂.
        var edge = new Dense(order, times2.Length);
        Piecewise none = input.Along2 with
        {
            Values = new Dense(input.Along2.Values.Rows, input.Along2.Width / input.NodeCount1),
        };
        Second.Sweep(
            Dense.Column(initial),
            none,
            times2,
            (j, state) => edge.Block.SetColumn(j, state.Entries),
            work.Part(0, 0.1)
        );
        Piecewise z = AlongSecond(input, times2, work.Part(0.1, 0.5));
        return Grows(input)
            ? (
                FreeStates(edge, z, initial, times1, times2, work.Quiet)
                + ForcedStates(input, z, times1, times2, work.Part(0.5, 1))
            ).Checked("The state")
            : AlongFirst(edge, z, times1, work.Part(0.5, 1));
    }

    /// <summary>
    /// The state at the far corner alone. It can be in range when those at the other corners are not.
    /// </summary>
    public double[] FarState(SurfaceFit input, double[] initial, Interval time1, Interval time2, in Work work)
    {
        var state = Dense.Column(initial.Any(entry => entry != 0) ? FreeState(initial, time1, time2) : initial);
        if (input.Along2.Values.MaxMagnitude() != 0)
        {
            double[] times1 = [time1.Start, time1.End],
                times2 = [time2.Start, time2.End];
            Piecewise z = AlongSecond(input, times2, work.Part(0, 0.5));
            Dense forced = Grows(input)
                ? ForcedStates(input, z, times1, times2, work.Part(0.5, 1))
                : AlongFirst(new Dense(order, 2), z, times1, work.Part(0.5, 1));
            state += Dense.Column(forced.Row(3));
        }

        return work.Done(state.Checked("The state").Entries);
    }

    /// <summary>
    /// The samples of an input at each point of a grid, or zeros where the output does not need them.
    /// </summary>
    public Dense InputsAt(SurfaceSampler input, double[] times1, double[] times2, in Work work)
    {
        var inputs = new Dense(times1.Length * times2.Length, inputCount);
        for (int k = 0; HasFeedthrough && k < inputs.Rows; k++)
        {
            work.CheckCancellation();
            input(times1[k / times2.Length], times2[k % times2.Length], inputs.Row(k));
        }

        return inputs;
    }

    public void CheckGrid(double[] times1, double[] times2) =>
        Guard.Size(
            (long)times1.Length * times2.Length,
            Math.Max(1, Math.Max(order, Math.Max(inputCount, outputCount))),
            nameof(times1)
        );

    protected static (AdaptiveFit Fit, double[] Breaks) Along(
        double[] times,
        double tolerance,
        double rate,
        in Work work
    ) =>
        (
            new AdaptiveFit(tolerance, rate, work) { Probes = times },
            Piecewise.Uniform(times[0], times[^1], SurfaceFit.FirstPanels)
        );

    private static Dense Disturbed(Dense values)
    {
        Dense scattered = Scatter.Matrix(values.Rows, values.Columns);
        return Dense.Generate(values.Rows, values.Columns, (i, j) =>
            values[i, j] * (1 + (Disturbance * scattered[i, j]))
        );
    }

    /// <summary>The error of each point: the effect of the disturbance, scaled down to that of one rounding.</summary>
    private static double[] Errors(Dense states, Dense disturbed) =>
        (Precision.Epsilon / Disturbance * (disturbed - states)).RowNorms();

    /// <summary>Whether a drift magnifies some state much across the region, in balanced units.</summary>
    private bool Grows(SurfaceFit input)
    {
        return Growth(First, input.Breaks1) > HarmlessGrowth || Growth(Second, input.Along2.Breaks) > HarmlessGrowth;

        double Growth(Flow flow, double[] breaks)
        {
            double[] stops = Piecewise.Uniform(breaks[0], breaks[^1], SurfaceFit.FirstPanels);
            Dense transition = stops
                .Zip(stops.Skip(1))
                .Aggregate(Dense.Identity(order), (product, step) =>
                    flow.Step(step.First, step.Second, PanelBasis.Hold).Transition * product
                );
            if (!transition.Block.IsFinite())
            {
                return double.PositiveInfinity;
            }

            DiagonalScaling.Scale(transition, new double[order]);
            return transition.MaxMagnitude();
        }
    }

    /// <summary>z at every node along t₁, for every time along t₂.</summary>
    private Piecewise AlongSecond(SurfaceFit input, double[] times2, in Work work)
    {
        var z = new Dense(input.NodeCount1, order * times2.Length);
        void Store(int j, Dense values)
        {
            for (int i = 0; i < values.Rows; i++)
            {
                z.Block.SetColumn((i * times2.Length) + j, values.Row(i));
            }
        }

        Second.Sweep(new Dense(order, input.NodeCount1), input.Along2, times2, Store, work);
        return new(input.Breaks1, input.Along2.Basis, z);
    }

    private Dense AlongFirst(Dense edge, Piecewise z, double[] times1, in Work work)
    {
        var states = new Dense(times1.Length * edge.Columns, order);
        First.Sweep(
            edge,
            z,
            times1,
            (i, row) => row.Block.TransposeTo(states.Block.RowRange(i * edge.Columns, edge.Columns)),
            work
        );
        return states;
    }

    private Dense FreeStates(Dense edge, Piecewise z, double[] initial, double[] times1, double[] times2, in Work work)
    {
        Piecewise none = z with { Values = new Dense(z.Values.Rows, z.Width) };
        Dense states = AlongFirst(edge, none, times1, work);
        double[] errors = Errors(states, AlongFirst(Disturbed(edge), none, times1, work)),
            sizes = states.RowNorms();
        for (int k = 0; k < states.Rows; k++)
        {
            work.CheckCancellation();
            (int i, int j) = Math.DivRem(k, times2.Length);
            bool hasUnderflowed =
                Vectorized.MaxMagnitude(edge.ColumnAt(j)) < Precision.Tiny && initial.Any(entry => entry != 0);
            if (errors[k] > FreeAccuracy * sizes[k] || hasUnderflowed)
            {
                FreeState(initial, new(times1[0], times1[i]), new(times2[0], times2[j])).CopyTo(states.Row(k));
            }
        }

        return states;
    }

    /// <exception cref="AccuracyException">
    /// Growth along one time and decay along the other cancel beyond the accuracy of doubles.
    /// </exception>
    private Dense ForcedStates(SurfaceFit input, Piecewise z, double[] times1, double[] times2, in Work work)
    {
        var rest = new Dense(order, times2.Length);
        Dense states = AlongFirst(rest, z, times1, work);
        double[] errors = Errors(states, AlongFirst(rest, z with { Values = Disturbed(z.Values) }, times1, work.Quiet));

        // A response that passes through zero is judged against what the input would do with no drifts.
        double plain =
            InputGain * input.Along2.Values.MaxMagnitude() * (times1[^1] - times1[0]) * (times2[^1] - times2[0]);
        double worst = errors
            .Zip(states.RowNorms(), (error, size) => error == 0 ? 0 : error / Math.Max(size, plain))
            .Max();
        return worst <= ForcedAccuracy
            ? states
            : throw new AccuracyException(
                "The response to the input grows along one time and decays along the other, and is lost in rounding",
                ForcedAccuracy,
                Math.Min(worst, 1)
            );
    }
}
