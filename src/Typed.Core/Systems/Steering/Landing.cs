using Typed.Arrays;
using Typed.Kernels;
using Typed.Rules;

namespace Typed.Systems;

/// <summary>
/// How closely an input must bring the state to its target. Each component is judged by its own size, so units do not
/// matter.
/// </summary>
/// <param name="ends">The magnitude of each component at the ends of the motion.</param>
/// <param name="reaches">The root of each diagonal entry of the Gramian, or 0 for a state that no input moves.</param>
internal sealed class Landing(double[] ends, double[] reaches)
{
    /// <summary>The largest relative miss that rounding in the input may cause.</summary>
    public const double Tolerance = 1e-6;

    /// <summary>
    /// How far a target may be from the reachable subspace, relative to the components involved, and still count as in
    /// it.
    /// </summary>
    private const double SubspaceTolerance = 1e-9;

    /// <summary>
    /// What computing a target, or the subspace, can leave in a component that should be zero, relative to the whole.
    /// </summary>
    private const double Stray = 256 * Precision.Epsilon;

    /// <summary>
    /// A zero component may land further off than the whole target allows only if that is this much less than its own
    /// size allows.
    /// </summary>
    private const double ShareOfTheWay = 1e-4;

    /// <summary>The least input that could move the hardest component to its end.</summary>
    private readonly double _effort = ends.Zip(reaches, (end, reach) => reach > 0 ? end / reach : 0)
        .DefaultIfEmpty()
        .Max();

    /// <summary>The part of a vector that lies in some directions, and whether it is negligible.</summary>
    /// <param name="complement">Orthonormal columns that span the directions.</param>
    /// <param name="wanted">The vector.</param>
    /// <param name="sizes">The magnitudes that each of its components was computed from.</param>
    public static (double[] Part, bool IsNegligible) Outside(Dense complement, double[] wanted, double[] sizes)
    {
        double[] outside = complement * (complement.Transpose() * wanted),
            involved = complement.Gram().Magnitudes() * sizes;
        double stray = Stray * Vectorized.Norm(sizes);
        return (
            outside,
            outside.Zip(involved).All(pair => Math.Abs(pair.First) <= (SubspaceTolerance * pair.Second) + stray)
        );
    }

    /// <summary>The part of a vector that lies in directions which no input reaches.</summary>
    /// <exception cref="UnreachableTargetException">It is not negligible.</exception>
    public static double[] RequireWithin(Dense complement, double[] wanted, double[] sizes)
    {
        (double[] outside, bool isNegligible) = Outside(complement, wanted, sizes);
        if (!isNegligible)
        {
            double distance = Vectorized.Norm(outside);
            Vectorized.Divide(outside, distance);
            throw new UnreachableTargetException(
                $"'target' is not reachable: it is {Wording.Number(distance)} away from the states that inputs can reach",
                outside,
                distance
            );
        }

        return outside;
    }

    /// <summary>The larger magnitude of each component.</summary>
    public static double[] Larger(double[] first, double[] second) =>
        [.. first.Zip(second, (x, y) => Math.Max(Math.Abs(x), Math.Abs(y)))];

    public static AccuracyException Doubt(double miss) =>
        new("'target' is so hard to reach that rounding would make the input miss it", Tolerance, miss);

    /// <summary>The largest relative miss of any component.</summary>
    /// <param name="misses">How far each component may land from its target.</param>
    /// <param name="terms">How far the inputs move each component on the way, in sum.</param>
    public double Miss(double[] misses, double[] terms) =>
        Enumerable
            .Range(0, ends.Length)
            .Select(i => misses[i] == 0 ? 0 : Math.Abs(misses[i]) / Size(i, terms[i]))
            .DefaultIfEmpty()
            .Max();

    /// <inheritdoc cref="Miss" path="/param"/>
    public void Require(double[] misses, double[] terms)
    {
        if (Miss(misses, terms) is var miss and > Tolerance)
        {
            throw Doubt(miss);
        }
    }

    /// <summary>
    /// A component's own size. One that is zero takes the size that the others' effort would give it. One that is only
    /// small beside its way there cannot be judged more finely than the rounding of that way.
    /// </summary>
    private double Size(int component, double terms)
    {
        double whole = Vectorized.Norm(ends),
            comparable = reaches[component] > 0 ? reaches[component] * _effort : whole,
            moved = Math.Min(comparable, terms);
        bool isZero = reaches[component] == 0 || ends[component] <= Stray * moved;
        return isZero
            ? Math.Min(comparable, Math.Max(whole, ShareOfTheWay * comparable))
            : Math.Min(whole, Math.Max(ends[component], Tolerance * moved));
    }
}
