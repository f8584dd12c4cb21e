using Typed.Matrices;

namespace Typed.Systems;

/// <summary>The sizes of the dynamic parts of a system's state, input and output, where they are known.</summary>
internal sealed record SystemParts(int[]? State = null, int[]? Input = null, int[]? Output = null)
{
    public static SystemParts Unknown { get; } = new();

    /// <summary>What a factory's matrices know.</summary>
    public static SystemParts Of<TState, TInput, TOutput>(
        IMatrix<TState, TState>? a,
        IMatrix<TState, TInput>? b,
        IMatrix<TOutput, TState>? c
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(MatrixParts.Of(a).Rows, MatrixParts.Of(b).Columns, MatrixParts.Of(c).Rows);

    /// <summary>Without the sizes that the types already tell.</summary>
    public SystemParts BeyondTypes<TState, TInput, TOutput>()
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(
            Parts<TState>.Count > 1 ? State : null,
            Parts<TInput>.Count > 1 ? Input : null,
            Parts<TOutput>.Count > 1 ? Output : null
        );
}
