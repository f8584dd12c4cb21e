using Typed.Arrays;
using Typed.Equations;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// The states of a 1D system that hold its finite poles: all of them, unless it has an E. It keeps the factorizations
/// that it has needed so far.
/// </summary>
/// <param name="data">Its matrices.</param>
/// <param name="spectrum">The spectrum of its drift.</param>
/// <param name="region">The stable region.</param>
/// <param name="check">The whole system's check, to which its results answer.</param>
/// <param name="isComputed">Whether the matrices were split from the caller's, and so hold noise.</param>
internal sealed class ForwardPart(
    SizedRealization data,
    Spectrum spectrum,
    Stability region,
    ResultCheck check,
    bool isComputed
)
{
    /// <summary>
    /// How far the transfer function behind the Gramians may be from the caller's, relative to its peak.
    /// </summary>
    private const double GramianAccuracy = 1e-6;

    private GramianFactors? _factors;
    private SquareRootBalance? _balance;
    private BalancedReduction? _reduction;
    private PreciseRealization? _working;

    /// <summary>The whole system's way to require stability, given the parameter that would take any system.</summary>
    public Action<Work, string?> StabilityCheck { get; init; } = (work, _) => spectrum.RequireStable(region, work);

    public SizedRealization Data => data;

    public Realization System { get; } = data.Values.Rounded();

    public Spectrum Spectrum => spectrum;

    public Stability Stability => region;

    public ResultCheck Check => check;

    /// <summary>
    /// Solves for a Gramian from BBᵀ with B scaled to order 1, since the square may leave the range when the result
    /// does not.
    /// </summary>
    public static Dense WithUnitInput(Dense b, Work work, Action<Dense, Work> solve)
    {
        Dense unit = b.Clone();
        int exponent = unit.Block.Normalize();
        Dense gramian = unit.Gram();
        solve(gramian, work);
        gramian.Block.ScaleByPowerOfTwo(2 * exponent);
        return work.Done(gramian.Checked("The Gramian"));
    }

    public KrylovSubspace Reachable(double tolerance, in Work work) =>
        Check.Decompose(Data, work).Reachable(tolerance, work);

    public KrylovSubspace Observable(double tolerance, in Work work) =>
        Check.Decompose(Data, work).Observable(tolerance, work);

    /// <summary>Dropping states moves the other poles by its rounding. Those of the boundary are put back.</summary>
    public Realization Minimal(double tolerance, in Work work)
    {
        SizedRealization part = Check.Decompose(Data, work).Minimal(tolerance, work).Data;
        if (part.Order == Data.Order || !Spectrum.TouchesBoundary(region, work.Quiet))
        {
            return part.Values.Rounded();
        }

        Root[] poles = Spectrum.Poles(region, work.Quiet);
        bool IsIntegrator(Root root) => root.From(region.Origin()) == 0;
        Roots RootsOfPart(Work step) => Roots.Of(UncertainMatrix.Of(part.Values.Drifts[0], part.Sizes.A), region, step);
        Roots roots = RootsOfPart(work.Quiet);
        int integrators = Math.Min(
            poles.Count(IsIntegrator),
            roots.All.Count(root => IsIntegrator(poles.MinBy(root.DistanceTo)))
        );
        if (integrators > roots.All.Count(IsIntegrator))
        {
            part = Integrators.Restore(part, integrators, region).Part;
            roots = RootsOfPart(work.Quiet);
        }

        Realization restored = (part.Values with { Drifts = [roots.Exact] }).Rounded();
        double miss = Check.MissOfMinimal(Check.Respond(restored, work), tolerance, work);
        return miss <= 1
            ? restored
            : throw TransferCheck.Refusal(
                "Rounding has moved the poles of the minimal part off the stability boundary, and putting them back changes the transfer function",
                miss
            );
    }

    /// <summary>The infinite-horizon Gramian of reachability, or of its dual.</summary>
    public Dense Gramian(bool dual, in Work work)
    {
        RequireGramians(work.Part(0, 0.75), region == Stability.Schur ? "steps" : "horizon");
        return Spectrum.Basis(Stability, work.Quiet) is null
            ? WithUnitInput(Input(System, dual), work, (q, step) =>
                StableGramian.Solve(Spectrum, Stability, q, dual, step.Part(0.75, 1))
            )
            : Factor(dual, work.Part(0.75, 1)).Gram().Checked("The Gramian");
    }

    public Dense Factor(bool dual, in Work work)
    {
        RequireGramians(work.Part(0, 0.6));
        return StableGramian.Factor(Spectrum, Stability, Input(System, dual), dual, work.Part(0.6, 1));
    }

    /// <summary>The Frobenius norm of C times the reachability Gramian's factor.</summary>
    public double H2NormWithoutFeedthrough(in Work work)
    {
        Dense factor = WorkingFactors(work).Reachability;
        return Guard.NoOverflow((Working().C.High * factor).Norm(), "The H2 norm");
    }

    public double[] HankelValues(in Work work) => WorkingFactors(work.Part(0, 0.75)).HankelValues(work.Part(0.75, 1));

    /// <exception cref="AccuracyException">No way to balance the system keeps its transfer function.</exception>
    public SquareRootBalance Balance(Work work)
    {
        if (_balance is null)
        {
            GramianFactors factors = WorkingFactors(work.Part(0, 0.5));
            WorkingBasis? basis = Spectrum.Basis(Stability, work.Quiet);
            MinimalPart MinimalInWorkingBasis() =>
                Check.Decompose(basis is null ? Data : Data.Project(basis.To, basis.From), work).Minimal(0, work.Quiet);

            // In a computed part, a state that only noise reaches can have the largest value of all.
            int mostStates = isComputed ? Minimal(0, work.Quiet).Order : System.Order;
            SquareRootBalance balance = TransferCheck.FirstPassing(
                SquareRootBalance.Attempts(Working(), factors, MinimalInWorkingBasis, work.Part(0.5, 1), mostStates),
                attempt =>
                    Check.IsStable(attempt.System, Stability, work)
                        ? Check.MissOfBalanced(Check.Respond(attempt.System, work), work)
                        : double.PositiveInfinity,
                SquareRootBalance.Doubt
            );
            _balance = basis is null ? balance : balance.After(basis.To, basis.From);
        }

        return _balance;
    }

    /// <summary>The least order whose bound is within the one asked for, or the minimal order if none is.</summary>
    public int OrderWithin(double errorBound, in Work work)
    {
        Guard.ZeroToInfinity(errorBound, nameof(errorBound));
        return Reduction(work).OrderWithin(errorBound);
    }

    public (Realization System, double ErrorBound) Reduce(int order, ReductionMethod method, in Work work) =>
        Enum.IsDefined(method)
            ? Reduction(work).To(order, method, work)
            : throw Failure.Invalid(nameof(method), "one of the named methods", (int)method);

    /// <summary>
    /// The system in the drift's working basis, where the small Hankel values of an ill-conditioned form keep their
    /// digits.
    /// </summary>
    public PreciseRealization Working() => _working ??= Data.Values.In(Spectrum.Basis(Stability, default));

    private static Dense Input(Realization system, bool dual) => dual ? system.C.Transpose() : system.B;

    private BalancedReduction Reduction(in Work work) => _reduction ??= new(Balance(work), Check, Stability, work);

    /// <summary>
    /// Requires stability and, where rounding may have moved the poles, that the Schur form still has the caller's
    /// transfer function.
    /// </summary>
    private void RequireGramians(in Work work, string? horizon = null)
    {
        StabilityCheck(work, horizon);
        ConfirmSchurForm(magnification: 1, work);
    }

    private GramianFactors WorkingFactors(in Work work)
    {
        if (_factors is null)
        {
            StabilityCheck(work.Part(0, 0.4), null);
            Spectrum working = Spectrum.Working(Stability, work.Quiet);
            Realization system = Working().Rounded();
            var factors = new GramianFactors(
                StableGramian.Factor(working, Stability, system.B, dual: false, work.Part(0.4, 0.7)),
                StableGramian.Factor(working, Stability, system.C.Transpose(), dual: true, work.Part(0.7, 1))
            );
            ConfirmSchurForm(factors.Cancellation(working.Form().Scales), work);
            _factors = factors;
        }

        return _factors;
    }

    /// <summary>
    /// Balancing with wrong Gramians is still a change of basis, so no test of its result shows them up. They are right
    /// if the Schur form that they are solved on is, and that is tested wherever its error bound leaves doubt.
    /// </summary>
    private void ConfirmSchurForm(double magnification, in Work work)
    {
        Spectrum working = Spectrum.Working(Stability, work.Quiet);
        if (
            working.Form().IsExact
            || magnification * working.Boundary(Stability, work).Sensitivity <= GramianAccuracy
            || Check.Against(work).IsZero
        )
        {
            return;
        }

        double miss = Check.MissWithin(
            Check.Respond(Working().Rounded().InSchurBasis(working.Form()), work),
            GramianAccuracy,
            work
        );
        if (!(miss <= 1))
        {
            throw new AccuracyException(
                "The poles are too ill-conditioned, or too far apart, for the Gramians to be computed",
                GramianAccuracy,
                double.MinNumber(1, miss * GramianAccuracy)
            );
        }
    }
}
