namespace Typed;

/// <summary>How what is fed back meets the input.</summary>
public enum FeedbackSign
{
    /// <summary>It is taken from the input.</summary>
    Negative,

    /// <summary>It is added to the input.</summary>
    Positive,
}
