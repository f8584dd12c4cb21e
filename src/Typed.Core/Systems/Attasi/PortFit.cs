using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Attasi;

/// <summary>
/// With its drifts and C fixed, a reduced system's H2 error is quadratic in B, and least where Q̂B̂ = XB. Here Q̂ is its observability
/// Gramian, and X the cross Gramian with the full system. B and C are fitted in turn.
/// </summary>
internal sealed class PortFit(Realization system)
{
    /// <summary>A second round gains about a tenth, and more gain little.</summary>
    private const int Rounds = 2;

    /// <summary>A direction that is seen by less than this share of the strongest is left as it was.</summary>
    private const double Unseen = 1e-13;

    private readonly Spectrum[] _drifts = [new(system.Drifts[0], "a1"), new(system.Drifts[1], "a2")];

    /// <summary>The reduced system's drifts must be stable.</summary>
    public Realization Of(Realization reduced, in Work work)
    {
        Spectrum[] own = [new(reduced.Drifts[0], "a1"), new(reduced.Drifts[1], "a2")];
        for (int round = 0; round < Rounds; round++)
        {
            reduced = reduced with { B = Fitted(system, reduced, own, isDual: false, work) };
            reduced = reduced with { C = Fitted(system.Dual(), reduced.Dual(), own, isDual: true, work).Transpose() };
        }

        return reduced;
    }

    private Dense Fitted(Realization full, Realization reduced, Spectrum[] own, bool isDual, in Work work)
    {
        Dense gramian = reduced.C.Transpose().Gram(),
            cross = Dense.Multiply(reduced.C.Transposed, full.C);
        for (int axis = 0; axis < 2; axis++)
        {
            SchurEquations.SolveNonsingularLyapunov(own[axis].Form(!isDual, work), gramian, discrete: false, work);
            SchurEquations.SolveSylvester(
                own[axis].Form(!isDual, work),
                _drifts[axis].Form(!isDual, work),
                cross,
                work
            );
        }

        var svd = Svd.Of(gramian, work);
        int rank = svd.Values.Count(value => value > Unseen * svd.Values[0]);
        Dense amounts = (svd.Left.RowRange(0, rank) * ((cross * full.B) - (gramian * reduced.B))).ScaleRows(
            Vectorized.Reciprocals(svd.Values[..rank])
        );
        return reduced.B + Dense.Multiply(svd.Right.RowRange(0, rank).Transposed, amounts);
    }
}
