using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Rules;

namespace Typed.Systems.Synthesis;

/// <summary>
/// Learning control as a repetitive process. Its state is the change η of the plant's state from one pass to the next, and its input the
/// change Δu of the plant's. An error answers Δu only after its relative degree r, so the profile is (s + λ)ʳe, or zʳe in discrete
/// time: pₖ₊₁ = pₖ − C(A + λI)ʳη − C(A + λI)ʳ⁻¹BΔu.
/// </summary>
internal sealed class LearningProblem
{
    private readonly int[] _degrees;
    private readonly double _rate;

    public LearningProblem(Realization plant, TimeBase time, in Work work)
    {
        (int n, int outputs, int inputs) = (plant.Order, plant.C.Rows, plant.B.Columns);
        _rate = time.IsDiscrete ? 0 : MeanRate(plant.A, work);
        _degrees = new int[outputs];
        Dense shifted = plant.A + (_rate * Dense.Identity(n)),
            c = plant.C.Clone(),
            d = plant.D.Clone();
        for (int i = 0; i < outputs; i++)
        {
            Dense row = c.RowRange(i, 1),
                sizes = row.Magnitudes();
            for (; Vectorized.MaxMagnitude(d.Row(i)) == 0; _degrees[i]++)
            {
                if (_degrees[i] == n)
                {
                    throw new TypedException(
                        FailureReason.NoStabilizingSolution,
                        null,
                        nameof(plant),
                        $"No input acts on output {Wording.Number(i)}, so its error cannot be learnt away"
                    );
                }

                (row * plant.B)
                    .WithoutNoise(Precision.DataRounding * sizes * plant.B.Magnitudes())
                    .Entries.CopyTo(d.Row(i));
                (row, sizes) = (
                    (row * shifted).Checked("The error's derivative"),
                    row.Magnitudes() * shifted.Magnitudes()
                );
            }

            row.Entries.CopyTo(c.Row(i));
        }

        Whole = new([plant.A], Dense.Beside(new(n, outputs), plant.B), -c, Dense.Beside(Dense.Identity(outputs), -d));
    }

    /// <summary>One pass, from the last profile and Δu to the next profile.</summary>
    public Realization Whole { get; }

    /// <summary>The gain on e and on each of its derivatives, or later samples, for a gain on the profile.</summary>
    public Dense[] ErrorGains(Dense profileGain) =>
        [
            .. Enumerable
                .Range(0, _degrees.DefaultIfEmpty().Max() + 1)
                .Select(order => profileGain.ScaleColumns([.. _degrees.Select(degree => Coefficient(degree, order))])),
        ];

    /// <summary>The geometric mean of the magnitudes of the poles that are not at 0.</summary>
    private static double MeanRate(Dense drift, in Work work) =>
        Math.Exp(
            new Spectrum(drift, "a")
                .Poles(Stability.Hurwitz, work.Quiet)
                .Where(pole => pole.Value != 0)
                .Select(pole => Math.Log(pole.Value.Magnitude))
                .DefaultIfEmpty()
                .Average()
        );

    /// <summary>That of sᵏ in (s + λ)ʳ.</summary>
    private double Coefficient(int degree, int order) =>
        order > degree
            ? 0
            : Enumerable
                .Range(0, order)
                .Aggregate(Math.Pow(_rate, degree - order), (product, k) => product * (degree - k) / (k + 1));
}
