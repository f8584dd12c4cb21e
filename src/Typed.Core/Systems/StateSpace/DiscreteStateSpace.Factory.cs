using System.Runtime.CompilerServices;
using Typed.Contracts;
using Typed.Systems;

namespace Typed;

/// <summary>Creates and connects discrete-time 1D systems.</summary>
[DiscreteTime]
[UnitRules("a: R/C/D", "b: R/C/D", "c: R/C", "d: R/C")]
public static partial class DiscreteStateSpace
{
    /// <summary>The system x(k + 1) = Ax(k) + Bu(k), y(k) = Cx(k) + Du(k). A matrix that is left out is zero.</summary>
    /// <exception cref="TypedException">Dynamic sizes do not fit, or an entry is not finite.</exception>
    [SystemFactory]
    public static DiscreteStateSpace<TState, TInput, TOutput> Create<TState, TInput, TOutput>(
        IMatrix<TState, TState>? a = null,
        [Reachable(nameof(a))] IMatrix<TState, TInput>? b = null,
        IMatrix<TOutput, TState>? c = null,
        IMatrix<TOutput, TInput>? d = null
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(Realization.From([(a, nameof(a))], b, c, d), TimeBase.Discrete(null));

    /// <summary>The system with no outputs.</summary>
    [SystemFactory]
    public static DiscreteStateSpace<TState, TInput, Dynamic> Create<TState, TInput>(
        IMatrix<TState, TState>? a = null,
        [Reachable(nameof(a))] IMatrix<TState, TInput>? b = null
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput> => Create<TState, TInput, Dynamic>(a, b);

    /// <summary>The system with no inputs. Pass <paramref name="c"/> by name.</summary>
    [SystemFactory]
    [OverloadResolutionPriority(-1)]
    public static DiscreteStateSpace<TState, Dynamic, TOutput> Create<TState, TOutput>(
        IMatrix<TState, TState>? a = null,
        IMatrix<TState, Dynamic>? b = null,
        IMatrix<TOutput, TState>? c = null
    )
        where TState : struct, IDimension<TState>
        where TOutput : struct, IDimension<TOutput> => Create<TState, Dynamic, TOutput>(a, b, c, null);

    /// <summary>The system with neither inputs nor outputs.</summary>
    [SystemFactory]
    public static DiscreteStateSpace<TState, Dynamic, Dynamic> Create<TState>(IMatrix<TState, TState> a)
        where TState : struct, IDimension<TState> => Create<TState, Dynamic, Dynamic>(a, null, null, null);

    /// <inheritdoc cref="ContinuousStateSpace.Load{TState, TInput, TOutput}(string, string)"/>
    public static DiscreteStateSpace<TState, TInput, TOutput> Load<TState, TInput, TOutput>(
        string path,
        string? variable = null
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        var stored = StoredSystem<TState, TInput, TOutput>.Find(path, variable, isDiscrete: true, mayHaveE: false);
        DiscreteStateSpace<TState, TInput, TOutput> system = Create(stored.A, stored.B, stored.C, stored.D);
        return stored.SampleTime is { } step ? system.WithSampleTime(step) : system;
    }

    /// <summary>The same, with sizes that the file gives.</summary>
    public static DiscreteStateSpace<Dynamic, Dynamic, Dynamic> Load(string path, string? variable = null) =>
        Load<Dynamic, Dynamic, Dynamic>(path, variable);

    /// <summary>
    /// Reads a system from the variables that are named, such as <c>"A_m"</c> or <c>"plant.B1"</c>. No other has a say, so it has no sample time. Without b or c
    /// it has no inputs or no outputs, and without d its D is zero.
    /// </summary>
    /// <exception cref="MatrixFormatException">The file lacks a variable, or they do not fit.</exception>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    public static DiscreteStateSpace<TState, TInput, TOutput> Load<TState, TInput, TOutput>(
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
        var stored = StoredSystem<TState, TInput, TOutput>.Take(path, new(a, b, c, d), isDiscrete: true);
        return Create(stored.A, stored.B, stored.C, stored.D);
    }

    /// <summary>The same, with sizes that the file gives.</summary>
    public static DiscreteStateSpace<Dynamic, Dynamic, Dynamic> Load(
        string path,
        string a,
        string? b,
        string? c = null,
        string? d = null
    ) => Load<Dynamic, Dynamic, Dynamic>(path, a, b, c, d);
}
