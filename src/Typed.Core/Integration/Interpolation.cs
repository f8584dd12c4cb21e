namespace Typed;

/// <summary>What a sampled signal does between its samples.</summary>
public enum Interpolation
{
    /// <summary>It runs in a straight line from each sample to the next.</summary>
    Linear,

    /// <summary>It keeps each sample's value until the next: a zero-order hold.</summary>
    Hold,
}
