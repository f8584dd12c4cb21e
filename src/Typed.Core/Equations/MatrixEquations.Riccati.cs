using Typed.Contracts;
using Typed.Equations;
using Typed.Kernels;

namespace Typed;

public static partial class MatrixEquations
{
    /// <summary>
    /// Solves the continuous Riccati equation AᵀX + XA − XBR⁻¹BᵀX + Q = 0 for the X that makes A − BR⁻¹BᵀX stable, by
    /// doubling and Newton's method. Q may be indefinite. X is exactly symmetric.
    /// </summary>
    /// <exception cref="TypedException">
    /// Q is not symmetric, R is not positive definite, or there is no stabilizing solution.
    /// </exception>
    [NeedsStabilizable(Discrete = false)]
    public static TMatrix SolveContinuousRiccati<TDrift, TInput, TMatrix, TWeight>(
        [Shape("n", "n")] in TDrift a,
        [Shape("n", "m")] in TInput b,
        [Shape("n", "n"), Symmetric] in TMatrix q,
        [Shape("m", "m"), PositiveDefinite] in TWeight r,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TDrift : IMatrix
        where TInput : IMatrix
        where TMatrix : struct, IMatrixValue<TMatrix>
        where TWeight : IMatrix =>
        SolveRiccati(in a, in b, in q, in r, default, discrete: false, new Work(progress, cancellationToken));

    /// <summary>
    /// Solves AᵀX + XA − (XB + S)K + Q = 0, where K = R⁻¹(XB + S)ᵀ, for the X that makes A − BK stable.
    /// </summary>
    /// <inheritdoc cref="SolveContinuousRiccati{TDrift, TInput, TMatrix, TWeight}" path="/exception"/>
    [NeedsStabilizable(Discrete = false)]
    public static TMatrix SolveContinuousRiccati<TDrift, TInput, TMatrix, TWeight, TCross>(
        [Shape("n", "n")] in TDrift a,
        [Shape("n", "m")] in TInput b,
        [Shape("n", "n"), Symmetric] in TMatrix q,
        [Shape("m", "m"), PositiveDefinite] in TWeight r,
        [Shape("n", "m")] in TCross s,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TDrift : IMatrix
        where TInput : IMatrix
        where TMatrix : struct, IMatrixValue<TMatrix>
        where TWeight : IMatrix
        where TCross : IMatrix =>
        SolveRiccati(in a, in b, in q, in r, Cross(in s, in b), discrete: false, new Work(progress, cancellationToken));

    /// <summary>
    /// Solves the discrete Riccati equation AᵀXA − X − AᵀXBK + Q = 0, where K = (R + BᵀXB)⁻¹BᵀXA, for the X that makes
    /// A − BK stable, by doubling and Newton's method. A and R may be singular, and Q indefinite. X is exactly
    /// symmetric.
    /// </summary>
    /// <exception cref="TypedException">Q or R is not symmetric, or there is no stabilizing solution.</exception>
    [NeedsStabilizable(Discrete = true)]
    public static TMatrix SolveDiscreteRiccati<TDrift, TInput, TMatrix, TWeight>(
        [Shape("n", "n")] in TDrift a,
        [Shape("n", "m")] in TInput b,
        [Shape("n", "n"), Symmetric] in TMatrix q,
        [Shape("m", "m"), Symmetric] in TWeight r,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TDrift : IMatrix
        where TInput : IMatrix
        where TMatrix : struct, IMatrixValue<TMatrix>
        where TWeight : IMatrix =>
        SolveRiccati(in a, in b, in q, in r, default, discrete: true, new Work(progress, cancellationToken));

    /// <summary>
    /// Solves AᵀXA − X − (AᵀXB + S)K + Q = 0, where K = (R + BᵀXB)⁻¹(AᵀXB + S)ᵀ, for the X that makes A − BK stable.
    /// </summary>
    /// <inheritdoc cref="SolveDiscreteRiccati{TDrift, TInput, TMatrix, TWeight}" path="/exception"/>
    [NeedsStabilizable(Discrete = true)]
    public static TMatrix SolveDiscreteRiccati<TDrift, TInput, TMatrix, TWeight, TCross>(
        [Shape("n", "n")] in TDrift a,
        [Shape("n", "m")] in TInput b,
        [Shape("n", "n"), Symmetric] in TMatrix q,
        [Shape("m", "m"), Symmetric] in TWeight r,
        [Shape("n", "m")] in TCross s,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TDrift : IMatrix
        where TInput : IMatrix
        where TMatrix : struct, IMatrixValue<TMatrix>
        where TWeight : IMatrix
        where TCross : IMatrix =>
        SolveRiccati(in a, in b, in q, in r, Cross(in s, in b), discrete: true, new Work(progress, cancellationToken));

    private static Block Cross<TCross, TInput>(in TCross s, in TInput b)
        where TCross : IMatrix
        where TInput : IMatrix
    {
        Block input = Entries(in b, nameof(b));
        return Shaped(in s, input.Rows, input.Columns, nameof(s));
    }

    private static TMatrix SolveRiccati<TDrift, TInput, TMatrix, TWeight>(
        in TDrift a,
        in TInput b,
        in TMatrix q,
        in TWeight r,
        Block cross,
        bool discrete,
        in Work work
    )
        where TDrift : IMatrix
        where TInput : IMatrix
        where TMatrix : struct, IMatrixValue<TMatrix>
        where TWeight : IMatrix
    {
        Block drift = Square(in a, nameof(a)),
            input = Shaped(in b, drift.Rows, null, nameof(b));
        (int n, int m) = (input.Rows, input.Columns);
        Block stateWeight = Shaped(in q, n, n, nameof(q)),
            inputWeight = Shaped(in r, m, m, nameof(r));
        Weights.RequireSymmetric(stateWeight, nameof(q), TMatrix.Layout.Rows);
        Weights.RequireSymmetric(inputWeight, nameof(r), Rules.Axis.Dynamic);
        using var scratch = Scratch.Open();
        if (!discrete)
        {
            Weights.RequirePositiveDefinite(inputWeight, scratch.Take(m, m), nameof(r), Rules.Axis.Dynamic);
        }

        Block x = scratch.Take(n, n);
        var equation = new RiccatiEquation(drift, input, stateWeight, inputWeight, cross, discrete, scratch);
        RiccatiSolver.Solve(equation, RiccatiRole.Control, x, scratch.Take(m, n), work);
        return Result<TMatrix>(x, work);
    }
}
