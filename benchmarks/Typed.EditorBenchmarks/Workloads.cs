namespace Typed.EditorBenchmarks;

/// <summary>The code that is analyzed.</summary>
internal static class Workloads
{
    private const string Any = "Matrix<Dynamic, Dynamic>";
    private const string Block = "ContinuousStateSpace<Dynamic, Dynamic, Dynamic>";
    private const string Loop =
        "ContinuousStateSpace.Pid(k).Series(ContinuousStateSpace.FromTransferFunction([1], [1, 3, 3, 1])).Feedback()";

    /// <summary>Members that ask much of the analyzers.</summary>
    public static (string Name, string Code)[] Members { get; } =
    [
        ("60 x 60 Parse in a loop", InLoop($"Require.Metzler(k * {Parsed(60, 60)});")),
        ("60-state Lqr in a loop", InLoop(Design(60))),
        ("12-state Lqr in a loop", InLoop(Design(12))),
        ("12-state sampled design in a loop", InLoop(Design(12, ".Discretize(0.01 * k)"))),
        (
            "64 x 64 products in a loop",
            InLoop(
                $"var a = {Parsed(64, 64)}; Require.CommutesWith(a * a * k, a); Require.PositiveDefinite(a * a.Transpose());"
            )
        ),
        ("24 x 24 exponentials in a loop", InLoop($"Require.Nonnegative((k * {Parsed(24, 24)}).Exp().Inverse());")),
        (
            "delayed loop in a sweep",
            InLoop($"{Loop}.Series(ContinuousStateSpace.PadeDelay(0.1 / k, 8)).Feedback().StepMetrics();")
        ),
        ("20 helpers that call two others", Helpers(20, "k", "k", "1")),
        ("100 helpers that call two others", Helpers(100, "k", "k", "1")),
        ("100 helpers, with arguments that vary", Helpers(100, "k + 0.01", "0.99 * k", "1")),
        ("100 helpers, with a fault", Helpers(100, "k", "k", "30")),
        ("100 helpers, each with its own numbers", Helpers(100, "k + 0.01", "0.99 * k", "1", "k = 1;")),
        ("100 helpers, each with its own fault", Helpers(100, "k + 0.01", "0.99 * k", "1", "Closed(30).H2Norm();")),
        ("100 helpers, with numbers from the first only", Helpers(100, "k + 0.01", "0.99 * k", "30")),
    ];

    /// <summary>A project of business code, with one use of Typed.</summary>
    public static IReadOnlyList<string> Ordinary { get; } =
    [
        Class($"public static double Norm(double k) => {Loop}.H2Norm();"),
        .. Enumerable
            .Range(0, 100)
            .Select(k =>
                $$"""
                    using System; using System.Collections.Generic; using System.Linq; using System.Text;
                    public record Order{{k}}(string Customer, decimal Price, int Quantity);
                    public class Ledger{{k}}
                    {
                        private readonly List<Order{{k}}> _orders = [];
                        private readonly Dictionary<string, int> _stock = new();
                        public int Count => _orders.Count;
                        public bool Place(Order{{k}} order)
                        {
                            if (!_stock.TryGetValue(order.Customer, out int left) || left < order.Quantity) { return false; }
                            _stock[order.Customer] = left - order.Quantity;
                            _orders.Add(order with { Price = Math.Round(order.Price, 2) });
                            return true;
                        }
                        public decimal Total(string customer) => _orders.Where(order => order.Customer == customer).Sum(order => order.Price * order.Quantity);
                        public string Report(Ledger{{(k + 1) % 100}} other)
                        {
                            var text = new StringBuilder();
                            foreach (var group in _orders.GroupBy(order => order.Customer).OrderBy(group => group.Key))
                            {
                                text.AppendLine($"{group.Key}: {Total(group.Key) - other.Total(group.Key):F2}");
                            }
                            return text.ToString();
                        }
                        public int Restock(int[] deliveries)
                        {
                            int sum = 0;
                            for (int day = 0; day < deliveries.Length; day++) { sum += day % 7 < 5 ? deliveries[day] : 0; }
                            try { _stock["all"] = checked(sum * Count); } catch (OverflowException) { _stock.Clear(); }
                            return sum;
                        }
                    }
                    """
            ),
    ];

    private static string Class(string members) => $"using Typed; public static class Study {{ {members} }}";

    private static string InLoop(string statements) =>
        Class($"public static void Run() {{ for (int k = 1; k <= 100; k++) {{ {statements} }} }}");

    /// <summary>A stable chain, whose entries are not short binary fractions.</summary>
    private static string Parsed(int rows, int columns)
    {
        static double Entry(int i, int j) => i == j ? -3.1 - (0.01 * i) : Math.Round(1.0 / (3 + (i * i) + (7 * j)), 4);
        return $"{Any}.Parse(\"{string.Join("; ", Enumerable.Range(0, rows).Select(i => string.Join(" ", Enumerable.Range(0, columns).Select(j => FormattableString.Invariant($"{Entry(i, j)}")))))}\")";
    }

    private static string Design(int order, string sampling = "") =>
        $"var plant = ContinuousStateSpace.Create({Parsed(order, order)}, {Parsed(order, 1)}, {Parsed(1, order)}){sampling};"
        + $"plant.StateFeedback(plant.Lqr(k * {Any}.Create({order}, {order}, (i, j) => i == j ? 1 : 0), [[1]]).Gain).H2Norm();";

    private static string Helpers(int count, string first, string second, string gain, string start = "") =>
        Class(
            $"public static double Run() => H0({gain});"
                + string.Concat(
                    Enumerable
                        .Range(0, count)
                        .Select(k =>
                            $"static double H{k}(double k) {{ {start} return Closed(k).H2Norm() + H{k + 1}({first}) + H{k + 2}({second}); }}"
                        )
                )
                + $"static {Block} Closed(double k) => {Loop}; static double H{count}(double k) => k; static double H{count + 1}(double k) => Closed(k).H2Norm();"
        );
}
