using Typed.Contracts;
using Typed.Systems;

namespace Typed;

/// <summary>
/// Any 1D system: state-space or descriptor, in continuous or discrete time. <see cref="SystemAnalysis"/> defines the
/// analysis for all of them. Only Typed's own systems implement it.
/// </summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
[UnitRules("A: E/C", "B: E/C", "C: R/C", "D: R/C")]
public partial interface ILinearSystem<TState, TInput, TOutput>
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    /// <summary>The matrix of the state. A descriptor system has an E as well.</summary>
    Matrix<TState, TState> A { get; }

    /// <summary>The input matrix.</summary>
    Matrix<TState, TInput> B { get; }

    /// <summary>The output matrix.</summary>
    Matrix<TOutput, TState> C { get; }

    /// <summary>The direct feedthrough.</summary>
    Matrix<TOutput, TInput> D { get; }

    /// <summary>The number of states.</summary>
    int Order { get; }

    internal LinearModel Model { get; }
}

/// <summary>
/// Anything in continuous time that can be connected with a system that has delays: another such, or any 1D system. Only Typed's
/// own systems implement it.
/// </summary>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
public interface IContinuousBlock<TInput, TOutput>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    internal Diagram Diagram { get; }
}

/// <summary>A 1D system in continuous time. Any two can be connected.</summary>
/// <inheritdoc cref="ILinearSystem{TState, TInput, TOutput}" path="/typeparam"/>
public partial interface IContinuousSystem<TState, TInput, TOutput>
    : ILinearSystem<TState, TInput, TOutput>,
        IContinuousBlock<TInput, TOutput>
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    Diagram IContinuousBlock<TInput, TOutput>.Diagram => SystemAnalysis.DiagramOf(this);
}

/// <summary>A 1D system in discrete time. Any two can be connected, unless their sample times differ.</summary>
/// <inheritdoc cref="ILinearSystem{TState, TInput, TOutput}" path="/typeparam"/>
public partial interface IDiscreteSystem<TState, TInput, TOutput> : ILinearSystem<TState, TInput, TOutput>
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    /// <summary>
    /// The time between steps, or null if it is not known. <c>Discretize</c> sets it, and every system that is made
    /// from this one keeps it.
    /// </summary>
    double? SampleTime { get; }
}
