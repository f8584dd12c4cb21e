using System.Globalization;

namespace Typed.Analyzers.Units;

/// <summary>A unit as a message shows it: as it was written, unless SI has a much shorter form of the same size.</summary>
internal static class UnitText
{
    private const int LargestDenominator = 12;

    public static string Of(Unit unit)
    {
        (string Text, double Power)[] written =
        [
            .. from part in unit.Factors
            let symbol = part.Factor as UnitSymbol
            where symbol is not null
            select (symbol.Text, part.Power),
        ];
        IEnumerable<(string Text, double Power)[]> forms = Unit.IsZero(unit.LogScale)
            ? [written, .. InSI(unit)]
            : [written];
        (string Text, double Power)[] shortest = forms
            .OrderBy(form => form.Count(part => part.Text != "rad") - (form == written ? 1 : 0))
            .First();
        string[] above = [.. shortest.Where(part => part.Power > 0).Select(part => part.Text + Raised(part.Power))],
            below = [.. shortest.Where(part => part.Power < 0).Select(part => part.Text + Raised(-part.Power))];
        return (above.Length == 0 ? "1" : string.Join(" ", above))
            + below.Length switch
            {
                0 => "",
                1 => $"/{below[0]}",
                _ => $"/({string.Join(" ", below)})",
            };
    }

    /// <summary>In base units, and then as each derived unit times base units.</summary>
    private static IEnumerable<(string Text, double Power)[]> InSI(Unit unit)
    {
        static IEnumerable<(string Text, double Power)> InBases(Unit rest) =>
            UnitSymbol
                .Bases.Select((text, k) => (text, Power: rest.PowerOfBase(k)))
                .Where(part => !Unit.IsZero(part.Power));
        yield return [.. InBases(unit)];
        foreach (string derived in UnitSymbol.Derived)
        {
            yield return [(derived, 1), .. InBases(unit / UnitSymbol.Named(derived))];
        }
    }

    private static string Raised(double power)
    {
        static string Number(double value) => value.ToString("0.####", CultureInfo.InvariantCulture);
        return Enumerable
            .Range(1, LargestDenominator)
            .FirstOrDefault(k => Unit.IsZero((k * power) - Math.Round(k * power))) switch
        {
            0 => $"^{Number(power)}",
            1 when Unit.IsZero(power - 1) => "",
            1 => string.Concat(
                Number(power).Select(digit => UnitParser.Superscripts[UnitParser.Digits.IndexOf(digit)])
            ),
            var denominator => $"^({Number(denominator * power)}/{Number(denominator)})",
        };
    }
}
