using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Typed.Analyzers.Evaluation;

namespace Typed.Analyzers.Interpretation;

/// <summary>
/// Walks a control-flow graph: its branches, loops and exception handlers. It asks the visitor for each operation's value,
/// and knows of a value only whether it decides a test.
/// </summary>
internal sealed class Engine(Interpreter run)
{
    /// <summary>The cells written so far, in order. A null stands for any cell.</summary>
    public List<Cell?> Writes { get; } = [];

    /// <summary>How many paths have ended in an exception.</summary>
    public int Throws { get; private set; }

    private GraphFacts Facts => run.Frame.Facts;

    public bool HasMetHandler { get; private set; }

    /// <summary>
    /// Runs a frame's code, and returns its result. The state is then the one that all its returns have in common.
    /// </summary>
    public Value Activate(Frame frame, Value? receiver, Value[] arguments)
    {
        Frame caller = run.Frame;
        run.Frame = frame;
        for (int ordinal = 0; ordinal < arguments.Length; ordinal++)
        {
            run.State.Set(new(frame, ordinal), arguments[ordinal]);
        }

        if (receiver is not null)
        {
            run.State.Set(new(frame, Frame.This), receiver);
        }

        RunBlocks(0, frame.Graph.Blocks.Length - 1);
        run.Frame = caller;
        return run.State[new(frame, Frame.Result)] ?? Value.Derived;
    }

    /// <summary>
    /// Runs a graph, or one <c>finally</c> of it. The earliest stop goes first, so both ways of a test have run before
    /// they meet.
    /// </summary>
    private void RunBlocks(int first, int last)
    {
        var walk = new Walk();
        walk.Waiting[Facts.PositionOf(first)] = run.State;
        while (walk.Waiting.Count > 0 && !run.Budget.IsSpent)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            int position = walk.Waiting.Keys[0];
            run.State = walk.Waiting.Values[0];
            walk.Waiting.RemoveAt(0);
            run.State.Doubts = run.State.Doubts.IsEmpty
                ? run.State.Doubts
                : run.State.Doubts.RemoveAll(doubt => doubt.EndsAt(run.Frame, position));
            BasicBlock block = run.Frame.Graph.Blocks[Facts.Stops[position].Block];
            if (Facts.Stops[position].IsLatch)
            {
                walk.Repeating.Add(block.Ordinal);
                Schedule(walk, Facts.PositionOf(block.Ordinal), run.State);
                continue;
            }

            if (!Arrive(walk, block))
            {
                continue;
            }

            foreach (IOperation statement in block.Operations)
            {
                run.Visitor.Evaluate(statement);
            }

            if (
                block.Kind == BasicBlockKind.Exit
                || (
                    block.Ordinal == last
                    && block.FallThroughSuccessor?.Semantics == ControlFlowBranchSemantics.StructuredExceptionHandling
                )
            )
            {
                walk.End = Merge(walk.End, run.State);
            }
            else
            {
                Leave(walk, block);
            }
        }

        run.State = walk.End is not null && !run.Budget.IsSpent ? walk.End : new State { IsDead = true };
    }

    /// <summary>Prepares the state for a block. Returns false where a loop has nothing more to show.</summary>
    private bool Arrive(Walk walk, BasicBlock block)
    {
        run.Budget.Spend(1);
        if (walk.Handlers.TryGetValue(block.Ordinal, out int firstWrite))
        {
            walk.Handlers.Remove(block.Ordinal);
            ForgetWritesSince(firstWrite);
        }

        if (GraphFacts.WaysBackTo(block).Any() && !StartTurn(walk, block.Ordinal))
        {
            return false;
        }

        foreach (ControlFlowRegion handler in GraphFacts.HandlersAt(block))
        {
            EnterTry(walk, block, handler);
        }

        if (HasMetHandler && HasOwnFinally(block))
        {
            // An exception runs the finally on a state that is not followed.
            Writes.Add(null);
        }

        return true;
    }

    /// <summary>
    /// A loop is unrolled while no undecided test can leave it. After that its head keeps only what all turns have in common, so
    /// a fault is never reported for a later turn that may not come.
    /// </summary>
    private bool StartTurn(Walk walk, int head)
    {
        run.Budget.SpendOnEntries(run.State.Size);
        if (!walk.Repeating.Remove(head) || !walk.Loops.TryGetValue(head, out Loop? loop))
        {
            walk.Loops[head] = new(run.State.Copy(), 1);
            return true;
        }

        run.Frame.Turn++;
        if (!loop.IsWidened && !loop.MayEnd && loop.Turns < Budget.Turns && !run.Budget.IsShort)
        {
            walk.Loops[head] = new(run.State.Copy(), loop.Turns + 1);
            return true;
        }

        int escapes = run.Memory.Escapes;
        bool changed = loop.Head.Join(run.State, run.Memory.Escape) || escapes != run.Memory.Escapes || !loop.IsWidened;
        loop.IsWidened = true;
        run.State = loop.Head.Copy();
        return changed;
    }

    /// <summary>
    /// A handler may start after any statement of its <c>try</c>. Whether it does may depend on the data.
    /// </summary>
    private void EnterTry(Walk walk, BasicBlock block, ControlFlowRegion handler)
    {
        Doubt doubt = Undecided(walk, block);
        State caught = run.State.Copy();
        caught.Doubts = caught.Doubts.Add(doubt);
        if (!walk.Handlers.ContainsKey(handler.FirstBlockOrdinal))
        {
            walk.Handlers[handler.FirstBlockOrdinal] = Writes.Count;
        }

        Schedule(walk, Facts.PositionOf(handler.FirstBlockOrdinal), caught);
        run.State.Doubts = Expectations.CatchesRefusals(handler.ExceptionType)
            ? run.State.Doubts.Add(doubt)
            : run.State.Doubts;
        HasMetHandler = true;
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
        Cell?[] written = [.. Writes.Skip(firstWrite)];
        run.Budget.SpendOnEntries(written.Length);
        foreach (
            Cell cell in written.Contains(null) ? [.. run.State.Cells] : written.Select(cell => cell!.Value).Distinct()
        )
        {
            if (run.State[cell] is not Place)
            {
                run.Memory.Escape(run.State[cell] ?? Value.Derived);
                run.State.Set(cell, Value.Derived);
            }
        }
    }

    private void Leave(Walk walk, BasicBlock block)
    {
        Value value = block.BranchValue is null ? Value.Derived : run.Visitor.Evaluate(block.BranchValue);
        if (block.ConditionalSuccessor is not { } conditional)
        {
            if (
                block.FallThroughSuccessor?.Semantics == ControlFlowBranchSemantics.Return
                && block.BranchValue is { } returned
            )
            {
                run.Domain.CheckReturn(value, returned);
                run.State.Set(new(run.Frame, Frame.Result), value);
            }

            Follow(walk, block, block.FallThroughSuccessor);
        }
        else if (value is Truth truth || run.State.IsDead)
        {
            Follow(
                walk,
                block,
                (value as Truth)?.Known == (block.ConditionKind == ControlFlowConditionKind.WhenTrue)
                    ? conditional
                    : block.FallThroughSuccessor
            );
        }
        else if (GraphFacts.TestsLastCase(block))
        {
            Follow(walk, block, block.FallThroughSuccessor);
        }
        else
        {
            Doubt doubt = Undecided(walk, block);
            run.Budget.SpendOnEntries(run.State.Size);
            run.State.Doubts = value == Value.Outside ? run.State.Doubts : run.State.Doubts.Add(doubt);
            State other = run.State.Copy();
            Follow(walk, block, conditional);
            run.State = other;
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

        foreach (ControlFlowRegion region in branch.FinallyRegions.TakeWhile(_ => !run.State.IsDead))
        {
            RunBlocks(region.FirstBlockOrdinal, region.LastBlockOrdinal);
        }

        foreach (CaptureId temporary in branch.LeavingRegions.SelectMany(region => region.CaptureIds))
        {
            run.State.Remove(new(run.Frame, temporary));
        }

        Schedule(walk, Facts.Next(source.Ordinal, destination.Ordinal), run.State);
    }

    /// <summary>Ends a path that throws. The paths that go on have then passed the tests that led here.</summary>
    public void EndPath()
    {
        MayThrow();
        run.State.IsDead = true;
    }

    public void MayThrow()
    {
        Throws++;
        run.State.Doubts.ForEach(doubt => doubt.IsLasting = true);
    }

    /// <summary>The doubt of a test that can go either way. Each loop that one of its ways leaves may end there.</summary>
    private Doubt Undecided(Walk walk, BasicBlock test)
    {
        int meeting = Facts.MeetingPoint(test.Ordinal);
        foreach (KeyValuePair<int, Loop> loop in walk.Loops.Where(loop => loop.Key <= test.Ordinal))
        {
            loop.Value.MayEnd |= meeting > Facts.LatchOf(loop.Key);
        }

        return new(run.Frame, meeting);
    }

    private void Schedule(Walk walk, int stop, State state)
    {
        if (Merge(walk.Waiting.TryGetValue(stop, out State? waiting) ? waiting : null, state) is { } merged)
        {
            walk.Waiting[stop] = merged;
        }
    }

    public State? Merge(State? waiting, State state)
    {
        if (waiting is null || state.IsDead)
        {
            return state.IsDead ? waiting : state;
        }

        run.Budget.SpendOnEntries(state.Size);
        waiting.Join(state, run.Memory.Escape);
        return waiting;
    }

    /// <summary>The progress through one graph.</summary>
    private sealed class Walk
    {
        /// <summary>The stops that a path has reached, with the state there.</summary>
        public SortedList<int, State> Waiting { get; } = [];

        /// <summary>The heads of loops that a path has come back to.</summary>
        public HashSet<int> Repeating { get; } = [];

        public Dictionary<int, Loop> Loops { get; } = [];

        /// <summary>For each handler that is waiting, the number of writes before its <c>try</c>.</summary>
        public Dictionary<int, int> Handlers { get; } = [];

        public State? End { get; set; }
    }

    private sealed record Loop(State Head, int Turns)
    {
        public bool MayEnd { get; set; }

        public bool IsWidened { get; set; }
    }
}
