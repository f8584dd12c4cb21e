using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;

namespace Typed.Analyzers.Interpretation;

// Lambdas, local functions and other delegates.
internal sealed partial class Interpreter
{
    /// <summary>
    /// The delegates over the analyzed member's own code, each with what it could rely on when it was made.
    /// </summary>
    private readonly List<(Closure Closure, State Made)> _closures = [];

    private readonly HashSet<ISymbol> _called = new(SymbolEqualityComparer.Default);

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
}
