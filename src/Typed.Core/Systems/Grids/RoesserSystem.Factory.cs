using Typed.Arrays;
using Typed.Contracts;
using Typed.Matrices;
using Typed.Systems.Grids;

namespace Typed;

/// <summary>
/// Creates Roesser systems: h(i+1, j) = A₁₁h + A₁₂v + B₁u, v(i, j+1) = A₂₁h + A₂₂v + B₂u and y = C₁h + C₂v + Du, all at (i, j).
/// A matrix that is left out is zero.
/// </summary>
[DiscreteTime]
[UnitRules("a11: R/C", "a12: R/C", "a21: R/C", "a22: R/C", "b1: R/C", "b2: R/C", "c1: R/C", "c2: R/C", "d: R/C")]
public static class RoesserSystem
{
    /// <summary>A system with any matrices.</summary>
    /// <exception cref="TypedException">Dynamic sizes do not fit, or an entry is not finite.</exception>
    [SystemFactory]
    public static RoesserSystem<THorizontal, TVertical, TInput, TOutput> Create<
        THorizontal,
        TVertical,
        TInput,
        TOutput
    >(
        IMatrix<THorizontal, THorizontal>? a11 = null,
        IMatrix<THorizontal, TVertical>? a12 = null,
        IMatrix<TVertical, THorizontal>? a21 = null,
        IMatrix<TVertical, TVertical>? a22 = null,
        IMatrix<THorizontal, TInput>? b1 = null,
        IMatrix<TVertical, TInput>? b2 = null,
        IMatrix<TOutput, THorizontal>? c1 = null,
        IMatrix<TOutput, TVertical>? c2 = null,
        IMatrix<TOutput, TInput>? d = null
    )
        where THorizontal : struct, IDimension<THorizontal>
        where TVertical : struct, IDimension<TVertical>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        int h = Arguments.Size<THorizontal>(
                nameof(a11),
                a11?.RowCount,
                a12?.RowCount,
                a21?.ColumnCount,
                b1?.RowCount,
                c1?.ColumnCount
            ),
            v = Arguments.Size<TVertical>(
                nameof(a22),
                a22?.RowCount,
                a21?.RowCount,
                a12?.ColumnCount,
                b2?.RowCount,
                c2?.ColumnCount
            ),
            m = Arguments.Size<TInput>(nameof(b1), b1?.ColumnCount, b2?.ColumnCount, d?.ColumnCount),
            p = Arguments.Size<TOutput>(nameof(c1), c1?.RowCount, c2?.RowCount, d?.RowCount);
        Dense a = Dense.OfBlocks(
                Arguments.OrZero(a11, h, h, nameof(a11)),
                Arguments.OrZero(a12, h, v, nameof(a12)),
                Arguments.OrZero(a21, v, h, nameof(a21)),
                Arguments.OrZero(a22, v, v, nameof(a22))
            ),
            b = Dense.Stack(Arguments.OrZero(b1, h, m, nameof(b1)), Arguments.OrZero(b2, v, m, nameof(b2))),
            c = Dense.Beside(Arguments.OrZero(c1, p, h, nameof(c1)), Arguments.OrZero(c2, p, v, nameof(c2)));
        return new(new(new([a], b, c, Arguments.OrZero(d, p, m, nameof(d))), h));
    }

    /// <summary>A system with neither inputs nor outputs.</summary>
    [SystemFactory]
    public static RoesserSystem<THorizontal, TVertical, Dynamic, Dynamic> Create<THorizontal, TVertical>(
        IMatrix<THorizontal, THorizontal>? a11 = null,
        IMatrix<THorizontal, TVertical>? a12 = null,
        IMatrix<TVertical, THorizontal>? a21 = null,
        IMatrix<TVertical, TVertical>? a22 = null
    )
        where THorizontal : struct, IDimension<THorizontal>
        where TVertical : struct, IDimension<TVertical> =>
        Create<THorizontal, TVertical, Dynamic, Dynamic>(a11, a12, a21, a22);

    /// <summary>A positive system: no matrix has a negative entry.</summary>
    /// <exception cref="TypedException">One has.</exception>
    [SystemFactory]
    public static RoesserSystem<THorizontal, TVertical, TInput, TOutput> CreatePositive<
        THorizontal,
        TVertical,
        TInput,
        TOutput
    >(
        [Nonnegative] IMatrix<THorizontal, THorizontal>? a11 = null,
        [Nonnegative] IMatrix<THorizontal, TVertical>? a12 = null,
        [Nonnegative] IMatrix<TVertical, THorizontal>? a21 = null,
        [Nonnegative] IMatrix<TVertical, TVertical>? a22 = null,
        [Nonnegative] IMatrix<THorizontal, TInput>? b1 = null,
        [Nonnegative] IMatrix<TVertical, TInput>? b2 = null,
        [Nonnegative] IMatrix<TOutput, THorizontal>? c1 = null,
        [Nonnegative] IMatrix<TOutput, TVertical>? c2 = null,
        [Nonnegative] IMatrix<TOutput, TInput>? d = null
    )
        where THorizontal : struct, IDimension<THorizontal>
        where TVertical : struct, IDimension<TVertical>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        RoesserSystem<THorizontal, TVertical, TInput, TOutput> system = Create(a11, a12, a21, a22, b1, b2, c1, c2, d);
        Arguments.ThrowIfViolated(system.NegativeEntries());
        return system;
    }

    /// <summary>The recursive filter Σ a[k, l] y(i − k, j − l) = Σ b[k, l] u(i − k, j − l). With no denominator, it is a convolution.</summary>
    /// <param name="numerator">b.</param>
    /// <param name="denominator">a, whose first entry must not be zero.</param>
    /// <exception cref="TypedException">That entry is zero, a matrix is empty, or an entry is not finite.</exception>
    public static RoesserSystem<Dynamic, Dynamic, Dynamic, Dynamic> FromFilter(
        IMatrix<Dynamic, Dynamic> numerator,
        IMatrix<Dynamic, Dynamic>? denominator = null
    ) =>
        new(
            FilterRealization.Of(
                Arguments.Finite(numerator, nameof(numerator)),
                denominator is null ? Dense.Identity(1) : Arguments.Finite(denominator, nameof(denominator))
            )
        );
}
