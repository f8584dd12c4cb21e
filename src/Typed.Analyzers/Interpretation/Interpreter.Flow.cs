using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Typed.Analyzers.Evaluation;

namespace Typed.Analyzers.Interpretation;

// Branches, loops and exception handlers.
internal sealed partial class Interpreter
{
    /// <summary>The cells written so far, in order. A null stands for any cell.</summary>
    private readonly List<Cell?> _writes = [];

    private int _undecidedTests;
    private bool _hasMetHandler;

    /// <summary>
    /// Runs a frame's code, and returns its result. The state is then the one that all its returns have in common.
    /// </summary>
    private Value Activate(Frame frame, Value? receiver, Value[] arguments)
    {
        Frame caller = _frame;
        _frame = frame;
        for (int ordinal = 0; ordinal < arguments.Length; ordinal++)
        {
            _state.Set(new(frame, ordinal), arguments[ordinal]);
        }

        if (receiver is not null)
        {
            _state.Set(new(frame, Frame.This), receiver);
        }

        RunBlocks(0, frame.Graph.Blocks.Length - 1);
        _frame = caller;
        return _state[new(frame, Frame.Result)] ?? Value.Derived;
    }

    /// <summary>
    /// Runs a graph, or one <c>finally</c> of it. The lowest block goes first, so both ways of a test have run before
    /// they meet.
    /// </summary>
    private void RunBlocks(int first, int last)
    {
        var walk = new Walk();
        walk.Waiting[first] = _state;
        while (walk.Waiting.Count > 0 && !_budget.IsSpent)
        {
            Cancellation.ThrowIfCancellationRequested();
            BasicBlock block = _frame.Graph.Blocks[walk.Waiting.Keys[0]];
            _state = walk.Waiting.Values[0];
            walk.Waiting.RemoveAt(0);
            if (!Arrive(walk, block))
            {
                continue;
            }

            foreach (IOperation statement in block.Operations)
            {
                Evaluate(statement);
            }

            if (
                block.Kind == BasicBlockKind.Exit
                || (
                    block.Ordinal == last
                    && block.FallThroughSuccessor?.Semantics == ControlFlowBranchSemantics.StructuredExceptionHandling
                )
            )
            {
                walk.End = Merge(walk.End, _state);
            }
            else
            {
                Leave(walk, block);
            }
        }

        _state = walk.End is not null && !_budget.IsSpent ? walk.End : new State { IsDead = true };
    }

    /// <summary>Prepares the state for a block. Returns false where a loop has nothing more to show.</summary>
    private bool Arrive(Walk walk, BasicBlock block)
    {
        _budget.Spend(1);
        if (walk.Handlers.TryGetValue(block.Ordinal, out int firstWrite))
        {
            walk.Handlers.Remove(block.Ordinal);
            ForgetWritesSince(firstWrite);
        }

        _state.Doubts = _state.Doubts.IsEmpty
            ? _state.Doubts
            : _state.Doubts.RemoveAll(doubt => doubt.EndsAt(_frame, block.Ordinal));
        if (block.Predecessors.Any(branch => branch.Source.Ordinal >= block.Ordinal) && !StartTurn(walk, block.Ordinal))
        {
            return false;
        }

        foreach (ControlFlowRegion handler in GraphFacts.HandlersAt(block))
        {
            EnterTry(walk, block, handler);
        }

        if (_hasMetHandler && HasOwnFinally(block))
        {
            // An exception runs the finally on a state that is not followed.
            _writes.Add(null);
        }

        return true;
    }

    /// <summary>
    /// A loop is unrolled while each turn is certain. After that its head keeps only what all turns have in common, so
    /// a fault is never reported for a later turn that may not come.
    /// </summary>
    private bool StartTurn(Walk walk, int head)
    {
        _budget.SpendOnEntries(_state.Size);
        if (!walk.Repeating.Remove(head) || !walk.Loops.TryGetValue(head, out Loop? loop))
        {
            walk.Loops[head] = new(_state.Copy(), _undecidedTests, 1, IsWidened: false);
            return true;
        }

        _frame.Turn++;
        if (!loop.IsWidened && loop.UndecidedTests == _undecidedTests && loop.Turns < Budget.Turns && !_budget.IsShort)
        {
            walk.Loops[head] = new(_state.Copy(), _undecidedTests, loop.Turns + 1, IsWidened: false);
            return true;
        }

        int escapes = _escapes;
        bool changed = loop.Head.Join(_state, Escape) || escapes != _escapes || !loop.IsWidened;
        walk.Loops[head] = loop with { IsWidened = true };
        _state = loop.Head.Copy();
        return changed;
    }

    /// <summary>
    /// A handler may start after any statement of its <c>try</c>. Whether it does may depend on the data.
    /// </summary>
    private void EnterTry(Walk walk, BasicBlock block, ControlFlowRegion handler)
    {
        Doubt doubt = DoubtAt(block);
        State caught = _state.Copy();
        caught.Doubts = caught.Doubts.Add(doubt);
        if (!walk.Handlers.ContainsKey(handler.FirstBlockOrdinal))
        {
            walk.Handlers[handler.FirstBlockOrdinal] = _writes.Count;
        }

        Schedule(walk, handler.FirstBlockOrdinal, caught);
        _state.Doubts = Expectations.CatchesRefusals(handler.ExceptionType) ? _state.Doubts.Add(doubt) : _state.Doubts;
        _hasMetHandler = true;
        _undecidedTests++;
    }

    private static bool HasOwnFinally(BasicBlock block) =>
        block.Predecessors.Any(branch =>
            branch.EnteringRegions.Any(region => region.Kind == ControlFlowRegionKind.TryAndFinally)
        )
        && block
            .Operations.Concat(block.BranchValue is null ? [] : [block.BranchValue])
            .Any(operation =>
                operation.Syntax.Ancestors().Any(node => node is TryStatementSyntax { Finally: not null })
            );

    private void ForgetWritesSince(int firstWrite)
    {
        Cell?[] written = [.. _writes.Skip(firstWrite)];
        _budget.SpendOnEntries(written.Length);
        foreach (
            Cell cell in written.Contains(null) ? [.. _state.Cells] : written.Select(cell => cell!.Value).Distinct()
        )
        {
            if (_state[cell] is not Place)
            {
                Escape(_state[cell] ?? Value.Derived);
                _state.Set(cell, Value.Derived);
            }
        }
    }

    private void Leave(Walk walk, BasicBlock block)
    {
        Value value = block.BranchValue is null ? Value.Derived : Evaluate(block.BranchValue);
        if (block.ConditionalSuccessor is not { } conditional)
        {
            if (
                block.FallThroughSuccessor?.Semantics == ControlFlowBranchSemantics.Return
                && block.BranchValue is { } returned
            )
            {
                CheckReturn(value, returned);
                _state.Set(new(_frame, Frame.Result), value);
            }

            Follow(walk, block, block.FallThroughSuccessor);
        }
        else if (value is Truth truth || _state.IsDead)
        {
            Follow(
                walk,
                block,
                (value as Truth)?.Known == (block.ConditionKind == ControlFlowConditionKind.WhenTrue)
                    ? conditional
                    : block.FallThroughSuccessor
            );
        }
        else
        {
            _undecidedTests++;
            _budget.SpendOnEntries(_state.Size);
            _state.Doubts = value == Value.Outside ? _state.Doubts : _state.Doubts.Add(DoubtAt(block));
            State other = _state.Copy();
            Follow(walk, block, conditional);
            _state = other;
            Follow(walk, block, block.FallThroughSuccessor);
        }
    }

    private void Follow(Walk walk, BasicBlock source, ControlFlowBranch? branch)
    {
        if (branch?.Destination is not { } destination)
        {
            EndPath();
            return;
        }

        foreach (ControlFlowRegion region in branch.FinallyRegions.TakeWhile(_ => !_state.IsDead))
        {
            RunBlocks(region.FirstBlockOrdinal, region.LastBlockOrdinal);
        }

        foreach (CaptureId temporary in branch.LeavingRegions.SelectMany(region => region.CaptureIds))
        {
            _state.Remove(new(_frame, temporary));
        }

        if (destination.Ordinal <= source.Ordinal && !_state.IsDead)
        {
            walk.Repeating.Add(destination.Ordinal);
        }

        Schedule(walk, destination.Ordinal, _state);
    }

    /// <summary>Ends a path that throws. The paths that go on have then passed the tests that led here.</summary>
    private void EndPath()
    {
        _state.Doubts.ForEach(doubt => doubt.IsLasting = true);
        _state.IsDead = true;
    }

    private Doubt DoubtAt(BasicBlock block) =>
        new(_frame, _frame.Body.FactsOf(_frame.Graph).MeetingPoint(block.Ordinal));

    private void Schedule(Walk walk, int block, State state)
    {
        if (Merge(walk.Waiting.TryGetValue(block, out State? waiting) ? waiting : null, state) is { } merged)
        {
            walk.Waiting[block] = merged;
        }
    }

    private State? Merge(State? waiting, State state)
    {
        if (waiting is null || state.IsDead)
        {
            return state.IsDead ? waiting : state;
        }

        _budget.SpendOnEntries(state.Size);
        waiting.Join(state, Escape);
        return waiting;
    }

    /// <summary>The progress through one graph.</summary>
    private sealed class Walk
    {
        /// <summary>The blocks that a path has reached, with the state there.</summary>
        public SortedList<int, State> Waiting { get; } = [];

        /// <summary>The heads of loops that a path has come back to.</summary>
        public HashSet<int> Repeating { get; } = [];

        public Dictionary<int, Loop> Loops { get; } = [];

        /// <summary>For each handler that is waiting, the number of writes before its <c>try</c>.</summary>
        public Dictionary<int, int> Handlers { get; } = [];

        public State? End { get; set; }
    }

    private sealed record Loop(State Head, int UndecidedTests, int Turns, bool IsWidened);
}
