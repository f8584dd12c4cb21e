// A DC motor under a current loop inside a speed loop, with a step of load torque. The numbers are illustrative.
using ScottPlot;
using Typed;
using Typed.Plots;
using static Typed.ContinuousStateSpace;

const double Resistance = 1.2, Inductance = 2e-3, Flux = 0.08, Inertia = 4e-4; // [Unit("ohm", "H", "V s/rad", "kg m²")]
Motor.By<Motor> a = [[-Resistance / Inductance, -Flux / Inductance], [Flux / Inertia, 0]];
Motor.By<Drive> b = [[1 / Inductance, 0], [0, -1 / Inertia]];
var motor = Create(a, b, Motor.By<Motor>.Identity);

// The first input goes through the current controller, and the load goes straight in.
var inner = (motor * Pid(4, 2400).BlockDiagonal(Gain(1))).Feedback(Gain(1), outputs: ["Current"], inputs: [0]);
var speedController = Pid(1, 50);
var closed = inner.Feedback(speedController, outputs: ["Speed"], inputs: [0]);

var dip = (0.1 * closed["Speed", 1]).StepMetrics();
Console.WriteLine($"A load of 0.1 N·m moves the speed by {dip.Peak:F2} rad/s, and is rejected in {dip.SettlingTime:F3} s");
var loops = inner["Speed", 0].Sensitivities(speedController);
Console.WriteLine($"The sensitivity peaks at {loops.Sensitivity.HInfinityNorm().Value:F2}, and the bandwidth is {loops.ComplementarySensitivity.Bandwidth():F0} rad/s");
var rest = closed.Simulate([0, 1], _ => [0, 0.1]).States[^1];
Console.WriteLine($"The motor then draws {rest.First.First.Second.Current:F2} A");

Charts.Step(0.1 * closed.PickInputs(1)).SavePng("cascade-load.png", 800, 500);
Charts.SingularValues([loops.Sensitivity.Named("S"), loops.ComplementarySensitivity.Named("T")]).SavePng("cascade-sensitivity.png", 800, 500);
Console.WriteLine("Saved cascade-load.png and cascade-sensitivity.png");

[Dimension("Current", "Speed"), Unit("A", "rad/s")] partial struct Motor;
[Dimension("Voltage", "Load"), Unit("V", "N m")] partial struct Drive;
