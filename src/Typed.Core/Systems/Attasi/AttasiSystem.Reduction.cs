using System.Numerics;
using Typed.Arrays;
using Typed.Contracts;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Printing;
using Typed.Systems;
using Typed.Systems.Attasi;

namespace Typed;

public sealed partial class AttasiSystem<TState, TInput, TOutput>
{
    /// <summary>The transfer function C(s₁I − A₁)⁻¹(s₂I − A₂)⁻¹B + D at a pair of points.</summary>
    /// <exception cref="TypedException">A point is an eigenvalue of its drift.</exception>
    public TransferMatrix<TOutput, TInput> Transfer(Complex point1, Complex point2)
    {
        Extended states = Resolve(
            _matrices.Drifts[1],
            point2,
            nameof(point2),
            Dense.Stack(_matrices.B, 0 * _matrices.B)
        );
        states = Resolve(_matrices.Drifts[0], point1, nameof(point1), states);
        return new TransferValue(
            ((_matrices.C * states.RowRange(0, Order)) + _matrices.D).High.Checked("The transfer function"),
            (_matrices.C * states.RowRange(Order, Order)).High.Checked("The transfer function")
        ).As<TOutput, TInput>();
    }

    /// <summary>
    /// The root of the energy of the impulse response over the quadrant. It is infinite unless D is zero.
    /// </summary>
    /// <exception cref="TypedException">A drift is not stable.</exception>
    [NeedsStable("a1")]
    [NeedsStable("a2")]
    public double H2Norm(IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        double norm = Work.Run(work => _gramians.H2NormWithoutFeedthrough(work), progress, cancellationToken);
        return _matrices.D.MaxMagnitude() == 0 ? norm : double.PositiveInfinity;
    }

    /// <summary>
    /// A stable Attasi system with at most so many states, and its H2 error. It is the best of a projection on common
    /// modes, a product of two reduced factors and, for drifts F ⊗ I and I ⊗ G, a truncation of F and G. D is kept.
    /// </summary>
    /// <exception cref="TypedException">A drift is not stable.</exception>
    [NeedsStable("a1")]
    [NeedsStable("a2")]
    public ReducedAttasiModel<TInput, TOutput> Reduce(
        int order,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Guard.AtLeast(order, 0, nameof(order));
        return Reduced(reduction => reduction.To(order), new Work(progress, cancellationToken));
    }

    /// <summary>
    /// A <see cref="Reduce"/> whose H2 error is within the one given, where that of one state fewer is not.
    /// </summary>
    /// <exception cref="TypedException">A drift is not stable.</exception>
    [NeedsStable("a1")]
    [NeedsStable("a2")]
    public ReducedAttasiModel<TInput, TOutput> ReduceWithin(
        double errorBound,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Guard.ZeroToInfinity(errorBound, nameof(errorBound));
        return Reduced(reduction => reduction.Within(errorBound), new Work(progress, cancellationToken));
    }

    /// <summary>(sI − A)⁻¹ times a complex matrix, whose real part is stacked on its imaginary part.</summary>
    private static Extended Resolve(Dense drift, Complex point, string name, Extended right)
    {
        Guard.Finite([point.Real, point.Imaginary], name);
        Dense turn = point.Imaginary * Dense.Identity(drift.Rows);
        Extended shifted = ((Extended)Dense.OfBlocks(-drift, -turn, turn, -drift)).Shifted(point.Real);
        return (new Pencil(null, drift).IsSingularAt(point, default) ? null : Lu.SolveExtended(shifted, right))
            ?? throw Failure.Singular(
                name,
                $"The transfer function has no value where '{name}' is {Failure.Describe(point)}, which is a pole",
                point
            );
    }

    private ReducedAttasiModel<TInput, TOutput> Reduced(
        Func<AttasiReduction, AttasiReduction.Candidate> choose,
        in Work work
    )
    {
        (Realization system, double error) = choose(new(_matrices, _gramians, _realizations, work));
        return work.Done(new ReducedAttasiModel<TInput, TOutput>(Projected(system, 0), error));
    }
}

/// <summary>A smaller Attasi system, and how far it is from the original.</summary>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
/// <param name="System">The reduced system, which is stable.</param>
/// <param name="H2Error">The H2 norm of the difference: a computed value, and not a bound.</param>
public sealed record ReducedAttasiModel<TInput, TOutput>(AttasiSystem<Dynamic, TInput, TOutput> System, double H2Error)
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    /// <summary>Whether the values are equal, those that define the system included.</summary>
    public bool Equals(ReducedAttasiModel<TInput, TOutput>? other) =>
        other is not null && Contents.AreEqual(System, other.System) && H2Error.Equals(other.H2Error);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Contents.Hash(System), H2Error);

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(nameof(ReducedAttasiModel<,>), (nameof(System), System), (nameof(H2Error), H2Error));
}
