using Microsoft.CodeAnalysis;
using Typed.Declarations;
using Typed.Rules;

namespace Typed.Analyzers.Shapes;

/// <summary>One matrix in a call, and what its place requires.</summary>
/// <param name="Name">The parameter's name.</param>
/// <param name="Syntax">The argument.</param>
/// <param name="Actual">The argument's shape.</param>
/// <param name="Rows">The dimension that its rows must be, or a letter that stands for one.</param>
/// <param name="Columns">The same for its columns, or null for a vector.</param>
internal sealed record Slot(string Name, SyntaxNode Syntax, MatrixType Actual, object Rows, object? Columns);

/// <summary>
/// Matches the dimensions of a call's matrices, and looks for a transpose or an exchange that would make them fit.
/// </summary>
internal static class ShapeFit
{
    /// <summary>The diagnostic for the first slot that does not fit, or null.</summary>
    /// <param name="slots">The matrices.</param>
    /// <param name="dynamicFitsAll">
    /// Whether the call compiles, and compares sizes at run time, with a dynamic dimension in any place.
    /// </param>
    public static Diagnostic? Check(IReadOnlyList<Slot> slots, bool dynamicFitsAll)
    {
        if (FirstMismatch(slots, dynamicFitsAll) is not (int index, string sentence))
        {
            return null;
        }

        bool Fits(Func<Slot, int, Slot> change) => FirstMismatch([.. slots.Select(change)], dynamicFitsAll) is null;
        int[] order = [index, .. Enumerable.Range(0, slots.Count).Where(k => k != index)];
        foreach (int k in order.Where(k => slots[k].Actual.Columns is not null))
        {
            MatrixType transposed = slots[k].Actual with
            {
                Rows = slots[k].Actual.Columns!,
                Columns = slots[k].Actual.Rows,
            };
            if (Fits((slot, place) => place == k ? slot with { Actual = transposed } : slot))
            {
                return Descriptors.ShapeMismatch.At(
                    slots[k].Syntax.GetLocation(),
                    $"{sentence}; the transpose of '{slots[k].Name}' would fit",
                    FixHints.TransposeArgument
                );
            }
        }

        foreach (
            (int first, int second) in order.SelectMany(
                (first, place) => order.Skip(place + 1).Select(second => (first, second))
            )
        )
        {
            if (
                Fits(
                    (slot, place) =>
                        place == first ? slot with { Actual = slots[second].Actual }
                        : place == second ? slot with { Actual = slots[first].Actual }
                        : slot
                )
            )
            {
                string advice =
                    $"{sentence}; '{slots[first].Name}' and '{slots[second].Name}' would fit the other way round";
                return Descriptors.ShapeMismatch.At(
                    slots[first].Syntax.GetLocation(),
                    advice,
                    FixHints.SwapArguments,
                    slots[second].Syntax.GetLocation()
                );
            }
        }

        return Descriptors.ShapeMismatch.At(slots[index].Syntax.GetLocation(), sentence);
    }

    private static (int Index, string Sentence)? FirstMismatch(IReadOnlyList<Slot> slots, bool dynamicFitsAll)
    {
        var bound = new Dictionary<string, (ITypeSymbol Dimension, Slot Source)>();
        for (int index = 0; index < slots.Count; index++)
        {
            Slot slot = slots[index];
            string Shape() => $"'{slot.Name}' is {Describe(slot.Actual)}";
            if ((slot.Columns is null) != (slot.Actual.Columns is null))
            {
                return (index, $"{Shape()}, but must be a {(slot.Columns is null ? "vector" : "matrix")}");
            }

            (object? Wanted, ITypeSymbol? Found, string Part)[] sides =
            [
                (slot.Rows, slot.Actual.Rows, slot.Columns is null ? "dimension" : "rows"),
                (slot.Columns, slot.Actual.Columns, "columns"),
            ];
            foreach ((object? wanted, ITypeSymbol? found, string part) in sides)
            {
                if (
                    found is null
                    || found.TypeKind == TypeKind.Error
                    || (dynamicFitsAll && DimensionDeclaration.AxisOf(found) is not { IsFixed: true })
                )
                {
                    continue;
                }

                if (wanted is string letter && !bound.ContainsKey(letter))
                {
                    bound[letter] = (found, slot);
                }

                (ITypeSymbol dimension, Slot? source) = wanted is string name
                    ? bound[name]
                    : ((ITypeSymbol)wanted!, null);
                if (dimension.TypeKind != TypeKind.Error && !SymbolEqualityComparer.Default.Equals(dimension, found))
                {
                    return (
                        index,
                        ReferenceEquals(source, slot)
                            ? $"{Shape()}, but must be square, with one dimension for its rows and columns"
                            : $"{Shape()}, but its {part} must be {dimension.Name}{(source is null ? "" : $" to fit '{source.Name}', which is {Describe(source.Actual)}")}"
                    );
                }
            }
        }

        return null;
    }

    private static string Describe(MatrixType shape)
    {
        int rows = DimensionDeclaration.AxisOf(shape.Rows)?.Size ?? 0;
        int columns = shape.Columns is null ? 0 : DimensionDeclaration.AxisOf(shape.Columns)?.Size ?? 0;
        return shape.Columns is null
            ? $"a vector of {shape.Rows.Name}"
            : $"{shape.Rows.Name} by {shape.Columns.Name}{(rows > 0 && columns > 0 ? $" ({Wording.Shape(rows, columns)})" : "")}";
    }
}
