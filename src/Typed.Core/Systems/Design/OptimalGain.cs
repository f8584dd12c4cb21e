using System.Numerics;
using Typed.Arrays;
using Typed.Equations;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Rules;

namespace Typed.Systems;

/// <summary>
/// A linear-quadratic design, without its dimensions' types. An estimator is the design for the dual.
/// </summary>
/// <param name="Gain">K.</param>
/// <param name="Solution">The X of the Riccati equation.</param>
/// <param name="Poles">The eigenvalues of A − BK.</param>
internal sealed record OptimalGain(Dense Gain, Dense Solution, Complex[] Poles)
{
    /// <summary>The weights have been checked. The loop is confirmed by the one verdict on stability.</summary>
    public static OptimalGain Find(
        Realization system,
        Dense q,
        Dense r,
        Dense cross,
        Stability region,
        RiccatiRole role,
        in Work work
    )
    {
        bool discrete = region == Stability.Schur;
        using var scratch = Scratch.Open();
        Dense x = new(system.Order, system.Order),
            gain = new(system.B.Columns, system.Order);
        RiccatiSolver.Solve(new(system.A, system.B, q, r, cross, discrete, scratch), role, x, gain, work);
        work.Report(0.8);
        if (discrete && Cholesky.Factor(r + Dense.Multiply(system.B.Transposed, x * system.B)) is null)
        {
            RequireMinimum(q, r, cross);
        }

        var loop = new Spectrum(Connection.StateFeedback(system, gain).A, "a", region.Scaling());
        return loop.Unstable(region, work.Quiet) is { } instability
            ? throw new AccuracyException(
                $"Rounding the gain could leave the closed loop unstable, with a pole at {Failure.Describe(instability.Pole)}",
                Precision.Epsilon,
                1
            )
            : new(gain, x, ClosedLoop.Poles(system, gain, region, work.Quiet));
    }

    /// <summary>Why [Q S; Sᵀ R] is not positive semidefinite, or null if it is.</summary>
    public static Violation? JointFault(Dense q, Dense r, Dense cross) =>
        EntryRules
            .PositiveSemidefinite(Dense.OfBlocks(q, cross, cross.Transpose(), r).ForRules("cross"), 0)
            .FirstOrDefault();

    /// <summary>
    /// With semidefinite weights there is a minimum, though rounding may hide that R + BᵀXB is definite.
    /// </summary>
    private static void RequireMinimum(Dense q, Dense r, Dense cross)
    {
        if (JointFault(q, r, cross) is not null)
        {
            throw new TypedException(
                FailureReason.NoMinimum,
                null,
                nameof(cross),
                "The cost has no minimum: with this 'cross', R + B'XB is not positive definite"
            );
        }
    }
}

/// <summary>The loop that a state feedback closes.</summary>
internal static class ClosedLoop
{
    /// <summary>
    /// The eigenvalues of A − BK, less the origin. The product is not rounded, since a high gain cancels in it.
    /// </summary>
    public static Complex[] Offsets(Realization system, Dense gain, double origin, in Work work) =>
        AccurateEigenvalues.Of((system.A - ((Extended)system.B * gain)).Shifted(-origin), work);

    public static Complex[] Poles(Realization system, Dense gain, Stability region, in Work work) =>
        AccurateEigenvalues.Sorted(
            Offsets(system, gain, region.Origin(), work).Select(offset => offset + region.Origin())
        );
}
