using System.Numerics;

namespace Typed.Systems.Sparse;

/// <summary>The models of each lower order that one method makes of a small one.</summary>
internal abstract class Truncations
{
    /// <summary>The least order that it can give.</summary>
    public abstract int Least { get; }

    /// <summary>The order past which it gains nothing.</summary>
    public abstract int Most { get; }

    /// <summary>The poles outside the stable region that every one of them has.</summary>
    public virtual Complex[] UnstablePoles => [];

    public abstract SmallPencil To(int order);
}
