using System.Numerics;
using Typed.CompilerServices;
using Typed.Contracts;
using Typed.Printing;

namespace Typed;

/// <summary>The state feedback u = −Kx.</summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <param name="Gain">K.</param>
/// <param name="Poles">The eigenvalues of A − BK, by rising real and then imaginary part.</param>
[UnitRules("Gain: R/C")]
public sealed record FeedbackDesign<TState, TInput>(
    [property: Computes(Operation.Gain)] Matrix<TInput, TState> Gain,
    IReadOnlyList<Complex> Poles
)
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
{
    /// <summary><inheritdoc cref="FeedbackDesign{TState, TInput}" path="/param[@name='Poles']/node()"/></summary>
    public IReadOnlyList<Complex> Poles
    {
        get;
        init => field = value.ToValueList();
    } = Poles.ToValueList();

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(nameof(FeedbackDesign<,>), (nameof(Gain), Gain), (nameof(Poles), Poles));
}

/// <summary>The observer whose estimate has the derivative, or next value, Ax̂ + Bu + L(y − Cx̂ − Du).</summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
/// <param name="Gain">L.</param>
/// <param name="Poles">The eigenvalues of A − LC, by rising real and then imaginary part.</param>
[UnitRules("Gain: R/C/D")]
public sealed record ObserverDesign<TState, TOutput>(
    [property: Computes(Operation.Gain)] Matrix<TState, TOutput> Gain,
    IReadOnlyList<Complex> Poles
)
    where TState : struct, IDimension<TState>
    where TOutput : struct, IDimension<TOutput>
{
    /// <summary><inheritdoc cref="ObserverDesign{TState, TOutput}" path="/param[@name='Poles']/node()"/></summary>
    public IReadOnlyList<Complex> Poles
    {
        get;
        init => field = value.ToValueList();
    } = Poles.ToValueList();

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(nameof(ObserverDesign<,>), (nameof(Gain), Gain), (nameof(Poles), Poles));
}

/// <summary>The state feedback u = −Kx of least quadratic cost.</summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <param name="Gain">K.</param>
/// <param name="Cost">The solution X of the Riccati equation. The least cost from a state x is xᵀXx.</param>
/// <param name="Poles">The eigenvalues of A − BK, by rising real and then imaginary part.</param>
[UnitRules("Gain: R/C", "Cost: J/R/C")]
public sealed record LqrDesign<TState, TInput>(
    [property: Computes(Operation.Gain)] Matrix<TInput, TState> Gain,
    Matrix<TState, TState> Cost,
    IReadOnlyList<Complex> Poles
)
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
{
    /// <summary><inheritdoc cref="LqrDesign{TState, TInput}" path="/param[@name='Poles']/node()"/></summary>
    public IReadOnlyList<Complex> Poles
    {
        get;
        init => field = value.ToValueList();
    } = Poles.ToValueList();

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(nameof(LqrDesign<,>), (nameof(Gain), Gain), (nameof(Cost), Cost), (nameof(Poles), Poles));
}

/// <summary>
/// The steady-state Kalman filter, whose estimate has the derivative, or next value, Ax̂ + Bu + L(y − Cx̂ − Du).
/// </summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
/// <param name="Gain">L. In discrete time, that x̂ is a prediction from the outputs before its own step.</param>
/// <param name="UpdateGain">
/// In discrete time, the M for which x̂ + M(y − Cx̂ − Du) takes in the output of the same step. In continuous time
/// there is no such update, and it is zero. </param>
/// <param name="Covariance">The covariance of x − x̂, which solves the Riccati equation.</param>
/// <param name="Poles">The eigenvalues of A − LC, by rising real and then imaginary part.</param>
[UnitRules("Gain: R/C/D", "UpdateGain: R/C", "Covariance: R C")]
public sealed record KalmanDesign<TState, TOutput>(
    [property: Computes(Operation.Gain)] Matrix<TState, TOutput> Gain,
    Matrix<TState, TOutput> UpdateGain,
    Matrix<TState, TState> Covariance,
    IReadOnlyList<Complex> Poles
)
    where TState : struct, IDimension<TState>
    where TOutput : struct, IDimension<TOutput>
{
    /// <summary><inheritdoc cref="KalmanDesign{TState, TOutput}" path="/param[@name='Poles']/node()"/></summary>
    public IReadOnlyList<Complex> Poles
    {
        get;
        init => field = value.ToValueList();
    } = Poles.ToValueList();

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(KalmanDesign<,>),
            (nameof(Gain), Gain),
            (nameof(UpdateGain), UpdateGain),
            (nameof(Covariance), Covariance),
            (nameof(Poles), Poles)
        );
}
