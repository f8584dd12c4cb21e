using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Delays;

/// <summary>
/// The exact samples of a system with delays on its ports, under a hold (Åström and Wittenmark, Computer-Controlled Systems, 2.3).
/// For a delay of d steps and a rest f, the input is u(k − d − 1) for the first f of a step, and then u(k − d).
/// </summary>
internal sealed class DelaySampling(DelayedTerms terms, int outputs, int inputs, double step, Work work)
{
    private readonly int _order = terms.A.Rows;
    private readonly Spectrum _spectrum = new(terms.A, "a", Stability.Hurwitz.Scaling());

    /// <summary>The states are the plant's, then the past values of each input, and then the outputs that are on their way.</summary>
    public Realization Sample()
    {
        (Dense transition, List<(int Lag, Dense Gain)> forcing) = Advance(step);
        List<(int Lag, Dense Gain)> fromStates = [],
            fromInputs =

            [
                .. terms.D.Select(term =>
                    (Divide(term.Key) is var (steps, rest) && rest > 0 ? steps + 1 : steps, term.Value)
                ),
            ];
        foreach ((double delay, Dense c) in terms.C)
        {
            (int steps, double rest) = Divide(delay);
            (Dense flow, List<(int Lag, Dense Gain)> driven) =
                rest > 0 ? Advance(step - rest) : (Dense.Identity(_order), []);
            int lag = rest > 0 ? steps + 1 : steps;
            fromStates.Add((lag, c * flow));
            fromInputs.AddRange(driven.Select(term => (lag + term.Lag, c * term.Gain)));
        }

        int[] kept =
        [
            .. Indices
                .All(inputs)
                .Select(j =>
                    Entries(forcing).Where(entry => entry.Column == j).Select(entry => entry.Lag).DefaultIfEmpty().Max()
                ),
        ];
        int Past(int input, int lag) => lag == 0 ? ~input : _order + kept[..input].Sum() + lag - 1;

        // What an output needs from further back than the inputs are kept, it takes as late as it can and then holds back itself.
        (int Lag, int Row, int Source, double Gain)[] reads =
        [
            .. Entries(fromStates),
            .. from entry in Entries(fromInputs)
            let stored = Math.Min(entry.Lag, kept[entry.Column])
            select (entry.Lag - stored, entry.Row, Past(entry.Column, stored), entry.Gain),
        ];
        int[] held =
        [
            .. Indices
                .All(outputs)
                .Select(i => reads.Where(read => read.Row == i).Select(read => read.Lag).DefaultIfEmpty().Max()),
        ];
        int total = (int)Math.Min(_order + kept.Concat(held).Sum(count => (long)count), int.MaxValue);
        Guard.Order(total, nameof(step));

        // A source below 0 is the complement of an input's index.
        var whole = new Dense(total + outputs, total + inputs);
        void Add(int row, int source, double gain) => whole[row, source < 0 ? total + ~source : source] += gain;
        int Waiting(int output, int lag) =>
            lag == 0 ? total + output : _order + kept.Sum() + held[..output].Sum() + lag - 1;
        transition.Block.CopyTo(whole.Block.Slice(0, 0, _order, _order));
        Entries(forcing).ForEach(entry => Add(entry.Row, Past(entry.Column, entry.Lag), entry.Gain));
        Array.ForEach(reads, read => Add(Waiting(read.Row, read.Lag), read.Source, read.Gain));
        foreach ((int j, int lag) in from j in Indices.All(inputs) from lag in Indices.All(kept[j]) select (j, lag))
        {
            Add(Past(j, lag + 1), Past(j, lag), 1);
        }

        foreach ((int i, int lag) in from i in Indices.All(outputs) from lag in Indices.All(held[i]) select (i, lag))
        {
            Add(Waiting(i, lag), Waiting(i, lag + 1), 1);
        }

        whole.Checked("The sampled system");
        return new(
            [whole.Slice(0, 0, total, total)],
            whole.Slice(0, total, total, inputs),
            whole.Slice(total, 0, outputs, total),
            whole.Slice(total, total, outputs, inputs)
        );
    }

    private static List<(int Lag, int Row, int Column, double Gain)> Entries(List<(int Lag, Dense Gain)> terms) =>
        [
            .. from term in terms
            from i in Indices.All(term.Gain.Rows)
            from j in Indices.All(term.Gain.Columns)
            where term.Gain[i, j] != 0
            select (term.Lag, i, j, term.Gain[i, j]),
        ];

    /// <summary>Whole steps and a rest. Only rounding is rounded away: 0.3 is three steps of 0.1, and 0.3000001 is not.</summary>
    private (int Steps, double Remainder) Divide(double delay)
    {
        double steps = delay / step;
        Guard.Order((int)Math.Min(steps, int.MaxValue), nameof(step));
        return Math.Abs(steps - Math.Round(steps)) <= Precision.DataRounding * steps
            ? ((int)Math.Round(steps), 0)
            : ((int)steps, Math.FusedMultiplyAdd(-Math.Floor(steps), step, delay));
    }

    /// <summary>x(kh + time), from x(kh) and from the input at each lag.</summary>
    private (Dense Transition, List<(int Lag, Dense Gain)> Forcing) Advance(double time)
    {
        Realization Held(Dense b, double duration) =>
            ZeroOrderHold.Of(new([terms.A], b, new(0, _order), new(0, b.Columns)), _spectrum, duration, work.Quiet);
        List<(int, Dense)> forcing = [];
        foreach ((double delay, Dense b) in terms.B)
        {
            (int steps, double rest) = Divide(delay);
            if (rest == 0 || time - rest <= Precision.DataRounding * (delay + step))
            {
                forcing.Add((rest == 0 ? steps : steps + 1, Held(b, time).B));
                continue;
            }

            Realization late = Held(b, time - rest);
            forcing.AddRange([(steps, late.B), (steps + 1, late.A * Held(b, rest).B)]);
        }

        return (Held(new(_order, 0), time).A, forcing);
    }
}
