// A cart is moved to a set point at 100 Hz, by predictive control on a Kalman filter's estimate from a noisy position sensor.
// The loop allocates nothing, and the program compiles ahead of time: dotnet publish samples/ControlLoop. The numbers are illustrative.
using Typed;

const double Step = 0.01, SensorNoise = 0.02; // [Unit("s", "m")]
var cart = ContinuousStateSpace.Create<Cart, Force, Sensor>(a: [[0, 1], [0, -0.5]], b: [[0], [1]], c: [[1, 0]]).Discretize(Step);
var plant = cart.Start();
var filter = cart.StartKalmanFilter(0.1 * cart.B * cart.B.Transpose(), [[SensorNoise * SensorNoise]], covariance: [[0.01, 0], [0, 0.01]]);
var controller = cart.StartPredictiveController(horizon: 40, q: [[81, 0], [0, 2]], r: [[1]], inputBounds: [new(0, -2, 2)]);

var random = new Random(1);
long allocated = 0;
for (int k = 0; k < 400; k++)
{
    long before = GC.GetAllocatedBytesForCurrentThread();
    filter.Correct([plant.State.Position + (SensorNoise * Math.Sqrt(12) * (random.NextDouble() - 0.5))]);
    Force force = controller.Track(filter.Estimate, reference: [1]).Input;
    filter.Predict(force);
    plant.Step(force);
    allocated += GC.GetAllocatedBytesForCurrentThread() - before;
}

Console.WriteLine($"After 4 s the cart is at {plant.State.Position:F3} m. The loop allocated {allocated} bytes.");
return allocated == 0 && Math.Abs(plant.State.Position - 1) < SensorNoise ? 0 : 1;

[Dimension("Position", "Velocity"), Unit("m", "m/s")] partial struct Cart;
[Dimension(1), Unit("N")] partial struct Force;
[Dimension(1), Unit("m")] partial struct Sensor;
