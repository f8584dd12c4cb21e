namespace Typed.Compiler.Tests;

/// <summary>
/// Writes a program that is right in its units by construction: a model with random units, and statements that use it. It
/// does its own arithmetic on exponents, and shares nothing with the analyzer.
/// </summary>
internal sealed class UnitProgramWriter(int seed, int? slip)
{
    private static readonly string[][] Symbols =
    [
        ["m", "mm", "km"],
        ["kg", "g", "mg"],
        ["A", "mA", "kA"],
        ["s", "h", "ms"],
    ];

    private readonly Random _random = new(seed);
    private readonly List<string> _members = [];
    private string[] _symbols = [];

    /// <summary>The places at which a slip could be made. The one with the given number is.</summary>
    public int Chances { get; private set; }

    private static int[] Time => [0, 0, 0, 1];

    public string Write()
    {
        _symbols = [.. Symbols.Select(choices => choices[_random.Next(choices.Length)])];

        // The states differ in their powers of time, so that no transpose can be left out unnoticed.
        int[][] x = [.. Enumerable.Range(0, _random.Next(2, 5)).Select(k => (int[])[.. AnyUnit()[..3], -k])];
        int[] u = AnyUnit(),
            y = AnyUnit();
        foreach ((string name, int[][] units) in new[] { ("X", x), ("U", [u]), ("Y", [y]) })
        {
            _members.Add(
                $"[Dimension({units.Length}), Unit({string.Join(", ", units.Select(Text))})] public partial struct {name};"
            );
        }

        string Literal(int[][] rows, int[][] columns, int[] period) =>
            $"[{string.Join(", ", rows.Select((row, i) => $"[{string.Join(", ", columns.Select((column, j) => i != j && _random.Next(3) == 0 ? $"{_random.Next(3)}" : Number(Over(Over(row, column), period))))}]"))}]";
        string model =
            $"ContinuousStateSpace.Create<X, U, Y>({Literal(x, x, Time)}, {Literal(x, [u], Time)}, {Literal([y], x, new int[4])})";
        _members.Add($"static ContinuousStateSpace<X, U, Y> Model() => {model};");
        string step = Constant(Time);
        Func<string>[] statements =
        [
            () => $"x += {Either($"{step} * ", "")}(g.A * x + g.B * u);",
            () => $"x = {Either("d", "g")}.A * x + d.B * u + x;",
            () => $"p = d.A * p * d.A{Either(".Transpose()", "")} + p;",
            () => $"_ = {Either("g.A.Transpose()", "g.A")} * g.Lqr(1, 1).Cost;",
            () => $"_ = g.A - {Either("g", "d")}.KalmanFilter(1, 1).Gain * g.C;",
            () => $"_ = d.Start().Step([{Number(u)}])[0] - {Number(y)};",
            () => $"_ = d.KalmanFilter(X.By<X>.Identity, [[{Number(Over(y, Over(new int[4], y)))}]]);",
            () => $"_ = x[1] < {Number(x[1])};",
            () => $"_ = Math.Cos({Number(new int[4])});",
            () => $"_ = g.StepResponse({Number(Time)});",
        ];
        IEnumerable<string> body = Enumerable
            .Range(0, 4)
            .Select(_ => Nested(statements[_random.Next(statements.Length)]()));
        string run =
            $"static void Run() {{ var g = Model(); var d = g.Discretize({step}); var p = d.KalmanFilter(1, 1).Covariance; X x = d.Start().State; U u = [{Constant(u)}]; {string.Join(" ", body)} }}";
        return string.Join('\n', _members.Append(run));
    }

    private static int[] Over(int[] top, int[] bottom) => [.. top.Zip(bottom, (first, second) => first - second)];

    private int[] AnyUnit() => [.. _symbols.Select(_ => _random.Next(-1, 2))];

    private string Text(int[] unit) =>
        $"\"1{string.Concat(unit.Zip(_symbols, (power, symbol) => power == 0 ? "" : $" {symbol}^{power}"))}\"";

    private string Either(string right, string wrong) => Chances++ == slip ? wrong : right;

    private string Constant(int[] unit, string? text = null)
    {
        _members.Add($"[Unit({text ?? Text(unit)})] const double C{_members.Count} = 2;");
        return $"C{_members.Count - 1}";
    }

    /// <summary>An expression with a unit. A slip gives one of its constants another dimension, or the scale of a degree.</summary>
    private string Number(int[] unit, int depth = 0)
    {
        int[] other = AnyUnit();
        switch (depth > 1 ? 0 : _random.Next(8))
        {
            case 1:
                return $"{Number(Over(unit, other), depth + 1)} * {Constant(other)}";
            case 2:
                return $"-{Constant(other)} / ({Number(Over(other, unit), depth + 1)})";
            case 3:
                return $"({Number(unit, depth + 1)} + 2 * {Constant(other)} - {Constant(unit)})";
            case 4:
                return $"Math.Sqrt({Number([.. unit.Select(power => 2 * power)], depth + 1)})";
            case 5:
                string name = $"Scaled{_members.Count}";
                string factor = Constant(other);
                _members.Add(
                    $"static double {name}(double value) {{ double product = value * {factor}; return Math.Abs(product); }}"
                );
                return $"{name}({Number(Over(unit, other), depth + 1)})";
            default:
                return Constant(unit, Text(unit)[..^1] + Either("", _random.Next(2) == 0 ? " K" : " deg") + "\"");
        }
    }

    private string Nested(string statement) =>
        _random.Next(4) switch
        {
            0 => $"for (int k = 0; k < 3; k++) {{ {statement} }}",
            1 => $"if (Read() > 0) {{ {statement} }}",
            _ => statement,
        };
}
