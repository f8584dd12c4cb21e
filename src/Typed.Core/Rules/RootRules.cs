using System.Numerics;

namespace Typed.Rules;

/// <summary>Rules on lists of poles, zeros and coefficients.</summary>
internal static class RootRules
{
    /// <summary>How far, relative to its size, rounding may leave a root from the conjugate of its partner.</summary>
    public const double PairTolerance = 1e-12;

    /// <summary>There must be a pole for each state, or for each mode that can be moved: at least so many.</summary>
    public static Violation? PoleCount(int count, int order, int least) =>
        count > order || count < least ? WrongPoleCount(count, order, order) : null;

    public static Violation WrongPoleCount(int count, int order, int movable) =>
        new(
            DiagnosticIds.NotPlaceable,
            "poles",
            $"'poles' has {Wording.Entries(count)}, but must have one for each of the {Wording.Count(order, "state", "states")}"
                + (movable < order ? $", or of the {Wording.Count(movable, "mode", "modes")} that can be moved" : "")
        );

    public static Violation? Proper(string name, int numeratorDegree, int denominatorDegree) =>
        numeratorDegree <= denominatorDegree
            ? null
            : new(
                DiagnosticIds.NotProper,
                name,
                $"The transfer function must be proper, but its numerator has degree {Wording.Number(numeratorDegree)} and its denominator {Wording.Number(denominatorDegree)}"
            );

    public static Violation? FilteredDerivative(double derivative, double filterTime) =>
        Math.Abs(derivative) > 0 && filterTime == 0
            ? new(
                DiagnosticIds.NotProper,
                nameof(filterTime),
                "The transfer function must be proper, but a derivative with no 'filterTime' is not"
            )
            : null;

    /// <summary>Finds the partner of each complex root.</summary>
    /// <param name="name">The list's name.</param>
    /// <param name="roots">The list.</param>
    /// <param name="tolerance">How far a root may be from real, or from its partner's conjugate, over its size.</param>
    /// <param name="paired">The roots, with real ones exactly real, and each pair as exact conjugates.</param>
    public static Violation? Pair(string name, IEnumerable<Complex> roots, double tolerance, out List<Complex> paired)
    {
        paired = [];
        for (List<Complex> waiting = [.. roots]; waiting.Count > 0; )
        {
            Complex root = waiting[0],
                conjugate = Complex.Conjugate(root);
            waiting.RemoveAt(0);
            double allowed = tolerance * root.Magnitude;
            if (Math.Abs(root.Imaginary) <= allowed)
            {
                paired.Add(root.Real);
                continue;
            }

            int partner = waiting.FindIndex(other => (other - conjugate).Magnitude <= allowed);
            if (partner < 0)
            {
                return new(
                    DiagnosticIds.NotPlaceable,
                    name,
                    $"'{name}' must be real or in conjugate pairs, but {Wording.Number(root)} has no partner"
                );
            }

            waiting.RemoveAt(partner);
            paired.AddRange([root, conjugate]);
        }

        return null;
    }
}
