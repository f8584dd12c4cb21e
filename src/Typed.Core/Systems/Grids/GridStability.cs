using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Printing;
using Typed.Rules;
using Typed.Systems;
using Typed.Systems.Grids;

namespace Typed;

/// <summary>The conditions for a discrete 2D system to be stable, in the order in which they are tested.</summary>
public enum GridCondition
{
    /// <summary>It is stable along i alone: A₁₁, A₁, or the A of a repetitive process, is Schur stable.</summary>
    FirstDirection,

    /// <summary>It is stable along j alone: A₂₂, A₂, or D₀, is Schur stable.</summary>
    SecondDirection,

    /// <summary>Every wave along i dies out along j.</summary>
    EveryFrequency,
}

/// <summary>Whether a discrete 2D system is stable: det(I − xA₁ − yA₂) has no zero with |x| ≤ 1 and |y| ≤ 1.</summary>
/// <param name="FailedCondition">The first condition that fails, or null.</param>
/// <param name="Frequency">If that is the last one, the frequency of a wave that does not die out, in radians for each step of i.</param>
/// <param name="Message">The same in a sentence.</param>
public sealed record GridStabilityVerdict(GridCondition? FailedCondition, double? Frequency, string Message)
{
    /// <summary>Whether all conditions are met.</summary>
    public bool Holds => FailedCondition is null;

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(GridStabilityVerdict),
            (nameof(Holds), Holds),
            (nameof(FailedCondition), FailedCondition),
            (nameof(Frequency), Frequency),
            (nameof(Message), Message)
        );

    /// <summary>
    /// Huang's test (1972). With z = (1 + s)/(1 − s), its last condition is that of a continuous pass, whose crossings are the roots of
    /// an eigenproblem.
    /// </summary>
    internal static GridStabilityVerdict Of(GridModel model, string firstName, string secondName, in Work work)
    {
        Realization sweep = model.Sweep;
        foreach (
            (GridCondition condition, Dense drift, string name) in new[]
            {
                (GridCondition.FirstDirection, sweep.A, firstName),
                (GridCondition.SecondDirection, sweep.D, secondName),
            }
        )
        {
            if (Unstable(drift, work) is { } instability)
            {
                return new(condition, null, instability.Refusal(Stability.Schur, name).Message);
            }
        }

        return Growth(sweep, work) is { } frequency
            ? new(
                GridCondition.EveryFrequency,
                frequency,
                $"The system must be stable, but a wave of {Wording.Number(frequency)} radians a step along the first direction does not die out along the second"
            )
            : new(null, null, "The system is stable");
    }

    private static Instability? Unstable(Dense drift, in Work work) =>
        new Spectrum(drift, "a", Scaling.ForUnitCircle).Unstable(Stability.Schur, work.Quiet);

    private static double? Growth(Realization sweep, in Work work)
    {
        // With x = y = 1 the determinant is that of I − A. For nonnegative matrices no other point is worse.
        if (sweep.Whole.Entries.All(entry => entry >= 0))
        {
            return Unstable(sweep.Whole, work) is null ? null : 0;
        }

        // The transform rounds, so the two real points are judged on the caller's own numbers.
        double[] flipped = [.. Enumerable.Repeat(-1.0, sweep.Order), .. Enumerable.Repeat(1.0, sweep.D.Rows)];
        foreach (
            (double frequency, Dense whole) in new[] { (0, sweep.Whole), (Math.PI, sweep.Whole.ScaleRows(flipped)) }
        )
        {
            if (
                new Pencil(null, whole).IsSingularAt(1, work.Quiet)
                || new Pencil(null, whole.ScaleRows(flipped)).IsSingularAt(-1, work.Quiet)
            )
            {
                return frequency;
            }
        }

        Realization continuous = Bilinear.ToContinuous(sweep)
            ?? throw new AccuracyException("A pole is too near -1 for stability to be told", Precision.Epsilon, 1);
        return Unstable(continuous.D, work) is not null ? Math.PI
            : new ProfileStability(continuous).Growth(work) is var (height, _) ? 2 * Math.Atan(height)
            : null;
    }
}
