using System.Numerics;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;
using Typed.Printing;
using Typed.Systems.Sparse;

namespace Typed;

/// <summary>Creates large sparse descriptor systems.</summary>
public static class SparseSystem
{
    /// <summary>
    /// The system Eẋ = Ax + Bu, y = Cx + Du, of any index. This orders the unknowns for all later work, and factors sE − A once to see that
    /// the equations determine the state.
    /// </summary>
    /// <exception cref="TypedException">The pencil is singular, sizes do not fit, an entry is not finite, or the factors are too large for the memory.</exception>
    public static SparseSystem<TInput, TOutput> Create<TInput, TOutput>(
        SparseMatrix e,
        SparseMatrix a,
        IMatrix<Dynamic, TInput> b,
        IMatrix<TOutput, Dynamic> c,
        IMatrix<TOutput, TInput>? d = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(e);
        ArgumentNullException.ThrowIfNull(a);
        ArgumentNullException.ThrowIfNull(b);
        ArgumentNullException.ThrowIfNull(c);
        int n = a.RowCount;
        Guard.Square(n, a.ColumnCount, nameof(a));
        Guard.AtLeast(n, 1, nameof(a));
        Guard.Shape(e.RowCount, e.ColumnCount, n, n, nameof(e));
        (Dense inputs, Dense outputs) = (
            Arguments.Shaped(b, n, b.ColumnCount, nameof(b)),
            Arguments.Shaped(c, c.RowCount, n, nameof(c))
        );
        Dense direct = Arguments.OrZero(d, c.RowCount, b.ColumnCount, nameof(d));
        var work = new Work(progress, cancellationToken);
        var pencil = SparsePencil.Of(e.Entries, a.Entries, work);
        var model = new SparseModel(
            pencil,
            SparseModel.Reordered(inputs.Transpose(), pencil.Tree.Places),
            SparseModel.Reordered(outputs, pencil.Tree.Places),
            direct
        );
        work.Report(0.4);
        model.RequireRegular(work.Quiet);
        return work.Done(new SparseSystem<TInput, TOutput>(model));
    }
}

/// <summary>A descriptor system in continuous time with sparse E and A. It is immutable and safe to share between threads.</summary>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
public sealed class SparseSystem<TInput, TOutput>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    private readonly SparseModel _model;
    private Tuple<Dense, Dense>? _gramians;

    internal SparseSystem(SparseModel model) => _model = model;

    /// <summary>The number of unknowns.</summary>
    public int Order => _model.Order;

    /// <summary>C(sE − A)⁻¹B + D at a point, by a direct solve.</summary>
    /// <exception cref="TypedException">The point is a pole.</exception>
    public TransferMatrix<TOutput, TInput> Transfer(Complex point)
    {
        Guard.Finite([point.Real, point.Imaginary], nameof(point));
        return At([point], default)[0];
    }

    /// <summary>The transfer function at each iω, for frequencies in radians per unit of time. They are shared among the threads.</summary>
    /// <exception cref="TypedException">One is a pole.</exception>
    public IReadOnlyList<TransferMatrix<TOutput, TInput>> TransferAtFrequencies(
        IReadOnlyList<double> frequencies,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(frequencies);
        double[] own = [.. frequencies];
        Guard.Finite(own, nameof(frequencies));
        return Work.Run(
                work => At(Array.ConvertAll(own, frequency => new Complex(0, frequency)), work),
                progress,
                cancellationToken
            )
            .ToValueList();
    }

    /// <summary>The Hankel values down to a millionth of the largest, in falling order.</summary>
    /// <exception cref="TypedException">E is singular.</exception>
    /// <exception cref="AccuracyException">The iteration does not converge, as for a system that is not stable.</exception>
    public IReadOnlyList<double> HankelSingularValues(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        const double Smallest = 1e-6;
        var work = new Work(progress, cancellationToken);
        (Dense reached, Dense seen) = Gramians(work);
        double[] values = Svd.ValuesOf(
            Dense.Multiply(seen, _model.Pencil.Apply(_model.Pencil.E, reached).Transposed),
            work.Quiet
        );
        return work.Done(values.Where(value => value > Smallest * values[0]).ToArray().ToValueList());
    }

    /// <summary>A factor Z of few columns, for which P = ZZᵀ solves APEᵀ + EPAᵀ + BBᵀ = 0.</summary>
    /// <exception cref="TypedException">E is singular.</exception>
    /// <exception cref="AccuracyException">The iteration does not converge, as for a system that is not stable.</exception>
    public Matrix<Dynamic, Dynamic> ReachabilityGramianFactor(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Work.Run(work => InCallersOrder(Gramians(work).Item1), progress, cancellationToken);

    /// <summary>A factor Z of few columns, for which Q = ZZᵀ solves AᵀQE + EᵀQA + CᵀC = 0.</summary>
    /// <exception cref="TypedException">E is singular.</exception>
    /// <exception cref="AccuracyException">The iteration does not converge, as for a system that is not stable.</exception>
    public Matrix<Dynamic, Dynamic> ObservabilityGramianFactor(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Work.Run(work => InCallersOrder(Gramians(work).Item2), progress, cancellationToken);

    /// <summary>
    /// A small system that follows this one on a band of frequencies, to a tolerance. It has an unstable pole only where this one has. If E
    /// and −(A + Aᵀ) are symmetric and semidefinite and C is Bᵀ, as in a passive circuit, the result is of that form too.
    /// </summary>
    /// <param name="lowest">The lowest frequency that matters, in radians per unit of time. It must be above 0.</param>
    /// <param name="highest">The highest.</param>
    /// <param name="tolerance">The largest error, as a share.</param>
    /// <param name="measure">What an error is a share of. By default, that is the gain at each point for a passive system, and else the peak.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="AccuracyException">The reduction does not converge. The exception has the error that was reached.</exception>
    public ReducedSparseModel<TInput, TOutput> Reduce(
        double lowest,
        double highest,
        double tolerance,
        ErrorMeasure? measure = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        return tolerance is > 0 and < 1
            ? Reduced(
                lowest,
                highest,
                measure,
                reduction => reduction.Within(tolerance),
                new(progress, cancellationToken)
            )
            : throw Failure.Invalid(nameof(tolerance), "above 0 and below 1", tolerance);
    }

    /// <summary>The same, with at most so many states.</summary>
    /// <param name="lowest">The lowest frequency that matters, in radians per unit of time. It must be above 0.</param>
    /// <param name="highest">The highest.</param>
    /// <param name="order">The most states.</param>
    /// <param name="measure">What an error is a share of. By default, that is the gain at each point for a passive system, and else the peak.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public ReducedSparseModel<TInput, TOutput> ReduceToOrder(
        double lowest,
        double highest,
        int order,
        ErrorMeasure? measure = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Guard.AtLeast(order, 0, nameof(order));
        return Reduced(lowest, highest, measure, reduction => reduction.To(order), new(progress, cancellationToken));
    }

    /// <summary>Its size.</summary>
    public override string ToString() =>
        Display.Sized(nameof(SparseSystem), Order, _model.Inputs.Rows, _model.Outputs.Rows);

    private TransferMatrix<TOutput, TInput>[] At(Complex[] points, Work work) =>
        new ShiftedSolves(_model.Pencil).At(
            points,
            (solver, _) =>
                _model
                    .Response(ShiftedSolves.Solve(solver, _model.Inputs, isTransposed: false, mustEstimate: true))
                    .As<TOutput, TInput>(),
            work
        );

    private Tuple<Dense, Dense> Gramians(in Work work) => _gramians ??= SparseGramians.Of(_model, work).ToTuple();

    private Matrix<Dynamic, Dynamic> InCallersOrder(Dense rows) =>
        new(rows.Transpose().RowsAt(_model.Pencil.Tree.Places));

    private ReducedSparseModel<TInput, TOutput> Reduced(
        double lowest,
        double highest,
        ErrorMeasure? measure,
        Func<BandReduction, (SmallPencil, double)> reduce,
        Work work
    )
    {
        Guard.Positive(lowest, nameof(lowest));
        if (!(highest > lowest && double.IsFinite(highest / lowest)))
        {
            throw Failure.Invalid(nameof(highest), "finite and above 'lowest'", highest);
        }

        var reduction = new BandReduction(
            _model,
            lowest,
            highest,
            measure is null ? null : measure == ErrorMeasure.AtEachPoint,
            work
        );
        (SmallPencil small, double error) = reduce(reduction);
        var system = ContinuousDescriptorSystem.Create<Dynamic, TInput, TOutput>(
            new Matrix<Dynamic, Dynamic>(small.E),
            new Matrix<Dynamic, Dynamic>(small.A),
            new Matrix<Dynamic, TInput>(small.B),
            new Matrix<TOutput, Dynamic>(small.C),
            new Matrix<TOutput, TInput>(small.D)
        );
        return work.Done(
            new ReducedSparseModel<TInput, TOutput>(
                system,
                error,
                reduction.IsPointwise ? ErrorMeasure.AtEachPoint : ErrorMeasure.OfThePeak
            )
        );
    }
}
