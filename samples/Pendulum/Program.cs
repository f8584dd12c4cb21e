// An inverted pendulum on a cart, balanced by a regulator on a Kalman filter's estimate. The numbers are illustrative.
using ScottPlot;
using Typed;
using Typed.Plots;

const double CartMass = 0.5, BobMass = 0.2, Length = 0.6, Friction = 0.1, Gravity = 9.81; // [Unit("kg", "kg", "m", "N s/m", "m/s²")]
State.By<State> a =
[
    [0, 1, 0, 0],
    [0, -Friction / CartMass, -BobMass * Gravity / CartMass, 0],
    [0, 0, 0, 1],
    [0, Friction / (CartMass * Length), (CartMass + BobMass) * Gravity / (CartMass * Length), 0],
];
State.By<Force> b = [[0], [1 / CartMass], [0], [-1 / (CartMass * Length)]];
Sensor.By<State> c = [[1, 0, 0, 0], [0, 0, 1, 0]];
var plant = ContinuousStateSpace.Create(a, b, c);

// Each weight is one over the square of what is tolerable: 0.2 m, 0.1 rad and 2 N.
var regulator = plant.Lqr(q: State.By<State>.Diagonal([25, 0, 100, 0]), r: [[0.25]]);
var filter = plant.KalmanFilter(processNoise: b * b.Transpose(), measurementNoise: [[1e-6, 0], [0, 1e-6]]);
var controller = plant.ObserverController(regulator.Gain, filter.Gain);
Console.WriteLine($"The gain is {regulator.Gain:F2}");

// The closed loop's input is a push on the cart.
var closed = plant.Feedback(controller);
Charts.Step(closed, horizon: 4).SavePng("pendulum.png", 800, 500);
var step = closed.StepMetrics(output: 0);
Console.WriteLine($"The cart rises in {step.RiseTime:F2} s, overshoots by {step.Overshoot:P1} and settles in {step.SettlingTime:F2} s");

var loop = plant.Series(controller);
Charts.Nyquist(loop).SavePng("pendulum-nyquist.png", 800, 600);
var margins = loop.Margins();
Console.WriteLine($"The phase margin is {margins.PhaseMargin:F1} degrees at {margins.PhaseMarginFrequency:F1} rad/s");
Console.WriteLine($"The gain may be multiplied by {string.Join(" to ", margins.PhaseCrossovers.Select(limit => $"{limit.GainMargin:F2}"))}");
Console.WriteLine("Saved pendulum.png and pendulum-nyquist.png");

[Dimension("Position", "Velocity", "Angle", "Rate"), Unit("m", "m/s", "rad", "rad/s")] partial struct State;
[Dimension("Position", "Angle"), Unit("m", "rad")] partial struct Sensor;
[Dimension(1), Unit("N")] partial struct Force;
