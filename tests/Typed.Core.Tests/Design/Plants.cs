using System.Numerics;

namespace Typed.Tests;

/// <summary>Continuous plants in units of order 1, which the tests then put into others.</summary>
internal static class Plants
{
    /// <summary>
    /// A dense plant, masses on springs, a companion form or a chain of integrators. Each is minimal.
    /// </summary>
    public static AnyContinuous Draw(Random random, int inputs = 1, int outputs = 1)
    {
        int n = 2 * random.Next(Math.Max(1, (Math.Max(inputs, outputs) + 1) / 2), 4);
        (AnyMatrix a, int driven, int seen) = random.Next(4) switch
        {
            0 => (random.Matrix(n, n), 0, 0),
            1 => (PhysicalModels.Chain(random, n / 2, grounded: random.Next(2) == 0), n / 2, (n / 2) - 1),
            2 => (PhysicalModels.Companion(Poles(random, n)), 0, n - 1),
            _ => (AnyMatrix.Create(n, n, (i, j) => j == i + 1 ? 1 : 0), n - 1, 0),
        };
        return ContinuousStateSpace.Create(
            a,
            PhysicalModels.Unit(n, driven).Beside(random.Matrix(n, inputs - 1)),
            PhysicalModels.Unit(n, seen).Transpose().Above(random.Matrix(outputs - 1, n))
        );
    }

    /// <summary>Stable poles of order 1, some in pairs.</summary>
    public static Complex[] Poles(Random random, int count)
    {
        var poles = new List<Complex>();
        while (poles.Count < count)
        {
            var pole = new Complex(-random.Between(0.2, 3), random.Between(0.2, 3));
            poles.AddRange(
                poles.Count + 2 <= count && random.Next(2) == 0 ? [pole, Complex.Conjugate(pole)] : [pole.Real]
            );
        }

        return [.. poles];
    }

    /// <summary>Powers of two, so that a change of units loses nothing.</summary>
    public static AnyMatrix ExactUnits(this Random random, int count, int bits = 20) =>
        Diagonal(count, _ => Math.ScaleB(1, random.Next(-bits, bits + 1)));

    /// <summary>The same plant with its state multiplied by the units, and running faster by a factor.</summary>
    public static AnyContinuous In(this AnyContinuous plant, AnyMatrix units, double speed = 1) =>
        ContinuousStateSpace.Create(
            speed * units * plant.A * units.Inverse(),
            speed * units * plant.B,
            plant.C * units.Inverse(),
            plant.D
        );

    /// <summary>Each expected root has one of its own that is near it, relative to its size or to a floor.</summary>
    public static void SameRoots(
        IEnumerable<Complex> expected,
        IEnumerable<Complex> actual,
        double tolerance,
        double floor = 0
    )
    {
        List<Complex> left = [.. actual];
        Assert.Equal(expected.Count(), left.Count);
        foreach (Complex root in expected)
        {
            Complex nearest = left.MinBy(other => (other - root).Magnitude);
            Assert.True(
                (nearest - root).Magnitude <= tolerance * Math.Max(root.Magnitude, floor),
                $"Expected {root}, but got {nearest}"
            );
            left.Remove(nearest);
        }
    }
}
