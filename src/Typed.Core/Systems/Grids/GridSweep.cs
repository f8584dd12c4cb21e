using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.Matrices;

namespace Typed.Systems.Grids;

/// <summary>Runs Roesser's recursion over a grid, a line of constant i at a time. Beyond its results it holds only one line.</summary>
internal sealed class GridSweep
{
    private readonly GridModel _model;
    private readonly int _firstCount;
    private readonly int _secondCount;

    public GridSweep(GridModel model, int firstCount, int secondCount)
    {
        Guard.AtLeast(firstCount, 1, nameof(firstCount));
        Guard.AtLeast(secondCount, 1, nameof(secondCount));
        Guard.Size(
            (long)firstCount * secondCount,
            Math.Max(1, Math.Max(model.System.Order, model.System.C.Rows)),
            nameof(firstCount)
        );
        (_model, _firstCount, _secondCount) = (model, firstCount, secondCount);
    }

    /// <summary>Writes what the boundary conditions say of [h; v] at a point with i = 0 or j ≤ 1.</summary>
    public delegate void Edge(int i, int j, Span<double> state);

    /// <summary>A boundary condition at the points from one index up to another, or zeros if there is none.</summary>
    public static Dense Sampled<TVector>(Func<int, TVector>? boundary, int size, int from, int to, string name)
        where TVector : struct, IDimension<TVector>
    {
        var rows = new Dense(to, size);
        for (int k = from; k < to && boundary is not null; k++)
        {
            TVector value = boundary(k);
            Vectors.Checked(in value, size, name).CopyTo(rows.Row(k));
        }

        return rows;
    }

    /// <summary>Roesser's own conditions: h(0, j) and v(i, 0), as rows.</summary>
    public static Edge Boundaries(Dense horizontal, Dense vertical) =>
        (i, j, state) =>
        {
            if (i == 0)
            {
                horizontal.Row(j).CopyTo(state);
            }

            if (j == 0)
            {
                vertical.Row(i).CopyTo(state[horizontal.Columns..]);
            }
        };

    /// <param name="input">u(i, j), or null for zero.</param>
    /// <param name="edge">The boundary conditions.</param>
    /// <param name="shown">The matrix that gives the caller's state from [h; v].</param>
    /// <param name="work">Progress and cancellation.</param>
    /// <returns>A row of states and one of outputs for each point.</returns>
    [MethodImpl(Jit.Hot)]
    public (Dense States, Dense Outputs) Run<TInput>(
        Func<int, int, TInput>? input,
        Edge edge,
        Dense shown,
        in Work work
    )
        where TInput : struct, IDimension<TInput>
    {
        Realization system = _model.System;
        (int n, int across, int inputs, int outputs) = (
            system.Order,
            _model.Horizontal,
            system.B.Columns,
            system.C.Rows
        );
        Dense whole = Dense.Stack(system.Whole, Dense.Beside(shown, new(shown.Rows, inputs))),
            line = new(_secondCount, across),
            states = new(_firstCount * _secondCount, shown.Rows),
            results = new(states.Rows, outputs);
        double[] given = new double[n + inputs],
            next = new double[whole.Rows];
        for (int i = 0, point = 0; i < _firstCount; i++)
        {
            work.Report((double)i / _firstCount);
            for (int j = 0; j < _secondCount; j++, point++)
            {
                line.Row(j).CopyTo(given);
                if (i == 0 || j <= 1)
                {
                    edge(i, j, given.AsSpan(0, n));
                }

                if (input is not null)
                {
                    TInput value = input(i, j);
                    Vectors.Checked(in value, inputs, nameof(input)).CopyTo(given.AsSpan(n));
                }

                Product.Apply(next, whole, given);
                next.AsSpan(0, across).CopyTo(line.Row(j));
                next.AsSpan(across, n - across).CopyTo(given.AsSpan(across));
                next.AsSpan(n, outputs).CopyTo(results.Row(point));
                next.AsSpan(n + outputs).CopyTo(states.Row(point));
            }
        }

        return work.Done((states.Checked("The state"), results.Checked("The output")));
    }

    public GridResponse<TState, TOutput> Response<TState, TOutput>(
        (Dense States, Dense Outputs) points,
        int[]? parts = null
    )
        where TState : struct, IDimension<TState>
        where TOutput : struct, IDimension<TOutput> =>
        new(new(_firstCount, _secondCount, points.States, parts), new(_firstCount, _secondCount, points.Outputs));
}
