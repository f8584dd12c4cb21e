using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Typed.Analyzers.Units;

/// <summary>What is known of a value's units. Null stands for nothing, and fits any unit afresh at each use.</summary>
internal abstract record Quantity
{
    /// <summary>A number that is written out. Where paths meet, it takes the other's unit, as the 0 that starts a sum does.</summary>
    public static Quantity Bare { get; } = new Unmeasured(nameof(Bare));

    /// <summary>A measured number times a bare one, which may be a conversion to any unit.</summary>
    public static Quantity Rescaled { get; } = new Unmeasured(nameof(Rescaled));

    /// <summary>What holds for a value that is one of two.</summary>
    public static Quantity? Either(Quantity? first, Quantity? second) =>
        (first, second) switch
        {
            _ when ReferenceEquals(first, second) || second == Bare => first,
            _ when first == Bare => second,
            (Scalar one, Scalar other) when Solver.AreSame(one.Unit, other.Unit) => one.IsPure ? other : one,
            (Table one, Table other) when one.HasShapeOf(other) => one.IsBlank ? other
            : other.IsBlank ? one
            : Table
                .Of(one.Rows, one.Columns, (i, j) =>
                    one[i, j] is { } unit && other[i, j] is { } twin && Solver.AreSame(unit, twin) ? unit : null
                )
                ?.OrUnknown(),
            _ => null,
        };

    /// <summary>What still holds once a value has been stored.</summary>
    public static Quantity? Kept(Quantity? value) => value is Listed or Alternatives ? null : value;

    private sealed record Unmeasured(string Kind) : Quantity;
}

/// <summary>A number with a unit.</summary>
internal sealed record Scalar(Unit Unit) : Quantity
{
    /// <summary>A sine, an exponential or a sign. As a factor it is 1, and alone it is a signal of any unit with a bare amplitude.</summary>
    public static Scalar Pure { get; } = new(Unit.One) { IsPure = true };

    public bool IsPure { get; private init; }

    /// <summary>For a component as it was read: its vector's <see cref="Table.Assumption"/>.</summary>
    public UnitVariable? Assumption { get; init; }

    /// <summary>The unit that a quantity must be held to, if it is a number that has one.</summary>
    public static Unit? UnitOf(Quantity? quantity) => quantity is Scalar { IsPure: false } number ? number.Unit : null;
}

/// <summary>A list whose items all have the same units.</summary>
internal sealed record Sequence(Quantity Item) : Quantity;

/// <summary>A list that is written out where it is used, and so cannot have changed since.</summary>
internal sealed record Listed(Measured[] Items) : Quantity;

/// <summary>The branches of a conditional expression that differ in their units. That is no fault until a unit is needed.</summary>
internal sealed record Alternatives(Measured[] Branches) : Quantity;

/// <summary>A tuple.</summary>
internal sealed record Parts(Quantity?[] Items) : Quantity;

/// <summary>A lambda, with its code, or a method as a delegate.</summary>
internal sealed record Function(IMethodSymbol Method, IBlockOperation? Code) : Quantity;
