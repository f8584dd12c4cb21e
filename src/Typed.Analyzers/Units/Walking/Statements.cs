using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Typed.Analyzers.Units;

/// <summary>Takes the units along the branches, loops and jumps of the code.</summary>
internal sealed class Statements(Inference inference)
{
    /// <summary>The trails that have jumped to a label which is not reached yet.</summary>
    private readonly Dictionary<ISymbol, Trail> _waiting = new(SymbolEqualityComparer.Default);

    private Trail Trail
    {
        get => inference.Storage.Trail;
        set => inference.Storage.Trail = value;
    }

    /// <summary>Walks any operation that has no value of its own, or whose kind has no rule.</summary>
    public void Walk(IOperation operation)
    {
        switch (operation)
        {
            case IBlockOperation block:
                Block(block);
                break;
            case IVariableDeclaratorOperation { Initializer.Value: { } value } declarator:
                inference.Storage.Write(new(declarator.Symbol), Measure(value));
                break;
            case IReturnOperation exit:
                Return(exit);
                break;
            case IThrowOperation:
                Children(operation);
                Trail.HasEnded = true;
                break;
            case IBranchOperation jump:
                _waiting[jump.Target] = Trail.Meet(
                    _waiting.TryGetValue(jump.Target, out Trail? others) ? others : null,
                    Trail.Copy()
                );
                Trail.HasEnded = true;
                break;
            case ILabeledOperation labelled when IsJumpedTo(labelled):
                // A jump from further on could bring anything.
                Trail.HasEnded = false;
                Trail.Forget(symbol => symbol is not ILocalSymbol { IsConst: true });
                Children(operation);
                break;
            case ILoopOperation loop:
                Loop(loop);
                break;
            case ISwitchOperation choice:
                Measure(choice.Value);
                Branches([.. choice.Cases, null]);
                Arrive(choice.ExitLabel);
                break;
            case ITryOperation attempt:
                Try(attempt);
                break;
            case ILocalFunctionOperation:
                break;
            default:
                Children(operation);
                break;
        }
    }

    /// <summary>Walks alternatives from the same point, and gives what holds for the value of any. Null does nothing.</summary>
    public Quantity? Branches(IOperation?[] branches)
    {
        Trail start = Trail;
        Trail? end = null;
        List<Measured> values = [];
        foreach (IOperation? branch in branches)
        {
            Trail = start.Copy();
            if (branch is not null && Measure(branch) is var own && !Trail.HasEnded)
            {
                values.Add(branch is ISwitchExpressionArmOperation arm ? own with { Expression = arm.Value } : own);
            }

            end = Trail.Meet(end, Trail);
        }

        Trail = end ?? start;
        return values.Select(own => own.Value).Aggregate((Quantity?)Quantity.Bare, Quantity.Either)
            ?? (values.Any(own => own.Value is Scalar or Alternatives) ? new Alternatives([.. values]) : null);
    }

    /// <summary>Whether a <c>goto</c> names a label. A labelled <c>break</c> or <c>continue</c> goes to its loop's own.</summary>
    private static bool IsJumpedTo(ILabeledOperation labelled)
    {
        IOperation scope = labelled;
        while (scope is not IBlockOperation && scope.Parent is { } outer)
        {
            scope = outer;
        }

        return scope
            .Descendants()
            .OfType<IBranchOperation>()
            .Any(jump => SymbolEqualityComparer.Default.Equals(jump.Target, labelled.Label));
    }

    private Measured Measure(IOperation operation) => inference.Expressions.Measure(operation);

    private void Children(IOperation operation)
    {
        foreach (IOperation child in operation.ChildOperations)
        {
            inference.Expressions.Visit(child);
        }
    }

    private void Block(IBlockOperation block)
    {
        foreach (IOperation statement in block.Operations)
        {
            if (!Trail.HasEnded || statement is ILabeledOperation)
            {
                inference.Expressions.Visit(statement);
            }
        }

        foreach (ILocalFunctionOperation function in block.Operations.OfType<ILocalFunctionOperation>())
        {
            inference.Calls.CheckNested(function.Symbol, function.Body);
        }
    }

    private void Return(IReturnOperation exit)
    {
        Measured? value = exit.ReturnedValue is { } returned ? Measure(returned) : null;
        if (exit.Kind != OperationKind.YieldReturn)
        {
            inference.Calls.Return(value);
        }
    }

    private void Arrive(ILabelSymbol label)
    {
        if (_waiting.TryGetValue(label, out Trail? jumped))
        {
            _waiting.Remove(label);
            Trail = Trail.Meet(jumped, Trail);
        }
    }

    /// <summary>The second round starts from what the first has learnt, such as the units of a state that began as zero.</summary>
    private void Loop(ILoopOperation loop)
    {
        (IEnumerable<IOperation> before, IOperation? condition, IEnumerable<IOperation> after) = loop switch
        {
            IForLoopOperation counted => (counted.Before, counted.Condition, counted.AtLoopBottom),
            IWhileLoopOperation { ConditionIsTop: false, Condition: { } last } => ([], null, [last]),
            IWhileLoopOperation repeated => ([], repeated.Condition, []),
            _ => ((IEnumerable<IOperation>)[], (IOperation?)null, (IEnumerable<IOperation>)[]),
        };
        VisitAll(before);
        Quantity? item = loop is IForEachLoopOperation each ? (Measure(each.Collection).Value as Sequence)?.Item : null;
        Trail start = Trail.Copy();
        Trail? end = null;
        for (int round = 0; round < (inference.HasStepsLeft ? 2 : 1) && !Trail.HasEnded; round++)
        {
            VisitAll(condition is null ? [] : [condition]);
            foreach (ILocalSymbol local in loop is IForEachLoopOperation ? loop.Locals : [])
            {
                Trail.Values[new(local)] = loop.Locals.Length == 1 ? item : null;
            }

            inference.Expressions.Visit(loop.Body);
            Arrive(loop.ContinueLabel);
            VisitAll(after);
            end = Trail.Meet(end, Trail.Copy());
        }

        // What was unknown before the loop takes the units that it has in it.
        foreach (KeyValuePair<Slot, Quantity?> learnt in end is { HasEnded: false } ? end.Values : [])
        {
            if (!start.Values.TryGetValue(learnt.Key, out Quantity? old) || old is null)
            {
                start.Values[learnt.Key] = learnt.Value;
            }
        }

        Trail = Trail.Meet(end, start);
        Arrive(loop.ExitLabel);
    }

    private void VisitAll(IEnumerable<IOperation> operations)
    {
        foreach (IOperation operation in operations)
        {
            inference.Expressions.Visit(operation);
        }
    }

    private void Try(ITryOperation attempt)
    {
        Trail interrupted = Trail.Copy();
        interrupted.Forget(Captures.ChangedIn(attempt).Contains);
        inference.Expressions.Visit(attempt.Body);
        Trail end = Trail;
        foreach (ICatchClauseOperation handler in attempt.Catches)
        {
            Trail = interrupted.Copy();
            inference.Expressions.Visit(handler);
            end = Trail.Meet(end, Trail);
        }

        Trail = end.HasEnded ? interrupted : end;
        VisitAll(attempt.Finally is { } last ? [last] : []);
        Trail.HasEnded |= end.HasEnded;
    }
}
