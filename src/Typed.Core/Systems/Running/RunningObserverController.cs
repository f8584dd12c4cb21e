using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Contracts;
using Typed.Errors;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Printing;
using Typed.Systems;

namespace Typed;

/// <summary>
/// State feedback on an observer's estimate, perhaps with integral action. The observer is told the input that the plant really got, so
/// saturation does not mislead it. A step is two small products, and allocates nothing unless it returns a <see cref="Dynamic"/> vector. It
/// serves one thread at a time.
/// </summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
[UnitRules]
public sealed class RunningObserverController<TState, TInput, TOutput>
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    private readonly ObserverLaw _law;
    private readonly Saturation _limits;
    private readonly Dense _integralsFor;

    /// <summary>[x̂; z; u; y; r] of the last step, where z holds the integrals and u is the input as applied.</summary>
    private readonly double[] _last;
    private readonly double[] _next;
    private readonly double[] _command;
    private bool _hasStepped;

    internal RunningObserverController(ObserverLaw law, IReadOnlyList<ComponentBound>? inputBounds, in TState initial)
    {
        (_law, _limits) = (law, Saturation.Of<TInput>(inputBounds, law.Command.Rows, nameof(inputBounds)));
        _integralsFor = law.IntegralsFor();
        (_last, _next, _command) = (
            new double[law.Update.Columns],
            new double[law.Update.Rows],
            new double[law.Command.Rows]
        );
        Signal.Copy(Signal.OrZero(Vectors.Span(in initial), law.Plant.Order, nameof(initial)), _last);
    }

    /// <summary>The estimate on which the last input was based.</summary>
    public TState Estimate => Vectors.Result<TState>(EstimateEntries, "The estimate", _law.Plant.Parts.State);

    /// <summary>The same, without allocating even if it is not inline. The next step overwrites it.</summary>
    public ReadOnlySpan<double> EstimateEntries => _last.AsSpan(0, _law.Plant.Order);

    private int Outputs => _law.Plant.C.Rows;

    private Span<double> Input => _last.AsSpan(_next.Length, _command.Length);

    /// <summary>The input for this step, within its bounds.</summary>
    /// <param name="measurement">The plant's output at this step.</param>
    /// <param name="reference">What the output should be. The default is zero.</param>
    /// <exception cref="TypedException">A number is not finite. The controller is then as it was.</exception>
    public TInput Step(in TOutput measurement, in TOutput reference = default) =>
        Vectors.Result<TInput>(
            Advance(Vectors.Span(in measurement), Vectors.Span(in reference)),
            "The input",
            _law.Plant.Parts.Input
        );

    /// <summary>The same in the caller's own memory, for ports that are not inline. An empty reference is zero.</summary>
    public void Step(ReadOnlySpan<double> measurement, ReadOnlySpan<double> reference, Span<double> input)
    {
        Guard.Length(input.Length, _command.Length, nameof(input));
        Advance(measurement, reference).CopyTo(input);
    }

    /// <summary>Tells what the plant got in place of the last step's input. Before the first step, it sets the integrals so that the controller takes over from this input without a bump.</summary>
    public void SetAppliedInput(in TInput input) => SetAppliedInput(Vectors.Span(in input));

    /// <inheritdoc cref="SetAppliedInput(in TInput)"/>
    [OverloadResolutionPriority(-1)]
    public void SetAppliedInput(ReadOnlySpan<double> input)
    {
        Signal.Checked(input, _command.Length, nameof(input)).CopyTo(Input);
        if (!_hasStepped)
        {
            Product.Apply(_command, _law.Command.Block.ColumnRange(0, _law.Plant.Order), EstimateEntries);
            Vectorized.Scale(_command, -1);
            Vectorized.AddScaled(_command, 1, input);
            Product.Apply(_last.AsSpan(_law.Plant.Order, _integralsFor.Rows), _integralsFor, _command);
        }
    }

    /// <summary>Starts again from an estimate, which is zero by default, and with no integral.</summary>
    public void Reset(in TState estimate = default)
    {
        Signal.Copy(Signal.OrZero(Vectors.Span(in estimate), _law.Plant.Order, nameof(estimate)), _last);
        _hasStepped = false;
    }

    /// <summary>The estimate.</summary>
    public override string ToString() =>
        Display.Members(nameof(RunningObserverController<,,>), (nameof(Estimate), Vectors.Labelled(Estimate)));

    /// <summary>The update for the last step waits until now, when its applied input is known.</summary>
    private ReadOnlySpan<double> Advance(ReadOnlySpan<double> measurement, ReadOnlySpan<double> reference)
    {
        Signal.Checked(measurement, Outputs, nameof(measurement));
        Signal.OrZero(reference, Outputs, nameof(reference));
        if (_hasStepped)
        {
            Product.Apply(_next, _law.Update, _last);
        }
        else
        {
            _last.AsSpan(0, _next.Length).CopyTo(_next);
        }

        Product.Apply(_command, _law.Command, _next);
        for (int i = 0; i < _command.Length && !reference.IsEmpty; i++)
        {
            _command[i] += Vectorized.Dot(_law.Feedforward.Row(i), reference);
        }

        if (!Vectorized.IsFinite(_next) || !Vectorized.IsFinite(_command))
        {
            throw Failure.Overflow("The estimate");
        }

        _limits.Clip(_command);
        _next.CopyTo(_last, 0);
        _command.CopyTo(Input);
        measurement.CopyTo(_last.AsSpan(^(2 * Outputs)));
        Signal.Copy(reference, _last.AsSpan(^Outputs));
        _hasStepped = true;
        return _command;
    }
}
