using Typed.CompilerServices;
using Typed.Printing;

namespace Typed;

/// <summary>The four closed loops of a plant P under the controller u = C(r − y). Each has the whole loop's poles.</summary>
/// <typeparam name="TLoop">The type of a system from the plant's output to the same.</typeparam>
/// <typeparam name="TLoad">That of one from the plant's input to its output.</typeparam>
/// <typeparam name="TNoise">That of one from the plant's output to its input.</typeparam>
public sealed class LoopResponses<TLoop, TLoad, TNoise>
{
    internal LoopResponses(TLoop sensitivity, TLoop complement, TLoad load, TNoise noise) =>
        (Sensitivity, ComplementarySensitivity, Load, Noise) = (sensitivity, complement, load, noise);

    /// <summary>S = (I + PC)⁻¹: from the reference to the error, and from a disturbance on the output to the output.</summary>
    [Computes(Operation.LoopResponse)]
    public TLoop Sensitivity { get; }

    /// <summary>T = I − S: from the reference to the output.</summary>
    [Computes(Operation.LoopResponse)]
    public TLoop ComplementarySensitivity { get; }

    /// <summary>SP: from a disturbance on the plant's input to the output.</summary>
    [Computes(Operation.LoopResponse)]
    public TLoad Load { get; }

    /// <summary>CS: from the reference to the controller's output. Noise on the measurement gives its negative.</summary>
    [Computes(Operation.LoopResponse)]
    public TNoise Noise { get; }

    /// <summary>The four systems, shortened where they are large.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(LoopResponses<,,>),
            (nameof(Sensitivity), Sensitivity),
            (nameof(ComplementarySensitivity), ComplementarySensitivity),
            (nameof(Load), Load),
            (nameof(Noise), Noise)
        );
}
