using Typed.Arrays;
using Typed.Contracts;
using Typed.Matrices;
using Typed.Printing;
using Typed.Systems;

namespace Typed;

/// <summary>A nonlinear plant near one point.</summary>
/// <inheritdoc cref="NonlinearSystem{TState, TInput, TOutput}" path="/typeparam"/>
[UnitRules("Rate: R/T")]
public sealed class Linearization<TState, TInput, TOutput>
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    internal Linearization(Dense slopes, Dense errors, TState rate)
    {
        (int n, int inputs, int outputs) = (
            rate.AsSpan().Length,
            slopes.Columns - rate.AsSpan().Length,
            slopes.Rows - rate.AsSpan().Length
        );
        System = new(
            new Realization(
                [slopes.Slice(0, 0, n, n)],
                slopes.Slice(0, n, n, inputs),
                slopes.Slice(n, 0, outputs, n),
                slopes.Slice(n, n, outputs, inputs)
            )
        );
        Rate = rate;
        Errors = new(
            errors,
            MatrixParts.Joined(Parts<TState>.Of(n, null), Parts<TOutput>.Of(outputs, null)),
            MatrixParts.Joined(Parts<TState>.Of(n, null), Parts<TInput>.Of(inputs, null))
        );
    }

    /// <summary>The system that the deviations from the point follow.</summary>
    public ContinuousStateSpace<TState, TInput, TOutput> System { get; }

    /// <summary>f at the point. Unless it is zero, the point is no equilibrium, and the system leaves it out.</summary>
    public TState Rate { get; }

    /// <summary>An estimate of the error of each entry of [A B; C D]. At a kink it covers the slopes on both sides.</summary>
    public Matrix<Joined<TState, TOutput>, Joined<TState, TInput>> Errors { get; }

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(Linearization<,,>),
            (nameof(System), System),
            (nameof(Rate), Rate),
            (nameof(Errors), Errors)
        );
}
