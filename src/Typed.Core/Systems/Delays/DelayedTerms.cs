using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;

namespace Typed.Systems.Delays;

/// <summary>
/// A system whose delays all lie on its inputs and outputs: ẋ = Ax + Σ Bu(t − τ) and y = Σ Cx(t − τ) + Σ Du(t − τ). A delay between
/// two blocks is moved there by running the later block's clock behind.
/// </summary>
internal sealed record DelayedTerms(
    Dense A,
    SortedList<double, Dense> B,
    SortedList<double, Dense> C,
    SortedList<double, Dense> D
)
{
    private static TypedException Inside =>
        Failure.Invalid(
            "system",
            "A delay of 'system' lies in a loop, or on one of two paths between states, so no finite system has its samples; discretize the blocks and then connect them, or use ToPade"
        );

    /// <exception cref="TypedException">A delay cannot be moved to the ports.</exception>
    public static DelayedTerms Of(DelayModel model)
    {
        (int n, int inputs, int outputs) = (model.Proper.Order, model.Inputs, model.Outputs);
        Link[] links = [.. Links(model)];
        double rounding = Precision.DataRounding * model.Times.Sum();
        double[] lags = Lags(links, n, rounding);
        DelayedTerms terms = new(new(n, n), [], [], []);
        foreach ((int row, int column, double delay, double gain) in links)
        {
            double shifted = delay - (row < n ? lags[row] : 0) + (column < n ? lags[column] : 0);
            Dense Matrix(SortedList<double, Dense> list, int rows, int columns)
            {
                double time = list.Keys.Append(0).Append(shifted).First(known => Math.Abs(known - shifted) <= rounding);
                list.TryAdd(time, new(rows, columns));
                return list[time];
            }

            Dense target = (row < n, column < n) switch
            {
                (true, true) => terms.A,
                (true, false) => Matrix(terms.B, n, inputs),
                (false, true) => Matrix(terms.C, outputs, n),
                _ => Matrix(terms.D, outputs, inputs),
            };
            target[row < n ? row : row - n, column < n ? column : column - n] += gain;
        }

        return terms;
    }

    /// <summary>Each path from [x; u] to [ẋ; y] that passes no state.</summary>
    private static IEnumerable<Link> Links(DelayModel model)
    {
        Dense whole = model.Proper.Whole;
        (int rows, int columns) = (model.Proper.Order + model.Outputs, model.Proper.Order + model.Inputs);
        IEnumerable<Link> Into(int row, int depth) =>
            depth > model.Times.Length
                ? throw Inside
                : Indices
                    .All(whole.Columns)
                    .Where(column => whole[row, column] != 0)
                    .SelectMany(column =>
                        column < columns
                            ? [new Link(row, column, 0, whole[row, column])]
                            : Into(rows + column - columns, depth + 1)
                                .Select(link => new Link(
                                    row,
                                    link.Column,
                                    link.Delay + model.Times[column - columns],
                                    link.Gain * whole[row, column]
                                ))
                    );
        return Indices.All(rows).SelectMany(row => Into(row, 0));
    }

    /// <summary>How far each state's clock runs behind. Linked states differ by the delay of their link.</summary>
    private static double[] Lags(Link[] links, int order, double rounding)
    {
        double?[] lags = new double?[order];
        ILookup<int, (int Other, double Lead)> neighbours = links
            .Where(link => link.Row < order && link.Column < order)
            .SelectMany(link =>
                ((int, int, double)[])[(link.Column, link.Row, link.Delay), (link.Row, link.Column, -link.Delay)]
            )
            .ToLookup(edge => edge.Item1, edge => (edge.Item2, edge.Item3));
        foreach (int first in Indices.All(order).Where(state => lags[state] is null))
        {
            List<int> group = [first];
            lags[first] = 0;
            for (int done = 0; done < group.Count; done++)
            {
                foreach ((int other, double lead) in neighbours[group[done]])
                {
                    group.AddRange(lags[other] is null ? [other] : []);
                    lags[other] ??= lags[group[done]] + lead;
                    if (Math.Abs((lags[other] - lags[group[done]] - lead).GetValueOrDefault()) > rounding)
                    {
                        throw Inside;
                    }
                }
            }

            // No delay may become negative. Where both ends have one, the inputs take all that they can.
            double? onInputs = links
                    .Where(link => link.Column >= order && group.Contains(link.Row))
                    .Min(link => link.Delay - lags[link.Row]),
                onOutputs = links
                    .Where(link => link.Row >= order && group.Contains(link.Column))
                    .Min(link => link.Delay + lags[link.Column]);
            double shift =
                onInputs + onOutputs < -rounding ? throw Inside
                : onInputs == 0 ? 0
                : -onOutputs ?? onInputs ?? 0;
            group.ForEach(state => lags[state] += shift);
        }

        return [.. lags.OfType<double>()];
    }

    private readonly record struct Link(int Row, int Column, double Delay, double Gain);
}
