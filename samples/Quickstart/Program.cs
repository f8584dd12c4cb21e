// A DC motor under a proportional controller. Raise the gain to 30, and the build fails: the loop would be unstable.
using Typed;

State.By<State> a = [[0, 1, 0], [0, -10, 5], [0, -0.1, -2]];
State.By<Input> b = [[0], [0], [2]];
Output.By<State> c = [[1, 0, 0]];
var motor = ContinuousStateSpace.Create(a, b, c);

var loop = motor * ContinuousStateSpace.Pid(proportional: 3);
var step = loop.Feedback().StepMetrics();
Console.WriteLine($"The angle overshoots by {100 * step.Overshoot:F0}%, and settles in {step.SettlingTime:F1} s.");
Console.WriteLine($"The gain could be {loop.Margins().GainMargin:F1} times as large before the loop is unstable.");

[Dimension("Angle", "Speed", "Current")] partial struct State;
[Dimension("Voltage")] partial struct Input;
[Dimension("Angle")] partial struct Output;
