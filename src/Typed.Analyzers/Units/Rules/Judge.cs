using Microsoft.CodeAnalysis;

namespace Typed.Analyzers.Units;

/// <summary>An expression with its units.</summary>
internal readonly record struct Measured(IOperation Expression, Quantity? Value);

/// <summary>That an expression must have certain units.</summary>
/// <param name="Operand">The expression.</param>
/// <param name="Needed">The units.</param>
/// <param name="Name">The parameter or variable that it is given to.</param>
/// <param name="Other">Or else the expression that it must agree with.</param>
internal sealed record Demand(Measured Operand, Quantity? Needed, string? Name, IOperation? Other = null);

/// <summary>Units that do not fit.</summary>
internal sealed record Mismatch(SyntaxNode At, string Sentence, string? Fix = null)
{
    /// <summary>The call through which it was reached, if it lies in another member.</summary>
    public (SyntaxNode Site, IMethodSymbol Callee)? Call { get; init; }
}

/// <summary>Holds expressions to the units that are needed, and keeps the mismatches.</summary>
internal sealed class Judge(DeclaredUnits declared)
{
    /// <summary>The entries that are tried as the one to believe, when a model's entries disagree.</summary>
    private const int MostLeaders = 24;

    private readonly List<Mismatch> _found = [];

    public Solver Solver { get; } = new();

    public IReadOnlyList<Mismatch> Found => _found;

    /// <summary>Set while code is read only for its value. Its own check reports what is wrong in it.</summary>
    public bool IsMuted { get; set; }

    /// <summary>Set while another member's code is followed.</summary>
    public (SyntaxNode Site, IMethodSymbol Callee)? Call { get; set; }

    public void Report(Mismatch mismatch)
    {
        if (!IsMuted)
        {
            _found.Add(mismatch with { Call = Call });
        }
    }

    public bool Require(Measured operand, Quantity? needed, string name) =>
        needed is null || Require([new(operand, needed, name)]);

    /// <summary>Meets several demands that share their unknowns, and blames the fewest entries if they cannot all be met.</summary>
    public bool Require(IEnumerable<Demand> demands)
    {
        Entry[] entries = [.. demands.SelectMany(Entries)];
        int mark = Solver.Mark;
        List<Entry> failed = Failures(entries, 0);
        if (failed.Count == 0)
        {
            return true;
        }

        // A model's time is that of the first entry which has one. If that entry is the slip, another must lead.
        (int Failures, int Unusual) Blame(int leader)
        {
            Solver.Undo(mark);
            List<Entry> blamed = Failures(entries, leader);
            return (blamed.Count, blamed.Count(entry => !Unit.IsZero(Solver.Resolved(entry.Needed).LogScale)));
        }

        int best = Enumerable.Range(0, Math.Min(entries.Length, MostLeaders)).OrderBy(Blame).First();
        Solver.Undo(mark);
        foreach (
            IGrouping<SyntaxNode, Mismatch> twins in Failures(entries, best)
                .Where(IsDeclared)
                .Select(Describe)
                .GroupBy(found => found.At)
        )
        {
            Report(twins.First());
        }

        return false;
    }

    /// <summary>Whether a quantity can have the units of another. If so it is made to, and if not nothing is reported.</summary>
    public bool Fits(Measured operand, Quantity? needed)
    {
        int mark = Solver.Mark;
        if (Entries(new(operand, needed, null)).All(Meet))
        {
            return true;
        }

        Solver.Undo(mark);
        return false;
    }

    private static bool IsDeclared(Entry entry) => Solver.Resolved(entry.Actual / entry.Needed).IsDeclared;

    private static IEnumerable<Entry> Entries(Demand demand) =>
        (demand.Operand.Value, demand.Needed) switch
        {
            (Scalar { IsPure: false } number, Scalar needed) => [new(demand, number.Unit, needed.Unit, null)],
            (Sequence list, Sequence needed) => Entries(
                demand with
                {
                    Operand = demand.Operand with { Value = list.Item },
                    Needed = needed.Item,
                }
            ),
            (Alternatives choice, _) => choice.Branches.SelectMany(branch => Entries(demand with { Operand = branch })),
            (Listed list, Sequence needed) => list.Items.SelectMany(item =>
                Entries(demand with { Operand = item, Needed = needed.Item })
            ),
            (Table table, Table needed) when table.HasShapeOf(needed) => Entries(demand, table, needed),
            _ => [],
        };

    private static IEnumerable<Entry> Entries(Demand demand, Table table, Table needed)
    {
        for (int i = 0; i < table.Rows; i++)
        {
            for (int j = 0; j < table.Columns; j++)
            {
                if (table[i, j] is { } actual && needed[i, j] is { } unit)
                {
                    yield return new(demand, actual, unit, (i, j));
                }
            }
        }
    }

    /// <summary>An entry of a literal was written as a number, and is judged as one.</summary>
    private bool Meet(Entry entry) =>
        Solver.Equate(
            entry.Actual,
            entry.Needed,
            entry.Place is null || entry.Demand.Operand.Value is Table { Origins: not null }
        );

    private List<Entry> Failures(Entry[] entries, int leader) =>
        [.. entries.Skip(leader).Concat(entries.Take(leader)).Where(entry => !Meet(entry))];

    private Mismatch Describe(Entry entry) =>
        Sentences.Describe(
            entry.Demand,
            Solver.Resolved(entry.Actual),
            Solver.Resolved(entry.Needed),
            entry.Place,
            declared
        )
            is var mismatch
        && entry.Demand is { Operand.Value: Table { Origins: null } table, Needed: Table needed }
        && table.Rows == table.Columns
        && WouldFit(entry.Demand.Operand with { Value = table.Transposed() }, needed)
            ? mismatch with
            {
                Fix = FixHints.TransposeArgument,
            }
            : mismatch;

    private bool WouldFit(Measured operand, Table needed)
    {
        int mark = Solver.Mark;
        bool fits =
            declared.ShapeOf(operand.Expression.Type) is { } shape
            && SymbolEqualityComparer.Default.Equals(shape.Rows, shape.Columns)
            && Fits(operand, needed);
        Solver.Undo(mark);
        return fits;
    }

    private sealed record Entry(Demand Demand, Unit Actual, Unit Needed, (int Row, int Column)? Place);
}
