using System.Runtime.CompilerServices;

namespace Typed.Kernels;

/// <summary>Instructions to the JIT compiler.</summary>
internal static class Jit
{
    /// <summary>
    /// An inner loop, optimized from its first call. A large problem is often solved only once, and would otherwise run
    /// unoptimized for much of it.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public const MethodImplOptions HotInline = Hot | MethodImplOptions.AggressiveInlining;
}
