using Typed.Contracts;
using Typed.Kernels;
using Typed.Systems;
using Typed.Systems.Descriptor;

namespace Typed;

/// <summary>Creates continuous-time descriptor systems: Eẋ = Ax + Bu, y = Cx + Du.</summary>
[UnitRules("e: E D/C", "a: E/C", "b: E/C", "c: R/C", "d: R/C", "proportional: k", "integral: k/T", "derivative: k T")]
public static partial class ContinuousDescriptorSystem
{
    /// <summary>
    /// A system from any regular pencil, which is split at once into its forward and backward parts. B, C or D is zero
    /// if it is left out.
    /// </summary>
    /// <inheritdoc cref="DescriptorSystem.Create{TState, TInput, TOutput}" path="/param|/exception"/>
    [SystemFactory]
    public static ContinuousDescriptorSystem<TState, TInput, TOutput> Create<TState, TInput, TOutput>(
        [RegularPencil(nameof(a))] IMatrix<TState, TState> e,
        IMatrix<TState, TState> a,
        IMatrix<TState, TInput>? b = null,
        IMatrix<TOutput, TState>? c = null,
        IMatrix<TOutput, TInput>? d = null,
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(e);
        ArgumentNullException.ThrowIfNull(a);
        return new(
            DescriptorModel.Of(e, a, b, c, d, TimeBase.Continuous, tolerance, new Work(progress, cancellationToken))
        );
    }

    /// <summary>A system with no outputs.</summary>
    [SystemFactory]
    public static ContinuousDescriptorSystem<TState, TInput, Dynamic> Create<TState, TInput>(
        [RegularPencil(nameof(a))] IMatrix<TState, TState> e,
        IMatrix<TState, TState> a,
        IMatrix<TState, TInput> b,
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput> =>
        Create<TState, TInput, Dynamic>(e, a, b, null, null, tolerance, progress, cancellationToken);

    /// <summary>A system with neither inputs nor outputs.</summary>
    [SystemFactory]
    public static ContinuousDescriptorSystem<TState, Dynamic, Dynamic> Create<TState>(
        [RegularPencil(nameof(a))] IMatrix<TState, TState> e,
        IMatrix<TState, TState> a,
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TState : struct, IDimension<TState> =>
        Create<TState, Dynamic, Dynamic>(e, a, null, null, null, tolerance, progress, cancellationToken);

    /// <inheritdoc cref="ContinuousStateSpace.Load{TState, TInput, TOutput}(string, string)"/>
    public static ContinuousDescriptorSystem<TState, TInput, TOutput> Load<TState, TInput, TOutput>(
        string path,
        string? variable = null
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        var stored = StoredSystem<TState, TInput, TOutput>.Find(path, variable, isDiscrete: false, mayHaveE: true);
        return Create(stored.E, stored.A, stored.B, stored.C, stored.D);
    }

    /// <summary>The same, with sizes that the file gives.</summary>
    public static ContinuousDescriptorSystem<Dynamic, Dynamic, Dynamic> Load(string path, string? variable = null) =>
        Load<Dynamic, Dynamic, Dynamic>(path, variable);

    /// <summary>
    /// Reads a system from the variables that are named, such as <c>"A_m"</c> or <c>"plant.B1"</c>. No other has a say. Without b or c
    /// it has no inputs or no outputs; D is zero, and E the identity, unless they are named.
    /// </summary>
    /// <exception cref="MatrixFormatException">The file lacks a variable, or they do not fit.</exception>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    public static ContinuousDescriptorSystem<TState, TInput, TOutput> Load<TState, TInput, TOutput>(
        string path,
        string a,
        string? b,
        string? c = null,
        string? d = null,
        string? e = null
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        var stored = StoredSystem<TState, TInput, TOutput>.Take(path, new(a, b, c, d, e), isDiscrete: false);
        return Create(stored.E, stored.A, stored.B, stored.C, stored.D);
    }

    /// <summary>The same, with sizes that the file gives.</summary>
    public static ContinuousDescriptorSystem<Dynamic, Dynamic, Dynamic> Load(
        string path,
        string a,
        string? b,
        string? c = null,
        string? d = null,
        string? e = null
    ) => Load<Dynamic, Dynamic, Dynamic>(path, a, b, c, d, e);
}
