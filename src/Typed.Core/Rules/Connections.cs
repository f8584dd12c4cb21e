namespace Typed.Rules;

/// <summary>What connecting systems asks of a matrix: numbers at run time, and what is known of them in the compiler.</summary>
internal interface IMatrixAlgebra<TMatrix>
    where TMatrix : class
{
    (int Rows, int Columns) Shape(TMatrix matrix);

    TMatrix Zero(int rows, int columns);

    TMatrix Identity(int order);

    TMatrix Negated(TMatrix matrix);

    TMatrix Beside(TMatrix left, TMatrix right);

    TMatrix Above(TMatrix top, TMatrix bottom);

    /// <summary>start + left · right. Terms that cancel leave 0, and not their rounding.</summary>
    TMatrix Sum(TMatrix start, TMatrix left, TMatrix right);

    /// <summary>(I + D)⁻¹ times a matrix, or null if I + D is singular.</summary>
    TMatrix? SolveLoop(TMatrix direct, TMatrix right);

    /// <summary>The inverse of a square matrix, or null if it is singular.</summary>
    TMatrix? Inverse(TMatrix matrix);
}

internal sealed record SystemMatrices<TMatrix>(TMatrix A, TMatrix B, TMatrix C, TMatrix D);

/// <summary>The matrices of two connected 1D systems whose ports fit, with the first one's states leading.</summary>
internal sealed class Connections<TMatrix>(IMatrixAlgebra<TMatrix> algebra)
    where TMatrix : class
{
    /// <summary>Null if an algebraic loop has no unique solution.</summary>
    public SystemMatrices<TMatrix>? Connect(Link link, SystemMatrices<TMatrix> first, SystemMatrices<TMatrix> second) =>
        link switch
        {
            Link.Series => Series(first, second),
            Link.Parallel => Parallel(first, second),
            Link.Feedback => Feedback(first, second),
            Link.Beside => Series(Diagonal(first, second), Gain(Twice(algebra.Beside, algebra.Shape(first.D).Rows))),
            Link.Above => Series(Gain(Twice(algebra.Above, algebra.Shape(first.D).Columns)), Diagonal(first, second)),
            _ => Diagonal(first, second),
        };

    /// <summary>The output of the first drives the second.</summary>
    public SystemMatrices<TMatrix> Series(SystemMatrices<TMatrix> first, SystemMatrices<TMatrix> next) =>
        new(
            Triangle(first.A, Times(next.B, first.C), next.A),
            algebra.Above(first.B, Times(next.B, first.D)),
            algebra.Beside(Times(next.D, first.C), next.C),
            Times(next.D, first.D)
        );

    /// <summary>Both get the input, and their outputs add.</summary>
    public SystemMatrices<TMatrix> Parallel(SystemMatrices<TMatrix> first, SystemMatrices<TMatrix> other) =>
        new(
            Diagonal(first.A, other.A),
            algebra.Above(first.B, other.B),
            algebra.Beside(first.C, other.C),
            algebra.Sum(first.D, algebra.Identity(algebra.Shape(first.D).Rows), other.D)
        );

    /// <summary>
    /// The input of the first is u = r − y₂, and its output drives the second. That is (I + D₂D₁)u = r − D₂C₁x₁ − C₂x₂, which
    /// is put into the two systems in series. Null if it has no unique solution.
    /// </summary>
    public SystemMatrices<TMatrix>? Feedback(SystemMatrices<TMatrix> forward, SystemMatrices<TMatrix> back)
    {
        SystemMatrices<TMatrix> open = Series(forward, back);
        return
            algebra.SolveLoop(open.D, algebra.Negated(open.C)) is { } fromState
            && algebra.SolveLoop(open.D, algebra.Identity(algebra.Shape(open.D).Rows)) is { } fromReference
            ? new(
                algebra.Sum(open.A, open.B, fromState),
                Times(open.B, fromReference),
                algebra.Sum(algebra.Beside(forward.C, Zero(forward.C, back.A)), forward.D, fromState),
                Times(forward.D, fromReference)
            )
            : null;
    }

    /// <summary>From y to u = D⁻¹(y − Cx), in the same state. Null if D is singular.</summary>
    public SystemMatrices<TMatrix>? Inverse(SystemMatrices<TMatrix> system)
    {
        if (algebra.Inverse(system.D) is not { } direct)
        {
            return null;
        }

        TMatrix output = algebra.Negated(Times(direct, system.C));
        return new(algebra.Sum(system.A, system.B, output), Times(system.B, direct), output, direct);
    }

    /// <summary>
    /// The inverse of a descriptor system, whatever D is. Its input joins the state, and 0 = Cx + Du − y the equations, so E grows
    /// by zeros.
    /// </summary>
    public (TMatrix E, SystemMatrices<TMatrix> System) Inverse(TMatrix e, SystemMatrices<TMatrix> system)
    {
        TMatrix identity = algebra.Identity(algebra.Shape(system.D).Rows),
            none = Zero(identity, identity);
        return (
            Diagonal(e, none),
            new(
                algebra.Above(algebra.Beside(system.A, system.B), algebra.Beside(system.C, system.D)),
                algebra.Above(Zero(system.A, identity), algebra.Negated(identity)),
                algebra.Beside(Zero(identity, system.A), identity),
                none
            )
        );
    }

    /// <summary>A system with no state.</summary>
    public SystemMatrices<TMatrix> Gain(TMatrix gain)
    {
        TMatrix none = algebra.Zero(0, 0);
        return new(none, Zero(none, gain), Zero(gain, none), gain);
    }

    /// <summary>u = r − Kx.</summary>
    public SystemMatrices<TMatrix> StateFeedback(SystemMatrices<TMatrix> system, TMatrix gain) =>
        system with
        {
            A = algebra.Sum(system.A, system.B, algebra.Negated(gain)),
            C = algebra.Sum(system.C, system.D, algebra.Negated(gain)),
        };

    /// <summary>From y to Kx̂, where the observer has the gain L and is told that u = −Kx̂.</summary>
    public SystemMatrices<TMatrix> ObserverController(SystemMatrices<TMatrix> plant, TMatrix feedback, TMatrix observer)
    {
        SystemMatrices<TMatrix> closed = StateFeedback(plant, feedback);
        return new(
            algebra.Sum(closed.A, algebra.Negated(observer), closed.C),
            observer,
            feedback,
            Zero(feedback, observer)
        );
    }

    /// <summary>Each keeps its own input and output.</summary>
    private SystemMatrices<TMatrix> Diagonal(SystemMatrices<TMatrix> first, SystemMatrices<TMatrix> other) =>
        new(
            Diagonal(first.A, other.A),
            Diagonal(first.B, other.B),
            Diagonal(first.C, other.C),
            Diagonal(first.D, other.D)
        );

    private TMatrix Diagonal(TMatrix first, TMatrix second) => Triangle(first, Zero(second, first), second);

    private TMatrix Twice(Func<TMatrix, TMatrix, TMatrix> join, int order) =>
        join(algebra.Identity(order), algebra.Identity(order));

    private TMatrix Times(TMatrix left, TMatrix right) => algebra.Sum(Zero(left, right), left, right);

    /// <summary>With the rows of one matrix and the columns of another.</summary>
    private TMatrix Zero(TMatrix rows, TMatrix columns) =>
        algebra.Zero(algebra.Shape(rows).Rows, algebra.Shape(columns).Columns);

    private TMatrix Triangle(TMatrix first, TMatrix below, TMatrix second) =>
        algebra.Above(algebra.Beside(first, Zero(first, second)), algebra.Beside(below, second));
}
