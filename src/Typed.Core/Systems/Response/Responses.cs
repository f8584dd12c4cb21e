using System.Numerics;
using Typed.Contracts;
using Typed.Printing;
using Typed.Systems;

namespace Typed;

/// <summary>The largest gain of a stable system at any frequency.</summary>
/// <param name="Value">The H∞ norm.</param>
/// <param name="Frequency">
/// Where it is reached, in radians per unit of time, or per step for a discrete system with no sample time. It is
/// infinite if the gain only tends to its peak.
/// </param>
public sealed record PeakGain(double Value, double Frequency)
{
    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(nameof(PeakGain), (nameof(Value), Value), (nameof(Frequency), Frequency));
}

/// <summary>One pole, as an oscillation. A discrete pole z counts as the continuous pole log(z)/h.</summary>
/// <param name="Pole">The pole.</param>
/// <param name="NaturalFrequency">Its magnitude, in radians per unit of time. It is infinite for z = 0.</param>
/// <param name="DampingRatio">
/// Its negated real part over that: 1 for a stable real pole, 0 on the boundary, and negative past it.
/// </param>
public sealed record PoleDamping(Complex Pole, double NaturalFrequency, double DampingRatio)
{
    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(PoleDamping),
            (nameof(Pole), Pole),
            (nameof(NaturalFrequency), NaturalFrequency),
            (nameof(DampingRatio), DampingRatio)
        );
}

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
)
{
    /// <summary><inheritdoc cref="RationalFunction" path="/param[@name='Numerator']/node()"/></summary>
    public IReadOnlyList<double> Numerator
    {
        get;
        init => field = value.ToValueList();
    } = Numerator.ToValueList();

    /// <summary><inheritdoc cref="RationalFunction" path="/param[@name='Denominator']/node()"/></summary>
    public IReadOnlyList<double> Denominator
    {
        get;
        init => field = value.ToValueList();
    } = Denominator.ToValueList();

    /// <summary><inheritdoc cref="RationalFunction" path="/param[@name='Zeros']/node()"/></summary>
    public IReadOnlyList<Complex> Zeros
    {
        get;
        init => field = value.ToValueList();
    } = Zeros.ToValueList();

    /// <summary><inheritdoc cref="RationalFunction" path="/param[@name='Poles']/node()"/></summary>
    public IReadOnlyList<Complex> Poles
    {
        get;
        init => field = value.ToValueList();
    } = Poles.ToValueList();

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(RationalFunction),
            (nameof(Numerator), Numerator),
            (nameof(Denominator), Denominator),
            (nameof(Zeros), Zeros),
            (nameof(Poles), Poles),
            (nameof(Gain), Gain)
        );
}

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
    where TInput : struct, IDimension<TInput>
{
    /// <summary><inheritdoc cref="BodeResponse{TOutput, TInput}" path="/param[@name='Frequencies']/node()"/></summary>
    public IReadOnlyList<double> Frequencies
    {
        get;
        init => field = value.ToValueList();
    } = Frequencies.ToValueList();

    /// <summary><inheritdoc cref="BodeResponse{TOutput, TInput}" path="/param[@name='Magnitudes']/node()"/></summary>
    public IReadOnlyList<Matrix<TOutput, TInput>> Magnitudes
    {
        get;
        init => field = value.ToValueList();
    } = Magnitudes.ToValueList();

    /// <summary><inheritdoc cref="BodeResponse{TOutput, TInput}" path="/param[@name='Phases']/node()"/></summary>
    public IReadOnlyList<Matrix<TOutput, TInput>> Phases
    {
        get;
        init => field = value.ToValueList();
    } = Phases.ToValueList();

    /// <summary>One channel, as lists of numbers.</summary>
    /// <param name="output">The index of the output. It may be left out if there is only one.</param>
    /// <param name="input">The index of the input, likewise.</param>
    public FrequencyCurve Channel(int? output = null, int? input = null) =>
        new(Frequencies, Channels.Entries(Magnitudes, output, input), Channels.Entries(Phases, output, input));

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(BodeResponse<,>),
            (nameof(Frequencies), Frequencies),
            (nameof(Magnitudes), Magnitudes),
            (nameof(Phases), Phases)
        );
}

/// <summary>The response of each output to a step, or an impulse, on each input.</summary>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <param name="Times">Evenly spaced times from 0, unless they were given. A discrete system with no sample time counts its steps.</param>
/// <param name="Values">At each time, a column of outputs for each input.</param>
[UnitRules("Times: T")]
public sealed record TimeResponse<TOutput, TInput>(
    IReadOnlyList<double> Times,
    IReadOnlyList<Matrix<TOutput, TInput>> Values
)
    where TOutput : struct, IDimension<TOutput>
    where TInput : struct, IDimension<TInput>
{
    /// <summary><inheritdoc cref="TimeResponse{TOutput, TInput}" path="/param[@name='Times']/node()"/></summary>
    public IReadOnlyList<double> Times
    {
        get;
        init => field = value.ToValueList();
    } = Times.ToValueList();

    /// <summary><inheritdoc cref="TimeResponse{TOutput, TInput}" path="/param[@name='Values']/node()"/></summary>
    public IReadOnlyList<Matrix<TOutput, TInput>> Values
    {
        get;
        init => field = value.ToValueList();
    } = Values.ToValueList();

    /// <summary>One channel's value at each time.</summary>
    /// <param name="output">The index of the output. It may be left out if there is only one.</param>
    /// <param name="input">The index of the input, likewise.</param>
    public IReadOnlyList<double> Channel(int? output = null, int? input = null) =>
        Channels.Entries(Values, output, input).ToValueList();

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(nameof(TimeResponse<,>), (nameof(Times), Times), (nameof(Values), Values));
}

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
[UnitRules("RiseTime: T", "SettlingTime: T", "PeakTime: T")]
public sealed record StepMetrics(
    double FinalValue,
    double? RiseTime,
    double SettlingTime,
    double? Overshoot,
    double Peak,
    double PeakTime
)
{
    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(StepMetrics),
            (nameof(FinalValue), FinalValue),
            (nameof(RiseTime), RiseTime),
            (nameof(SettlingTime), SettlingTime),
            (nameof(Overshoot), Overshoot),
            (nameof(Peak), Peak),
            (nameof(PeakTime), PeakTime)
        );
}
