using AnyMatrix = Typed.Matrix<Typed.Dynamic, Typed.Dynamic>;

namespace Typed.Plots;

/// <summary>
/// A step response as it must be drawn. Where an oscillation is too fast for the times of <c>StepResponse</c>, joining
/// those would show a slower one, or none. Then the response is followed in finer steps, and its extremes are kept.
/// </summary>
internal static class StepCurves
{
    private const int MostSteps = 200_000;
    private const int Columns = 2_000;

    /// <summary>The angle that an oscillation may turn through between two points of a curve.</summary>
    private const double FinestTurn = 0.4;

    /// <summary>The golden fraction of a period, by which samples spread over all phases soonest.</summary>
    private const double Spread = 0.381966;

    /// <summary>For each channel, its times and values.</summary>
    public static (double[] Times, double[] Values)[] Of(NamedSystem named, double horizon)
    {
        (IReadOnlyList<double> times, IReadOnlyList<AnyMatrix> values) = named.StepResponse(horizon);
        double spacing = times.Count > 1 ? times[1] : 0,
            fastest = named.Delayed is null ? FastestRinging(named, spacing) : 0;
        bool hasEveryStep = named.IsDiscrete && spacing < 1.5 * (named.SampleTime ?? 1);
        if (hasEveryStep || fastest * spacing <= 2 * FinestTurn)
        {
            return
            [
                .. named.Channels.Select(channel =>
                    (times.ToArray(), values.Select(value => value[channel.Row, channel.Column]).ToArray())
                ),
            ];
        }

        (AnyMatrix transition, double step) = named.IsDiscrete
            ? DiscreteStep(named, horizon)
            : ContinuousStep(named, horizon, fastest);
        return Extremes(named, transition, step, (int)(horizon / step));
    }

    /// <summary>The highest frequency among the modes that outlive the spacing.</summary>
    private static double FastestRinging(NamedSystem named, double spacing) =>
        named
            .System.Damping()
            .Where(mode => Math.Abs(mode.DampingRatio) < 1 && mode.DampingRatio * mode.NaturalFrequency * spacing < 3)
            .Select(mode => mode.NaturalFrequency * Math.Sqrt(1 - (mode.DampingRatio * mode.DampingRatio)))
            .DefaultIfEmpty(0)
            .Max();

    private static (AnyMatrix Transition, double Step) ContinuousStep(NamedSystem named, double horizon, double fastest)
    {
        double period = Math.Tau / fastest,
            least = horizon / MostSteps,
            step = least <= FinestTurn / fastest
                ? FinestTurn / fastest
                : period * (Math.Ceiling((least / period) - Spread) + Spread);
        return (
            WithHeldInputs(((ContinuousStateSpace<Dynamic, Dynamic, Dynamic>)named.WithoutE).Discretize(step)),
            step
        );
    }

    /// <summary>Every step; or a prime number of them, which no short period divides.</summary>
    private static (AnyMatrix Transition, double Step) DiscreteStep(NamedSystem named, double horizon)
    {
        double sampleTime = named.SampleTime ?? 1;
        int stride = (int)Math.Min(Math.Ceiling(horizon / sampleTime / MostSteps), int.MaxValue);
        while (stride == 2 || Enumerable.Range(2, (int)Math.Sqrt(stride) - 1).Any(divisor => stride % divisor == 0))
        {
            stride++;
        }

        return (WithHeldInputs(named.WithoutE).Power(stride), stride * sampleTime);
    }

    /// <summary>[A, B; 0, I], which advances the state together with a constant input.</summary>
    private static AnyMatrix WithHeldInputs(StateSpace<Dynamic, Dynamic, Dynamic> discrete)
    {
        int inputs = discrete.B.ColumnCount;
        return discrete
            .A.Beside(discrete.B)
            .Above(AnyMatrix.CreateZero(inputs, discrete.Order).Beside(AnyMatrix.CreateIdentity(inputs)));
    }

    /// <summary>The lowest and highest point in each narrow column of the picture, in their order.</summary>
    private static (double[] Times, double[] Values)[] Extremes(
        NamedSystem named,
        AnyMatrix transition,
        double step,
        int steps
    )
    {
        int inputs = named.WithoutE.D.ColumnCount;
        AnyMatrix output = named.WithoutE.C.Beside(named.WithoutE.D),
            state = AnyMatrix.CreateZero(named.WithoutE.Order, inputs).Above(AnyMatrix.CreateIdentity(inputs));
        List<(double Time, double Value)>[] curves = [.. named.Channels.Select(_ => new List<(double, double)>())];
        foreach (int[] column in Enumerable.Range(0, steps + 1).Chunk(1 + (steps / Columns)))
        {
            var values = new AnyMatrix[column.Length];
            for (int k = 0; k < values.Length; k++, state = transition * state)
            {
                values[k] = output * state;
            }

            foreach ((int index, Channel channel) in named.Channels.Index())
            {
                (double Time, double Value)[] points =
                [
                    .. column.Select((count, k) => (count * step, values[k][channel.Row, channel.Column])),
                ];
                curves[index]
                    .AddRange(
                        new[] { points.MinBy(point => point.Value), points.MaxBy(point => point.Value) }
                            .Distinct()
                            .Order()
                    );
            }
        }

        return Array.ConvertAll(curves, curve =>
            (curve.Select(point => point.Time).ToArray(), curve.Select(point => point.Value).ToArray())
        );
    }
}
