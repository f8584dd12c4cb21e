using System.Runtime.CompilerServices;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// An order of elimination that causes little fill: approximate minimum degree (Amestoy, Davis and Duff, 1996). An eliminated node
/// stays as an element, which stands for the clique of its neighbours. A node's list holds its elements, and then the nodes that it still
/// meets directly. Nodes with the same list are merged, and a weight counts them.
/// </summary>
internal sealed class MinimumDegree
{
    private const int None = -1;

    /// <summary>A node with more neighbours than this times the root of the order would slow every step, and is left to the end.</summary>
    private const int Crowded = 10;

    private readonly Node[] _nodes;
    private readonly int[] _firstOfDegree;
    private readonly int[] _firstOfHash;
    private int[] _lists;
    private int _used;
    private int _left;
    private int _leastDegree;
    private long _stamp = 1;

    /// <param name="starts">Where each node's neighbours start.</param>
    /// <param name="neighbours">The neighbours, without repeats or the node itself. The array is used up.</param>
    public MinimumDegree(int[] starts, int[] neighbours)
    {
        int n = starts.Length - 1;
        (_nodes, _firstOfDegree, _firstOfHash, _lists, _used) = (
            new Node[n],
            new int[n + 1],
            new int[n],
            neighbours,
            starts[n]
        );
        Owners = new int[n];
        Array.Fill(_firstOfDegree, None);
        Array.Fill(_firstOfHash, None);
        Array.Fill(Owners, None);
        double most = Math.Max(16, Crowded * Math.Sqrt(n));
        for (int i = n - 1; i >= 0; i--)
        {
            int count = starts[i + 1] - starts[i];
            _nodes[i] = new()
            {
                Start = starts[i],
                Length = count,
                Degree = count,
                Weight = count > most ? 0 : 1,
                Mark = 1,
            };
            if (count <= most)
            {
                Enlist(i);
                _left++;
            }
        }
    }

    /// <summary>The pivots in their order, each with the number of nodes that go with it and the number that it then meets.</summary>
    public List<(int Node, int Count, int Border)> Pivots { get; } = [];

    /// <summary>For a pivot, the later one that took in its element. For another node, the one that it was merged into. Else −1.</summary>
    public int[] Owners { get; }

    public MinimumDegree Run(in Work work)
    {
        for (int step = 0; _left > 0; step++)
        {
            if (step % 4096 == 0)
            {
                work.CheckCancellation();
            }

            while (_firstOfDegree[_leastDegree] == None)
            {
                _leastDegree++;
            }

            Eliminate(_firstOfDegree[_leastDegree]);
        }

        return this;
    }

    [MethodImpl(Jit.Hot)]
    private void Eliminate(int pivot)
    {
        int count = _nodes[pivot].Weight;
        Delist(pivot);
        int border = FormElement(pivot);
        Span<int> members = _lists.AsSpan(_nodes[pivot].Start, _nodes[pivot].Length);
        MeasureElements(members);
        foreach (int member in members)
        {
            int swallowed = Prune(member, pivot);
            (count, border) = (count + swallowed, border - swallowed);
        }

        // No element's mark may reach the next stamp.
        _stamp += _nodes.Length + 1;
        MergeTwins(members);
        _left -= count;
        int kept = 0;
        foreach (int member in members)
        {
            ref Node node = ref _nodes[member];
            if (node.Weight < 0)
            {
                node.Weight = -node.Weight;
                node.Degree = Math.Min(node.Degree + border, _left) - node.Weight;
                Enlist(member);
                members[kept++] = member;
            }
        }

        (_nodes[pivot].Length, _nodes[pivot].Degree, _nodes[pivot].Weight, _nodes[pivot].Mark) = (kept, border, 0, 1);
        _used = _nodes[pivot].Start + kept;
        Pivots.Add((pivot, count, border));
    }

    /// <summary>Lists all that the pivot meets, and gives their weight. A negative weight tells a member.</summary>
    [MethodImpl(Jit.Hot)]
    private int FormElement(int pivot)
    {
        if (_lists.Length - _used < _left)
        {
            Array.Resize(ref _lists, (int)Math.Min(Array.MaxLength, (3L * _used / 2) + _left));
        }

        ref Node own = ref _nodes[pivot];
        (int start, int border) = (_used, 0);
        own.Weight = 0;
        for (int k = 0; k <= own.Elements; k++)
        {
            (int from, int length) = (own.Start + own.Elements, own.Length - own.Elements);
            if (k < own.Elements)
            {
                int element = _lists[own.Start + k];
                if (_nodes[element].Mark == 0)
                {
                    continue;
                }

                (from, length) = (_nodes[element].Start, _nodes[element].Length);
                Absorb(element, pivot);
            }

            foreach (int member in _lists.AsSpan(from, length))
            {
                if (_nodes[member].Weight is > 0 and var weight)
                {
                    border += weight;
                    _nodes[member].Weight = -weight;
                    _lists[_used++] = member;
                    Delist(member);
                }
            }
        }

        (own.Start, own.Length) = (start, _used - start);
        return border;
    }

    /// <summary>Leaves in each neighbouring element's mark, above the stamp, the weight of its nodes outside the new element.</summary>
    [MethodImpl(Jit.Hot)]
    private void MeasureElements(ReadOnlySpan<int> members)
    {
        _stamp++;
        foreach (int member in members)
        {
            ref Node node = ref _nodes[member];
            foreach (int index in _lists.AsSpan(node.Start, node.Elements))
            {
                ref Node element = ref _nodes[index];
                if (element.Mark != 0)
                {
                    element.Mark = (element.Mark >= _stamp ? element.Mark : _stamp + element.Degree) + node.Weight;
                }
            }
        }
    }

    /// <summary>
    /// Takes from a member's list what the new element covers, and bounds its degree outside that. A member that meets nothing else goes
    /// with the pivot, and its weight is returned.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private int Prune(int member, int pivot)
    {
        ref Node node = ref _nodes[member];
        Span<int> list = _lists.AsSpan(node.Start, node.Length);
        (int kept, long outside, uint hash) = (0, 0, 0);
        foreach (int element in list[..node.Elements])
        {
            if (_nodes[element].Mark > _stamp)
            {
                outside += _nodes[element].Mark - _stamp;
                hash += (uint)(list[kept++] = element);
            }
            else if (_nodes[element].Mark != 0)
            {
                Absorb(element, pivot);
            }
        }

        int elements = kept;
        foreach (int other in list[node.Elements..])
        {
            if (_nodes[other].Weight is > 0 and var weight)
            {
                outside += weight;
                hash += (uint)(list[kept++] = other);
            }
        }

        if (kept == 0)
        {
            (int swallowed, node.Weight, Owners[member]) = (-node.Weight, 0, pivot);
            return swallowed;
        }

        // The list has lost the pivot, or an element that the pivot took in, so there is room for the new element.
        list[kept] = list[Math.Min(elements, kept - 1)];
        list[elements] = pivot;
        (node.Elements, node.Length, node.Degree) = (elements + 1, kept + 1, (int)Math.Min(node.Degree, outside));
        node.Previous = (int)(hash % (uint)_nodes.Length);
        (node.Next, _firstOfHash[node.Previous]) = (_firstOfHash[node.Previous], member);
        return 0;
    }

    /// <summary>While a node is a member, its links chain those with one hash.</summary>
    [MethodImpl(Jit.Hot)]
    private void MergeTwins(ReadOnlySpan<int> members)
    {
        foreach (int member in members)
        {
            if (_nodes[member].Weight == 0)
            {
                continue;
            }

            int hash = _nodes[member].Previous;
            for (
                int first = _firstOfHash[hash];
                first != None && _nodes[first].Next != None;
                first = _nodes[first].Next
            )
            {
                if (_nodes[first].Weight != 0)
                {
                    MergeInto(first);
                }
            }

            _firstOfHash[hash] = None;
        }
    }

    [MethodImpl(Jit.Hot)]
    private void MergeInto(int first)
    {
        ref Node node = ref _nodes[first];
        _stamp++;
        foreach (int neighbour in _lists.AsSpan(node.Start, node.Length))
        {
            _nodes[neighbour].Mark = _stamp;
        }

        for (int other = node.Next; other != None; other = _nodes[other].Next)
        {
            ref Node twin = ref _nodes[other];
            bool isSame = twin.Weight != 0 && (twin.Length, twin.Elements) == (node.Length, node.Elements);
            for (int k = 0; isSame && k < twin.Length; k++)
            {
                isSame = _nodes[_lists[twin.Start + k]].Mark == _stamp;
            }

            if (isSame)
            {
                (node.Weight, twin.Weight, Owners[other]) = (node.Weight + twin.Weight, 0, first);
            }
        }
    }

    private void Absorb(int element, int pivot) => (_nodes[element].Mark, Owners[element]) = (0, pivot);

    [MethodImpl(Jit.HotInline)]
    private void Enlist(int index)
    {
        ref Node node = ref _nodes[index];
        (node.Next, node.Previous, _firstOfDegree[node.Degree]) = (_firstOfDegree[node.Degree], None, index);
        _leastDegree = Math.Min(_leastDegree, node.Degree);
        if (node.Next != None)
        {
            _nodes[node.Next].Previous = index;
        }
    }

    [MethodImpl(Jit.HotInline)]
    private void Delist(int index)
    {
        ref Node node = ref _nodes[index];
        (node.Previous == None ? ref _firstOfDegree[node.Degree] : ref _nodes[node.Previous].Next) = node.Next;
        if (node.Next != None)
        {
            _nodes[node.Next].Previous = node.Previous;
        }
    }

    /// <summary>A node, or the element that it has become. An element that was taken in has the mark 0.</summary>
    private struct Node
    {
        public long Mark;
        public int Start;
        public int Length;
        public int Elements;
        public int Weight;
        public int Degree;
        public int Next;
        public int Previous;
    }
}
