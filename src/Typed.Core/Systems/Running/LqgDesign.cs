using System.Numerics;
using Typed.Contracts;
using Typed.Matrices;
using Typed.Printing;
using Typed.Rules;
using Typed.Systems;

namespace Typed;

/// <summary>
/// The controller u = −Kx̂ − Kᵢz, where x̂ is a Kalman filter's estimate and z the integral of the tracked components of r − y.
/// </summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
[UnitRules("Gain: R/C", "ObserverGain: R/C/D")]
public abstract class LqgDesign<TState, TInput, TOutput>
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    private protected LqgDesign(ObserverLaw law, IEnumerable<Complex> poles)
    {
        Law = law;
        Poles = poles.OrderBy(pole => pole.Real).ThenBy(pole => pole.Imaginary).ToValueList();
    }

    /// <summary>K.</summary>
    public Matrix<TInput, TState> Gain =>
        new(-Law.Command.ColumnRange(0, Law.Plant.Order), Law.Plant.Parts.Input, Law.Plant.Parts.State);

    /// <summary>Kᵢ, with a column for each tracked output.</summary>
    public Matrix<TInput, Dynamic> IntegralGain => new(-Law.Command.ColumnRange(Law.Plant.Order, Integrals));

    /// <summary>The filter's gain L.</summary>
    public Matrix<TState, TOutput> ObserverGain =>
        new(Law.Update.Slice(0, Law.Update.Rows + Law.Command.Rows, Law.Plant.Order, Law.Plant.C.Rows));

    /// <summary>The closed loop's poles: the regulator's and the filter's.</summary>
    public IReadOnlyList<Complex> Poles { get; }

    private protected ObserverLaw Law { get; }

    private int Integrals => Law.Update.Rows - Law.Plant.Order;

    private protected string Describe(string kind) =>
        Display.Members(
            kind,
            (nameof(Gain), Gain),
            (nameof(IntegralGain), IntegralGain),
            (nameof(ObserverGain), ObserverGain),
            (nameof(Poles), Poles)
        );

    /// <summary>The controller, and the loop from r to y that it closes round the plant.</summary>
    private protected (Diagram Controller, Diagram ClosedLoop) Diagrams(Diagram plant)
    {
        Diagram controller = Diagram.Of(Law.Controller()) with
        {
            Input = plant.Output.Then(plant.Output),
            Output = plant.Input,
            StateParts = MatrixParts.Joined(plant.StateParts, [Integrals]),
            SampleTime = plant.SampleTime,
        };
        int outputs = plant.Output.Count;
        Diagram closed = controller
            .Connect(Link.Series, plant, nameof(plant))
            .Feedback(
                Diagram.Gain(1, outputs, "gain"),
                FeedbackSign.Positive,
                null,
                [.. Enumerable.Range(outputs, outputs)]
            );
        return (controller, closed.Inputs<TOutput, TOutput>(isFirst: true));
    }
}

/// <summary>The same in continuous time.</summary>
/// <inheritdoc cref="LqgDesign{TState, TInput, TOutput}" path="/typeparam"/>
public sealed class ContinuousLqgDesign<TState, TInput, TOutput> : LqgDesign<TState, TInput, TOutput>
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    internal ContinuousLqgDesign(Diagram plant, ObserverLaw law, IEnumerable<Complex> poles)
        : base(law, poles)
    {
        (Diagram controller, Diagram closed) = Diagrams(plant);
        (Controller, ClosedLoop) = (new(controller), new(closed));
    }

    /// <summary>From the reference and then the measurement, to the plant's input.</summary>
    public ContinuousStateSpace<Joined<TState, Dynamic>, Joined<TOutput, TOutput>, TInput> Controller { get; }

    /// <summary>From the reference to the plant's output. The plant's states are last.</summary>
    public ContinuousStateSpace<Joined<Joined<TState, Dynamic>, TState>, TOutput, TOutput> ClosedLoop { get; }

    /// <summary>The gains and the poles.</summary>
    public override string ToString() => Describe(nameof(ContinuousLqgDesign<,,>));
}

/// <summary>The same in discrete time.</summary>
/// <inheritdoc cref="LqgDesign{TState, TInput, TOutput}" path="/typeparam"/>
[UnitRules]
public sealed class DiscreteLqgDesign<TState, TInput, TOutput> : LqgDesign<TState, TInput, TOutput>
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    internal DiscreteLqgDesign(Diagram plant, ObserverLaw law, IEnumerable<Complex> poles)
        : base(law, poles)
    {
        (Diagram controller, Diagram closed) = Diagrams(plant);
        (Controller, ClosedLoop) = (new(controller), new(closed));
    }

    /// <summary>From the reference and then the measurement, to the plant's input.</summary>
    public DiscreteStateSpace<Joined<TState, Dynamic>, Joined<TOutput, TOutput>, TInput> Controller { get; }

    /// <summary>From the reference to the plant's output. The plant's states are last.</summary>
    public DiscreteStateSpace<Joined<Joined<TState, Dynamic>, TState>, TOutput, TOutput> ClosedLoop { get; }

    /// <summary>The gains and the poles.</summary>
    public override string ToString() => Describe(nameof(DiscreteLqgDesign<,,>));

    /// <summary>The running controller. Its integrals do not wind up while the applied input differs from its command.</summary>
    /// <param name="inputBounds">The bounds to which it clips the input.</param>
    /// <param name="initial">The first estimate. The default is zero.</param>
    public RunningObserverController<TState, TInput, TOutput> Start(
        IReadOnlyList<ComponentBound>? inputBounds = null,
        TState initial = default
    )
    {
        // They unwind a few times faster than the loop's slowest mode: soon enough, yet not at once on every spike.
        const double Haste = 4;
        double slowest = Poles.Select(pole => pole.Magnitude).DefaultIfEmpty().Max();
        return new(Law.WithAntiWindup(1 - Math.Pow(slowest, Haste)), inputBounds, in initial);
    }
}
