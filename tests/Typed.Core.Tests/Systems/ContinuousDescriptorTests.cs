using System.Numerics;
using System.Text.Json;
using AnyCircuit = Typed.ContinuousDescriptorSystem<Typed.Dynamic, Typed.Dynamic, Typed.Dynamic>;

namespace Typed.Tests;

public class ContinuousDescriptorTests
{
    private const double Resistance = 2e3,
        Capacitance = 5e-9,
        Shunt = 1e-12,
        Lag = Resistance * Capacitance;

    /// <summary>
    /// A voltage source feeds an RC low-pass. The states are both node voltages and the source's current, which is the
    /// output.
    /// </summary>
    private static AnyCircuit Circuit(double shunt, string output = "0 0 1") =>
        ContinuousDescriptorSystem.Create<Dynamic, Dynamic, Dynamic>(
            [
                [shunt, 0, 0],
                [0, Capacitance, 0],
                [0, 0, 0],
            ],
            [
                [-1 / Resistance, 1 / Resistance, 1],
                [1 / Resistance, -1 / Resistance, 0],
                [-1, 0, 0],
            ],
            M("0; 0; 1"),
            M(output)
        );

    [Fact]
    public void ACapacitorAcrossTheSourceGivesAPolynomialThatReductionKeeps()
    {
        AnyCircuit circuit = Circuit(Shunt);
        Assert.Equal(
            (2, 1, false, true),
            (circuit.Form.Index, circuit.InputDerivativeCount, circuit.IsProper, circuit.IsStable())
        );
        Close(-1 / Lag, Assert.Single(circuit.Poles()).Real, 1e-14);
        Assert.All(
            [
                circuit,
                circuit.MinimalRealization(),
                circuit.Balance().System,
                circuit.Reduce(1).System,
                JsonSerializer.Deserialize<AnyCircuit>(JsonSerializer.Serialize(circuit))!,
            ],
            system =>
                Assert.All([1e3, 1e6, 1e12], s =>
                    Close((s * Shunt) + (s * Capacitance / (1 + (s * Lag))), system.Transfer(s)[0, 0].Real, 1e-9)
                )
        );
        Close(1e15 * Shunt, circuit.Reduce(0).System.Transfer(new Complex(0, 1e15))[0, 0].Imaginary, 1e-9);
        Assert.Equal(double.PositiveInfinity, circuit.H2Norm());
        Refused(FailureReason.NotProper, circuit.ToStateSpace, "degree 1");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(Shunt)]
    public void TheLowPassHasItsClosedForms(double shunt)
    {
        AnyCircuit circuit = Circuit(shunt, "0 1 0");
        Close(Math.Sqrt(0.5 / Lag), circuit.H2Norm(), 1e-13);
        Close(0.5, circuit.HankelSingularValues().Forward[0], 1e-13);
        Close(0.5, circuit.ToStateSpace().Transfer(1 / Lag)[0, 0].Real, 1e-13);
        var sampled = circuit.Discretize(Lag / 10);
        Close(1 - Math.Exp(-1), sampled.Simulate(11, [.. Enumerable.Repeat<Dynamic>([1], 12)]).States[10][1], 1e-13);
        Close(1, sampled.Transfer(1)[0, 0].Real, 1e-13);
        Assert.True(sampled.IsStable() && sampled.IsProper);
    }

    [Fact]
    public void AMotionAtIndexTwoNeedsTheDerivative()
    {
        const double Slope = 3e4;
        AnyCircuit circuit = Circuit(Shunt);
        double[] times = Linspace(0, 2 * Lag, 5);
        Refused(FailureReason.InvalidArgument, () => circuit.Simulate(times, t => [Slope * t]), "1 derivative");
        var motion = circuit.Simulate(times, t => [Slope * t], derivatives: [_ => [Slope]]);
        Close(
            [.. times.Select(t => Slope * (Shunt + (Capacitance * (1 - Math.Exp(-t / Lag)))))],
            [.. motion.Outputs.Select(y => y[0])],
            1e-10
        );
        Dynamic start = circuit.ConsistentInitialState(
            [7, 0.25, 7],
            [
                [1],
                [Slope],
            ]
        );
        Close([1, 0.25], [start[0], start[1]], 1e-13);
        Close((0.75 / Resistance) + (Slope * Shunt), start[2], 1e-12);
        Refused(FailureReason.InvalidArgument, () => circuit.Simulate(times, initial: [1, 0, 0]), "not consistent");

        // A ramp's differences are its derivative.
        Dynamic first = circuit
            .Discretize(Lag)
            .Simulate(
                1,
                [
                    [0],
                    [Slope * Lag],
                ]
            )
            .Outputs[0];
        Close(Slope * Shunt, first[0], 1e-9);
    }

    [Fact]
    public void AnUnstableCircuitHasNoHankelValues()
    {
        var growing = ContinuousDescriptorSystem.Create(M("2 0; 0 0"), M("1 0; 0 1"), M("1; 1"), M("1 1"));
        Refused(
            FailureReason.NotStable,
            () => growing.HankelSingularValues(),
            "needs a stable system, but this one has a pole at"
        );
    }

    [Fact]
    public void TheDiscreteH2NormIsTheMeanSquareOnTheCircle() => ForAll(10, random =>
        {
            var system = DescriptorSystem.CreateFromParts(
                0.6 * random.SchurStable(3),
                random.Matrix(3, 2),
                random.Matrix(2, 3),
                M("0 1; 0 0"),
                random.Matrix(2, 2),
                random.Matrix(2, 2),
                random.Matrix(2, 2)
            );
            double mean = system
                .FrequencyResponse(Linspace(0, 2 * Math.PI, 129)[1..])
                .Average(g => Math.Pow(g.Real.Norm(), 2) + Math.Pow(g.Imaginary.Norm(), 2));
            Close(Math.Sqrt(mean), system.H2Norm(), 1e-11);
        });

    [Fact]
    public void SteeringIsTheLeastSolutionOfTheEquations() => ForAll(30, random =>
        {
            AnyMatrix left = random.Invertible(4),
                right = random.Invertible(4) * random.Units(4, 6);
            AnyMatrix e = left * Blocks(Identity(2), M("0 1; 0 0")) * right,
                a = left * Blocks(random.Matrix(2, 2), Identity(2)) * right;
            var system = DescriptorSystem.Create(e, a, random.Matrix(4, 2));
            int steps = random.Next(2, 7);
            Dynamic target = right.Solve(random.Vector(4)),
                start = random.Next(2) * right.Solve(random.Vector(4));
            var best = system.MinimumEnergy(target, steps, start);
            var motion = system.Simulate(steps + 1, best.Inputs, start);
            Close(target, motion.States[steps], 1e-8);

            // The least inputs are orthogonal to every change that leaves both ends where they are.
            Dynamic[] other = [.. best.Inputs.Select(_ => random.Vector(2))];
            var ends = system.Simulate(steps + 1, other).States;
            var same = system.MinimumEnergy(ends[steps], steps, ends[0]).Inputs;
            double overlap = best.Inputs.Select((u, k) => u.Dot(other[k] - same[k])).Sum();
            Close(0, overlap, 1e-7, Math.Sqrt(best.Energy));
        });

    [Fact]
    public void TheStartAtTheOriginUsesUpAnInput()
    {
        var system = DescriptorSystem.Create(M("1 0; 0 0"), M("0.5 0; 0 1"), M("1; 1"));
        Assert.Throws<UnreachableTargetException>(() => system.MinimumEnergy([1, 2], steps: 1));
        Close([0, 1, -2], [.. system.MinimumEnergy([1, 2], steps: 2).Inputs.Select(u => u[0])], 1e-14);
    }
}
