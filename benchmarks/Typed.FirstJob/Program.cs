// A new process's first job, which is timed from outside against first-job.m.
using System.Globalization;
using Typed;

var plant = ContinuousStateSpace.FromTransferFunction([4], [1, 3, 3, 1]);
var margins = plant.Margins();
_ = plant.Feedback().StepMetrics();
_ = plant.Bode();
_ = plant.Lqr(1, 1);
Console.WriteLine(margins.GainMargin.ToString(CultureInfo.InvariantCulture));
