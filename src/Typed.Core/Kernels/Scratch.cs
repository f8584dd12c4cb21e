using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Typed.Kernels;

/// <summary>
/// Working memory with the lifetime of a <c>using</c> block. Each thread keeps one buffer that it takes from like a
/// stack, so that small problems allocate nothing once it has grown. A large request gets an array of its own, which is
/// reused until the outermost block ends. So a large problem leaves little garbage, and holds no memory afterwards.
/// </summary>
internal readonly ref struct Scratch
{
    private const int LargestKept = 1 << 18;

    [ThreadStatic]
    private static Arena? t_arena;

    private readonly Arena _arena;
    private readonly int _mark;
    private readonly int _largeMark;

    private Scratch(Arena arena)
    {
        _arena = arena;
        _mark = arena.Used;
        _largeMark = arena.LargeUsed;
        arena.Depth++;
    }

    public static Scratch Open() => new(t_arena ??= new Arena());

    /// <summary>Memory whose contents are undefined.</summary>
    public Span<double> Take(int length)
    {
        int start = _arena.Used;
        if (length > _arena.Buffer.Length - start)
        {
            if (length > LargestKept - start)
            {
                return _arena.TakeLarge(length);
            }

            // Spans taken earlier keep the old buffer alive, so nothing is copied.
            _arena.Buffer = GC.AllocateUninitializedArray<double>(Math.Min(LargestKept, 2 * (start + length)));
        }

        _arena.Used = start + length;
        return _arena.Buffer.AsSpan(start, length);
    }

    public Span<int> TakeIndices(int length) => MemoryMarshal.Cast<double, int>(Take((length + 1) / 2))[..length];

    public Block Take(int rows, int columns) => new(Take(rows * columns), rows, columns);

    public Block Zero(int rows, int columns)
    {
        Span<double> entries = Take(rows * columns);
        entries.Clear();
        return new(entries, rows, columns);
    }

    /// <summary>
    /// Zeros in rows that start on cache lines, with as many more columns as fill the last line. A kernel can then run over
    /// whole vectors, with no remainder and no split load.
    /// </summary>
    public unsafe Block Padded(int rows, int columns)
    {
        const int Line = 8;
        int stride = (columns + Line - 1) / Line * Line;
        Span<double> entries = Take((rows * stride) + Line);
        entries.Clear();

        // Should the collector move the array, only speed is lost.
        int start = (int)(-(nint)Unsafe.AsPointer(ref entries[0]) / sizeof(double) & (Line - 1));
        return new(entries[start..], rows, stride);
    }

    public Block Identity(int order)
    {
        Block identity = Zero(order, order);
        identity.AddToDiagonal(1);
        return identity;
    }

    public Block Copy(Block source)
    {
        Block copy = Take(source.Rows, source.Columns);
        source.CopyTo(copy);
        return copy;
    }

    public Block Transpose(Block source)
    {
        Block copy = Take(source.Columns, source.Rows);
        source.TransposeTo(copy);
        return copy;
    }

    public Block Multiply(ProductOperand left, ProductOperand right)
    {
        Block product = Take(left.Rows, right.Columns);
        Product.Set(product, left, right);
        return product;
    }

    public void Dispose()
    {
        _arena.Used = _mark;
        _arena.LargeUsed = _largeMark;
        if (--_arena.Depth == 0)
        {
            _arena.Large.Clear();
        }
    }

    private sealed class Arena
    {
        public double[] Buffer { get; set; } = new double[4096];

        public int Used { get; set; }

        /// <summary>The large arrays, with those in use first.</summary>
        public List<double[]> Large { get; } = [];

        public int LargeUsed { get; set; }

        public int Depth { get; set; }

        /// <summary>Takes the shortest free array that is long enough, or else a new one.</summary>
        public Span<double> TakeLarge(int length)
        {
            int best = Large.Count;
            for (int i = LargeUsed; i < Large.Count; i++)
            {
                if (Large[i].Length >= length && (best == Large.Count || Large[i].Length < Large[best].Length))
                {
                    best = i;
                }
            }

            if (best == Large.Count)
            {
                // The new array replaces one that is too short, so that growing requests cannot pile up.
                best = Math.Max(LargeUsed, Large.Count - 1);
                Large.RemoveRange(best, Large.Count - best);
                Large.Add(GC.AllocateUninitializedArray<double>(length));
            }

            (Large[LargeUsed], Large[best]) = (Large[best], Large[LargeUsed]);
            return Large[LargeUsed++].AsSpan(0, length);
        }
    }
}
