// A cart is moved to a set point by state feedback on a Kalman filter's estimate, at 100 Hz, from a noisy position sensor.
// The loop allocates nothing, and the program compiles ahead of time: dotnet publish samples/ControlLoop. The numbers are illustrative.
using ScottPlot;
using Typed;

const double Step = 0.01, SensorNoise = 0.02;
const int Steps = 400;
Cart.By<Cart> drift = [[0, 1], [0, -0.5]];
Cart.By<Force> push = [[0], [1]];
Sensor.By<Cart> c = [[1, 0]];
var sampled = ContinuousStateSpace.Create(drift, push, c).Discretize(Step);
Cart.By<Cart> a = sampled.A;
Cart.By<Force> b = sampled.B;
Force.By<Cart> feedback = sampled.Lqr(q: [[81, 0], [0, 2]], r: [[1]]).Gain;
Cart.By<Cart> disturbance = 0.1 * b * b.Transpose(), covariance = 0.01 * Cart.By<Cart>.Identity;
Sensor.By<Sensor> noise = [[SensorNoise * SensorNoise]];

var random = new Random(1);
double[] measured = new double[Steps], actual = new double[Steps];
Cart state = Cart.Zero, estimate = Cart.Zero, setPoint = [1, 0];
long allocated = 0;
for (int k = 0; k < Steps; k++)
{
    long before = GC.GetAllocatedBytesForCurrentThread();
    Sensor reading = [state.Position + (SensorNoise * Math.Sqrt(12) * (random.NextDouble() - 0.5))];
    Cart.By<Sensor> gain = covariance * c.Transpose() * ((c * covariance * c.Transpose()) + noise).Inverse();
    estimate += gain * (reading - (c * estimate));
    Force force = feedback * (setPoint - estimate);
    (measured[k], actual[k]) = (reading[0], state.Position);

    state = (a * state) + (b * force);
    estimate = (a * estimate) + (b * force);
    covariance = (a * (covariance - (gain * c * covariance)) * a.Transpose()) + disturbance;

    // The first pass sets up this thread's working memory.
    allocated += k == 0 ? 0 : GC.GetAllocatedBytesForCurrentThread() - before;
}

Console.WriteLine($"After {Steps * Step} s the cart is at {state.Position:F3} m. The loop allocated {allocated} bytes.");

using var plot = new Plot();
double[] times = Generate.Consecutive(Steps, Step);
plot.Add.ScatterPoints(times, measured, Colors.Gray.WithAlpha(0.5)).LegendText = "Sensor";
ScottPlot.Plottables.Scatter path = plot.Add.ScatterLine(times, actual, Colors.C0);
(path.LineWidth, path.LegendText) = (2, "Cart");
plot.Add.HorizontalLine(setPoint.Position, 1, Colors.Black, LinePattern.Dashed).LegendText = "Set point";
plot.Title("State feedback on a Kalman filter's estimate");
plot.XLabel("Time (s)");
plot.YLabel("Position (m)");
plot.ShowLegend();
plot.SavePng("control-loop.png", 900, 450);
Console.WriteLine("Saved control-loop.png");
return allocated == 0 ? 0 : 1;

[Dimension("Position", "Velocity")] partial struct Cart;
[Dimension(1)] partial struct Force;
[Dimension(1)] partial struct Sensor;
