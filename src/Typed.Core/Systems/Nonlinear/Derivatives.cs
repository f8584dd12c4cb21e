using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;

namespace Typed.Systems;

/// <summary>
/// A Jacobian with the error of each entry, by central differences and Richardson's extrapolation (Ridders, 1982). The units of a
/// variable are unknown, so the steps span many decades, and each entry takes the one at which its estimates agree best.
/// </summary>
internal static class Derivatives
{
    /// <summary>From one step to the next. It is no power of two, or roundings would agree by design.</summary>
    private const double Shrinking = 2.3;

    private const double FirstStep = 0.1;

    /// <summary>The factor by which the first step may be made longer, a few times.</summary>
    private const double Lengthening = 1e3;
    private const int MostLengthenings = 3;

    /// <summary>A slope with a smaller share of error is as good as differences get.</summary>
    private const double Good = 1e-10;

    /// <summary>The last step, as a share of the variable, or of 1 if that is smaller.</summary>
    private const double LastStep = 1e-15;

    /// <summary>The extrapolations, each of which gains two orders.</summary>
    private const int Depth = 3;

    /// <summary>Estimates that agree to this share have found a slope that is not zero.</summary>
    private const double Agreement = 1e-4;

    /// <summary>The factor by which chance may make an error look too small.</summary>
    private const double Leeway = 100;

    /// <param name="function">It gives null where it has no value.</param>
    /// <param name="point">Where the slopes are taken.</param>
    /// <param name="centre">The value there.</param>
    /// <param name="variables">The variables to take them in.</param>
    /// <param name="work">The caller's cancellation.</param>
    public static (Dense Slopes, Dense Errors) Of(
        Func<double[], double[]?> function,
        double[] point,
        double[] centre,
        int[] variables,
        in Work work
    )
    {
        Dense slopes = new(centre.Length, variables.Length),
            errors = new(centre.Length, variables.Length);
        foreach ((int column, int variable) in variables.Index())
        {
            work.CheckCancellation();
            Estimate[] Column(double firstStep)
            {
                List<(double Step, double[] Above, double[] Below)> samples = Samples(
                    function,
                    point,
                    variable,
                    firstStep
                );
                return [.. centre.Select((value, i) => Extrapolated(Telling(samples, i, value), value))];
            }

            // A variable whose unit is small shows as slopes that are best at the longest steps, and still poor there.
            double first = FirstStep * Math.Max(Math.Abs(point[variable]), 1);
            Estimate[] best = Column(first);
            for (int round = 0; round < MostLengthenings && best.Any(entry => entry.WantsLongerSteps); round++)
            {
                best =
                [
                    .. best.Zip(Column(first *= Lengthening), (old, longer) =>
                        Math.Abs(longer.Slope - old.Slope) <= Depth * old.Error && longer.Error < old.Error
                            ? longer
                            : old
                    ),
                ];
            }

            foreach ((int i, (double slope, double error, _)) in best.Index())
            {
                (slopes[i, column], errors[i, column]) =
                    Math.Abs(slope) <= error ? (0, error + Math.Abs(slope)) : (slope, error);
            }
        }

        return (slopes.Checked("The slope"), errors);
    }

    /// <summary>The steps below the last one at which the function has no value.</summary>
    private static List<(double Step, double[] Above, double[] Below)> Samples(
        Func<double[], double[]?> function,
        double[] point,
        int variable,
        double firstStep
    )
    {
        List<(double, double[], double[])> samples = [];
        double size = Math.Abs(point[variable]),
            last = Math.Max(LastStep * LastStep, Math.Max(64 * LastStep * size, size == 0 ? LastStep : 0));
        double[]? At(double change)
        {
            double[] moved = [.. point];
            moved[variable] += change;
            return function(moved);
        }

        for (double nominal = firstStep; nominal > last; nominal /= Shrinking)
        {
            double step = size + nominal - size;
            if ((At(step), At(-step)) is ({ } above, { } below))
            {
                samples.Add((step, above, below));
            }
            else
            {
                samples.Clear();
            }
        }

        return samples.Count > Depth + 1
            ? samples
            : throw Failure.Invalid(
                "state",
                "The function has no value on one side of this point, so it has no slope there"
            );
    }

    /// <summary>
    /// One entry's samples. Most entries of a large model do not depend on the variable at all, and then the longest steps say
    /// all that the others would.
    /// </summary>
    private static (double Step, double Above, double Below)[] Telling(
        List<(double Step, double[] Above, double[] Below)> samples,
        int entry,
        double centre
    )
    {
        bool isConstant = samples.TrueForAll(sample => sample.Above[entry] == centre && sample.Below[entry] == centre);
        return
        [
            .. samples
                .Take(isConstant ? Depth + 3 : samples.Count)
                .Select(sample => (sample.Step, sample.Above[entry], sample.Below[entry])),
        ];
    }

    private static Estimate Extrapolated((double Step, double Above, double Below)[] samples, double centre)
    {
        double[] estimates = [.. samples.Select(sample => (sample.Above - sample.Below) / (2 * sample.Step))];
        List<Estimate> candidates = [];
        for (int depth = 1; depth <= Depth; depth++)
        {
            double[] lower = estimates;
            estimates =
            [
                .. Indices
                    .All(lower.Length - 1)
                    .Select(k =>
                        lower[k + 1]
                        + ((lower[k + 1] - lower[k]) / (Math.Pow(samples[k].Step / samples[k + depth].Step, 2) - 1))
                    ),
            ];
            for (int k = 1; k + 1 < estimates.Length; k++)
            {
                (double step, double above, double below) = samples[k + depth];
                double rounding = 2 * Precision.Epsilon * (Math.Abs(above) + Math.Abs(below)) / step;

                // A step too short to change the value tells nothing, unless no step does.
                if (above != below || k == 1)
                {
                    candidates.Add(
                        new(
                            estimates[k],
                            rounding
                                + Math.Max(
                                    Math.Abs(estimates[k] - estimates[k - 1]),
                                    Math.Abs(estimates[k] - estimates[k + 1])
                                ),
                            k
                        )
                    );
                }
            }
        }

        // The slope is a limit. So what the shortest steps agree on overrules the longer ones, as within a backlash.
        Estimate[] agreeing = [.. candidates.Where(entry => entry.Error < Agreement * Math.Abs(entry.Slope))];
        Estimate shortest = agreeing.DefaultIfEmpty().MaxBy(entry => entry.Level),
            best = Vanishing(samples) is { } zero && zero.Level > shortest.Level ? zero
            : agreeing.Length == 0 ? candidates.DefaultIfEmpty().MinBy(entry => entry.Error)
            : agreeing
                .Where(entry => Math.Abs(entry.Slope - shortest.Slope) <= Leeway * shortest.Error)
                .MinBy(entry => entry.Error);
        return best with { Error = best.Error + Kink(samples, centre) };
    }

    /// <summary>
    /// A slope of 0, where the changes fall as a higher power of the step, or along a straight line to nothing. Changes that rounding
    /// swallows vanish too, but by ragged stairs.
    /// </summary>
    private static Estimate? Vanishing((double Step, double Above, double Below)[] samples)
    {
        double Change(int k) => samples[k].Above - samples[k].Below;
        double Ratio(int k) => Change(k) / Change(k + 1);
        double Secant(int k) => (Change(k) - Change(k + 1)) / (samples[k].Step - samples[k + 1].Step);
        static bool AreLevel(Func<int, double> value, int k, double share) =>
            Math.Abs(value(k) - value(k - 1)) + Math.Abs(value(k - 1) - value(k - 2)) < share * Math.Abs(value(k));

        int last = Array.FindLastIndex(samples, sample => sample.Above != sample.Below);
        if (last >= Depth && last + 1 < samples.Length && AreLevel(Secant, last - 1, Agreement))
        {
            return new(0, 0, last + 1);
        }

        for (int k = last - 1; k >= 2; k--)
        {
            if (Ratio(k) > Shrinking * Math.Sqrt(2) && AreLevel(Ratio, k, Leeway * Agreement))
            {
                return new(0, Math.Abs(Change(k + 1)) / (2 * samples[k + 1].Step), k + 1);
            }
        }

        return null;
    }

    /// <summary>Half the difference between the slopes on the two sides, which a central difference hides.</summary>
    private static double Kink((double Step, double Above, double Below)[] samples, double centre)
    {
        double[] halves =
            [.. samples.Select(sample => (sample.Above - centre + (sample.Below - centre)) / (2 * sample.Step))],
            limits =

            [
                .. halves.Zip(halves.Skip(1), (longer, shorter) =>
                    Math.Abs((Shrinking * shorter) - longer) / (Shrinking - 1)
                ),
            ];
        return limits
            .Zip(limits.Skip(1))
            .Where(pair => Math.Abs(pair.First - pair.Second) < Agreement * pair.Second)
            .Select(pair => pair.Second)
            .LastOrDefault();
    }

    /// <param name="Slope">The slope.</param>
    /// <param name="Error">Its error.</param>
    /// <param name="Level">How often the first step was shrunk for it.</param>
    private readonly record struct Estimate(double Slope, double Error, int Level)
    {
        public bool WantsLongerSteps => Level <= Depth && Error < Math.Abs(Slope) && Error > Good * Math.Abs(Slope);
    }
}
