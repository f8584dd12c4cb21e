using Microsoft.CodeAnalysis;

namespace Typed.Analyzers.Units;

/// <summary>
/// The units of a matrix product. The terms of each entry must agree, which leaves entry (i, j) with the unit of a row over
/// that of a column (Hart, "Multidimensional Analysis", 1995).
/// </summary>
internal sealed class Products(Judge judge, DeclaredUnits declared)
{
    /// <summary>The terms that one member's products may have in all. Later ones are not followed.</summary>
    private int _termsLeft = 300_000;

    /// <summary>The product, or null if its terms disagree. Nothing is reported.</summary>
    public Table? Try(Table left, Table right) => Multiply(left, right).Product;

    public Table? Of(Measured first, Measured second, ITypeSymbol? type)
    {
        switch (first.Value, second.Value)
        {
            case (Table { IsBlank: false } left, Table { IsBlank: false } right) when left.Columns == right.Rows:
                return OfKnown(first, left, second, right);
            case (Table { IsBlank: false } left, _) when Width(type) is { } columns:
                return WithUnknown(left, columns);
            case (_, Table { IsBlank: false, Assumption: null } right)
                when declared.AxisOf(declared.ShapeOf(type)?.Rows) is { } rows:
                return WithUnknown(right.Transposed(), rows.Size)?.Transposed() is { } product
                    ? product with
                    {
                        IsTransposed = false,
                    }
                    : null;
            default:
                return null;
        }
    }

    /// <summary>Whether the left factor is the transpose of the right, but for a factor.</summary>
    private static bool IsGram(Table left, Table right)
    {
        if (left.IsTransposed == right.IsTransposed || left.Rows != right.Columns)
        {
            return false;
        }

        Unit[] ratios =
        [
            .. left
                .Places.Select(place =>
                    left[place.Row, place.Column] is { } own && right[place.Column, place.Row] is { } twin
                        ? own / twin
                        : null
                )
                .OfType<Unit>(),
        ];
        return ratios.All(ratio => Solver.AreSame(ratio, ratios[0]));
    }

    private int? Width(ITypeSymbol? type) =>
        declared.ShapeOf(type) is { } shape
            ? shape.Columns is null
                ? 1
                : declared.AxisOf(shape.Columns)?.Size
            : null;

    private Table? OfKnown(Measured first, Table left, Measured second, Table right)
    {
        (Table? product, Clash? clash) = Multiply(left, right);
        if (clash is null)
        {
            // A vector that a matrix maps, and that is not marked as a rate, is a state or a signal itself.
            if (
                product is not null
                && right.Assumption is { Value: null, Freedom: Freedom.Presumed, MayBeRate: false } factor
            )
            {
                judge.Solver.Choose(factor, Unit.One);
            }

            return product;
        }

        // The vector was no state after all, but a row of gains. And CᵀC has a bare identity between its factors.
        if (right.Assumption is not null || IsGram(left, right))
        {
            return WithUnknown(left, right.Columns);
        }

        if (Solver.Resolved(clash.First / clash.Second).IsDeclared)
        {
            judge.Report(Describe(first, left, second, right, clash));
        }

        return null;
    }

    private Mismatch Describe(Measured first, Table left, Measured second, Table right, Clash clash)
    {
        string Term(int k) =>
            $"{Sentences.Index(first.Expression.Type, clash.Row, k, declared)} times {Sentences.Index(second.Expression.Type, k, clash.Column, declared)}";
        string sentence =
            $"{Sentences.Quote(first.Expression.Syntax)} cannot multiply {Sentences.Quote(second.Expression.Syntax)}: "
            + $"{Term(clash.FirstIndex)} {Sentences.Is(clash.First)}, but {Term(clash.SecondIndex)} {Sentences.Is(clash.Second)}";
        return IsSquare(second) && WouldFit(left, right.Transposed())
                ? new(second.Expression.Syntax, sentence, FixHints.TransposeArgument)
            : IsSquare(first) && WouldFit(left.Transposed(), right)
                ? new(first.Expression.Syntax, sentence, FixHints.TransposeArgument)
            : new(second.Expression.Syntax, sentence);
    }

    private bool IsSquare(Measured operand) =>
        operand.Value is Table table
        && table.Rows == table.Columns
        && declared.ShapeOf(operand.Expression.Type) is { } shape
        && SymbolEqualityComparer.Default.Equals(shape.Rows, shape.Columns);

    private bool WouldFit(Table left, Table right)
    {
        int mark = judge.Solver.Mark;
        bool fits = Try(left, right) is not null;
        judge.Solver.Undo(mark);
        return fits;
    }

    /// <summary>Whatever a matrix multiplies, each column of the product is one of its own columns times some factor.</summary>
    private static Table? WithUnknown(Table left, int columns)
    {
        int fullest = Enumerable
            .Range(0, left.Columns)
            .OrderBy(k => Enumerable.Range(0, left.Rows).Count(i => left[i, k] is null))
            .First();
        Unit[] factors =
        [
            .. Enumerable.Range(0, Math.Min(columns, Table.LongestSide)).Select(_ => UnitVariable.Fresh()),
        ];
        return Table.Of(left.Rows, columns, (i, j) => left[i, fullest] is { } unit ? unit * factors[j] : null);
    }

    private (Table? Product, Clash? Clash) Multiply(Table left, Table right)
    {
        if (left.Columns != right.Rows || (_termsLeft -= left.Rows * left.Columns * right.Columns) < 0)
        {
            _termsLeft = Math.Max(_termsLeft, 0);
            return (null, null);
        }

        int mark = judge.Solver.Mark;
        Clash? clash = null;
        Unit? Entry(int i, int j)
        {
            (Unit Unit, int Index)? sum = null;
            for (int k = 0; k < left.Columns && clash is null; k++)
            {
                if (left[i, k] is { } own && right[k, j] is { } other && own * other is var term)
                {
                    sum ??= (term, k);
                    if (sum.Value.Index != k && !judge.Solver.Equate(sum.Value.Unit, term))
                    {
                        clash = new(i, j, sum.Value.Index, Solver.Resolved(sum.Value.Unit), k, Solver.Resolved(term));
                    }
                }
            }

            return sum is null ? null : Solver.Resolved(sum.Value.Unit);
        }

        Table? product = Table.Of(left.Rows, right.Columns, Entry);
        if (clash is not null)
        {
            judge.Solver.Undo(mark);
        }

        return (clash is null ? product?.OrUnknown() : null, clash);
    }

    /// <summary>Two terms of one entry that disagree.</summary>
    private sealed record Clash(int Row, int Column, int FirstIndex, Unit First, int SecondIndex, Unit Second);
}
