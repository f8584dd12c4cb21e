namespace Typed.Tests;

public class AttasiAccuracyTests
{
    private static readonly AnyMatrix Exchange = M("-2 1; 1 -2");

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void OppositeDriftsLeaveTheStateAloneOnTheDiagonal(int sign)
    {
        AnyMatrix a1 = sign * Exchange;
        double[] times = Linspace(0, 20, 6);
        AttasiModel<Dynamic, Dynamic, Dynamic>[] systems =
        [
            AttasiSystem.Create(a1, -a1, M("1; 0")),
            AttasiSystem.CreateVarying<Dynamic, Dynamic>(_ => a1, _ => -a1, (_, _) => M("1; 0")),
        ];
        Assert.All(systems, system =>
        {
            Close<Dynamic>([1, 0], system.SimulateAt(20, 20, initial: [1, 0]).State, 1e-11);
            Grid<Dynamic> states = system.Simulate(times, times, initial: [1, 0]).States;
            foreach ((int i, int j) in Enumerable.Range(0, 36).Select(k => Math.DivRem(k, 6)))
            {
                (double slow, double fast) = (
                    Math.Exp(sign * (times[j] - times[i])),
                    Math.Exp(3 * sign * (times[j] - times[i]))
                );
                Close<Dynamic>([0.5 * (slow + fast), 0.5 * (slow - fast)], states[i, j], 1e-10);
            }
        });
    }

    [Theory]
    [InlineData(400)]
    [InlineData(-400)]
    public void ACornerThatWasNotAskedForDoesNotOverflow(double rate) =>
        Close(
            3,
            AttasiSystem.Create(rate * Identity(1), -rate * Identity(1), M("1")).SimulateAt(2, 2, initial: [3]).State[
                0
            ],
            1e-14
        );

    [Fact]
    public void AForcedResponseThatCancelsIsRefused()
    {
        var system = AttasiSystem.Create(Exchange, -Exchange, M("1; 0"));
        Assert.Throws<AccuracyException>(() => system.SimulateAt(20, 20, (t1, _) => [t1 < 1 ? 1 : 0]));

        // A lasting input gives a large response, which each mode's closed form confirms.
        static double Mode(double rate) => 0.5 * (1 - Math.Exp(-20 * rate)) * (Math.Exp(20 * rate) - 1) / (rate * rate);
        Close<Dynamic>([Mode(1) + Mode(3), Mode(1) - Mode(3)], system.SimulateAt(20, 20, (_, _) => [1]).State, 1e-10);
    }

    [Theory]
    [InlineData(8, 0)]
    [InlineData(8, 1)]
    [InlineData(14, 0)]
    public void AVaryingSystemsRangeIsNotReadFromItsGramian(int n, double variation) =>
        Assert.Equal(n, Modes(n, variation).ReachabilityGramian(1, 1).Subspace.Dimension);

    [Fact]
    public void ARangeThatCannotBeToldIsNotGuessed()
    {
        VaryingAttasiSystem<Dynamic, Dynamic, Dynamic> system = Modes(16, 1);
        GramianEstimate<Dynamic> gramian = system.ReachabilityGramian(1, 1);
        Assert.Contains(
            "to 16",
            Assert.Throws<AccuracyException>(() => gramian.Subspace).Message,
            StringComparison.Ordinal
        );
        Assert.Contains("in doubt", gramian.ToString(), StringComparison.Ordinal);
        Assert.Throws<AccuracyException>(() => system.MinimumEnergy(new Random(1).Vector(16), 1, 1));
    }

    /// <summary>
    /// B turns with the state, so every input acts along one direction, though the drift and B together span both.
    /// </summary>
    [Fact]
    public void ARangeCanBeSmallerThanTheMatricesSpan()
    {
        var system = AttasiSystem.CreateVarying<Dynamic, Dynamic>(
            _ => M("0 -1; 1 0"),
            _ => -Identity(2),
            (t1, _) => AnyMatrix.Create(2, 1, (i, _) => i == 0 ? Math.Cos(t1) : Math.Sin(t1))
        );
        Assert.Equal(1, system.ReachabilityGramian(1, 1).Subspace.Dimension);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(6)]
    [InlineData(10)]
    public void APlateIsBalancedWithDriftsThatCommute(int side)
    {
        int n = side * side;
        static double Rod(int i, int j) =>
            i == j ? -2
            : Math.Abs(i - j) == 1 ? 1
            : 0;
        AnyMatrix a1 = AnyMatrix.Create(n, n, (i, j) => i % side == j % side ? Rod(i / side, j / side) : 0);
        AnyMatrix a2 = AnyMatrix.Create(n, n, (i, j) => i / side == j / side ? Rod(i % side, j % side) : 0);
        AnyMatrix b = AnyMatrix.Create(n, 1, (i, _) => i == 0 ? 1 : 0);
        var balanced = AttasiSystem.Create(a1, a2, b, b.Transpose()).Balance();
        AttasiSystem<Dynamic, Dynamic, Dynamic> system = balanced.System;
        AnyMatrix diagonal = Diagonal(system.Order, i => balanced.HankelSingularValues[i]);
        Close(diagonal, system.ReachabilityGramian(), 1e-8);
        Close(diagonal, system.ObservabilityGramian(), 1e-8);
        Close(system.A1 * system.A2, system.A2 * system.A1, 1e-8);
        Close(b.Transpose() * a1.Solve(a2.Solve(b)), system.C * system.A1.Solve(system.A2.Solve(system.B)), 1e-10);
    }

    private static VaryingAttasiSystem<Dynamic, Dynamic, Dynamic> Modes(int n, double variation) =>
        AttasiSystem.CreateVarying<Dynamic, Dynamic>(
            _ => Diagonal(n, i => -1 - i),
            t => -(1 + (variation * t)) * Identity(n),
            (_, _) => AnyMatrix.Create(n, 1, (_, _) => 1)
        );
}
