namespace Typed.Tests;

public class FilterTests
{
    private static readonly DiscreteStateSpace<Two, One, One> Cart = DiscreteStateSpace.Create<Two, One, One>(
        [
            [1, 0.1],
            [0, 1],
        ],
        [
            [0.005],
            [0.1],
        ],
        [
            [1, 0],
        ]
    );
    private static readonly Two.By<Two> Noise =
    [
        [1e-4, 1e-3],
        [1e-3, 0.02],
    ];

    /// <summary>The textbook filter and smoother, on covariances that are harmless to them.</summary>
    [Fact]
    public void AllThreeFiltersAndTheSmootherFollowTheTextbook() => ForAll(15, random =>
        {
            (int n, int m) = (random.Next(1, 12), random.Next(1, 7));
            static AnyMatrix Square(AnyMatrix root) => root * root.Transpose();
            AnyMatrix Covariance(int order) => Square(random.Invertible(order));
            (AnyMatrix a, AnyMatrix b, AnyMatrix c, AnyMatrix d) = (
                random.SchurStable(n),
                random.Matrix(n, 2),
                random.Matrix(m, n),
                random.Matrix(m, 2)
            );
            (AnyMatrix q, AnyMatrix r, AnyMatrix p, AnyMatrix row) = (
                Covariance(n),
                Covariance(m),
                Covariance(n),
                random.Matrix(1, n)
            );
            Dynamic x = random.Vector(n);
            var linear = DiscreteStateSpace.Create(a, b, c, d).StartKalmanFilter(q, r, p, x);
            Dynamic Next(Dynamic state, Dynamic input) => (a * state) + (b * input);
            RunningNonlinearFilter<Dynamic, Dynamic>[] others =
            [
                RunningNonlinearFilter.StartExtended<Dynamic, Dynamic>(Next, q, p, x),
                RunningNonlinearFilter.StartUnscented<Dynamic, Dynamic>(Next, q, p, x),
            ];
            RunningFilter<Dynamic>[] all = [linear, .. others];
            FilterSensor<Dynamic>[] readers =
                [.. others.Select(filter => filter.AddSensor<Dynamic>(state => c * state, r))],
                extras = [.. all.Select(filter => filter.AddSensor(row, M("2")))];
            Array.ForEach(all, filter => filter.KeepHistory());
            double Correct(AnyMatrix map, AnyMatrix noise, Dynamic reading)
            {
                AnyMatrix inverse = ((map * p * map.Transpose()) + noise).Inverse(),
                    gain = p * map.Transpose() * inverse;
                Dynamic innovation = reading - (map * x);
                (x, p) = (x + (gain * innovation), p - (gain * map * p));
                return innovation.Dot(inverse * innovation);
            }

            var past = new Stack<(Dynamic X, AnyMatrix P, Dynamic NextX, AnyMatrix NextP)>();
            for (int k = 0; k < 6; k++)
            {
                (Dynamic y, Dynamic u, Dynamic extra) = (random.Vector(m), random.Vector(2), random.Vector(1));
                for (int count = random.Next(3); count > 0; count--)
                {
                    double distance = Correct(c, r, y - (d * u));
                    Close(distance, linear.Correct(y, u).SquaredDistance, 1e-9);
                    Array.ForEach(readers, reader =>
                        Close(distance, reader.Correct(y - (d * u)).SquaredDistance, 1e-7)
                    );
                }

                Correct(row, M("2"), extra);
                Array.ForEach(extras, sensor => sensor.Correct(extra));
                past.Push((x, p, x = Next(x, u), p = (a * p * a.Transpose()) + q));
                linear.Predict(u);
                Array.ForEach(others, filter => filter.Predict(u));
                Assert.All(all, filter => Close(p, filter.Covariance(), 1e-8));
            }

            (IReadOnlyList<Dynamic> Estimates, IReadOnlyList<Dynamic> Deviations)[] smoothed =
            [
                .. all.Select(filter => filter.Smooth()),
            ];
            while (past.TryPop(out var step))
            {
                AnyMatrix gain = step.P * a.Transpose() * step.NextP.Inverse();
                (x, p) = (step.X + (gain * (x - step.NextX)), step.P + (gain * (p - step.NextP) * gain.Transpose()));
                Assert.All(smoothed, own => Close(x, own.Estimates[past.Count], 1e-7, 1));
                Assert.All(smoothed, own => Close(Math.Sqrt(p[0, 0]), own.Deviations[past.Count][0], 1e-7));
            }
        });

    [Fact]
    public void WithNoProcessNoiseTheSmootherFitsOnePath()
    {
        // Only the speed is unknown, so every covariance is singular.
        var filter = Cart.StartKalmanFilter(
            Two.By<Two>.Zero,
            [
                [1],
            ],
            [
                [0, 0],
                [0, 1e12],
            ],
            [1e3, 0]
        );
        filter.KeepHistory();
        double[] readings = [0, 0.31, 0.58, 0.93, 1.2];
        foreach (double reading in readings)
        {
            filter.Correct([1e3 + reading]);
            filter.Predict();
        }

        double speed = readings.Select((reading, k) => 0.1 * k * reading).Sum() / 0.3;
        Assert.All(filter.Smooth().Estimates.Index(), step =>
            Close([1e3 + (0.1 * step.Index * speed), speed], step.Item.ToArray(), 1e-12)
        );
        Close(1 / Math.Sqrt(0.3), filter.Smooth().Deviations[0][1], 1e-10);
    }

    [Fact]
    public void ItSettlesOnTheSteadyFilterAndAllocatesNothing()
    {
        var filter = Cart.StartKalmanFilter(
            Noise,
            [
                [0.01],
            ],
            Two.By<Two>.Identity
        );
        var speedometer = filter.AddSensor<One>(
            [
                [0, 1],
            ],
            [
                [1e30],
            ]
        );
        var plant = NonlinearSystem.Create((Two x, One u) => [x[1], u[0] - Math.Sin(x[0])]);
        var unscented = RunningNonlinearFilter.StartUnscented(plant.Discretize(0.1), Noise, Noise);
        var extended = RunningNonlinearFilter.StartExtended(plant.Discretize(0.1), Noise, Noise);
        FilterSensor<One> Encoder(RunningFilter<Two> owner) =>
            owner.AddSensor<One>(
                x => [Math.Sin(x[0])],
                [
                    [0.1],
                ]
            );
        (FilterSensor<One> one, FilterSensor<One> other) = (Encoder(unscented), Encoder(extended));
        One.By<One> noise =
        [
            [0.01],
        ];
        Assert.Equal(
            0,
            Allocated(() =>
            {
                for (int k = 0; k < 200; k++)
                {
                    filter.SetProcessNoise(Noise);
                    filter.SetDynamics(Cart.A, Cart.B);
                    filter.Sensor.SetMatrix(Cart.C);
                    filter.Sensor.SetNoise(noise);
                    filter.Correct([1]);
                    speedometer.Correct([filter.Deviations[0]]);
                    filter.Predict([filter.Estimate[1]]);
                    one.Correct([0.1]);
                    other.Correct([0.1]);
                    unscented.Predict();
                    extended.Predict();
                }
            })
        );
        Close(Cart.KalmanFilter(Noise, 0.01).Covariance, filter.Covariance(), 1e-10);
    }

    [Fact]
    public void WhatIsRefusedOrGatedChangesNothing()
    {
        var filter = Cart.StartKalmanFilter(
            Noise,
            [
                [1],
            ],
            [
                [3, 0],
                [0, 1],
            ],
            [1, 2]
        );
        Innovation outlier = filter.Correct([11], gate: 4);
        Close(5, outlier.Distance, 1e-15);
        Assert.False(outlier.IsAccepted);
        Refused(FailureReason.NotFinite, () => filter.Correct(new[] { double.NaN }), "measurement");
        Refused(FailureReason.NotFinite, () => filter.Predict(new[] { double.PositiveInfinity }));
        Refused(FailureReason.NotFinite, () => filter
                .AddSensor<One>(
                    x => [Math.Sqrt(1 - x[0])],
                    [
                        [1],
                    ]
                )
                .Correct([0]));
        Refused(FailureReason.NotPositiveDefinite, () => filter.SetProcessNoise(Hidden(-Noise)));
        Refused(FailureReason.NotPositiveDefinite, () => filter.Sensor.SetNoise(Hidden(One.By<One>.Zero)));
        filter.SetDynamics(1e200 * Cart.A, Cart.B);
        Refused(FailureReason.Overflow, () => filter.Predict());
        Assert.Equal([1, 2], filter.Estimate.ToArray());
        Close(M("3 0; 0 1"), filter.Covariance(), 1e-15);
        Assert.Throws<InvalidOperationException>(() => filter.Smooth());
    }

    [Fact]
    public void TheUnscentedFilterHasTheMomentsOfASquare()
    {
        var filter = RunningNonlinearFilter.StartUnscented(
            (One x, One _) => [x[0] * x[0]],
            [
                [0],
            ],
            [
                [4],
            ],
            [3]
        );
        filter.Predict();
        Close([9 + 4, (4 * 9 * 4) + (2 * 16)], [filter.Estimate[0], filter.Covariance()[0, 0]], 1e-14);
    }

    [Fact]
    public void ABearingMayWrap()
    {
        Func<Two, One, Two> still = (x, _) => x;
        foreach (
            var filter in new[]
            {
                RunningNonlinearFilter.StartExtended(still, Noise, 1e-4 * Two.By<Two>.Identity, [-10, 0]),
                RunningNonlinearFilter.StartUnscented(still, Noise, 1e-4 * Two.By<Two>.Identity, [-10, 0]),
            }
        )
        {
            filter
                .AddSensor<One>(
                    x => [Math.Atan2(x[1], x[0])],
                    [
                        [1e-6],
                    ],
                    (one, other) => [Math.IEEERemainder(one[0] - other[0], Math.Tau)]
                )
                .Correct([0.002 - Math.PI]);
            Close(-0.01, filter.Estimate[1], 1e-5);
        }
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1e-4)]
    public void TheSmootherHoldsWhereAModeDiesAway(double fast)
    {
        // With no process noise, the first state is a least-squares fit.
        var plant = DiscreteStateSpace.Create<Two, One, One>(
            [
                [fast, 0.1],
                [0, 0.9],
            ],
            [
                [0],
                [1],
            ],
            [
                [1, 0],
            ]
        );
        var filter = plant.StartKalmanFilter(
            Two.By<Two>.Zero,
            [
                [0.01],
            ],
            Two.By<Two>.Identity
        );
        filter.KeepHistory();
        (var real, var nominal) = (plant.Start([1, 1]), plant.Start());
        Two.By<Two> information = Two.By<Two>.Identity;
        Two sum = Two.Zero,
            row = [1, 0];
        for (int k = 0; k < 200; k++)
        {
            double reading = real.Step(Math.Sin(k)) + (0.1 * Math.Cos(7 * k));
            filter.Correct([reading]);
            filter.Predict([Math.Sin(k)]);
            (information, sum) = (
                information + (100 * row.Outer(row)),
                sum + (100 * (reading - nominal.Step(Math.Sin(k))) * row)
            );
            row = plant.A.Transpose() * row;
        }

        Close(information.Solve(sum).ToArray(), filter.Smooth().Estimates[0].ToArray(), 1e-11);
        Close(Math.Sqrt(information.Inverse()[0, 0]), filter.Smooth().Deviations[0][0], 1e-11);
    }

    [Fact]
    public void TheExtendedFilterKeepsASmallSlopeOfALargeValue()
    {
        var filter = RunningNonlinearFilter.StartExtended(
            (Two x, One _) => [x[0] + (1e-3 * x[1]), x[1]],
            Two.By<Two>.Zero,
            [
                [1e-4, 0],
                [0, 1e-6],
            ],
            [6378137, 0]
        );
        filter.Predict();
        Close(1e-9, filter.Covariance()[0, 1], 1e-5);
    }

    [Theory]
    [InlineData(1e4)]
    [InlineData(1e6)]
    [InlineData(1e20)]
    public void TheExtendedFilterFindsTheSlopeUnderAVaguePrior(double variance)
    {
        var filter = RunningNonlinearFilter.StartExtended(
            (One x, One _) => x,
            [
                [0],
            ],
            [
                [variance],
            ],
            [0.25]
        );
        filter
            .AddSensor<One>(
                x => [Math.Sqrt(x[0])],
                [
                    [1e-4],
                ]
            )
            .Correct([0.6]);
        Close(0.35, filter.Estimate[0], 1e-7);
    }
}
