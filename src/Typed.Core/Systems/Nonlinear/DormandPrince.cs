using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;

namespace Typed.Systems;

/// <summary>Dormand and Prince's Runge–Kutta pair of orders 5 and 4 (1980), with its step and its scales kept from one interval to the next.</summary>
internal sealed class DormandPrince(int order, double tolerance)
{
    private const int MostSteps = 100_000;

    /// <summary>A step of this share of the interval is taken whatever its error: it starts from rest, or passes a jump.</summary>
    private const double Shortest = 1e-9;

    /// <summary>The last row gives the result.</summary>
    private static readonly double[][] Stages =
    [
        [1.0 / 5],
        [3.0 / 40, 9.0 / 40],
        [44.0 / 45, -56.0 / 15, 32.0 / 9],
        [19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729],
        [9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656],
        [35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84],
    ];

    private static readonly double[] ErrorWeights =
    [
        71.0 / 57600,
        0,
        -71.0 / 16695,
        71.0 / 1920,
        -17253.0 / 339200,
        22.0 / 525,
        -1.0 / 40,
    ];

    private readonly Dense _rates = new(Stages.Length + 1, order);
    private readonly double[] _scales = new double[order];
    private double _step = double.PositiveInfinity;

    /// <param name="rate">It gives null where it has no value.</param>
    /// <param name="state">The first state.</param>
    /// <param name="interval">The time to go.</param>
    /// <param name="work">The caller's cancellation.</param>
    public double[] Advance(Func<double[], double[]?> rate, double[] state, double interval, in Work work)
    {
        double left = interval;
        for (int count = 0; left > 0; count++)
        {
            work.CheckCancellation();
            if (count > MostSteps)
            {
                throw new AccuracyException(
                    $"The plant is too stiff, or its rate too rough, to be followed in {MostSteps} steps a sample",
                    tolerance,
                    1
                );
            }

            double step = Math.Min(left, Math.Max(_step, Shortest * interval));
            (double[]? next, double error) = Try(rate, state, step);
            if (error <= 1 || step <= Shortest * interval)
            {
                // Euler's step has no stage that could leave the domain, as one does under a root when a tank starts empty.
                state = next
                    ?? rate(state)?.Select((change, i) => state[i] + (step * change)).ToArray()
                    ?? throw Failure.Invalid(
                        "rate",
                        "The plant's rate has no finite value at a state that the simulation reaches"
                    );
                left -= step;
                for (int i = 0; i < order; i++)
                {
                    _scales[i] = Math.Max(_scales[i], Math.Abs(state[i]));
                }
            }

            _step =
                left == 0 && error <= 1 && step < _step
                    ? _step
                    : step * Math.Clamp(0.9 * Math.Pow(error, -0.2), 0.1, 5);
        }

        return state;
    }

    /// <summary>The next state, and its error over what is allowed.</summary>
    private (double[]? Next, double Error) Try(Func<double[], double[]?> rate, double[] state, double step)
    {
        double[] next = state;
        for (int stage = 0; stage <= Stages.Length; stage++)
        {
            if (!Vectorized.IsFinite(next) || rate(next) is not { } there)
            {
                return (null, double.PositiveInfinity);
            }

            there.CopyTo(_rates.Row(stage));
            if (stage < Stages.Length)
            {
                next = [.. state];
                Product.AddTransposed(next, _rates.Block.RowRange(0, stage + 1), Stages[stage], step);
            }
        }

        // A state that is only the rounding of the others cannot be followed to its own size.
        double[] errors = new double[order];
        Product.AddTransposed(errors, _rates, ErrorWeights, step);
        double floor =
            (Precision.Epsilon * Math.Max(Vectorized.MaxMagnitude(_scales), Vectorized.MaxMagnitude(next)))
            + Precision.Tiny;
        return (
            next,
            errors
                .Select(
                    (error, i) =>
                        Math.Abs(error)
                        / ((tolerance * Math.Max(_scales[i], Math.Max(Math.Abs(state[i]), Math.Abs(next[i])))) + floor)
                )
                .DefaultIfEmpty()
                .Max()
        );
    }
}
