// A ladder of resistors in which only every other node has a capacitor: C v̇ = −G v + i. The bare nodes make C
// singular. A current enters at the first node, whose voltage is measured. The numbers are illustrative.
using ScottPlot;
using Typed;
using Typed.Plots;

const double Resistance = 1e3, Capacitance = 1e-9, Leak = 0.01, Tolerance = 1; // [Unit("ohm", "F", "1", "ohm")]
var capacitance = Matrix<Node, Node>.Create((i, j) => i == j ? Capacitance * (i % 2) : 0);
var conductance = Matrix<Node, Node>.Create((i, j) => i == j ? Leak + (i == 0 ? 1 : 2) : Math.Abs(i - j) == 1 ? -1 : 0) / Resistance;
var port = Matrix<Node, Port>.Create((i, _) => i == 0 ? 1 : 0);
var ladder = ContinuousDescriptorSystem.Create(e: capacitance, a: -conductance, b: port, c: port.Transpose());

var (reduced, bound) = ladder.ReduceWithin(Tolerance);
double[] frequencies = [.. Enumerable.Range(0, 300).Select(k => Math.Pow(10, (5 * k / 299.0) + 3))];
double[] errors = [.. ladder.TransferAtFrequencies(frequencies).Zip(reduced.TransferAtFrequencies(frequencies), (full, small) => (full - small).Gain())];
Console.WriteLine($"{ladder.Form.ForwardOrder} forward and {ladder.Form.BackwardOrder} backward states, of index {ladder.Form.Index}");
Console.WriteLine($"Reduced to {reduced.Form.ForwardOrder} and {reduced.Form.BackwardOrder}: the largest error is {errors.Max():0.00e0} ohm, and its bound {bound:0.00e0}");

NamedSystem[] both = [ladder.Named("Ladder"), reduced.Named("Reduced")];
Charts.HankelSingularValues(both).SavePng("circuit-hankel.png", 800, 450);
Charts.Bode(both, margins: false, hertz: true).SavePng("circuit.png", 800, 600);
Console.WriteLine("Saved circuit.png and circuit-hankel.png");

[Dimension(80)] partial struct Node;
[Dimension(1)] partial struct Port;
