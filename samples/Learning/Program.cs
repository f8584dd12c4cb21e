// A learning controller repeats one motion, and adds Gain times the last pass's error, and its rate, to its input.
// The error converges on a pass of any finite length, yet first grows, since the plant's resonance is not stable along
// the pass. A designed law mends that.
using ScottPlot;
using Typed;
using Typed.Plots;

const double Gain = 0.3, Duration = 4; // [Unit("1", "s")]
State.By<State> a = [[0, 1], [-4, -0.4]];
State.By<Signal> b = [[0], [1]];
Signal.By<State> c = [[12, 1]];

// The state is the integral of the change in the plant's state from one pass to the next, and the profile is the error.
var learning = RepetitiveProcess.Create(a: a, b0: Gain * b, c: -(c * a) - c, d0: Signal.By<Signal>.Identity - (Gain * c * b));
Console.WriteLine($"Converges on a finite pass: {learning.ConvergesOnAFinitePass()}");
Console.WriteLine(learning.StabilityAlongThePass().Message);

double[] times = [.. Enumerable.Range(0, 201).Select(k => Duration * k / 200)];
var errors = learning.Simulate(times, passes: 100, firstPass: t => [Math.Sin(Math.PI * t / Duration)]).Outputs;
Console.WriteLine($"After 100 passes the largest error is {errors.Component(0).Column(100).Norm(NormKind.Infinity):G3}");
Charts.Passes(errors, times, passes: [0, 5, 10, 20, 40, 100]).SavePng("learning.png", 800, 450);
Charts.ErrorByPass(errors, times).SavePng("learning-error.png", 800, 450);

var law = ContinuousStateSpace.Create(a, b, c).LearningController(contraction: 0.7);
Console.WriteLine($"The designed law shrinks each pass by {law.Contraction:F2}, with {law.StateGain:F2} on the change of state");
var mended = law.ErrorProcess.Simulate(times, passes: 20, firstPass: t => [Math.Sin(Math.PI * t / Duration)]).Outputs;
Console.WriteLine($"After 20 passes its largest error is {mended.Component(0).Column(20).Norm(NormKind.Infinity):G3}");
Charts.Passes(mended, times, passes: [0, 1, 2, 4, 8]).SavePng("learning-mended.png", 800, 450);
Console.WriteLine("Saved learning.png, learning-error.png and learning-mended.png");

[Dimension(2)] partial struct State;
[Dimension(1)] partial struct Signal;
