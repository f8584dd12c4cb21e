namespace Typed.Analyzers.Units;

/// <summary>What a unit is a product of: a <see cref="UnitSymbol"/> or a <see cref="UnitVariable"/>.</summary>
internal abstract class Factor;

/// <summary>A product of powers. It keeps the symbols as they were written, so that a message can use the user's own.</summary>
internal sealed class Unit
{
    /// <summary>Far above the rounding of a sum of small fractions or logarithms, and far below any real difference.</summary>
    public const double Slack = 1e-9;

    private Unit((Factor Factor, double Power)[] factors, bool isDeclared) =>
        (Factors, IsDeclared) = (factors, isDeclared);

    public static Unit One { get; } = new([], false);

    public (Factor Factor, double Power)[] Factors { get; }

    /// <summary>Whether a user's <c>[Unit]</c> went into it, even one that has cancelled. Nothing else is ever reported.</summary>
    public bool IsDeclared { get; }

    public IEnumerable<UnitVariable> Variables => Factors.Select(part => part.Factor).OfType<UnitVariable>();

    /// <summary>The logarithm of its size in SI's base units. Here and below, a variable counts as 1.</summary>
    /// <remarks>Beside hertz or minutes, and with no angle named, rpm counts turns, as whoever wrote those meant it to.</remarks>
    public double LogScale =>
        Total(symbol => symbol.LogScale)
        - (
            PowerOf(UnitSymbol.Rpm) is not 0 and var turns && Has("Hz", "min") && !Has("rad", "deg", "°", "rev")
                ? turns * Math.Log(2 * Math.PI)
                : 0
        );

    public bool HasDimension => Enumerable.Range(0, UnitSymbol.Bases.Length).Any(k => !IsZero(PowerOfBase(k)));

    /// <summary>Whether it is a power of a time, other than 1.</summary>
    public bool IsPowerOfTime =>
        Enumerable.Range(0, UnitSymbol.Bases.Length).All(k => IsZero(PowerOfBase(k)) == (k != UnitSymbol.TimeIndex));

    public bool IsOne => Factors.Length == 0 || (IsZero(LogScale) && !HasDimension);

    public static Unit Of(Factor factor) => new([(factor, 1)], false);

    public static bool IsZero(double value) => Math.Abs(value) < Slack;

    public static Unit operator *(Unit left, Unit right) => left.Times(right, 1);

    public static Unit operator /(Unit left, Unit right) => left.Times(right, -1);

    public Unit AsDeclared() => new(Factors, true);

    public Unit Raised(double power) => One.Times(this, power);

    public double PowerOfBase(int index) => Total(symbol => symbol.Powers[index]);

    public double PowerOf(Factor factor)
    {
        foreach ((Factor own, double power) in Factors)
        {
            if (own == factor)
            {
                return power;
            }
        }

        return 0;
    }

    /// <summary>This unit times a power of another.</summary>
    public Unit Times(Unit other, double power)
    {
        bool isDeclared = IsDeclared || other.IsDeclared;
        if (other.Factors.Length == 0 || (Factors.Length == 0 && power == 1))
        {
            Unit only = other.Factors.Length == 0 ? this : other;
            return only.IsDeclared == isDeclared ? only : new(only.Factors, isDeclared);
        }

        var product = new (Factor Factor, double Power)[Factors.Length + other.Factors.Length];
        int count = 0;
        foreach ((Factor factor, double own) in Factors)
        {
            product[count] = (factor, own + (power * other.PowerOf(factor)));
            count += IsZero(product[count].Power) ? 0 : 1;
        }

        foreach ((Factor factor, double own) in other.Factors)
        {
            if (PowerOf(factor) == 0 && !IsZero(power * own))
            {
                product[count++] = (factor, power * own);
            }
        }

        Array.Resize(ref product, count);
        return new(product, isDeclared);
    }

    private bool Has(params string[] endings) =>
        Factors.Any(part =>
            part.Factor is UnitSymbol symbol
            && endings.Any(ending => symbol.Text.EndsWith(ending, StringComparison.Ordinal))
        );

    private double Total(Func<UnitSymbol, double> share)
    {
        double total = 0;
        foreach ((Factor factor, double power) in Factors)
        {
            total += factor is UnitSymbol symbol ? power * share(symbol) : 0;
        }

        return total;
    }
}
