using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;

namespace Typed.Analyzers.Visiting;

/// <summary>Lambdas, local functions and other delegates.</summary>
internal sealed class Closures(Interpreter run)
{
    /// <summary>
    /// The delegates over the analyzed member's own code, each with what it could rely on when it was made.
    /// </summary>
    private readonly List<(Closure Closure, State Made)> _closures = [];

    private readonly HashSet<ISymbol> _called = new(SymbolEqualityComparer.Default);

    public Value? InvokeDelegate(Closure closure, IOperation call, Value[] arguments)
    {
        if (closure.Scope is not { } scope)
        {
            return run.Invoker.Enter(closure.Method, call, closure.Receiver, arguments)?.Result;
        }

        bool suspends =
            closure.Method.IsAsync
            || (
                closure.Graph?.OriginalOperation.Descendants().Any(part => part.Kind == OperationKind.YieldReturn)
                ?? true
            );
        if (suspends || !run.Invoker.CanDescend || (closure.Turn is { } turn && turn != scope.Turn))
        {
            return null;
        }

        // A function without parameters is given no numbers, so its faults are shown where they are.
        bool isInPlace = arguments.Length == 0 && scope.Body.Syntax == run.Analyzed?.Syntax;
        var frame = new Frame(scope.Body, closure.Graph!, closure.Method, scope)
        {
            Caller = run.Frame,
            Depth = run.Frame.Depth + 1,
            Entry = isInPlace ? scope.Entry : run.Frame.Entry ?? call,
        };
        _called.Add(closure.Method);
        Value result = run.Engine.Activate(frame, null, arguments);
        run.Invoker.Release(frame);
        return closure.Method.RefKind == RefKind.None ? result : run.Memory.Lose(result, Value.Derived);
    }

    public Closure? LocalFunction(IMethodSymbol method)
    {
        IMethodSymbol function = method.OriginalDefinition;
        return
            run.Frame.Scopes.FirstOrDefault(frame =>
                frame.Graph.LocalFunctions.Contains(function, SymbolEqualityComparer.Default)
            )
                is { } scope
            ? new(function, LocalGraph(scope, function), scope, null)
            : null;
    }

    public Value MakeDelegate(IDelegateCreationOperation creation)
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
                    reference.Instance is null ? null : run.Visitor.Evaluate(reference.Instance)
                );
            default:
                return run.Memory.Lose(run.Visitor.Unmodelled(creation), Value.Derived);
        }
    }

    public Closure MakeLambda(IFlowAnonymousFunctionOperation lambda) =>
        Remember(
            new(
                lambda.Symbol,
                Body.TryBuild(() => run.Frame.Graph.GetAnonymousFunctionControlFlowGraph(lambda, run.Cancellation)),
                run.Frame,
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
            scope.Body.Syntax == run.Analyzed?.Syntax
            && !_closures.Any(other => SymbolEqualityComparer.Default.Equals(other.Closure.Method, closure.Method))
        )
        {
            var lasting = new State
            {
                Doubts = run.State.Doubts.IsEmpty && run.Frame.Entry is null ? [] : [Doubt.Lasting()],
            };
            Variables variables = scope.Body.Variables;
            foreach (
                Cell cell in variables
                    .Captured.Where(variables.IsSetOnce)
                    .Select(scope.CellOf)
                    .Where(cell => run.State[cell] is not (null or Place))
            )
            {
                lasting.Set(cell, run.State[cell]!);
            }

            _closures.Add((closure, lasting));
        }

        return closure;
    }

    /// <summary>
    /// A method that handles another assembly's event is judged like one that nothing calls. A lambda is only stored.
    /// </summary>
    public Value Subscribe(IEventAssignmentOperation subscription)
    {
        run.Visitor.Unmodelled(subscription.EventReference);
        Value handler = run.Visitor.Evaluate(subscription.HandlerValue);
        run.OutsideCode.HandOver(
            handler,
            isOnlyRun: handler is Closure { Scope: null }
                && subscription is { Adds: true, EventReference: IEventReferenceOperation raised }
                && !run.Sources.Declares(raised.Event)
                && !run.Frame.Body.Variables.HasHandler
        );
        return Value.Derived;
    }

    /// <summary>
    /// Lambdas and local functions that no followed call has reached are still read, with the variables that never
    /// change. One that is stored, returned or declined may never run, or be expected to throw, so its faults are not reported.
    /// </summary>
    public void RunUncalledFunctions(Frame? root)
    {
        foreach (IMethodSymbol function in root?.Graph.LocalFunctions ?? [])
        {
            if (
                !_called.Contains(function)
                && !_closures.Any(made => SymbolEqualityComparer.Default.Equals(made.Closure.Method, function))
            )
            {
                bool isMentioned = root!
                    .Body.Root.Descendants()
                    .Select(use =>
                        (use as IInvocationOperation)?.TargetMethod ?? (use as IMethodReferenceOperation)?.Method
                    )
                    .Any(used => SymbolEqualityComparer.Default.Equals(used?.OriginalDefinition, function));
                _closures.Add(
                    (new(function, LocalGraph(root, function), root, null) { IsOnlyRun = !isMentioned }, new State())
                );
            }
        }

        for (int k = 0; k < _closures.Count && !run.Budget.IsSpent; k++)
        {
            (Closure closure, State made) = _closures[k];
            if (closure is { Graph: { } graph, Scope: { } scope } && _called.Add(closure.Method))
            {
                (run.State, run.Frame) = (made, scope);
                run.State.Doubts = closure.IsOnlyRun ? run.State.Doubts : [Doubt.Lasting()];
                Array.ForEach([.. run.State.Cells.Select(cell => run.State[cell]!)], run.Memory.Escape);
                run.Engine.Activate(
                    new(scope.Body, graph, closure.Method, scope),
                    null,
                    [.. closure.Method.Parameters.Select(_ => Value.Derived)]
                );
            }
        }
    }

    private ControlFlowGraph? LocalGraph(Frame scope, IMethodSymbol function) =>
        Body.TryBuild(() => scope.Graph.GetLocalFunctionControlFlowGraph(function, run.Cancellation));
}
