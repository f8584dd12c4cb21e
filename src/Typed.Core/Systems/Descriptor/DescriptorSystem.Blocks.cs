using Typed.CompilerServices;
using Typed.Contracts;
using Typed.Systems;
using Typed.Systems.Descriptor;
using static Typed.SystemAnalysis;

namespace Typed;

public static partial class DescriptorSystem
{
    /// <summary>
    /// The system whose transfer function is a ratio of polynomials of any degrees, each with its highest power of z first.
    /// </summary>
    [Computes(Operation.Polynomials)]
    public static DescriptorSystem<Dynamic, Dynamic, Dynamic> FromTransferFunction(
        IReadOnlyList<double> numerator,
        IReadOnlyList<double> denominator,
        [PositiveNumber] double? sampleTime = null
    ) =>
        new(
            DescriptorModel.Of(RationalRealization.OfAnyDegrees(numerator, denominator), TimeBase.Discrete(sampleTime))
        );

    /// <summary>The same equations as a descriptor system, with the identity for E.</summary>
    [Computes(Operation.Retyping)]
    public static DescriptorSystem<TState, TInput, TOutput> ToDescriptor<TState, TInput, TOutput>(
        this DiscreteStateSpace<TState, TInput, TOutput> system
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => new(DiagramOf(system));

    /// <summary>The system that gives the input from the output. It need not be proper. The input joins the state.</summary>
    /// <exception cref="TypedException">The transfer function is not square, or is singular at every point.</exception>
    [Computes(Operation.BlockInverse)]
    public static DescriptorSystem<Joined<TState, TInput>, TOutput, TInput> Inverse<TState, TInput, TOutput>(
        this IDiscreteSystem<TState, TInput, TOutput> system
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(DescriptorModel.Inverse(DiagramOf(system), system.Model.Time));
}
