using System.Numerics;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Rules;

namespace Typed.Systems.Sparse;

/// <summary>
/// Reduces a sparse system on a band, whatever its index. A projection grows by the states at the frequencies where its last two versions
/// differ most, until new solves agree with it. That small model is then truncated, and the result is tested by solves at frequencies that
/// were not used. If it fails, they are used, and the work goes on.
/// </summary>
internal sealed class BandReduction
{
    /// <summary>The points of one round. It is fixed, so that the result does not depend on the number of threads.</summary>
    private const int PointsPerRound = 2;

    /// <summary>The test takes this many points where the truncation is worst, as many in the widest gaps between earlier ones, and one where the projection last changed most.</summary>
    private const int TestPoints = 2;

    /// <summary>The share of the tolerance that is left to the projection. The truncation has the rest.</summary>
    private const double ProjectionShare = 0.1;

    /// <summary>A direction is added if its error is this share of what the projection may have.</summary>
    private const double DirectionShare = 0.1;

    /// <summary>The most vectors in a basis.</summary>
    private const int MostVectors = 600;

    /// <summary>Every order up to this is tried, and beyond it in steps that grow in proportion.</summary>
    private const int EveryOrder = 128;

    /// <summary>Frequencies nearer than this to each other, relatively, are the same.</summary>
    private const double SamePoint = 1e-6;

    /// <summary>An unstable pole that stays this near to where the large system was solved is one of its own.</summary>
    private const double SamePole = 1e-3;

    private readonly SparseModel _model;
    private readonly ShiftedSolves _solves;
    private readonly Projection _projection;
    private readonly Growth _growth;
    private readonly Band _band;
    private readonly Work _work;
    private readonly List<Complex> _points = [];
    private BandSurvey _survey;

    /// <summary>How far the projection's last two versions differ, over the band.</summary>
    private (double Frequency, double Error)[] _changes;
    private double _reached = 1;

    /// <summary>The error of the last truncation that failed, which may be far above that of the projection.</summary>
    private double _truncated;

    public BandReduction(SparseModel model, double lowest, double highest, bool? isPointwise, Work work)
    {
        bool isDissipative = model.IsDissipative(work.Quiet);
        IsPassive =
            isDissipative
            && model.Inputs.Rows == model.Outputs.Rows
            && model.Inputs.Entries.AsSpan().SequenceEqual(model.Outputs.Entries);
        (_band, _work) = (new(lowest, highest, isPointwise ?? IsPassive), work);
        _model = Equilibrated(model, highest, isDissipative);
        (_solves, _projection) = (new(_model.Pencil), new(_model, isDissipative));
        _growth = IsPassive ? Growth.Start(_projection, _model, _solves, highest, work.Quiet) : Growth.None;
        _survey = new(_band, new(_projection.Small, _band.Center, default), default);
        _changes = _survey.Compare(_survey.Model);
    }

    public bool IsPassive { get; }

    public bool IsPointwise => _band.IsPointwise;

    /// <summary>The model of least order that meets a tolerance, and its error.</summary>
    public (SmallPencil Model, double Error) Within(double tolerance)
    {
        for (double aim = ProjectionShare * tolerance; ; aim /= 2)
        {
            Truncations truncations = Converged(aim, tolerance);
            if (
                Smallest(truncations, (1 - ProjectionShare) * tolerance) is { } model
                && Test(model, tolerance, aim) is var error
                && error <= tolerance
            )
            {
                return (model, error);
            }

            RequireRoom(tolerance, aim);
        }
    }

    /// <summary>A model of at most an order, and its error. The projection is refined until the truncation's error is most of that.</summary>
    public (SmallPencil Model, double Error) To(int order)
    {
        const double Coarsest = 1e-2,
            Finest = 1e-9;
        for (double tolerance = Coarsest; ; )
        {
            Truncations truncations = Converged(ProjectionShare * tolerance, tolerance);
            if (order < truncations.Least)
            {
                throw Failure.Invalid(
                    nameof(order),
                    $"at least {Wording.Number(truncations.Least)}, for the poles that are not stable and the growth at high frequencies",
                    order
                );
            }

            SmallPencil model = truncations.To(Math.Min(order, truncations.Most));
            double expected = Misses(model).Max(point => point.Error);
            if (expected >= tolerance || tolerance <= Finest)
            {
                return (model, Test(model, double.PositiveInfinity, tolerance));
            }

            tolerance = Math.Max(Finest, Math.Max(expected / 2, tolerance * Coarsest));
        }
    }

    /// <summary>The same system in units that make lengths of states mean something, at a frequency where E counts in full. A congruence needs the same ones on both sides.</summary>
    private static SparseModel Equilibrated(SparseModel model, double frequency, bool isCongruent)
    {
        var solver = new SparseSolver<Complex>(model.Pencil);
        solver.Equilibrate(new(0, frequency), 1);
        (double[] rows, double[] columns) = (solver.RowScales, solver.ColumnScales);
        if (isCongruent || model.Pencil.IsSymmetric)
        {
            rows = columns = [
                .. rows.Zip(columns, (row, column) => Math.ScaleB(1, (Math.ILogB(row) + Math.ILogB(column)) / 2)),
            ];
        }

        return new(
            model.Pencil.Scaled(rows, columns),
            model.Inputs.ScaleColumns(rows),
            model.Outputs.ScaleColumns(columns),
            model.D
        );
    }

    /// <summary>Grows the projection until a round finds it right, and it has no unstable pole that the large system has not confirmed.</summary>
    private Truncations Converged(double aim, double tolerance)
    {
        if (_points.Count == 0)
        {
            Absorb(Solve([new(0, _band.At(0.25)), new(0, _band.At(0.75))]), aim);
            Absorb(Solve([new(0, _band.Lowest), new(0, _band.Highest)]), aim);
        }

        while (true)
        {
            RequireRoom(tolerance, aim);
            Sample[] samples = Solve(Unused(BandSurvey.Peaks(_changes).Concat(Gaps()), PointsPerRound));

            // While the last step still changed much, one round may be right by luck.
            bool isSettled = _reached <= aim || _changes.Max(point => point.Error) <= tolerance;
            _reached = samples.Max(sample => _survey.Error(sample.Value, _survey.Model.At(sample.Point.Imaginary)));
            _work.Report(0.9 * Math.Clamp(Math.Log(_reached) / Math.Log(aim), 0, 1));
            Absorb(samples, aim);
            if (_reached > aim || !isSettled)
            {
                continue;
            }

            Truncations truncations = IsPassive
                ? new PassiveTruncations(_projection.Small, _growth, _survey, _work.Quiet)
                : new BalancedTruncations(
                    _projection.Small,
                    _survey,
                    _band,
                    tolerance,
                    _projection.IsOneSided,
                    _work.Quiet
                );
            Complex[] doubtful =
            [
                .. truncations.UnstablePoles.Where(pole =>
                    !_points.Any(point => point.Real != 0 && (point - pole).Magnitude <= 2 * SamePole * Reach(pole))
                ),
            ];
            if (doubtful.Length == 0)
            {
                return truncations;
            }

            Absorb(Solve([.. doubtful.Select(pole => pole + (SamePole * Reach(pole)))]), 0);
        }
    }

    private double Reach(Complex pole) => Math.Max(pole.Magnitude, SamePole * _band.Lowest);

    private void RequireRoom(double tolerance, double aim)
    {
        long bytes = (_projection.IsOneSided ? 8L : 16L) * _projection.Small.Order * _model.Order;
        if (
            _projection.Small.Order > MostVectors
            || _points.Count > MostVectors
            || aim < Precision.DataRounding
            || bytes > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2
        )
        {
            throw new AccuracyException(
                $"The reduction has not converged on this band with {Wording.Number(_projection.Small.Order)} vectors; a narrower band or a larger tolerance may do",
                tolerance,
                Math.Max(_reached, _truncated)
            );
        }
    }

    private (double Frequency, double Error)[] Misses(SmallPencil model) =>
        _survey.Compare(new(model, _band.Center, _work.Quiet));

    /// <summary>
    /// The first order that meets a tolerance. A truncation may cut between the two states of a resonance, so an order that fails says little
    /// of those below it, and each is tried. Nearly all fail at once, where an earlier one was worst.
    /// </summary>
    private SmallPencil? Smallest(Truncations truncations, double tolerance)
    {
        List<(double Frequency, TransferValue Value)> worst = [];
        double least = double.PositiveInfinity;
        for (int order = truncations.Least; ; order = Math.Min(order + 1 + (order / EveryOrder), truncations.Most))
        {
            SmallPencil model = truncations.To(order);
            var own = new InvertedPencil(model, _band.Center, _work.Quiet);
            if (
                order == truncations.Most
                || worst.TrueForAll(point => _survey.Error(point.Value, own.At(point.Frequency)) <= tolerance)
            )
            {
                (double frequency, double error) = _survey.Compare(own).MaxBy(point => point.Error);
                if (error <= tolerance)
                {
                    return model;
                }

                least = Math.Min(least, error);
                worst.Insert(0, (frequency, _survey.Model.At(frequency)));
            }

            if (order == truncations.Most)
            {
                _reached = _truncated = least;
                return null;
            }
        }
    }

    /// <summary>The largest error at new frequencies. If it is too large, they join the projection.</summary>
    private double Test(SmallPencil model, double tolerance, double aim)
    {
        var own = new InvertedPencil(model, _band.Center, _work.Quiet);
        Sample[] samples = Solve([
            .. Unused(BandSurvey.Peaks(_survey.Compare(own)).Select(Moved), TestPoints)
                .Union(Unused(BandSurvey.Peaks(_changes), 1))
                .Union(Unused(Gaps(), TestPoints)),
        ]);
        _reached = samples.Max(sample => _survey.Error(sample.Value, own.At(sample.Point.Imaginary)));
        if (_reached > tolerance)
        {
            _truncated = _reached;
            Absorb(samples, aim);
        }

        return _reached;
    }

    /// <summary>A frequency that has been used, as an end of the band has, is moved a little into it.</summary>
    private double Moved(double frequency) =>
        IsUsed(frequency) ? frequency * (1 + ((frequency < _band.Center ? 100 : -100) * SamePoint)) : frequency;

    private bool IsUsed(double frequency) =>
        _points.Any(point => point.Real == 0 && Math.Abs(point.Imaginary - frequency) <= SamePoint * frequency);

    private Complex[] Unused(IEnumerable<double> frequencies, int count) =>
        [
            .. frequencies
                .Where(frequency => !IsUsed(frequency))
                .Distinct()
                .Take(count)
                .Select(frequency => new Complex(0, frequency)),
        ];

    /// <summary>
    /// The middles of the gaps between the frequencies that have been used, from the widest down. They are measured by ratio and by
    /// difference in turn, since the modes of a line or a beam are evenly spaced.
    /// </summary>
    private IEnumerable<double> Gaps()
    {
        double[] used = [.. _points.Where(point => point.Real == 0).Select(point => point.Imaginary).Order()];
        (double Low, double High)[] gaps = [.. used.Zip(used.Skip(1))];
        return gaps.OrderByDescending(gap => gap.High / gap.Low)
            .Zip(gaps.OrderByDescending(gap => gap.High - gap.Low), (ratio, difference) =>
                (double[])[Math.Sqrt(ratio.Low) * Math.Sqrt(ratio.High), (difference.Low + difference.High) / 2]
            )
            .SelectMany(pair => pair);
    }

    private Sample[] Solve(Complex[] points) =>
        _solves.At(
            points,
            (solver, k) =>
            {
                Dense states = ShiftedSolves.Solve(solver, _model.Inputs, isTransposed: false);
                return new Sample(
                    points[k],
                    _model.Response(states),
                    states,
                    _projection.IsOneSided ? null : ShiftedSolves.Solve(solver, _model.Outputs, isTransposed: true)
                );
            },
            _work.Quiet
        );

    /// <summary>Adds the states for the combinations of inputs in which the projection is still wrong, and the costates for those of outputs.</summary>
    private void Absorb(Sample[] samples, double aim)
    {
        int before = _projection.Small.Order;
        foreach (Sample sample in samples)
        {
            _points.Add(sample.Point);
            TransferValue miss =
                sample.Point.Real == 0 ? sample.Value - _survey.Model.At(sample.Point.Imaginary) : sample.Value;

            // In the real form of a complex matrix, each singular vector comes with i times itself.
            var svd = Svd.Of(miss.AsReal(), _work.Quiet);
            int count =
                sample.Point.Real == 0
                    ? svd.Values.Count(value => value > DirectionShare * aim * _survey.Scale(sample.Value.Gain()))
                    : 2;
            count += count % 2;
            double[] Conjugate(int size) => [.. Enumerable.Repeat(1.0, size), .. Enumerable.Repeat(-1.0, size)];
            if (count > 0)
            {
                _projection.Extend(
                    svd.Right.RowRange(0, count).ScaleColumns(Conjugate(_model.Inputs.Rows)) * sample.States,
                    sample.Costates is { } costates ? svd.Left.RowRange(0, count) * costates : null
                );
            }
        }

        if (_projection.Small.Order > before)
        {
            InvertedPencil previous = _survey.Model;
            _survey = new(_band, new(_projection.Small, _band.Center, _work.Quiet), _work);
            _changes = _survey.Compare(previous);
        }
    }

    /// <summary>The response at a point, with the states for each input and the costates for each output, as <see cref="ComplexRows"/>.</summary>
    private sealed record Sample(Complex Point, TransferValue Value, Dense States, Dense? Costates);
}
