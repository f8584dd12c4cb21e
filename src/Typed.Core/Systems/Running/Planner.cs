using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.Optimization;

namespace Typed.Systems;

/// <summary>The steps of a predictive controller, without the types of its signals.</summary>
internal sealed class Planner
{
    private readonly Realization _plant;
    private readonly Condensed _problem;
    private readonly Saturation _limits;
    private readonly Saturation _rates;
    private readonly Disturbances _disturbances;

    /// <summary>The numbers that <see cref="Condensed.Offsets"/> takes.</summary>
    private readonly double[] _given;

    /// <summary>The inputs' part of v in the last optimal plan.</summary>
    private readonly double[] _plan;
    private readonly double[] _work;
    private readonly double[] _input;

    /// <summary>The steps since that plan was made.</summary>
    private int _age;
    private double _size;

    public Planner(
        Realization plant,
        Condensed problem,
        Saturation limits,
        Saturation rates,
        Disturbances disturbances,
        int? iterationLimit
    )
    {
        (_plant, _problem, _limits, _rates, _disturbances) = (plant, problem, limits, rates, disturbances);
        (_given, _plan, _work) = (
            new double[problem.Offsets.Rows],
            new double[Inputs * Horizon],
            new double[plant.Order]
        );
        (Input, _input, _age) = (new double[Inputs], new double[Inputs], Horizon);
        IterationLimit = iterationLimit ?? problem.Solver.UsualLimit;
    }

    /// <summary>The last input.</summary>
    public double[] Input { get; }

    public int IterationLimit { get; }

    public int Iterations => _problem.Solver.Iterations;

    public double Cost { get; private set; } = double.PositiveInfinity;

    private int Order => _plant.Order;

    private int Inputs => _plant.B.Columns;

    private int Horizon => _problem.Gains.Length;

    /// <summary>The target's state and input.</summary>
    private Span<double> Target => _given.AsSpan(Order + Inputs, Order + Inputs);

    public void Reset()
    {
        _problem.Solver.Reset();
        _disturbances.Reset();
        Array.Clear(Input);
        Array.Clear(_given);
        (_size, _age, Cost) = (0, Horizon, double.PositiveInfinity);
    }

    public OptimizationStatus Regulate(ReadOnlySpan<double> state)
    {
        Signal.Checked(state, Order, nameof(state));
        _given.AsSpan(Order + Inputs).Clear();
        _disturbances.Interrupt();
        return Solve(state, Order + Inputs);
    }

    public OptimizationStatus Track(
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> reference,
        ReadOnlySpan<double> measurement
    )
    {
        Signal.Checked(state, Order, nameof(state));
        Signal.Checked(reference, _plant.C.Rows, nameof(reference));
        Signal.OrZero(measurement, _plant.C.Rows, nameof(measurement));
        _disturbances.Update(state, Input, measurement);
        _disturbances.Target(reference, Target);
        _disturbances.OnOutputs.CopyTo(_given.AsSpan(^_plant.C.Rows));
        return Solve(state, _given.Length);
    }

    /// <summary>A row for each input, and for each state from the present one on.</summary>
    public (Dense Inputs, Dense States) Plan()
    {
        Dense inputs = new(Horizon, Inputs),
            states = new(Horizon + 1, Order);
        _given.AsSpan(0, Order).CopyTo(states.Row(0));
        for (int k = 0; k < Horizon; k++)
        {
            Deviation(k, states.Row(k), inputs.Row(k));
            Product.Apply(states.Row(k + 1), _plant.A, states.Row(k));
            Vectorized.AddScaled(states.Row(k + 1), 1, _plant.B * inputs.Row(k));
            Vectorized.AddScaled(inputs.Row(k), 1, Target[Order..]);
        }

        for (int k = 0; k <= Horizon; k++)
        {
            Vectorized.AddScaled(states.Row(k), 1, Target[..Order]);
        }

        return (inputs.Checked("The plan"), states.Checked("The plan"));
    }

    /// <param name="state">The state.</param>
    /// <param name="given">How many of the offsets' numbers may not be 0.</param>
    [MethodImpl(Jit.Hot)]
    private OptimizationStatus Solve(ReadOnlySpan<double> state, int given)
    {
        LeastDistance solver = _problem.Solver;
        Span<double> deviation = _given.AsSpan(0, Order);
        for (int i = 0; i < deviation.Length; i++)
        {
            deviation[i] = state[i] - Target[i];
        }

        Input.CopyTo(_given.AsSpan(Order));
        Array.Clear(solver.Offsets);
        Product.AddTransposed(solver.Offsets, _problem.Offsets.Block.RowRange(0, given), _given.AsSpan(0, given));
        Product.Apply(_work, _problem.Cost, deviation);
        double unbounded = Math.Max(0, Guard.NoOverflow(Vectorized.Dot(_work, deviation), "The cost"));

        // The rounding of the last few plans is still in the state.
        _size = Math.Max(Math.Sqrt(unbounded), 0.5 * _size);
        OptimizationStatus status = solver.Solve(_size, IterationLimit);
        if (status == OptimizationStatus.Optimal)
        {
            solver.Point.AsSpan(0, _plan.Length).CopyTo(_plan);
            (_age, Cost) = (0, unbounded + Vectorized.Dot(solver.Point, solver.Point));
        }
        else
        {
            (_age, Cost) = (Math.Min(_age + 1, Horizon), double.PositiveInfinity);
        }

        Deviation(0, deviation, _input);
        for (int i = 0; i < _input.Length; i++)
        {
            Input[i] = Math.Clamp(
                _input[i] + Target[Order + i],
                Input[i] + _rates.Lower[i],
                Input[i] + _rates.Upper[i]
            );
        }

        _limits.Clip(Input);
        return status;
    }

    /// <summary>The input less its target, some steps on: by the plan while that lasts, and then by the regulator.</summary>
    private void Deviation(int steps, ReadOnlySpan<double> state, Span<double> input)
    {
        int k = _age + steps;
        Product.Apply(input, _problem.Gains[k < Horizon ? k : 0], state);
        Vectorized.Scale(input, -1);
        if (k < Horizon)
        {
            Product.AddTransposed(input, _problem.Whitenings[k], _plan.AsSpan(k * Inputs, Inputs));
        }
    }
}
