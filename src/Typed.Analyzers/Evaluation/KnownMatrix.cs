using Microsoft.CodeAnalysis;
using Typed.Declarations;
using Typed.Rules;

namespace Typed.Analyzers.Evaluation;

/// <summary>What is known of a matrix's entries, and where each was written. A vector is one column.</summary>
internal sealed class KnownMatrix
{
    /// <summary>The most entries that are followed. Larger matrices are left to run time.</summary>
    public const int MostEntries = 1 << 16;

    private readonly KnownNumber[] _entries;
    private readonly Func<int, int, Location?>? _locate;

    private KnownMatrix(int rows, int columns, KnownNumber[] entries, Func<int, int, Location?>? locate)
    {
        Rows = rows;
        Columns = columns;
        _entries = entries;
        _locate = locate;
    }

    public int Rows { get; }

    public int Columns { get; }

    public bool IsZero => _entries.All(entry => entry.IsExactlyZero);

    public bool IsKnown => Array.TrueForAll(_entries, entry => entry.IsKnown);

    public KnownNumber this[int row, int column] => _entries[(row * Columns) + column];

    /// <summary>Entries that are not finite count as unknown: they are another diagnostic's concern.</summary>
    public static KnownMatrix? Create(
        int rows,
        int columns,
        Func<int, int, KnownNumber> entry,
        Func<int, int, Location?>? locate = null
    ) => rows < 1 || columns < 1 || (long)rows * columns > MostEntries ? null : Sized(rows, columns, entry, locate);

    /// <summary>The same for counts that are known to be good. A system's matrices may be empty.</summary>
    public static KnownMatrix Sized(
        int rows,
        int columns,
        Func<int, int, KnownNumber> entry,
        Func<int, int, Location?>? locate = null
    )
    {
        var entries = new KnownNumber[rows * columns];
        for (int k = 0; k < entries.Length; k++)
        {
            entries[k] = entry(k / columns, k % columns) is { IsFinite: true } value ? value : KnownNumber.Unknown;
        }

        return new(rows, columns, entries, locate);
    }

    /// <summary>A matrix or vector of a type's size, or null if that is not fixed.</summary>
    public static KnownMatrix? Filled(ITypeSymbol? type, Func<int, int, KnownNumber> entry)
    {
        static int SizeOf(ITypeSymbol dimension) => DimensionDeclaration.AxisOf(dimension)?.Size ?? 0;
        return MatrixType.Of(type) is { } shape
            ? Create(SizeOf(shape.Rows), shape.Columns is null ? 1 : SizeOf(shape.Columns), entry)
            : null;
    }

    /// <summary>The matrix, if a type can hold it.</summary>
    public KnownMatrix? Fitting(MatrixType? shape)
    {
        static bool Fits(ITypeSymbol? dimension, int size) =>
            dimension is null || DimensionDeclaration.AxisOf(dimension)?.Admits(size) != false;
        return shape is not null && Fits(shape.Rows, Rows) && Fits(shape.Columns, Columns) ? this : null;
    }

    /// <summary>A matrix of which only this shape is known.</summary>
    public KnownMatrix? Blank() => Create(Rows, Columns, (_, _) => KnownNumber.Unknown);

    /// <summary>The entries on which two matrices agree. It is this one itself if that loses nothing.</summary>
    public KnownMatrix? Join(KnownMatrix other)
    {
        if ((Rows, Columns) != (other.Rows, other.Columns))
        {
            return null;
        }

        return _entries.Zip(other._entries, (own, others) => !own.IsKnown || own == others).All(agrees => agrees)
            ? this
            : Create(Rows, Columns, (i, j) => this[i, j] == other[i, j] ? this[i, j] : KnownNumber.Unknown, _locate);
    }

    public Location? Locate(int row, int column) => _locate?.Invoke(row, column);

    public KnownMatrix Map(Func<KnownNumber, KnownNumber> function) =>
        Sized(Rows, Columns, (i, j) => function(this[i, j]), _locate);

    public KnownMatrix Transpose() => Sized(Columns, Rows, (i, j) => this[j, i], (i, j) => Locate(j, i));

    public KnownMatrix? Column(int column) =>
        column >= 0 && column < Columns
            ? Create(Rows, 1, (i, _) => this[i, column], (i, _) => Locate(i, column))
            : null;

    public KnownMatrix? ToDiagonal() =>
        Create(Rows, Rows, (i, j) => i == j ? this[i, 0] : default, (i, j) => i == j ? Locate(i, 0) : null);

    public KnownMatrix? Identity() => Create(Rows, Columns, (i, j) => KnownNumber.Exact(i == j ? 1 : 0));

    public KnownMatrix? RowRange(int start, int count) =>
        start >= 0 && start + count <= Rows
            ? Create(count, Columns, (i, j) => this[start + i, j], (i, j) => Locate(start + i, j))
            : null;

    public KnownMatrix? Above(KnownMatrix? bottom) =>
        bottom?.Columns == Columns
            ? Create(
                Rows + bottom.Rows,
                Columns,
                (i, j) => i < Rows ? this[i, j] : bottom[i - Rows, j],
                (i, j) => i < Rows ? Locate(i, j) : bottom.Locate(i - Rows, j)
            )
            : null;

    public KnownMatrix? Beside(KnownMatrix? right) => Transpose().Above(right?.Transpose())?.Transpose();

    /// <summary>[this, 0; below, second], where the block below is zero unless it is given.</summary>
    public KnownMatrix? BlockDiagonal(KnownMatrix? second, KnownMatrix? below = null) =>
        second is null
            ? null
            : Beside(Create(Rows, second.Columns, (_, _) => default))
                ?.Above((below ?? Create(second.Rows, Columns, (_, _) => default))?.Beside(second));

    public KnownMatrix? Plus(KnownMatrix? other) =>
        other is null || other.Rows != Rows || other.Columns != Columns
            ? null
            : Create(
                Rows,
                Columns,
                (i, j) => this[i, j] + other[i, j],
                (i, j) =>
                    other[i, j].IsExactlyZero ? Locate(i, j)
                    : this[i, j].IsExactlyZero ? other.Locate(i, j)
                    : null
            );

    public KnownMatrix? Times(KnownMatrix? other) =>
        other is null || other.Rows != Columns || Math.Max(Columns, Math.Max(Rows, other.Columns)) > Limits.InlineSide
            ? null
            : Create(Rows, other.Columns, (i, j) =>
                KnownNumber.Dot(Enumerable.Range(0, Columns).Select(k => (this[i, k], other[k, j])))
            );

    public RuleMatrix ForRules(string name, Axis rows, Axis columns) =>
        new(
            name,
            Rows,
            Columns,
            [.. _entries.Select(entry => entry.Value)],
            [.. _entries.Select(entry => entry.Radius)],
            rows,
            columns
        );
}
