using Typed.Arrays;
using Typed.Integration;
using Typed.Kernels;

namespace Typed.Systems.ContinuousDiscrete;

/// <summary>Runs a system from its boundary conditions, pass by pass.</summary>
internal static class PassSimulation
{
    /// <summary>Kaczorek's model, from its conditions (2).</summary>
    public static Grid<TState> Run<TState>(PassMatrices system, PassData data, in Work work)
        where TState : struct, IDimension<TState>
    {
        PassSolver solver = data.Solver(system, work);
        Grid<TState> states = data.NewGrid<TState>(system.Order);
        bool usesLastInput = system.B2.MaxMagnitude() != 0;
        Piecewise state = data.FirstPass(data.Breaks);
        Piecewise current = data.Passes == 0 ? state : data.Input(0)(state.Breaks);
        data.Record(state, 0, states.Points);
        for (int pass = 1; pass <= data.Passes; pass++)
        {
            // Breaks are only ever added, so the longer list holds the other.
            double[] breaks = state.Breaks.Length > current.Breaks.Length ? state.Breaks : current.Breaks;
            Piecewise next =
                pass < data.Passes || usesLastInput
                    ? data.Input(pass)(breaks)
                    : Piecewise.Zero(breaks, system.InputCount);
            state = solver.Next([state, current, next], Dense.Column(data.Start(pass)), startIsJump: false);
            current = next;
            data.Record(state, pass, states.Points);
            work.Report((double)pass / data.Passes);
        }

        return work.Done(states);
    }

    /// <summary>
    /// A repetitive process. Each pass is one of Kaczorek's that takes no state from the pass before, and has the input
    /// and the last profile for its two inputs.
    /// </summary>
    public static GridResponse<TState, TOutput> Run<TState, TOutput>(
        Realization system,
        Dense b0,
        Dense d0,
        PassData data,
        in Work work
    )
        where TState : struct, IDimension<TState>
        where TOutput : struct, IDimension<TOutput>
    {
        Dense none = 0 * system.A,
            outputMatrix = Dense.Beside(Dense.Beside(system.C, system.D), d0);
        PassSolver solver = data.Solver(new(none, none, system.A, system.B, 0 * system.B, b0), work);
        var response = new GridResponse<TState, TOutput>(
            data.NewGrid<TState>(system.Order),
            data.NewGrid<TOutput>(d0.Rows)
        );
        Piecewise profile = data.FirstPass(data.Breaks);
        data.Record(profile, 0, response.Outputs.Points);
        for (int pass = 1; pass <= data.Passes; pass++)
        {
            Piecewise input = data.Input(pass)(profile.Breaks);
            Piecewise state = solver.Next(
                [Piecewise.Zero(input.Breaks, system.Order), input, profile],
                Dense.Column(data.Start(pass)),
                startIsJump: false
            );
            Dense values = Dense.Beside(
                Dense.Beside(state.Values, input.Refine(state.Breaks).Values),
                profile.Refine(state.Breaks).Values
            );
            profile = state with { Values = Dense.Multiply(values, outputMatrix.Transposed).Checked("The output") };
            data.Record(state, pass, response.States.Points);
            data.Record(profile, pass, response.Outputs.Points);
            work.Report((double)pass / data.Passes);
        }

        return work.Done(response);
    }
}
