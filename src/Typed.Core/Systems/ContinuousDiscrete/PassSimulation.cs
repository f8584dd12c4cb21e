using Typed.Arrays;
using Typed.Errors;
using Typed.Integration;
using Typed.Kernels;

namespace Typed.Systems.ContinuousDiscrete;

/// <summary>Gives a signal as polynomials, on breaks that include the ones passed in.</summary>
internal delegate Piecewise SignalSource(double[] breaks);

/// <summary>Runs a continuous-discrete system from its boundary conditions (2), pass by pass.</summary>
internal static class PassSimulation
{
    /// <summary>The states, with a row for each time and pass, and the pass running fastest.</summary>
    /// <param name="system">The matrices.</param>
    /// <param name="solver">Their solver.</param>
    /// <param name="times">The times at which to report.</param>
    /// <param name="passes">The last pass.</param>
    /// <param name="breaks">The breaks to start from.</param>
    /// <param name="firstPass">x(t, 0).</param>
    /// <param name="input">u(t, i) for each i.</param>
    /// <param name="passStart">x(0, i) for each i from 1.</param>
    /// <param name="work">Progress and cancellation.</param>
    public static Dense Run(
        PassMatrices system,
        PassSolver solver,
        double[] times,
        int passes,
        double[] breaks,
        SignalSource firstPass,
        Func<int, SignalSource> input,
        Func<int, double[]> passStart,
        in Work work
    )
    {
        Guard.Size(times.Length * (passes + 1L), Math.Max(system.Order, 1), nameof(passes));
        var states = new Dense(times.Length * (passes + 1), system.Order);
        bool usesLastInput = system.B2.MaxMagnitude() != 0;
        Piecewise state = firstPass(breaks);
        Piecewise current = passes == 0 ? state : input(0)(state.Breaks);
        for (int pass = 0; ; pass++)
        {
            for (int k = 0; k < times.Length; k++)
            {
                state.Evaluate(times[k], states.Row((k * (passes + 1)) + pass));
            }

            if (pass == passes)
            {
                return work.Done(states);
            }

            // Breaks are only ever added, so the longer list holds the other.
            breaks = state.Breaks.Length > current.Breaks.Length ? state.Breaks : current.Breaks;
            Piecewise next =
                pass + 1 < passes || usesLastInput
                    ? input(pass + 1)(breaks)
                    : Piecewise.Zero(breaks, system.InputCount);
            state = solver.Next([state, current, next], Dense.Column(passStart(pass + 1)), startIsJump: false);
            current = next;
            work.Report((pass + 1.0) / passes);
        }
    }

    public static SignalSource Zero(int width) => breaks => Piecewise.Zero(breaks, width);
}
