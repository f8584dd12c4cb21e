using System.Numerics;
using Typed.Rules;

namespace Typed.Tests;

/// <summary>
/// Random netlists in SI units, by modified nodal analysis. Their values are short binary numbers, so the stamps are
/// exact. Half of them then get the rounding that summing other values would give.
/// </summary>
public class CircuitTests
{
    /// <summary>So many more bits than the data has that the determinant's length tells its degree.</summary>
    private const int FarBits = 4096;

    [Fact]
    public void NoPoleIsLostAndFewCircuitsAreInDoubt()
    {
        int circuits = 0,
            doubts = 0;
        ForAll(300, random =>
        {
            (AnyMatrix e, AnyMatrix a, AnyMatrix b) = Stamp(random);
            if (Determinant(e, a, BigInteger.One << FarBits) is not { IsZero: false } far)
            {
                return;
            }

            circuits++;
            try
            {
                double rounding = random.Next(2) * Math.ScaleB(1, -52);
                AnyMatrix Rounded(AnyMatrix m) =>
                    AnyMatrix.Create(m.RowCount, m.RowCount, (i, j) =>
                        i == j ? m[i, j] * (1 + (random.Next(-1, 2) * rounding)) : m[i, j]
                    );
                int output = random.Next(e.RowCount);
                var circuit = ContinuousDescriptorSystem.Create(
                    Rounded(e),
                    Rounded(a),
                    b,
                    AnyMatrix.Create(1, e.RowCount, (_, j) => j == output ? 1 : 0)
                );
                Assert.Equal(far.GetBitLength() / FarBits, circuit.Form.ForwardOrder);
                if (Determinant(e, a, 0).IsZero)
                {
                    Assert.False(circuit.IsStable() || (circuit.IsProper && circuit.ToStateSpace().IsStable()));
                }

                Assert.Equal(circuit.Order, circuit.Discretize(1e-6).Order);
            }
            catch (AccuracyException)
            {
                doubts++;
            }
        });
        Assert.InRange(doubts, 0, circuits / 100);
    }

    /// <summary>det(sE − A), times a power of two.</summary>
    private static BigInteger Determinant(AnyMatrix e, AnyMatrix a, BigInteger point)
    {
        static BigInteger Whole(double entry) => new(Math.ScaleB(entry, 60));
        return ExactMatrix.Determinant(
            ExactMatrix.Build(e.RowCount, e.RowCount, (i, j) => (point * Whole(e[i, j])) - Whole(a[i, j]))
        );
    }

    /// <summary>Row 0 is the ground. The source, of current or of voltage, is at node 1.</summary>
    private static (AnyMatrix E, AnyMatrix A, AnyMatrix B) Stamp(Random random)
    {
        int nodes = random.Next(2, 7),
            elements = nodes + random.Next(1, 5),
            order = nodes;
        double[,] e = new double[nodes + elements + 2, nodes + elements + 2],
            a = (double[,])e.Clone();
        void Branch(int i, int j) => (a[++order, i], a[order, j], a[i, order], a[j, order]) = (1, -1, -1, 1);
        for (int k = 1; k <= elements; k++)
        {
            int i = k <= nodes ? k : random.Next(1, nodes + 1),
                j = random.Next(i),
                kind = random.Next(3);
            double value = Math.ScaleB(
                random.Next(8, 16) / 8.0,
                kind switch
                {
                    0 => -random.Next(17),
                    1 => -random.Next(17, 41),
                    _ => -random.Next(9, 28),
                }
            );
            if (kind == 2)
            {
                Branch(i, j);
                e[order, order] = value;
                continue;
            }

            double[,] stamped = kind == 0 ? a : e;
            value *= kind == 0 ? -1 : 1;
            (stamped[i, i], stamped[j, j], stamped[i, j], stamped[j, i]) = (
                stamped[i, i] + value,
                stamped[j, j] + value,
                stamped[i, j] - value,
                stamped[j, i] - value
            );
        }

        bool isVoltage = random.Next(2) == 0;
        if (isVoltage)
        {
            Branch(0, 1);
        }

        return (
            AnyMatrix.Create(order, order, (i, j) => e[i + 1, j + 1]),
            AnyMatrix.Create(order, order, (i, j) => a[i + 1, j + 1]),
            AnyMatrix.Create(order, 1, (i, _) => i == (isVoltage ? order - 1 : 0) ? 1 : 0)
        );
    }
}
