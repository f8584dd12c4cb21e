// A ladder of resistors in which only every other node has a capacitor: C v̇ = −G v + i. The bare nodes make C
// singular. A current enters at the first node, whose voltage is measured. The numbers are illustrative.
using ScottPlot;
using Typed;

const double Resistance = 1e3, Capacitance = 1e-9, Leak = 0.01, Tolerance = 1;
int n = Node.Size;
var capacitance = Matrix<Node, Node>.Create(n, n, (i, j) => i == j ? Capacitance * (i % 2) : 0);
var conductance = Matrix<Node, Node>.Create(n, n, (i, j) => i == j ? Leak + (i == 0 ? 1 : 2) : Math.Abs(i - j) == 1 ? -1 : 0) / Resistance;
var port = Matrix<Node, Port>.Create(n, 1, (i, _) => i == 0 ? 1 : 0);
var ladder = ContinuousDescriptorSystem.Create(e: capacitance, a: -conductance, b: port, c: port.Transpose());

var (reduced, bound) = ladder.ReduceWithin(Tolerance);
double[] frequencies = [.. Enumerable.Range(0, 300).Select(k => Math.Pow(10, (5 * k / 299.0) + 3))];
double[] errors = [.. ladder.FrequencyResponse(frequencies).Zip(reduced.FrequencyResponse(frequencies), (full, small) => (full - small).Gain())];
Console.WriteLine($"{ladder.Form.ForwardOrder} forward and {ladder.Form.BackwardOrder} backward states, of index {ladder.Form.Index}");
Console.WriteLine($"Reduced to {reduced.Form.ForwardOrder} and {reduced.Form.BackwardOrder}: the largest error is {errors.Max():0.00e0} ohm, and its bound {bound:0.00e0}");

var figure = new Multiplot();
figure.AddPlots(2);
figure.Layout = new ScottPlot.MultiplotLayouts.Columns();
Plot values = figure.GetPlot(0), error = figure.GetPlot(1);
double[] hankel = [.. ladder.Balance().HankelSingularValues.Where(value => value > 0).Select(Math.Log10)];
values.Add.ScatterPoints(Generate.Consecutive(hankel.Length, 1, 1), hankel).MarkerSize = 8;
values.Add.VerticalLine(reduced.Form.ForwardOrder + 0.5, 1, Colors.Black, LinePattern.Dashed).LegendText = "States to the left are kept";
values.Title("Hankel values of the forward part");
values.XLabel("State");
values.YLabel("log10 of the value (ohm)");
error.Add.ScatterLine(frequencies.Select(Math.Log10).ToArray(), errors.Select(value => value).ToArray()).LegendText = "Error";
error.Add.HorizontalLine(bound, 1, Colors.Black, LinePattern.Dashed).LegendText = "Bound";
error.Axes.SetLimitsY(0, 1.1 * bound);
error.Title("Error of the reduced model");
error.XLabel("log10 of the frequency (rad/s)");
error.YLabel("Impedance error (ohm)");
values.ShowLegend(Alignment.UpperRight);
error.ShowLegend(Alignment.LowerLeft);
figure.SavePng("circuit.png", 1100, 450);
Console.WriteLine("Saved circuit.png");

[Dimension(80)] partial struct Node;
[Dimension(1)] partial struct Port;
