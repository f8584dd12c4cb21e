using Typed.Contracts;
using Typed.Matrices;

namespace Typed;

public static partial class DiscreteStateSpace
{
    /// <summary>A positive system: A is nonnegative, and B, C and D are nonnegative. A matrix that is left out is zero.</summary>
    /// <exception cref="TypedException">A condition is broken.</exception>
    [SystemFactory]
    public static DiscreteStateSpace<TState, TInput, TOutput> CreatePositive<TState, TInput, TOutput>(
        [Nonnegative] IMatrix<TState, TState>? a = null,
        [Nonnegative] IMatrix<TState, TInput>? b = null,
        [Nonnegative] IMatrix<TOutput, TState>? c = null,
        [Nonnegative] IMatrix<TOutput, TInput>? d = null
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        DiscreteStateSpace<TState, TInput, TOutput> system = Create(a, b, c, d);
        Arguments.ThrowIfViolated(system.PositivityViolations());
        return system;
    }

    /// <summary>A positive system with no outputs.</summary>
    /// <exception cref="TypedException">A condition is broken.</exception>
    [SystemFactory]
    public static DiscreteStateSpace<TState, TInput, Dynamic> CreatePositive<TState, TInput>(
        [Nonnegative] IMatrix<TState, TState>? a = null,
        [Nonnegative] IMatrix<TState, TInput>? b = null
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput> => CreatePositive<TState, TInput, Dynamic>(a, b);
}
