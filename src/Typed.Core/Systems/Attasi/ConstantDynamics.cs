using Typed.Arrays;
using Typed.Integration;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Attasi;

/// <summary>The dynamics of constant matrices, for which every step is exact.</summary>
internal sealed class ConstantDynamics(Realization system, double tolerance, Work work)
    : AttasiDynamics(system.Order, system.B.Columns, system.C.Rows)
{
    public override bool HasFeedthrough { get; } = system.D.MaxMagnitude() != 0;

    protected override Flow First { get; } = new ConstantFlow(system.Drifts[0], Dense.Identity(system.Order), work);

    protected override Flow Second { get; } = new ConstantFlow(system.Drifts[1], system.B, work);

    protected override double InputGain => system.B.MaxMagnitude();

    public override SurfaceFit Fit(SurfaceSampler input, double[] times1, double[] times2) =>
        SurfaceFit.Adaptive(
            input,
            InputCount,
            Along(times1, tolerance, AdaptiveFit.RateOf(system.Drifts[0], times1[^1] - times1[0]), work),
            Along(times2, tolerance, AdaptiveFit.RateOf(system.Drifts[1], times2[^1] - times2[0]), work),
            nameof(input)
        );

    public override SurfaceFit FromSamples(SurfaceFit samples) => samples;

    public override Dense Outputs(Dense states, Dense inputs, double[] times1, double[] times2) =>
        Dense.Multiply(states, system.C.Transposed) + Dense.Multiply(inputs, system.D.Transposed);

    /// <summary>The drifts commute, so their exponentials multiply to that of the sum.</summary>
    public override double[] FreeState(double[] initial, Interval time1, Interval time2) =>
        Exponential.Of(
            ((time1.Length * system.Drifts[0]) + (time2.Length * system.Drifts[1])).Checked("The state transition"),
            1,
            work
        ) * initial;
}
