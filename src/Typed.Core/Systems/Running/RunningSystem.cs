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
/// A discrete system that holds its state and is stepped. A step is one product with [A B; C D], and allocates nothing unless it returns
/// a <see cref="Dynamic"/> vector. It serves one thread at a time.
/// </summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
[UnitRules]
public sealed class RunningSystem<TState, TInput, TOutput>
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    private readonly Dense _whole;
    private readonly SystemParts _parts;
    private readonly int _order;

    /// <summary>[x; u].</summary>
    private readonly double[] _given;

    /// <summary>[the next x; y].</summary>
    private readonly double[] _result;

    internal RunningSystem(Realization system, in TState initial)
    {
        (_whole, _parts, _order) = (system.Whole, system.Parts, system.Order);
        (_given, _result) = (new double[_whole.Columns], new double[_whole.Rows]);
        Signal.Copy(Signal.OrZero(Vectors.Span(in initial), _order, nameof(initial)), _given);
    }

    /// <summary>The state from which the next step starts.</summary>
    public TState State => Vectors.Result<TState>(StateEntries, "The state", _parts.State);

    /// <summary>The same, without allocating even if it is not inline. The next step overwrites it.</summary>
    public ReadOnlySpan<double> StateEntries => _given.AsSpan(0, _order);

    /// <summary>Returns y = Cx + Du, and moves on to Ax + Bu.</summary>
    /// <exception cref="TypedException">The input is not finite, or the state overflows. It is then as it was.</exception>
    public TOutput Step(in TInput input) =>
        Vectors.Result<TOutput>(Advance(Vectors.Span(in input)), "The output", _parts.Output);

    /// <summary>The same for one input and one output, as numbers.</summary>
    [OverloadResolutionPriority(-1)]
    public double Step(double input)
    {
        Guard.Length(1, _result.Length - _order, "output");
        return Advance([input])[0];
    }

    /// <summary>The same in the caller's own memory, for ports that are not inline.</summary>
    public void Step(ReadOnlySpan<double> input, Span<double> output)
    {
        Guard.Length(output.Length, _result.Length - _order, nameof(output));
        Advance(input).CopyTo(output);
    }

    /// <summary>Sets the state. The default is zero.</summary>
    public void Reset(in TState state = default) =>
        Signal.Copy(Signal.OrZero(Vectors.Span(in state), _order, nameof(state)), _given);

    /// <summary>The state.</summary>
    public override string ToString() =>
        Display.Members(nameof(RunningSystem<,,>), (nameof(State), Vectors.Labelled(State)));

    private ReadOnlySpan<double> Advance(scoped ReadOnlySpan<double> input)
    {
        Signal.Checked(input, _given.Length - _order, nameof(input)).CopyTo(_given.AsSpan(_order));
        Product.Apply(_result, _whole, _given);
        if (!Vectorized.IsFinite(_result))
        {
            throw Failure.Overflow("The state");
        }

        _result.AsSpan(0, _order).CopyTo(_given);
        return _result.AsSpan(_order);
    }
}
