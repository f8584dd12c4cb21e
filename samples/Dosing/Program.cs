// A drug is infused over three cycles of eight hours. Each cycle counts from empty compartments, and what the one
// before stored in tissue is released into its blood. The pump has a limit. The numbers are illustrative, and no guide
// to treatment. Make a rate off the diagonal of model/rates.csv negative, and the build fails at that cell.
using ScottPlot;
using Typed;
using Typed.Plots;

const double Hours = 8, PumpLimit = 3.9; // [Unit("h", "mg/h")]
const int Cycles = 3;
var body = ContinuousDiscreteSystem.CreatePositive(a0: Model.CarryOver, a2: Model.Rates, b2: Model.Pump);
Body target = [6.5, 11.5];

PassSteering<Body, Infusion> free = body.MinimumEnergy(target, Hours, Cycles);
PassSteering<Body, Infusion> limited = body.BoundedMinimumEnergy(target, Hours, Cycles, upper: [PumpLimit]);
Body reached = limited.Trajectory([0, Hours])[1, Cycles];
Console.WriteLine($"Energy {free.Energy:F2} with no limit, and {limited.Energy:F2} with a pump of {PumpLimit} mg/h");
Console.WriteLine($"Reached {reached.Blood:F4} mg in blood and {reached.Tissue:F4} mg in tissue");
Console.WriteLine($"The shortest cycle that the pump allows is {body.ShortestHorizon(target, [PumpLimit], Cycles):F2} h");

Multiplot figure = Charts.Passes(limited, passes: [1, 2, 3]);
Plot pump = figure.GetPlot(0);
pump.Add.HorizontalLine(PumpLimit, 1, Colors.Black, LinePattern.Dashed).LegendText = "Pump limit";
pump.Axes.SetLimitsY(0, 1.2 * PumpLimit);
figure.GetPlot(2).XLabel("Time in the cycle (h)");
figure.SavePng("dosing.png", 900, 700);
Console.WriteLine("Saved dosing.png");

[Dimension("Blood", "Tissue"), Unit("mg", "mg")] partial struct Body;
[Dimension("Pump"), Unit("mg/h")] partial struct Infusion;

static partial class Model
{
    [MatrixFile("model/rates.csv")]
    public static partial Body.By<Body> Rates { get; }

    [MatrixFile("model/carry-over.csv")]
    public static partial Body.By<Body> CarryOver { get; }

    [MatrixFile("model/pump.csv")]
    public static partial Body.By<Infusion> Pump { get; }
}
