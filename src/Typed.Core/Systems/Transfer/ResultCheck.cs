using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// One system's <see cref="TransferCheck"/>, made when it is first needed, and its family's way to evaluate a result.
/// </summary>
/// <param name="create">Makes the check.</param>
/// <param name="respond">
/// The transfer function of the whole system, with a result in place of the part that it replaces.
/// </param>
/// <param name="floor">
/// What that part may be off by already, relative to the peak of all entries. It is 0 for the caller's own matrices.
/// </param>
internal sealed class ResultCheck(
    Func<Work, TransferCheck> create,
    Func<Realization, Work, TransferFunction> respond,
    double floor
)
{
    private TransferCheck? _check;
    private Tuple<Realization, TransferFunction>? _last;

    /// <summary>Balancing weighs all inputs and outputs together, so its errors follow the largest of them.</summary>
    public double BalancedFloor => Math.Max(floor, TransferCheck.Floor);

    public TransferCheck Against(in Work work) => _check ??= create(work.Quiet);

    /// <summary>A result is often tested twice in a row, so the last one's factorization is kept.</summary>
    public TransferFunction Respond(Realization result, in Work work) =>
        (
            _last is { } last && ReferenceEquals(last.Item1, result)
                ? last
                : _last = new(result, respond(result, work.Quiet))
        ).Item2;

    /// <summary>A mode that hardly shows in the transfer function can still be unstable, so a result's poles are tested too.</summary>
    public bool IsStable(Realization result, Stability region, in Work work) =>
        (
            Respond(result, work).Spectrum is var kept && kept.Matrix == result.A
                ? kept
                : new(result.A, "a", region.Scaling())
        ).IsStable(region, work.Quiet);

    /// <summary>A result's error over what is allowed, with the caller's tolerance.</summary>
    public double MissOfMinimal(TransferFunction result, double tolerance, in Work work) =>
        MissWithin(result, TransferCheck.Widening(tolerance), work);

    public double MissWithin(TransferFunction result, double shareOfPeak, in Work work) =>
        Against(work).Miss(result, floor + shareOfPeak, work);

    public double MissOfBalanced(TransferFunction result, in Work work) =>
        Against(work).Miss(result, BalancedFloor, work);

    public double MissOfReduced(TransferFunction result, double bound, in Work work) =>
        Against(work).MissBeyond(result, bound, BalancedFloor, work);

    /// <summary>The decomposition of a part that answers to this check.</summary>
    public KalmanDecomposition Decompose(SizedRealization part, Work work) =>
        new(part, (result, tolerance) => MissOfMinimal(Respond(result, work), tolerance, work));
}
