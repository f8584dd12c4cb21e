// A two-layer sheet is heated as it passes through a line. Heat spreads along the line (t1) and over time (t2), and
// moves between the layers. Only the surface can be heated. The numbers are illustrative.
using ScottPlot;
using Typed;
using Typed.Plots;

Layer.By<Layer> exchange = [[-1, 1], [1, -1]];
Layer.By<Layer> alongLine = (0.6 * exchange) - (0.5 * Layer.By<Layer>.Identity);
Layer.By<Layer> overTime = (0.3 * exchange) - (0.4 * Layer.By<Layer>.Identity);
Layer.By<Heater> heater = [[1], [0]];
var line = AttasiSystem.Create(alongLine, overTime, heater);

const double Length = 2, Duration = 3; // [Unit("m", "min")]
Layer target = [60, 35];
AttasiSteering<Heater> heating = line.MinimumEnergy(target, Length, Duration);

double[] positions = Generate.Consecutive(201, Length / 200), times = Generate.Consecutive(201, Duration / 200);
Grid<Layer> states = line.Simulate(times1: positions, times2: times, heating.Input).States;
Console.WriteLine($"Target {target} K above ambient, reached {states[200, 200]:F6}, with energy {heating.Energy:F1}");

Multiplot figure = Charts.HeatMap(states, positions, times);
foreach (Plot panel in figure.GetPlots())
{
    panel.Title($"{panel.Axes.Title.Label.Text} above ambient");
    panel.XLabel("Position along the line (m)");
    panel.YLabel("Time (min)");
}

figure.SavePng("heat-exchanger.png", 1100, 450);
Console.WriteLine("Saved heat-exchanger.png");

[Dimension("Surface", "Core"), Unit("K", "K")] partial struct Layer;
[Dimension(1)] partial struct Heater;
