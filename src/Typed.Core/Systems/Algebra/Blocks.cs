using Typed.CompilerServices;
using Typed.Systems;
using static Typed.SystemAnalysis;

namespace Typed;

public static partial class Family
{
    /// <summary>
    /// The minimal system for a matrix of transfer functions, so that a pole which its entries share counts once.
    /// </summary>
    /// <param name="rows">For each output, the system from each input.</param>
    /// <exception cref="TypedException">The rows, their ports or their sample times do not fit.</exception>
    [Computes(Operation.BlockGrid)]
    public static Family<Dynamic, Dynamic, Dynamic> FromTransferFunctions(
        IReadOnlyList<IReadOnlyList<Operand<Dynamic, Dynamic, Dynamic>>> rows
    ) =>
        new Family<Dynamic, Dynamic, Dynamic>(
            Diagram.Grid(rows, block => DiagramOf(block, nameof(rows)))
        ).MinimalRealization();
}
