using Typed.Contracts;
using Typed.Errors;
using Typed.Integration;
using Typed.Kernels;
using Typed.Systems;

namespace Typed;

public sealed partial class DiscreteStateSpace<TState, TInput, TOutput>
{
    /// <summary>
    /// The continuous system that <c>Discretize</c> takes to this one, with no pole past the Nyquist frequency. With no sample
    /// time, its unit of time is one step.
    /// </summary>
    /// <exception cref="TypedException">A pole is real and not positive, as that of a delay is.</exception>
    public ContinuousStateSpace<TState, TInput, TOutput> ToContinuous(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        new(
            Work.Run(
                work => HoldInverse.Of(Matrices, Model.Spectrum, Model.Time.TimeUnit, work),
                progress,
                cancellationToken
            )
        );

    /// <summary>The continuous system that <c>DiscretizeTustin</c> takes to this one.</summary>
    /// <param name="prewarpFrequency">The frequency at which the two responses agree exactly.</param>
    /// <exception cref="TypedException">The system has a pole at −1.</exception>
    public ContinuousStateSpace<TState, TInput, TOutput> ToContinuousTustin(double prewarpFrequency = 0) =>
        new(Bilinear.FromDiscrete(Matrices, Model.Spectrum, Model.Time.TimeUnit, prewarpFrequency));

    /// <summary>The same plant under a hold of another step.</summary>
    /// <exception cref="TypedException">The step is no whole multiple of the sample time, and <see cref="ToContinuous"/> fails.</exception>
    public DiscreteStateSpace<TState, TInput, TOutput> Resample(
        [PositiveNumber] double step,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Guard.Positive(step, nameof(step));
        double ratio = step / Model.Time.TimeUnit,
            whole = Math.Round(ratio);
        if (whole is < 1 or > int.MaxValue || Math.Abs(ratio - whole) > Precision.DataRounding * ratio)
        {
            return ToContinuous(progress, cancellationToken).Discretize(step, null, cancellationToken);
        }

        FlowStep held = Work.Run(
            work => UnitResponse.Stride(Matrices, (long)whole, isHeld: true, work),
            progress,
            cancellationToken
        );
        return new(
            Matrices with
            {
                Drifts = [held.Transition.Checked("The state transition")],
                B = held.Forcing.Checked("The response to the input"),
            },
            TimeBase.Discrete(step)
        );
    }
}
