using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Contracts;
using Typed.Errors;
using Typed.Matrices;
using Typed.Printing;
using Typed.Systems;

namespace Typed;

/// <summary>What one step of a predictive controller gives.</summary>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <param name="Input">The input to apply. It is within its hard bounds, whatever the status.</param>
/// <param name="Status">Unless it is optimal, the input follows the last optimal plan, with feedback, and after that the regulator.</param>
[UnitRules]
public readonly record struct PredictiveStep<TInput>(TInput Input, OptimizationStatus Status)
    where TInput : struct, IDimension<TInput>;

/// <summary>
/// A predictive controller of a linear plant. A step adds or drops at most <see cref="IterationLimit"/> constraints, and allocates nothing
/// unless it returns a <see cref="Dynamic"/> vector. It serves one thread at a time.
/// </summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
[UnitRules]
public sealed class RunningPredictiveController<TState, TInput, TOutput>
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    private readonly Planner _planner;
    private readonly SystemParts _parts;

    internal RunningPredictiveController(Planner planner, SystemParts parts) => (_planner, _parts) = (planner, parts);

    /// <summary>The most constraints that a step adds or drops.</summary>
    public int IterationLimit => _planner.IterationLimit;

    /// <summary>How many the last step did.</summary>
    public int Iterations => _planner.Iterations;

    /// <summary>The cost of the last step's plan, penalties included; or infinity if it was not optimal.</summary>
    public double Cost => _planner.Cost;

    /// <summary>The input that takes the state to zero at the least cost within the bounds.</summary>
    /// <exception cref="TypedException">The state is not finite. The controller is then as it was.</exception>
    public PredictiveStep<TInput> Step(in TState state) => Result(_planner.Regulate(Vectors.Span(in state)));

    /// <summary>
    /// The input that takes the outputs to a reference. What the model failed to predict is taken for a constant disturbance, so no
    /// offset stays. Call it at every step.
    /// </summary>
    /// <param name="state">The state, or an estimate of it.</param>
    /// <param name="reference">What the outputs should be.</param>
    /// <param name="measurement">The outputs as measured. Give them if the state is an estimate, whose own offset is then removed too.</param>
    /// <exception cref="TypedException">A number is not finite. The controller is then as it was.</exception>
    public PredictiveStep<TInput> Track(in TState state, in TOutput reference, TOutput? measurement = null)
    {
        TOutput measured = measurement.GetValueOrDefault();
        return Result(
            _planner.Track(
                Vectors.Span(in state),
                Vectors.Span(in reference),
                measurement is null ? [] : Vectors.Span(in measured)
            )
        );
    }

    /// <summary><see cref="Step(in TState)"/> in the caller's own memory, for signals that are not inline.</summary>
    public OptimizationStatus Step(ReadOnlySpan<double> state, Span<double> input)
    {
        Guard.Length(input.Length, _planner.Input.Length, nameof(input));
        return Written(_planner.Regulate(state), input);
    }

    /// <summary>The same for tracking. The measurement may be empty.</summary>
    public OptimizationStatus Track(
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> reference,
        ReadOnlySpan<double> measurement,
        Span<double> input
    )
    {
        Guard.Length(input.Length, _planner.Input.Length, nameof(input));
        return Written(_planner.Track(state, reference, measurement), input);
    }

    /// <summary>
    /// Tells what the plant got in place of the last step's input; or, before the first step, what it gets now. The rates and the
    /// disturbance are reckoned from it.
    /// </summary>
    public void SetAppliedInput(in TInput input) => SetAppliedInput(Vectors.Span(in input));

    /// <inheritdoc cref="SetAppliedInput(in TInput)"/>
    [OverloadResolutionPriority(-1)]
    public void SetAppliedInput(ReadOnlySpan<double> input) =>
        Signal.Checked(input, _planner.Input.Length, nameof(input)).CopyTo(_planner.Input);

    /// <summary>The inputs and the states that the last step planned, over the horizon. This allocates.</summary>
    public (IReadOnlyList<TInput> Inputs, IReadOnlyList<TState> States) Plan()
    {
        (Dense inputs, Dense states) = _planner.Plan();
        return (
            Vectors.FromRows<TInput>(inputs, _parts.Input).ToValueList(Vectors.Labelled),
            Vectors.FromRows<TState>(states, _parts.State).ToValueList(Vectors.Labelled)
        );
    }

    /// <summary>Forgets the plan, the disturbances and the last input.</summary>
    public void Reset() => _planner.Reset();

    /// <summary>The cost of the last plan, and the work that it took.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(RunningPredictiveController<,,>),
            (nameof(Cost), Cost),
            (nameof(Iterations), Iterations),
            (nameof(IterationLimit), IterationLimit)
        );

    private PredictiveStep<TInput> Result(OptimizationStatus status) =>
        new(Vectors.Result<TInput>(_planner.Input, "The input", _parts.Input), status);

    private OptimizationStatus Written(OptimizationStatus status, Span<double> input)
    {
        _planner.Input.CopyTo(input);
        return status;
    }
}
