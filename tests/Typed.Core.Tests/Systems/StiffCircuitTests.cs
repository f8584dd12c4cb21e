using System.Numerics;
using AnyCircuit = Typed.ContinuousDescriptorSystem<Typed.Dynamic, Typed.Dynamic, Typed.Dynamic>;

namespace Typed.Tests;

/// <summary>Circuits with picofarads beside millifarads, and a capacitor across their source.</summary>
public class StiffCircuitTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1e-6)]
    [InlineData(1e-3)]
    public void ACapacitorAcrossTheSourceCostsNoPole(double shunt)
    {
        // G = 1/(as² + bs + 1).
        const double A = 1e5 * 1e-6 * 0.1 * 1e-12,
            B = (1e5 * 1e-6) + (1e5 * 1e-12) + (0.1 * 1e-12);
        AnyCircuit circuit = Ladder(shunt, [1e5, 0.1], [1e-6, 1e-12]);
        Assert.Equal(2, circuit.Poles().Count);
        Close(-B / A, circuit.Poles()[0].Real, 1e-8);
        Close(-1 / B, circuit.Poles()[1].Real, 1e-8);
        Assert.True(circuit.IsProper);
        Close(1 / Math.Sqrt(2 * B), circuit.H2Norm(), 1e-8);
    }

    [Fact]
    public void AStiffLadderHasItsH2Norm() =>
        Close(0.70709582, Ladder(1e-3, [1e4, 0.1, 0.01], [1e-9, 1e-9, 1e-4]).H2Norm(), 1e-8);

    [Fact]
    public void EveryGroundedCapacitorGivesAPoleAndTheirTimesSumToElmoresDelay() => ForAll(200, random =>
        {
            int sections = random.Next(2, 7);
            double[] Decades(int least, int most) =>
                [.. Enumerable.Range(0, sections).Select(_ => Math.Pow(10, random.Next(least, most + 1)))];
            (double[] resistances, double[] capacitances) = (Decades(-2, 6), Decades(-12, -4));
            IReadOnlyList<Complex> poles = Ladder(1e-3, resistances, capacitances).Poles();
            Assert.Equal(sections, poles.Count);

            // Summing conductances that are 1e8 apart has cost the data eight digits.
            Close(
                resistances.Select((resistance, k) => resistance * capacitances[k..].Sum()).Sum(),
                poles.Sum(pole => -1 / pole.Real),
                1e-7
            );
        });

    [Fact]
    public void ALongLadderIsSplitAsAShortOne()
    {
        const int Sections = 150;
        AnyCircuit line = Ladder(1e-3, [.. Enumerable.Repeat(1e3, Sections)], [.. Enumerable.Repeat(1e-12, Sections)]);
        Assert.Equal((Sections, 2), (line.Form.ForwardOrder, line.Form.Index));
        Close(-4e9 * Math.Pow(Math.Sin(Math.PI / ((4 * Sections) + 2)), 2), line.Poles()[^1].Real, 1e-10);
    }

    [Fact]
    public void SamplesDriveACircuitWhoseOutputsNeedNoDerivative()
    {
        const double Shunt = 1e-6,
            Slope = 2e3,
            Lag = 1e-3;
        AnyCircuit circuit = Ladder(Shunt, [1e3], [1e-6]);
        Assert.Equal(1, circuit.InputDerivativeCount);
        double[] times = Linspace(0, 3 * Lag, 7);
        var (states, outputs) = circuit.Simulate(times, [.. times.Select(t => Dynamic.FromSpan([Slope * t]))]);
        Close(
            [.. times.Select(t => Slope * (t - (Lag * (1 - Math.Exp(-t / Lag)))))],
            [.. outputs.Select(y => y[0])],
            1e-12
        );
        Close(
            [.. times.Select(t => Slope * (Shunt + (1e-6 * (1 - Math.Exp(-t / Lag)))))],
            [.. states.Select(x => x[2])],
            1e-12
        );

        var current = ContinuousDescriptorSystem.Create(circuit.E, circuit.A, circuit.B, M("0 0 1"));
        Refused(
            FailureReason.InvalidArgument,
            () =>
                current.Simulate(
                    [0, 1],
                    [
                        [0],
                        [1],
                    ]
                ),
            "An output holds a derivative"
        );
    }

    /// <summary>The states are the source's node, the node after each resistor, and the source's current.</summary>
    private static AnyCircuit Ladder(double shunt, double[] resistances, double[] capacitances)
    {
        int last = resistances.Length,
            n = last + 2;
        double Conductance(int link) => link >= 0 && link < last ? 1 / resistances[link] : 0;
        double Entry(int i, int j) =>
            Math.Max(i, j) > last
                ? (
                    i == 0 ? 1
                    : j == 0 ? -1
                    : 0
                )
            : i == j ? -Conductance(i - 1) - Conductance(i)
            : Math.Abs(i - j) == 1 ? Conductance(Math.Min(i, j))
            : 0;
        return ContinuousDescriptorSystem.Create(
            AnyMatrix.Diagonal([shunt, .. capacitances, 0]),
            AnyMatrix.Create(n, n, Entry),
            PhysicalModels.Unit(n, n - 1),
            PhysicalModels.Unit(n, last).Transpose()
        );
    }
}
