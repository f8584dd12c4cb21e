namespace Typed;

/// <summary>A minimal system whose two Gramians are equal and diagonal.</summary>
/// <typeparam name="TSystem">The type of the balanced system.</typeparam>
/// <typeparam name="TState">The dimension of the original state.</typeparam>
/// <param name="System">
/// The balanced system. Each state has the sign that makes the largest entry in its row of B positive.
/// </param>
/// <param name="HankelSingularValues">The diagonal of both Gramians.</param>
/// <param name="ToBalanced">The T that takes an original state to a balanced one.</param>
/// <param name="FromBalanced">The right inverse of T.</param>
public sealed record BalancedRealization<TSystem, TState>(
    TSystem System,
    IReadOnlyList<double> HankelSingularValues,
    Matrix<Dynamic, TState> ToBalanced,
    Matrix<TState, Dynamic> FromBalanced
)
    where TState : struct, IDimension<TState>
{
    /// <summary>
    /// Whether every state was kept. If not, those whose Hankel values are zero to within rounding were removed.
    /// </summary>
    public bool WasMinimal => ToBalanced.RowCount == ToBalanced.ColumnCount;
}
