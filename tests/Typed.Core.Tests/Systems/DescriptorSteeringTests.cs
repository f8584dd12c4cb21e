namespace Typed.Tests;

public class DescriptorSteeringTests
{
    [Fact]
    public void APartThatNoInputTouchesIsNoConstraint()
    {
        // A driven RC section, with x(k+1) = ax(k) + bu(k), beside an LC loop through a floating capacitor.
        const double Step = 2e-7,
            Lag = 3.3e-5;
        var sampled = ContinuousDescriptorSystem
            .Create(
                Blocks(M("3.3e-7 0; 0 0"), M("1e-6 -1e-6 0; -1e-6 1.0000033e-6 0; 0 0 2.2e-5")),
                Blocks(M("-0.01 0.01; 0 -1"), M("-0.45 0 1; 0 0 -1; -1 1 0")),
                M("0; 1; 0; 0; 0")
            )
            .Discretize(Step);
        double a = Math.Exp(-Step / Lag),
            gramian = Enumerable.Range(0, 11).Sum(k => Math.Pow((1 - a) * Math.Pow(a, k), 2));
        Close((0.25 / gramian) + 4, sampled.MinimumEnergy([0.5, 2, 0, 0, 0], 12).Energy, 1e-9);
    }

    [Fact]
    public void AConstrainedMechanismIsSteeredToWhereKnownInputsTakeIt() => ForAll(60, random =>
        {
            int masses = random.Next(2, 5),
                ties = random.Next(1, masses),
                steps = 20;
            AnyMatrix rods = AnyMatrix.Create(ties, masses, (_, _) => random.Between(-1, 1)),
                e = Blocks(Blocks(Identity(masses), Diagonal(masses, _ => random.Next(1, 10))), Zeros(ties, ties)),
                a = Zeros(masses, masses)
                    .Beside(Identity(masses))
                    .Beside(Zeros(masses, ties))
                    .Above(
                        Diagonal(masses, _ => -10 * random.Next(1, 10))
                            .Beside(Diagonal(masses, _ => -random.Next(1, 4)))
                            .Beside(-rods.Transpose())
                    )
                    .Above(rods.Beside(Zeros(ties, masses + ties))),
                b = PhysicalModels.Unit(e.RowCount, random.Next(1, 3) * masses);
            var sampled = ContinuousDescriptorSystem.Create(e, a, b).Discretize(Math.Pow(10, -random.Next(1, 4)));
            Dynamic[] known = [.. Enumerable.Range(0, steps + 3).Select(k => Dynamic.FromSpan([k < 3 ? 0 : 1]))];
            Dynamic target = sampled.Simulate(steps + 1, known).States[steps];
            var least = sampled.MinimumEnergy(target, steps);
            Close(target, sampled.Simulate(steps + 1, least.Inputs).States[steps], 1e-6);
            Assert.InRange(least.Energy, 0, steps * (1 + 1e-6));
        });
}
