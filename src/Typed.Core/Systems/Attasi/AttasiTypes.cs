namespace Typed;

/// <summary>The sign s of a drift in an Attasi Gramian's factor exp(sAτ).</summary>
public enum TimeDirection
{
    /// <summary>exp(Aτ), as in the reachability Gramian.</summary>
    Forward = 1,

    /// <summary>exp(−Aτ), as in the controllability Gramian.</summary>
    Backward = -1,
}

/// <summary>The one Gramian of the four that converges over the whole quadrant.</summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <param name="Value">The Gramian.</param>
/// <param name="Direction1">The direction in which the first drift decays.</param>
/// <param name="Direction2">The direction in which the second drift decays.</param>
public sealed record ConvergentGramian<TState>(Matrix<TState, TState> Value, TimeDirection Direction1, TimeDirection Direction2)
    where TState : struct, IDimension<TState>;

/// <summary>A matrix from an adaptive method.</summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <param name="Value">The matrix.</param>
/// <param name="RelativeError">An estimate of the largest error in an entry, over the largest entry.</param>
public sealed record MatrixEstimate<TState>(Matrix<TState, TState> Value, double RelativeError)
    where TState : struct, IDimension<TState>;

/// <summary>The state and output at one point.</summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
/// <param name="State">The state.</param>
/// <param name="Output">The output.</param>
public sealed record PointResponse<TState, TOutput>(TState State, TOutput Output)
    where TState : struct, IDimension<TState>
    where TOutput : struct, IDimension<TOutput>;

/// <summary>States and outputs over a grid of the two times.</summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
/// <param name="States">The states.</param>
/// <param name="Outputs">The outputs.</param>
public sealed record GridResponse<TState, TOutput>(Grid<TState> States, Grid<TOutput> Outputs)
    where TState : struct, IDimension<TState>
    where TOutput : struct, IDimension<TOutput>;
