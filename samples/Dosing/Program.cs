// A drug is infused over three cycles of eight hours. Each cycle counts from empty compartments, and what the one before
// stored in tissue is released into its blood. The pump has a limit. The numbers are illustrative, and no guide to treatment.
// Make a rate off the diagonal of model/rates.csv negative, and the build fails at that cell.
using ScottPlot;
using Typed;

const double Hours = 8, PumpLimit = 3.9;
const int Cycles = 3;
var body = ContinuousDiscreteSystem.CreatePositive(a0: Model.CarryOver, a2: Model.Rates, b2: Model.Pump);
Body target = [6.5, 11.5];

PassSteering<Body, Infusion> free = body.MinimumEnergy(target, Hours, Cycles);
PassSteering<Body, Infusion> limited = body.BoundedMinimumEnergy(target, Hours, Cycles, upper: [PumpLimit]);
double[] times = Generate.Consecutive(161, Hours / 160);
Grid<Body> amounts = limited.Trajectory(times);
Console.WriteLine($"Energy {free.Energy:F2} with no limit, and {limited.Energy:F2} with a pump of {PumpLimit} mg/h");
Console.WriteLine($"Reached {amounts[160, Cycles].Blood:F4} mg in blood and {amounts[160, Cycles].Tissue:F4} mg in tissue");
Console.WriteLine($"The shortest cycle that the pump allows is {body.ShortestHorizon(target, [PumpLimit], Cycles):F2} h");

var figure = new Multiplot();
figure.AddPlots(2);
Plot pump = figure.GetPlot(0), levels = figure.GetPlot(1);
for (int cycle = 1; cycle <= Cycles; cycle++)
{
    Draw(pump, "No limit", Colors.Gray, k => free.Input(times[k], cycle).Pump);
    Draw(pump, "Within the limit", Colors.C0, k => limited.Input(times[k], cycle).Pump);
    Draw(levels, "Blood", Colors.C3, k => amounts[k, cycle].Blood);
    Draw(levels, "Tissue", Colors.C2, k => amounts[k, cycle].Tissue);

    void Draw(Plot plot, string name, Color color, Func<int, double> value)
    {
        ScottPlot.Plottables.Scatter curve = plot.Add.ScatterLine(times.Select(time => time + (Hours * (cycle - 1))).ToArray(), Enumerable.Range(0, times.Length).Select(value).ToArray(), color);
        (curve.LineWidth, curve.LegendText) = (2, cycle == 1 ? name : "");
    }
}

pump.Add.HorizontalLine(PumpLimit, 1, Colors.Black, LinePattern.Dashed).LegendText = "Pump limit";
pump.Title("Least-energy dosing over three cycles");
pump.YLabel("Infusion (mg/h)");
levels.YLabel("Amount (mg)");
levels.XLabel("Time (h), with a new cycle every 8");
pump.ShowLegend(Alignment.UpperLeft);
levels.ShowLegend(Alignment.UpperLeft);
figure.SavePng("dosing.png", 900, 600);
Console.WriteLine("Saved dosing.png");

[Dimension("Blood", "Tissue")] partial struct Body;
[Dimension("Pump")] partial struct Infusion;

static partial class Model
{
    [MatrixFile("model/rates.csv")]
    public static partial Body.By<Body> Rates { get; }

    [MatrixFile("model/carry-over.csv")]
    public static partial Body.By<Body> CarryOver { get; }

    [MatrixFile("model/pump.csv")]
    public static partial Body.By<Infusion> Pump { get; }
}
