using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Typed.Analyzers.Interpretation;

/// <summary>
/// What Roslyn's control-flow graph leaves to be worked out. Each fact is computed when it is first needed.
/// </summary>
internal sealed class GraphFacts(ControlFlowGraph graph)
{
    /// <summary>The temporaries that stand for a place rather than a value.</summary>
    private HashSet<CaptureId> PlaceCaptures =>
        field ??= [
            .. from block in graph.Blocks
            from statement in block.BranchValue is null ? block.Operations : block.Operations.Add(block.BranchValue)
            from reference in statement.DescendantsAndSelf().OfType<IFlowCaptureReferenceOperation>()
            where Variables.MayWrite(reference)
            select reference.Id,
        ];

    /// <summary>
    /// The places at which paths wait for one another, in the order in which they are run: the blocks, and after the last block
    /// of each loop its latch, through which all ways back to its head pass.
    /// </summary>
    public IReadOnlyList<Stop> Stops => field ??= FindStops();

    private Dictionary<Stop, int> Positions =>
        field ??= Enumerable.Range(0, Stops.Count).ToDictionary(position => Stops[position]);

    private int[] PostDominators => field ??= FindPostDominators();

    public bool HoldsPlace(CaptureId capture) => PlaceCaptures.Contains(capture);

    /// <summary>
    /// The first stop that every way on from a block passes through, or a number past the last stop if there is none.
    /// </summary>
    public int MeetingPoint(int block) => PostDominators[PositionOf(block)];

    public int PositionOf(int block) => Positions[new(block, IsLatch: false)];

    public int LatchOf(int head) => Positions[new(head, IsLatch: true)];

    /// <summary>The stop at which a path from one block to another waits.</summary>
    public int Next(int source, int destination) =>
        destination <= source ? LatchOf(destination) : PositionOf(destination);

    public static IEnumerable<int> WaysBackTo(BasicBlock head) =>
        head.Predecessors.Select(branch => branch.Source.Ordinal).Where(source => source >= head.Ordinal);

    /// <summary>
    /// Whether a block tests the last case of a union or of a closed class. C# adds a throw for a value that matches
    /// none, which guards nothing.
    /// </summary>
    public static bool TestsLastCase(BasicBlock block) =>
        block
            is {
                BranchValue: IIsPatternOperation { Value.Type: { IsUnion: true } or { IsClosed: true } },
                ConditionKind: ControlFlowConditionKind.WhenFalse,
                ConditionalSuccessor.Destination:
                {
                    FallThroughSuccessor.Semantics: ControlFlowBranchSemantics.Throw,
                    BranchValue: IObjectCreationOperation { IsImplicit: true }
                }
            };

    /// <summary>The handlers of the <c>try</c> statements that start at a block.</summary>
    public static IEnumerable<ControlFlowRegion> HandlersAt(BasicBlock block)
    {
        for (
            ControlFlowRegion? region = block.EnclosingRegion;
            region?.FirstBlockOrdinal == block.Ordinal;
            region = region.EnclosingRegion
        )
        {
            foreach (
                ControlFlowRegion handler in region.Kind == ControlFlowRegionKind.TryAndCatch
                    ? region.NestedRegions.Skip(1)
                    : []
            )
            {
                yield return handler;
            }
        }
    }

    private List<Stop> FindStops()
    {
        // A loop takes in the whole of each loop that starts within it.
        var loops = new List<(int Head, int Last)>();
        foreach (BasicBlock head in graph.Blocks.Reverse().Where(block => WaysBackTo(block).Any()))
        {
            int last = loops
                .OrderBy(inner => inner.Head)
                .Aggregate(WaysBackTo(head).Max(), (end, inner) => inner.Head <= end ? Math.Max(end, inner.Last) : end);
            loops.Add((head.Ordinal, last));
        }

        ILookup<int, Stop> latches = loops.ToLookup(loop => loop.Last, loop => new Stop(loop.Head, IsLatch: true));
        return
        [
            .. graph.Blocks.SelectMany(block => latches[block.Ordinal].Prepend(new(block.Ordinal, IsLatch: false))),
        ];
    }

    /// <summary>
    /// Cooper, Harvey and Kennedy's iteration, on the reversed graph. Stops are numbered in the order of the source,
    /// and a meeting point is only looked for after its block, which is where structured code has it.
    /// </summary>
    private int[] FindPostDominators()
    {
        int end = Stops.Count;
        int[] dominators = [.. Enumerable.Repeat(-1, end), end];
        for (bool changed = true; changed; )
        {
            changed = false;
            for (int block = end - 1; block >= 0; block--)
            {
                int meeting = dominators[block];
                foreach (
                    int successor in Successors(Stops[block])
                        .Select(successor => Beyond(successor, block))
                        .Where(successor => successor >= 0)
                )
                {
                    meeting = meeting < 0 ? successor : Meet(meeting, successor);
                }

                changed |= meeting != dominators[block];
                dominators[block] = meeting;
            }
        }

        return Array.ConvertAll(dominators, meeting => meeting < 0 ? end : meeting);

        // The way back round a loop leads on to wherever its head leads.
        int Beyond(int successor, int block)
        {
            while (successor >= 0 && successor <= block)
            {
                successor = dominators[successor];
            }

            return successor;
        }

        int Meet(int first, int second)
        {
            while (first != second && first >= 0 && second >= 0)
            {
                (first, second) = first < second ? (dominators[first], second) : (first, dominators[second]);
            }

            return Math.Max(first, second);
        }
    }

    private IEnumerable<int> Successors(Stop stop)
    {
        BasicBlock block = graph.Blocks[stop.Block];
        return stop.IsLatch
            ? [PositionOf(stop.Block)]
            : new[] { TestsLastCase(block) ? null : block.ConditionalSuccessor, block.FallThroughSuccessor }
                .OfType<ControlFlowBranch>()
                .Select(branch => branch.Destination is { } next ? Next(stop.Block, next.Ordinal) : Stops.Count)
                .Concat(HandlersAt(block).Select(handler => PositionOf(handler.FirstBlockOrdinal)))
                .DefaultIfEmpty(Stops.Count);
    }
}

/// <summary>A block, or the latch of the loop whose head it is.</summary>
internal readonly record struct Stop(int Block, bool IsLatch);
