// A steel plate of 10⁵ cells, cooled along one edge. It is reduced, and a controller is designed on the result.
using ScottPlot;
using Typed;
using Typed.Plots;

const int Side = 317, Cells = Side * Side;
const double Width = 0.2, Thickness = 0.01, Conductivity = 50, HeatPerVolume = 3.6e6; // In SI units.
const double Capacity = HeatPerVolume * Thickness * Width * Width / Cells, Conductance = Conductivity * Thickness;

var cells = Enumerable.Range(0, Cells);
var e = SparseMatrix.FromEntries(Cells, Cells, cells.Select(i => (i, i, Capacity)));
var a = Conductance * SparseMatrix.FromEntries(Cells, Cells, cells.SelectMany(Flows));

// A heater lies along the far edge, and the sensor is in the middle.
var b = Matrix<Dynamic, Power>.Create(Cells, 1, (i, _) => i % Side == Side - 1 ? 1.0 / Side : 0);
var c = Matrix<Temperature, Dynamic>.Create(1, Cells, (_, j) => j == Cells / 2 ? 1 : 0);
var plate = SparseSystem.Create(e, a, b, c);
var reduced = plate.Reduce(lowest: 1e-5, highest: 1, tolerance: 1e-4);
Console.WriteLine($"{plate.Order} unknowns become {reduced.System.Order}, with an error of {reduced.RelativeError:E1} of the peak");

var loop = reduced.System * ContinuousStateSpace.Pid(3, 3e-3);
var margins = loop.Margins();
Console.WriteLine(margins);

var closed = loop.Feedback();
Console.WriteLine($"A step of temperature settles in {closed.StepMetrics().SettlingTime:F0} s");
Charts.Step(closed).SavePng("plate-step.png", 800, 500);
Console.WriteLine("Saved plate-step.png");

static IEnumerable<(int, int, double)> Flows(int i) =>
    [.. i % Side == 0 ? [(i, i, -1)] : Link(i, i - 1), .. i < Side ? [] : Link(i, i - Side)];

static (int, int, double)[] Link(int i, int j) => [(i, i, -1), (j, j, -1), (i, j, 1), (j, i, 1)];

[Dimension("Heater")] partial struct Power;
[Dimension("Middle")] partial struct Temperature;
