using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;

namespace Typed.Analyzers.Interpretation;

// Calls: into the project's own code and its delegates, and out to code that is not followed.
internal sealed partial class Interpreter
{
    private const string CodeAnalysis = "System.Diagnostics.CodeAnalysis";

    /// <summary>
    /// The delegates over the analyzed member's own code, each with what it could rely on when it was made.
    /// </summary>
    private readonly List<(Closure Closure, State Made)> _closures = [];

    private readonly HashSet<ISymbol> _called = new(SymbolEqualityComparer.Default);

    private static bool IsBase(IOperation? instance) => instance?.Syntax is BaseExpressionSyntax;

    private static bool IsFramework(ISymbol? symbol)
    {
        INamespaceSymbol? space = symbol?.ContainingNamespace;
        while (space is { ContainingNamespace.IsGlobalNamespace: false })
        {
            space = space.ContainingNamespace;
        }

        return space?.Name == "System" && symbol!.DeclaringSyntaxReferences.IsEmpty;
    }

    /// <summary>
    /// Other members without operands are mostly constants, such as <c>Array.Empty</c>, which a guard may well test.
    /// </summary>
    private static bool ReadsTheWorld(ISymbol member) =>
        IsFramework(member)
        && (
            member.ContainingType.Name is "Console" or "Environment" or "Random" or "Stopwatch"
            || member.Name is "Now" or "UtcNow" or "Today"
        );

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

    private Value Invoke(Invocation call) =>
        Invoke(
            call,
            isResolved: !Members.IsOverridable(call.Member)
                || call.Receiver?.Value is Instance { Type: not null }
                || IsBase(call.Receiver?.Expression)
        );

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
        bool isResolved =
            !Members.IsOverridable(call.Member)
            || call.Receiver?.Value is Instance { Type: not null }
            || IsBase(call.Receiver?.Expression);
        if (setter is null || !isResolved || InvokeOwn(setter, call) is null)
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

    private Value? InvokeDelegate(Closure closure, IOperation call, Value[] arguments)
    {
        if (closure.Scope is not { } scope)
        {
            return Enter(closure.Method, call, closure.Receiver, arguments)?.Result;
        }

        bool suspends =
            closure.Method.IsAsync
            || (
                closure.Graph?.OriginalOperation.Descendants().Any(part => part.Kind == OperationKind.YieldReturn)
                ?? true
            );
        if (suspends || !CanDescend || (closure.Turn is { } turn && turn != scope.Turn))
        {
            return null;
        }

        // A function without parameters is given no numbers, so its faults are shown where they are.
        bool isInPlace = arguments.Length == 0 && scope.Body.Syntax == _analyzed?.Syntax;
        var frame = new Frame(scope.Body, closure.Graph!, closure.Method, scope)
        {
            Caller = _frame,
            Depth = _frame.Depth + 1,
            Entry = isInPlace ? scope.Entry : _frame.Entry ?? call,
        };
        _called.Add(closure.Method);
        Value result = Activate(frame, null, arguments);
        Release(frame);
        return closure.Method.RefKind == RefKind.None ? result : Lose(result, Value.Derived);
    }

    private Closure? LocalFunction(IMethodSymbol method)
    {
        IMethodSymbol function = method.OriginalDefinition;
        return
            _frame.Scopes.FirstOrDefault(frame =>
                frame.Graph.LocalFunctions.Contains(function, SymbolEqualityComparer.Default)
            )
                is { } scope
            ? new(function, LocalGraph(scope, function), scope, null)
            : null;
    }

    private Value MakeDelegate(IDelegateCreationOperation creation)
    {
        switch (creation.Target)
        {
            case IFlowAnonymousFunctionOperation lambda:
                return MakeLambda(lambda);
            case IMethodReferenceOperation { Method.MethodKind: MethodKind.LocalFunction } local:
                return LocalFunction(local.Method) is { } function ? Remember(function, local) : Value.Derived;
            case IMethodReferenceOperation
            {
                IsVirtual: false,
                Method.IsExtensionMethod: false,
                Instance: null or { Type.IsReferenceType: true }
            } reference:
                return new Closure(
                    reference.Method,
                    null,
                    null,
                    reference.Instance is null ? null : Evaluate(reference.Instance)
                );
            default:
                return Lose(Unmodelled(creation), Value.Derived);
        }
    }

    private Closure MakeLambda(IFlowAnonymousFunctionOperation lambda) =>
        Remember(
            new(
                lambda.Symbol,
                Body.TryBuild(() => _frame.Graph.GetAnonymousFunctionControlFlowGraph(lambda, Cancellation)),
                _frame,
                null
            ),
            lambda
        );

    private Closure Remember(Closure closure, IOperation made)
    {
        Frame scope = closure.Scope!;
        closure = closure with { Turn = made.Syntax.Ancestors().Any(Loops.Is) ? scope.Turn : null };
        foreach (Frame frame in scope.Scopes)
        {
            frame.IsCaptured = true;
        }

        if (
            scope.Body.Syntax == _analyzed?.Syntax
            && !_closures.Any(other => SymbolEqualityComparer.Default.Equals(other.Closure.Method, closure.Method))
        )
        {
            var lasting = new State { Doubts = _state.Doubts.IsEmpty && _frame.Entry is null ? [] : [Doubt.Lasting()] };
            Variables variables = scope.Body.Variables;
            foreach (
                Cell cell in variables
                    .Captured.Where(variables.IsSetOnce)
                    .Select(scope.CellOf)
                    .Where(cell => _state[cell] is not (null or Place))
            )
            {
                lasting.Set(cell, _state[cell]!);
            }

            _closures.Add((closure, lasting));
        }

        return closure;
    }

    /// <summary>
    /// The handler of another assembly's event is there to be run. The project may raise its own under a test or in a
    /// <c>try</c>.
    /// </summary>
    private Value Subscribe(IEventAssignmentOperation subscription)
    {
        Unmodelled(subscription.EventReference);
        HandOver(
            Evaluate(subscription.HandlerValue),
            isOnlyRun: subscription is { Adds: true, EventReference: IEventReferenceOperation raised }
                && !_sources.Declares(raised.Event)
                && !_frame.Body.Variables.HasHandler
        );
        return Value.Derived;
    }

    private Value? InvokeFramework(Invocation call)
    {
        Value[] values = [.. call.Operands.Select(operand => operand.Value)];
        return call.Member switch
        {
            IMethodSymbol method when MathFunctions.Knows(method) => MathFunctions.Apply(method, values),
            { ContainingType.OriginalDefinition.SpecialType: SpecialType.System_Nullable_T }
                when values is [not Unknown and var held] => call.Member.Name switch
            {
                "HasValue" => new Truth(held is not Null),
                "Value" or "GetValueOrDefault" when held is not Null => held,
                _ => null,
            },
            IMethodSymbol
            {
                MethodKind: MethodKind.Constructor,
                ContainingType.SpecialType: SpecialType.System_Object
            } => Value.Derived,
            _ => InvokeOnCollection(call) ?? InvokeQuery(call),
        };
    }

    /// <summary>A call that is not followed. It may keep or change all that it is given.</summary>
    private Value InvokeOutside(Invocation call)
    {
        // The framework runs a delegate for each element of a collection, which only a known or an outside one surely
        // has.
        bool isOnlyRun =
            IsFramework(call.Member)
            && !_frame.Body.Variables.HasHandler
            && Deferral.RunsAtOnce(call.Operation)
            && call.Operands.All(operand =>
                operand.Value is Closure or Integer or Null
                || operand.Value == Value.Outside
                || ContentsOf(operand.Value) is { Items.IsEmpty: false }
            )
            && call.Arguments.All(argument => argument.Value is not Integer);
        foreach (Operand operand in call.Operands)
        {
            HandOver(operand.Value, isOnlyRun);
            if (
                operand.Parameter is not null
                || operand.Value is Composite
                || Variables.TakesReceiverByReference(call.Member)
            )
            {
                Forget(operand.Place);
            }

            if (
                operand.Value != Value.Outside
                && Attributes.Find(operand.Parameter, "DoesNotReturnIfAttribute", CodeAnalysis) is { } ends
                && operand.Value != new Truth(Attributes.Argument(ends, 0) is false)
            )
            {
                _state.Doubts = _state.Doubts.Add(Doubt.Lasting());
            }
        }

        bool isOwn = _sources.Declares(call.Member);
        if (
            isOwn
            && _state.Doubts.IsEmpty
            && Deferral.RunsAtOnce(call.Operation)
            && call.Arguments.All(argument => argument.Value == Value.Outside)
        )
        {
            _unfollowed.Add(call.Member.OriginalDefinition);
        }

        if (Attributes.Find(call.Member, "DoesNotReturnAttribute", CodeAnalysis) is not null)
        {
            EndPath();
        }

        Operand[] variable =
        [
            .. call.Operands.Where(operand =>
                !operand.Expression.ConstantValue.HasValue && operand.Parameter?.RefKind != RefKind.Out
            ),
        ];
        bool isFromOutside =
            variable.All(operand => operand.Value == Value.Outside)
            && (variable.Length > 0 || (!call.Operands.Any() && ReadsTheWorld(call.Member)))
            && call.Operation is not IObjectCreationOperation;
        return isFromOutside && !isOwn ? Value.Outside : Value.Derived;
    }

    private void HandOver(Value value, bool isOnlyRun)
    {
        bool wasSafe = value is Closure { HasEscaped: false } or Closure { IsOnlyRun: true };
        Escape(value);
        if (value is Closure closure && isOnlyRun && wasSafe && _state.Doubts.IsEmpty)
        {
            closure.IsOnlyRun = true;
            _unfollowed.Add(closure.Method.OriginalDefinition);
        }
    }
}
