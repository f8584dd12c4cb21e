using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Typed.Analyzers.Units;

/// <summary>The units of arithmetic on numbers, of <see cref="Math"/> and of <see cref="TimeSpan"/>.</summary>
internal sealed class NumberRules(Judge judge)
{
    private static readonly Unit Radian = UnitSymbol.Named("rad");

    private static readonly Dictionary<string, Unit> Durations = new()
    {
        ["Microseconds"] = UnitSymbol.Named("µs"),
        ["Milliseconds"] = UnitSymbol.Named("ms"),
        ["Seconds"] = UnitSymbol.Named("s"),
        ["Minutes"] = UnitSymbol.Named("min"),
        ["Hours"] = UnitSymbol.Named("h"),
        ["Days"] = UnitSymbol.Named("d"),
    };

    public static bool Covers(ISymbol member) =>
        member.ContainingType
            is {
                ContainingNamespace.Name: nameof(System),
                Name: nameof(Math) or "MathF" or nameof(Double) or nameof(Single) or nameof(TimeSpan)
            };

    /// <summary>Notes that a vector which is multiplied by a time may be a rate.</summary>
    public static void NoteRate(Unit scaled, Unit factor)
    {
        if (Solver.Resolved(factor) is { IsPowerOfTime: true } time && time.PowerOfBase(UnitSymbol.TimeIndex) > 0)
        {
            foreach (UnitVariable variable in scaled.Variables.Where(variable => variable.IsOfAVector))
            {
                variable.MayBeRate = true;
            }
        }
    }

    public Quantity? Binary(BinaryOperatorKind kind, Measured left, Measured right)
    {
        switch (kind)
        {
            case BinaryOperatorKind.Multiply:
                return Product(left.Value, right.Value, 1);
            case BinaryOperatorKind.Divide:
                return Product(left.Value, right.Value, -1);
            case BinaryOperatorKind.Add or BinaryOperatorKind.Subtract or BinaryOperatorKind.Remainder:
                return Agree(left, right);
            case >= BinaryOperatorKind.Equals and <= BinaryOperatorKind.GreaterThan:
                Agree(left, right);
                return null;
            default:
                return null;
        }
    }

    public Quantity? Call(ISymbol member, Measured[] operands)
    {
        if (member.ContainingType.Name == nameof(TimeSpan))
        {
            return Duration(member, operands);
        }

        switch (member.Name, operands)
        {
            case (
                "Abs"
                    or "Floor"
                    or "Ceiling"
                    or "Round"
                    or "Truncate"
                    or "CopySign"
                    or "BitIncrement"
                    or "BitDecrement",
                [var first, ..]
            ):
                return first.Value;
            case ("Min" or "Max" or "MinMagnitude" or "MaxMagnitude" or "Clamp" or "Hypot" or "IEEERemainder", [_, ..]):
                return operands.Aggregate((first, next) => first with { Value = Agree(first, next) }).Value;
            case ("Sqrt", [var square]):
                return Power(square.Value, 0.5);
            case ("Cbrt", [var cube]):
                return Power(cube.Value, 1.0 / 3);
            case ("Pow", [var power, var exponent]):
                return exponent.Expression.ConstantValue.Value is double value ? Power(power.Value, value) : null;
            case ("Sin" or "Cos" or "Tan" or "SinCos", [var angle]):
                judge.Require(angle, new Scalar(Radian), $"The angle of {member.Name}");
                return member.Name == "SinCos" ? new Parts([Scalar.Pure, Scalar.Pure]) : Scalar.Pure;
            case ("Exp" or "Sinh" or "Cosh" or "Tanh" or "Asin" or "Acos" or "Atan", [var ratio]):
                judge.Require(ratio, new Scalar(Unit.One), $"The argument of {member.Name}");
                return member.Name[0] == 'A' ? new Scalar(Radian) : Scalar.Pure;
            case ("Atan2", [var up, var across]):
                Agree(up, across);
                return new Scalar(Radian);
            case ("Sign", _):
                return Scalar.Pure;
            case ("DegreesToRadians" or "RadiansToDegrees", [var angle]):
                return Scalar.UnitOf(angle.Value) is { } unit
                    ? new Scalar(unit.Times(Radian / UnitSymbol.Named("deg"), member.Name[0] == 'D' ? 1 : -1))
                    : null;
            default:
                return null;
        }
    }

    /// <summary>A root of a vector's component suggests that the vector holds variances.</summary>
    private static Quantity? Power(Quantity? value, double exponent) =>
        value switch
        {
            Alternatives => null,
            Scalar { IsPure: true } or not Scalar => value,
            Scalar { Assumption.Value: null, Assumption: not null } when exponent != Math.Round(exponent) => null,
            Scalar number => Math.Abs(exponent) < 1 / Unit.Slack ? new Scalar(number.Unit.Raised(exponent)) : null,
        };

    private static Quantity? Product(Quantity? left, Quantity? right, int power)
    {
        if (left is not Scalar first || right is not Scalar second)
        {
            bool isMeasured =
                Scalar.UnitOf(left) is not null
                || Scalar.UnitOf(right) is not null
                || left == Quantity.Rescaled
                || right == Quantity.Rescaled;
            return isMeasured ? Quantity.Rescaled
                : left == Quantity.Bare && right == Quantity.Bare ? Quantity.Bare
                : null;
        }

        if (power == 1)
        {
            if (MayBeGain(first, second) || MayBeGain(second, first))
            {
                return Quantity.Rescaled;
            }

            NoteRate(first.Unit, second.Unit);
            NoteRate(second.Unit, first.Unit);
        }

        return first.IsPure && second.IsPure ? first : new Scalar(first.Unit.Times(second.Unit, power));
    }

    /// <summary>In <c>k.Speed * x.Speed</c>, a vector that nothing is known of may hold the gains for another.</summary>
    private static bool MayBeGain(Scalar component, Scalar other) =>
        component.Assumption is { Value: null } factor
        && !other.IsPure
        && other.Unit.PowerOf(factor) == 0
        && Solver.Resolved(component.Unit / other.Unit).IsOne;

    private Quantity? Agree(Measured left, Measured right) =>
        (Scalar.UnitOf(left.Value), Scalar.UnitOf(right.Value)) switch
        {
            ({ } unit, not null) => judge.Require([new(right, left.Value, null, left.Expression)])
                ? new Scalar(unit)
                : null,
            (not null, null) => left.Value,
            (null, not null) => right.Value,
            _ => Quantity.Either(left.Value, right.Value)
                ?? (left.Value == Quantity.Rescaled || right.Value == Quantity.Rescaled ? Quantity.Rescaled : null),
        };

    private Scalar? Duration(ISymbol member, Measured[] operands)
    {
        Unit? After(string start) =>
            member.Name.StartsWith(start, StringComparison.Ordinal)
            && Durations.TryGetValue(member.Name.Substring(start.Length), out Unit? unit)
                ? unit
                : null;
        if (After("From") is { } needed && operands is [var amount, ..])
        {
            judge.Require(amount, new Scalar(needed), $"The argument of {member.Name}");
        }

        return After("Total") is { } total ? new Scalar(total) : null;
    }
}
