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

        Spectrum loop = ClosedLoop.Of(system, gain, region);
        return loop.Unstable(region, work.Quiet) is { } instability
            ? throw new AccuracyException(
                $"Rounding the gain could leave the closed loop unstable, with a pole at {Failure.Describe(instability.Pole)}",
                Precision.Epsilon,
                1
            )
            : new(gain, x, Root.Sorted(loop.Poles(region, work.Quiet)));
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
    /// <summary>The spectrum of A − BK. The product is not rounded, since a high gain cancels in it.</summary>
    public static Spectrum Of(Realization system, Dense gain, Stability region)
    {
        Extended drift = system.A - ((Extended)system.B * gain);
        return new(drift.High.Checked("The closed loop"), "a", region.Scaling())
        {
            Source = (UncertainMatrix.Of(drift), 0),
        };
    }
}
