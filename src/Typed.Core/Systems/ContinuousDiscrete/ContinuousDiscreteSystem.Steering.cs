using Typed.Arrays;
using Typed.Errors;
using Typed.Integration;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;
using Typed.Rules;
using Typed.Systems.ContinuousDiscrete;

namespace Typed;

public sealed partial class ContinuousDiscreteSystem<TState, TInput>
{
    /// <summary>
    /// The input of any sign that takes zero boundary conditions to x(t_f, q) = target at the least cost
    /// Σᵢ ∫ u(t, i)ᵀ Q u(t, i) dt. It is Q⁻¹KᵀW⁻¹x_f, which for one pass is Kaczorek's Procedure 1.
    /// </summary>
    /// <param name="target">x_f. For a system that was created as positive, it must be nonnegative.</param>
    /// <param name="horizon">The final time t_f.</param>
    /// <param name="passes">The final pass q, at least 1.</param>
    /// <param name="weight">Q, or null for the identity.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="UnreachableTargetException">No input reaches the target.</exception>
    /// <exception cref="TypedException">
    /// B₁ is not zero, so that there is no minimum; or an argument is not as described.
    /// </exception>
    public PassSteering<TState, TInput> MinimumEnergy(
        TState target,
        double horizon,
        int passes = 1,
        [PositiveDefinite] IMatrix<TInput, TInput>? weight = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Guard.Positive(horizon, nameof(horizon));
        (double[] end, Dense inverseRoot) = CheckProblem(target, passes, weight, isBounded: false);
        var work = new Work(progress, cancellationToken);
        var kernel = new SteeringKernel(_matrices, inverseRoot, horizon, passes, work);
        double[] multiplier = kernel.WhitenTarget(end);
        kernel.RequireLanding(multiplier, end);
        double energy = Guard.NoOverflow(Vectorized.Dot(multiplier, multiplier), "The energy");
        return work.Done(
            new PassSteering<TState, TInput>(
                _matrices,
                passes,
                Unweighted(kernel.Signal(multiplier), inverseRoot),
                null,
                [],
                kernel.Gramian(),
                energy
            )
        );
    }

    /// <summary>
    /// The input with 0 ≤ u ≤ U that takes zero boundary conditions to x(t_f, q) = target at the least cost. It is the
    /// true optimum, not a clipped one.
    /// </summary>
    /// <param name="target">x_f. For a system that was created as positive, it must be nonnegative.</param>
    /// <param name="horizon">The final time t_f.</param>
    /// <param name="passes">The final pass q, at least 1.</param>
    /// <param name="upper">
    /// U: a bound for each component of the input, which may be infinite. Null leaves only u ≥ 0.
    /// </param>
    /// <param name="weight">Q, which must be diagonal, or null for the identity.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="UnreachableTargetException">
    /// The bounds put the target out of reach. It carries the direction that proves so.
    /// </exception>
    /// <exception cref="TypedException">
    /// B₁ is not zero, so that there is no minimum; or an argument is not as described.
    /// </exception>
    public PassSteering<TState, TInput> BoundedMinimumEnergy(
        TState target,
        double horizon,
        int passes = 1,
        IReadOnlyList<double>? upper = null,
        [PositiveDefinite, Diagonal] IMatrix<TInput, TInput>? weight = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Guard.Positive(horizon, nameof(horizon));
        (double[] end, Dense inverseRoot) = CheckProblem(target, passes, weight, isBounded: true);
        double[] bounds = CheckBounds(upper);
        var work = new Work(progress, cancellationToken);
        var kernel = new SteeringKernel(_matrices, inverseRoot, horizon, passes, work.Part(0, 0.5));
        double[] weightedBounds = [.. bounds.Select((bound, j) => bound / inverseRoot[j, j])];
        kernel.RequireLanding(kernel.WhitenTarget(end), end);
        if (new BoundedDual(kernel, weightedBounds, end, work.Quiet).Solve() is not { } optimum)
        {
            TypedException? proof = new HorizonSearch(_matrices, end, bounds, passes, work.Quiet).ProofAgainst(horizon);
            throw proof
                ?? Failure.NotConverged(
                    "The search for the bounded input, whose target is at the very edge of what the bounds allow or needs inputs of very different cost,"
                );
        }

        Piecewise signal = Unweighted(kernel.Signal(optimum.Multiplier), inverseRoot);
        return work.Done(
            new PassSteering<TState, TInput>(
                _matrices,
                passes,
                signal,
                bounds,
                [.. optimum.Corners],
                kernel.Gramian(),
                Guard.NoOverflow(optimum.Energies.Sum(), "The energy")
            )
        );
    }

    /// <summary>
    /// The shortest t_f at which an input with 0 ≤ u ≤ U reaches the target, rounded up by at most a millionth, so that
    /// <see cref="BoundedMinimumEnergy"/> succeeds there. Within 1e-9 of each component counts as reached, which
    /// shortens it where the state only just gets there. It is 0 where any time is enough.
    /// </summary>
    /// <param name="target">x_f. For a system that was created as positive, it must be nonnegative.</param>
    /// <param name="upper">U: a bound for each component of the input, which may be infinite.</param>
    /// <param name="passes">The final pass q, at least 1.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="UnreachableTargetException">
    /// No horizon is long enough. It carries the proof for the longest one tried.
    /// </exception>
    public double ShortestHorizon(
        TState target,
        IReadOnlyList<double> upper,
        int passes = 1,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(upper);
        (double[] end, _) = CheckProblem(target, passes, null, isBounded: true);
        double[] bounds = CheckBounds(upper);
        return Work.Run(
            work => new HorizonSearch(_matrices, end, bounds, passes, work).Shortest(),
            progress,
            cancellationToken
        );
    }

    /// <summary>u = L⁻ᵀv in every pass.</summary>
    private static Piecewise Unweighted(Piecewise signal, Dense inverseRoot)
    {
        int m = inverseRoot.Rows;
        Dense inputs = Dense
            .Multiply(
                new Block(signal.Values.Entries, signal.Values.Entries.Length / Math.Max(m, 1), m),
                inverseRoot.Transposed
            )
            .Checked("The input");
        return signal with { Values = new Dense(signal.Values.Rows, signal.Width, inputs.Entries) };
    }

    /// <summary>Returns the target, and L⁻ᵀ where Q = LLᵀ.</summary>
    private (double[] Target, Dense InverseRoot) CheckProblem(
        TState target,
        int passes,
        IMatrix<TInput, TInput>? weight,
        bool isBounded
    )
    {
        Guard.AtLeast(passes, 1, nameof(passes));
        RequireNoInputDerivative(
            FailureReason.NoMinimum,
            "for there to be a least energy, since through it u(t_f) moves the final state at no cost"
        );
        double[] end = Vectors.OrZero(target, Order, nameof(target));
        if (_isDeclaredPositive)
        {
            Require.Nonnegative(target);
        }

        int m = _matrices.InputCount;
        var inverse = Dense.Identity(m);
        if (weight is not null)
        {
            RuleMatrix rules = Arguments.ForRules<TInput, TInput>(
                Arguments.OrZero(weight, m, m, nameof(weight)),
                nameof(weight)
            );
            Triangular.SolveLower(Require.CholeskyFactor(rules, 0), inverse);
            Arguments.ThrowIfViolated(isBounded ? EntryRules.Diagonal(rules, 0) : []);
        }

        return (end, inverse.Transpose());
    }

    private double[] CheckBounds(IReadOnlyList<double>? upper)
    {
        double[] bounds = [.. upper ?? Enumerable.Repeat(double.PositiveInfinity, _matrices.InputCount)];
        Guard.Length(bounds.Length, _matrices.InputCount, nameof(upper));
        Array.ForEach(bounds, bound => Guard.ZeroToInfinity(bound, nameof(upper)));
        return bounds;
    }
}
