using System.Text.Json;
using static Typed.ContinuousStateSpace;
using AnySystem = Typed.ILinearSystem<Typed.Dynamic, Typed.Dynamic, Typed.Dynamic>;

namespace Typed.Tests;

/// <summary>Members that answer one question must agree, however the system was made.</summary>
public class ConsistencyTests
{
    [Fact]
    public void PolesDampingAndStabilityAgree() => ForAll(60, random =>
        {
            (AnyContinuous plant, bool isStable, double step) = Draw(random);
            foreach (
                AnySystem system in (AnySystem[])
                    [plant, plant.Discretize(step), plant.DiscretizeTustin(step), AsDescriptor(plant)]
            )
            {
                Assert.Equal(
                    system.Poles(),
                    system.Damping().Select(mode => mode.Pole).OrderBy(pole => pole.Real).ThenBy(pole => pole.Imaginary)
                );
                Assert.Equal(isStable, system.IsStable());
                Assert.Equal(isStable, system.Damping().All(mode => mode.DampingRatio > 0));
            }
        });

    [Fact]
    public void VerdictsOutlastJsonConnectionAndMinimalRealization() => ForAll(60, random =>
        {
            (AnyContinuous plant, bool isStable, double step) = Draw(random);
            AnyContinuous lag = FromTransferFunction([1], [3.7 * step, 1]);
            AnyDiscrete sampled = plant.Discretize(step);
            AnySystem[] relatives =
            [
                Stored(plant),
                plant.Series(lag),
                lag.Parallel(plant),
                plant.MinimalRealization(),
                Stored(sampled),
                sampled.Series(lag.Discretize(step)),
                sampled.MinimalRealization(),
            ];
            int integrators = plant.Poles().Count(pole => pole == 0);
            Assert.All(relatives, system =>
            {
                Assert.Equal(isStable, system.IsStable());
                Assert.Equal(integrators, system.Damping().Count(mode => mode.NaturalFrequency == 0));
            });
        });

    [Fact]
    public void ADescriptorSystemIsAnalyzedAsItsStateSpaceForm() => ForAll(25, random =>
        {
            (AnyContinuous plant, bool isStable, double step) = Draw(random);
            var descriptor = AsDescriptor(plant);
            double[] frequencies = [0.013 / step, 0.11 / step];
            Plants.SameRoots([.. plant.Zeros()], descriptor.Zeros(), 1e-7);
            Close(
                [.. plant.Bode(frequencies).Phases.Select(phase => phase[0, 0])],
                [.. descriptor.Bode(frequencies).Phases.Select(phase => phase[0, 0])],
                1e-7,
                1
            );
            Assert.Equal(plant.Margins().IsClosedLoopStable, descriptor.Margins().IsClosedLoopStable);
            Close(
                plant.Feedback().Transfer(new(1 / step, 1 / step)),
                descriptor.Feedback().Transfer(new(1 / step, 1 / step)),
                1e-9
            );
            Assert.Equal(step, descriptor.Discretize(step).SampleTime);
            Close(
                [.. plant.Damping().Select(mode => mode.NaturalFrequency)],
                [.. descriptor.Discretize(step).Damping().Select(mode => mode.NaturalFrequency)],
                1e-7
            );
            if (isStable)
            {
                Close(plant.HInfinityNorm().Value, descriptor.HInfinityNorm().Value, 1e-7);
                Close(plant.StepMetrics().SettlingTime, descriptor.StepMetrics().SettlingTime, 1e-6);
            }
        });

    /// <summary>Lags and resonances over three decades, often with integrators or an undamped mode, and a step that suits them.</summary>
    private static (AnyContinuous Plant, bool IsStable, double Step) Draw(Random random)
    {
        double speed = Math.Pow(10, random.Between(-4, 5));
        double Rate() => speed * Math.Pow(10, random.Between(-3, 0));
        AnyContinuous Mode(double rate, double damping) =>
            FromTransferFunction([rate * rate], [1, 2 * damping * rate, rate * rate]);
        AnyContinuous plant = FromTransferFunction([1 / Rate(), 1], [1 / Rate(), 1])
            .Series(Mode(Rate(), random.Between(0.05, 2)));
        int kind = random.Next(5);
        AnyContinuous rest = kind switch
        {
            0 => Pid(random.Between(0.5, 2), Rate()),
            1 => FromTransferFunction([Rate() * Rate()], [1, 0, 0]),
            2 => Mode(Rate(), 0),
            3 => FromTransferFunction([1], [1 / Rate(), -1]),
            _ => PadeDelay(1 / Rate() / 10, 2),
        };
        return (random.Next(2) == 0 ? plant.Series(rest) : rest.Series(plant), kind == 4, 0.01 / speed);
    }

    /// <summary>The output becomes a state, with the equation 0 = Cx + Du − y.</summary>
    private static ContinuousDescriptorSystem<Dynamic, Dynamic, Dynamic> AsDescriptor(AnyContinuous plant) =>
        ContinuousDescriptorSystem.Create(
            Blocks(3 * Identity(plant.Order), Zeros(1, 1)),
            (3 * plant.A).Beside(Zeros(plant.Order, 1)).Above(plant.C.Beside(M("-1"))),
            (3 * plant.B).Above(plant.D),
            Zeros(1, plant.Order).Beside(M("1"))
        );

    private static AnySystem Stored(AnySystem system) =>
        JsonSerializer.Deserialize<AnySystem>(JsonSerializer.Serialize(system))!;
}
