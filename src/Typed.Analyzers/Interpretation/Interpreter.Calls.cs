using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;

namespace Typed.Analyzers.Interpretation;

// Calls, and the way into the project's own methods.
internal sealed partial class Interpreter
{
    private static bool IsBase(IOperation? instance) => instance?.Syntax is BaseExpressionSyntax;

    private Operand[] ArgumentsOf(ImmutableArray<IArgumentOperation> arguments)
    {
        Operand Argument(IArgumentOperation argument)
        {
            Place? place = argument.Parameter?.RefKind is RefKind.Ref or RefKind.Out ? Locate(argument.Value) : null;
            return new(
                place is null ? Evaluate(argument.Value)
                    : argument.Parameter!.RefKind == RefKind.Out ? Value.Outside
                    : Load(place),
                argument.Value,
                argument.Parameter,
                place
            );
        }

        // They are evaluated in the order in which they are written.
        return [.. arguments.Select(Argument).ToList().OrderBy(argument => argument.Parameter?.Ordinal)];
    }

    private Value Call(IInvocationOperation call)
    {
        // The compiler may leave out a conditional call, arguments and all.
        if (Attributes.Find(call.TargetMethod, "ConditionalAttribute", "System.Diagnostics") is not null)
        {
            State skipped = _state.Copy();
            ImmutableList<Doubt> doubts = _state.Doubts;
            _state.Doubts = doubts.Add(Doubt.Lasting());
            InvokeOutside(
                new(
                    call,
                    call.TargetMethod,
                    call.Instance is null ? null : ReceiverOf(call.Instance),
                    ArgumentsOf(call.Arguments)
                )
            );
            _state = Merge(skipped, _state)!;
            _state.Doubts = doubts;
            return Value.Derived;
        }

        Operand? receiver = call.Instance is null ? null : ReceiverOf(call.Instance);
        IMethodSymbol? target =
            call.IsVirtual && !IsBase(call.Instance)
                ? Members.Dispatch(call.TargetMethod, (receiver?.Value as Instance)?.Type)
                : call.TargetMethod;
        return Invoke(
            new(call, target ?? call.TargetMethod, receiver, ArgumentsOf(call.Arguments)),
            isResolved: target is not null
        );
    }

    private static bool IsResolved(Invocation call) =>
        !Members.IsOverridable(call.Member)
        || call.Receiver?.Value is Instance { Type: not null }
        || IsBase(call.Receiver?.Expression);

    private Value Invoke(Invocation call) => Invoke(call, IsResolved(call));

    /// <param name="call">The call.</param>
    /// <param name="isResolved">
    /// Whether its member is the one that runs, and not one that an unknown class overrides.
    /// </param>
    private Value Invoke(Invocation call, bool isResolved)
    {
        CheckContracts(call);
        if ((InvokeLibrary(call) ?? (IsFramework(call.Member) ? InvokeFramework(call) : null)) is { } known)
        {
            return known;
        }

        IMethodSymbol? method = call.Member as IMethodSymbol ?? (call.Member as IPropertySymbol)?.GetMethod;
        Value? result = method switch
        {
            { MethodKind: MethodKind.DelegateInvoke } when call.Receiver?.Value is Closure closure => InvokeDelegate(
                closure,
                call.Operation,
                Passed(call)
            ),
            { MethodKind: MethodKind.LocalFunction } => LocalFunction(method) is { } function
                ? InvokeDelegate(function, call.Operation, Passed(call)) ?? Lose(function, InvokeOutside(call))
                : null,
            { MethodKind: MethodKind.Constructor } when call.Receiver is { } self => Chain(method, self, call),
            { Name: "<Clone>$" } when call.Receiver?.Value is Instance original => Clone(original),
            not null when isResolved => InvokeOwn(method, call),
            _ => null,
        };
        return result ?? InvokeOutside(call);
    }

    private static Value[] Passed(Invocation call) =>
        [.. call.Arguments.Select(argument => argument.Place ?? argument.Value)];

    private void InvokeSetter(PropertyPlace property, Value value)
    {
        IMethodSymbol? setter = ((IPropertySymbol)property.Call.Member).SetMethod;
        Invocation call = property.Call with
        {
            Arguments = [.. property.Call.Arguments, new(value, property.Reference)],
        };
        CheckContracts(property.Call);
        if (setter is null || !IsResolved(call) || InvokeOwn(setter, call) is null)
        {
            InvokeOutside(call with { Member = (ISymbol?)setter ?? call.Member });
            ForgetObject(setter is { IsInitOnly: true } ? call.Receiver?.Value : null);
        }
    }

    /// <summary>Enters a method of the project, or returns null.</summary>
    private Value? InvokeOwn(IMethodSymbol method, Invocation call)
    {
        if (Enter(method, call.Operation, call.Receiver?.Value, Passed(call)) is not (Value result, var self))
        {
            return null;
        }

        // Whether a changed struct is the variable or a defensive copy of it is not followed.
        if (call.Receiver is { Place: { } place } receiver && self != receiver.Value)
        {
            Store(
                place,
                method.IsInitOnly || method.MethodKind == MethodKind.PropertySet
                    ? self ?? Value.Derived
                    : Lose(receiver.Value, Value.Derived)
            );
        }

        return method.ReturnsByRef || method.ReturnsByRefReadonly ? Lose(result, Value.Derived) : result;
    }

    /// <summary>
    /// Runs a method's body, and returns its result and what became of its receiver; or null if it cannot be entered.
    /// </summary>
    private (Value Result, Value? Receiver)? Enter(
        IMethodSymbol method,
        IOperation? call,
        Value? receiver,
        Value[] arguments
    ) =>
        !method.IsAsync
        && CanDescend
        && _sources.BodyOf(method, Cancellation) is { Graph: { } graph, Variables.IsIterator: false } body
            ? Enter(body, graph, call, receiver, arguments)
            : null;

    private (Value Result, Value? Receiver) Enter(
        Body body,
        ControlFlowGraph graph,
        IOperation? call,
        Value? receiver,
        Value[] arguments
    )
    {
        var frame = new Frame(body, graph, null, null)
        {
            Caller = _frame,
            Depth = (_frame?.Depth ?? 0) + 1,
            Entry = _frame?.Entry ?? call,
        };
        (Value, Value?) outcome = (Activate(frame, receiver, arguments), _state[new(frame, Frame.This)]);
        Release(frame);
        return outcome;
    }

    private bool CanDescend => !_budget.IsShort && (_frame?.Depth ?? 0) < Budget.CallDepth && !_state.IsDead;

    private void Release(Frame frame)
    {
        _budget.SpendOnEntries(_state.Size);
        foreach (Cell cell in frame.IsCaptured ? [] : _state.Cells.Where(cell => cell.Owner == frame).ToList())
        {
            _state.Remove(cell);
        }
    }
}
