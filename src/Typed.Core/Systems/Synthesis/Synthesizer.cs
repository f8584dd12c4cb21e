using Typed.Arrays;
using Typed.Equations;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Rules;

namespace Typed.Systems.Synthesis;

/// <summary>Designs optimal controllers in either kind of time, and measures each on the loop that it closes round the caller's plant.</summary>
internal sealed class Synthesizer(PartedPlant plant, TimeBase time)
{
    /// <summary>The share of the tolerance that the search for the least level may use. The rest keeps the controller away from it.</summary>
    private const double SearchShare = 0.5;

    /// <summary>The share of the tolerance at which the controller is designed, which leaves room for its rounding.</summary>
    private const double DesignShare = 0.9;

    /// <summary>The least tolerance. Nearer to the optimum, a controller's poles run off to infinity.</summary>
    private const double Finest = 1e-6;

    /// <summary>The most by which the H2 norm of the loop may differ from the optimum, beside the terms of that.</summary>
    private const double H2Accuracy = 1e-7;

    public (Realization Controller, double Norm, double LowerBound) HInfinity(double tolerance, in Work work)
    {
        if (tolerance is not (>= Finest and < double.PositiveInfinity))
        {
            throw Failure.Invalid(nameof(tolerance), "finite and at least 1e-6", tolerance);
        }

        RequirePorts();
        (OptimalGain control, OptimalGain filter) = Regulators(work);
        ContinuousImage? image = time.IsDiscrete ? ContinuousImage.Of(plant.System, work) : null;
        PartedPlant continuous = plant with { System = image?.System ?? plant.System };
        var problem = new HInfinityProblem(continuous, time.IsDiscrete);
        (double lower, double upper) = problem.Bracket(
            HInfinityProblem.Coupling(control.Solution, filter.Solution, work),
            1 + (SearchShare * tolerance),
            work.Part(0.1, 0.7)
        );
        double level = Math.Max(upper, (1 + (DesignShare * tolerance)) * lower),
            promised = (1 + tolerance) * (lower > 0 ? lower : upper);
        AccuracyException Doubt(double reached) =>
            new(
                "The problem is too ill-conditioned for a controller so near the optimum; a larger 'tolerance' may do",
                tolerance,
                reached
            );
        Realization controller = AroundFeedthrough(problem.Controller(level, work) ?? throw Doubt(1), continuous.D22);
        controller = image?.Back(controller) ?? controller;
        LinearModel loop = ClosedLoop(controller, work) ?? throw Doubt(1);
        double norm = new LevelSets(loop, work.Part(0.8, 1)).Find().Value;
        return norm <= promised && norm >= lower * (1 - Finest)
            ? (controller, norm, Math.Min(lower, norm))
            : throw Doubt(Math.Abs((norm / promised * (1 + tolerance)) - 1));
    }

    /// <summary>
    /// The regulator on the filter's estimate. Its feedthrough L₀ acts on the newest innovation in discrete time, and in continuous time
    /// cancels D₁₁, without which the norm is infinite (Zhou, Doyle and Glover, 1996, sections 14.7 and 21.5).
    /// </summary>
    public (Realization Controller, double Norm, double LowerBound) H2(in Work work)
    {
        RequirePorts();
        (OptimalGain control, OptimalGain filter) = Regulators(work);
        (Dense x, Dense y, Dense f, Dense l) = (
            control.Solution,
            filter.Solution,
            -control.Gain,
            -filter.Gain.Transpose()
        );
        (Dense b1, Dense b2, Dense c2, Dense d11, Dense d12, Dense d21) = (
            plant.B1,
            plant.B2,
            plant.C2,
            plant.D11,
            plant.D12,
            plant.D21
        );
        double sampled = time.IsDiscrete ? 1 : 0;
        Dense cost = d12.Transpose().Gram() + (sampled * Dense.Multiply(b2.Transposed, x * b2)),
            innovation = d21.Gram() + (sampled * Dense.Multiply(c2 * y, c2.Transposed));
        Dense fromNoise =
                -Solved(cost, Dense.Multiply(d12.Transposed, d11) + (sampled * Dense.Multiply(b2.Transposed, x * b1))),
            direct = Solved(
                    innovation,
                    Dense.Multiply(d21, fromNoise.Transposed) + (sampled * Dense.Multiply(c2 * y, f.Transposed))
                )
                .Transpose(),
            output = f - (direct * c2);
        Realization controller = AroundFeedthrough(
            new([plant.A + (b2 * output) + (l * c2)], (b2 * direct) - l, output, direct),
            plant.D22
        );

        // Each term of the optimum is an energy: of the impulse that w gives, and of what the estimate's error costs.
        Dense kick = b1 + (b2 * direct * d21),
            passed = d11 + (d12 * direct * d21);
        if (
            !time.IsDiscrete
            && !passed.IsWithin(
                Precision.DataRounding
                    * (d11.Magnitudes() + (d12.Magnitudes() * direct.Magnitudes() * d21.Magnitudes()))
            )
        )
        {
            throw Failure.NoController(
                FailureReason.SingularProblem,
                nameof(plant),
                "The H2 norm is infinite under every controller, since w reaches z directly, through D11. Give the weights on w or on z a roll-off"
            );
        }

        double optimum = Math.Sqrt(
            Math.Max(
                0,
                Trace(x, kick.Gram())
                    + (sampled * Math.Pow(passed.Norm(), 2))
                    + Trace(cost, Dense.Multiply(output * y, output.Transposed))
            )
        );
        AccuracyException Doubt(double reached) =>
            new("The problem is too ill-conditioned for its optimal controller to be computed", H2Accuracy, reached);
        LinearModel loop = ClosedLoop(controller, work, isStrictlyProper: !time.IsDiscrete) ?? throw Doubt(1);
        double norm = loop.H2Norm(work.Part(0.5, 1)),
            size = Math.Max(
                optimum,
                Math.Sqrt(
                    Trace(x.Magnitudes(), b1.Magnitudes().Gram())
                        + Trace(y.Magnitudes(), plant.C1.Magnitudes().Transpose().Gram())
                )
            );
        return Math.Abs(norm - optimum) <= H2Accuracy * size || size == 0
            ? (controller, norm, Math.Min(optimum, norm))
            : throw Doubt(Math.Abs(norm - optimum) / size);
    }

    private static double Trace(Dense symmetric, Dense other) => Vectorized.Dot(symmetric.Entries, other.Entries);

    private static Dense Solved(Dense matrix, Dense right) =>
        Lu.Solve(matrix, right)
        ?? throw new AccuracyException(
            "The weight of the inputs, or the noise of the sensors, is singular to working precision",
            Precision.Epsilon,
            1
        );

    /// <summary>The controller for a plant with D₂₂, from that for one without: it takes D₂₂u off what it measures.</summary>
    private static Realization AroundFeedthrough(Realization controller, Dense d22) =>
        d22.MaxMagnitude() == 0
            ? controller
            : Diagram.Of(controller).Connect(Link.Feedback, Diagram.Of(Realization.OfGain(d22)), "plant").System with
            {
                IsClosedLoop = false,
            };

    private void RequirePorts()
    {
        if (plant.Controls == 0 || plant.Sensors == 0 || plant.Disturbances == 0 || plant.Errors == 0)
        {
            throw Failure.Shape(
                nameof(plant),
                "Both parts of the plant's input, and both parts of its output, must have a component"
            );
        }
    }

    private (OptimalGain Control, OptimalGain Filter) Regulators(in Work work)
    {
        if (!time.IsDiscrete)
        {
            Regularity.Basis(plant, RiccatiRole.Control, wasDiscrete: false);
            Regularity.Basis(plant.Dual(), RiccatiRole.Estimation, wasDiscrete: false);
        }

        return (
            Regularity.Regulator(plant, time.Region, RiccatiRole.Control, work),
            Regularity.Regulator(plant.Dual(), time.Region, RiccatiRole.Estimation, work)
        );
    }

    /// <summary>The loop from w to z, or null if it is not stable.</summary>
    private LinearModel? ClosedLoop(Realization controller, in Work work, bool isStrictlyProper = false)
    {
        Realization closed = Diagram.Of(plant.System).Lower(Diagram.Of(controller)).System;
        var loop = new LinearModel(isStrictlyProper ? closed with { D = 0 * closed.D } : closed, time);
        return loop.Spectrum.IsStable(time.Region, work.Quiet) ? loop : null;
    }
}
