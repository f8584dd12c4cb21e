using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>A dense block of the elimination: some unknowns that are numbered in a row, and the later ones that they meet.</summary>
/// <param name="First">The first of its own unknowns.</param>
/// <param name="Count">Their number.</param>
/// <param name="Children">The number of earlier fronts that hand their remainders to it. They are the last that are still waiting.</param>
internal readonly record struct Front(int First, int Count, int Children);

/// <summary>
/// The order of the unknowns, and the fronts of the multifrontal method (Duff and Reid, 1983), for the symmetric union of some patterns.
/// It depends on no values, and so serves every shift.
/// </summary>
internal sealed class FrontTree
{
    private FrontTree(int[] places, Front[] fronts) => (Places, Fronts) = (places, fronts);

    /// <summary>The new number of each unknown.</summary>
    public int[] Places { get; }

    /// <summary>The fronts, each after its children.</summary>
    public Front[] Fronts { get; }

    public static FrontTree Of(Compressed[] matrices, in Work work)
    {
        (int[] starts, int[] neighbours) = Graph(matrices);
        MinimumDegree order = new MinimumDegree(starts, neighbours).Run(work);

        // One more front, at the root, takes the nodes that the ordering has left out.
        int root = order.Pivots.Count;
        int[] frontOf = FrontsOfNodes(order),
            counts = new int[root + 1],
            parents = new int[root];
        foreach (int front in frontOf)
        {
            counts[front]++;
        }

        for (int k = 0; k < root; k++)
        {
            parents[k] = order.Owners[order.Pivots[k].Node] is >= 0 and var owner ? frontOf[owner] : root;
        }

        return Numbered(frontOf, Amalgamate(order, counts, parents), counts, parents);
    }

    /// <summary>The share of a merged front's entries that may be zeros. Small fronts cost more in bookkeeping than in arithmetic.</summary>
    private static double Slack(int count) =>
        count switch
        {
            <= 4 => 0.6,
            <= 16 => 0.3,
            <= 48 => 0.1,
            _ => 0.04,
        };

    [MethodImpl(Jit.Hot)]
    private static (int[] Starts, int[] Neighbours) Graph(Compressed[] matrices)
    {
        int n = matrices[0].Rows;
        int[] starts = new int[n + 1];
        foreach (Compressed matrix in matrices)
        {
            for (int i = 0; i < n; i++)
            {
                starts[i + 1] += matrix.Starts[i + 1] - matrix.Starts[i];
            }

            foreach (int j in matrix.Indices)
            {
                starts[j + 1]++;
            }
        }

        Compressed.Accumulate(starts);
        int[] next = [.. starts],
            neighbours = GC.AllocateUninitializedArray<int>(starts[n]);
        foreach (Compressed matrix in matrices)
        {
            for (int i = 0; i < n; i++)
            {
                foreach (int j in matrix.Indices.AsSpan(matrix.Starts[i]..matrix.Starts[i + 1]))
                {
                    neighbours[next[i]++] = j;
                    neighbours[next[j]++] = i;
                }
            }
        }

        int[] seenBy = next;
        Array.Fill(seenBy, -1);
        for (int i = 0, start = 0, count = 0; i < n; i++)
        {
            seenBy[i] = i;
            for (int end = starts[i + 1]; start < end; start++)
            {
                if (neighbours[start] is var j && seenBy[j] != i)
                {
                    (seenBy[j], neighbours[count++]) = (i, j);
                }
            }

            starts[i + 1] = count;
        }

        return (starts, neighbours);
    }

    private static int[] FrontsOfNodes(MinimumDegree order)
    {
        int[] frontOf = new int[order.Owners.Length];
        Array.Fill(frontOf, -1);
        for (int k = 0; k < order.Pivots.Count; k++)
        {
            frontOf[order.Pivots[k].Node] = k;
        }

        for (int node = 0; node < frontOf.Length; node++)
        {
            int leader = node;
            while (frontOf[leader] < 0 && order.Owners[leader] >= 0)
            {
                leader = order.Owners[leader];
            }

            int front = frontOf[leader] < 0 ? order.Pivots.Count : frontOf[leader];
            for (int link = node; link >= 0 && frontOf[link] < 0; link = order.Owners[link])
            {
                frontOf[link] = front;
            }
        }

        return frontOf;
    }

    /// <summary>Merges each front into its parent where that adds few zeros, and gives the front that each has become part of.</summary>
    private static int[] Amalgamate(MinimumDegree order, int[] counts, int[] parents)
    {
        int root = parents.Length;
        int[] hosts = [.. Enumerable.Range(0, root + 1)];
        double[] zeros = new double[root];
        for (int k = 0; k < root; k++)
        {
            if (parents[k] is var parent && parent < root)
            {
                int count = counts[k] + counts[parent],
                    border = order.Pivots[parent].Border;
                double added =
                    zeros[k] + zeros[parent] + ((double)counts[k] * (counts[parent] + border - order.Pivots[k].Border));
                if (added <= Slack(count) * count * (((count + 1) / 2.0) + border))
                {
                    (hosts[k], counts[parent], zeros[parent]) = (parent, count, added);
                }
            }
        }

        for (int k = root - 1; k >= 0; k--)
        {
            hosts[k] = hosts[hosts[k]];
        }

        return hosts;
    }

    /// <summary>Numbers the fronts so that each subtree is in one piece, from the root down, since a parent comes after its children.</summary>
    private static FrontTree Numbered(int[] frontOf, int[] hosts, int[] counts, int[] parents)
    {
        int root = parents.Length;
        int[] kept = [.. Enumerable.Range(0, root).Where(k => hosts[k] == k)],
            children = new int[root + 1];
        var ends = new (int Fronts, int Unknowns)[root + 1];
        foreach (int k in kept.Append(root))
        {
            ends[k] = (ends[k].Fronts + 1, ends[k].Unknowns + counts[k]);
            if (k < root && hosts[parents[k]] is var parent)
            {
                ends[parent] = (ends[parent].Fronts + ends[k].Fronts, ends[parent].Unknowns + ends[k].Unknowns);
                children[parent]++;
            }
        }

        // Each entry has held the size of a subtree. It now becomes the end of the room that is left for the front's children.
        var fronts = new Front[kept.Length + 1];
        int[] next = new int[root + 1];
        foreach (int k in kept.Append(root).Reverse())
        {
            (int Fronts, int Unknowns) end = ends[k];
            if (k < root && hosts[parents[k]] is var parent)
            {
                (end, ends[parent]) = (
                    ends[parent],
                    (ends[parent].Fronts - end.Fronts, ends[parent].Unknowns - end.Unknowns)
                );
            }

            ends[k] = (end.Fronts - 1, end.Unknowns - counts[k]);
            fronts[end.Fronts - 1] = new(next[k] = ends[k].Unknowns, counts[k], children[k]);
        }

        return new(Array.ConvertAll(frontOf, front => next[hosts[front]]++), fronts);
    }
}
