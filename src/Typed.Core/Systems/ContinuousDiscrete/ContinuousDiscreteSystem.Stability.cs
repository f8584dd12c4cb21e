using Typed.Arrays;
using Typed.Contracts;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Passes;
using Typed.Systems;
using Typed.Systems.ContinuousDiscrete;

namespace Typed;

public sealed partial class ContinuousDiscreteSystem<TState, TInput>
{
    private PassStability Stability => field ??= PassStability.Of(_matrices.A0, _matrices.A1, _matrices.A2);

    /// <summary>
    /// Whether the passes stay bounded however long they are, and if not, why. No frequency is missed, however narrow
    /// its peak. A positive system needs only a test at ω = 0, at any size; any other costs the sixth power of its
    /// order.
    /// </summary>
    /// <exception cref="AccuracyException">That cannot be told.</exception>
    public PassStabilityVerdict StabilityAlongThePass(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Stability.Verdict(new Work(progress, cancellationToken));

    /// <summary>Whether <see cref="StabilityAlongThePass"/> holds.</summary>
    /// <exception cref="AccuracyException">That cannot be told.</exception>
    public bool IsStable(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        StabilityAlongThePass(progress, cancellationToken).Holds;

    /// <summary>
    /// Whether passes of finite length converge when each has the same input and start. They may grow a great deal
    /// first, unless the system is stable along the pass too.
    /// </summary>
    public bool ConvergesOnAFinitePass(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Stability.Converges(new Work(progress, cancellationToken));

    /// <summary>
    /// The 1D system that the passes converge to: (I − A₁)ẋ = (A₀ + A₂)x + (B₀ + B₂)u + B₁u̇. Its output is x. Its
    /// state is x − Du, which is x too where B₁ is zero.
    /// </summary>
    /// <exception cref="TypedException">The passes do not converge.</exception>
    [NeedsStable("a1", Discrete = true)]
    public ContinuousStateSpace<TState, TInput, TState> LimitProfile(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var work = new Work(progress, cancellationToken);
        Stability.RequireConvergence(work);
        Extended Summed(Extended term) => LimitOfPasses.Sum(_matrices.A1, term);
        Extended drift = Summed((Extended)_matrices.A0 + _matrices.A2),
            direct = Summed(_matrices.B1),
            input = Summed((Extended)_matrices.B0 + _matrices.B2) + (drift * direct);
        return new(work.Done(new PreciseRealization([drift], input, Dense.Identity(Order), direct.High).Rounded()));
    }

    /// <summary>
    /// The states x(t, q) that inputs of any sign can reach from zero boundary conditions. They are the same for every
    /// t above 0.
    /// </summary>
    /// <param name="passes">The pass q.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="AccuracyException">A direction is reached too weakly to be told from rounding.</exception>
    public SubspaceVerdict<TState> Reachability(
        int passes = 1,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Work.Run(work => PassReachability.Of<TState>(_matrices, passes, work), progress, cancellationToken);

    /// <summary>The system under u(t, i) = −Kx(t, i) + v(t, i), with v for its input.</summary>
    /// <param name="gain">K.</param>
    public ContinuousDiscreteSystem<TState, TInput> StateFeedback(IMatrix<TInput, TState> gain)
    {
        Dense entries = Arguments.Shaped(gain, _matrices.InputCount, Order, nameof(gain));
        Matrix<TState, TState> Closed(Dense a, Dense b) =>
            new(Connection.StateFeedback(new([a], b, new(0, Order), new(0, b.Columns)), entries).A);
        return ContinuousDiscreteSystem.Create(
            Closed(_matrices.A0, _matrices.B0),
            Closed(_matrices.A1, _matrices.B1),
            Closed(_matrices.A2, _matrices.B2),
            B0,
            B1,
            B2,
            _tolerance
        );
    }

    /// <summary>This system, with the outputs y(t, i) = Cx(t, i) + Du(t, i).</summary>
    /// <param name="c">The output matrix.</param>
    /// <param name="d">The direct feedthrough, or null for zero.</param>
    /// <exception cref="TypedException">Dynamic sizes do not fit, or an entry is not finite.</exception>
    public ContinuousDiscreteSystem<TState, TInput, TOutput> WithOutputs<TOutput>(
        IMatrix<TOutput, TState> c,
        IMatrix<TOutput, TInput>? d = null
    )
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(c);
        return new(this, c, d);
    }
}
