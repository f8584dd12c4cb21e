using System.Numerics;

namespace Typed.Tests;

public class FrequencyTests
{
    [Fact]
    public void ZerosSurviveMixingAndUnits() => ForAll(60, random =>
        {
            Complex[] first = Plants.Poles(random, random.Next(3)),
                second = Plants.Poles(random, random.Next(4));
            AnyContinuous one = ContinuousStateSpace.FromZerosAndPoles(first, Plants.Poles(random, 4), 1),
                other = ContinuousStateSpace.FromZerosAndPoles(second, Plants.Poles(random, 3), 1);
            AnyMatrix basis = random.ExactUnits(7) * random.Orthogonal(7),
                inputs = random.Invertible(2) * random.ExactUnits(2),
                outputs = random.ExactUnits(3) * random.Matrix(3, 2);
            outputs = random.Next(2) == 0 ? outputs : M("1 0 0; 0 1 0") * outputs;
            AnyContinuous mixed = ContinuousStateSpace
                .Create(
                    one.A.BlockDiagonal(other.A),
                    one.B.BlockDiagonal(other.B) * inputs,
                    outputs * one.C.BlockDiagonal(other.C),
                    outputs * one.D.BlockDiagonal(other.D) * inputs
                )
                .In(basis);
            Plants.SameRoots([.. first, .. second], mixed.Zeros(), 1e-7);
        });

    [Fact]
    public void SamplingZerosAreFoundAtAnyStep() =>
        Assert.All([1, 1e-3, 1e-7], step =>
            Plants.SameRoots(
                [-2 - Math.Sqrt(3), -2 + Math.Sqrt(3)],
                ContinuousStateSpace.FromTransferFunction([1], [1, 0, 0, 0]).Discretize(step).Zeros(),
                1e-12
            )
        );

    [Fact]
    public void DampingAndDcGainHoldInBothKindsOfTime()
    {
        AnyContinuous plant = ContinuousStateSpace.FromTransferFunction([50], [1, 3, 25]);
        Assert.All((StateSpace<Dynamic, Dynamic, Dynamic>[])[plant, plant.Discretize(1e-4)], system =>
        {
            Close([5, 0.3], [system.Damping()[0].NaturalFrequency, system.Damping()[0].DampingRatio], 1e-10);
            Close(2, system.DcGain()[0, 0], 1e-9);
        });
        Close(1.5, ContinuousStateSpace.FromTransferFunction([3, 0], [1, 2, 0]).DcGain()[0, 0], 1e-14);
        Refused(
            FailureReason.NoUniqueSolution,
            () => ContinuousStateSpace.Pid(1, 1).Series(plant).Discretize(0.7).DcGain(),
            "infinite"
        );
    }

    [Theory]
    [InlineData(0.5, 1e-4)]
    [InlineData(1e-3, 1)]
    [InlineData(1e-7, 1e7)]
    public void AResonanceHasItsClosedFormPeak(double damping, double rate)
    {
        PeakGain peak = ContinuousStateSpace
            .FromTransferFunction([rate * rate], [1, 2 * damping * rate, rate * rate])
            .HInfinityNorm();
        Close(0.5 / (damping * Math.Sqrt(1 - (damping * damping))), peak.Value, 1e-9);
        Close(rate * Math.Sqrt(1 - (2 * damping * damping)), peak.Frequency, 1e-5);
    }

    [Fact]
    public void NoFrequencyBeatsTheNorm() => ForAll(30, random =>
        {
            int n = random.Next(1, 9);
            AnyContinuous plant = ContinuousStateSpace
                .Create(
                    random.Hurwitz(n),
                    random.Matrix(n, 2),
                    random.Matrix(3, n),
                    random.Next(2) * random.Matrix(3, 2)
                )
                .In(random.ExactUnits(n));
            PeakGain peak = plant.HInfinityNorm();
            double swept = plant
                .FrequencyResponse([0, 1e9, .. Linspace(-3, 3, 600).Select(power => Math.Pow(10, power))])
                .Max(value => value.Gain());
            Assert.InRange(peak.Value, swept * (1 - 1e-9), swept * 1.05);
            Close(peak.Value, plant.FrequencyResponse([Math.Min(peak.Frequency, 1e12)])[0].Gain(), 1e-9);

            // Tustin's method keeps every gain.
            Close(peak.Value, plant.DiscretizeTustin(Math.Pow(10, random.Between(-4, 0))).HInfinityNorm().Value, 1e-8);
        });

    [Fact]
    public void MarginsListEveryCrossingOfAFineSweep() => ForAll(40, random =>
        {
            int n = random.Next(1, 6);
            AnyContinuous plant = ContinuousStateSpace
                .FromZerosAndPoles(
                    Plants.Poles(random, random.Next(n)),
                    [.. Plants.Poles(random, n), .. new Complex[random.Next(3)]],
                    random.Between(-5, 20)
                )
                .Series(ContinuousStateSpace.PadeDelay(0.2, 3));
            StateSpace<Dynamic, Dynamic, Dynamic> loop = random.Next(2) == 0 ? plant : plant.Discretize(0.01);
            double step = loop is AnyDiscrete ? 0.01 : 1;
            Complex[] At(IEnumerable<double> frequencies) =>
                [
                    .. loop.FrequencyResponse([.. frequencies.Select(frequency => step * frequency)])
                        .Select(value => value[0, 0]),
                ];
            Complex[] sweep = At(Linspace(-2, 2, 1500).Select(power => Math.Pow(10, power)));
            static bool IsSwept(double frequency) => frequency is > 1e-2 and < 1e2;
            StabilityMargins margins = loop.Margins();
            Assert.Equal(
                sweep.Zip(sweep.Skip(1)).Count(pair => pair.First.Magnitude > 1 != pair.Second.Magnitude > 1),
                margins.GainCrossovers.Count(crossover => IsSwept(crossover.Frequency))
            );
            Assert.Equal(
                sweep
                    .Zip(sweep.Skip(1))
                    .Count(pair => pair.First.Real < 0 && pair.First.Imaginary * pair.Second.Imaginary < 0),
                margins.PhaseCrossovers.Count(crossover => IsSwept(crossover.Frequency))
            );
            Plants.SameRoots(
                At(margins.GainCrossovers.Select(crossover => crossover.Frequency)),
                margins.GainCrossovers.Select(crossover =>
                    -Complex.FromPolarCoordinates(1, double.DegreesToRadians(crossover.PhaseMargin))
                ),
                1e-7
            );
            Plants.SameRoots(
                At(margins.PhaseCrossovers.Select(crossover => crossover.Frequency)),
                margins.PhaseCrossovers.Select(crossover => new Complex(-1 / crossover.GainMargin, 0)),
                1e-7
            );
        });

    [Theory]
    [InlineData(100)]
    [InlineData(200)]
    public void ALongDelayHasEveryCrossoverOfItsClosedForm(int samples)
    {
        StabilityMargins margins = DiscreteStateSpace
            .FromTransferFunction([0.005], [1, -1])
            .Series(DiscreteStateSpace.Delay(samples))
            .Margins();

        // The gain is 0.005/(2 sin(θ/2)), and the phase −π/2 − (samples + ½)θ.
        double[] angles =
        [
            .. Enumerable.Range(0, samples / 2).Select(k => ((2 * k) + 0.5) * Math.PI / (samples + 0.5)),
        ];
        angles = [.. angles, Math.PI];
        Close(angles, [.. margins.PhaseCrossovers.Select(crossover => crossover.Frequency)], 1e-13);
        Close(
            [.. angles.Select(angle => 400 * Math.Sin(angle / 2))],
            [.. margins.PhaseCrossovers.Select(crossover => crossover.GainMargin)],
            1e-11
        );
        Close(2 * Math.Asin(0.0025), Assert.Single(margins.GainCrossovers).Frequency, 1e-11);
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-9)]
    public void APeakThatBarelyPassesOneCrossesTwice(double excess)
    {
        // The gain of 2ζks/(s² + 2ζs + 1) is 1 where |ω − 1/ω| = 2ζ√(k² − 1).
        const double Damping = 1e-3;
        StabilityMargins Peaking(double peak) =>
            ContinuousStateSpace.FromTransferFunction([2 * Damping * peak, 0], [1, 2 * Damping, 1]).Margins();
        double half = Damping * Math.Sqrt(excess * (2 + excess));
        Close(
            [double.Hypot(1, half) - half, double.Hypot(1, half) + half],
            [.. Peaking(1 + excess).GainCrossovers.Select(crossover => crossover.Frequency)],
            1e-11
        );
        Assert.Empty(Peaking(1).GainCrossovers);
    }

    [Fact]
    public void ACrossoverFarBelowEveryPoleIsFound()
    {
        StabilityMargins margins = ContinuousStateSpace.FromTransferFunction([1e-80], [1, 3, 2, 0]).Margins();
        Close(1, Assert.Single(margins.GainCrossovers).Frequency / 0.5e-80, 1e-12);
    }

    [Fact]
    public void AMaximallyFlatLoopDoesNotCrossInItsPassBand() =>
        Assert.Empty(
            ContinuousStateSpace
                .FromZerosAndPoles(
                    [],
                    [
                        .. Enumerable
                            .Range(0, 6)
                            .Select(k => Complex.FromPolarCoordinates(1, Math.PI * ((2 * k) + 13) / 24))
                            .SelectMany(pole => (Complex[])[pole, Complex.Conjugate(pole)]),
                    ],
                    1
                )
                .Margins()
                .GainCrossovers
        );

    [Fact]
    public void MarginsAtTheEndsOfTheAxisCount()
    {
        StabilityMargins unstable = ContinuousStateSpace.FromTransferFunction([4], [1, -1]).Margins();
        Assert.Equal(
            (true, 0, 0),
            (unstable.IsClosedLoopStable, unstable.PhaseCrossovers.Count, unstable.GainMarginFrequency)
        );
        Close(0.25, unstable.GainMargin, 1e-14);

        StabilityMargins sampled = ContinuousStateSpace.FromTransferFunction([1], [1, 0]).Discretize(0.1).Margins();
        Close([20, 10 * Math.PI], [sampled.GainMargin, sampled.GainMarginFrequency!.Value], 1e-14);

        StabilityMargins undamped = ContinuousStateSpace.FromTransferFunction([4], [1, 0, 0]).Margins();
        Assert.Equal((false, 1, 0), (undamped.IsClosedLoopStable, undamped.GainMargin, undamped.PhaseMargin));
        Assert.Empty(ContinuousStateSpace.PadeDelay(1, 4).Margins().GainCrossovers);
    }

    [Fact]
    public void ThePhaseIsUnwrappedOnAnyGrid()
    {
        AnyContinuous lags = ContinuousStateSpace.FromZerosAndPoles(
            [],
            [0, 0, .. Enumerable.Repeat(-Complex.One, 9)],
            1
        );
        var bode = lags.Bode([1, 1000]);
        Close(
            [-180 - (9 * 45), -180 - (9 * double.RadiansToDegrees(Math.Atan(1000)))],
            [bode.Phases[0][0, 0], bode.Phases[1][0, 0]],
            1e-10
        );
        Close(Math.Pow(2, -4.5), bode.Magnitudes[0][0, 0], 1e-10);

        var delay = DiscreteStateSpace.FromZerosAndPoles([], new Complex[7], 1, sampleTime: 0.01).Bode();
        Close(100 * Math.PI, delay.Frequencies[^1], 1e-15);
        Close(-7 * 180, delay.Phases[^1][0, 0], 1e-10);
    }

    [Fact]
    public void TheGridSpansThePolesAndResolvesANeedle()
    {
        var bode = ContinuousStateSpace.FromZerosAndPoles([], [-0.03, new(-7e-4, 700), new(-7e-4, -700)], 1).Bode();
        Close(1e-3, bode.Frequencies[0], 1e-12);
        Close(1e4, bode.Frequencies[^1], 1e-12);
        Close(1 / (2 * 7e-4 * 700 * 700), bode.Magnitudes.Max(value => value[0, 0] < 1e-3 ? 0 : value[0, 0]), 1e-6);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(1e-3)]
    public void TustinsMethodKeepsTheGainMargin(double step) =>
        Close(
            64.0 / 27,
            ContinuousStateSpace
                .FromTransferFunction([1], [1, 6, 15, 20, 15, 6, 1])
                .DiscretizeTustin(step)
                .Margins()
                .GainMargin,
            1e-8
        );
}
