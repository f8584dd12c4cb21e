using ScottPlot;

namespace Typed.Plots;

/// <summary>Step responses, with a panel for each output.</summary>
internal static class StepChart
{
    public static Multiplot Draw(NamedSystem[] systems, double? horizon, bool withMetrics)
    {
        StepFigures[][] figures = Array.ConvertAll(systems, named => StepFigures.Of(named, withMetrics));
        double end = horizon
            ?? Math.Max(
                systems.Max(named => named.StepResponse().Times[^1]),
                figures.SelectMany(own => own).Max(own => 1.1 * own.Metrics?.SettlingTime ?? 0)
            );

        // Single outputs are there to be compared. Several go to the panels of their names.
        bool isSingle = systems.All(named => named.Channels[^1].Row == 0);
        string[] outputs =
        [
            .. systems.SelectMany(named => named.Channels).Select(channel => channel.Output).Distinct(),
        ];
        Multiplot figure = Style.Panels(
            systems[0].CountsSteps ? "Step" : "Time",
            isSingle ? [string.Join(", ", outputs)] : outputs
        );
        StepPanel[] panels = Array.ConvertAll(figure.GetPlots(), plot => new StepPanel(plot));
        string[] legends =
        [
            .. from named in systems
            from channel in named.Channels
            where channel.Row == 0
            select Legend(named, channel),
        ];
        int first = 0;
        foreach ((NamedSystem named, StepFigures[] own) in systems.Zip(figures))
        {
            foreach (
                (Channel channel, (double[] times, double[] values), StepFigures marks) in named.Channels.Zip(
                    StepCurves.Of(named, end),
                    own
                )
            )
            {
                int index = first + channel.Column;
                StepPanel panel = panels[isSingle ? 0 : Array.IndexOf(outputs, channel.Output)];
                panel.Add(new(times, values, named.IsDiscrete, index), marks);
                if (withMetrics)
                {
                    panel.Plot.Legend.ManualItems.Add(
                        Style.Entry(Labels.Joined(legends.Length > 1 ? legends[index] : "", marks.Text), index)
                    );
                }
            }

            first += named.Channels[^1].Column + 1;
        }

        Plot top = panels[0].Plot;
        if (legends is [var only])
        {
            top.Title(only);
        }
        else if (!withMetrics)
        {
            top.Legend.ManualItems.AddRange(legends.Select((text, index) => Style.Entry(text, index)));
        }

        Array.ForEach(panels, panel => panel.Finish(end, systems[0].CountsSteps));
        return figure;
    }

    private static string Legend(NamedSystem named, Channel channel) =>
        named.Channels[^1].Column == 0 && named.Name.Length > 0 ? named.Name
        : channel.Input == "Input" ? "Step response"
        : Labels.Joined(named.Name, $"Step in {channel.Input}");
}
