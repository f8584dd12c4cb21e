using Typed.Printing;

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
    /// <inheritdoc cref="BalancedRealization{TSystem, TState}" path="/param[@name='HankelSingularValues']/node()"/>
    /// </summary>
    public IReadOnlyList<double> HankelSingularValues
    {
        get;
        init => field = value.ToValueList();
    } = HankelSingularValues.ToValueList();

    /// <summary>
    /// Whether every state was kept. If not, those whose Hankel values are zero to within rounding were removed.
    /// </summary>
    public bool WasMinimal => ToBalanced.RowCount == ToBalanced.ColumnCount;

    /// <summary>Whether the values are equal, those that define the system included.</summary>
    public bool Equals(BalancedRealization<TSystem, TState>? other) =>
        other is not null
        && Contents.AreEqual(System, other.System)
        && (HankelSingularValues, ToBalanced, FromBalanced).Equals(
            (other.HankelSingularValues, other.ToBalanced, other.FromBalanced)
        );

    /// <inheritdoc/>
    public override int GetHashCode() =>
        HashCode.Combine(Contents.Hash(System), HankelSingularValues, ToBalanced, FromBalanced);

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(BalancedRealization<,>),
            (nameof(System), System),
            (nameof(HankelSingularValues), HankelSingularValues),
            (nameof(ToBalanced), ToBalanced),
            (nameof(FromBalanced), FromBalanced)
        );
}
