using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// The turns of a Nyquist curve about −1, by the argument principle: they are the roots of 1 + L that the contour holds, less its
/// poles there. The contour passes a pole on the boundary as if it were stable.
/// </summary>
internal static class Encirclement
{
    public static TypedException PassesThrough =>
        Failure.Singular(
            "system",
            "The Nyquist curve of 'system' passes through -1, to within rounding, so it has no count of encirclements"
        );

    public static int Of(LinearModel loop, Work work)
    {
        Stability region = loop.Region;
        Root[] open = loop.Spectrum.Poles(region, work.Quiet),
            closed = loop.Roots.ClosedLoopPoles(work);
        bool IsOutside(Root root) => root.Margin(region) < -root.Radius;
        bool IsMarginal(Root root) => !root.IsStable(region) && !IsOutside(root);

        // A mode that the loop does not see stays where it is, and is no point of the curve.
        Root[] zeros = loop.Roots.Channel(0, 0, work).Zeros;
        bool IsAmong(Root[] roots, Root root) => roots.Any(other => root.IsWithin(root.Radius + other.Radius, other));
        bool isZero = loop.Roots.Channel(0, 0, work).IsZero;
        if (
            (!isZero && closed.Any(root => IsMarginal(root) && !(IsAmong(open, root) && IsAmong(zeros, root))))
            || (!loop.Time.IsDiscrete && closed.Length < open.Length)
        )
        {
            throw PassesThrough;
        }

        // Outside the unit circle there may be roots at infinity, so those inside it are counted.
        return loop.Time.IsDiscrete
            ? open.Count(root => !IsOutside(root)) - closed.Count(root => !IsOutside(root))
            : closed.Count(IsOutside) - open.Count(IsOutside);
    }
}
