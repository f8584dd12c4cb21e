using System.Globalization;
using System.Text;

namespace Typed.Parsing;

/// <summary>Real numbers as programs and people write them, read the same way in every culture.</summary>
internal static class Numbers
{
    private static readonly string[] NotFinite = ["nan", "inf", "infinity", "∞"];

    /// <summary>The minus sign, and the dashes that word processors put in its place.</summary>
    public static bool IsMinus(char c) => c is '-' or '\u2212' or '\u2013' or '\u2010' or '\u2011' or '\u0096';

    public static bool IsDigit(char c) => c is >= '0' and <= '9';

    /// <summary>Whether the cell is a number with a decimal point or a decimal comma.</summary>
    public static bool IsNumber(Cell cell) => IsNumber(cell, '.') || IsNumber(cell, ',');

    /// <summary>
    /// Whether the cell was meant as a number, though it may be a faulty one, and so cannot be a label.
    /// </summary>
    public static bool IsMeantAsNumber(Cell cell)
    {
        Cell bare = Unsigned(cell);
        return (!cell.IsName && (NotFinite.Any(bare.Is) || Vocabulary.IsMissing(bare)))
            || (
                bare.Any(IsDigit)
                && !char.IsLetter(bare[0])
                && !Vocabulary.IsUnit(cell)
                && !Vocabulary.IsUnnamed(cell)
                && !Vocabulary.IsPosition(cell)
                && !bare.Any(c => char.IsLetter(c) && c is not ('e' or 'E' or 'd' or 'D' or 'i' or 'j'))
            );
    }

    /// <summary>Whether the cell could be a number with a unit or a slip after it, such as 1.5V.</summary>
    public static bool StartsAsNumber(Cell cell) =>
        Unsigned(cell) is { IsEmpty: false } bare && (IsDigit(bare[0]) || bare[0] == '.');

    /// <summary>Whether a cell such as 1,234 has its mark where a thousands separator would be.</summary>
    public static bool LooksGrouped(Cell cell, char mark)
    {
        Cell bare = Unsigned(cell);
        int position = bare.IndexOf(mark);
        return position is >= 1 and <= 3
            && bare.Length == position + 4
            && bare[0] != '0'
            && SkipDigits(bare, 0) == position
            && SkipDigits(bare, position + 1) == bare.Length;
    }

    /// <summary>The value of the cell times a power of ten, rounded once.</summary>
    /// <exception cref="TextFault">The cell is not a finite real number.</exception>
    public static double Read(Cell cell, char mark = '.', int powerOfTen = 0)
    {
        if (!IsNumber(cell, mark))
        {
            throw cell.Fault(WhyNot(cell));
        }

        var plain = new StringBuilder(cell.Length);
        bool hasExponent = false;
        foreach (char c in Unsigned(cell).Span)
        {
            hasExponent |= char.IsLetter(c);
            plain.Append(
                c == mark ? '.'
                : IsMinus(c) ? '-'
                : char.IsLetter(c) ? 'e'
                : c
            );
        }

        if (powerOfTen != 0 && !hasExponent)
        {
            plain.Append('e').Append(powerOfTen.ToString(CultureInfo.InvariantCulture));
        }

        bool parsed = double.TryParse(
            plain.ToString(),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double value
        );
        value *= hasExponent ? Math.Pow(10, powerOfTen) : 1;
        if (!parsed || double.IsInfinity(value) || double.IsNaN(value))
        {
            throw cell.Fault($"{cell.Quoted} is too large for a double");
        }

        return IsMinus(cell[0]) ? -value : value;
    }

    private static bool IsNumber(Cell cell, char mark)
    {
        Cell bare = Unsigned(cell);
        int i = SkipDigits(bare, 0);
        int digits = i;
        if (i < bare.Length && bare[i] == mark)
        {
            i = SkipDigits(bare, i + 1);
            digits = i - 1;
        }

        if (digits == 0 || i == bare.Length)
        {
            return digits > 0;
        }

        Cell exponent = Unsigned(bare.Slice(i + 1));
        return bare[i] is 'e' or 'E' or 'd' or 'D' && !exponent.IsEmpty && SkipDigits(exponent, 0) == exponent.Length;
    }

    private static string WhyNot(Cell cell)
    {
        Cell bare = Unsigned(cell);
        bool numeric = IsMeantAsNumber(cell);
        return cell.IsEmpty ? "the cell is empty; write 0 for a zero"
            : NotFinite.Any(bare.Is) ? $"{cell.Quoted} is not a finite number"
            : Vocabulary.IsMissing(bare) || cell.Is("...")
                ? $"{cell.Quoted} is not a number, but stands for values that are missing"
            : numeric && cell.Any(c => c is 'i' or 'j') ? $"{cell.Quoted} is complex, and only real numbers can be read"
            : numeric && cell.Any(Cell.IsBlank)
                ? $"{cell.Quoted} is not one number; use one separator throughout, and brackets around a MATLAB literal"
            : numeric && cell.ToString().Count(c => c is '.' or ',') > 1
                ? $"{cell.Quoted} is not a number; write it without thousands separators"
            : $"{cell.Quoted} is not a number";
    }

    private static Cell Unsigned(Cell cell) =>
        !cell.IsEmpty && (cell[0] == '+' || IsMinus(cell[0])) ? cell.Slice(1) : cell;

    private static int SkipDigits(Cell cell, int index)
    {
        while (index < cell.Length && IsDigit(cell[index]))
        {
            index++;
        }

        return index;
    }
}
