using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Rules;

namespace Typed.Systems.Attasi;

/// <summary>
/// The minimal and balanced realizations of a constant Attasi system, each tested against the caller's own matrices.
/// </summary>
internal sealed class AttasiRealizations
{
    /// <summary>The commutator that the rounding of a projection may leave.</summary>
    public const double ProjectionTolerance = 1e-9;

    private readonly Realization _system;
    private readonly double _tolerance;
    private readonly ResultCheck _check;
    private SquareRootBalance? _balance;

    /// <param name="system">The matrices.</param>
    /// <param name="tolerance">How far the caller has said that its drifts may be from commuting.</param>
    public AttasiRealizations(Realization system, double tolerance)
    {
        (_system, _tolerance) = (system, tolerance);
        _check = new(
            CreateCheck,
            (result, work) => TransferFunction.Of(AlongRay(result), Stability.Hurwitz, work),
            TransferCheck.Floor
        );
    }

    private SizedRealization Data => field ??= SizedRealization.Of(_system);

    public KrylovSubspace Reachable(double tolerance, in Work work) =>
        _check.Decompose(Data, work).Reachable(tolerance, work);

    public KrylovSubspace Observable(double tolerance, in Work work) =>
        _check.Decompose(Data, work).Observable(tolerance, work);

    /// <summary>
    /// A part whose drifts no longer commute is no Attasi system, so the states that would leave one are kept.
    /// </summary>
    public MinimalPart Minimal(double tolerance, Work work) =>
        new KalmanDecomposition(Data, (part, given) =>
            Commutes(part, given)
                ? _check.MissOfMinimal(_check.Respond(part, work), given, work)
                : double.PositiveInfinity
        ).Minimal(tolerance, work);

    /// <summary>
    /// Dropping even the states whose values are lost in rounding destroys commutativity, and then all are kept.
    /// </summary>
    /// <exception cref="AccuracyException">
    /// No way to balance the system keeps its transfer function and its drifts commuting.
    /// </exception>
    public SquareRootBalance Balance(GramianFactors factors, double tolerance, Work work)
    {
        SquareRootBalance Find() =>
            TransferCheck.FirstPassing(
                SquareRootBalance.Attempts(Data.Values, factors, () => Minimal(0, work.Quiet), work, _system.Order),
                attempt =>
                    Commutes(attempt.System, tolerance)
                        ? _check.MissOfBalanced(_check.Respond(attempt.System, work), work)
                        : double.PositiveInfinity,
                $"{SquareRootBalance.Doubt}, or leaves drifts that do not commute"
            );
        return tolerance == 0 ? _balance ??= Find() : Find();
    }

    /// <summary>The tolerance of a result's commutator.</summary>
    public double Widened(double tolerance) => Math.Max(ProjectionTolerance, Math.Max(tolerance, _tolerance));

    public bool Commutes(Realization result, double tolerance) =>
        ProductRules.Commute(result.Drifts[0].ForRules("a1"), result.Drifts[1].ForRules("a2"), Widened(tolerance))
            is null;

    private TransferCheck CreateCheck(Work work)
    {
        Realization ray = AlongRay(_system);
        var spectrum = new Spectrum(ray.A, "a");
        return new(new(ray, spectrum, work), spectrum, Stability.Hurwitz, work);
    }

    /// <summary>
    /// The 1D system whose transfer function is C(s₁I − A₁)⁻¹(s₂I − A₂)⁻¹B + D along the line s₁ = γs₂. The power of
    /// two γ matches the two drifts' sizes, and is then doubled, since modes that a symmetry exchanges could cancel on
    /// the diagonal.
    /// </summary>
    private Realization AlongRay(Realization system)
    {
        int n = system.Order;
        double slope = 0.5 * Precision.Normalizer(_system.Drifts[0].Norm() / _system.Drifts[1].Norm());
        double link = 1 / Precision.Normalizer(_system.Drifts[1].MaxMagnitude());
        Dense drift = Dense.Stack(
            Dense.Beside(slope * system.Drifts[0], link * Dense.Identity(n)),
            Dense.Beside(new Dense(n, n), system.Drifts[1])
        );
        return new(
            [drift],
            Dense.Stack(0 * system.B, slope / link * system.B),
            Dense.Beside(system.C, 0 * system.C),
            system.D
        );
    }
}
