using Typed.Arrays;
using Typed.Kernels;

namespace Typed.Systems;

/// <summary>
/// A system, with the size of the data behind each entry. An entry is uncertain by a few roundings of that size.
/// </summary>
/// <param name="Values">The matrices.</param>
/// <param name="Sizes">
/// For the caller's own matrices, their magnitudes; for computed ones, those of the terms that were summed.
/// </param>
internal sealed record SizedRealization(PreciseRealization Values, Realization Sizes)
{
    public int Order => Values.Order;

    public static SizedRealization Of(Realization system) =>
        new(
            PreciseRealization.Of(system),
            new(
                [.. system.Drifts.Select(drift => drift.Magnitudes())],
                system.B.Magnitudes(),
                system.C.Magnitudes(),
                system.D
            )
        );

    /// <summary>The same, with zeros for the entries that are only the rounding of their terms.</summary>
    public SizedRealization WithoutNoise()
    {
        static Extended Cleared(Extended values, Dense sizes) =>
            values.WithZeros((i, j) => Math.Abs(values.High[i, j]) <= Precision.DataRounding * sizes[i, j]);
        return this with
        {
            Values = new(
                [.. Values.Drifts.Zip(Sizes.Drifts, Cleared)],
                Cleared(Values.B, Sizes.B),
                Cleared(Values.C, Sizes.C),
                Values.D
            ),
        };
    }

    public SizedRealization Dual() => new(Values.Dual(), Sizes.Dual());

    /// <summary>The system in the state z = left · x, where x = right · z.</summary>
    public SizedRealization Project(Extended left, Extended right) =>
        new(Values.Project(left, right), Sizes.Project(left.High.Magnitudes(), right.High.Magnitudes()));
}
