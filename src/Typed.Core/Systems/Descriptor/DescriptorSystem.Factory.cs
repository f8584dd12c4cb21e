using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Contracts;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;
using Typed.Systems;
using Typed.Systems.Descriptor;

namespace Typed;

/// <summary>
/// Creates discrete-time descriptor systems: E x(k+1) = A x(k) + B u(k), y(k) = C x(k) + D u(k). For Eẋ = Ax + Bu, use
/// <see cref="ContinuousDescriptorSystem"/>.
/// </summary>
[DiscreteTime]
[UnitRules("e: E D/C", "a: E/C", "b: E/C", "c: R/C", "d: R/C")]
public static partial class DescriptorSystem
{
    /// <summary>
    /// A discrete-time system from any regular pencil, which is split at once into its forward and backward parts. A
    /// matrix that is left out is zero, E included.
    /// </summary>
    /// <param name="e">E, which may be singular.</param>
    /// <param name="a">A, which may be singular too, so long as det(zE − A) is not identically zero.</param>
    /// <param name="b">The input matrix.</param>
    /// <param name="c">The output matrix.</param>
    /// <param name="d">The direct feedthrough.</param>
    /// <param name="tolerance">
    /// Singular values below this fraction of the equilibrated data count as zero. With 0, it follows the rounding
    /// errors.
    /// </param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="TypedException">
    /// The pencil is not regular, dynamic sizes do not fit, or an entry is not finite.
    /// </exception>
    [SystemFactory]
    public static DescriptorSystem<TState, TInput, TOutput> Create<TState, TInput, TOutput>(
        [RegularPencil(nameof(a)), NotIdentityByDefault] IMatrix<TState, TState>? e = null,
        IMatrix<TState, TState>? a = null,
        IMatrix<TState, TInput>? b = null,
        IMatrix<TOutput, TState>? c = null,
        IMatrix<TOutput, TInput>? d = null,
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(
            DescriptorModel.Of(e, a, b, c, d, TimeBase.Discrete(null), tolerance, new Work(progress, cancellationToken))
        );

    /// <summary>A discrete-time system with no outputs.</summary>
    [SystemFactory]
    public static DescriptorSystem<TState, TInput, Dynamic> Create<TState, TInput>(
        [RegularPencil(nameof(a)), NotIdentityByDefault] IMatrix<TState, TState>? e = null,
        IMatrix<TState, TState>? a = null,
        IMatrix<TState, TInput>? b = null,
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput> =>
        Create<TState, TInput, Dynamic>(e, a, b, null, null, tolerance, progress, cancellationToken);

    /// <summary>A discrete-time system with no inputs. Pass <paramref name="c"/> by name.</summary>
    [SystemFactory]
    [OverloadResolutionPriority(-1)]
    public static DescriptorSystem<TState, Dynamic, TOutput> Create<TState, TOutput>(
        [RegularPencil(nameof(a)), NotIdentityByDefault] IMatrix<TState, TState>? e = null,
        IMatrix<TState, TState>? a = null,
        IMatrix<TState, Dynamic>? b = null,
        IMatrix<TOutput, TState>? c = null,
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TState : struct, IDimension<TState>
        where TOutput : struct, IDimension<TOutput> =>
        Create<TState, Dynamic, TOutput>(e, a, b, c, null, tolerance, progress, cancellationToken);

    /// <summary>A discrete-time system with neither inputs nor outputs.</summary>
    [SystemFactory]
    public static DescriptorSystem<TState, Dynamic, Dynamic> Create<TState>(
        [RegularPencil(nameof(a)), NotIdentityByDefault] IMatrix<TState, TState>? e = null,
        IMatrix<TState, TState>? a = null,
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TState : struct, IDimension<TState> =>
        Create<TState, Dynamic, Dynamic>(e, a, null, null, null, tolerance, progress, cancellationToken);

    /// <summary>
    /// The discrete-time system with E = diag(I, N) and A = diag(A₁, I), from its forward part x₁(k+1) = A₁x₁(k) +
    /// B₁u(k) and its backward part Nx₂(k+1) = x₂(k) + B₂u(k). Its state is x₁ followed by x₂.
    /// </summary>
    /// <param name="a1">The forward drift.</param>
    /// <param name="b1">The forward input matrix.</param>
    /// <param name="c1">The forward output matrix.</param>
    /// <param name="n">The nilpotent matrix of the backward part.</param>
    /// <param name="b2">The backward input matrix.</param>
    /// <param name="c2">The backward output matrix.</param>
    /// <param name="d">The direct feedthrough, or null for zero.</param>
    /// <param name="tolerance">The relative error of N's entries, where it is more than rounding.</param>
    /// <exception cref="TypedException">
    /// N is not nilpotent, dynamic sizes do not fit, or an entry is not finite.
    /// </exception>
    public static DescriptorSystem<Dynamic, TInput, TOutput> CreateFromParts<TForward, TBackward, TInput, TOutput>(
        IMatrix<TForward, TForward> a1,
        IMatrix<TForward, TInput> b1,
        IMatrix<TOutput, TForward> c1,
        [Nilpotent] IMatrix<TBackward, TBackward> n,
        IMatrix<TBackward, TInput> b2,
        IMatrix<TOutput, TBackward> c2,
        IMatrix<TOutput, TInput>? d = null,
        double tolerance = 0
    )
        where TForward : struct, IDimension<TForward>
        where TBackward : struct, IDimension<TBackward>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        Guard.Tolerance(tolerance);
        int forward = Arguments.Finite(a1, nameof(a1)).Rows,
            backward = Arguments.Finite(n, nameof(n)).Rows;
        int m = Arguments.Finite(b1, nameof(b1)).Columns,
            p = Arguments.Finite(c1, nameof(c1)).Rows;
        ArgumentNullException.ThrowIfNull(b2);
        ArgumentNullException.ThrowIfNull(c2);
        Guard.Order(forward + backward, nameof(n));
        Realization first = new(
            [Arguments.OrZero(a1, forward, forward, nameof(a1))],
            Arguments.OrZero(b1, forward, m, nameof(b1)),
            Arguments.OrZero(c1, p, forward, nameof(c1)),
            Arguments.OrZero(d, p, m, nameof(d))
        );
        Realization second = new(
            [Arguments.OrZero(n, backward, backward, nameof(n))],
            Arguments.OrZero(b2, backward, m, nameof(b2)),
            Arguments.OrZero(c2, p, backward, nameof(c2)),
            new Dense(p, m)
        );
        int index = Require.NilpotencyIndex(second.A.ForRules(nameof(n)), tolerance, default);
        return new(
            new DescriptorModel(
                Split.OfParts(first, second, index, Stability.Schur),
                TimeBase.Discrete(null),
                tolerance
            )
        );
    }

    /// <inheritdoc cref="ContinuousStateSpace.Load{TState, TInput, TOutput}(string, string)"/>
    public static DescriptorSystem<TState, TInput, TOutput> Load<TState, TInput, TOutput>(
        string path,
        string? variable = null
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        var stored = StoredSystem<TState, TInput, TOutput>.Find(path, variable, isDiscrete: true, mayHaveE: true);
        DescriptorSystem<TState, TInput, TOutput> system = Create(stored.E, stored.A, stored.B, stored.C, stored.D);
        return stored.SampleTime is { } step ? system.WithSampleTime(step) : system;
    }

    /// <summary>The same, with sizes that the file gives.</summary>
    public static DescriptorSystem<Dynamic, Dynamic, Dynamic> Load(string path, string? variable = null) =>
        Load<Dynamic, Dynamic, Dynamic>(path, variable);

    /// <summary>
    /// Reads a system from the variables that are named, such as <c>"A_m"</c> or <c>"plant.B1"</c>. No other has a say, so it has no sample time. Without b or c
    /// it has no inputs or no outputs; D is zero, and E the identity, unless they are named.
    /// </summary>
    /// <exception cref="MatrixFormatException">The file lacks a variable, or they do not fit.</exception>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    public static DescriptorSystem<TState, TInput, TOutput> Load<TState, TInput, TOutput>(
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
        var stored = StoredSystem<TState, TInput, TOutput>.Take(path, new(a, b, c, d, e), isDiscrete: true);
        return Create(stored.E, stored.A, stored.B, stored.C, stored.D);
    }

    /// <summary>The same, with sizes that the file gives.</summary>
    public static DescriptorSystem<Dynamic, Dynamic, Dynamic> Load(
        string path,
        string a,
        string? b,
        string? c = null,
        string? d = null,
        string? e = null
    ) => Load<Dynamic, Dynamic, Dynamic>(path, a, b, c, d, e);
}
