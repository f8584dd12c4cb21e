namespace Typed;

/// <summary>
/// A requirement on the matrix in a parameter, field or property. The compiler checks it wherever it can see the
/// numbers. For the rest, call the method of the same name on <see cref="Require"/>.
/// </summary>
/// <remarks>A parameter of the same method that is named <c>tolerance</c> widens the requirement.</remarks>
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.Field | AttributeTargets.Property)]
public abstract class MatrixContractAttribute : Attribute
{
    private protected MatrixContractAttribute() { }
}

/// <summary>No entry off the diagonal is negative (TYP202).</summary>
public sealed class MetzlerAttribute : MatrixContractAttribute;

/// <summary>No entry of the matrix or vector is negative (TYP203).</summary>
public sealed class NonnegativeAttribute : MatrixContractAttribute;

/// <summary>
/// Each row and column has one positive entry and zeros elsewhere. A wide matrix contains such a block of columns
/// (TYP204).
/// </summary>
public sealed class MonomialAttribute : MatrixContractAttribute;

/// <summary>Every entry off the diagonal is zero (TYP205).</summary>
public sealed class DiagonalAttribute : MatrixContractAttribute;

/// <summary>The matrix equals its transpose (TYP206).</summary>
public sealed class SymmetricAttribute : MatrixContractAttribute;

/// <summary>The matrix is symmetric, with positive eigenvalues (TYP206).</summary>
public sealed class PositiveDefiniteAttribute : MatrixContractAttribute;

/// <summary>The matrix is symmetric, with no negative eigenvalue, as a covariance is (TYP206).</summary>
public sealed class PositiveSemidefiniteAttribute : MatrixContractAttribute;

/// <summary>Some power of the matrix is zero (TYP303).</summary>
public sealed class NilpotentAttribute : MatrixContractAttribute;

/// <summary>Every eigenvalue has a negative real part (TYP302).</summary>
public sealed class HurwitzAttribute : MatrixContractAttribute;

/// <summary>Every eigenvalue is inside the unit circle (TYP302).</summary>
public sealed class SchurStableAttribute : MatrixContractAttribute;

/// <summary>The matrix commutes with another (TYP201).</summary>
/// <param name="other">The name of a parameter of the same method, or of a member of the same type.</param>
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.Field | AttributeTargets.Property, AllowMultiple = true)]
public sealed class CommutesWithAttribute(string other) : MatrixContractAttribute
{
    /// <summary>The name of the other matrix.</summary>
    public string Other => other;
}

/// <summary>With this matrix as E and another as A, det(zE − A) is not identically zero (TYP301).</summary>
/// <param name="other">The name of A: a parameter of the same method, or a member of the same type.</param>
public sealed class RegularPencilAttribute(string other) : MatrixContractAttribute
{
    /// <summary>The name of A.</summary>
    public string Other => other;
}

/// <summary>This matrix plus the product of two others has no negative entry (TYP203).</summary>
/// <param name="left">The name of the left factor.</param>
/// <param name="right">The name of the right factor.</param>
public sealed class NonnegativePlusProductAttribute(string left, string right) : MatrixContractAttribute
{
    /// <summary>The name of the left factor.</summary>
    public string Left => left;

    /// <summary>The name of the right factor.</summary>
    public string Right => right;
}

/// <summary>With this matrix as A₀, a continuous-discrete system is stable along the pass (TYP302).</summary>
/// <param name="a1">The name of A₁.</param>
/// <param name="a2">The name of A₂.</param>
public sealed class StableAlongThePassAttribute(string a1, string a2) : MatrixContractAttribute
{
    /// <summary>The name of A₁.</summary>
    public string A1 => a1;

    /// <summary>The name of A₂.</summary>
    public string A2 => a2;
}

/// <summary>
/// Marks an input matrix, so that the compiler tells the reachable dimension where it is less than the number of states
/// (TYP304). This is information: nothing is refused.
/// </summary>
/// <param name="drift">The name of the drift matrix.</param>
/// <param name="secondDrift">The name of a second drift matrix, for a 2D system.</param>
public sealed class ReachableAttribute(string drift, string? secondDrift = null) : MatrixContractAttribute
{
    /// <summary>The name of the drift matrix.</summary>
    public string Drift => drift;

    /// <summary>The name of the second drift matrix, or null.</summary>
    public string? SecondDrift => secondDrift;
}
