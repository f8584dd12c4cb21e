namespace Typed.Tests;

/// <summary>A number in place of a weight or a noise stands for that multiple of the identity.</summary>
public class NumberWeightTests
{
    private static readonly AnyContinuous Cart = ContinuousStateSpace.Create(M("0 1; 0 -0.3"), M("0; 2"), M("1 0"));
    private static readonly AnyDiscrete Sampled = Cart.Discretize(0.1);

    [Fact]
    public void LqgTakesNumbers()
    {
        (AnyMatrix q, AnyMatrix noise) = (2 * Identity(2), 7 * Identity(2));
        var continuous = Cart.Lqg(q, M("3"), M("5"), noise, M("0.1")).ClosedLoop.Poles();
        Assert.Equal(continuous, Cart.Lqg(q, 3, 5, noise, 0.1).ClosedLoop.Poles());
        Assert.Equal(continuous, Cart.Lqg(2, 3, 5, 7, 0.1).ClosedLoop.Poles());

        var discrete = Sampled.Lqg(q, M("3"), M("5"), noise, M("0.1")).ClosedLoop.Poles();
        Assert.Equal(discrete, Sampled.Lqg(q, 3, 5, noise, 0.1).ClosedLoop.Poles());
        Assert.Equal(discrete, Sampled.Lqg(2, 3, 5, 7, 0.1).ClosedLoop.Poles());
    }

    [Fact]
    public void RunningBlocksTakeNumbers()
    {
        static Dynamic Estimate(RunningKalmanFilter<Dynamic, Dynamic, Dynamic> filter)
        {
            filter.Predict([1]);
            filter.Correct([0.4]);
            return filter.Estimate;
        }

        Dynamic estimate = Estimate(Sampled.StartKalmanFilter(2 * Identity(2), M("3"), 5 * Identity(2)));
        Assert.Equal(estimate, Estimate(Sampled.StartKalmanFilter(2 * Identity(2), 3, 5 * Identity(2))));
        Assert.Equal(estimate, Estimate(Sampled.StartKalmanFilter(2, 3, 5)));

        Dynamic input = Sampled.StartPredictiveController(8, 2 * Identity(2), M("3")).Step([1, 0]).Input;
        Assert.Equal(input, Sampled.StartPredictiveController(8, 2 * Identity(2), 3).Step([1, 0]).Input);
        Assert.Equal(input, Sampled.StartPredictiveController(8, 2, 3).Step([1, 0]).Input);
        Assert.Equal(
            "measurementNoise",
            Assert.ThrowsAny<TypedException>(() => Sampled.StartKalmanFilter(1, Hidden(0.0), 1)).ParamName
        );
    }
}
