using Typed.Rules;

namespace Typed.Analyzers.Evaluation;

/// <summary>
/// A number that the run time will find within a radius of this value. A NaN radius means that nothing is known.
/// </summary>
internal readonly record struct KnownNumber(double Value, double Radius)
{
    public static KnownNumber Unknown => new(double.NaN, double.NaN);

    public bool IsKnown => !double.IsNaN(Radius);

    public bool IsFinite => IsKnown && !double.IsNaN(Value) && !double.IsInfinity(Value) && !double.IsInfinity(Radius);

    public bool IsExactlyZero => Value == 0 && Radius == 0;

    public bool IsSurelyNonzero => Math.Abs(Value) > Radius;

    private double Most => Math.Abs(Value) + Radius;

    public static KnownNumber operator -(KnownNumber x) => new(-x.Value, x.Radius);

    public static KnownNumber operator +(KnownNumber x, KnownNumber y) =>
        Rounded(x.Value + y.Value, x, y, x.Radius + y.Radius);

    public static KnownNumber operator -(KnownNumber x, KnownNumber y) => x + -y;

    public static KnownNumber operator *(KnownNumber x, KnownNumber y) =>
        Rounded(x.Value * y.Value, x, y, (x.Radius * y.Most) + (x.Most * y.Radius));

    public static KnownNumber operator /(KnownNumber x, KnownNumber y) =>
        y.Radius > 0 && 2 * y.Radius >= Math.Abs(y.Value)
            ? Unknown
            : Rounded(
                x.Value / y.Value,
                x,
                y,
                2 * (x.Radius + (Math.Abs(x.Value / y.Value) * y.Radius)) / Math.Abs(y.Value)
            );

    public static KnownNumber Exact(double value) => new(value, 0);

    /// <summary>The same, with a share of its size added to its radius.</summary>
    public KnownNumber Widened(double share) => this with { Radius = Radius + (share * Math.Abs(Value)) };

    /// <summary>The sign of the difference from another number, or null if their radii leave it open.</summary>
    public int? CompareTo(KnownNumber other)
    {
        if (Radius == 0 && other.Radius == 0)
        {
            return double.IsNaN(Value) || double.IsNaN(other.Value) ? null : Value.CompareTo(other.Value);
        }

        return Math.Abs(Value - other.Value) > 2 * (Radius + other.Radius) ? Value.CompareTo(other.Value) : null;
    }

    /// <summary>
    /// A sum of products. The run time may fuse and reorder them, so the result is exact only where no order could
    /// round: there is one term, or all the terms are whole multiples of one unit that their total cannot outgrow.
    /// </summary>
    public static KnownNumber Dot(IEnumerable<(KnownNumber Left, KnownNumber Right)> pairs)
    {
        double sum = 0,
            magnitude = 0,
            radius = 0,
            unit = double.PositiveInfinity;
        int terms = 0;
        foreach (
            (KnownNumber left, KnownNumber right) in pairs.Where(pair =>
                !pair.Left.IsExactlyZero && !pair.Right.IsExactlyZero
            )
        )
        {
            KnownNumber term = left * right;
            if (!term.IsFinite)
            {
                return Unknown;
            }

            sum = sum + term.Value;
            magnitude = magnitude + term.Most;
            radius = radius + term.Radius;
            terms = terms + 1;
            unit = Math.Min(unit, LowestBit(left.Value) * LowestBit(right.Value));
        }

        bool exact = terms <= 1 || (radius == 0 && magnitude < unit * (1L << 52));
        return new(
            sum,
            exact ? radius : radius + (2 * terms * RuleMatrix.Epsilon * magnitude) + (terms * double.Epsilon)
        );
    }

    /// <summary>
    /// IEEE arithmetic on exact numbers gives the same bits everywhere. On others it adds one more rounding.
    /// </summary>
    private static KnownNumber Rounded(double value, KnownNumber x, KnownNumber y, double radius) =>
        x.Radius == 0 && y.Radius == 0 ? Exact(value)
        : x.IsFinite && y.IsFinite && !double.IsInfinity(value)
            ? new(value, radius == 0 ? 0 : radius + (RuleMatrix.Epsilon * (Math.Abs(value) + radius)))
        : Unknown;

    private static double LowestBit(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(Math.Abs(value));
        return (bits & ((1L << 52) - 1)) == 0
            ? Math.Abs(value)
            : Math.Abs(value) - BitConverter.Int64BitsToDouble(bits & (bits - 1));
    }
}
