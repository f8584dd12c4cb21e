using System.Numerics;
using Typed.Arrays;
using Typed.Equations;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Rules;

namespace Typed.Systems;

/// <summary>
/// Follows one channel's step response until nothing that is still to come can change its figures. What is left of the
/// transient e is bounded through the observability Gramian, as sup e² ≤ 2‖e‖‖ė‖.
/// </summary>
internal static class StepSurvey
{
    /// <summary>A narrower band would be lost in the error of the cubics.</summary>
    private const double NarrowestBand = 1e-6;

    /// <summary>
    /// The step, in radians of the fastest mode that is alive. A cubic through its ends is then off by 2e-8.
    /// </summary>
    private const double Angle = 0.05;

    /// <summary>The time constants after which a simple mode has died. Each further state may add one.</summary>
    private const double Lifetime = 30;

    private const int MostSteps = 20_000_000;

    /// <summary>A discrete response that changes little over this many samples is followed as a smooth curve.</summary>
    private const double Smooth = 1024;

    /// <summary>The steps between two tests of the bound, and of the step.</summary>
    private const int Batch = 32;

    public static double Band(double band) =>
        band is >= NarrowestBand and < 1
            ? band
            : throw Failure.Invalid(nameof(band), $"at least {Wording.Number(NarrowestBand)} and less than 1", band);

    public static StepMetrics Of(LinearModel model, (int Output, int Input) channel, double band, in Work work)
    {
        model.RequireStable(work.Quiet);
        Realization system = model.Working().Channel(channel.Output, channel.Input);
        Dense change = ((Extended)system.A).Shifted(-model.Region.Origin()).High;
        Dense start = Lu.SolveExtended(change, system.B)?.High
            ?? throw new AccuracyException(
                "The final state is too ill-conditioned to be computed",
                RefinedResponse.Accuracy,
                1
            );
        var record = new StepRecord(model.Roots.SteadyGains(work.Quiet)(channel.Output, channel.Input), band);
        Dense energy = StableGramian
            .Factor(
                model.Spectrum.Working(model.Region, work.Quiet),
                model.Region,
                system.C.Transpose(),
                dual: true,
                work.Quiet
            )
            .Transpose();
        double Remaining(double[] state) =>
            Math.Sqrt(2 * Vectorized.Norm(energy * state)) * Math.Sqrt(Vectorized.Norm(energy * (change * state)));
        Complex[] rates = model.Roots.Rates(work);
        Follow(system, start.Entries, rates, model.Time.IsDiscrete, record, Remaining, work);

        // Where the band is a share of the peak, it is known only now.
        if (record.Final == 0)
        {
            record = new StepRecord(0, band, Math.Abs(record.Peak));
            Follow(system, start.Entries, rates, model.Time.IsDiscrete, record, Remaining, work);
        }

        return record.Metrics(model.Time.TimeUnit);
    }

    /// <summary>The state is measured from its final value, so the output is the transient.</summary>
    private static void Follow(
        Realization system,
        double[] start,
        Complex[] rates,
        bool discrete,
        StepRecord record,
        Func<double[], double> remaining,
        in Work work
    )
    {
        double[] state = [.. start],
            next = new double[start.Length],
            slopes = (system.C * (discrete ? system.A - Dense.Identity(system.Order) : system.A)).Entries;
        double time = 0,
            step = discrete ? 1 : 0,
            rounding = Precision.Epsilon * remaining(state);
        Dense transition = system.A;
        record.Add(0, system.D[0, 0] - record.Final);
        for (int count = 0; remaining(state) > Math.Max(record.Negligible, rounding); count += Batch)
        {
            work.CheckCancellation();
            if (count > MostSteps)
            {
                throw Failure.TooLarge("a", $"The step response of 'a' has not settled after {MostSteps} points");
            }

            if (!discrete && StepAt(time, rates) is var longest && longest >= 2 * step)
            {
                step = longest;
                transition = Exponential.Of(system.A, step, work.Quiet);
            }

            if (discrete && time >= system.Order && rates.Length > 0)
            {
                for (double stride = StepAt(time, rates); stride >= Math.Max(Smooth, 2 * step); step *= 2)
                {
                    transition *= transition;
                }
            }

            for (int k = 0; k < Batch; k++, time += step)
            {
                Product.Apply(next, transition, state);
                double after = Vectorized.Dot(system.C.Entries, next);
                if (discrete && step == 1)
                {
                    record.Add(time + 1, after);
                }
                else
                {
                    record.AddArc(
                        time + step,
                        after,
                        step * Vectorized.Dot(slopes, state),
                        step * Vectorized.Dot(slopes, next)
                    );
                }

                (state, next) = (next, state);
            }
        }
    }

    private static double StepAt(double time, Complex[] rates) =>
        Angle
        / rates
            .Where(rate => -rate.Real * time < Lifetime + rates.Length)
            .Select(rate => rate.Magnitude)
            .DefaultIfEmpty(rates.Min(rate => rate.Magnitude))
            .Max();
}
