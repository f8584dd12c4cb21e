using Typed.Printing;

namespace Typed;

/// <summary>What the error of a reduced model is a share of. Both are measured by the largest singular value.</summary>
public enum ErrorMeasure
{
    /// <summary>The largest gain in the band.</summary>
    OfThePeak,

    /// <summary>The gain at the same frequency, so that a dip is followed as closely as a peak.</summary>
    AtEachPoint,
}

/// <summary>A small system that stands for a sparse one on a band of frequencies.</summary>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
/// <param name="System">The small system.</param>
/// <param name="RelativeError">
/// Its largest error in direct solves of the large one, at frequencies that it was not built on. They include those where it should be worst. It is
/// a measurement, and not a bound.
/// </param>
/// <param name="Measure">What that error is a share of.</param>
public sealed record ReducedSparseModel<TInput, TOutput>(
    ContinuousDescriptorSystem<Dynamic, TInput, TOutput> System,
    double RelativeError,
    ErrorMeasure Measure
)
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    /// <summary>Whether the values are equal, those that define the system included.</summary>
    public bool Equals(ReducedSparseModel<TInput, TOutput>? other) =>
        other is not null
        && Contents.AreEqual(System, other.System)
        && (RelativeError, Measure).Equals((other.RelativeError, other.Measure));

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Contents.Hash(System), RelativeError, Measure);

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(ReducedSparseModel<,>),
            (nameof(System), System),
            (nameof(RelativeError), RelativeError),
            (nameof(Measure), Measure)
        );
}
