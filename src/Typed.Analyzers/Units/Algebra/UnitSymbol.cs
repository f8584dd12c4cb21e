namespace Typed.Analyzers.Units;

/// <summary>A unit with a symbol of its own, as the SI Brochure (9th edition, tables 2, 4, 7 and 8) defines it.</summary>
internal sealed class UnitSymbol : Factor
{
    public const int TimeIndex = 2;

    /// <summary>The base units, in the order of <see cref="Powers"/>.</summary>
    public static readonly string[] Bases = ["kg", "m", "s", "A", "K", "mol", "cd"];

    /// <summary>The derived units that a message may use in place of a longer product.</summary>
    public static readonly string[] Derived = ["N", "Pa", "J", "W", "C", "V", "F", "Ω", "H"];

    private static readonly Dictionary<string, UnitSymbol> Known = List();

    private UnitSymbol(string text, double scale, int[] powers) =>
        (Text, LogScale, Powers) = (text, Math.Log(scale), [.. powers, .. new int[Bases.Length - powers.Length]]);

    public static UnitSymbol Rpm => Known["rpm"];

    public string Text { get; }

    public double LogScale { get; }

    public int[] Powers { get; }

    /// <remarks>Models are written in differences from an operating point, in which a degree Celsius is a kelvin.</remarks>
    public static Unit? Find(string text) =>
        Known.TryGetValue(text is "degC" or "°C" ? "K" : text, out UnitSymbol? symbol) ? Unit.Of(symbol) : null;

    public static Unit Named(string text) => Unit.Of(Known[text]);

    private static Dictionary<string, UnitSymbol> List()
    {
        (string Symbols, double Scale, int[] Powers)[] prefixable =
        [
            ("g", 1e-3, [1]),
            ("m", 1, [0, 1]),
            ("s", 1, [0, 0, 1]),
            ("A", 1, [0, 0, 0, 1]),
            ("K", 1, [0, 0, 0, 0, 1]),
            ("mol", 1, [0, 0, 0, 0, 0, 1]),
            ("cd lm", 1, [0, 0, 0, 0, 0, 0, 1]),
            ("rad sr", 1, []),
            ("Hz Bq", 1, [0, 0, -1]),
            ("N", 1, [1, 1, -2]),
            ("Pa", 1, [1, -1, -2]),
            ("bar", 1e5, [1, -1, -2]),
            ("J", 1, [1, 2, -2]),
            ("Wh", 3600, [1, 2, -2]),
            ("eV", 1.602176634e-19, [1, 2, -2]),
            ("W VA", 1, [1, 2, -3]),
            ("C", 1, [0, 0, 1, 1]),
            ("Ah", 3600, [0, 0, 1, 1]),
            ("V", 1, [1, 2, -3, -1]),
            ("F", 1, [-1, -2, 4, 2]),
            ("\u03A9 \u2126 ohm Ohm", 1, [1, 2, -3, -2]),
            ("S", 1, [-1, -2, 3, 2]),
            ("Wb", 1, [1, 2, -2, -1]),
            ("T", 1, [1, 0, -2, -1]),
            ("H", 1, [1, 2, -2, -2]),
            ("lx", 1, [0, -2, 0, 0, 0, 0, 1]),
            ("Gy Sv", 1, [0, 2, -2]),
            ("kat", 1, [0, 0, -1, 0, 0, 1]),
            ("L l", 1e-3, [0, 3]),
        ];

        (string Symbols, double Scale, int[] Powers)[] plain =
        [
            ("min", 60, [0, 0, 1]),
            ("h", 3600, [0, 0, 1]),
            ("d", 86400, [0, 0, 1]),
            ("t", 1e3, [1]),
            ("deg °", Math.PI / 180, []),
            ("rpm", Math.PI / 30, [0, 0, -1]),
            ("rev", 2 * Math.PI, []),
            ("%", 0.01, []),
        ];
        (string Symbols, int Decades)[] prefixes =
        [
            ("q", -30),
            ("r", -27),
            ("y", -24),
            ("z", -21),
            ("a", -18),
            ("f", -15),
            ("p", -12),
            ("n", -9),
            ("u \u00B5 \u03BC", -6),
            ("m", -3),
            ("c", -2),
            ("d", -1),
            ("da", 1),
            ("h", 2),
            ("k", 3),
            ("M", 6),
            ("G", 9),
            ("T", 12),
            ("P", 15),
            ("E", 18),
            ("Z", 21),
            ("Y", 24),
            ("R", 27),
            ("Q", 30),
        ];
        IEnumerable<UnitSymbol> prefixed =
            from unit in prefixable
            from text in unit.Symbols.Split(' ')
            from prefix in prefixes
            from start in prefix.Symbols.Split(' ')
            select new UnitSymbol(start + text, unit.Scale * Math.Pow(10, prefix.Decades), unit.Powers);
        return prefixable
            .Concat(plain)
            .SelectMany(unit => unit.Symbols.Split(' ').Select(text => new UnitSymbol(text, unit.Scale, unit.Powers)))
            .Concat(prefixed)
            .GroupBy(symbol => symbol.Text)
            .ToDictionary(meanings => meanings.Key, meanings => meanings.First());
    }
}
