using Typed.Kernels;

namespace Typed.Systems;

/// <summary>A user's function of the state, as a filter sees it.</summary>
internal interface IStateFunction
{
    /// <summary>Writes the value at a state.</summary>
    void Evaluate(ReadOnlySpan<double> state, Span<double> value);

    /// <summary>Takes another value from one.</summary>
    void Subtract(Span<double> value, ReadOnlySpan<double> other);
}

/// <summary>
/// Takes an estimate and its covariance through a function. Each row of the result has the function's part after some columns, which
/// hold the state's part if there are any.
/// </summary>
internal abstract class Propagation
{
    /// <returns>For each row of the result, its coordinates in the belief's compact rows; or null if it comes from that row itself.</returns>
    public abstract WeightedRows? Through(IStateFunction function, Belief belief, WeightedRows result);
}
