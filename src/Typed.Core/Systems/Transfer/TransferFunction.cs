using System.Numerics;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// C(zE − A)⁻¹B + D, with each entry accurate to its own size. Three methods are tried in turn. The Schur form's value
/// stands if its error bound allows. Otherwise it is refined against the caller's matrices, still in O(n²). Where that
/// does not settle, as far into a stop band or beside a pole, the point gets an elimination of its own.
/// </summary>
internal sealed class TransferFunction
{
    /// <summary>The relative error bound with which a value from the Schur form stands.</summary>
    private const double Accuracy = 1e-10;

    private readonly Pencil _pencil;
    private readonly Realization _system;
    private readonly SchurResolvent _resolvent;
    private readonly SchurResolvent _dualResolvent;
    private readonly Func<Complex, ShiftedSolver, ShiftedSolver> _lift;

    /// <summary>For a state-space system, and the spectrum of its drift.</summary>
    public TransferFunction(Realization system, Spectrum spectrum, in Work work)
        : this(null, system, spectrum, (_, solver) => solver, work) { }

    /// <summary>
    /// For a descriptor system, the spectrum of its forward part, and a way from that part's solver to the whole
    /// pencil's.
    /// </summary>
    public TransferFunction(
        Dense? e,
        Realization system,
        Spectrum spectrum,
        Func<Complex, ShiftedSolver, ShiftedSolver> lift,
        in Work work
    )
    {
        _pencil = new(e, system.A);
        _system = system;
        _lift = lift;
        Spectrum = spectrum;
        _resolvent = new(spectrum.Form(work));
        _dualResolvent = new(spectrum.Form(transposed: true, work));
    }

    /// <summary>The spectrum of the drift, or of the forward part.</summary>
    public Spectrum Spectrum { get; }

    public int InputCount => _system.D.Columns;

    public int OutputCount => _system.D.Rows;

    private RefinedResponse Refined => field ??= new(_pencil, _system);

    private Dense Inputs => field ??= _resolvent.ToTriangleBasis(ComplexRows.FromReal(_system.B.Transpose()));

    private Dense Outputs => field ??= _resolvent.OutputsInTriangleBasis(_system.C);

    private Dense DualInputs => field ??= _dualResolvent.ToTriangleBasis(ComplexRows.FromReal(_system.C));

    public static TransferFunction Of(Realization system, Stability region, in Work work) =>
        new(system, new Spectrum(system.A, "a", region.Scaling()), work);

    /// <exception cref="TypedException">The point is a pole, to within the rounding of the data.</exception>
    /// <exception cref="AccuracyException">The equations are too ill-conditioned there.</exception>
    public TransferValue At(Complex point, string name, in Work work = default)
    {
        Guard.Finite(point.Real, name);
        Guard.Finite(point.Imaginary, name);
        (Dense real, Dense imaginary) = FromSchurForm(point) ?? Settled(point, name, work);
        return new(
            real.Checked("The transfer function"),
            point.Imaginary == 0 ? new Dense(real.Rows, real.Columns) : imaginary.Checked("The transfer function")
        );
    }

    /// <summary>The value, or null where <see cref="At"/> would refuse.</summary>
    public TransferValue? TryAt(Complex point, in Work work)
    {
        work.CheckCancellation();
        return FromSchurForm(point) ?? (Solve(point, work) is ({ HasSettled: true } outcome, _) ? outcome.Value : null);
    }

    /// <summary>
    /// A value that the caller's own equations confirm, with the effect of rounding the data on it; or null if there is
    /// none.
    /// </summary>
    public (TransferValue Value, Dense Sensitivity)? Confirm(Complex point, in Work work) =>
        Solve(point, work) is ({ HasSettled: true } outcome, { } solver)
            ? (outcome.Value, Refined.Sensitivity(point, solver, outcome.States))
            : null;

    /// <summary>Solves with zE − A in O(n²), to a few roundings of its norm; or null beside a pole.</summary>
    public ShiftedSolver? SolverAt(Complex point) =>
        _resolvent.IsNearEigenvalue(point)
            ? null
            : _lift(point, new(rows => _resolvent.Solve(point, rows), rows => _dualResolvent.Solve(point, rows)));

    /// <summary>Evaluates the function at the point that each frequency stands for.</summary>
    public TransferMatrix<TOutput, TInput>[] OnGrid<TOutput, TInput>(
        IReadOnlyList<double> frequencies,
        bool discrete,
        in Work work
    )
        where TOutput : struct, IDimension<TOutput>
        where TInput : struct, IDimension<TInput>
    {
        ArgumentNullException.ThrowIfNull(frequencies);
        double[] grid = [.. frequencies];
        Guard.Finite(grid, nameof(frequencies));
        var values = new TransferMatrix<TOutput, TInput>[grid.Length];
        for (int k = 0; k < grid.Length; k++)
        {
            work.Report((double)k / grid.Length);
            Complex point = discrete ? Complex.FromPolarCoordinates(1, grid[k]) : new Complex(0, grid[k]);
            values[k] = At(point, nameof(frequencies), work).As<TOutput, TInput>();
        }

        return work.Done(values);
    }

    /// <summary>The norm of each of some <see cref="ComplexRows"/>.</summary>
    private static double[] Lengths(Dense rows)
    {
        double[] lengths = new double[rows.Rows / 2];
        for (int i = 0; i < lengths.Length; i++)
        {
            lengths[i] = Householder.Hypotenuse(
                Vectorized.Norm(rows.Row(i)),
                Vectorized.Norm(rows.Row(lengths.Length + i))
            );
        }

        return lengths;
    }

    /// <summary>
    /// The form is exact for a drift that is off by ε‖A‖, which changes an entry by at most ε‖A‖‖x‖‖y‖, where x and y
    /// are the responses of its input and its output. Null unless that is negligible for every entry.
    /// </summary>
    private TransferValue? FromSchurForm(Complex point)
    {
        if (_pencil.E is not null || _resolvent.IsNearEigenvalue(point))
        {
            return null;
        }

        Dense states = _resolvent.Substitute(point, Inputs);
        double[] stateNorms = Lengths(states),
            costateNorms = Lengths(_dualResolvent.Substitute(point, DualInputs));
        (int outputs, int inputs) = (_system.D.Rows, _system.D.Columns);
        var value = new TransferValue(_system.D.Clone(), new Dense(outputs, inputs));
        ComplexBlock entries = new(value.Real, value.Imaginary),
            x = ComplexRows.View(states),
            c = ComplexRows.View(Outputs);
        double driftError = Precision.Epsilon * (_resolvent.Norm + point.Magnitude);
        for (int i = 0; i < outputs; i++)
        {
            for (int j = 0; j < inputs; j++)
            {
                entries[i, j] += ComplexBlock.Dot(x, j, c, i, 0, _system.Order, conjugateSecond: true);
                double error = driftError * costateNorms[i] * stateNorms[j];
                if (!(error <= Accuracy * Householder.Hypotenuse(entries.Real[i, j], entries.Imaginary[i, j])))
                {
                    return null;
                }
            }
        }

        return value;
    }

    private TransferValue Settled(Complex point, string name, in Work work) =>
        Solve(point, work).Outcome?.Settled(point)
        ?? throw Failure.Singular(
            name,
            $"The transfer function has no value at {Failure.Describe(point)}, which is a pole",
            _resolvent.NearestEigenvalue(point)
        );

    private (RefinedResponse.Outcome? Outcome, ShiftedSolver? Solver) Solve(Complex point, in Work work) =>
        Refined.Solve(point, SolverAt(point), work);
}
