using System.Numerics;
using Entries = System.Collections.Generic.List<(int Row, int Column, double Value)>;

namespace Typed.Tests;

/// <summary>A generated sparse model, which can also be solved densely.</summary>
internal sealed record SparseCase(int Order, Entries E, Entries A, AnyMatrix B, AnyMatrix C)
{
    public SparseSystem<Dynamic, Dynamic> Create() =>
        SparseSystem.Create(SparseMatrix.FromEntries(Order, Order, E), SparseMatrix.FromEntries(Order, Order, A), B, C);

    public AnyMatrix Dense(Entries entries)
    {
        double[] all = new double[Order * Order];
        entries.ForEach(entry => all[(entry.Row * Order) + entry.Column] += entry.Value);
        return AnyMatrix.FromSpan(Order, Order, all);
    }

    /// <summary>The transfer function, by MathNet's dense LU.</summary>
    public MathNet.Numerics.LinearAlgebra.Matrix<Complex> Direct(Complex point) =>
        Lifted(C) * ((point * Lifted(Dense(E))) - Lifted(Dense(A))).Solve(Lifted(B));

    public static MathNet.Numerics.LinearAlgebra.Matrix<Complex> Lifted(AnyMatrix matrix) =>
        matrix.ToMathNet().Map(entry => (Complex)entry);
}

/// <summary>Heat on a grid, RLC meshes and constrained chains, in physical units.</summary>
internal static class SparseModels
{
    private const int Ground = -1;

    /// <summary>A steel plate, cooled along one edge, with a flow across it. It is heated at two cells and measured at two others.</summary>
    public static SparseCase Plate(int side, double flow = 0, double growth = 0)
    {
        const double Capacity = 3.6,
            Conductance = 0.5;
        int n = side * side;
        Entries e = [],
            a = [];
        for (int i = 0; i < n; i++)
        {
            e.Add((i, i, Capacity));
            a.Add((i, i, (growth * Capacity) - flow));
            Link(a, i, i % side > 0 ? i - 1 : Ground, -Conductance);
            a.AddRange(i % side > 0 ? [(i, i - 1, flow)] : []);
            if (i >= side)
            {
                Link(a, i, i - side, -Conductance);
            }
        }

        return new(n, e, a, Picks(n, side / 2, n / 2), Picks(n, n - 1, n / 3).Transpose());
    }

    /// <summary>A mesh of coils with resistors across, by modified nodal analysis. One of its two voltage sources drives a capacitor directly.</summary>
    public static SparseCase Mesh(int side)
    {
        int nodes = side * side,
            n = nodes;
        Entries e = [],
            a = [];
        void Branch(int from, int to, double inductance, double resistance)
        {
            a.AddRange([(from, n, -1), (n, from, 1), (n, n, -resistance)]);
            a.AddRange(to == Ground ? [] : [(to, n, 1), (n, to, -1)]);
            e.Add((n, n++, inductance));
        }

        for (int i = 0; i < nodes; i++)
        {
            e.Add((i, i, i % 3 == 2 || i == nodes - 1 ? 0 : 1e-12 * (1 + (i % 5))));
            Link(a, i, i >= side ? i - side : Ground, i >= side ? -0.02 : -1e-3);
            if (i % side > 0)
            {
                Branch(i, i - 1, 1e-9 * (1 + (i % 4)), 0.5);
            }
        }

        Branch(0, Ground, 0, 0);
        Branch(nodes - 1, Ground, 0, 0);
        AnyMatrix b = -Picks(n, n - 2, n - 1);
        return new(n, e, a, b, b.Transpose());
    }

    /// <summary>Masses on springs, the first and last of which a rigid bar joins. Its index is 3.</summary>
    public static SparseCase Chain(int masses)
    {
        int n = (2 * masses) + 1;
        Entries e = [],
            a = [],
            springs = [];
        for (int i = 0; i < masses; i++)
        {
            e.AddRange([(i, i, 1), (masses + i, masses + i, 100)]);
            a.AddRange([(i, masses + i, 1), (masses + i, i, -2e3), (masses + i, masses + i, -50)]);
            Link(springs, i, i - 1, -2e3);
        }

        a.AddRange(springs.Select(spring => (masses + spring.Row, spring.Column, spring.Value)));
        a.AddRange([(n - 1, 0, 1), (n - 1, masses - 1, -1), (masses, n - 1, -1), (n - 2, n - 1, 1)]);
        return new(n, e, a, Picks(n, masses), Picks(n, 1, masses - 2).Transpose());
    }

    /// <summary>A line of 50 Ω and its load, from the source's voltage to the load's. Its gain is flat, and only its phase turns.</summary>
    public static SparseCase Line(int sections)
    {
        int n = 2 * sections;
        Entries e = [],
            a = [(n - 1, n - 1, -1 / 50.0)];
        for (int coil = 0; coil < n; coil += 2)
        {
            e.AddRange([(coil, coil, 1e-9), (coil + 1, coil + 1, 4e-13)]);
            a.AddRange([(coil, coil, -0.05), (coil, coil + 1, -1), (coil + 1, coil, 1)]);
            a.AddRange(coil > 0 ? [(coil, coil - 1, 1), (coil - 1, coil, -1)] : []);
        }

        return new(n, e, a, Picks(n, 0), Picks(n, n - 1).Transpose());
    }

    /// <summary>A lightly damped shaft, from the torque at one end to the angle at the other. One that is free has a double pole at 0.</summary>
    public static SparseCase Shaft(int discs, bool isFree)
    {
        Entries e = [],
            a = [],
            springs = [];
        for (int i = 0; i < discs; i++)
        {
            e.AddRange([(i, i, 1), (discs + i, discs + i, 0.013)]);
            a.Add((i, discs + i, 1));
            if (i > 0 || !isFree)
            {
                Link(springs, i, i - 1, -7.3e5);
            }
        }

        a.AddRange(springs.Select(spring => (discs + spring.Row, spring.Column, spring.Value)));
        a.AddRange(springs.Select(spring => (discs + spring.Row, discs + spring.Column, 2e-5 * spring.Value)));
        return new(2 * discs, e, a, Picks(2 * discs, (2 * discs) - 1), Picks(2 * discs, 0).Transpose());
    }

    private static AnyMatrix Picks(int n, params int[] places) =>
        AnyMatrix.Create(n, places.Length, (i, k) => i == places[k] ? 1 : 0);

    private static void Link(Entries entries, int first, int second, double value) =>
        entries.AddRange(
            second == Ground
                ? [(first, first, value)]
                : [(first, first, value), (second, second, value), (first, second, -value), (second, first, -value)]
        );
}
