using Typed.Contracts;
using Typed.Errors;
using Typed.Matrices;
using Typed.Printing;
using Typed.Rules;

namespace Typed;

/// <summary>
/// The controller u = Kp(b·r − y) + Ki∫(r − y) + Kd·d(c·r − y)/dt, within limits. The signals are taken as straight between their samples,
/// so the step may vary. A step takes a fixed few operations, and allocates nothing. It serves one thread at a time.
/// </summary>
[UnitRules(
    "proportional: U/Y",
    "integral: U/Y/T",
    "derivative: U T/Y",
    "filterTime: T",
    "lower: U",
    "upper: U",
    "reference: Y",
    "measurement: Y",
    "step: T",
    "feedforward: U",
    "output: U",
    "integralTerm: U",
    "Step: U",
    "StepManually: U",
    "Output: U",
    "IntegralTerm: U"
)]
public sealed class RunningPid
{
    private readonly double _lower;
    private readonly double _upper;
    private readonly double _referenceWeight;
    private readonly double _derivativeWeight;
    private Gains _gains;
    private Sample? _last;

    /// <summary>A controller at rest.</summary>
    /// <param name="proportional">Kp.</param>
    /// <param name="integral">Ki.</param>
    /// <param name="derivative">Kd.</param>
    /// <param name="filterTime">The time constant of the derivative's filter. With 0, it is the plain difference over each step.</param>
    /// <param name="lower">The least output.</param>
    /// <param name="upper">The largest.</param>
    /// <param name="referenceWeight">b. Below 1, a change of the reference overshoots less.</param>
    /// <param name="derivativeWeight">c. With 0, the derivative is the measurement's, so a change of the reference gives no kick.</param>
    /// <exception cref="TypedException">A number is not finite, the filter's time is negative, or the limits cross.</exception>
    public RunningPid(
        double proportional,
        double integral = 0,
        double derivative = 0,
        double filterTime = 0,
        [AtMost(nameof(upper))] double lower = double.NegativeInfinity,
        double upper = double.PositiveInfinity,
        double referenceWeight = 1,
        double derivativeWeight = 0
    )
    {
        Arguments.ThrowIfViolated(SystemRules.Bounds(nameof(lower), lower, upper));
        Guard.Finite(referenceWeight, nameof(referenceWeight));
        Guard.Finite(derivativeWeight, nameof(derivativeWeight));
        (_lower, _upper, _referenceWeight, _derivativeWeight) = (lower, upper, referenceWeight, derivativeWeight);
        _gains = Gains.Of(proportional, integral, derivative, filterTime);
        Reset();
    }

    /// <summary>The last output.</summary>
    public double Output { get; private set; }

    /// <summary>The integral term, in the output's units. It also holds what made a change bumpless.</summary>
    public double IntegralTerm { get; private set; }

    /// <summary>
    /// The output for a new sample. The integral grows only as far as takes the output to its limit, so it does not wind up. The first
    /// sample adds no integral, and has no derivative.
    /// </summary>
    /// <param name="measurement">y.</param>
    /// <param name="reference">r.</param>
    /// <param name="step">The time since the last sample.</param>
    /// <param name="feedforward">Added to the output, before the limits.</param>
    /// <exception cref="TypedException">A number is not finite, or the step is not positive. The controller is then as it was.</exception>
    public double Step(double measurement, double reference, [PositiveNumber] double step, double feedforward = 0)
    {
        Sample now = Take(measurement, reference, step, feedforward);
        double direct = Direct(now, _gains) + feedforward,
            growth = _last is { } last ? 0.5 * _gains.Integral * step * (last.Error + now.Error) : 0,
            integral = Math.Clamp(
                IntegralTerm + growth,
                Math.Min(IntegralTerm, _lower - direct),
                Math.Max(IntegralTerm, _upper - direct)
            );
        return Accept(now, integral, Guard.NoOverflow(direct + integral, "The output"));
    }

    /// <summary>
    /// A sample while an operator, or another controller, sets the output. The integral follows, so the next <see cref="Step"/> goes on
    /// from there without a bump.
    /// </summary>
    /// <inheritdoc cref="Step" path="/exception"/>
    /// <returns>The output, within the limits.</returns>
    public double StepManually(
        double measurement,
        double reference,
        [PositiveNumber] double step,
        double output,
        double feedforward = 0
    )
    {
        Guard.Finite(output, nameof(output));
        Sample now = Take(measurement, reference, step, feedforward);
        return Accept(
            now,
            Guard.NoOverflow(Math.Clamp(output, _lower, _upper) - feedforward - Direct(now, _gains), "The output"),
            output
        );
    }

    /// <summary>Changes the gains. The integral takes up the difference that they make to the last output, so there is no bump.</summary>
    /// <param name="proportional">Kp.</param>
    /// <param name="integral">Ki.</param>
    /// <param name="derivative">Kd.</param>
    /// <param name="filterTime">The time constant of the derivative's filter. With 0, it is the plain difference over each step.</param>
    public void Retune(double proportional, double integral = 0, double derivative = 0, double filterTime = 0)
    {
        var gains = Gains.Of(proportional, integral, derivative, filterTime);
        if (_last is { } last)
        {
            // Beyond a limit, only what reached the output has to be kept.
            double before = Direct(last, _gains) + IntegralTerm + last.Feedforward,
                after = Guard.NoOverflow(Direct(last, gains) + IntegralTerm + last.Feedforward, "The output");
            IntegralTerm += before != Output && Math.Clamp(after, _lower, _upper) == Output ? 0 : Output - after;
        }

        _gains = gains;
    }

    /// <summary>Forgets the earlier samples.</summary>
    /// <param name="integralTerm">The integral term to start with, such as the input that holds the plant where it is.</param>
    public void Reset(double integralTerm = 0)
    {
        Guard.Finite(integralTerm, nameof(integralTerm));
        (_last, IntegralTerm, Output) = (null, integralTerm, Math.Clamp(integralTerm, _lower, _upper));
    }

    /// <summary>The last output, and its integral part.</summary>
    public override string ToString() =>
        Display.Members(nameof(RunningPid), (nameof(Output), Output), (nameof(IntegralTerm), IntegralTerm));

    private double Direct(in Sample sample, in Gains gains) =>
        (gains.Proportional * ((_referenceWeight * sample.Reference) - sample.Measurement))
        + (gains.Derivative * sample.Slope);

    /// <summary>The filter's response to a constant slope is exact, so it cannot ring whatever the step.</summary>
    private Sample Take(double measurement, double reference, double step, double feedforward)
    {
        Guard.Finite(reference, nameof(reference));
        Guard.Finite(measurement, nameof(measurement));
        Guard.Finite(feedforward, nameof(feedforward));
        Guard.Positive(step, nameof(step));
        if (_last is not { } last)
        {
            return new(reference, measurement, feedforward, 0);
        }

        double slope = ((_derivativeWeight * (reference - last.Reference)) - (measurement - last.Measurement)) / step;
        return new(
            reference,
            measurement,
            feedforward,
            slope + (Math.Exp(-step / _gains.FilterTime) * (last.Slope - slope))
        );
    }

    private double Accept(in Sample sample, double integral, double output)
    {
        (_last, IntegralTerm, Output) = (sample, integral, Math.Clamp(output, _lower, _upper));
        return Output;
    }

    private readonly record struct Sample(double Reference, double Measurement, double Feedforward, double Slope)
    {
        public double Error => Reference - Measurement;
    }

    private readonly record struct Gains(double Proportional, double Integral, double Derivative, double FilterTime)
    {
        public static Gains Of(double proportional, double integral, double derivative, double filterTime)
        {
            Guard.Finite(proportional, nameof(proportional));
            Guard.Finite(integral, nameof(integral));
            Guard.Finite(derivative, nameof(derivative));
            Guard.Finite(filterTime, nameof(filterTime));
            Guard.ZeroToInfinity(filterTime, nameof(filterTime));
            return new(proportional, integral, derivative, Math.Abs(filterTime));
        }
    }
}
