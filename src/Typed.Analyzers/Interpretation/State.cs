using System.Collections.Immutable;
using Typed.Analyzers.Evaluation;

namespace Typed.Analyzers.Interpretation;

/// <summary>One variable of a frame, or one member of an object.</summary>
internal readonly record struct Cell(object Owner, object Key);

/// <summary>
/// A test that was not decided and may depend on the program's data. No fault is reported until its branches have met
/// again.
/// </summary>
/// <param name="frame">The frame of the test, or null if its branches never meet.</param>
/// <param name="end">The stop at which they meet.</param>
internal sealed class Doubt(Frame? frame, int end)
{
    /// <summary>Set when a branch has left by an exception, so that reaching the end says which was taken.</summary>
    public bool IsLasting { get; set; }

    public static Doubt Lasting() => new(null, -1);

    public bool EndsAt(Frame current, int stop) => !IsLasting && frame == current && end == stop;
}

/// <summary>What holds on all the paths that reach one point.</summary>
internal sealed class State
{
    private readonly Dictionary<Cell, Value> _cells;

    public State()
        : this([], []) { }

    private State(Dictionary<Cell, Value> cells, ImmutableList<Doubt> doubts) => (_cells, Doubts) = (cells, doubts);

    public ImmutableList<Doubt> Doubts { get; set; }

    /// <summary>Whether the path has ended in the middle of a statement, in a call that does not return.</summary>
    public bool IsDead { get; set; }

    public int Size => _cells.Count;

    public IEnumerable<Cell> Cells => _cells.Keys;

    public Value? this[Cell cell] => _cells.TryGetValue(cell, out Value? value) ? value : null;

    public State Copy() => new(new(_cells), Doubts);

    public void Set(Cell cell, Value value) => _cells[cell] = value;

    public void Remove(Cell cell) => _cells.Remove(cell);

    /// <summary>
    /// Keeps what holds on another path too, and returns whether anything was lost. A cell that only one path has
    /// cannot be read on the other, so it stays.
    /// </summary>
    /// <param name="other">The other path.</param>
    /// <param name="lose">Is told of each value that is given up, since the objects in it can still be changed.</param>
    public bool Join(State other, Action<Value, State> lose)
    {
        bool changed = false;
        foreach (KeyValuePair<Cell, Value> entry in other._cells)
        {
            Value? own = this[entry.Key];
            Value joined = own is null ? entry.Value : Join(own, entry.Value, (first, second) =>
                {
                    lose(first, this);
                    lose(second, other);
                });
            changed |= own is not null && joined != own;
            _cells[entry.Key] = joined;
        }

        Doubts = Doubts == other.Doubts ? Doubts : [.. Doubts.Union(other.Doubts)];
        return changed;
    }

    /// <summary>What two values have in common. It is the first itself if that loses nothing.</summary>
    public static Value Join(Value first, Value second, Action<Value, Value> lose)
    {
        switch (first, second)
        {
            case var _ when first == second:
                return first;
            case var _ when first.Join(second) is { } common:
                return common;
            case (Composite x, Composite y):
                ImmutableDictionary<object, Value> parts = x
                    .Parts.Keys.Union(y.Parts.Keys)
                    .ToImmutableDictionary(key => key, key => Join(x[key], y[key], lose));
                return parts.All(part => part.Value == x[part.Key]) ? first : new Composite(parts);
            case (Elements x, Elements y) when x.Lengths.SequenceEqual(y.Lengths):
                ImmutableArray<Value> items = [.. x.Items.Zip(y.Items, (own, other) => Join(own, other, lose))];
                return items.SequenceEqual(x.Items) ? first : x with { Items = items };
            default:
                lose(first, second);
                return Value.Derived;
        }
    }
}
