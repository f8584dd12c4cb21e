using Typed.Arrays;

namespace Typed.Systems.Sparse;

/// <summary>A projected system, whose E may be singular or nearly so. The two bases may differ in size, and then it is not square.</summary>
internal sealed record SmallPencil(Dense E, Dense A, Dense B, Dense C, Dense D)
{
    public int Order => A.Columns;

    /// <summary>The congruence with some rows for its basis.</summary>
    public SmallPencil Within(Dense basis)
    {
        Dense e = Dense.Multiply(basis * E, basis.Transposed);
        e.Block.Symmetrize();
        return new(e, Dense.Multiply(basis * A, basis.Transposed), basis * B, Dense.Multiply(C, basis.Transposed), D);
    }
}
