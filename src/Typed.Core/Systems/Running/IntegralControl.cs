using System.Numerics;
using Typed.Arrays;
using Typed.Contracts;
using Typed.Equations;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Rules;
using Typed.Systems;

namespace Typed;

/// <summary>Linear-quadratic-Gaussian controllers with integral action.</summary>
[UnitRules("q: j/R/C", "r: j/R/C", "integralWeight: i/R/C", "processNoise: R C n", "measurementNoise: R C m")]
public static partial class IntegralControl
{
    /// <summary>
    /// The controller that minimizes the integral, or sum, of xᵀQx + uᵀRu + zᵀWz on a Kalman filter's estimate, where z is the integral of
    /// r − y over time. A constant reference is then met whatever the constant loads and the errors of the model.
    /// </summary>
    /// <param name="plant">The plant.</param>
    /// <param name="q">The weight of the state.</param>
    /// <param name="r">The weight of the input.</param>
    /// <param name="integralWeight">W. An output whose weight is 0 is measured, but not tracked.</param>
    /// <param name="processNoise">As for <c>KalmanFilter</c>.</param>
    /// <param name="measurementNoise">Likewise.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="TypedException">The inputs cannot hold the tracked outputs at any values, or <c>Lqr</c> or <c>KalmanFilter</c> would fail.</exception>
    [NeedsStabilizable]
    public static ContinuousLqgDesign<TState, TInput, TOutput> Lqg<TState, TInput, TOutput>(
        this ContinuousStateSpace<TState, TInput, TOutput> plant,
        [PositiveSemidefinite] IMatrix<TState, TState> q,
        [PositiveDefinite] IMatrix<TInput, TInput> r,
        [PositiveSemidefinite] IMatrix<TOutput, TOutput> integralWeight,
        [PositiveSemidefinite] IMatrix<TState, TState> processNoise,
        [PositiveDefinite] IMatrix<TOutput, TOutput> measurementNoise,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(plant);
        KalmanDesign<TState, TOutput> filter = plant.KalmanFilter(
            processNoise,
            measurementNoise,
            null,
            null,
            cancellationToken
        );
        (ObserverLaw law, Complex[] poles) = Work.Run(
            work => Regulate(plant, q, r, integralWeight, filter.Gain.Dense, work),
            progress,
            cancellationToken
        );
        return new(SystemAnalysis.DiagramOf(plant), law, [.. poles, .. filter.Poles]);
    }

    /// <summary>The same for a discrete plant. Each step adds r − y times the sample time to z.</summary>
    [NeedsStabilizable]
    public static DiscreteLqgDesign<TState, TInput, TOutput> Lqg<TState, TInput, TOutput>(
        this DiscreteStateSpace<TState, TInput, TOutput> plant,
        [PositiveSemidefinite] IMatrix<TState, TState> q,
        [PositiveSemidefinite] IMatrix<TInput, TInput> r,
        [PositiveSemidefinite] IMatrix<TOutput, TOutput> integralWeight,
        [PositiveSemidefinite] IMatrix<TState, TState> processNoise,
        [PositiveSemidefinite] IMatrix<TOutput, TOutput> measurementNoise,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(plant);
        KalmanDesign<TState, TOutput> filter = plant.KalmanFilter(
            processNoise,
            measurementNoise,
            null,
            null,
            cancellationToken
        );
        (ObserverLaw law, Complex[] poles) = Work.Run(
            work => Regulate(plant, q, r, integralWeight, filter.Gain.Dense, work),
            progress,
            cancellationToken
        );
        return new(SystemAnalysis.DiagramOf(plant), law, [.. poles, .. filter.Poles]);
    }

    private static (ObserverLaw Law, Complex[] Poles) Regulate<TState, TInput, TOutput>(
        StateSpace<TState, TInput, TOutput> plant,
        IMatrix<TState, TState> q,
        IMatrix<TInput, TInput> r,
        IMatrix<TOutput, TOutput> integralWeight,
        Dense observer,
        in Work work
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        (Realization system, TimeBase time) = (plant.Matrices, plant.Model.Time);
        (int n, int inputs, int outputs) = (system.Order, system.B.Columns, system.C.Rows);
        Dense ofStates = Weight.Of(q, n, nameof(q), isDefinite: false),
            ofInputs = Weight.Of(r, inputs, nameof(r), isDefinite: !time.IsDiscrete),
            ofIntegrals = Weight.Of(integralWeight, outputs, nameof(integralWeight), isDefinite: false);
        int[] tracked = [.. Indices.All(outputs).Where(k => ofIntegrals[k, k] > 0)];
        if (tracked.Length > inputs)
        {
            throw Failure.From(
                new(
                    DiagnosticIds.NotStabilizable,
                    nameof(integralWeight),
                    $"{Wording.Count(inputs, "input", "inputs")} cannot track {tracked.Length} outputs; give the others 0 in 'integralWeight'"
                )
            );
        }

        double origin = time.Region.Origin();
        Dense errors = time.TimeUnit * Dense.Identity(outputs).RowsAt(tracked);
        Realization augmented = new(
            [
                Dense.OfBlocks(
                    system.A,
                    new(n, tracked.Length),
                    -(errors * system.C),
                    origin * Dense.Identity(tracked.Length)
                ),
            ],
            Dense.Stack(system.B, -(errors * system.D)),
            new(0, n + tracked.Length),
            new(0, inputs)
        );
        var design = OptimalGain.Find(
            augmented,
            Dense.BlockDiagonal(ofStates, ofIntegrals.At(tracked, tracked)),
            ofInputs,
            new(augmented.Order, inputs),
            time.Region,
            RiccatiRole.Control,
            work
        );
        return (ObserverLaw.Integrating(system, design.Gain, observer, errors, origin), [.. design.Poles]);
    }
}
