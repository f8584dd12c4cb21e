using Microsoft.CodeAnalysis;
using Typed.Contracts;

namespace Typed.Analyzers.Evaluation;

/// <summary>What is known of a matrix's entries, and where each was written. A vector is one column.</summary>
internal sealed class KnownMatrix
{
    /// <summary>The most entries that are followed. Larger matrices are left to run time.</summary>
    public const int MostEntries = 1 << 16;

    private readonly KnownNumber[] _entries;
    private readonly Func<int, int, Location?>? _locate;

    private KnownMatrix(int rows, int columns, KnownNumber[] entries, Func<int, int, Location?>? locate) =>
        (Rows, Columns, _entries, _locate) = (rows, columns, entries, locate);

    public int Rows { get; }

    public int Columns { get; }

    public bool IsZero => _entries.All(entry => entry.IsExactlyZero);

    public KnownNumber this[int row, int column] => _entries[(row * Columns) + column];

    /// <summary>Entries that are not finite count as unknown: they are another diagnostic's concern.</summary>
    public static KnownMatrix? Create(int rows, int columns, Func<int, int, KnownNumber> entry, Func<int, int, Location?>? locate = null)
    {
        if (rows < 1 || columns < 1 || (long)rows * columns > MostEntries)
        {
            return null;
        }

        var entries = new KnownNumber[rows * columns];
        for (int k = 0; k < entries.Length; k++)
        {
            entries[k] = entry(k / columns, k % columns) is { IsFinite: true } value ? value : KnownNumber.Unknown;
        }

        return new(rows, columns, entries, locate);
    }

    public Location? Locate(int row, int column) => _locate?.Invoke(row, column);

    public KnownMatrix? Map(Func<KnownNumber, KnownNumber> function) => Create(Rows, Columns, (i, j) => function(this[i, j]), _locate);

    public KnownMatrix? Transpose() => Create(Columns, Rows, (i, j) => this[j, i], (i, j) => Locate(j, i));

    public KnownMatrix? Column(int column) => column >= 0 && column < Columns ? Create(Rows, 1, (i, _) => this[i, column], (i, _) => Locate(i, column)) : null;

    public KnownMatrix? ToDiagonal() => Create(Rows, Rows, (i, j) => i == j ? this[i, 0] : default, (i, j) => i == j ? Locate(i, 0) : null);

    public KnownMatrix? Plus(KnownMatrix? other) => other is null || other.Rows != Rows || other.Columns != Columns
        ? null
        : Create(Rows, Columns, (i, j) => this[i, j] + other[i, j], (i, j) => other[i, j].IsExactlyZero ? Locate(i, j) : this[i, j].IsExactlyZero ? other.Locate(i, j) : null);

    public KnownMatrix? Times(KnownMatrix? other) => other is null || other.Rows != Columns || Math.Max(Columns, Math.Max(Rows, other.Columns)) > Limits.InlineSide
        ? null
        : Create(Rows, other.Columns, (i, j) => KnownNumber.Dot(Enumerable.Range(0, Columns).Select(k => (this[i, k], other[k, j]))));

    public RuleMatrix ForRules(string name, Axis rows, Axis columns) =>
        new(name, Rows, Columns, [.. _entries.Select(entry => entry.Value)], [.. _entries.Select(entry => entry.Radius)], rows, columns);
}
