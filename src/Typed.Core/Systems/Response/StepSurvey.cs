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

    /// <summary>The steps between two tests of the bound, and of the step. It is a power of two.</summary>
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
            values = new double[Batch + 1],
            slopes = new double[Batch + 1];
        Dense slope = system.C * (discrete ? system.A - Dense.Identity(system.Order) : system.A);
        double time = 0,
            step = discrete ? 1 : 0,
            rounding = Precision.Epsilon * remaining(state);
        Dense transition = system.A;
        Leap? leap = null;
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

            leap = leap?.Step == step ? leap : new(step, transition, system.C, slope);
            Product.Apply(values, leap.Values, state);
            Product.Apply(slopes, leap.Slopes, state);
            state = leap.Transition * state;
            for (int k = 1; k <= Batch; k++, time += step)
            {
                if (discrete && step == 1)
                {
                    record.Add(time + 1, values[k]);
                }
                else
                {
                    record.AddArc(time + step, values[k], step * slopes[k - 1], step * slopes[k]);
                }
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

    /// <summary>
    /// A batch of steps at once. Only the output and its slope are wanted between its ends, and those cost a row each where
    /// the state would cost a matrix.
    /// </summary>
    private sealed class Leap
    {
        public Leap(double step, Dense transition, Dense output, Dense slope)
        {
            Dense Along(Dense row)
            {
                var rows = new Dense(Batch + 1, row.Columns);
                row.Entries.CopyTo(rows.Row(0));
                for (int k = 0; k < Batch; k++)
                {
                    Product.AddTransposed(rows.Row(k + 1), transition, rows.Row(k));
                }

                return rows;
            }

            (Step, Values, Slopes, Transition) = (step, Along(output), Along(slope), transition);
            for (int steps = 1; steps < Batch; steps *= 2)
            {
                Transition *= Transition;
            }
        }

        public double Step { get; }

        /// <summary>Row k takes the state to the output k steps on.</summary>
        public Dense Values { get; }

        public Dense Slopes { get; }

        /// <summary>Takes the state over the whole batch.</summary>
        public Dense Transition { get; }
    }
}
