using System.Runtime.CompilerServices;
using Typed.Contracts;
using Typed.Systems;

namespace Typed;

/// <summary>Creates and connects continuous-time 1D systems.</summary>
[UnitRules(
    "a: R/C/D",
    "b: R/C/D",
    "c: R/C",
    "d: R/C",
    "proportional: k",
    "integral: k/T",
    "derivative: k T",
    "filterTime: T",
    "delay: T"
)]
public static partial class ContinuousStateSpace
{
    /// <summary>The system ẋ = Ax + Bu, y = Cx + Du. A matrix that is left out is zero.</summary>
    /// <exception cref="TypedException">Dynamic sizes do not fit, or an entry is not finite.</exception>
    [SystemFactory]
    public static ContinuousStateSpace<TState, TInput, TOutput> Create<TState, TInput, TOutput>(
        IMatrix<TState, TState>? a = null,
        [Reachable(nameof(a))] IMatrix<TState, TInput>? b = null,
        IMatrix<TOutput, TState>? c = null,
        IMatrix<TOutput, TInput>? d = null
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => new(Realization.From([(a, nameof(a))], b, c, d));

    /// <summary>The system with no outputs.</summary>
    [SystemFactory]
    public static ContinuousStateSpace<TState, TInput, Dynamic> Create<TState, TInput>(
        IMatrix<TState, TState>? a = null,
        [Reachable(nameof(a))] IMatrix<TState, TInput>? b = null
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput> => Create<TState, TInput, Dynamic>(a, b);

    /// <summary>The system with no inputs. Pass <paramref name="c"/> by name.</summary>
    [SystemFactory]
    [OverloadResolutionPriority(-1)]
    public static ContinuousStateSpace<TState, Dynamic, TOutput> Create<TState, TOutput>(
        IMatrix<TState, TState>? a = null,
        IMatrix<TState, Dynamic>? b = null,
        IMatrix<TOutput, TState>? c = null
    )
        where TState : struct, IDimension<TState>
        where TOutput : struct, IDimension<TOutput> => Create<TState, Dynamic, TOutput>(a, b, c, null);

    /// <summary>The system with neither inputs nor outputs.</summary>
    [SystemFactory]
    public static ContinuousStateSpace<TState, Dynamic, Dynamic> Create<TState>(IMatrix<TState, TState> a)
        where TState : struct, IDimension<TState> => Create<TState, Dynamic, Dynamic>(a, null, null, null);

    /// <summary>
    /// Reads a system from a .mat or .npz file or from Octave's text format: an <c>ss</c>, <c>tf</c> or <c>zpk</c> object, or the
    /// variables A, B, C, D and E, in either case. Where it is not clear which is meant, the exception lists what the file holds.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="variable">The object, or the struct that holds the matrices, if the file has several.</param>
    /// <exception cref="MatrixFormatException">The file holds no such system.</exception>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    public static ContinuousStateSpace<TState, TInput, TOutput> Load<TState, TInput, TOutput>(
        string path,
        string? variable = null
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        var stored = StoredSystem<TState, TInput, TOutput>.Find(path, variable, isDiscrete: false, mayHaveE: false);
        return Create(stored.A, stored.B, stored.C, stored.D);
    }

    /// <summary>The same, with sizes that the file gives.</summary>
    public static ContinuousStateSpace<Dynamic, Dynamic, Dynamic> Load(string path, string? variable = null) =>
        Load<Dynamic, Dynamic, Dynamic>(path, variable);

    /// <summary>
    /// Reads a system from the variables that are named, such as <c>"A_m"</c> or <c>"plant.B1"</c>. No other has a say. Without b or c
    /// it has no inputs or no outputs, and without d its D is zero.
    /// </summary>
    /// <exception cref="MatrixFormatException">The file lacks a variable, or they do not fit.</exception>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    public static ContinuousStateSpace<TState, TInput, TOutput> Load<TState, TInput, TOutput>(
        string path,
        string a,
        string? b,
        string? c = null,
        string? d = null
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        var stored = StoredSystem<TState, TInput, TOutput>.Take(path, new(a, b, c, d), isDiscrete: false);
        return Create(stored.A, stored.B, stored.C, stored.D);
    }

    /// <summary>The same, with sizes that the file gives.</summary>
    public static ContinuousStateSpace<Dynamic, Dynamic, Dynamic> Load(
        string path,
        string a,
        string? b,
        string? c = null,
        string? d = null
    ) => Load<Dynamic, Dynamic, Dynamic>(path, a, b, c, d);
}
