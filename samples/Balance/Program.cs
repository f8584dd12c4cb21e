// The nonlinear pendulum on a cart, caught from a lean under a force limit and a track limit. A predictive controller plans on the
// linearized model, and an extended Kalman filter follows the real one. The numbers are illustrative.
using ScottPlot;
using Typed;
using Typed.Plots;

const double CartMass = 0.5, BobMass = 0.2, Length = 0.6, Friction = 0.1, Gravity = 9.81; // [Unit("kg", "kg", "m", "N s/m", "m/s²")]
const double Step = 0.02, MostForce = 5, Track = 0.4; // [Unit("s", "N", "m")]
const double SensorNoise = 0.001;
var pendulum = NonlinearSystem.Create((State x, Force u) => Rate(x, u), (x, _) => Reading(x));
var model = pendulum.Linearize(State.Zero).System.Discretize(Step);

// The model is not exact, so the track's bound is soft, and a little inside the real one.
var controller = model.StartPredictiveController(
    horizon: 50, q: State.By<State>.Diagonal([4, 0, 100, 0]), r: [[0.25]],
    inputBounds: [new(0, -MostForce, MostForce)],
    stateBounds: [new("Position", -0.95 * Track, 0.95 * Track, penalty: 1e5)]);
var filter = RunningNonlinearFilter.StartExtended(
    pendulum.Discretize(Step), 0.01 * model.B * model.B.Transpose(), covariance: State.By<State>.Diagonal([0.1, 1e-4, 0.1, 1e-4]));
var sensor = filter.AddSensor(Reading, SensorNoise * SensorNoise * Sensor.By<Sensor>.Identity);

var random = new Random(1);
double Noise() => SensorNoise * Math.Sqrt(12) * (random.NextDouble() - 0.5);
Force Control(double time, Sensor reading, Force applied)
{
    sensor.Correct([reading.Position + Noise(), reading.Angle + Noise()]);
    Force force = controller.Step(filter.Estimate).Input;
    filter.Predict(force);
    return force;
}

var run = pendulum.Simulate(Control, initial: [0, 0, 0.25, 0], Step, horizon: 5);
double farthest = run.States.Max(x => Math.Abs(x.Position));
Console.WriteLine($"The cart goes {farthest:F3} m along a track of {Track} m, with at most {run.Inputs.Max(u => Math.Abs(u[0])):F1} N");
Console.WriteLine($"The pendulum ends at {run.States[^1].Angle:F3} rad");
Charts.Trajectory(run).SavePng("balance.png", 800, 600);
Console.WriteLine("Saved balance.png");
return farthest < Track && Math.Abs(run.States[^1].Angle) < 0.01 ? 0 : 1;

static Sensor Reading(State x) => [x.Position, x.Angle];

static State Rate(State x, Force u)
{
    double sine = Math.Sin(x.Angle), cosine = Math.Cos(x.Angle);
    double push = u[0] - (Friction * x.Velocity) + (BobMass * sine * ((Length * x.Rate * x.Rate) - (Gravity * cosine)));
    double acceleration = push / (CartMass + (BobMass * sine * sine));
    return [x.Velocity, acceleration, x.Rate, ((Gravity * sine) - (acceleration * cosine)) / Length];
}

[Dimension("Position", "Velocity", "Angle", "Rate"), Unit("m", "m/s", "rad", "rad/s")] partial struct State;
[Dimension("Position", "Angle"), Unit("m", "rad")] partial struct Sensor;
[Dimension(1), Unit("N")] partial struct Force;
