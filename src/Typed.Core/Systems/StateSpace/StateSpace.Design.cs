using System.Numerics;
using Typed.Arrays;
using Typed.CompilerServices;
using Typed.Contracts;
using Typed.Equations;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;
using Typed.Systems;

namespace Typed;

public abstract partial class StateSpace<TState, TInput, TOutput>
{
    /// <summary>
    /// The gain K that gives A − BK these poles. They may repeat. With several inputs, K is chosen so that the poles
    /// are insensitive to changes in the plant.
    /// </summary>
    /// <param name="poles">
    /// One for each state, with the complex ones in conjugate pairs. Stable modes that cannot be moved stay where they
    /// are: list them, or give that many poles fewer.
    /// </param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="TypedException">The poles are not such a list, or the system is not stabilizable.</exception>
    /// <exception cref="AccuracyException">The poles are so sensitive that rounding the gain moves them.</exception>
    [NeedsStabilizable(ToPlace = true)]
    [Computes(Operation.Placement)]
    public FeedbackDesign<TState, TInput> PlacePoles(
        [ConjugatePairs(OnePerState = true)] IReadOnlyList<Complex> poles,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        (Dense gain, Complex[] placed) = Work.Run(
            work =>
                PolePlacement.Place(
                    Matrices,
                    step => Model.Forward.Reachable(0, step),
                    poles,
                    Model.Region,
                    isDual: false,
                    work
                ),
            progress,
            cancellationToken
        );
        return new(new(gain, Parts.Input, Parts.State), placed);
    }

    /// <summary>The observer gain L that gives A − LC these poles, by the method of <see cref="PlacePoles"/>.</summary>
    /// <inheritdoc cref="PlacePoles" path="/param"/>
    /// <exception cref="TypedException">The poles are not such a list, or the system is not detectable.</exception>
    /// <exception cref="AccuracyException">The poles are so sensitive that rounding the gain moves them.</exception>
    [NeedsStabilizable(ToPlace = true, Dual = true)]
    [Computes(Operation.Placement)]
    public ObserverDesign<TState, TOutput> PlaceObserverPoles(
        [ConjugatePairs(OnePerState = true)] IReadOnlyList<Complex> poles,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        (Dense gain, Complex[] placed) = Work.Run(
            work =>
                PolePlacement.Place(
                    Matrices.Dual(),
                    step => Model.Forward.Observable(0, step),
                    poles,
                    Model.Region,
                    isDual: true,
                    work
                ),
            progress,
            cancellationToken
        );
        return new(new(gain.Transpose(), Parts.State, Parts.Output), placed);
    }

    private protected LqrDesign<TState, TInput> Regulator(
        IMatrix<TState, TState> q,
        IMatrix<TInput, TInput> r,
        IMatrix<TState, TInput>? cross,
        in Work work
    )
    {
        int inputs = Matrices.B.Columns;
        var design = OptimalGain.Find(
            Matrices,
            Weight.Of(q, Order, nameof(q), isDefinite: false),
            Weight.Of(r, inputs, nameof(r), isDefinite: !IsDiscrete),
            Arguments.OrZero(cross, Order, inputs, nameof(cross)),
            Model.Region,
            RiccatiRole.Control,
            work
        );
        return new(
            new(design.Gain, Parts.Input, Parts.State),
            new(design.Solution, Parts.State, Parts.State),
            design.Poles
        );
    }

    private protected KalmanDesign<TState, TOutput> Estimator(
        IMatrix<TState, TState> processNoise,
        IMatrix<TOutput, TOutput> measurementNoise,
        IMatrix<TState, TOutput>? cross,
        in Work work
    )
    {
        Dense c = Matrices.C,
            q = Weight.Of(processNoise, Order, nameof(processNoise), isDefinite: false),
            r = Weight.Of(measurementNoise, c.Rows, nameof(measurementNoise), isDefinite: !IsDiscrete),
            s = Arguments.OrZero(cross, Order, c.Rows, nameof(cross));
        if (cross is not null && OptimalGain.JointFault(q, r, s) is { } fault)
        {
            throw Failure.From(
                fault with
                {
                    Sentence =
                        "'cross' is too large for the two noises: their joint covariance has a negative eigenvalue",
                }
            );
        }

        var design = OptimalGain.Find(Matrices.Dual(), q, r, s, Model.Region, RiccatiRole.Estimation, work);
        Extended seen = (Extended)c * design.Solution;
        Dense update = IsDiscrete
            ? Lu.SolveExtended((seen * c.Transpose()) + r, seen)?.High
                ?? throw Failure.Singular(
                    nameof(measurementNoise),
                    "The covariance of the innovation, CPC' + R, is singular"
                )
            : new Dense(c.Rows, Order);
        return new(
            new(design.Gain.Transpose(), Parts.State, Parts.Output),
            new(update.Transpose(), Parts.State, Parts.Output),
            new(design.Solution, Parts.State, Parts.State),
            design.Poles
        );
    }

    private protected Realization WithStateFeedback(IMatrix<TInput, TState> gain) =>
        Connection.StateFeedback(Matrices, Arguments.Shaped(gain, Matrices.B.Columns, Order, nameof(gain)));

    private protected Realization Controller(
        IMatrix<TInput, TState> feedbackGain,
        IMatrix<TState, TOutput> observerGain
    ) =>
        Connection.ObserverController(
            Matrices,
            Arguments.Shaped(feedbackGain, Matrices.B.Columns, Order, nameof(feedbackGain)),
            Arguments.Shaped(observerGain, Order, Matrices.C.Rows, nameof(observerGain))
        );
}
