using Typed.Arrays;
using Typed.Kernels;

namespace Typed.Integration;

/// <summary>
/// One step of ẋ = Ax + Bf for a polynomial f: x(end) = Transition · x(start) + Forcing · [f at each node, stacked].
/// </summary>
internal sealed record FlowStep(Dense Transition, Dense Forcing);

/// <summary>A linear differential equation that can be advanced over any interval under a polynomial input.</summary>
internal abstract class Flow
{
    public abstract FlowStep Step(double from, double to, PanelBasis basis);

    /// <summary>
    /// Advances several columns of states together, and hands them over at each time. A row of the input holds, for
    /// each of its components in turn, the values for all columns. The cost is in proportion to the times plus the
    /// panels.
    /// </summary>
    public void Sweep(Dense initial, Piecewise input, double[] times, Action<int, Dense> visit, in Work work)
    {
        Dense state = initial;
        visit(0, state);
        double now = times[0];
        for (int next = 1, panel = 0; next < times.Length; )
        {
            double stop = Math.Min(times[next], input.Breaks[panel + 1]);
            FlowStep step = Step(now, stop, input.Basis);
            state = step.Transition * state;
            Product.Add(
                state,
                step.Forcing,
                new Block(input.Part(panel, now, stop).Entries, step.Forcing.Columns, state.Columns)
            );
            now = stop;
            panel += stop == input.Breaks[panel + 1] ? 1 : 0;
            if (stop == times[next])
            {
                visit(next++, state.Checked("The state"));
            }

            work.Report((now - times[0]) / (times[^1] - times[0]));
        }
    }
}
