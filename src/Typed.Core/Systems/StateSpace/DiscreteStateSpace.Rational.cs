using System.Numerics;
using Typed.CompilerServices;
using Typed.Contracts;
using Typed.Systems;

namespace Typed;

public static partial class DiscreteStateSpace
{
    /// <summary>The system with one input and one output whose transfer function is a ratio of polynomials.</summary>
    /// <param name="numerator">Its coefficients, with the highest power of z first.</param>
    /// <param name="denominator">The same, of a degree that is at least the numerator's.</param>
    /// <param name="sampleTime">The time between steps, if it is known.</param>
    [Computes(Operation.Polynomials)]
    public static DiscreteStateSpace<Dynamic, TInput, TOutput> FromTransferFunction<TInput, TOutput>(
        IReadOnlyList<double> numerator,
        IReadOnlyList<double> denominator,
        [PositiveNumber] double? sampleTime = null
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(
            RationalRealization.OfPolynomials(numerator, denominator).WithPorts<TInput, TOutput>(),
            TimeBase.Discrete(sampleTime)
        );

    /// <inheritdoc cref="FromTransferFunction{TInput, TOutput}"/>
    [Computes(Operation.Polynomials)]
    public static DiscreteStateSpace<Dynamic, Dynamic, Dynamic> FromTransferFunction(
        IReadOnlyList<double> numerator,
        IReadOnlyList<double> denominator,
        [PositiveNumber] double? sampleTime = null
    ) => FromTransferFunction<Dynamic, Dynamic>(numerator, denominator, sampleTime);

    /// <summary>
    /// The system with one input and one output whose transfer function is gain · ∏(z − zero) / ∏(z − pole).
    /// </summary>
    /// <param name="zeros">The zeros, with the complex ones in conjugate pairs.</param>
    /// <param name="poles">The poles, likewise, and at least as many.</param>
    /// <param name="gain">The leading coefficient, which is not the DC gain.</param>
    /// <param name="sampleTime">The time between steps, if it is known.</param>
    [Computes(Operation.Roots)]
    public static DiscreteStateSpace<Dynamic, TInput, TOutput> FromZerosAndPoles<TInput, TOutput>(
        [ConjugatePairs] IReadOnlyList<Complex> zeros,
        [ConjugatePairs] IReadOnlyList<Complex> poles,
        double gain,
        [PositiveNumber] double? sampleTime = null
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(
            RationalRealization.OfRoots(zeros, poles, gain).WithPorts<TInput, TOutput>(),
            TimeBase.Discrete(sampleTime)
        );

    /// <inheritdoc cref="FromZerosAndPoles{TInput, TOutput}"/>
    [Computes(Operation.Roots)]
    public static DiscreteStateSpace<Dynamic, Dynamic, Dynamic> FromZerosAndPoles(
        [ConjugatePairs] IReadOnlyList<Complex> zeros,
        [ConjugatePairs] IReadOnlyList<Complex> poles,
        double gain,
        [PositiveNumber] double? sampleTime = null
    ) => FromZerosAndPoles<Dynamic, Dynamic>(zeros, poles, gain, sampleTime);
}
