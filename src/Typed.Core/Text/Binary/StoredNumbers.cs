using System.Buffers.Binary;
using Typed.Parsing;
using Typed.Rules;

namespace Typed.Text;

/// <summary>Numbers of one machine type, end to end.</summary>
/// <param name="Data">Their bytes.</param>
/// <param name="Kind">NumPy's letter for the type: f, i, or u.</param>
/// <param name="Size">The bytes of each.</param>
/// <param name="IsBigEndian">The order of those bytes.</param>
internal readonly record struct StoredNumbers(ArraySegment<byte> Data, char Kind, int Size, bool IsBigEndian)
{
    public int Count => Data.Count / Size;

    public double this[int index]
    {
        get
        {
            Span<byte> bytes = stackalloc byte[sizeof(double)];
            bytes.Clear();
            Data.AsSpan(index * Size, Size).CopyTo(IsBigEndian ? bytes[^Size..] : bytes);
            ulong bits = IsBigEndian
                ? BinaryPrimitives.ReadUInt64BigEndian(bytes)
                : BinaryPrimitives.ReadUInt64LittleEndian(bytes);
            int unused = 64 - (8 * Size);
            return (Kind, Size) switch
            {
                ('f', 8) => BitConverter.UInt64BitsToDouble(bits),
                ('f', 4) => BitConverter.UInt32BitsToSingle((uint)bits),
                ('f', _) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
                ('i', _) => (double)((long)(bits << unused) >> unused),
                _ => (double)bits,
            };
        }
    }

    /// <summary>Zeros, of a size that a file declares.</summary>
    public static Table NewTable(string name, long rows, long columns, long limit = Limits.Entries) =>
        Math.Max(rows, 1) * (double)Math.Max(columns, 1) <= limit
            ? new((int)rows, (int)columns, new double[rows * columns], [], 0)
            : throw new TextFault(
                0,
                $"'{name}' is {rows} by {columns}, which is past the limit of {Wording.Number((int)limit)} entries"
            );

    /// <summary>The full form of a sparse matrix, if that is not too large.</summary>
    public static Table Densified(
        string name,
        (int Rows, int Columns) size,
        IEnumerable<(int Row, int Column, double Value)> entries
    )
    {
        Table table = NewTable(name, size.Rows, size.Columns, MatrixMarketReader.MostSparseEntries);
        foreach ((int i, int j, double value) in entries)
        {
            table.Values[(i * size.Columns) + j] += value;
        }

        return Finite(table, name);
    }

    public static Table Finite(Table table, string name) =>
        Array.FindIndex(table.Values, value => !double.IsFinite(value)) is >= 0 and var index
            ? throw new TextFault(
                0,
                $"{name}[{index / table.Columns}, {index % table.Columns}] is {Wording.Number(table.Values[index])}, which is not a finite number"
            )
            : table;

    /// <summary>The full matrix that these are the entries of.</summary>
    public Table ToTable(string name, long rows, long columns, bool byColumns)
    {
        if ((double)rows * columns * Size != Data.Count)
        {
            throw Bytes.Corrupt($"'{name}' does not have the entries that its size calls for");
        }

        Table table = NewTable(name, rows, columns);
        for (int k = 0; k < table.Values.Length; k++)
        {
            table.Values[k] = this[byColumns ? (k % table.Columns * table.Rows) + (k / table.Columns) : k];
        }

        return Finite(table, name);
    }
}
