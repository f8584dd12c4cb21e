using Typed.Errors;
using Typed.Matrices;
using Typed.Rules;

namespace Typed.Systems;

/// <summary>The choice of one output and one input.</summary>
internal static class Channels
{
    /// <summary>An index may be left out if there is no other.</summary>
    public static (int Output, int Input) Pick<TOutput, TInput>(int? output, int? input, int outputs, int inputs)
        where TOutput : struct, IDimension<TOutput>
        where TInput : struct, IDimension<TInput> =>
        (Port<TOutput>(output, outputs, nameof(output)), Port<TInput>(input, inputs, nameof(input)));

    /// <summary>One entry of each matrix.</summary>
    public static double[] Entries<TOutput, TInput>(
        IReadOnlyList<Matrix<TOutput, TInput>> values,
        int? output,
        int? input
    )
        where TOutput : struct, IDimension<TOutput>
        where TInput : struct, IDimension<TInput> =>
        [
            .. from value in values
            let at = Pick<TOutput, TInput>(output, input, value.RowCount, value.ColumnCount)
            select value[at.Output, at.Input],
        ];

    private static int Port<TPort>(int? index, int count, string name)
        where TPort : struct, IDimension<TPort> =>
        index is null && count != 1
            ? throw Failure.Invalid(
                name,
                $"'{name}' must be given, since the system has {Wording.Count(count, name, name + "s")}"
            )
            : MatrixOperations.Index<TPort>(index ?? 0, count, name);
}
