using System.Numerics;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// C(zE − A)⁻¹B + D by iterative refinement, with the residual of the caller's own equations in doubled precision. A
/// solver only proposes corrections, so its faults can keep the iteration from settling but cannot change where it
/// settles.
/// </summary>
internal sealed class RefinedResponse(Pencil pencil, Realization system)
{
    /// <summary>The relative change in an entry at which the iteration has settled.</summary>
    public const double Accuracy = 1e-11;

    /// <summary>A first correction this large shows that so few digits are left that the point may be a pole.</summary>
    public const double SuspectChange = 1e-5;

    /// <summary>Enough to settle while each step gains one digit.</summary>
    private const int MostSteps = 12;

    /// <summary>The residual, relative to its own terms, of a solution that is as good as rounding allows.</summary>
    private const double SmallResidual = 64 * Precision.Epsilon;

    private readonly Extended _drift = pencil.A.Transpose();
    private readonly Extended? _mass = pencil.E is null ? null : (Extended)pencil.E.Transpose();
    private readonly Dense _driftSizes = pencil.A.Transpose().Magnitudes();
    private readonly Dense? _massSizes = pencil.E?.Transpose().Magnitudes();
    private readonly Dense _inputs = ComplexRows.FromReal(system.B.Transpose());
    private readonly Dense _outputs = system.C.Transpose();
    private readonly Dense _direct = ComplexRows.FromReal(system.D.Transpose());

    /// <summary>The outcome of an elimination at this point, with its solver; or nulls at a pole.</summary>
    public (Outcome? Outcome, ShiftedSolver? Solver) Eliminate(Complex point, bool isNearPole, in Work work)
    {
        if (ComplexLu.Factor(pencil, point, work) is not { } elimination)
        {
            return default;
        }

        Outcome outcome = Refine(point, elimination, isElimination: true);
        bool isSuspect = isNearPole || !outcome.HasSettled || outcome.FirstChange >= SuspectChange;
        return isSuspect && pencil.IsSingularAt(point, work) ? default : (outcome, elimination);
    }

    /// <summary>
    /// Refines until each entry settles, or until the corrections stop shrinking. An orthogonal method drowns small
    /// states in the rounding of large ones, so unless the solver is an elimination, each equation must hold to its own
    /// rounding too.
    /// </summary>
    public Outcome Refine(Complex point, ShiftedSolver solver, bool isElimination)
    {
        Dense multiplier = ComplexRows.Multiplier(point, system.B.Columns);
        Extended states = solver.Solve(_inputs);
        double firstChange = 0,
            change = 1;
        for (int step = 0; step < MostSteps; step++)
        {
            Dense residual = Residual(multiplier, states);
            bool holds =
                isElimination || ComplexRows.Magnitudes(residual).IsWithin(SmallResidual * Terms(point, states.High));
            Dense correction = solver.Solve(residual);
            states += correction;
            double previous = change;
            change = correction.MaxMagnitude() / Math.Max(states.High.MaxMagnitude(), Precision.Tiny);
            firstChange = step == 0 ? change : firstChange;
            if (holds && HasSettled(states, correction))
            {
                return Conclude(0);
            }

            if (!(change < 0.5 * previous))
            {
                break;
            }
        }

        // An entry that is truly zero never settles relative to itself, though the states do.
        return Conclude(isElimination && change <= Precision.Epsilon ? 0 : double.MaxNumber(change, 2 * Accuracy));

        // Such an entry is all error, and the error is at most |Y| times the residual.
        Outcome Conclude(double error)
        {
            Dense value = Value(states);
            if (isElimination && error == 0)
            {
                Dense bound =
                    2
                    * Dense.Multiply(ComplexRows.Magnitudes(Residual(multiplier, states)), Costates(solver).Transposed);
                value = value.WithoutNoise(Dense.Stack(bound, bound));
            }

            return new(TransferValue.FromRows(value), states.High, firstChange, error);
        }
    }

    /// <summary>
    /// The most that one rounding in each entry of the data does to each entry of the value, to first order:
    /// ε(|Y|((|z||E| + |A|)|X| + |B|) + |C||X| + |D|), where X = (zE − A)⁻¹B and Y = C(zE − A)⁻¹.
    /// </summary>
    public Dense Sensitivity(Complex point, ShiftedSolver solver, Dense states)
    {
        Dense throughEquations = Dense.Multiply(Costates(solver), Terms(point, states).Transposed);
        return Precision.Epsilon * (throughEquations + OutputTerms(states).Transpose() + system.D.Magnitudes());
    }

    private Dense Residual(Dense multiplier, Extended states) =>
        (_inputs + (states * _drift) - (multiplier * (_mass is null ? states : states * _mass))).High;

    /// <summary>|C(zE − A)⁻¹|.</summary>
    private Dense Costates(ShiftedSolver solver) =>
        ComplexRows.Magnitudes(solver.SolveTransposed(ComplexRows.FromReal(system.C)));

    private Dense Value(Extended states) => ((states * _outputs) + _direct).High;

    private bool HasSettled(Extended states, Dense correction)
    {
        Dense allowed =
            Accuracy * (ComplexRows.Magnitudes(Value(states)) + (Precision.Epsilon * OutputTerms(states.High)));
        return ComplexRows.Magnitudes(correction * _outputs).IsWithin(allowed);
    }

    /// <summary>(|z||E| + |A|)|x| + |b|, with a row for each input.</summary>
    private Dense Terms(Complex point, Dense states)
    {
        Dense sizes = ComplexRows.Magnitudes(states);
        return (sizes * _driftSizes)
            + (point.Magnitude * (_massSizes is null ? sizes : sizes * _massSizes))
            + ComplexRows.Magnitudes(_inputs);
    }

    private Dense OutputTerms(Dense states) => ComplexRows.Magnitudes(states) * _outputs.Magnitudes();

    /// <summary>Where an iteration ended.</summary>
    /// <param name="Value">The transfer function.</param>
    /// <param name="States">(zE − A)⁻¹B, with a row for each input.</param>
    /// <param name="FirstChange">
    /// The relative size of the first correction, which shows how near zE − A is to singular.
    /// </param>
    /// <param name="Error">The relative size of the last correction, or 0 if the iteration settled.</param>
    internal sealed record Outcome(TransferValue Value, Dense States, double FirstChange, double Error)
    {
        public bool HasSettled => Error == 0;

        /// <exception cref="AccuracyException">The iteration did not settle.</exception>
        public TransferValue Settled(Complex point) =>
            HasSettled ? Value
            : !States.Block.IsFinite() ? throw Failure.Overflow("The transfer function")
            : throw new AccuracyException(
                $"The system's equations are too ill-conditioned at {Failure.Describe(point)} to be solved",
                Accuracy,
                Error
            );
    }
}
