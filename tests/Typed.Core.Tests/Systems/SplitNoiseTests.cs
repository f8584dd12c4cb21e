using AnyCircuit = Typed.ContinuousDescriptorSystem<Typed.Dynamic, Typed.Dynamic, Typed.Dynamic>;

namespace Typed.Tests;

/// <summary>The rounding that a split leaves must not pass for data, nor drown it.</summary>
public class SplitNoiseTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(1e-12, 0)]
    [InlineData(1e-10, 1e-13)]
    public void AToleranceAddsNoZero(double tolerance, double error) =>
        Close(-1000, Assert.Single(Mechanism(1, tolerance, error).Zeros()).Real, 1e-5);

    [Fact]
    public void TheLeastEnergyOfASampledMechanismIsTheSameInAllCoordinates()
    {
        static double Energy(int turn)
        {
            DescriptorSystem<Dynamic, Dynamic, Dynamic> sampled = Mechanism(turn).Discretize(0.01);
            Dynamic[] inputs = [.. Enumerable.Range(0, 23).Select<int, Dynamic>(k => [k < 3 ? 0 : Math.Sin(k)])];
            Assert.True(sampled.Reachability().Holds);
            return sampled.MinimumEnergy(sampled.Simulate(21, inputs).States[20], 20).Energy;
        }

        Assert.All(Enumerable.Range(1, 10), turn => Close(Energy(0), Energy(turn), 1e-8));
    }

    [Fact]
    public void ANetworkOfCoilsHasNoZeroInAnyForm()
    {
        const double Link = (1 / 22.0) + (1 / 150.0);
        AnyCircuit network = ContinuousDescriptorSystem.Create(
            AnyMatrix.Diagonal([0, 0, 0, 6.8e-3, 4.7e-5]),
            (Matrix<Dynamic, Dynamic>)
                [
                    [-Link - (1 / 470.0), Link, 0, 0, 1],
                    [Link, -Link - 1e-5, 1e-5, 0, -1],
                    [0, 1e-5, -1e-5, -1, 0],
                    [0, 0, 1, 0, 0],
                    [-1, 1, 0, 0, 0],
                ],
            PhysicalModels.Unit(5, 0),
            PhysicalModels.Unit(5, 4).Transpose()
        );
        Assert.Empty(network.Zeros());
        Assert.Empty(network.ToStateSpace().Zeros());
        Assert.Empty(network.MinimalRealization().Zeros());
    }

    [Fact]
    public void ANetworkWithAFloatingNodeConnectsWithItself()
    {
        const double First = 1 / 10.0,
            Second = 1 / 47.0,
            Third = 1 / 220.0;
        AnyCircuit network = ContinuousDescriptorSystem.Create(
            (Matrix<Dynamic, Dynamic>)
                [
                    [1.47e-3, -4.7e-4, 0, 0, 0],
                    [-4.7e-4, 4.7e-4, 0, 0, 0],
                    [0, 0, 0, 0, 0],
                    [0, 0, 0, 0, 0],
                    [0, 0, 0, 0, 0],
                ],
            (Matrix<Dynamic, Dynamic>)
                [
                    [-First - Second, 0, 0, First, Second],
                    [0, -Third, Third, 0, 0],
                    [0, Third, -Third - 1e-3, 0, 0],
                    [First, 0, 0, -First, 0],
                    [Second, 0, 0, 0, -Second],
                ],
            PhysicalModels.Unit(5, 0),
            PhysicalModels.Unit(5, 1).Transpose()
        );
        Close(Math.Pow(network.Transfer(1)[0, 0].Real, 2), network.Series(network).Transfer(1)[0, 0].Real, 1e-10);
    }

    [Fact]
    public void AConstantWithAHiddenStateHasItsPeak() =>
        Assert.Equal(
            470,
            ContinuousStateSpace
                .Create(
                    (Matrix<Dynamic, Dynamic>)
                        [
                            [-1],
                        ],
                    (Matrix<Dynamic, Dynamic>)
                        [
                            [0],
                        ],
                    (Matrix<Dynamic, Dynamic>)
                        [
                            [0],
                        ],
                    (Matrix<Dynamic, Dynamic>)
                        [
                            [470],
                        ]
                )
                .HInfinityNorm()
                .Value
        );

    /// <summary>
    /// Two masses on a spring, of which the first is held at u: (10s + 1e4)/(5s² + 10s + 1e4), at index 3. Reflections mix its
    /// equations and its states, unless the turn is 0.
    /// </summary>
    private static AnyCircuit Mechanism(int turn, double tolerance = 0, double error = 0)
    {
        AnyMatrix Reflection(params double[] normal) =>
            AnyMatrix.Create(5, 5, (i, j) =>
                (i == j ? 1 : 0) - (Math.Sign(turn) * 2 * normal[i] * normal[j] / normal.Sum(x => x * x))
            );
        (AnyMatrix left, AnyMatrix right) = (Reflection(turn, 2, 3, 4, 5), Reflection(3, -1, 4, turn, -5));
        AnyMatrix a =
        [
            [0, 0, 1, 0, 0],
            [0, 0, 0, 1, 0],
            [-1e4, 1e4, -10, 10, 1],
            [1e4, -1e4, 10, -10, 0],
            [1, 0, 0, 0, 0],
        ];
        return ContinuousDescriptorSystem.Create(
            left * AnyMatrix.Diagonal([1, 1, 2, 5, error]) * right,
            left * a * right,
            left * -PhysicalModels.Unit(5, 4),
            PhysicalModels.Unit(5, 1).Transpose() * right,
            tolerance: tolerance
        );
    }
}
