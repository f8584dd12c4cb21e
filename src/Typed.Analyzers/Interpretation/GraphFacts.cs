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

    private int[] PostDominators => field ??= FindPostDominators();

    public bool HoldsPlace(CaptureId capture) => PlaceCaptures.Contains(capture);

    /// <summary>
    /// The first block that every way on from a block passes through, or a number past the last block if there is none.
    /// </summary>
    public int MeetingPoint(int block) => PostDominators[block];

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

    /// <summary>
    /// Cooper, Harvey and Kennedy's iteration, on the reversed graph. Blocks are numbered in the order of the source,
    /// and a meeting point is only looked for after its block, which is where structured code has it.
    /// </summary>
    private int[] FindPostDominators()
    {
        int end = graph.Blocks.Length;
        int[] dominators = [.. Enumerable.Repeat(-1, end), end];
        for (bool changed = true; changed; )
        {
            changed = false;
            for (int block = end - 1; block >= 0; block--)
            {
                int meeting = dominators[block];
                foreach (
                    int successor in Successors(graph.Blocks[block], end)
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

    private static IEnumerable<int> Successors(BasicBlock block, int end) =>
        new[] { block.ConditionalSuccessor, block.FallThroughSuccessor }
            .OfType<ControlFlowBranch>()
            .Select(branch => branch.Destination?.Ordinal ?? end)
            .Concat(HandlersAt(block).Select(handler => handler.FirstBlockOrdinal))
            .DefaultIfEmpty(end);
}
