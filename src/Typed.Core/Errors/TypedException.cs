using System.Numerics;

namespace Typed;

/// <summary>Data that Typed refuses, with the reason and the facts.</summary>
public class TypedException : ArgumentException
{
    internal TypedException(FailureReason reason, string? diagnosticId, string? paramName, string sentence)
        : base(null, paramName)
    {
        Reason = reason;
        DiagnosticId = diagnosticId;
        Message = diagnosticId is null ? sentence : $"{diagnosticId}: {sentence}";
    }

    /// <summary>The kind of fault.</summary>
    public FailureReason Reason { get; }

    /// <summary>The id under which the compiler reports this fault when it can see the data, or null.</summary>
    public string? DiagnosticId { get; }

    /// <summary>
    /// The eigenvalues at fault: an unstable one, or a pair that makes an equation singular. Otherwise empty.
    /// </summary>
    public IReadOnlyList<Complex> Eigenvalues { get; internal init; } = [];

    /// <summary>The diagnostic id, if there is one, and the sentence that the compiler would give.</summary>
    public override string Message { get; }
}
