using System.Collections.Concurrent;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Typed.Analyzers.Units;

/// <summary>Reads a unit such as "N s/m", "W/(m² K)" or "V/Hz^(1/2)". A product binds more tightly than a quotient.</summary>
internal sealed class UnitParser
{
    public const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
    public const string Digits = "0123456789-";

    /// <summary>No real unit is longer. It bounds the depth of parentheses too.</summary>
    private const int MostCharacters = 200;

    private const string Number = @"[-+]?[0-9]{1,3}(?:\.[0-9]{1,9})?";

    private static readonly Regex Word = new(@"\G(?:[\p{L}°%]+|1(?![0-9]))");
    private static readonly Regex Exponent = new(
        $@"\G(?:(?<top>⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]{{1,3}})|\s*\^\s*(?:(?<top>{Number})(?:/(?<bottom>[2-9]))?|\(\s*(?<top>{Number})\s*(?:/\s*(?<bottom>[1-9][0-9]?)\s*)?\)))"
    );

    private static readonly ConcurrentDictionary<string, (Unit?, string?)> Known = new();

    private readonly string _text;
    private int _place;
    private string? _fault;

    private UnitParser(string text) => _text = text;

    /// <summary>The unit, or else why the text is none.</summary>
    public static (Unit? Unit, string? Fault) Parse(string text) => Known.GetOrAdd(text, Read);

    private static (Unit? Unit, string? Fault) Read(string text)
    {
        var parser = new UnitParser(text);
        Unit unit =
            text.Trim().Length == 0 ? parser.Fail("write \"1\" for a pure number")
            : text.Length > MostCharacters ? parser.Fail("it is too long")
            : parser.Quotient();
        if (parser._place < text.Length)
        {
            parser.Fail($"'{text.Substring(parser._place)}' cannot stand there");
        }

        return parser._fault is null ? (unit.AsDeclared(), null) : (null, $"\"{text}\" is not a unit: {parser._fault}");
    }

    private static double Value(string number) =>
        double.Parse(
            string.Concat(number.Select(sign => Superscripts.IndexOf(sign) is >= 0 and var k ? Digits[k] : sign)),
            CultureInfo.InvariantCulture
        );

    private static string Advice(string word) =>
        word[0] != 'K' && word.Any(char.IsUpper) && Split(word) is { } product
            ? $"write a product with a space, as '{product}'"
            : "use SI's symbols and prefixes, or deg, rpm, min, h or L";

    /// <summary>A word as a product. Only its first symbol may have a prefix, so that Nms is not taken for N ms.</summary>
    private static string? Split(string word) =>
        Enumerable
            .Range(1, Math.Min(2, word.Length - 1))
            .Reverse()
            .Select(length =>
                (string[])[word.Substring(0, length), .. word.Skip(length).Select(letter => letter.ToString())]
            )
            .Where(symbols =>
                char.IsUpper(symbols[0].Last()) && symbols.All(symbol => UnitSymbol.Find(symbol) is not null)
            )
            .Select(symbols => string.Join(" ", symbols))
            .FirstOrDefault();

    private Unit Quotient()
    {
        Unit unit = Product();
        while (Takes("/"))
        {
            unit /= Product();
        }

        return unit;
    }

    private Unit Product()
    {
        Unit unit = Power();
        while (_fault is null && (Takes("*·⋅.") || (_place < _text.Length && _text[_place] is not ('/' or ')'))))
        {
            unit *= Power();
        }

        return unit;
    }

    private Unit Power()
    {
        Unit unit = Takes("(") ? Group() : Symbol();
        if (_place < _text.Length && (char.IsDigit(_text[_place]) || _text[_place] == '-'))
        {
            return Fail("write a power with '^' and a product with a space, as in \"kg m/s^2\"");
        }

        if (Read(Exponent) is not { } power)
        {
            return unit;
        }

        double bottom = power.Groups["bottom"] is { Success: true } divisor ? Value(divisor.Value) : 1;
        return unit.Raised(Value(power.Groups["top"].Value) / bottom);
    }

    private Unit Group()
    {
        Unit unit = Quotient();
        return Takes(")") ? unit : Fail("a ')' is missing");
    }

    private Unit Symbol() =>
        Read(Word)?.Value switch
        {
            null when _place == _text.Length => Fail("it ends too soon"),
            null => Fail($"'{_text.Substring(_place)}' cannot stand there"),
            "1" => Unit.One,
            var word => UnitSymbol.Find(word) ?? Fail($"'{word}' is not known; {Advice(word)}"),
        };

    private Match? Read(Regex pattern)
    {
        Match match = pattern.Match(_text, _place);
        _place += match.Length;
        return match.Success ? match : null;
    }

    /// <summary>Passes any spaces, and then one of some signs if it is there.</summary>
    private bool Takes(string signs)
    {
        while (_place < _text.Length && char.IsWhiteSpace(_text[_place]))
        {
            _place++;
        }

        bool isThere = _place < _text.Length && signs.IndexOf(_text[_place]) >= 0;
        _place += isThere ? 1 : 0;
        return isThere;
    }

    private Unit Fail(string fault)
    {
        _fault ??= fault;
        return Unit.One;
    }
}
