using Typed.CompilerServices;
using Typed.Errors;
using Typed.Systems;
using static Typed.SystemAnalysis;

namespace Typed;

public static partial class DiscreteStateSpace
{
    /// <summary>The system with no state, whose output is a number times its input.</summary>
    [Computes(Operation.StaticGain)]
    public static DiscreteStateSpace<Dynamic, Dynamic, Dynamic> Gain(double gain) =>
        new(Diagram.Gain(gain, 1, nameof(gain)));

    /// <summary>The system with no state, whose output is a matrix times its input.</summary>
    [Computes(Operation.StaticGain)]
    public static DiscreteStateSpace<Dynamic, TInput, TOutput> Gain<TInput, TOutput>(IMatrix<TOutput, TInput> gain)
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => new(Diagram.Gain(gain, nameof(gain)));

    /// <summary>The system that gives the input from the output, in the same state. Its poles are this one's zeros.</summary>
    /// <exception cref="TypedException">D is not square, or is singular. <c>ToDescriptor().Inverse()</c> needs no D.</exception>
    [Computes(Operation.BlockInverse)]
    public static DiscreteStateSpace<TState, TOutput, TInput> Inverse<TState, TInput, TOutput>(
        this DiscreteStateSpace<TState, TInput, TOutput> system
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => new(DiagramOf(system).ProperInverse());

    /// <summary>The block that passes its input on after a number of steps, with a state for each.</summary>
    public static DiscreteStateSpace<Dynamic, Dynamic, Dynamic> Delay(int steps)
    {
        Guard.AtLeast(steps, 0, nameof(steps));
        Guard.Order(steps, nameof(steps));
        return new(Diagram.Of(Realization.OfShifts([steps])));
    }
}
