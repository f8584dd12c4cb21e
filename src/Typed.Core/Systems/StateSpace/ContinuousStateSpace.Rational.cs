using System.Numerics;
using Typed.CompilerServices;
using Typed.Contracts;
using Typed.Systems;

namespace Typed;

public static partial class ContinuousStateSpace
{
    /// <summary>The system with one input and one output whose transfer function is a ratio of polynomials.</summary>
    /// <param name="numerator">Its coefficients, with the highest power of s first.</param>
    /// <param name="denominator">The same, of a degree that is at least the numerator's.</param>
    [Computes(Operation.Polynomials)]
    public static ContinuousStateSpace<Dynamic, TInput, TOutput> FromTransferFunction<TInput, TOutput>(
        IReadOnlyList<double> numerator,
        IReadOnlyList<double> denominator
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(RationalRealization.OfPolynomials(numerator, denominator).WithPorts<TInput, TOutput>());

    /// <inheritdoc cref="FromTransferFunction{TInput, TOutput}"/>
    [Computes(Operation.Polynomials)]
    public static ContinuousStateSpace<Dynamic, Dynamic, Dynamic> FromTransferFunction(
        IReadOnlyList<double> numerator,
        IReadOnlyList<double> denominator
    ) => FromTransferFunction<Dynamic, Dynamic>(numerator, denominator);

    /// <summary>
    /// The system with one input and one output whose transfer function is gain · ∏(s − zero) / ∏(s − pole).
    /// </summary>
    /// <param name="zeros">The zeros, with the complex ones in conjugate pairs.</param>
    /// <param name="poles">The poles, likewise, and at least as many.</param>
    /// <param name="gain">The leading coefficient, which is not the DC gain.</param>
    [Computes(Operation.Roots)]
    public static ContinuousStateSpace<Dynamic, TInput, TOutput> FromZerosAndPoles<TInput, TOutput>(
        [ConjugatePairs] IReadOnlyList<Complex> zeros,
        [ConjugatePairs] IReadOnlyList<Complex> poles,
        double gain
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(RationalRealization.OfRoots(zeros, poles, gain).WithPorts<TInput, TOutput>());

    /// <inheritdoc cref="FromZerosAndPoles{TInput, TOutput}"/>
    [Computes(Operation.Roots)]
    public static ContinuousStateSpace<Dynamic, Dynamic, Dynamic> FromZerosAndPoles(
        [ConjugatePairs] IReadOnlyList<Complex> zeros,
        [ConjugatePairs] IReadOnlyList<Complex> poles,
        double gain
    ) => FromZerosAndPoles<Dynamic, Dynamic>(zeros, poles, gain);

    /// <summary>The controller Kp + Ki/s + Kd·s/(Tf·s + 1). It has a state only for each term that needs one.</summary>
    /// <param name="proportional">Kp.</param>
    /// <param name="integral">Ki.</param>
    /// <param name="derivative">Kd.</param>
    /// <param name="filterTime">Tf, which must be positive if there is a derivative.</param>
    [Computes(Operation.Pid)]
    public static ContinuousStateSpace<Dynamic, TInput, TOutput> Pid<TInput, TOutput>(
        double proportional,
        double integral = 0,
        double derivative = 0,
        double filterTime = 0
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(RationalRealization.Pid(proportional, integral, derivative, filterTime).WithPorts<TInput, TOutput>());

    /// <inheritdoc cref="Pid{TInput, TOutput}"/>
    [Computes(Operation.Pid)]
    public static ContinuousStateSpace<Dynamic, Dynamic, Dynamic> Pid(
        double proportional,
        double integral = 0,
        double derivative = 0,
        double filterTime = 0
    ) => Pid<Dynamic, Dynamic>(proportional, integral, derivative, filterTime);

    /// <summary>The Padé approximation of a delay, exp(−s · delay). Its gain is 1 at every frequency.</summary>
    /// <param name="delay">The delay.</param>
    /// <param name="order">The number of states, from 1 to 20. The phase is close up to about order/delay.</param>
    [Computes(Operation.Delay)]
    public static ContinuousStateSpace<Dynamic, TPort, TPort> PadeDelay<TPort>(double delay, int order)
        where TPort : struct, IDimension<TPort> =>
        new(RationalRealization.Pade(delay, order).WithPorts<TPort, TPort>());

    /// <inheritdoc cref="PadeDelay{TPort}"/>
    [Computes(Operation.Delay)]
    public static ContinuousStateSpace<Dynamic, Dynamic, Dynamic> PadeDelay(double delay, int order) =>
        PadeDelay<Dynamic>(delay, order);
}
