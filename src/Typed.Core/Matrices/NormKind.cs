namespace Typed;

/// <summary>A way to measure a matrix or a vector. A vector counts as one column.</summary>
public enum NormKind
{
    /// <summary>The square root of the sum of squares: a vector's length.</summary>
    Frobenius,

    /// <summary>The largest sum of magnitudes in a column.</summary>
    One,

    /// <summary>The largest singular value.</summary>
    Two,

    /// <summary>The largest sum of magnitudes in a row.</summary>
    Infinity,

    /// <summary>The largest magnitude of an entry.</summary>
    LargestEntry,
}
