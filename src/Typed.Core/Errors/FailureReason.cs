namespace Typed;

/// <summary>Why a <see cref="TypedException"/> was thrown.</summary>
public enum FailureReason
{
    /// <summary>A number is outside its range, such as a negative horizon (TYP106), or sample times differ (TYP107).</summary>
    InvalidArgument,

    /// <summary>Sizes do not fit (TYP101, TYP102).</summary>
    ShapeMismatch,

    /// <summary>An index is outside its dimension (TYP103).</summary>
    IndexOutOfRange,

    /// <summary>An entry is NaN or infinite (TYP104).</summary>
    NotFinite,

    /// <summary>The problem is past a stated size limit.</summary>
    TooLarge,

    /// <summary>Two matrices do not commute (TYP201).</summary>
    NotCommuting,

    /// <summary>An entry off the diagonal is negative (TYP202).</summary>
    NotMetzler,

    /// <summary>An entry is negative (TYP203).</summary>
    NegativeEntry,

    /// <summary>A matrix is not monomial (TYP204).</summary>
    NotMonomial,

    /// <summary>A matrix is not diagonal (TYP205).</summary>
    NotDiagonal,

    /// <summary>A matrix is not symmetric, or not positive definite (TYP206).</summary>
    NotPositiveDefinite,

    /// <summary>det(zE − A) is zero for every z (TYP301).</summary>
    NotRegular,

    /// <summary>An eigenvalue is outside the stable region, or within rounding of its edge (TYP302).</summary>
    NotStable,

    /// <summary>No power of a matrix is zero (TYP303).</summary>
    NotNilpotent,

    /// <summary>No admissible input reaches the target.</summary>
    NotReachable,

    /// <summary>A matrix or an equation is singular to working precision (TYP309).</summary>
    NoUniqueSolution,

    /// <summary>Inputs reach the target, but none of them costs least.</summary>
    NoMinimum,

    /// <summary>The result is too large for a <see cref="double"/>.</summary>
    Overflow,

    /// <summary>An iteration used up its bounded number of steps.</summary>
    NotConverged,

    /// <summary>The result would be less accurate than was asked for.</summary>
    ToleranceNotMet,

    /// <summary>
    /// No gain makes the loop stable (TYP305), or a mode on the stability boundary costs nothing and so stays there.
    /// </summary>
    NoStabilizingSolution,

    /// <summary>A transfer function has more zeros than poles (TYP307).</summary>
    NotProper,

    /// <summary>A discrete system has a real pole that is not positive, which no continuous one gives.</summary>
    NoLogarithm,

    /// <summary>An optimal controller does not exist, since some input is free of cost or some measurement free of noise.</summary>
    SingularProblem,
}
