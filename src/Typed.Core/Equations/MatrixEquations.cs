using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Equations;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;

namespace Typed;

/// <summary>
/// Matrix equations, for inline, heap and dynamic matrices alike. The result has the caller's own matrix type,
/// and inline problems allocate nothing. For the dual of an equation, with Aᵀ on the left, pass the transpose of A.
/// </summary>
public static partial class MatrixEquations
{
    /// <summary>
    /// Solves AX + XB + Q = 0 by Bartels and Stewart's method. There is one solution unless an eigenvalue of A and one
    /// of B sum to zero.
    /// </summary>
    /// <exception cref="TypedException">There is no unique solution, or it overflows.</exception>
    public static TMatrix SolveSylvester<TLeft, TRight, TMatrix>(
        [Shape("n", "n")] in TLeft a,
        [Shape("m", "m")] in TRight b,
        [Shape("n", "m")] in TMatrix q,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TLeft : IMatrix
        where TRight : IMatrix
        where TMatrix : struct, IMatrixValue<TMatrix>
    {
        Block left = Square(in a, nameof(a)),
            right = Square(in b, nameof(b));
        var work = new Work(progress, cancellationToken);
        using var scratch = Scratch.Open();
        Block x = scratch.Copy(Shaped(in q, left.Rows, right.Rows, nameof(q)));
        var leftForm = SchurForm.Compute(left, scratch, work.Part(0, 0.4));
        var rightForm = SchurForm.Compute(scratch.Transpose(right), scratch, work.Part(0.4, 0.8));
        SchurEquations.SolveSylvester(leftForm, rightForm, x, work.Part(0.8, 1));
        return Result<TMatrix>(x, work);
    }

    /// <summary>
    /// Solves the continuous Lyapunov equation AX + XAᵀ + Q = 0 by Bartels and Stewart's method. There is one solution
    /// unless two eigenvalues of A sum to zero. It is exactly symmetric if Q is.
    /// </summary>
    /// <exception cref="TypedException">There is no unique solution, or it overflows.</exception>
    public static TMatrix SolveLyapunov<TDrift, TMatrix>(
        [Shape("n", "n")] in TDrift a,
        [Shape("n", "n")] in TMatrix q,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TDrift : IMatrix
        where TMatrix : struct, IMatrixValue<TMatrix> =>
        Solve(in a, in q, discrete: false, new Work(progress, cancellationToken));

    /// <inheritdoc cref="SolveLyapunov{TDrift, TMatrix}"/>
    /// <remarks>With one type for both, Q can be a literal.</remarks>
    [OverloadResolutionPriority(-1)]
    public static TMatrix SolveLyapunov<TMatrix>(
        [Shape("n", "n")] in TMatrix a,
        in TMatrix q,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TMatrix : struct, IMatrixValue<TMatrix> =>
        Solve(in a, in q, discrete: false, new Work(progress, cancellationToken));

    /// <summary>
    /// Solves the discrete Lyapunov (Stein) equation AXAᵀ − X + Q = 0 by Bartels and Stewart's method. There is one
    /// solution unless two eigenvalues of A multiply to 1. It is exactly symmetric if Q is.
    /// </summary>
    /// <exception cref="TypedException">There is no unique solution, or it overflows.</exception>
    public static TMatrix SolveStein<TDrift, TMatrix>(
        [Shape("n", "n")] in TDrift a,
        [Shape("n", "n")] in TMatrix q,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TDrift : IMatrix
        where TMatrix : struct, IMatrixValue<TMatrix> =>
        Solve(in a, in q, discrete: true, new Work(progress, cancellationToken));

    /// <inheritdoc cref="SolveStein{TDrift, TMatrix}"/>
    /// <remarks>With one type for both, Q can be a literal.</remarks>
    [OverloadResolutionPriority(-1)]
    public static TMatrix SolveStein<TMatrix>(
        [Shape("n", "n")] in TMatrix a,
        in TMatrix q,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TMatrix : struct, IMatrixValue<TMatrix> =>
        Solve(in a, in q, discrete: true, new Work(progress, cancellationToken));

    /// <summary>
    /// Finds the lower triangular L for which X = LLᵀ solves AX + XAᵀ + BBᵀ = 0, by Hammarling's method, which keeps
    /// the small directions that X itself would lose.
    /// </summary>
    /// <exception cref="TypedException">A is not stable, or the factor overflows.</exception>
    public static TMatrix SolveLyapunovFactor<TMatrix, TInput>(
        [Shape("n", "n"), Hurwitz] in TMatrix a,
        [Shape("n", "m")] in TInput b,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TMatrix : struct, IMatrixValue<TMatrix>
        where TInput : IMatrix => SolveFactor(in a, in b, Stability.Hurwitz, new Work(progress, cancellationToken));

    /// <summary>
    /// Finds the lower triangular L for which X = LLᵀ solves AXAᵀ − X + BBᵀ = 0, by Hammarling's method, which keeps
    /// the small directions that X itself would lose.
    /// </summary>
    /// <exception cref="TypedException">A is not stable, or the factor overflows.</exception>
    public static TMatrix SolveSteinFactor<TMatrix, TInput>(
        [Shape("n", "n"), SchurStable] in TMatrix a,
        [Shape("n", "m")] in TInput b,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TMatrix : struct, IMatrixValue<TMatrix>
        where TInput : IMatrix => SolveFactor(in a, in b, Stability.Schur, new Work(progress, cancellationToken));

    /// <summary>
    /// Solves the 2D Lyapunov equation A₁A₂X + XA₂ᵀA₁ᵀ + A₁XA₂ᵀ + A₂XA₁ᵀ = Q (Prepeliță and Vasilache, 2020) as two
    /// nested Lyapunov equations. There is one solution unless two eigenvalues of one drift sum to zero. It is exactly
    /// symmetric if Q is.
    /// </summary>
    /// <exception cref="TypedException">There is no unique solution, or it overflows.</exception>
    public static TMatrix SolveLyapunov2D<TFirst, TSecond, TMatrix>(
        [Shape("n", "n")] in TFirst a1,
        [Shape("n", "n")] in TSecond a2,
        [Shape("n", "n")] in TMatrix q,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TFirst : IMatrix
        where TSecond : IMatrix
        where TMatrix : struct, IMatrixValue<TMatrix>
    {
        // The left side is A₁Y + YA₁ᵀ with Y = A₂X + XA₂ᵀ, whether or not the drifts commute. The two changes of sign
        // cancel.
        Block first = Square(in a1, nameof(a1)),
            second = Shaped(in a2, first.Rows, first.Rows, nameof(a2));
        var work = new Work(progress, cancellationToken);
        using var scratch = Scratch.Open();
        Block x = scratch.Copy(Shaped(in q, first.Rows, first.Rows, nameof(q)));
        Solve(first, x, discrete: false, nameof(a1), work.Part(0, 0.5));
        Solve(second, x, discrete: false, nameof(a2), work.Part(0.5, 1));
        return Result<TMatrix>(x, work);
    }

    /// <summary>
    /// Computes the Gramian ∫ exp(At) BBᵀ exp(Aᵀt) dt from 0 to a finite horizon, for any A, by a short step and
    /// doubling. The result is exactly symmetric.
    /// </summary>
    /// <exception cref="TypedException">The horizon is negative or not finite, or the Gramian overflows.</exception>
    public static TMatrix IntegrateGramian<TMatrix, TInput>(
        [Shape("n", "n")] in TMatrix a,
        [Shape("n", "m")] in TInput b,
        double horizon,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TMatrix : struct, IMatrixValue<TMatrix>
        where TInput : IMatrix
    {
        Block drift = Square(in a, nameof(a));
        Guard.ZeroToInfinity(horizon, nameof(horizon));
        Guard.Finite(horizon, nameof(horizon));
        var work = new Work(progress, cancellationToken);
        using var scratch = Scratch.Open();
        Block input = scratch.Copy(Shaped(in b, drift.Rows, null, nameof(b)));
        int exponent = input.Normalize();
        Block w = scratch.Multiply(input, input.Transposed);
        FiniteGramian.Integrate(drift, w, horizon, work);
        w.ScaleByPowerOfTwo(2 * exponent);
        Guard.NoOverflow(w, "The Gramian");
        return Result<TMatrix>(w, work);
    }

    private static TMatrix Solve<TDrift, TMatrix>(in TDrift a, in TMatrix q, bool discrete, in Work work)
        where TDrift : IMatrix
        where TMatrix : struct, IMatrixValue<TMatrix>
    {
        Block drift = Square(in a, nameof(a));
        using var scratch = Scratch.Open();
        Block x = scratch.Copy(Shaped(in q, drift.Rows, drift.Rows, nameof(q)));
        Solve(drift, x, discrete, nameof(a), work);
        return Result<TMatrix>(x, work);
    }

    private static void Solve(Block drift, Block x, bool discrete, string name, in Work work)
    {
        if (!discrete && SmithIteration.TrySolve(drift, x))
        {
            return;
        }

        using var scratch = Scratch.Open();
        Stability region = discrete ? Stability.Schur : Stability.Hurwitz;
        var form = SchurForm.Compute(drift, scratch, work.Part(0, 0.75), region.Scaling());
        Block given = scratch.Copy(x);
        try
        {
            SchurEquations.SolveLyapunov(form, x, discrete, name, work.Part(0.75, 1));
        }
        catch (TypedException refusal) when (refusal.Reason == FailureReason.NoUniqueSolution)
        {
            // A stable drift always has one solution, though its own Schur form may not show that.
            var spectrum = new Spectrum(Dense.Copy(drift), name, region.Scaling());
            if (!spectrum.IsStable(region, work.Quiet))
            {
                throw;
            }

            StableGramian.SolveAccurately(spectrum, region, Dense.Copy(given), work.Quiet).Block.CopyTo(x);
        }
    }

    private static TMatrix SolveFactor<TMatrix, TInput>(in TMatrix a, in TInput b, Stability kind, in Work work)
        where TMatrix : struct, IMatrixValue<TMatrix>
        where TInput : IMatrix
    {
        Block drift = Square(in a, nameof(a));
        Block input = Shaped(in b, drift.Rows, null, nameof(b));
        using var scratch = Scratch.Open();
        var form = SchurForm.Compute(drift, scratch, work.Part(0, 0.6), kind.Scaling());
        form.LeastStable(kind, out double margin);
        if (margin <= 0 || !(BoundaryResolvent.Of(form, kind, work).Sensitivity < BoundaryResolvent.Negligible))
        {
            var spectrum = new Spectrum(Dense.Copy(drift), nameof(a), kind.Scaling());
            spectrum.RequireStable(kind, work.Quiet);
            return Result<TMatrix>(
                StableGramian.Factor(spectrum, kind, Dense.Copy(input), dual: false, work.Part(0.6, 1)),
                work
            );
        }

        Block lower = scratch.Take(drift.Rows, drift.Rows);
        Hammarling.Factor(form, input, kind == Stability.Schur, lower, work.Part(0.6, 1));
        return Result<TMatrix>(lower, work);
    }

    private static Block Square<TMatrix>(in TMatrix matrix, string name)
        where TMatrix : IMatrix
    {
        Block entries = Entries(in matrix, name);
        Guard.FiniteSquare(entries, name);
        return entries;
    }

    private static Block Shaped<TMatrix>(in TMatrix matrix, int rows, int? columns, string name)
        where TMatrix : IMatrix
    {
        Block entries = Entries(in matrix, name);
        Guard.Shape(entries, rows, columns ?? entries.Columns, name);
        Guard.Finite(entries, name);
        return entries;
    }

    private static Block Entries<TMatrix>(in TMatrix matrix, string name)
        where TMatrix : IMatrix =>
        !typeof(TMatrix).IsValueType && matrix is null ? throw new ArgumentNullException(name) : Block.Of(in matrix);

    private static TMatrix Result<TMatrix>(Block x, in Work work)
        where TMatrix : struct, IMatrixValue<TMatrix>
    {
        work.Report(1);
        return TMatrix.FromSpan(x.Rows, x.Columns, x.Entries);
    }
}
