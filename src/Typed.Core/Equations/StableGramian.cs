using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Equations;

/// <summary>
/// Infinite-horizon Gramians of a drift that is known to be stable. They are solved in its working basis, and given in
/// the caller's.
/// </summary>
internal static class StableGramian
{
    /// <summary>The lower triangular factor of the Gramian of (A, B), or of (Aᵀ, B).</summary>
    public static Dense Factor(Spectrum spectrum, Stability region, Dense b, bool dual, in Work work)
    {
        SchurForm form = StableForm(spectrum, region, dual, work);
        if (Changes(spectrum, region, dual) is not var (to, from))
        {
            return Hammarling.Factor(form, b, region == Stability.Schur, work);
        }

        Dense factor = Hammarling.Factor(
            form,
            (to * b).High.Checked("The Cholesky factor"),
            region == Stability.Schur,
            work
        );
        return Lq.Compress((from * factor).High, work.Quiet).Checked("The Cholesky factor");
    }

    /// <summary>
    /// Overwrites Q with the X of AX + XAᵀ + Q = 0, or of AXAᵀ − X + Q = 0; or with that of the dual equation.
    /// </summary>
    public static void Solve(Spectrum spectrum, Stability region, Dense q, bool dual, in Work work)
    {
        SchurForm form = StableForm(spectrum, region, dual, work);
        (Extended To, Extended From)? changes = Changes(spectrum, region, dual);
        Transform(changes?.To, q);
        SchurEquations.SolveNonsingularLyapunov(form, q, region == Stability.Schur, work);
        Transform(changes?.From, q);
    }

    /// <summary>The X of the equation, where no transfer function is at hand to test the Schur form by.</summary>
    /// <exception cref="AccuracyException">The form's error bound leaves doubt.</exception>
    public static Dense SolveAccurately(Spectrum spectrum, Stability region, Dense q, in Work work)
    {
        if (
            spectrum.Working(region, work).Boundary(region, work).Sensitivity
            is var sensitivity
                and > BoundaryResolvent.Negligible
        )
        {
            throw new AccuracyException(
                $"The equation has one solution, but the poles of '{spectrum.Name}' are too near the boundary to find it",
                BoundaryResolvent.Negligible,
                Math.Min(1, sensitivity)
            );
        }

        Solve(spectrum, region, q, dual: false, work);
        return q;
    }

    /// <summary>
    /// A matrix can be known to be stable when its Schur form cannot resolve the slowest poles.
    /// </summary>
    private static SchurForm StableForm(Spectrum spectrum, Stability region, bool dual, in Work work)
    {
        Spectrum working = spectrum.Working(region, work.Quiet);
        SchurForm form = working.Form(dual, work.Quiet);
        double sensitivity = form.IsExact ? 0 : working.Boundary(region, work).Sensitivity;
        return sensitivity < 1 ? form : throw Spectrum.Doubt(spectrum.Name, sensitivity);
    }

    private static (Extended To, Extended From)? Changes(Spectrum spectrum, Stability region, bool dual) =>
        spectrum.Basis(region, default) switch
        {
            null => null,
            var basis when dual => (basis.From.Transpose(), basis.To.Transpose()),
            var basis => (basis.To, basis.From),
        };

    /// <summary>Q ← TQTᵀ, which stays symmetric to the bit if it was.</summary>
    private static void Transform(Extended? change, Dense q)
    {
        if (change is null)
        {
            return;
        }

        bool isSymmetric = q.Block.IsSymmetric();
        (change * q * change.Transpose()).High.Checked("The solution").Block.CopyTo(q);
        if (isSymmetric)
        {
            q.Block.Symmetrize();
        }
    }
}
