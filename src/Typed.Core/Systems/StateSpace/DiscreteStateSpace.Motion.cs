using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Contracts;
using Typed.Errors;
using Typed.Integration;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;
using Typed.Printing;
using Typed.Systems;

namespace Typed;

public sealed partial class DiscreteStateSpace<TState, TInput, TOutput>
{
    /// <summary>The states x(0) to x(N) and the outputs y(0) to y(N − 1), for the inputs u(0) to u(N − 1).</summary>
    /// <param name="inputs">The input at each step.</param>
    /// <param name="initial">x(0). The default is zero.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public Trajectory<TState, TOutput> Simulate(
        IReadOnlyList<TInput> inputs,
        TState initial = default,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(inputs);
        Dense samples = Signals.Rows(inputs, inputs.Count, Matrices.B.Columns, nameof(inputs));
        Dense states = Work.Run(
            work => Matrices.Iterate(Vectors.OrZero(initial, Order, nameof(initial)), samples, work),
            progress,
            cancellationToken
        );
        return Trajectory<TState, TOutput>.From(states, samples, Matrices);
    }

    /// <summary>The same for a system with one input, from its samples as numbers.</summary>
    [OverloadResolutionPriority(-1)]
    public Trajectory<TState, TOutput> Simulate(
        IReadOnlyList<double> inputs,
        TState initial = default,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        Simulate(
            Vectors.FromScalars<TInput>(inputs, Matrices.B.Columns, nameof(inputs)),
            initial,
            progress,
            cancellationToken
        );

    /// <summary>
    /// The inputs of least energy Σ uᵀu that take the state to a target: u(k) = Bᵀ(Aᵀ)ᴺ⁻¹⁻ᵏW⁻¹(target − Aᴺ initial).
    /// </summary>
    /// <param name="target">The state after the last step. It need only be reachable itself, not every state.</param>
    /// <param name="steps">The number of steps N.</param>
    /// <param name="initial">x(0). The default is zero.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="UnreachableTargetException">No inputs reach the target in so few steps.</exception>
    /// <exception cref="AccuracyException">The Gramian is so ill-conditioned that the inputs would miss.</exception>
    public DiscreteSteering<TInput> MinimumEnergy(
        TState target,
        int steps,
        TState initial = default,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Guard.AtLeast(steps, 1, nameof(steps));
        Guard.Size(steps + 1L, Math.Max(Order, Matrices.B.Columns), nameof(steps));
        double[] end = Vectors.OrZero(target, Order, nameof(target)),
            start = Vectors.OrZero(initial, Order, nameof(initial));
        var work = new Work(progress, cancellationToken);
        var inputs = new Dense(steps, Matrices.B.Columns);
        double[] free = Matrices.Iterate(start, inputs, work.Part(0, 0.1)).Row(steps).ToArray();

        // Each step adds one level of the staircase to what can be reached.
        KrylovSubspace subspace = Model.Forward.Reachable(0, work.Part(0.1, 0.3));
        Dense complement = SubspaceVerdict<TState>
            .From(subspace.Completed(work), subspace.LevelSizes.Take(steps).Sum())
            .Complement.Dense;
        (double[] costate, double energy) = GramianSteering.Solve(
            Gramian(Matrices, steps, work.Part(0.3, 0.6)),
            complement,
            end,
            start,
            free,
            work.Part(0.6, 1)
        );
        Realization dual = Matrices.Dual();
        for (int k = steps - 1; k >= 0; k--, costate = dual.A * costate)
        {
            work.CheckCancellation();
            Product.Apply(inputs.Row(k), dual.C, costate);
        }

        return work.Done(new DiscreteSteering<TInput>(Vectors.FromRows<TInput>(inputs.Checked("The input")), energy));
    }
}

/// <summary>The least-energy inputs of a discrete system.</summary>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <param name="Inputs">The input at each step.</param>
/// <param name="Energy">Σ uᵀu.</param>
[UnitRules]
public sealed record DiscreteSteering<TInput>(IReadOnlyList<TInput> Inputs, double Energy)
    where TInput : struct, IDimension<TInput>
{
    /// <summary><inheritdoc cref="DiscreteSteering{TInput}" path="/param[@name='Inputs']/node()"/></summary>
    public IReadOnlyList<TInput> Inputs
    {
        get;
        init => field = value.ToValueList(Vectors.Labelled);
    } = Inputs.ToValueList(Vectors.Labelled);

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(nameof(DiscreteSteering<>), (nameof(Inputs), Inputs), (nameof(Energy), Energy));
}
