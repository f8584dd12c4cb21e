using Typed.Arrays;
using Typed.CompilerServices;
using Typed.Contracts;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Printing;
using Typed.Systems;

namespace Typed;

/// <summary>
/// What continuous and discrete 1D systems have in common. A system is immutable and safe to share between threads, and
/// keeps the factorizations that it has computed.
/// </summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
[UnitRules("A: R/C/D", "B: R/C/D", "C: R/C", "D: R/C", "DcGain: R/C", "horizon: T")]
public abstract partial class StateSpace<TState, TInput, TOutput> : ILinearSystem<TState, TInput, TOutput>
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    private protected StateSpace(LinearModel model) => Model = model;

    /// <summary>The drift.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TState> A => new(Matrices.A, Parts.State, Parts.State);

    /// <summary>The input matrix.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TInput> B => new(Matrices.B, Parts.State, Parts.Input);

    /// <summary>The output matrix.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TOutput, TState> C => new(Matrices.C, Parts.Output, Parts.State);

    /// <summary>The direct feedthrough.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TOutput, TInput> D => new(Matrices.D, Parts.Output, Parts.Input);

    /// <summary>The number of states.</summary>
    public int Order => Matrices.Order;

    LinearModel ILinearSystem<TState, TInput, TOutput>.Model => Model;

    internal LinearModel Model { get; }

    internal Realization Matrices => Model.System;

    private protected SystemParts Parts => Matrices.Parts;

    private bool IsDiscrete => Model.Time.IsDiscrete;

    /// <summary>One Hankel singular value for each state, falling.</summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    [NeedsStable("a")]
    public IReadOnlyList<double> HankelSingularValues(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Work.Run(work => Model.Forward.HankelValues(work), progress, cancellationToken).ToValueList();

    /// <summary>The states that inputs can reach, by an orthogonal staircase.</summary>
    /// <param name="tolerance">
    /// Couplings below this fraction of the data count as zero. With 0, the data is taken as exact and only rounding is
    /// discounted.
    /// </param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public SubspaceVerdict<TState> Reachability(
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        Work.Run(
            work => SubspaceVerdict<TState>.From(Model.Forward.Reachable(tolerance, work), work),
            progress,
            cancellationToken
        );

    /// <summary>The directions that outputs can see, by an orthogonal staircase.</summary>
    /// <inheritdoc cref="Reachability" path="/param"/>
    public SubspaceVerdict<TState> Observability(
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        Work.Run(
            work => SubspaceVerdict<TState>.From(Model.Forward.Observable(tolerance, work), work),
            progress,
            cancellationToken
        );

    /// <summary>
    /// The orthogonal change of basis that lays the reachable states out level by level. For observability, take that
    /// of the dual system.
    /// </summary>
    /// <inheritdoc cref="Reachability" path="/param"/>
    public StaircaseForm<TState, TInput, TOutput> Staircase(
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        Work.Run(
            work =>
            {
                KrylovSubspace subspace = Model.Forward.Reachable(tolerance, work);
                Dense rotation = subspace.Completed(work);
                Realization form = Matrices.Project(rotation, rotation.Transpose());
                int[] sizes = subspace.LevelSizes;
                form.B.Block.RowRange(sizes.FirstOrDefault(), Order - sizes.FirstOrDefault()).Clear();
                for (int level = 0, start = 0; level < sizes.Length; start += sizes[level++])
                {
                    int below = start + sizes[level] + sizes.ElementAtOrDefault(level + 1);
                    form.A.Block.Slice(below, start, Order - below, sizes[level]).Clear();
                }

                return new StaircaseForm<TState, TInput, TOutput>(
                    new(rotation.Transpose()),
                    new(form.A),
                    new(form.B),
                    new(form.C),
                    sizes
                );
            },
            progress,
            cancellationToken
        );

    private protected static BalancedRealization<TSystem, TState> Balanced<TSystem>(
        SquareRootBalance balance,
        Func<Realization, TSystem> wrap
    ) => new(wrap(balance.System), balance.KeptValues, new(balance.ToBalanced), new(balance.FromBalanced));

    private protected ReducedModel<TSystem> Reduced<TSystem>(
        int order,
        ReductionMethod method,
        Func<Realization, TSystem> wrap,
        in Work work
    )
    {
        Guard.AtLeast(order, 0, nameof(order));
        (Realization system, double bound) = Model.Forward.Reduce(order, method, work);
        return new(wrap(system), bound);
    }

    private protected ReducedModel<TSystem> ReducedKeepingUnstable<TSystem>(
        int order,
        ReductionMethod method,
        Func<Realization, TSystem> wrap,
        in Work work
    )
    {
        Guard.AtLeast(order, 0, nameof(order));
        (Realization system, double bound) = UnstableReduction.Reduce(
            Model.Forward,
            step => Model.Transfer(step),
            (order, nameof(order)),
            method,
            work
        );
        return new(wrap(system), bound);
    }
}

/// <summary>
/// A system in the state Uᵀx. B is zero below the first level, A is block upper Hessenberg over the levels, and the
/// states past the last level cannot be reached.
/// </summary>
/// <typeparam name="TState">The dimension of the original state.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
/// <param name="U">The orthogonal change of basis.</param>
/// <param name="A">UᵀAU.</param>
/// <param name="B">UᵀB.</param>
/// <param name="C">CU.</param>
/// <param name="LevelSizes">The number of states in each level. Their sum is the reachable dimension.</param>
public sealed record StaircaseForm<TState, TInput, TOutput>(
    Matrix<TState, Dynamic> U,
    Matrix<Dynamic, Dynamic> A,
    Matrix<Dynamic, TInput> B,
    Matrix<TOutput, Dynamic> C,
    IReadOnlyList<int> LevelSizes
)
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    /// <summary>
    /// <inheritdoc cref="StaircaseForm{TState, TInput, TOutput}" path="/param[@name='LevelSizes']/node()"/>
    /// </summary>
    public IReadOnlyList<int> LevelSizes
    {
        get;
        init => field = value.ToValueList();
    } = LevelSizes.ToValueList();

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(StaircaseForm<,,>),
            (nameof(U), U),
            (nameof(A), A),
            (nameof(B), B),
            (nameof(C), C),
            (nameof(LevelSizes), LevelSizes)
        );
}
