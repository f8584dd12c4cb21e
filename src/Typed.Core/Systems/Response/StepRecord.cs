namespace Typed.Systems;

/// <summary>The figures of a step response so far, from its transient: the response less its final value.</summary>
/// <param name="final">The final value.</param>
/// <param name="band">The half-width of the settling band, as a fraction of the scale.</param>
/// <param name="scale">The scale, where it is not the final value.</param>
internal sealed class StepRecord(double final, double band, double? scale = null)
{
    /// <summary>An overshoot below this fraction is none.</summary>
    private const double Resolution = 1e-9;

    private const double RiseStart = 0.1;
    private const double RiseEnd = 0.9;

    /// <summary>Enough to find a crossing within an arc to rounding.</summary>
    private const int Bisections = 50;

    private (double Time, double Error) _latest;
    private (double Value, double Time) _peak = (final * (1 + Resolution), double.PositiveInfinity);
    private double? _riseStart;
    private double? _riseEnd;
    private double _overshoot;
    private double _settling;

    public double Final => final;

    public double Peak => double.IsInfinity(_peak.Time) ? final : _peak.Value;

    /// <summary>A transient that stays below this changes no figure.</summary>
    public double Negligible =>
        final == 0
            ? scale is null
                ? Math.Abs(Peak)
                : Width
            : Math.Abs(final) * Math.Min(Math.Min(band, 1 - RiseEnd), Math.Max(_overshoot, Resolution));

    private double Width => band * (scale ?? Math.Abs(final));

    public StepMetrics Metrics(double timeUnit) =>
        new(
            final,
            final == 0 ? null : (_riseEnd - _riseStart) * timeUnit,
            _settling * timeUnit,
            final == 0 ? null
                : _overshoot > Resolution ? _overshoot
                : 0,
            Peak,
            _peak.Time * timeUnit
        );

    /// <summary>A sample, before which nothing is known. A level that it passes is passed at its own time.</summary>
    public void Add(double time, double error) => Add(time, error, null);

    /// <summary>
    /// The cubic from the latest point to a new one, given its slopes at both ends, per whole arc. It is cut where it
    /// turns, so that each piece is monotone.
    /// </summary>
    public void AddArc(double time, double error, double firstSlope, double lastSlope)
    {
        (double start, double first) = _latest;
        var arc = new Arc(
            start,
            time - start,
            first,
            firstSlope,
            (3 * (error - first)) - (2 * firstSlope) - lastSlope,
            firstSlope + lastSlope - (2 * (error - first))
        );
        if (firstSlope * lastSlope < 0)
        {
            double turn = Bisect(arc.Slope, 0, start, time);
            Add(turn, arc.At(turn), arc);
        }

        Add(time, error, arc);
    }

    private static double Bisect(Func<double, double> function, double level, double lower, double upper)
    {
        bool startsBelow = function(lower) < level;
        for (int step = 0; step < Bisections; step++)
        {
            double middle = 0.5 * (lower + upper);
            (lower, upper) = function(middle) < level == startsBelow ? (middle, upper) : (lower, middle);
        }

        return upper;
    }

    private void Add(double time, double error, Arc? arc)
    {
        double Crossing(double level) => arc is { } piece ? Bisect(piece.At, level, _latest.Time, time) : time;
        if (final != 0)
        {
            double share = 1 + (error / final);
            _riseStart ??= share >= RiseStart ? Crossing((RiseStart - 1) * final) : null;
            _riseEnd ??= share >= RiseEnd ? Crossing((RiseEnd - 1) * final) : null;
            _overshoot = Math.Max(_overshoot, error / final);
        }

        if (Math.Abs(_latest.Error) > Width && Math.Abs(error) <= Width)
        {
            _settling = Crossing(Math.CopySign(Width, _latest.Error));
        }

        _peak = Math.Abs(final + error) > Math.Abs(_peak.Value) ? (final + error, time) : _peak;
        _latest = (time, error);
    }

    /// <summary>A cubic in the fraction of an interval.</summary>
    private readonly record struct Arc(
        double Start,
        double Length,
        double Constant,
        double Linear,
        double Square,
        double Cube
    )
    {
        public double At(double time)
        {
            double x = (time - Start) / Length;
            return Constant + (x * (Linear + (x * (Square + (x * Cube)))));
        }

        public double Slope(double time)
        {
            double x = (time - Start) / Length;
            return Linear + (x * ((2 * Square) + (3 * x * Cube)));
        }
    }
}
