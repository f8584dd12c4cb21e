using Typed.Arrays;
using Typed.Contracts;
using Typed.Errors;
using Typed.Kernels;
using Typed.Systems;

namespace Typed;

public sealed partial class AttasiSystem<TState, TInput, TOutput>
{
    /// <summary>The relative error of a computed exponential, at the worst. The sampled drifts commute to within this.</summary>
    private const double ExponentialError = 1e-11;

    /// <summary>
    /// The system at the corners of cells, over each of which the input is held. It is exact: the drifts are exp(A₁h₁) and exp(A₂h₂), and
    /// B is integrated along both.
    /// </summary>
    /// <param name="step1">The side of a cell along t₁.</param>
    /// <param name="step2">That along t₂.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public DiscreteAttasiSystem<TState, TInput, TOutput> Discretize(
        [PositiveNumber] double step1,
        [PositiveNumber] double step2,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Guard.Positive(step1, nameof(step1));
        Guard.Positive(step2, nameof(step2));
        var work = new Work(progress, cancellationToken);
        (Dense a1, Dense a2) = (_matrices.Drifts[0], _matrices.Drifts[1]);
        Realization first = ZeroOrderHold.Of(_matrices with { Drifts = [a1] }, new(a1, "a1"), step1, work.Part(0, 0.5)),
            second = ZeroOrderHold.Of(first with { Drifts = [a2] }, new(a2, "a2"), step2, work.Part(0.5, 1));
        return work.Done(
            new DiscreteAttasiSystem<TState, TInput, TOutput>(
                second with
                {
                    Drifts = [first.A, second.A],
                },
                Math.Max(_tolerance, ExponentialError)
            )
        );
    }
}
