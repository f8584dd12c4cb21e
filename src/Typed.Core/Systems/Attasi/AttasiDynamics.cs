using Typed.Contracts;
using Typed.Integration;
using Typed.Matrices;

namespace Typed.Systems.Attasi;

/// <summary>
/// An Attasi system on one region, ready to be simulated. Equation (1) factors as ∂z/∂t₂ = A₂z + Bu with
/// z = ∂x/∂t₁ − A₁x, so the state (5) comes from one sweep along each time.
/// </summary>
internal abstract class AttasiDynamics(int order, int inputCount, int outputCount)
{
    public int Order => order;

    public int InputCount => inputCount;

    public int OutputCount => outputCount;

    /// <summary>Whether the output depends on the input directly.</summary>
    public abstract bool HasFeedthrough { get; }

    /// <summary>ẋ = A₁x + f.</summary>
    protected abstract Flow First { get; }

    /// <summary>ż = A₂z + Bu, where the input is what <see cref="Fit"/> or <see cref="FromSamples"/> gives.</summary>
    protected abstract Flow Second { get; }

    public abstract SurfaceFit Fit(SurfaceSampler input, double[] times1, double[] times2);

    public abstract SurfaceFit FromSamples(SurfaceFit samples);

    /// <summary>The outputs, from a row of states and of inputs for each point.</summary>
    public abstract Dense Outputs(Dense states, Dense inputs, double[] times1, double[] times2);

    /// <summary>A row for each point of the grid, with the second time running fastest.</summary>
    public Dense States(SurfaceFit input, double[] initial, double[] times1, double[] times2, in Work work)
    {
        int n = order, count2 = times2.Length, nodes1 = input.NodeCount1;
        var states = new Dense(times1.Length * count2, n);

        // The boundary condition (4): on the edge t₁ = t₁⁰ the state moves freely under A₂.
        var edge = new Dense(n, count2);
        Piecewise none = input.Along2 with { Values = new Dense(input.Along2.Values.Rows, input.Along2.Width / nodes1) };
        Second.Sweep(Dense.Column(initial), none, times2, (j, state) => edge.Block.SetColumn(j, state.Entries), work.Part(0, 0.1));

        var z = new Dense(nodes1, n * count2);
        Second.Sweep(new Dense(n, nodes1), input.Along2, times2, (j, values) => Scatter(values, z, j, count2), work.Part(0.1, 0.5));
        First.Sweep(edge, new Piecewise(input.Breaks1, input.Along2.Basis, z), times1, (i, row) => row.Block.TransposeTo(states.Block.RowRange(i * count2, count2)), work.Part(0.5, 1));
        return states;
    }

    /// <summary>Φ₁Φ₂x₀: the state at the far corner under no input.</summary>
    public double[] FreeState(double[] initial, Interval time1, Interval time2) =>
        First.Step(time1.Start, time1.End, PanelBasis.Hold).Transition * (Second.Step(time2.Start, time2.End, PanelBasis.Hold).Transition * initial);

    /// <summary>The samples of an input at each point of a grid, or zeros where the output does not need them.</summary>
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
        Guard.Size((long)times1.Length * times2.Length, Math.Max(1, Math.Max(order, Math.Max(inputCount, outputCount))), nameof(times1));

    protected static (AdaptiveFit Fit, double[] Breaks) Along(double[] times, double tolerance, double rate, in Work work) =>
        (new AdaptiveFit(tolerance, rate, work) { Probes = times }, Piecewise.Uniform(times[0], times[^1], SurfaceFit.FirstPanels));

    private static void Scatter(Dense values, Dense z, int index2, int count2)
    {
        for (int i = 0; i < values.Rows; i++)
        {
            z.Block.SetColumn((i * count2) + index2, values.Row(i));
        }
    }
}

/// <summary>The dynamics of constant matrices, for which every step is exact.</summary>
internal sealed class ConstantDynamics(Realization system, double tolerance, Work work) : AttasiDynamics(system.Order, system.B.Columns, system.C.Rows)
{
    public override bool HasFeedthrough { get; } = system.D.MaxMagnitude() != 0;

    protected override Flow First { get; } = new ConstantFlow(system.Drifts[0], Dense.Identity(system.Order), work);

    protected override Flow Second { get; } = new ConstantFlow(system.Drifts[1], system.B, work);

    public override SurfaceFit Fit(SurfaceSampler input, double[] times1, double[] times2) => SurfaceFit.Adaptive(
        input,
        InputCount,
        Along(times1, tolerance, AdaptiveFit.RateOf(system.Drifts[0], times1[^1] - times1[0]), work),
        Along(times2, tolerance, AdaptiveFit.RateOf(system.Drifts[1], times2[^1] - times2[0]), work),
        nameof(input));

    public override SurfaceFit FromSamples(SurfaceFit samples) => samples;

    public override Dense Outputs(Dense states, Dense inputs, double[] times1, double[] times2) =>
        Dense.Multiply(states, system.C.Transposed) + Dense.Multiply(inputs, system.D.Transposed);
}
