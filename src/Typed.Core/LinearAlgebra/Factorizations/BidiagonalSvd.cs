using System.Numerics;
using System.Runtime.CompilerServices;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// The SVD of an upper bidiagonal matrix, by Gu and Eisenstat's division and conquest (1995). Without its middle row, the matrix
/// falls into two, each with one more column than rows. In their singular vectors it is a diagonal and that one row.
/// </summary>
/// <remarks>
/// Only the first and last components of the right vectors enter the middle row, so the values alone take O(n²) steps.
/// What is neglected is small beside its own row or value, and not just beside the norm, so a graded matrix keeps the digits
/// of its small values. Each value and its vectors have a slot, and the slot after a part's last holds its null vector.
/// </remarks>
internal readonly ref struct BidiagonalSvd
{
    /// <summary>Far below the rounding of a norm near 1, and far above underflow.</summary>
    private const double Negligible = Precision.Epsilon * Precision.Epsilon;

    /// <summary>Smaller parts are done before a cancellation could be noticed.</summary>
    private const int LeastReported = 64;

    private readonly ReadOnlySpan<double> _diagonal;
    private readonly ReadOnlySpan<double> _above;
    private readonly Span<double> _values;
    private readonly Span<double> _row;
    private readonly Span<double> _firsts;
    private readonly Span<double> _lasts;
    private readonly Span<int> _halves;
    private readonly Block _left;
    private readonly Block _right;

    private BidiagonalSvd(
        ReadOnlySpan<double> diagonal,
        ReadOnlySpan<double> above,
        bool hasLeft,
        bool hasRight,
        Scratch scratch
    )
    {
        int slots = diagonal.Length + 1;
        _diagonal = diagonal;
        _above = above;
        _values = scratch.Take(slots);
        _row = scratch.Take(slots);
        _firsts = scratch.Take(slots);
        _lasts = scratch.Take(slots);
        _halves = scratch.TakeIndices(slots);
        _left = hasLeft ? scratch.Identity(slots) : default;
        _right = hasRight ? scratch.Identity(slots) : default;
        _firsts.Fill(1);
        _lasts.Fill(1);
    }

    /// <summary>
    /// Writes the values, falling, and as rows the vectors whose blocks are not empty. The largest entry must be near 1.
    /// </summary>
    public static void Compute(
        ReadOnlySpan<double> diagonal,
        ReadOnlySpan<double> above,
        Span<double> values,
        Block left,
        Block right,
        in Work work
    )
    {
        int n = diagonal.Length;
        using var scratch = Scratch.Open();
        var problem = new BidiagonalSvd(diagonal, above, !left.IsEmpty, !right.IsEmpty, scratch);
        problem.Solve(0, n, work);
        Span<int> slots = scratch.TakeIndices(n);
        problem.Sort(0, slots, values);
        values.Reverse();
        for (int k = 0; k < n; k++)
        {
            if (!left.IsEmpty)
            {
                problem._left.Row(slots[n - 1 - k], 0, n).CopyTo(left.Row(k));
            }

            if (!right.IsEmpty)
            {
                problem._right.Row(slots[n - 1 - k], 0, n).CopyTo(right.Row(k));
            }
        }
    }

    /// <summary>Solves the part that has the rows from the start to before the end.</summary>
    private void Solve(int start, int end, in Work work)
    {
        if (start == end)
        {
            return;
        }

        int middle = (start + end) / 2;
        Solve(start, middle, work);
        Solve(middle + 1, end, work);
        using var scratch = Scratch.Open();
        double size = FormRow(start, middle, end);
        Span<int> slots = scratch.TakeIndices(end - start);
        int coupled = Deflate(start, middle, size, slots, scratch);
        if (coupled > 1)
        {
            Merge(slots[..coupled], start, middle, end, scratch);
        }
        else
        {
            _values[middle] = Math.Abs(_row[middle]);
            if (!_left.IsEmpty && _row[middle] < 0)
            {
                _left[middle, middle] = -1;
            }
        }

        if (end - start >= LeastReported)
        {
            work.Report((double)end / _diagonal.Length);
        }
    }

    /// <summary>
    /// Expresses the middle row in the right vectors of the two halves, and turns their null vectors so that it misses the
    /// second. Returns the row's size.
    /// </summary>
    private double FormRow(int start, int middle, int end)
    {
        double own = _diagonal[middle],
            next = middle < _above.Length ? _above[middle] : 0;
        for (int i = start; i <= middle; i++)
        {
            (_row[i], _lasts[i], _halves[i]) = (own * _lasts[i], 0, Half.Upper);
        }

        for (int i = middle + 1; i <= end; i++)
        {
            (_row[i], _firsts[i], _halves[i]) = (next * _firsts[i], 0, Half.Lower);
        }

        _values[middle] = 0;
        Absorb(middle, end, start, end, turnsLeft: false);
        return Math.Max(Math.Abs(own), Math.Abs(next));
    }

    /// <summary>
    /// A value is final if the row misses its vector, or can be turned to miss it since another value is equal. Lists the
    /// slots of the others by rising value, after the middle one, and returns their number.
    /// </summary>
    private int Deflate(int start, int middle, double size, Span<int> slots, Scratch scratch)
    {
        int end = start + slots.Length,
            count = 1;
        _values[middle] = -1;
        Sort(start, slots, scratch.Take(slots.Length));
        _values[middle] = 0;
        foreach (int slot in slots[1..])
        {
            double value = _values[slot];
            int previous = slots[count - 1];
            if (Math.Abs(_row[slot]) <= Negligible + (Precision.Epsilon * Math.Max(size, value)))
            {
                continue;
            }

            if (value <= Negligible)
            {
                Absorb(middle, slot, start, end, turnsLeft: false);
            }
            else if (value - _values[previous] <= 2 * Precision.Epsilon * value)
            {
                Absorb(slot, previous, start, end, turnsLeft: true);
                slots[count - 1] = slot;
            }
            else
            {
                slots[count++] = slot;
            }
        }

        return count;
    }

    private void Sort(int start, Span<int> slots, Span<double> sorted)
    {
        for (int i = 0; i < slots.Length; i++)
        {
            (slots[i], sorted[i]) = (start + i, _values[start + i]);
        }

        sorted.Sort(slots);
    }

    /// <summary>Turns two slots' vectors so that the row's entry for the second moves into the first.</summary>
    private void Absorb(int kept, int cleared, int start, int end, bool turnsLeft)
    {
        if (_row[cleared] == 0)
        {
            return;
        }

        Span<double> pair = [_row[kept], _row[cleared]];
        int exponent = new Block(pair, 1, 2).Normalize();
        double length = Householder.Hypotenuse(pair[0], pair[1]),
            cosine = pair[0] / length,
            sine = pair[1] / length;
        (double, double) Turned(double x, double y) => ((cosine * x) + (sine * y), (cosine * y) - (sine * x));
        _row[kept] = Math.ScaleB(length, exponent);
        (_firsts[kept], _firsts[cleared]) = Turned(_firsts[kept], _firsts[cleared]);
        (_lasts[kept], _lasts[cleared]) = Turned(_lasts[kept], _lasts[cleared]);
        _halves[kept] = _halves[kept] == _halves[cleared] ? _halves[kept] : Half.Both;
        int width = end + 1 - start;
        if (!_right.IsEmpty)
        {
            Vectorized.Rotate(_right.Row(kept, start, width), _right.Row(cleared, start, width), cosine, sine);
        }

        if (turnsLeft && !_left.IsEmpty)
        {
            Vectorized.Rotate(_left.Row(kept, start, width), _left.Row(cleared, start, width), cosine, sine);
        }
    }

    /// <summary>Replaces the values and vectors that the row couples.</summary>
    [MethodImpl(Jit.Hot)]
    private void Merge(ReadOnlySpan<int> rising, int start, int middle, int end, Scratch scratch)
    {
        int count = rising.Length,
            padded = (count + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        Block lists = scratch.Zero(6, padded);
        Span<double> poles = lists.Row(0),
            row = lists.Row(1),
            firsts = lists.Row(2),
            lasts = lists.Row(3);

        // The least value is in proportion to the row's first entry, which the equation needs to be more than zero.
        double leading = Math.Abs(_row[middle]),
            raised = Math.Max(leading, Negligible);
        _row[middle] = Math.CopySign(raised, _row[middle]);
        Gather(_values, rising, poles);
        Gather(_row, rising, row);
        var equation = new SecularEquation(poles[..count], row[..count], scratch);
        equation.Refit(row);
        for (int i = 0; i < count; i++)
        {
            _row[rising[i]] = row[i];
        }

        Span<int> slots = scratch.TakeIndices(count);
        (int upperEnd, int lowerStart) = GroupByHalf(rising, slots);
        Gather(_values, slots, poles);
        Gather(_row, slots, row);
        Gather(_firsts, slots, firsts);
        Gather(_lasts, slots, lasts);
        Block right = _right.IsEmpty ? default : scratch.Take(count, padded),
            left = _left.IsEmpty ? default : scratch.Take(count, padded);
        int middlePlace = slots.IndexOf(middle);
        for (int k = 0; k < count; k++)
        {
            Span<double> v = right.IsEmpty ? lists.Row(4) : right.Row(k);
            equation.Direction(k, poles, row, v);
            if (!left.IsEmpty)
            {
                // The left vector is along (1, d₁v₁, d₂v₂, …).
                Span<double> u = left.Row(k);
                for (int i = 0; i < padded; i += Vector<double>.Count)
                {
                    (new Vector<double>(poles[i..]) * new Vector<double>(v[i..])).CopyTo(u[i..]);
                }

                u[middlePlace] = 1;
                Vectorized.Scale(u, 1 / Vectorized.Norm(u));
            }

            Vectorized.Scale(v, 1 / Vectorized.Norm(v));
            int slot = rising[k];
            (_values[slot], _firsts[slot], _lasts[slot]) = (
                equation.Root(k),
                Vectorized.Dot(v, firsts),
                Vectorized.Dot(v, lasts)
            );
        }

        _values[middle] *= leading / raised;
        var shape = new MergeShape(start, middle + 1, end + 1, upperEnd, lowerStart);
        Combine(_right, right, slots, rising, shape);
        Combine(_left, left, slots, rising, shape);
    }

    private static void Gather(ReadOnlySpan<double> source, ReadOnlySpan<int> slots, Span<double> target)
    {
        for (int i = 0; i < slots.Length; i++)
        {
            target[i] = source[slots[i]];
        }
    }

    /// <summary>Orders slots so that those with entries in the upper half stand together, and those in the lower.</summary>
    private (int UpperEnd, int LowerStart) GroupByHalf(ReadOnlySpan<int> slots, Span<int> grouped)
    {
        int lowerStart = 0,
            upperEnd = slots.Length;
        foreach (int slot in slots)
        {
            if (_halves[slot] == Half.Upper)
            {
                grouped[lowerStart++] = slot;
            }
            else if (_halves[slot] == Half.Lower)
            {
                grouped[--upperEnd] = slot;
            }
        }

        int next = lowerStart;
        foreach (int slot in slots)
        {
            if (_halves[slot] == Half.Both)
            {
                grouped[next++] = slot;
            }
        }

        return (upperEnd, lowerStart);
    }

    /// <summary>Replaces some vectors by combinations of them. The zeros of each half save half the work.</summary>
    private static void Combine(
        Block vectors,
        Block weights,
        ReadOnlySpan<int> sources,
        ReadOnlySpan<int> targets,
        MergeShape shape
    )
    {
        if (vectors.IsEmpty)
        {
            return;
        }

        int count = sources.Length;
        CombineHalf(
            vectors.ColumnRange(shape.Start, shape.Split - shape.Start),
            weights.ColumnRange(0, shape.UpperEnd),
            sources[..shape.UpperEnd],
            targets
        );
        CombineHalf(
            vectors.ColumnRange(shape.Split, shape.End - shape.Split),
            weights.ColumnRange(shape.LowerStart, count - shape.LowerStart),
            sources[shape.LowerStart..],
            targets
        );
    }

    private static void CombineHalf(Block vectors, Block weights, ReadOnlySpan<int> sources, ReadOnlySpan<int> targets)
    {
        using var scratch = Scratch.Open();
        Block gathered = scratch.Take(sources.Length, vectors.Columns);
        for (int i = 0; i < sources.Length; i++)
        {
            vectors.Row(sources[i]).CopyTo(gathered.Row(i));
        }

        Block combined = scratch.Multiply(weights, gathered);
        for (int k = 0; k < targets.Length; k++)
        {
            combined.Row(k).CopyTo(vectors.Row(targets[k]));
        }
    }

    /// <summary>The columns of a part and where its halves meet, and the grouped slots that reach into each half.</summary>
    private readonly record struct MergeShape(int Start, int Split, int End, int UpperEnd, int LowerStart);

    /// <summary>Where a slot's vectors have entries.</summary>
    private static class Half
    {
        public const int Upper = 0;
        public const int Both = 1;
        public const int Lower = 2;
    }
}
