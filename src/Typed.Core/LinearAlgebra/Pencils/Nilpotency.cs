using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

internal static class Nilpotency
{
    /// <summary>What a change of basis leaves where zeros belong, beside the largest entry.</summary>
    private const double Stray = 1e-12;

    /// <summary>
    /// The least power of N that is zero, or null if zN − I has a finite eigenvalue. A matrix that is meant to be nilpotent
    /// has mostly been computed, so it may also be so only up to its strays.
    /// </summary>
    public static int? Index(Dense matrix, double tolerance, Work work)
    {
        var identity = Dense.Identity(matrix.Rows);
        var scaling = Equilibration.Of(matrix, identity);
        int? Within(double share) =>
            PencilStaircase.Of(scaling.Apply(matrix), scaling.Apply(identity), share, work.Quiet)
                is { ForwardRows: [] } form
                ? form.Index
                : null;
        return Within(tolerance) ?? (tolerance == 0 ? Within(Stray) : null);
    }
}
