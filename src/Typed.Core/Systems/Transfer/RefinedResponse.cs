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
    private const double SuspectChange = 1e-5;

    /// <summary>Enough to settle while each step gains one digit.</summary>
    private const int MostSteps = 12;

    /// <summary>The residual, relative to its own terms, of a solution that is as good as rounding allows.</summary>
    private const double SmallResidual = 64 * Precision.Epsilon;

    private readonly RowMap _drift = new(pencil.A);
    private readonly RowMap? _mass = pencil.E is null ? null : new(pencil.E);
    private readonly RowMap _outputs = new(system.C);
    private readonly Dense _inputs = ComplexRows.FromReal(system.B.Transpose());
    private readonly Dense _inputSizes = system.B.Transpose().Magnitudes();
    private readonly Dense _direct = ComplexRows.FromReal(system.D.Transpose());

    /// <summary>The outcome of refinement, with the solver that gave it; or nulls at a pole.</summary>
    /// <param name="point">The point.</param>
    /// <param name="quick">A solver that spares the elimination if it settles, or null where a pole may be near.</param>
    /// <param name="work">The caller's cancellation.</param>
    public (Outcome? Outcome, ShiftedSolver? Solver) Solve(Complex point, ShiftedSolver? quick, in Work work) =>
        quick is not null
        && Refine(point, quick, isElimination: false) is { HasSettled: true, FirstChange: < SuspectChange } refined
            ? (refined, quick)
            : Eliminate(point, isNearPole: quick is null, work);

    /// <summary>The outcome of an elimination at this point, with its solver; or nulls at a pole.</summary>
    private (Outcome? Outcome, ShiftedSolver? Solver) Eliminate(Complex point, bool isNearPole, in Work work)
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
    private Outcome Refine(Complex point, ShiftedSolver solver, bool isElimination)
    {
        Extended states = solver.Solve(_inputs);
        double firstChange = 0,
            change = 1;
        for (int step = 0; step < MostSteps; step++)
        {
            Dense residual = Residual(point, states);
            bool holds =
                isElimination || ComplexRows.Magnitudes(residual).IsWithin(SmallResidual * Terms(point, states.High));
            Dense correction = solver.Solve(residual);
            states += correction;
            double previous = change;
            change = correction.MaxMagnitude() / Math.Max(states.High.MaxMagnitude(), Precision.Tiny);
            firstChange = step == 0 ? change : firstChange;
            if (holds && Value(states) is var value && HasSettled(value, states.High, correction))
            {
                return Conclude(value, 0);
            }

            if (!(change < 0.5 * previous))
            {
                break;
            }
        }

        // An entry that is truly zero never settles relative to itself, though the states do.
        return Conclude(
            Value(states),
            isElimination && change <= Precision.Epsilon ? 0 : double.MaxNumber(change, 2 * Accuracy)
        );

        // Such an entry is all error, and the error is at most |Y| times the residual.
        Outcome Conclude(Dense value, double error)
        {
            if (isElimination && error == 0)
            {
                Dense bound =
                    2 * Dense.Multiply(ComplexRows.Magnitudes(Residual(point, states)), Costates(solver).Transposed);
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

    /// <summary>b + Ax − zEx.</summary>
    private Dense Residual(Complex point, Extended states)
    {
        Extended sum = _drift.Of(states) + _inputs,
            moved = _mass?.Of(states) ?? states;
        int half = sum.High.Entries.Length / 2;
        void Add(int to, double factor, int from) =>
            Compensated.Accumulate(
                sum.High.Entries.AsSpan(to, half),
                sum.Low.Entries.AsSpan(to, half),
                factor,
                0,
                moved.High.Entries.AsSpan(from, half),
                moved.Low.Entries.AsSpan(from, half)
            );
        Add(0, -point.Real, 0);
        Add(0, point.Imaginary, half);
        Add(half, -point.Imaginary, 0);
        Add(half, -point.Real, half);
        return sum.High + sum.Low;
    }

    /// <summary>|C(zE − A)⁻¹|.</summary>
    private Dense Costates(ShiftedSolver solver) =>
        ComplexRows.Magnitudes(solver.SolveTransposed(ComplexRows.FromReal(system.C)));

    private Dense Value(Extended states) => (_outputs.Of(states) + _direct).High;

    private bool HasSettled(Dense value, Dense states, Dense correction)
    {
        Dense allowed = Accuracy * (ComplexRows.Magnitudes(value) + (Precision.Epsilon * OutputTerms(states)));
        return ComplexRows.Magnitudes(_outputs.Plain(correction)).IsWithin(allowed);
    }

    /// <summary>(|z||E| + |A|)|x| + |b|, with a row for each input.</summary>
    private Dense Terms(Complex point, Dense states)
    {
        Dense sizes = ComplexRows.Magnitudes(states);
        return (sizes * _drift.Sizes) + (point.Magnitude * (_mass is null ? sizes : sizes * _mass.Sizes)) + _inputSizes;
    }

    private Dense OutputTerms(Dense states) => ComplexRows.Magnitudes(states) * _outputs.Sizes;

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
