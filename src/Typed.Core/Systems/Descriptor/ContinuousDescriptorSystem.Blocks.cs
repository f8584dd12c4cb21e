using Typed.CompilerServices;
using Typed.Systems;
using Typed.Systems.Descriptor;
using static Typed.SystemAnalysis;

namespace Typed;

public static partial class ContinuousDescriptorSystem
{
    /// <summary>
    /// The system whose transfer function is a ratio of polynomials of any degrees, each with its highest power of s first.
    /// </summary>
    [Computes(Operation.Polynomials)]
    public static ContinuousDescriptorSystem<Dynamic, Dynamic, Dynamic> FromTransferFunction(
        IReadOnlyList<double> numerator,
        IReadOnlyList<double> denominator
    ) => new(DescriptorModel.Of(RationalRealization.OfAnyDegrees(numerator, denominator), TimeBase.Continuous));

    /// <summary>The ideal controller Kp + Ki/s + Kd·s, which is not proper unless Kd is 0.</summary>
    [Computes(Operation.Pid)]
    public static ContinuousDescriptorSystem<Dynamic, Dynamic, Dynamic> Pid(
        double proportional,
        double integral = 0,
        double derivative = 0
    ) => new(DescriptorModel.Of(RationalRealization.IdealPid(proportional, integral, derivative), TimeBase.Continuous));

    /// <summary>The same equations as a descriptor system, with the identity for E.</summary>
    [Computes(Operation.Retyping)]
    public static ContinuousDescriptorSystem<TState, TInput, TOutput> ToDescriptor<TState, TInput, TOutput>(
        this ContinuousStateSpace<TState, TInput, TOutput> system
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => new(DiagramOf(system));

    /// <summary>The system that gives the input from the output. It need not be proper. The input joins the state.</summary>
    /// <exception cref="TypedException">The transfer function is not square, or is singular at every point.</exception>
    [Computes(Operation.BlockInverse)]
    public static ContinuousDescriptorSystem<Joined<TState, TInput>, TOutput, TInput> Inverse<TState, TInput, TOutput>(
        this IContinuousSystem<TState, TInput, TOutput> system
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(DescriptorModel.Inverse(DiagramOf(system), system.Model.Time));
}
