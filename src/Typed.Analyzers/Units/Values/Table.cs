using Microsoft.CodeAnalysis;

namespace Typed.Analyzers.Units;

/// <summary>The units of a matrix, or of a vector as one column. Each entry has its own, since a bare one fits any.</summary>
internal sealed record Table : Quantity
{
    /// <summary>A product costs the cube of this. Larger matrices are not followed.</summary>
    public const int LongestSide = 48;

    private readonly Unit?[] _entries;

    private Table(int rows, int columns, Unit?[] entries) => (Rows, Columns, _entries) = (rows, columns, entries);

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>The expression of each entry of a literal.</summary>
    public SyntaxNode?[,]? Origins { get; init; }

    /// <summary>
    /// Set for a vector that is only assumed to be in its dimension's units, times this factor. It could also hold gains or variances.
    /// </summary>
    public UnitVariable? Assumption { get; init; }

    /// <summary>Whether it is a literal, or a multiple of one.</summary>
    public bool IsWrittenOut
    {
        get => field || Origins is not null;
        private init;
    }

    public bool IsTransposed { get; init; }

    public bool IsBlank => Array.TrueForAll(_entries, entry => entry is null);

    public IEnumerable<Unit> Known => _entries.OfType<Unit>();

    public IEnumerable<(int Row, int Column)> Places =>
        Enumerable.Range(0, _entries.Length).Select(k => (k / Columns, k % Columns));

    public Unit? this[int row, int column] => _entries[(row * Columns) + column];

    public static Table? Of(int rows, int columns, Func<int, int, Unit?> entry)
    {
        if (rows is < 1 or > LongestSide || columns is < 1 or > LongestSide)
        {
            return null;
        }

        var entries = new Unit?[rows * columns];
        for (int k = 0; k < entries.Length; k++)
        {
            entries[k] = entry(k / columns, k % columns);
        }

        return new(rows, columns, entries);
    }

    /// <summary>A vector that is assumed to be in these units, up to a factor.</summary>
    public static Table? Assumed(Unit?[] components, Freedom freedom)
    {
        var factor = new UnitVariable(freedom);
        return
            Of(components.Length, 1, (i, _) => components[i] is { } unit ? unit * Unit.Of(factor) : null) is { } vector
            ? vector with
            {
                Assumption = factor,
            }
            : null;
    }

    public bool HasShapeOf(Table other) => Rows == other.Rows && Columns == other.Columns;

    public Table? OrUnknown() => IsBlank ? null : this;

    public Table Times(Unit factor) =>
        new(Rows, Columns, Array.ConvertAll(_entries, entry => entry is null ? null : entry * factor))
        {
            Assumption = Assumption,
            IsTransposed = IsTransposed,
            IsWrittenOut = IsWrittenOut,
        };

    public Table Transposed() => Of(Columns, Rows, (i, j) => this[j, i])! with { IsTransposed = !IsTransposed };

    public Table? Part(int top, int rows, int left, int columns) =>
        top >= 0 && left >= 0 && top + rows <= Rows && left + columns <= Columns
            ? Of(rows, columns, (i, j) => this[top + i, left + j])
            : null;
}
