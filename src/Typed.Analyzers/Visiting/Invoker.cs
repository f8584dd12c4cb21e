using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;

namespace Typed.Analyzers.Visiting;

/// <summary>Calls, and the way into the project's own methods.</summary>
internal sealed class Invoker(Interpreter run)
{
    private readonly Summaries _summaries = new(run);

    public static bool IsBase(IOperation? instance) => instance?.Syntax is BaseExpressionSyntax;

    public Operand[] ArgumentsOf(ImmutableArray<IArgumentOperation> arguments)
    {
        Operand Argument(IArgumentOperation argument)
        {
            Place? place = argument.Parameter?.RefKind is RefKind.Ref or RefKind.Out
                ? run.Locator.Locate(argument.Value)
                : null;
            return new(
                place is null ? run.Visitor.Evaluate(argument.Value)
                    : argument.Parameter!.RefKind == RefKind.Out ? Value.Outside
                    : run.Memory.Load(place),
                argument.Value,
                argument.Parameter,
                place
            );
        }

        // They are evaluated in the order in which they are written.
        return [.. arguments.Select(Argument).ToList().OrderBy(argument => argument.Parameter?.Ordinal)];
    }

    public Value Call(IInvocationOperation call)
    {
        // The compiler may leave out a conditional call, arguments and all.
        if (Attributes.Find(call.TargetMethod, "ConditionalAttribute", "System.Diagnostics") is not null)
        {
            State skipped = run.State.Copy();
            ImmutableList<Doubt> doubts = run.State.Doubts;
            run.State.Doubts = doubts.Add(Doubt.Lasting());
            run.OutsideCode.InvokeOutside(
                new(
                    call,
                    call.TargetMethod,
                    call.Instance is null ? null : run.Locator.ReceiverOf(call.Instance),
                    ArgumentsOf(call.Arguments)
                )
            );
            run.State = run.Engine.Merge(skipped, run.State)!;
            run.State.Doubts = doubts;
            return Value.Derived;
        }

        Operand? receiver = call.Instance is null ? null : run.Locator.ReceiverOf(call.Instance);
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
        || SymbolEqualityComparer.Default.Equals(
            Members.Dispatch(call.Member, (call.Receiver?.Value as Instance)?.Type),
            call.Member
        )
        || IsBase(call.Receiver?.Expression);

    public Value Invoke(Invocation call) => Invoke(call, IsResolved(call));

    /// <param name="call">The call.</param>
    /// <param name="isResolved">
    /// Whether its member is the one that runs, and not one that an unknown class overrides.
    /// </param>
    public Value Invoke(Invocation call, bool isResolved)
    {
        run.Domain.CheckCall(call);
        if (
            (
                run.Domain.Invoke(call)
                ?? (OutsideCode.IsFramework(call.Member) ? run.OutsideCode.InvokeFramework(call) : null)
            ) is
            { } known
        )
        {
            return known;
        }

        IMethodSymbol? method = call.Member as IMethodSymbol ?? (call.Member as IPropertySymbol)?.GetMethod;
        Value? result = method switch
        {
            { MethodKind: MethodKind.DelegateInvoke } when call.Receiver?.Value is Closure closure =>
                run.Closures.InvokeDelegate(closure, call.Operation, Passed(call)),
            { MethodKind: MethodKind.LocalFunction } => run.Closures.LocalFunction(method) is { } function
                ? run.Closures.InvokeDelegate(function, call.Operation, Passed(call))
                    ?? run.Memory.Lose(function, run.OutsideCode.InvokeOutside(call))
                : null,
            { MethodKind: MethodKind.Constructor } when call.Receiver is { } self => run.Constructors.Chain(
                method,
                self,
                call
            ),
            { Name: "<Clone>$" } when call.Receiver?.Value is Instance original => run.Constructors.Clone(original),
            not null when isResolved => InvokeOwn(method, call),
            _ => null,
        };
        return result ?? run.OutsideCode.InvokeOutside(call);
    }

    public static Value[] Passed(Invocation call) =>
        [.. call.Arguments.Select(argument => argument.Place ?? argument.Value)];

    public void InvokeSetter(PropertyPlace property, Value value)
    {
        IMethodSymbol? setter = ((IPropertySymbol)property.Call.Member).SetMethod;
        Invocation call = property.Call with
        {
            Arguments = [.. property.Call.Arguments, new(value, property.Reference)],
        };
        run.Domain.CheckCall(property.Call);
        if (setter is null || !IsResolved(call) || InvokeOwn(setter, call) is null)
        {
            run.OutsideCode.InvokeOutside(call with { Member = (ISymbol?)setter ?? call.Member });
            run.Constructors.ForgetObject(setter is { IsInitOnly: true } ? call.Receiver?.Value : null);
        }
    }

    /// <summary>Enters a method of the project, or returns null.</summary>
    private Value? InvokeOwn(IMethodSymbol method, Invocation call)
    {
        if (Enter(method, call.Operation, call.Receiver?.Value, Passed(call)) is not (Value result, var self))
        {
            return null;
        }

        // An extension works on a copy, unless it takes its receiver by reference.
        bool isCopy = method.ContainingType.ExtensionParameter is { RefKind: RefKind.None };

        // Whether any other changed struct is the variable or a defensive copy of it is not followed.
        if (!isCopy && call.Receiver is { Place: { } place } receiver && self != receiver.Value)
        {
            run.Memory.Store(
                place,
                method.IsInitOnly || method.MethodKind == MethodKind.PropertySet
                    ? self ?? Value.Derived
                    : run.Memory.Lose(receiver.Value, Value.Derived)
            );
        }

        return method.ReturnsByRef || method.ReturnsByRefReadonly ? run.Memory.Lose(result, Value.Derived) : result;
    }

    /// <summary>
    /// Runs a method's body, and returns its result and what became of its receiver; or null if it cannot be entered.
    /// </summary>
    public (Value Result, Value? Receiver)? Enter(
        IMethodSymbol method,
        IOperation? call,
        Value? receiver,
        Value[] arguments
    )
    {
        if (
            method.IsAsync
            || !CanDescend
            || run.Sources.BodyOf(method, run.Cancellation)
                is not { Graph: { } graph, Variables.IsIterator: false } body
        )
        {
            return null;
        }

        // A struct's method may replace its receiver, and a static constructor's cells are in reach of every method.
        Value?[] operands = [receiver, .. arguments];
        return
            operands.All(Summaries.IsPlain)
            && (receiver is null || method.ContainingType.TypeKind == TypeKind.Class)
            && run.Initializing is not IMethodSymbol
            ? (
                _summaries.Of(body, run.Frame?.Entry ?? call, operands, () =>
                    Enter(body, graph, call, receiver, arguments).Result
                ),
                receiver
            )
            : Enter(body, graph, call, receiver, arguments);
    }

    public (Value Result, Value? Receiver) Enter(
        Body body,
        ControlFlowGraph graph,
        IOperation? call,
        Value? receiver,
        Value[] arguments
    )
    {
        var frame = new Frame(body, graph, null, null)
        {
            Caller = run.Frame,
            Depth = (run.Frame?.Depth ?? 0) + 1,
            Entry = run.Frame?.Entry ?? call,
        };
        (Value, Value?) outcome = (run.Engine.Activate(frame, receiver, arguments), run.State[new(frame, Frame.This)]);
        Release(frame);
        return outcome;
    }

    public bool CanDescend => !run.Budget.IsShort && (run.Frame?.Depth ?? 0) < Budget.CallDepth && !run.State.IsDead;

    public void Release(Frame frame)
    {
        run.Budget.SpendOnEntries(run.State.Size);
        foreach (Cell cell in frame.IsCaptured ? [] : run.State.Cells.Where(cell => cell.Owner == frame).ToList())
        {
            run.State.Remove(cell);
        }
    }
}
