namespace Typed.Compiler.Tests;

/// <summary>
/// Writes the body of a random method that moves numbers through helpers, branches and records, and puts some in a
/// contract.
/// </summary>
/// <param name="random">The source of choices.</param>
/// <param name="isFollowed">
/// Whether to use only what the analyzer says that it follows, so that it must find every fault.
/// </param>
internal sealed class ProgramWriter(Random random, bool isFollowed)
{
    /// <summary>What the programs call. Hidden and Apply lose sight of their arguments.</summary>
    public const string Helpers = """
        record Rates(double Forth, double Back) { public double Scale { get; init; } = 1; public double Net => Scale * (Forth - Back); }
        class Box(double value) { public double Value { get; set; } = value; public void Add(double more) => Value += more; }
        record struct Point(double X, double Y);
        static Pair.By<Pair> Drift(double k) => [[-1, k], [Math.Abs(k), -1]];
        static double Clamp(double k, double least) { if (k < least) return least; return k; }
        static void Check(double k, bool enabled = true) { if (enabled) Require.Metzler(Drift(k)); }
        static void Exchange(ref double first, ref double second) => (first, second) = (second, first);
        class Options { public double K { get; init; } public double Fixed { get; } = -1; }
        class Command(Action run, Func<bool> can) { public void Click() { if (can()) run(); } }
        static void Bind(object options, double k) => options.GetType().GetProperty("K")!.SetValue(options, k);
        static void Loop(double k) => ContinuousStateSpace.Pid(k + 0.01).Series(ContinuousStateSpace.FromTransferFunction([1], [1, 3, 3, 1])).Feedback().H2Norm();
        static T Hidden<T>(T value) => new Queue<T>([value]).Peek();
        static void Apply(Action action) => Hidden(action)();
        """;

    private int _names;

    public string Write() =>
        $"double x = {Constant()}, y = {Constant()}; var r = new Rates({Constant()}, {Constant()}); Box box = new({Constant()}), other = {Pick("box", "new(1)")}; Point p = new(1, {Constant()}); double[] a = [{Constant()}, 1]; var o = new Options {{ K = {Constant()} }}; "
        + $"{Statements(random.Next(3, 8), depth: 2)} {Sink()}";

    private string Statements(int count, int depth) =>
        string.Join(" ", Enumerable.Range(0, count).Select(_ => Statement(depth)));

    private string Block(int depth) => $"{{ {Statements(random.Next(1, 4), depth - 1)} }}";

    private string Statement(int depth)
    {
        string name = $"v{_names++}";
        return random.Next(
            depth == 0 ? 8
            : isFollowed ? 15
            : 25
        ) switch
        {
            0 or 1 => $"{Variable()} {Pick("=", "+=", "-=")} {Number(2)};",
            2 => $"r = r with {{ {Pick("Forth", "Back", "Scale")} = {Number(1)} }};",
            3 => $"{Pick("box", "other")}.Add({Number(1)});",
            4 => Pick(
                "Exchange(ref x, ref y);",
                "Exchange(ref a[0], ref x);",
                "(x, y) = r;",
                "(box, other) = (other, new Box(y));",
                "p = p with { Y = x };",
                "(p.X, y) = (y, p.Y);"
            ),
            5 => $"{Variable()} = Clamp({Number(1)}, {Pick("0", "-1")});",
            6 => random.Next(3) == 0 ? Sink() : "x = Math.Abs(x);",
            7 => random.Next(3) == 0 ? $"if ({Test()}) return;" : "y = -y;",
            8 or 9 => $"if ({Test()}) {Block(depth)} else {Block(depth)}",
            10 =>
                $"for (int {name} = 0; {name} < {random.Next(4)}; {name}++) {{ x += {name}; if ({Test()}) {Pick("break", "continue")}; {Statement(depth - 1)} }}",
            11 => $"void {name}(double k) {{ y = k; {Statement(depth - 1)} }} {name}({Number(1)});",
            12 => $"Action {name} = () => {Block(depth)}; {name}();",
            13 =>
                $"var {name} = new Command(() => {Block(depth)}, () => {Test()}); {(random.Next(2) == 0 ? $"{name}.Click();" : "")}",
            14 =>
                $"foreach (double {name} in new List<double> {{ {Number(0)}, {Number(1)} }}) {{ y = {name}; {Statement(depth - 1)} }}",
            19 => $"try {Block(depth)} catch (TypedException) {Block(depth)}",
            21 => Pick($"Bind(o, {Number(1)});", $"Bind(Hidden(o), {Number(1)});", $"o = new() {{ K = {Number(1)} }};"),
            22 =>
                $"var {name} = new Queue<Action>(); {name}.Enqueue(() => {Block(depth)}); if ({Test()}) {name}.Peek()();",
            23 =>
                $"for (int {name} = 0; {name} < 3; {name}++) {{ if ({Test()}) {Block(depth)} x -= 1; if ({Test()}) {Block(depth)} }}",
            20 => $"try {Block(depth)} finally {{ {Variable()} = {Number(1)}; }}",
            15 => $"Apply(() => {Block(depth)});",
            16 => Pick("Hidden(box).Value = 1;", "Hidden(a)[0] = 1;", "other = Hidden(box);"),
            17 => $"for (int {name} = 0; {name} < Hidden({random.Next(3)}); {name}++) {Block(depth)}",
            18 =>
                $"try {{ {Statement(depth - 1)} if ({Test()}) throw new IOException(); {Statement(depth - 1)} }} catch (IOException) {{ }}",
            _ => $"if (outside) {Block(depth)}",
        };
    }

    private string Sink() =>
        Pick(
            $"Require.Metzler(Drift({Number(1)}));",
            $"Check({Number(1)});",
            $"Loop({Pick("", "4 * ")}{Number(0)});",
            $"Check({Number(1)}, {Test()});",
            $"Require.Metzler<Pair>([[0, {Number(1)}], [0, 0]]);"
        );

    private string Test() =>
        random.Next(isFollowed ? 4 : 6) switch
        {
            0 or 1 => $"{Number(1)} {Pick("<", ">=", "==")} {Number(0)}",
            2 => $"{Variable()} is {Pick("< 0", "> 0 and < 2", "not 1")}",
            3 => $"({Variable()} > 0 {Pick("&&", "||")} {Variable()} < 1)",
            _ => $"Hidden({Variable()}) < 0",
        };

    private string Number(int depth) =>
        random.Next(
            depth == 0 ? 3
            : isFollowed ? 6
            : 7
        ) switch
        {
            0 => Constant(),
            1 => Variable(),
            2 => Pick("r.Forth", "r.Back", "r.Net", "o.K"),
            3 or 4 => $"({Number(depth - 1)} {Pick("+", "-", "*")} {Number(depth - 1)})",
            5 => $"({Variable()} < 0 ? {Number(depth - 1)} : {Number(depth - 1)})",
            _ => $"Hidden({Number(depth - 1)})",
        };

    private string Variable() => Pick("x", "y", "x", "y", "box.Value", "other.Value", "p.Y", "a[0]");

    private string Constant() => Pick("-1d", "-0.5", "0d", "0.5", "1d", "2d", "3d");

    private string Pick(params string[] choices) => choices[random.Next(choices.Length)];
}
