using Typed.Printing;

namespace Typed;

/// <summary>Lower triangular F and G for which a descriptor Gramian is diag(FFᵀ, −GGᵀ).</summary>
/// <param name="Forward">F.</param>
/// <param name="Backward">G.</param>
public sealed record DescriptorGramianFactor(Matrix<Dynamic, Dynamic> Forward, Matrix<Dynamic, Dynamic> Backward)
{
    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(nameof(DescriptorGramianFactor), (nameof(Forward), Forward), (nameof(Backward), Backward));
}
