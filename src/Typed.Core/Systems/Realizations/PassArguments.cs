using Typed.Arrays;
using Typed.Matrices;

namespace Typed.Systems;

/// <summary>Checks the matrices of a repetitive process, in either kind of time.</summary>
internal static class PassArguments
{
    /// <summary>The 1D system of one pass, from the last profile and the input to the next profile. What is left out is zero.</summary>
    public static Realization Whole<TState, TInput, TOutput>(
        IMatrix<TState, TState>? a,
        IMatrix<TState, TInput>? b,
        IMatrix<TState, TOutput>? b0,
        IMatrix<TOutput, TState>? c,
        IMatrix<TOutput, TInput>? d,
        IMatrix<TOutput, TOutput>? d0
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        int n = Arguments.Size<TState>(nameof(a), a?.RowCount, b?.RowCount, b0?.RowCount, c?.ColumnCount),
            m = Arguments.Size<TInput>(nameof(b), b?.ColumnCount, d?.ColumnCount),
            p = Arguments.Size<TOutput>(nameof(c), c?.RowCount, d?.RowCount, d0?.RowCount, b0?.ColumnCount);
        (Dense drift, Dense input) = (Arguments.OrZero(a, n, n, nameof(a)), Arguments.OrZero(b, n, m, nameof(b)));
        (Dense output, Dense direct) = (Arguments.OrZero(c, p, n, nameof(c)), Arguments.OrZero(d, p, m, nameof(d)));
        return new(
            [drift],
            Dense.Beside(Arguments.OrZero(b0, n, p, nameof(b0)), input),
            output,
            Dense.Beside(Arguments.OrZero(d0, p, p, nameof(d0)), direct)
        );
    }
}
