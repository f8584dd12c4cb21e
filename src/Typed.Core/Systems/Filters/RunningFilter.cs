using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Contracts;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Printing;
using Typed.Systems;

namespace Typed;

/// <summary>How a reading compares with what a filter expected.</summary>
/// <param name="SquaredDistance">νᵀS⁻¹ν, for the innovation ν and its covariance S. If the model is right, its mean is the reading's size.</param>
/// <param name="IsAccepted">Whether it was within the gate, and so was taken in.</param>
public readonly record struct Innovation(double SquaredDistance, bool IsAccepted)
{
    /// <summary>The distance in standard deviations, which a gate limits.</summary>
    public double Distance => Math.Sqrt(SquaredDistance);
}

/// <summary>
/// What all Kalman filters have in common. They carry a square root of the covariance. A step's work is fixed by the sizes, and allocates
/// nothing. What is refused leaves the filter as it was. A filter and its sensors serve one thread at a time.
/// </summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
[UnitRules("c: R/C", "noise: R C", "covariance: R C", "processNoise: R C n", "Covariance: R C")]
public abstract class RunningFilter<TState>
    where TState : struct, IDimension<TState>
{
    private readonly NoiseRows _processNoise;
    private readonly NoiseRows _start;
    private readonly double[] _deviations;
    private readonly int[]? _parts;

    private protected RunningFilter(
        int order,
        int[]? parts,
        IMatrix<TState, TState> processNoise,
        IMatrix<TState, TState> covariance,
        in TState initial
    )
    {
        (Belief, _processNoise, _start, _deviations, _parts) = (
            new(order),
            new(order, 0),
            new(order, 0),
            new double[order],
            parts
        );
        _processNoise.Set<TState>(
            Weight.Of(processNoise, order, nameof(processNoise), isDefinite: false),
            isDefinite: false,
            nameof(processNoise)
        );
        _start.Set<TState>(
            Weight.Of(covariance, order, nameof(covariance), isDefinite: false),
            isDefinite: false,
            nameof(covariance)
        );
        Belief.Set(Signal.OrZero(Vectors.Span(in initial), order, nameof(initial)), _start.Rows);
    }

    /// <summary>The estimate of the state.</summary>
    public TState Estimate => Vector(Belief.Estimate);

    /// <summary>The same, without allocating even if it is not inline. It holds until the next call.</summary>
    public ReadOnlySpan<double> EstimateEntries => Belief.Estimate;

    /// <summary>The standard deviation of each component's error.</summary>
    public TState Deviations
    {
        get
        {
            Belief.Deviations(Belief.Current, _deviations);
            return Vector(_deviations);
        }
    }

    internal Belief Belief { get; }

    /// <summary>The covariance of the error. This allocates.</summary>
    public Matrix<TState, TState> Covariance() =>
        new(
            Dense
                .Generate(Belief.Order, Belief.Order, (i, j) => Belief.Covariance(Belief.Current, i, j))
                .Checked("The covariance"),
            _parts,
            _parts
        );

    /// <summary>Another sensor, which reads y = Cx + v.</summary>
    /// <param name="c">C.</param>
    /// <param name="noise">The covariance of v, which is positive definite.</param>
    public LinearSensor<TState, TSensor> AddSensor<TSensor>(
        IMatrix<TSensor, TState> c,
        [PositiveDefinite] IMatrix<TSensor, TSensor> noise
    )
        where TSensor : struct, IDimension<TSensor>
    {
        ArgumentNullException.ThrowIfNull(c);
        return new(
            Belief,
            Arguments.Shaped(c, c.RowCount, Belief.Order, nameof(c)),
            new(c.RowCount, 0),
            noise,
            nameof(noise)
        );
    }

    /// <summary>Another sensor, which reads y = h(x) + v. An unscented filter takes h at its sigma points, and any other its slopes.</summary>
    /// <param name="reading">h.</param>
    /// <param name="noise">The covariance of v, which is positive definite.</param>
    /// <param name="difference">One reading less another, if that is not plain subtraction, as for angles that wrap.</param>
    public FilterSensor<TSensor> AddSensor<TSensor>(
        Func<TState, TSensor> reading,
        [PositiveDefinite] IMatrix<TSensor, TSensor> noise,
        Func<TSensor, TSensor, TSensor>? difference = null
    )
        where TSensor : struct, IDimension<TSensor>
    {
        ArgumentNullException.ThrowIfNull(reading);
        ArgumentNullException.ThrowIfNull(noise);
        return new NonlinearSensor<TState, TSensor>(this, reading, noise, difference);
    }

    /// <summary>Changes the covariance of the process noise, for the predictions from now on.</summary>
    public void SetProcessNoise<TMatrix>([PositiveSemidefinite] in TMatrix processNoise)
        where TMatrix : struct, IMatrix<TState, TState> =>
        _processNoise.Set<TState>(Block.Of(in processNoise), isDefinite: false, nameof(processNoise));

    /// <summary>Starts again from an estimate and the covariance of its error. Any history starts again too.</summary>
    public void Reset<TMatrix>(in TState estimate, [PositiveSemidefinite] in TMatrix covariance)
        where TMatrix : struct, IMatrix<TState, TState>
    {
        ReadOnlySpan<double> entries = Signal.OrZero(Vectors.Span(in estimate), Belief.Order, nameof(estimate));
        _start.Set<TState>(Block.Of(in covariance), isDefinite: false, nameof(covariance));
        Belief.Set(entries, _start.Rows);
        Belief.History = Belief.History is null ? null : new(Belief.Order);
    }

    /// <summary>From now on, each prediction keeps what <see cref="Smooth"/> needs. That allocates, so it suits a log and not a loop.</summary>
    public void KeepHistory()
    {
        Belief.Compact();
        Belief.History = new(Belief.Order);
    }

    /// <summary>The estimate before each prediction since <see cref="KeepHistory"/>, and the present one, each given all the readings.</summary>
    /// <exception cref="InvalidOperationException">No history is kept.</exception>
    public (IReadOnlyList<TState> Estimates, IReadOnlyList<TState> Deviations) Smooth(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        History history = Belief.History
            ?? throw new InvalidOperationException("Call KeepHistory before the steps that are to be smoothed");
        (Dense estimates, Dense deviations) = Work.Run(
            work => history.Smooth(Belief.Compact(), work),
            progress,
            cancellationToken
        );
        return (
            Vectors.FromRows<TState>(estimates, _parts).ToValueList(Vectors.Labelled),
            Vectors.FromRows<TState>(deviations, _parts).ToValueList(Vectors.Labelled)
        );
    }

    private protected string Describe(string kind) =>
        Display.Members(
            kind,
            (nameof(Estimate), Vectors.Labelled(Estimate)),
            (nameof(Deviations), Vectors.Labelled(Deviations))
        );

    internal TState Vector(ReadOnlySpan<double> entries) => Vectors.Result<TState>(entries, "The estimate", _parts);

    /// <summary>How this filter takes its rows through a function of so many values.</summary>
    internal virtual Propagation Propagation(int size, int offset) => new Slopes(Belief.Order, size, offset);

    /// <summary>Ends a prediction that has moved the present rows, or points with these coordinates in them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private protected void Settle(WeightedRows? coordinates)
    {
        WeightedRows before = Belief.Current;
        Belief.Settle(_processNoise.Rows, coordinates);
        Belief.History?.AddSample(before);
    }
}
