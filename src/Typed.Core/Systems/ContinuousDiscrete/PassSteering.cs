using Typed.Arrays;
using Typed.Contracts;
using Typed.Errors;
using Typed.Integration;
using Typed.Kernels;
using Typed.Printing;
using Typed.Systems.ContinuousDiscrete;

namespace Typed;

/// <summary>The least-energy input of a continuous-discrete system.</summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
[UnitRules("Horizon: T", "time: T", "times: T")]
public sealed class PassSteering<TState, TInput>
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
{
    /// <summary>A dip below zero by this fraction of the input's peak is within the input's own error.</summary>
    private const double NegligibleDip = 1e-10;

    /// <summary>An input that should be zero carries the rounding of the largest one, to this fraction.</summary>
    private const double SharedRounding = 1e-14;

    /// <summary>The input is fitted for a simulation a little more finely than its own error.</summary>
    private const double InputFit = 1e-11;

    private readonly PassMatrices _system;
    private readonly Piecewise _signal;
    private readonly double[] _upper;
    private readonly double[] _corners;

    /// <summary>
    /// Takes the input before clipping, as a function of the time to go, with a column for each pass and component.
    /// </summary>
    internal PassSteering(
        PassMatrices system,
        int passes,
        Piecewise signal,
        double[]? upper,
        double[] corners,
        Dense gramian,
        double energy
    )
    {
        _system = system;
        Passes = passes;
        _signal = signal;
        _corners = corners;
        Gramian = new(gramian);
        Energy = energy;
        _upper = upper ?? [.. Enumerable.Repeat(double.PositiveInfinity, system.InputCount)];
        IsInputNonnegative = upper is not null || NeverDips(signal, system.InputCount);
    }

    /// <summary>Σᵢ ∫ u(t, i)ᵀ Q u(t, i) dt.</summary>
    public double Energy { get; }

    /// <summary>
    /// W = Σᵢ ∫ KᵢQ⁻¹Kᵢᵀ dt, where Kᵢ takes the input of pass i to the final state. Without bounds the energy is
    /// x_fᵀW⁻¹x_f.
    /// </summary>
    public Matrix<TState, TState> Gramian { get; }

    /// <summary>Whether the input is nonnegative at every time and in every pass.</summary>
    public bool IsInputNonnegative { get; }

    /// <summary>The final time t_f.</summary>
    public double Horizon => _signal.Breaks[^1];

    /// <summary>The final pass q.</summary>
    public int Passes { get; }

    /// <summary>
    /// u(t, i), for t from 0 to t_f and i from 0 to q. With a declared input dimension, it allocates nothing.
    /// </summary>
    public TInput Input(double time, int pass)
    {
        Signals.Within(time, 0, Horizon, nameof(time));
        Signals.Within(pass, 0, Passes, nameof(pass));
        using var scratch = Scratch.Open();
        Span<double> values = scratch.Take(_upper.Length);
        Evaluate(time, pass, values);
        return TInput.FromSpan(values);
    }

    /// <summary>
    /// The states under this input, from zero boundary conditions, at rising times from 0 to t_f and in every pass from
    /// 0 to q.
    /// </summary>
    public Grid<TState> Trajectory(
        IReadOnlyList<double> times,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        double[] grid = Guard.Times(times, nameof(times));
        Signals.Within(grid[0], 0, Horizon, nameof(times));
        Signals.Within(grid[^1], 0, Horizon, nameof(times));
        var work = new Work(progress, cancellationToken);
        var fit = new AdaptiveFit(InputFit, AdaptiveFit.RateOf(_system.A2, Horizon), work.Quiet);
        double[] breaks = Piecewise.Merge(
            _signal.Breaks.Concat(_corners).Select(toGo => Math.Max(0, Horizon - toGo)),
            []
        );
        SignalSource Source(int pass) =>
            given => fit.Fit((time, values) => Evaluate(time, pass, values), _upper.Length, given, "input");
        int n = _system.Order;
        var data = new PassData(
            grid,
            Passes,
            breaks,
            PassSolver.FinestTolerance,
            given => Piecewise.Zero(given, n),
            Source,
            _ => new double[n]
        );
        return PassSimulation.Run<TState>(_system, data, work);
    }

    /// <summary>The figures of the solution. Its input is a function, and has no text.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(PassSteering<,>),
            (nameof(Energy), Energy),
            (nameof(Horizon), Horizon),
            (nameof(Passes), Passes),
            (nameof(IsInputNonnegative), IsInputNonnegative),
            (nameof(Gramian), Gramian)
        );

    private static bool NeverDips(Piecewise signal, int inputCount)
    {
        double[] peaks = signal.Magnitudes(),
            values = new double[signal.Basis.Count];
        double overall = Vectorized.MaxMagnitude(peaks);
        double[] floors = new double[inputCount];
        for (int j = 0; j < inputCount; j++)
        {
            double ownPeak = peaks.Where((_, channel) => channel % inputCount == j).Max();
            floors[j] = (-NegligibleDip * ownPeak) - (SharedRounding * overall);
        }

        var crossings = new List<double>();
        for (int k = 0; k < signal.PanelCount * signal.Width; k++)
        {
            int channel = k % signal.Width;
            double floor = floors[channel % inputCount];
            signal.Panel(k / signal.Width).CopyColumnTo(channel, values);
            Crossings.Find(values, floor, -0.1 * floor, crossings);
            if (crossings.Count > 0 || values[0] < floor)
            {
                return false;
            }
        }

        return true;
    }

    private void Evaluate(double time, int pass, Span<double> values)
    {
        _signal.Evaluate(Horizon - time, values, pass * values.Length);
        for (int j = 0; IsInputNonnegative && j < values.Length; j++)
        {
            values[j] = Math.Clamp(values[j], 0, _upper[j]);
        }
    }
}
