using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Printing;
using Typed.Rules;
using Typed.Systems;
using Typed.Systems.Synthesis;
using static Typed.SystemAnalysis;

namespace Typed;

/// <summary>H∞ and H2 synthesis.</summary>
public static class OptimalControl
{
    private const double DefaultTolerance = 0.01;

    /// <summary>
    /// A controller u = Ky that makes the loop stable, with an H∞ norm from w to z within a tolerance of the least. The plant goes from
    /// [w; u] to [z; y], and <c>plant.LowerLinearFractional(controller)</c> is the loop.
    /// </summary>
    /// <param name="plant">The plant, with its weights.</param>
    /// <param name="tolerance">The share by which the norm may pass the optimum. A smaller one gives the controller faster poles.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="TypedException">No controller stabilizes the plant, or the problem is singular. The message gives the cure.</exception>
    /// <exception cref="AccuracyException">The problem is too ill-conditioned.</exception>
    public static OptimalDesign<ContinuousStateSpace<Dynamic, TSensor, TControl>> HInfinityController<
        TState,
        TDisturbance,
        TControl,
        TError,
        TSensor
    >(
        this ContinuousStateSpace<TState, Joined<TDisturbance, TControl>, Joined<TError, TSensor>> plant,
        double tolerance = DefaultTolerance,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TState : struct, IDimension<TState>
        where TDisturbance : struct, IDimension<TDisturbance>
        where TControl : struct, IDimension<TControl>
        where TError : struct, IDimension<TError>
        where TSensor : struct, IDimension<TSensor>
    {
        (Realization controller, double norm, double bound) = Work.Run(
            work => For(plant).HInfinity(tolerance, work),
            progress,
            cancellationToken
        );
        return new(new(controller), norm, bound);
    }

    /// <summary>The controller u = Ky that makes the loop stable with the least H2 norm from w to z.</summary>
    /// <exception cref="TypedException">No controller stabilizes the plant, or the problem is singular. The message gives the cure.</exception>
    /// <exception cref="AccuracyException">The problem is too ill-conditioned.</exception>
    public static OptimalDesign<ContinuousStateSpace<Dynamic, TSensor, TControl>> H2Controller<
        TState,
        TDisturbance,
        TControl,
        TError,
        TSensor
    >(
        this ContinuousStateSpace<TState, Joined<TDisturbance, TControl>, Joined<TError, TSensor>> plant,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TState : struct, IDimension<TState>
        where TDisturbance : struct, IDimension<TDisturbance>
        where TControl : struct, IDimension<TControl>
        where TError : struct, IDimension<TError>
        where TSensor : struct, IDimension<TSensor>
    {
        (Realization controller, double norm, double bound) = Work.Run(
            work => For(plant).H2(work),
            progress,
            cancellationToken
        );
        return new(new(controller), norm, bound);
    }

    /// <summary>
    /// The controller u = K(r − y) that brings the H∞ norm of [W₁S; W₂KS; W₃T] near its least. A weight with one input and one output
    /// acts on each channel.
    /// </summary>
    /// <param name="plant">The plant.</param>
    /// <param name="errorWeight">W₁, which is large where the error must be small. It must be stable.</param>
    /// <param name="inputWeight">W₂, on the plant's input. It must not vanish at high frequencies.</param>
    /// <param name="outputWeight">W₃, on the plant's output; or null for none.</param>
    /// <param name="tolerance">The share by which the norm may pass the optimum. A smaller one gives the controller faster poles.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="TypedException">No controller stabilizes the plant, or the problem is singular. The message gives the cure.</exception>
    /// <exception cref="AccuracyException">The problem is too ill-conditioned.</exception>
    public static OptimalDesign<ContinuousStateSpace<Dynamic, TOutput, TInput>> MixedSensitivity<
        TState,
        TInput,
        TOutput
    >(
        this ContinuousStateSpace<TState, TInput, TOutput> plant,
        ContinuousStateSpace<Dynamic, Dynamic, Dynamic> errorWeight,
        ContinuousStateSpace<Dynamic, Dynamic, Dynamic> inputWeight,
        ContinuousStateSpace<Dynamic, Dynamic, Dynamic>? outputWeight = null,
        double tolerance = DefaultTolerance,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        Synthesizer weighted = Weighted(
            DiagramOf(plant),
            plant.Model.Time,
            DiagramOf(errorWeight),
            DiagramOf(inputWeight),
            outputWeight is null ? null : DiagramOf(outputWeight)
        );
        (Realization controller, double norm, double bound) = Work.Run(
            work => weighted.HInfinity(tolerance, work),
            progress,
            cancellationToken
        );
        return new(new(controller), norm, bound);
    }

    /// <summary>The same in discrete time.</summary>
    public static OptimalDesign<DiscreteStateSpace<Dynamic, TSensor, TControl>> HInfinityController<
        TState,
        TDisturbance,
        TControl,
        TError,
        TSensor
    >(
        this DiscreteStateSpace<TState, Joined<TDisturbance, TControl>, Joined<TError, TSensor>> plant,
        double tolerance = DefaultTolerance,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TState : struct, IDimension<TState>
        where TDisturbance : struct, IDimension<TDisturbance>
        where TControl : struct, IDimension<TControl>
        where TError : struct, IDimension<TError>
        where TSensor : struct, IDimension<TSensor>
    {
        (Realization controller, double norm, double bound) = Work.Run(
            work => For(plant).HInfinity(tolerance, work),
            progress,
            cancellationToken
        );
        return new(new(controller, plant.Model.Time), norm, bound);
    }

    /// <summary>The same in discrete time.</summary>
    public static OptimalDesign<DiscreteStateSpace<Dynamic, TSensor, TControl>> H2Controller<
        TState,
        TDisturbance,
        TControl,
        TError,
        TSensor
    >(
        this DiscreteStateSpace<TState, Joined<TDisturbance, TControl>, Joined<TError, TSensor>> plant,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TState : struct, IDimension<TState>
        where TDisturbance : struct, IDimension<TDisturbance>
        where TControl : struct, IDimension<TControl>
        where TError : struct, IDimension<TError>
        where TSensor : struct, IDimension<TSensor>
    {
        (Realization controller, double norm, double bound) = Work.Run(
            work => For(plant).H2(work),
            progress,
            cancellationToken
        );
        return new(new(controller, plant.Model.Time), norm, bound);
    }

    /// <summary>The same in discrete time.</summary>
    public static OptimalDesign<DiscreteStateSpace<Dynamic, TOutput, TInput>> MixedSensitivity<TState, TInput, TOutput>(
        this DiscreteStateSpace<TState, TInput, TOutput> plant,
        DiscreteStateSpace<Dynamic, Dynamic, Dynamic> errorWeight,
        DiscreteStateSpace<Dynamic, Dynamic, Dynamic> inputWeight,
        DiscreteStateSpace<Dynamic, Dynamic, Dynamic>? outputWeight = null,
        double tolerance = DefaultTolerance,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        Synthesizer weighted = Weighted(
            DiagramOf(plant),
            plant.Model.Time,
            DiagramOf(errorWeight),
            DiagramOf(inputWeight),
            outputWeight is null ? null : DiagramOf(outputWeight)
        );
        (Realization controller, double norm, double bound) = Work.Run(
            work => weighted.HInfinity(tolerance, work),
            progress,
            cancellationToken
        );
        return new(new(controller, plant.Model.Time), norm, bound);
    }

    private static Synthesizer For<TState, TDisturbance, TControl, TError, TSensor>(
        StateSpace<TState, Joined<TDisturbance, TControl>, Joined<TError, TSensor>> plant
    )
        where TState : struct, IDimension<TState>
        where TDisturbance : struct, IDimension<TDisturbance>
        where TControl : struct, IDimension<TControl>
        where TError : struct, IDimension<TError>
        where TSensor : struct, IDimension<TSensor>
    {
        Diagram ports = DiagramOf(plant);
        return new(
            new(
                plant.Matrices,
                ports.Input.Divide<TDisturbance, TControl>().Second.Count,
                ports.Output.Divide<TError, TSensor>().Second.Count
            ),
            plant.Model.Time
        );
    }

    /// <summary>The plant from [r; u] to [W₁e; W₂u; W₃y; e], where e = r − y.</summary>
    private static Synthesizer Weighted(
        Diagram plant,
        TimeBase time,
        Diagram errorWeight,
        Diagram inputWeight,
        Diagram? outputWeight
    )
    {
        (int outputs, int inputs) = plant.Counts;
        Realization g = plant.System;
        Realization signals = new(
            [g.A],
            Dense.Beside(new(g.Order, outputs), g.B),
            new[] { -g.C, new(inputs, g.Order), g.C, -g.C }.Aggregate(Dense.Stack),
            new[]
            {
                Dense.Beside(Dense.Identity(outputs), -g.D),
                Dense.Beside(new(inputs, outputs), Dense.Identity(inputs)),
                Dense.Beside(new(outputs, outputs), g.D),
                Dense.Beside(Dense.Identity(outputs), -g.D),
            }.Aggregate(Dense.Stack)
        );
        Diagram Spread(Diagram weight, int count, string name)
        {
            plant.RequireTimeOf(weight, name);
            new Spectrum(weight.System.A, name, time.Region.Scaling()).RequireStable(time.Region);
            return weight.Counts.Inputs == count ? Diagram.Of(weight.System)
                : weight.Counts == (1, 1) ? Diagram.Diagonal(Enumerable.Repeat(Diagram.Of(weight.System), count))
                : throw Failure.Shape(
                    name,
                    $"'{name}' has {Wording.Count(weight.Counts.Inputs, "input", "inputs")}, but must have {Wording.Number(count)}, or one input and one output"
                );
        }

        var weights = Diagram.Diagonal([
            Spread(errorWeight, outputs, nameof(errorWeight)),
            Spread(inputWeight, inputs, nameof(inputWeight)),
            outputWeight is null
                ? Diagram.Of(Realization.OfGain(new(0, outputs)))
                : Spread(outputWeight, outputs, nameof(outputWeight)),
            Diagram.Of(Realization.OfGain(Dense.Identity(outputs))),
        ]);
        return new(new(Connection.Series(signals, weights.System), inputs, outputs), time);
    }
}

/// <summary>A controller, with what it achieves and what none can beat.</summary>
/// <typeparam name="TSystem">The controller's type.</typeparam>
/// <param name="Controller">The controller, which has as many states as the plant with its weights.</param>
/// <param name="Norm">The norm of the loop that it closes, as measured on that loop.</param>
/// <param name="LowerBound">No controller that makes the loop stable has a lower norm.</param>
public sealed record OptimalDesign<TSystem>(TSystem Controller, double Norm, double LowerBound)
{
    /// <summary>Whether the values are equal, those that define the controller included.</summary>
    public bool Equals(OptimalDesign<TSystem>? other) =>
        other is not null
        && Contents.AreEqual(Controller, other.Controller)
        && (Norm, LowerBound).Equals((other.Norm, other.LowerBound));

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Contents.Hash(Controller), Norm, LowerBound);

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(OptimalDesign<>),
            (nameof(Norm), Norm),
            (nameof(LowerBound), LowerBound),
            (nameof(Controller), Controller)
        );
}
