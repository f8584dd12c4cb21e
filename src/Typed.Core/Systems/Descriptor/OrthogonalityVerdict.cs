using Typed.Printing;

namespace Typed;

/// <summary>
/// The conditions under which each Gramian solves one generalized Lyapunov equation. Nothing else needs them.
/// </summary>
/// <param name="Inputs">Whether B₁B₂ᵀ = 0, so that ĒPĒᵀ − ĀPĀᵀ = B̄B̄ᵀ.</param>
/// <param name="Outputs">Whether C₁ᵀC₂ = 0, so that ĒᵀQĒ − ĀᵀQĀ = C̄ᵀC̄.</param>
public sealed record OrthogonalityVerdict(bool Inputs, bool Outputs)
{
    /// <summary>Whether both conditions hold.</summary>
    public bool Holds => Inputs && Outputs;

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(OrthogonalityVerdict),
            (nameof(Holds), Holds),
            (nameof(Inputs), Inputs),
            (nameof(Outputs), Outputs)
        );
}
