// Wood and Berry's distillation column (1973), under the two PI loops of Luyben's tuning (1986). Times are in minutes.
using ScottPlot;
using Typed;
using Typed.Plots;
using static Typed.ContinuousStateSpace;

// From reflux and steam to the purity at the top and at the bottom.
var column = DelaySystem.FromTransferFunctions(
[
    [FromTransferFunction([12.8], [16.7, 1]).WithInputDelay(1), FromTransferFunction([-18.9], [21, 1]).WithInputDelay(3)],
    [FromTransferFunction([6.6], [10.9, 1]).WithInputDelay(7), FromTransferFunction([-19.4], [14.4, 1]).WithInputDelay(3)],
]);
var loop = column * Pid(0.375, 0.375 / 8.29).BlockDiagonal(Pid(-0.075, -0.075 / 23.6));
var closed = loop.Feedback();

Console.WriteLine($"The column is {(closed.IsStable() ? "stable" : "not stable")} under both loops");
for (int k = 0; k < 2; k++)
{
    var margins = loop.LoopAt(k).Margins();
    Console.WriteLine($"Loop {k}: gain margin {margins.GainMargin:F2}, phase margin {margins.PhaseMargin:F1} degrees, settles in {closed.StepMetrics(k, k).SettlingTime:F0} min");
}

Charts.Step(closed, horizon: 150).SavePng("distillation.png", 800, 600);
Console.WriteLine("Saved distillation.png");
