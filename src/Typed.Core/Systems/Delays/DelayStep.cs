using System.Numerics;
using Typed.Arrays;
using Typed.Errors;
using Typed.Integration;
using Typed.Kernels;
using Typed.Rules;

namespace Typed.Systems.Delays;

/// <summary>
/// The step response of a system with delays, by the method of steps. On each panel of time y and z are polynomials, and w is read
/// from the earlier ones. A panel is halved until every signal fits, and ends where a delay brings a jump or a low kink. Time is
/// counted in whole ticks, so that sums of delays are exact.
/// </summary>
internal sealed class DelayStep
{
    /// <summary>The error of a response, relative to its peak, once the errors of its panels have added up.</summary>
    public const double Accuracy = 1e-8;

    /// <summary>How closely each signal is followed, relative to its largest value so far.</summary>
    private const double Tolerance = 1e-11;

    /// <summary>A delayed signal is read from polynomials that have errors of their own, so its fit is allowed this factor more.</summary>
    private const double Reading = 10;

    /// <summary>A signal that is the difference of larger terms is followed to this many of their roundings.</summary>
    private const double Noise = 16 * Precision.DataRounding;

    private const int TickBits = 58;

    /// <summary>A time within so many ticks of a jump is taken to be at it: the horizon's rounding.</summary>
    private const long Rounding = 1 << 9;

    /// <summary>A kink in a higher derivative than this is left to the halving.</summary>
    private const int HighestKink = 3;

    private const int MostKinks = 20_000;
    private const int MostPanels = 300_000;

    /// <summary>A mode of the cut system may grow by e to this power within a panel, or its rounding would show.</summary>
    private const double Growth = 4;

    private readonly Realization _system;
    private readonly int _inputs;
    private readonly int _outputs;
    private readonly double _tick;
    private readonly long[] _delays;
    private readonly List<long> _breaks = [0];

    /// <summary>For each panel, [y; z] at each node, with a column for each input.</summary>
    private readonly List<Dense> _values = [];

    /// <summary>The largest magnitude of each of those signals so far, and of its terms.</summary>
    private readonly Dense _scales;
    private readonly Dense _terms;

    public DelayStep(DelayModel model, double horizon, Work work)
    {
        (_system, _inputs, _outputs) = (model.Proper, model.Inputs, model.Outputs);
        _tick = Math.ScaleB(1, Math.Max(Precision.Exponent(horizon) - TickBits, -1000));
        long end = (long)(horizon / _tick) + (4 * Rounding);
        _delays = Array.ConvertAll(model.Times, time => (long)Math.Clamp(Math.Round(time / _tick), 1, end));
        (_scales, _terms) = (new(_system.C.Rows, _inputs), new(_system.C.Rows, _inputs));
        March(end, model.CutModel.Roots.Rates(work.Quiet), work);
    }

    private static PanelBasis Basis => StepPanels.Basis;

    /// <summary>The ends of the panels.</summary>
    public IEnumerable<double> Breaks => _breaks.Select(ticks => ticks * _tick);

    /// <summary>y at a time. At a jump, it is the value after.</summary>
    public Dense At(double time)
    {
        long ticks = (long)Math.Round(time / _tick);
        int panel = Locate(ticks + Rounding);
        return At(panel, Math.Max(0, (double)(ticks - _breaks[panel]) / Length(panel)));
    }

    /// <summary>y at a fraction of a panel.</summary>
    public Dense At(int panel, double fraction)
    {
        var value = new Dense(_outputs, _inputs);
        for (int i = 0; i < _outputs; i++)
        {
            Read(_values[panel], _system.C.Rows, i, fraction, value.Row(i));
        }

        return value;
    }

    /// <summary>One signal at a fraction of a panel, from its values at the nodes, which lie a stride of rows apart.</summary>
    private static void Read(Dense values, int stride, int first, double fraction, Span<double> result)
    {
        Span<double> weights = stackalloc double[Basis.Count];
        Basis.Weights(fraction, weights);
        result.Clear();
        for (int node = 0; node < weights.Length; node++)
        {
            Vectorized.AddScaled(result, weights[node], values.Row(first + (node * stride)));
        }
    }

    private long Length(int panel) => _breaks[panel + 1] - _breaks[panel];

    private int Locate(long ticks) =>
        Math.Clamp(_breaks.BinarySearch(ticks) is var k && k >= 0 ? k : ~k - 1, 0, _values.Count - 1);

    private void March(long end, Complex[] rates, in Work work)
    {
        double fastest = rates.Select(rate => rate.Magnitude).DefaultIfEmpty().Max(),
            growth = rates.Select(rate => rate.Real).Append(0).Max();
        long longest = (long)Math.Clamp(Growth / (Math.Abs(growth) * _tick), 1, 1L << (TickBits - 4)),
            stride = 1L << (int)Math.Log2(longest);
        var panels = new StepPanels(_system, _delays, _tick, work.Quiet);
        var state = new Dense(_system.Order, _inputs);
        var kinks = new Queue<long>(Kinks(end));
        for (int tried = 0; _breaks[^1] < end; tried++)
        {
            work.Report((double)_breaks[^1] / end);
            long now = _breaks[^1],
                length = tried < 2 * MostPanels && _values.Count < MostPanels
                    ? Math.Min(stride, kinks.Peek() - now)
                    : throw Failure.TooLarge(
                        "system",
                        $"Following the response of 'system' up to the time {Wording.Number(end * _tick)} takes more than the limit of {MostPanels} panels"
                    );
            StepPanels.Panel panel = panels.Of(length);
            (Dense given, Dense values) = Solve(panel, state, now, length);

            // Within a radian of the fastest mode, the state is as good as a polynomial, even while it is still too small to judge.
            bool isShort = length * _tick * fastest <= 1 && length <= longest / 4 && panel.Closure is null;
            if (
                length > Rounding / 8
                && !((isShort || HasSmallTails(values, given)) && FollowsEarlierPanels(given, values, now, length))
            )
            {
                stride = 1L << (int)Math.Log2(length - 1 - (length >> 20));
                continue;
            }

            Accept(values, given, now + length);
            state = (panel.End * given).Checked("The response");
            stride =
                length == stride && 2 * stride <= longest && now % (2 * stride) >= stride / 2 ? 2 * stride : stride;
            if (now + length == kinks.Peek())
            {
                kinks.Dequeue();
            }
        }
    }

    /// <summary>The times at which the step comes back through the delays, while it is still rough, and then the end.</summary>
    private IEnumerable<long> Kinks(long end)
    {
        var times = new SortedSet<long> { end };
        HashSet<(long, int)> seen = [];
        var waiting = new PriorityQueue<(long Time, int Column, int Order), (long, int)>();
        waiting.EnqueueRange(Indices.All(_inputs).Select(column => ((0L, column, 0), (0L, 0))));
        Dense links = _system.C.Magnitudes() * _system.B.Magnitudes();
        while (times.Count < MostKinks && waiting.TryDequeue(out (long Time, int Column, int Order) kink, out _))
        {
            if (!seen.Add((kink.Time, kink.Column)))
            {
                continue;
            }

            times.Add(kink.Time);
            foreach ((int k, long delay) in _delays.Index())
            {
                int order =
                    kink.Order
                    + (
                        _system.D[_outputs + k, kink.Column] != 0 ? 0
                        : links[_outputs + k, kink.Column] != 0 ? 1
                        : 2
                    );
                if (order <= HighestKink && kink.Time + delay < end)
                {
                    waiting.Enqueue((kink.Time + delay, _inputs + k, order), (kink.Time + delay, order));
                }
            }
        }

        return times.Where(time => time > 0);
    }

    /// <summary>The first state with [u; w] at each node, and [y; z] at each node.</summary>
    private (Dense Given, Dense Values) Solve(StepPanels.Panel panel, Dense state, long now, long length)
    {
        (int n, int width) = (_system.Order, _system.B.Columns);
        var given = Dense.Stack(state, new(Basis.Count * width, _inputs));
        foreach ((int node, double fraction) in Basis.Nodes.Index())
        {
            for (int j = 0; j < _inputs; j++)
            {
                given[n + (node * width) + j, j] = 1;
            }

            for (int k = 0; k < _delays.Length; k++)
            {
                // The last node looks back from just inside the panel, so that a jump at its end belongs to the next.
                long start = now - _delays[k],
                    earlier = start + (node == Basis.Count - 1 ? length - 1 : (long)(length * fraction));
                if (earlier >= 0 && !(length * fraction > _delays[k]) && _values.Count > 0)
                {
                    int own = Locate(earlier);
                    double place = (start - _breaks[own] + (length * fraction)) / Length(own);
                    Read(
                        _values[own],
                        _system.C.Rows,
                        _outputs + k,
                        place,
                        given.Row(n + (node * width) + _inputs + k)
                    );
                }
            }
        }

        if (panel.Closure is var (rows, fromOutputs))
        {
            given.SetAt(rows, Indices.All(_inputs), fromOutputs * (panel.Outputs * given));
        }

        return (given, panel.Outputs * given);
    }

    /// <summary>The error that each signal may have, given its values on a new panel.</summary>
    private Dense Allowed(Dense values, Dense given) => (Tolerance * Largest(values, _scales)) + (Noise * Terms(given));

    private static Dense Largest(Dense values, Dense before)
    {
        Dense largest = before.Clone();
        for (int k = 0; k < values.Entries.Length; k++)
        {
            ref double entry = ref largest.Entries[k % largest.Entries.Length];
            entry = Math.Max(entry, Math.Abs(values.Entries[k]));
        }

        return largest;
    }

    private Dense Terms(Dense given) =>
        Largest(
            Dense.Beside(_system.C, _system.D).Magnitudes()
                * given.RowRange(0, _system.Order + _system.B.Columns).Magnitudes(),
            _terms
        );

    private bool HasSmallTails(Dense values, Dense given)
    {
        var tails = new Dense(_scales.Rows, _scales.Columns);
        Basis.Tails(new Block(values.Entries, Basis.Count, tails.Entries.Length), tails.Entries);
        return values.Block.IsFinite() && tails.IsWithin(Allowed(values, given));
    }

    /// <summary>
    /// Whether each w is its z, halfway between the nodes of this panel and within each earlier one that it spans. A pulse that is
    /// too narrow for these nodes has panels of its own there.
    /// </summary>
    private bool FollowsEarlierPanels(Dense given, Dense values, long now, long length)
    {
        Dense allowed = Reading * Allowed(values, given);
        double[] own = new double[_inputs],
            earlier = new double[_inputs];
        for (int k = 0; k < _delays.Length; k++)
        {
            long start = now - _delays[k];
            bool Agrees(double fraction)
            {
                double time = start + (fraction * length);
                int panel = time >= now || time < 0 ? -1 : Locate(start + (long)(fraction * length));
                Read(given, _system.B.Columns, _system.Order + _inputs + k, fraction, own);
                if (time < 0)
                {
                    Array.Clear(earlier);
                }
                else
                {
                    double place =
                        panel < 0
                            ? fraction - ((double)_delays[k] / length)
                            : (start - _breaks[panel] + (fraction * length)) / Length(panel);
                    Read(panel < 0 ? values : _values[panel], _system.C.Rows, _outputs + k, place, earlier);
                }

                return Indices.All(_inputs).All(j => Math.Abs(own[j] - earlier[j]) <= allowed[_outputs + k, j]);
            }

            int first = _values.Count == 0 ? 0 : Locate(start);
            IEnumerable<double> probes = Enumerable
                .Range(first, _values.Count - first)
                .TakeWhile(panel => _breaks[panel] < start + length)
                .SelectMany(panel =>
                    Probes.Select(probe => (_breaks[panel] - start + (probe * Length(panel))) / length)
                )
                .Where(fraction => fraction is > 0 and < 1);
            if (!Gaps.Concat(probes).All(Agrees))
            {
                return false;
            }
        }

        return true;
    }

    private static double[] Gaps { get; } =
    [.. Basis.Nodes.Zip(Basis.Nodes.Skip(1), (one, next) => 0.5 * (one + next))];

    private static double[] Probes { get; } = [0.03, 0.29, 0.62];

    private void Accept(Dense values, Dense given, long end)
    {
        Terms(given).Block.CopyTo(_terms);
        Largest(values.Checked("The response"), _scales).Block.CopyTo(_scales);
        _values.Add(values);
        _breaks.Add(end);
    }
}
