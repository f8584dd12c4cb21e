using System.Numerics;

namespace Typed;

/// <summary>The largest gain of a stable system at any frequency.</summary>
/// <param name="Value">The H∞ norm.</param>
/// <param name="Frequency">
/// Where it is reached, in radians per unit of time, or per step for a discrete system with no sample time. It is
/// infinite if the gain only tends to its peak.
/// </param>
public sealed record PeakGain(double Value, double Frequency);

/// <summary>One pole, as an oscillation. A discrete pole z counts as the continuous pole log(z)/h.</summary>
/// <param name="Pole">The pole.</param>
/// <param name="NaturalFrequency">Its magnitude, in radians per unit of time. It is infinite for z = 0.</param>
/// <param name="DampingRatio">
/// Its negated real part over that: 1 for a stable real pole, 0 on the boundary, and negative past it.
/// </param>
public sealed record PoleDamping(Complex Pole, double NaturalFrequency, double DampingRatio);

/// <summary>The transfer function of one channel, in both of its forms. Common factors are not cancelled.</summary>
/// <param name="Numerator">Its coefficients, with the highest power first.</param>
/// <param name="Denominator">The same, with a first coefficient of 1.</param>
/// <param name="Zeros">The roots of the numerator, by rising real and then imaginary part.</param>
/// <param name="Poles">The roots of the denominator, likewise.</param>
/// <param name="Gain">The first coefficient of the numerator.</param>
public sealed record RationalFunction(
    IReadOnlyList<double> Numerator,
    IReadOnlyList<double> Denominator,
    IReadOnlyList<Complex> Zeros,
    IReadOnlyList<Complex> Poles,
    double Gain
);

/// <summary>The magnitude and phase of each channel, at each frequency.</summary>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <param name="Frequencies">
/// In radians per unit of time, or per step for a discrete system with no sample time.
/// </param>
/// <param name="Magnitudes">As factors, not in decibels.</param>
/// <param name="Phases">
/// In degrees, with no jumps of 360. At low frequency a phase is −90 for each integrator, and a further −180 if the
/// gain is negative.
/// </param>
public sealed record BodeResponse<TOutput, TInput>(
    IReadOnlyList<double> Frequencies,
    IReadOnlyList<Matrix<TOutput, TInput>> Magnitudes,
    IReadOnlyList<Matrix<TOutput, TInput>> Phases
)
    where TOutput : struct, IDimension<TOutput>
    where TInput : struct, IDimension<TInput>;

/// <summary>The response of each output to a step, or an impulse, on each input.</summary>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <param name="Times">Evenly spaced times from 0. A discrete system with no sample time counts its steps.</param>
/// <param name="Values">At each time, a column of outputs for each input.</param>
public sealed record TimeResponse<TOutput, TInput>(
    IReadOnlyList<double> Times,
    IReadOnlyList<Matrix<TOutput, TInput>> Values
)
    where TOutput : struct, IDimension<TOutput>
    where TInput : struct, IDimension<TInput>;

/// <summary>The figures of one channel's step response.</summary>
/// <param name="FinalValue">The value that it tends to.</param>
/// <param name="RiseTime">From first reaching 10% of that to first reaching 90%. It is null if that value is 0.</param>
/// <param name="SettlingTime">
/// The time from which it stays within a band about the final value. The band is a fraction of that value or, if it is
/// 0, of the peak.
/// </param>
/// <param name="Overshoot">
/// How far it passes the final value, as a fraction of it. It is null if that value is 0.
/// </param>
/// <param name="Peak">The value of largest magnitude.</param>
/// <param name="PeakTime">When that is reached. It is infinite if the response only tends to it.</param>
public sealed record StepMetrics(
    double FinalValue,
    double? RiseTime,
    double SettlingTime,
    double? Overshoot,
    double Peak,
    double PeakTime
);
