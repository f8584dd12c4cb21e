using System.Numerics;
using Typed.Arrays;
using Typed.Equations;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Rules;

namespace Typed.Systems.Synthesis;

/// <summary>What an optimal controller needs of a plant, on the side of the inputs or, for the dual, on that of the sensors.</summary>
internal static class Regularity
{
    /// <summary>The basis for a continuous plant's cost.</summary>
    /// <param name="plant">The plant.</param>
    /// <param name="role">Whether it is the dual.</param>
    /// <param name="wasDiscrete">Whether its infinite frequency stands for the end of a discrete plant's range.</param>
    public static CostBasis Basis(PartedPlant plant, RiccatiRole role, bool wasDiscrete) =>
        CostBasis.Of(plant.D12)
        ?? throw Singular(
            role,
            wasDiscrete
                ? "at the end of the range of frequencies"
                : $"at high frequencies, as {(role == RiccatiRole.Control ? "the columns of D12" : "the rows of D21")} are not independent"
        );

    /// <summary>The gain that is best for the energy of z. If there is none, the refusal tells a plant that no controller stabilizes from a singular problem.</summary>
    public static OptimalGain Regulator(PartedPlant plant, Stability region, RiccatiRole role, in Work work)
    {
        (Dense c, Dense d) = (plant.C1.Transpose(), plant.D12.Transpose());
        var pair = new Realization([plant.A], plant.B2, plant.C1, plant.D12);
        try
        {
            return OptimalGain.Find(
                pair,
                c.Gram(),
                d.Gram(),
                Dense.Multiply(c, d.Transposed),
                region,
                role,
                work.Quiet
            );
        }
        catch (TypedException refusal) when (refusal.Reason == FailureReason.NoStabilizingSolution)
        {
            Complex[] modes = [.. refusal.Eigenvalues];
            string place = modes is [var mode, ..] ? Failure.Describe(mode) : "";
            throw refusal.Message.Contains(
                PairRules.NotStabilizable(role == RiccatiRole.Estimation).Sentence,
                StringComparison.Ordinal
            )
                ? new TypedException(
                    FailureReason.NoStabilizingSolution,
                    refusal.DiagnosticId,
                    nameof(plant),
                    $"No controller makes the plant stable, since {(role == RiccatiRole.Control ? "the controls do not move" : "the sensors do not see")} its mode at {place}. If that is a weight's pole, move it a little into the stable region"
                )
                {
                    Eigenvalues = modes,
                }
                : Singular(
                    role,
                    modes.Length == 0 ? "at every frequency" : $"at the point {place} of the stability boundary",
                    modes
                );
        }
    }

    private static TypedException Singular(RiccatiRole role, string where, params Complex[] modes) =>
        Failure.NoController(
            FailureReason.SingularProblem,
            "plant",
            role == RiccatiRole.Control
                ? $"The problem is singular: some motion costs nothing {where}. Give each input a weight that does not vanish there{(modes.Length == 0 ? "" : ", or weigh the mode that lies there")}"
                : $"The problem is singular: some measurement is free of noise {where}. Add noise to each sensor{(modes.Length == 0 ? "" : ", or a disturbance that drives the mode there, such as a load on an integrator's input; or move that pole a little into the stable region")}",
            modes
        );
}
