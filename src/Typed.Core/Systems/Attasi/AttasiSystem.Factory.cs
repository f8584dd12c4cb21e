using System.Runtime.CompilerServices;
using Typed.Contracts;
using Typed.Errors;
using Typed.Systems;

namespace Typed;

/// <summary>Creates Attasi 2D systems: ∂²x/∂t₁∂t₂ = A₁ ∂x/∂t₂ + A₂ ∂x/∂t₁ − A₁A₂x + Bu, y = Cx + Du.</summary>
[UnitRules("a1: R/C/P", "a2: R/C/Q", "b: R/C/P/Q", "c: R/C", "d: R/C")]
public static class AttasiSystem
{
    /// <summary>A system with constant matrices. A matrix that is left out is zero.</summary>
    /// <param name="a1">The drift along t₁.</param>
    /// <param name="a2">The drift along t₂, which must commute with the first.</param>
    /// <param name="b">The input matrix.</param>
    /// <param name="c">The output matrix.</param>
    /// <param name="d">The direct feedthrough.</param>
    /// <param name="tolerance">
    /// The relative error of the entries, where it is more than rounding: 1e-4 for matrices typed to four digits.
    /// </param>
    /// <exception cref="TypedException">
    /// The drifts do not commute, dynamic sizes do not fit, or an entry is not finite.
    /// </exception>
    [SystemFactory]
    public static AttasiSystem<TState, TInput, TOutput> Create<TState, TInput, TOutput>(
        [CommutesWith(nameof(a2))] IMatrix<TState, TState>? a1 = null,
        IMatrix<TState, TState>? a2 = null,
        [Reachable(nameof(a1), nameof(a2))] IMatrix<TState, TInput>? b = null,
        IMatrix<TOutput, TState>? c = null,
        IMatrix<TOutput, TInput>? d = null,
        double tolerance = 0
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(Realization.From([(a1, nameof(a1)), (a2, nameof(a2))], b, c, d), tolerance);

    /// <summary>A system with constant matrices and no outputs.</summary>
    [SystemFactory]
    public static AttasiSystem<TState, TInput, Dynamic> Create<TState, TInput>(
        [CommutesWith(nameof(a2))] IMatrix<TState, TState>? a1 = null,
        IMatrix<TState, TState>? a2 = null,
        [Reachable(nameof(a1), nameof(a2))] IMatrix<TState, TInput>? b = null,
        double tolerance = 0
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput> => Create<TState, TInput, Dynamic>(a1, a2, b, null, null, tolerance);

    /// <summary>A system with constant matrices and no inputs. Pass <paramref name="c"/> by name.</summary>
    [SystemFactory]
    [OverloadResolutionPriority(-1)]
    public static AttasiSystem<TState, Dynamic, TOutput> Create<TState, TOutput>(
        [CommutesWith(nameof(a2))] IMatrix<TState, TState>? a1 = null,
        IMatrix<TState, TState>? a2 = null,
        IMatrix<TState, Dynamic>? b = null,
        IMatrix<TOutput, TState>? c = null,
        double tolerance = 0
    )
        where TState : struct, IDimension<TState>
        where TOutput : struct, IDimension<TOutput> => Create<TState, Dynamic, TOutput>(a1, a2, b, c, null, tolerance);

    /// <summary>A system with constant matrices, and neither inputs nor outputs.</summary>
    [SystemFactory]
    public static AttasiSystem<TState, Dynamic, Dynamic> Create<TState>(
        [CommutesWith(nameof(a2))] IMatrix<TState, TState>? a1 = null,
        IMatrix<TState, TState>? a2 = null,
        double tolerance = 0
    )
        where TState : struct, IDimension<TState> =>
        Create<TState, Dynamic, Dynamic>(a1, a2, null, null, null, tolerance);

    /// <summary>
    /// A system whose matrices are functions of time. They must be pure, and are called only inside the region of each
    /// computation, across which the drifts are then checked to commute. Give the dimensions as type arguments, and a
    /// lambda can return a literal.
    /// </summary>
    /// <param name="a1">A₁(t₁).</param>
    /// <param name="a2">A₂(t₂), which must commute with A₁(t₁) for every pair of times.</param>
    /// <param name="b">B(t₁, t₂).</param>
    /// <param name="c">C(t₁, t₂), or null for zero.</param>
    /// <param name="d">D(t₁, t₂), or null for zero.</param>
    /// <param name="tolerance">The relative error of the drifts' entries, where it is more than rounding.</param>
    public static VaryingAttasiSystem<TState, TInput, TOutput> CreateVarying<TState, TInput, TOutput>(
        Func<double, IMatrix<TState, TState>> a1,
        Func<double, IMatrix<TState, TState>> a2,
        Func<double, double, IMatrix<TState, TInput>> b,
        Func<double, double, IMatrix<TOutput, TState>>? c = null,
        Func<double, double, IMatrix<TOutput, TInput>>? d = null,
        double tolerance = 0
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(a1);
        ArgumentNullException.ThrowIfNull(a2);
        ArgumentNullException.ThrowIfNull(b);
        Guard.Tolerance(tolerance);
        return new(a1, a2, b, c, d, tolerance);
    }

    /// <summary>A system whose matrices are functions of time, with no outputs.</summary>
    public static VaryingAttasiSystem<TState, TInput, Dynamic> CreateVarying<TState, TInput>(
        Func<double, IMatrix<TState, TState>> a1,
        Func<double, IMatrix<TState, TState>> a2,
        Func<double, double, IMatrix<TState, TInput>> b,
        double tolerance = 0
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput> =>
        CreateVarying<TState, TInput, Dynamic>(a1, a2, b, null, null, tolerance);
}
