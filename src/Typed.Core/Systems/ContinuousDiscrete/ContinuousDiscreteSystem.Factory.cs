using Typed.Contracts;
using Typed.Matrices;

namespace Typed;

/// <summary>
/// Creates continuous-discrete 2D systems: ẋ(t, i+1) = A₀x(t, i) + A₁ẋ(t, i) + A₂x(t, i+1) + B₀u(t, i) + B₁u̇(t, i) +
/// B₂u(t, i+1). A matrix that is left out is zero. A tolerance makes entries up to that fraction of a matrix's largest
/// count as zero.
/// </summary>
[UnitRules("a0: R/C/T", "a1: R/C", "a2: R/C/T", "b0: R/C/T", "b1: R/C", "b2: R/C/T")]
public static class ContinuousDiscreteSystem
{
    /// <summary>A system with any matrices.</summary>
    /// <exception cref="TypedException">Dynamic sizes do not fit, or an entry is not finite.</exception>
    [SystemFactory]
    public static ContinuousDiscreteSystem<TState, TInput> Create<TState, TInput>(
        IMatrix<TState, TState>? a0 = null,
        IMatrix<TState, TState>? a1 = null,
        IMatrix<TState, TState>? a2 = null,
        IMatrix<TState, TInput>? b0 = null,
        IMatrix<TState, TInput>? b1 = null,
        IMatrix<TState, TInput>? b2 = null,
        double tolerance = 0
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput> => new(a0, a1, a2, b0, b1, b2, tolerance, positive: false);

    /// <summary>A system with any matrices, and no inputs.</summary>
    [SystemFactory]
    public static ContinuousDiscreteSystem<TState, Dynamic> Create<TState>(
        IMatrix<TState, TState>? a0 = null,
        IMatrix<TState, TState>? a1 = null,
        IMatrix<TState, TState>? a2 = null,
        double tolerance = 0
    )
        where TState : struct, IDimension<TState> => new(a0, a1, a2, null, null, null, tolerance, positive: false);

    /// <summary>A positive system: A₂ is Metzler, and A₀, A₁, A₀ + A₁A₂ and each B are nonnegative.</summary>
    /// <exception cref="TypedException">A condition is broken.</exception>
    [SystemFactory]
    public static ContinuousDiscreteSystem<TState, TInput> CreatePositive<TState, TInput>(
        [Nonnegative, NonnegativePlusProduct(nameof(a1), nameof(a2))] IMatrix<TState, TState>? a0 = null,
        [Nonnegative] IMatrix<TState, TState>? a1 = null,
        [Metzler] IMatrix<TState, TState>? a2 = null,
        [Nonnegative] IMatrix<TState, TInput>? b0 = null,
        [Nonnegative] IMatrix<TState, TInput>? b1 = null,
        [Nonnegative] IMatrix<TState, TInput>? b2 = null,
        double tolerance = 0
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput> => new(a0, a1, a2, b0, b1, b2, tolerance, positive: true);

    /// <summary>A positive system with no inputs.</summary>
    /// <exception cref="TypedException">A condition is broken.</exception>
    [SystemFactory]
    public static ContinuousDiscreteSystem<TState, Dynamic> CreatePositive<TState>(
        [Nonnegative, NonnegativePlusProduct(nameof(a1), nameof(a2))] IMatrix<TState, TState>? a0 = null,
        [Nonnegative] IMatrix<TState, TState>? a1 = null,
        [Metzler] IMatrix<TState, TState>? a2 = null,
        double tolerance = 0
    )
        where TState : struct, IDimension<TState> => new(a0, a1, a2, null, null, null, tolerance, positive: true);

    /// <summary>
    /// A positive system whose nonnegative inputs reach every nonnegative state in one pass: A₂ is diagonal, and B₀ is
    /// monomial.
    /// </summary>
    /// <exception cref="TypedException">A condition is broken.</exception>
    [SystemFactory]
    public static ContinuousDiscreteSystem<TState, TInput> CreateReachable<TState, TInput>(
        [Nonnegative, NonnegativePlusProduct(nameof(a1), nameof(a2))] IMatrix<TState, TState>? a0 = null,
        [Nonnegative] IMatrix<TState, TState>? a1 = null,
        [Metzler, Diagonal] IMatrix<TState, TState>? a2 = null,
        [Nonnegative, Monomial] IMatrix<TState, TInput>? b0 = null,
        double tolerance = 0
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
    {
        ContinuousDiscreteSystem<TState, TInput> system = CreatePositive(a0, a1, a2, b0, tolerance: tolerance);
        Arguments.ThrowIfViolated(system.ReachabilityViolations());
        return system;
    }
}
