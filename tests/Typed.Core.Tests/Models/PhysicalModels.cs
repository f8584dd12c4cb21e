using System.Numerics;

namespace Typed.Tests;

/// <summary>A discrete-time model in its own units.</summary>
/// <param name="E">E, which is the identity for a state-space model.</param>
/// <param name="A">The drift.</param>
/// <param name="B">The input matrix.</param>
/// <param name="C">The output matrix.</param>
/// <param name="Rate">A frequency, in radians per step, about which its poles lie.</param>
/// <param name="IsStable">What physics says of its stability, if anything.</param>
/// <param name="MostStates">The most states that its minimal realization may have.</param>
internal sealed record PhysicalModel(
    AnyMatrix E,
    AnyMatrix A,
    AnyMatrix B,
    AnyMatrix C,
    double Rate,
    bool? IsStable,
    int MostStates = int.MaxValue
);

/// <summary>
/// Draws models as engineers bring them: sparse, in SI units, finely sampled, and in the forms that their fields use.
/// </summary>
internal static class PhysicalModels
{
    public static readonly Dictionary<string, Func<Random, PhysicalModel>> Families = new()
    {
        ["ladder"] = Ladder,
        ["floating capacitors"] = FloatingCapacitors,
        ["tied masses"] = TiedMasses,
        ["economy"] = Economy,
        ["companion filter"] = CompanionFilter,
        ["cascade"] = Cascade,
        ["parallel copies"] = ParallelCopies,
    };

    /// <summary>
    /// Masses on springs, as positions and then velocities. Without a spring to the ground it has an exact integrator.
    /// </summary>
    public static AnyMatrix Chain(Random random, int count, bool grounded)
    {
        AnyMatrix stiffness = Springs(random, count, grounded),
            damping = (stiffness / 8) + Diagonal(count, i => i == 0 ? 0.25 : 0);
        return AnyMatrix.Create(2 * count, 2 * count, (i, j) => i < count ? (j == i + count ? 1 : 0)
            : j < count ? -stiffness[i - count, j]
            : -damping[i - count, j - count]);
    }

    /// <summary>The controller form of the monic polynomial with these roots.</summary>
    public static AnyMatrix Companion(IEnumerable<Complex> roots)
    {
        Complex[] polynomial = roots.Aggregate((Complex[])[1], (product, root) =>
            [.. product.Append(0).Zip(product.Prepend(0), (own, lower) => own - (root * lower))]
        );
        return AnyMatrix.Create(polynomial.Length - 1, polynomial.Length - 1, (i, j) => i == 0 ? -polynomial[j + 1].Real
            : i == j + 1 ? 1
            : 0);
    }

    public static AnyMatrix Unit(int length, int index) => AnyMatrix.Create(length, 1, (i, _) => i == index ? 1 : 0);

    private static AnyMatrix Springs(Random random, int count, bool grounded)
    {
        double[] links = [0, .. Enumerable.Range(1, count - 1).Select(_ => random.Next(1, 9)), 0];
        return AnyMatrix.Create(count, count, (i, j) => i == j ? links[i] + links[i + 1] + (grounded ? 2 : 0)
            : Math.Abs(i - j) == 1 ? -links[Math.Max(i, j)]
            : 0);
    }

    /// <summary>
    /// Eẋ = Ax + Bu under either of Euler's rules, with 100 to 10,000 steps to a radian. The implicit one keeps it
    /// stable.
    /// </summary>
    private static PhysicalModel Sampled(
        Random random,
        AnyMatrix e,
        AnyMatrix a,
        AnyMatrix b,
        AnyMatrix c,
        double second
    )
    {
        double rate = Math.Pow(10, -random.Between(2, 4)),
            h = rate * second;
        return random.Next(2) == 0
            ? new(e - (h * a), e, h * b, c, rate, true)
            : new(e, e + (h * a), h * b, c, rate, null);
    }

    private static PhysicalModel Ladder(Random random)
    {
        int sections = random.Next(1, 4);
        var circuit = new Circuit(random, nodes: (2 * sections) + 1, inductors: sections);
        for (int node = 1; node < 2 * sections; node += 2)
        {
            circuit.Resistor(node, node + 1, 0.3);
            circuit.Inductor(node + 1, node + 2, 1);
            circuit.Capacitor(node + 2, 0, 1);
        }

        circuit.Resistor((2 * sections) + 1, 0, 3);
        return circuit.Model();
    }

    private static PhysicalModel FloatingCapacitors(Random random)
    {
        int nodes = random.Next(3, 9);
        var circuit = new Circuit(random, nodes, inductors: 0);
        for (int node = 1; node <= nodes; node++)
        {
            circuit.Resistor(node, random.Next(node), Math.Pow(10, random.Between(-1, 1)));
            if (node % 2 == 0)
            {
                circuit.Capacitor(
                    node,
                    (node + random.Next(1, nodes + 1)) % (nodes + 1),
                    Math.Pow(10, random.Between(-1, 1))
                );
            }
        }

        return circuit.Model();
    }

    /// <summary>A rod ties the first mass to the last, which gives index 3.</summary>
    private static PhysicalModel TiedMasses(Random random)
    {
        int count = random.Next(3, 6),
            n = (2 * count) + 1;
        (double kilogram, double second) = (Math.Pow(10, random.Next(3)), Math.Pow(10, -random.Next(3)));
        AnyMatrix chain = Chain(random, count, grounded: true);
        double Rod(int mass) =>
            mass == 0 ? 1
            : mass == count - 1 ? -1
            : 0;
        double Force(int i, int j) =>
            j == n - 1 ? -Rod(i - count) : chain[i, j] * kilogram / (j < count ? second * second : second);
        AnyMatrix a = AnyMatrix.Create(n, n, (i, j) => i < count ? (j == i + count ? 1 : 0)
            : i < n - 1 ? Force(i, j)
            : j < count ? Rod(j)
            : 0);
        return Sampled(random, Diagonal(n, i => i < count ? 1
                : i < n - 1 ? kilogram * random.Next(1, 9)
                : 0), a, Unit(n, count), Unit(n, 1).Transpose(), second);
    }

    /// <summary>Leontief's dynamic model, in which few sectors make capital goods.</summary>
    private static PhysicalModel Economy(Random random)
    {
        (int n, int makers) = (random.Next(4, 10), random.Next(1, 4));
        AnyMatrix flows = AnyMatrix.Create(n, n, (_, _) =>
            random.Next(3) == 0 ? 0 : Math.Round(random.NextDouble() / n, 3)
        );
        AnyMatrix capital = AnyMatrix.Create(n, n, (i, _) => i < makers ? Math.Round(random.Between(0, 3), 1) : 0);
        return new(capital, Identity(n) - flows + capital, -Unit(n, 0), Unit(n, n - 1).Transpose(), 0.1, null);
    }

    private static Complex[] ButterworthPoles(int pairs, double edge) =>
        [
            .. Enumerable
                .Range(0, pairs)
                .Select(k =>
                    Complex.Exp(Complex.FromPolarCoordinates(edge, Math.PI * (0.5 + ((k + 0.5) / (2 * pairs)))))
                ),
        ];

    private static PhysicalModel CompanionFilter(Random random)
    {
        int pairs = random.Next(1, 5),
            n = 2 * pairs;
        double edge = Math.Pow(10, -random.Between(0.5, Math.Min(3, 4.0 / pairs)));
        AnyMatrix a = Companion(
            ButterworthPoles(pairs, edge).SelectMany(pole => new[] { pole, Complex.Conjugate(pole) })
        );
        return new(Identity(n), a, Unit(n, 0), Math.Pow(edge, n) * Unit(n, n - 1).Transpose(), edge, true);
    }

    /// <summary>Second-order sections in series, with all the gain at the input.</summary>
    private static PhysicalModel Cascade(Random random)
    {
        int pairs = random.Next(2, 6),
            n = 2 * pairs;
        double edge = Math.Pow(10, -random.Between(0.5, 2.5));
        AnyMatrix sections = ButterworthPoles(pairs, edge)
            .Select(pole => Companion([pole, Complex.Conjugate(pole)]))
            .Aggregate(Blocks);
        AnyMatrix links = AnyMatrix.Create(n, n, (i, j) => i % 2 == 0 && j == i - 1 ? 1 : 0);
        return new(
            Identity(n),
            sections + links,
            Math.Pow(edge, n) * Unit(n, 0),
            Unit(n, n - 1).Transpose(),
            edge,
            true
        );
    }

    /// <summary>Two copies of a held chain, in shuffled states of any units. One is enough.</summary>
    private static PhysicalModel ParallelCopies(Random random)
    {
        int count = random.Next(1, 4),
            n = 2 * count;
        double step = Math.Pow(10, -random.Between(1, 4));
        var held = ContinuousStateSpace.Create(Chain(random, count, grounded: true), Unit(n, count)).Discretize(step);
        int[] order = [.. Enumerable.Range(0, 2 * n).OrderBy(_ => random.Next())];
        AnyMatrix units = random.Units(2 * n, 10),
            both = Blocks(held.A, held.A);
        return new(
            Identity(2 * n),
            AnyMatrix.Create(2 * n, 2 * n, (i, j) => units[i, i] * both[order[i], order[j]] / units[j, j]),
            AnyMatrix.Create(2 * n, 1, (i, _) => units[i, i] * held.B[order[i] % n, 0] * (order[i] < n ? 1 : 3)),
            AnyMatrix.Create(1, 2 * n, (_, j) => order[j] % n == count - 1 ? 1 / units[j, j] : 0),
            step,
            true,
            n
        );
    }

    /// <summary>
    /// Modified nodal analysis. Node 0 is the ground, a voltage source drives node 1, and the last node is measured.
    /// </summary>
    private sealed class Circuit(Random random, int nodes, int inductors)
    {
        private readonly double _ohm = Math.Pow(10, random.Next(5));
        private readonly double _second = Math.Pow(10, random.Next(-9, -2));
        private readonly double[,] _e = new double[nodes + inductors + 2, nodes + inductors + 2];
        private readonly double[,] _a = new double[nodes + inductors + 2, nodes + inductors + 2];
        private int _branch = nodes + 1;

        public void Resistor(int from, int to, double value) => Stamp(_a, from, to, -1 / (value * _ohm));

        public void Capacitor(int from, int to, double value) => Stamp(_e, from, to, value * _second / _ohm);

        public void Inductor(int from, int to, double value)
        {
            _e[_branch, _branch] = value * _ohm * _second;
            (_a[_branch, from], _a[_branch, to], _a[from, _branch], _a[to, _branch]) = (1, -1, -1, 1);
            _branch++;
        }

        public PhysicalModel Model()
        {
            int n = _branch;
            (_a[1, n], _a[n, 1]) = (1, -1);
            AnyMatrix WithoutGround(double[,] matrix) => AnyMatrix.Create(n, n, (i, j) => matrix[i + 1, j + 1]);
            AnyMatrix sources = AnyMatrix.Create(n, 2, (i, j) => i == (j == 0 ? n : nodes) - 1 ? 1 : 0);
            return Sampled(
                random,
                WithoutGround(_e),
                WithoutGround(_a),
                sources,
                Unit(n, nodes - 1).Transpose(),
                _second
            );
        }

        private static void Stamp(double[,] matrix, int from, int to, double value)
        {
            matrix[from, from] += value;
            matrix[to, to] += value;
            matrix[from, to] -= value;
            matrix[to, from] -= value;
        }
    }
}
