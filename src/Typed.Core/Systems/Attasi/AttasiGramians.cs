using System.Numerics;
using Typed.Arrays;
using Typed.Equations;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Rules;

namespace Typed.Systems.Attasi;

/// <summary>
/// The Gramians of a constant Attasi system, each as two nested 1D Gramians. A finite one comes from doubling, which
/// unlike the 2D Lyapunov equation holds for any spectrum; an infinite one from a Lyapunov equation (Theorem 10).
/// </summary>
internal sealed class AttasiGramians(Realization system)
{
    private readonly Spectrum[] _spectra = [new(system.Drifts[0], "a1"), new(system.Drifts[1], "a2")];
    private GramianFactors? _factors;

    public bool IsStable(in Work work) =>
        _spectra[0].IsStable(Stability.Hurwitz, work.Part(0, 0.5))
        && _spectra[1].IsStable(Stability.Hurwitz, work.Part(0.5, 1));

    public Dense Compute(
        bool dual,
        TimeDirection direction1,
        TimeDirection direction2,
        double horizon1,
        double horizon2,
        in Work work
    )
    {
        Check(_spectra[0], direction1, nameof(direction1), horizon1, nameof(horizon1), work);
        Check(_spectra[1], direction2, nameof(direction2), horizon2, nameof(horizon2), work);
        return ForwardPart.WithUnitInput(dual ? system.C.Transpose() : system.B, work, (q, step) =>
        {
            Integrate(_spectra[1], dual, direction2, horizon2, q, step.Part(0, 0.5));
            Integrate(_spectra[0], dual, direction1, horizon1, q, step.Part(0.5, 1));
        });
    }

    /// <exception cref="TypedException">
    /// The drift has eigenvalues on the imaginary axis, or on both sides of it.
    /// </exception>
    public TimeDirection DecayDirection(int axis, in Work work)
    {
        Spectrum spectrum = _spectra[axis];
        if (spectrum.IsStable(Stability.Hurwitz, work))
        {
            return TimeDirection.Forward;
        }

        if (spectrum.IsStable(Stability.Reversed, work))
        {
            return TimeDirection.Backward;
        }

        Complex[] eigenvalues = spectrum.Form().SortedEigenvalues();
        string sentence =
            $"No Gramian converges, since neither '{spectrum.Name}' nor its negative is Hurwitz stable: its eigenvalues run from {Failure.Describe(eigenvalues[0])} to {Failure.Describe(eigenvalues[^1])}";
        throw new TypedException(FailureReason.NotStable, DiagnosticIds.NotStable, spectrum.Name, sentence)
        {
            Eigenvalues = [eigenvalues[0], eigenvalues[^1]],
        };
    }

    public GramianFactors Factors(in Work work)
    {
        _spectra[0].RequireStable(Stability.Hurwitz, work.Part(0, 0.2));
        _spectra[1].RequireStable(Stability.Hurwitz, work.Part(0.2, 0.4));
        return _factors ??= new(
            Factor(system.B, dual: false, work.Part(0.4, 0.7)),
            Factor(system.C.Transpose(), dual: true, work.Part(0.7, 1))
        );
    }

    /// <summary>The root of the energy of C exp(A₁t₁) exp(A₂t₂) B over the quadrant.</summary>
    public double H2NormWithoutFeedthrough(in Work work)
    {
        _spectra[0].RequireStable(Stability.Hurwitz, work.Part(0, 0.3));
        _spectra[1].RequireStable(Stability.Hurwitz, work.Part(0.3, 0.6));
        return Guard.NoOverflow((system.C * Factor(system.B, dual: false, work.Part(0.6, 1))).Norm(), "The H2 norm");
    }

    /// <summary>The factor of a 1D Gramian of one drift, which must be stable.</summary>
    public Dense AxisFactor(int axis, Dense input, bool dual, in Work work) =>
        StableGramian.Factor(_spectra[axis], Stability.Hurwitz, input, dual, work);

    private static Stability RegionOf(TimeDirection direction) =>
        direction == TimeDirection.Forward ? Stability.Hurwitz : Stability.Reversed;

    private static void Check(
        Spectrum spectrum,
        TimeDirection direction,
        string directionName,
        double horizon,
        string horizonName,
        in Work work
    )
    {
        if (direction is not (TimeDirection.Forward or TimeDirection.Backward))
        {
            throw Failure.Invalid(directionName, "Forward or Backward", (int)direction);
        }

        Guard.ZeroToInfinity(horizon, horizonName);
        if (double.IsInfinity(horizon))
        {
            spectrum.RequireStable(RegionOf(direction), work.Quiet);
        }
    }

    /// <summary>Overwrites Q with ∫ exp(sAτ) Q exp(sAᵀτ) dτ.</summary>
    private static void Integrate(
        Spectrum spectrum,
        bool dual,
        TimeDirection direction,
        double horizon,
        Dense q,
        in Work work
    )
    {
        if (double.IsInfinity(horizon))
        {
            // (sA)W + W(sA)ᵀ + Q = 0 is AW + WAᵀ + sQ = 0, so one Schur form serves both directions.
            q.Block.Scale((int)direction);
            StableGramian.Solve(spectrum, RegionOf(direction), q, dual, work);
        }
        else
        {
            FiniteGramian.Integrate(
                (int)direction * (dual ? spectrum.Matrix.Transpose() : spectrum.Matrix),
                q,
                horizon,
                work
            );
        }
    }

    /// <summary>The factor of the inner Gramian is the input matrix of the outer one.</summary>
    private Dense Factor(Dense input, bool dual, in Work work)
    {
        Dense inner = AxisFactor(1, input, dual, work.Part(0, 0.3));
        return AxisFactor(0, inner, dual, work.Part(0.3, 1));
    }
}
