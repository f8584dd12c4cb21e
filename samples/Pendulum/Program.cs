// An inverted pendulum on a cart, balanced by a regulator on a Kalman filter's estimate. The numbers are illustrative.
using Typed;

const double CartMass = 0.5, BobMass = 0.2, Length = 0.6, Friction = 0.1, Gravity = 9.81;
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
var (times, values) = closed.StepResponse(horizon: 4);
for (int k = 0; k < times.Count; k += times.Count / 8)
{
    Sensor reading = values[k].Column(0);
    Console.WriteLine($"{times[k]:F1} s after a steady push of 1 N: {reading.Position,7:F4} m, {reading.Angle,7:F4} rad");
}

var step = closed.StepMetrics(output: 0);
Console.WriteLine($"The cart rises in {step.RiseTime:F2} s, overshoots by {step.Overshoot:P1} and settles in {step.SettlingTime:F2} s");

var margins = plant.Series(controller).Margins();
Console.WriteLine($"The phase margin is {margins.PhaseMargin:F1} degrees at {margins.PhaseMarginFrequency:F1} rad/s");
Console.WriteLine($"The gain may be multiplied by {string.Join(" to ", margins.PhaseCrossovers.Select(limit => $"{limit.GainMargin:F2}"))}");

[Dimension("Position", "Velocity", "Angle", "Rate")] partial struct State;
[Dimension("Position", "Angle")] partial struct Sensor;
[Dimension(1)] partial struct Force;
