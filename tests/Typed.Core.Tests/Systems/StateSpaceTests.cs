using System.Numerics;

namespace Typed.Tests;

public class StateSpaceTests
{
    [Fact]
    public void GramiansNormsAndTransferMatchTheirDefinitions() => ForAll(40, random =>
        {
            (int n, int m, int p) = (random.Next(1, 9), random.Next(1, 4), random.Next(1, 4));
            AnyMatrix a = random.Hurwitz(n),
                f = random.SchurStable(n),
                b = random.Matrix(n, m),
                c = random.Matrix(p, n),
                d = random.Matrix(p, m);
            var continuous = ContinuousStateSpace.Create(a, b, c);
            var discrete = DiscreteStateSpace.Create(f, b, c, d);
            AnyMatrix q = continuous.ObservabilityGramian(),
                r = discrete.ObservabilityGramian(),
                factor = discrete.ObservabilityGramianFactor();
            Close(-(c.Transpose() * c), (a.Transpose() * q) + (q * a), 1e-13, a.Norm() * q.Norm());
            Close(r, (f.Transpose() * r * f) + (c.Transpose() * c), 1e-12);
            Close(r, factor * factor.Transpose(), 1e-11);
            Close(q, continuous.ObservabilityGramian(2000), 1e-10);
            Close(discrete.ReachabilityGramian(), discrete.ReachabilityGramian(int.MaxValue), 1e-10);
            Close(
                (b * b.Transpose()) + (f * discrete.ReachabilityGramian(5) * f.Transpose()),
                discrete.ReachabilityGramian(6),
                1e-13
            );
            Close(Math.Sqrt((b.Transpose() * q * b).Trace()), continuous.H2Norm(), 1e-9);
            Close(Math.Sqrt((b.Transpose() * r * b).Trace() + (d.Transpose() * d).Trace()), discrete.H2Norm(), 1e-10);
            Close(
                DirectTransfer(Identity(n), a, b, c, 0 * d, new Complex(0, 0.7)),
                continuous.FrequencyResponse([0.7])[0],
                1e-11
            );
            Close(
                DirectTransfer(Identity(n), f, b, c, d, Complex.FromPolarCoordinates(1, 0.7)),
                discrete.FrequencyResponse([0.7])[0],
                1e-11
            );
        });

    [Fact]
    public void HankelValuesSurviveAChangeOfBasisAndUnits() => ForAll(40, random =>
        {
            int n = random.Next(1, 10);
            AnyMatrix a = random.Hurwitz(n),
                b = random.Matrix(n, 3),
                c = random.Matrix(1, n),
                basis = random.Invertible(n),
                units = random.Units(n, 30);
            AnyMatrix forth = units * basis,
                back = basis.Inverse() * units.Inverse();
            var original = ContinuousStateSpace.Create(a, b, c);
            var moved = ContinuousStateSpace.Create(forth * a * back, forth * b, c * back);
            Close(original.HankelSingularValues(), moved.HankelSingularValues(), 1e-10);
            Close(original.Reduce(2).System.B, moved.Reduce(2).System.B, 1e-7);
            Assert.True(moved.Reachability().Holds && moved.Observability().Holds);

            var balanced = moved.Balance();
            AnyMatrix diagonal = Diagonal(balanced.System.Order, i => balanced.HankelSingularValues[i]);
            Close(diagonal, balanced.System.ReachabilityGramian(), 1e-9);
            Close(diagonal, balanced.System.ObservabilityGramian(), 1e-9);
            Close(balanced.System.B, balanced.ToBalanced * moved.B, 1e-12);
        });

    [Fact]
    public void EveryReductionStaysWithinItsBound() => ForAll(30, random =>
        {
            (int n, int m, int p) = (random.Next(2, 14), random.Next(1, 4), random.Next(1, 3));
            AnyMatrix b = random.Matrix(n, m),
                c = random.Matrix(p, n),
                d = random.Matrix(p, m);
            var continuous = ContinuousStateSpace.Create(random.Hurwitz(n), b, c, d);
            var discrete = DiscreteStateSpace.Create(random.SchurStable(n), b, c, d);
            double[] grid = Linspace(0, Math.PI, 60);
            void Check(
                StateSpace<Dynamic, Dynamic, Dynamic> full,
                StateSpace<Dynamic, Dynamic, Dynamic> reduced,
                double bound,
                ReductionMethod method
            )
            {
                IReadOnlyList<TransferMatrix<Dynamic, Dynamic>> exact = full.FrequencyResponse(grid),
                    approximate = reduced.FrequencyResponse(grid);
                double rounding = 1e-10 * exact.Max(value => value.Gain());
                Assert.All(exact.Zip(approximate), pair =>
                    Assert.True((pair.First - pair.Second).Gain() <= bound + rounding)
                );
                Assert.True(reduced.IsStable());
                Assert.True(
                    method == ReductionMethod.Truncation
                        ? reduced.D == d
                        : (exact[0] - approximate[0]).Gain() <= rounding
                );
            }

            foreach (ReductionMethod method in Enum.GetValues<ReductionMethod>())
            {
                var first = continuous.Reduce(random.Next(0, n + 2), method);
                Check(continuous, first.System, first.ErrorBound, method);
                double wanted = discrete.HankelSingularValues()[0] * Math.Pow(10, random.Between(-5, 0));
                var second = discrete.ReduceWithin(wanted, method);
                Check(discrete, second.System, second.ErrorBound, method);
                Assert.True(
                    second.ErrorBound <= wanted && discrete.Reduce(second.System.Order - 1).ErrorBound > wanted
                );
            }
        });

    [Fact]
    public void HiddenStatesAreFoundInAnyBasis() => ForAll(150, random =>
        {
            // Kalman's form: the first states are reachable and observable, the next only reachable, the last only
            // observable.
            (int both, int unseen, int unreached, int m) = (
                random.Next(1, 6),
                random.Next(0, 4),
                random.Next(0, 4),
                random.Next(1, 3)
            );
            int n = both + unseen + unreached,
                reached = both + unseen;
            bool IsUnseen(int i) => i >= both && i < reached;
            AnyMatrix a =
                AnyMatrix.Create(n, n, (i, j) =>
                    (i >= reached && j < reached) || (IsUnseen(j) && !IsUnseen(i)) ? 0 : random.Between(-1, 1)
                ) - (3.5 * Identity(n));
            AnyMatrix b = AnyMatrix.Create(n, m, (i, _) => i < reached ? random.Between(-1, 1) : 0),
                c = AnyMatrix.Create(m, n, (_, j) => IsUnseen(j) ? 0 : random.Between(-1, 1));
            AnyMatrix basis = random.Invertible(n),
                back = basis.Inverse();
            var system = ContinuousStateSpace.Create(basis * a * back, basis * b, c * back);
            SubspaceVerdict<Dynamic> verdict = system.Reachability();
            Assert.Equal((reached, both + unreached), (verdict.Dimension, system.Observability().Dimension));
            Close(
                Zeros(unreached, reached),
                verdict.Complement.Transpose() * system.A * verdict.Basis,
                1e-7,
                system.A.Norm()
            );
            Assert.Equal(both, system.MinimalRealization().Order);
            Close(
                system.Transfer(new Complex(0.3, 1)),
                system.MinimalRealization().Transfer(new Complex(0.3, 1)),
                1e-8
            );
            Assert.True(system.Reduce(100).System.Order <= both);

            StaircaseForm<Dynamic, Dynamic, Dynamic> form = system.Staircase();
            Assert.Equal(reached, form.LevelSizes.Sum());
            Close(system.A, form.U * form.A * form.U.Transpose(), 1e-7);
            Close(system.B, form.U * form.B, 1e-13);
        });

    [Fact]
    public void ExactlyHiddenBlocksOfIntegerSystemsAreFound() => ForAll(100, random =>
        {
            int n = random.Next(4, 21),
                reached = random.Next(1, n);
            AnyMatrix a = AnyMatrix.Create(n, n, (i, j) => i < reached && j < reached
                    ? (
                        i == j + 1 ? 1
                        : i > j ? 0
                        : random.Next(-3, 4)
                    )
                : j < reached ? 0
                : random.Next(-3, 4));
            AnyMatrix b = AnyMatrix.Create(n, 1, (i, _) => i == 0 ? 1 : 0);
            for (int step = 0; step < 2 * n; step++)
            {
                (int i, int j, int sign) = (random.Next(n), random.Next(n), (2 * random.Next(2)) - 1);
                var shear = AnyMatrix.Create(n, n, (k, l) => k == i && l == j && i != j ? sign : 0);
                (a, b) = ((Identity(n) + shear) * a * (Identity(n) - shear), (Identity(n) + shear) * b);
            }

            Assert.Equal(reached, ContinuousStateSpace.Create(a, b).Reachability().Dimension);
        });

    [Fact]
    public void WeakCouplingsAndOddUnitsAreNotMistakenForZero()
    {
        var modal = ContinuousStateSpace.Create(M("-1 0; 0 -2"), M("1e-12; 1e12"), M("1e12 1e-12"));
        Assert.Equal(2, modal.MinimalRealization().Order);
        Assert.Equal(1, modal.Reachability(1e-9).Dimension);
        Assert.True(
            ContinuousStateSpace.Create(M("-1 0 0; 1e-20 -2 0; 0 1e-20 -3"), M("1; 0; 0")).Reachability().Holds
        );
        Assert.True(
            ContinuousStateSpace
                .Create(Diagonal(13, i => -Math.Pow(10, i - 6)), AnyMatrix.Create(13, 1, (_, _) => 1))
                .Reachability()
                .Holds
        );
        Assert.True(
            ContinuousStateSpace
                .Create(Diagonal(200, i => -i), AnyMatrix.Create(200, 1, (_, _) => 1))
                .Reachability()
                .Holds
        );
        var rod = AnyMatrix.Create(101, 101, (i, j) => i == j ? -2
            : Math.Abs(i - j) == 1 ? 1
            : 0);
        Assert.Equal(
            51,
            ContinuousStateSpace
                .Create(rod, AnyMatrix.Create(101, 1, (i, _) => i == 50 ? 1 : 0))
                .Reachability()
                .Dimension
        );
    }

    [Fact]
    public void SimulationMatchesClosedForms()
    {
        var lags = ContinuousStateSpace.Create(M("-1 0; 0 -1e6"), M("1; 1e6"), M("1 1"), M("2"));
        double[] times = Linspace(0, 5, 11);
        Trajectory<Dynamic, Dynamic> sine = lags.Simulate(times, t => [Math.Sin(t)], [3, 0]);
        Trajectory<Dynamic, Dynamic> ramp = lags.Simulate(times, [.. times.Select(t => Dynamic.FromSpan([t]))]);
        Trajectory<Dynamic, Dynamic> pulse = lags.Simulate(times, t => [t is > 0.9999 and < 1.0002 ? 1 : 0]);
        for (int k = 3; k < times.Length; k++)
        {
            double t = times[k];
            Close<Dynamic>(
                [
                    (3.5 * Math.Exp(-t)) + (0.5 * (Math.Sin(t) - Math.Cos(t))),
                    (Math.Sin(t) - (1e-6 * Math.Cos(t))) / (1 + 1e-12),
                ],
                sine.States[k],
                1e-11
            );
            Close(sine.States[k][0] + sine.States[k][1] + (2 * Math.Sin(t)), sine.Outputs[k][0], 1e-14, 1);
            Close<Dynamic>([t - 1 + Math.Exp(-t), t - 1e-6], ramp.States[k], 1e-13);
            Close(Math.Exp(1.0002 - t) - Math.Exp(0.9999 - t), pulse.States[k][0], 1e-8);
        }

        Close(Math.Exp(-5), lags.Simulate(times, initial: [1, 1]).States[^1][0], 1e-13);
    }

    [Fact]
    public void DiscretizationMatchesAHeldInput() => ForAll(20, random =>
        {
            int n = random.Next(1, 6);
            var system = ContinuousStateSpace.Create(
                random.Matrix(n, n) * Diagonal(n, i => i),
                random.Matrix(n, 2),
                random.Matrix(1, n)
            );
            Dynamic[] inputs = [.. Enumerable.Range(0, 9).Select(_ => random.Vector(2))];
            Dynamic start = random.Vector(n);
            Close((0.25 * system.A).Exp(), system.Discretize(0.25).A, 1e-13);
            Dynamic stepped = system.Discretize(0.25).Simulate(inputs[..8], start).States[8];
            Close(stepped, system.Simulate(Linspace(0, 2, 9), inputs, start, Interpolation.Hold).States[8], 1e-12);
            Close(stepped, system.Simulate([0, 2], t => inputs[(int)(t / 0.25)], start).States[1], 1e-9);
        });

    [Fact]
    public void SteeringLandsWithTheEnergyItStates() => ForAll(30, random =>
        {
            int n = random.Next(1, 5);
            AnyMatrix a = random.Matrix(n, n),
                b = random.Matrix(n, 2);
            Dynamic start = random.Vector(n),
                target = random.Vector(n);
            var continuous = ContinuousStateSpace.Create(a, b);
            ContinuousSteering<Dynamic> input = continuous.MinimumEnergy(target, 2, start);
            Close(target, continuous.Simulate([0, 2], input.Input, start).States[1], 1e-7, 1);
            Close(input.Energy, Integrate(t => input.Input(t).Dot(input.Input(t)), 0, 2), 1e-7);

            var discrete = DiscreteStateSpace.Create(a, b);
            DiscreteSteering<Dynamic> steps = discrete.MinimumEnergy(target, 6, start);
            Close(target, discrete.Simulate(steps.Inputs, start).States[^1], 1e-7, 1);
            Close(steps.Energy, steps.Inputs.Sum(u => u.Dot(u)), 1e-7);
        });

    [Fact]
    public void AMassIsSteeredOverAnyHorizon()
    {
        var mass = ContinuousStateSpace.Create(M("0 1; 0 0"), M("0; 1"), M("1 0"));
        Close(12, mass.MinimumEnergy([1, 0], 1).Energy, 1e-12);
        Close(12e18, mass.MinimumEnergy([1, 0], 1e-6).Energy, 1e-9);
    }

    [Fact]
    public void AnIntegratorHasNoHankelValuesAndNoGainAtZero()
    {
        var mass = ContinuousStateSpace.Create(M("0 1; 0 0"), M("0; 1"), M("1 0"));
        Refused(FailureReason.NotStable, () => mass.HankelSingularValues(), "TYP302");
        Refused(FailureReason.NoUniqueSolution, () => mass.Transfer(0), "pole");
    }

    [Fact]
    public void TheArgumentAtFaultIsNamed()
    {
        var mass = ContinuousStateSpace.Create(M("0 1; 0 0"), M("0; 1"), M("1 0"));
        Refused(FailureReason.InvalidArgument, () => mass.Simulate([0, 1, 1]), "'times' must rise");
        Refused(FailureReason.ShapeMismatch, () => mass.Simulate([0, 1], _ => [1, 2]), "'input'");
        Refused(FailureReason.InvalidArgument, () => mass.Discretize(0), "'step'");
        Refused(
            FailureReason.ShapeMismatch,
            () => ContinuousStateSpace.Create(M("1"), M("1; 2")),
            "'b' is 2 by 1, but must be 1 by 1"
        );
    }

    [Fact]
    public void ASimulationThatOverflowsIsRefused()
    {
        Refused(FailureReason.Overflow, () => ContinuousStateSpace.Create(M("1")).Simulate([0, 1000], initial: [1]));
    }

    [Fact]
    public void AnUnreachableTargetIsRefusedWithItsDistance()
    {
        var mass = ContinuousStateSpace.Create(M("0 1; 0 0"), M("0; 1"), M("1 0"));
        Assert.Equal(
            1,
            Assert
                .Throws<UnreachableTargetException>(() =>
                    mass.Discretize(1).MinimumEnergy([2 / Math.Sqrt(5), -1 / Math.Sqrt(5)], 1)
                )
                .Distance,
            1e-12
        );
    }

    [Fact]
    public void AnInputThatCannotBeResolvedIsRefused()
    {
        var mass = ContinuousStateSpace.Create(M("0 1; 0 0"), M("0; 1"), M("1 0"));
        var random = new Random(5);
        Assert.True(
            Assert.Throws<AccuracyException>(() => mass.Simulate([0, 1], _ => [random.NextDouble()])).Reached > 1e-6
        );
    }

    [Fact]
    public void SteeringThatRoundingWouldSpoilIsRefused()
    {
        var random = new Random(5);
        Assert.Throws<AccuracyException>(() =>
            ContinuousStateSpace
                .Create(Diagonal(14, i => -i), AnyMatrix.Create(14, 1, (_, _) => 1))
                .MinimumEnergy(random.Vector(14), 1)
        );
        Assert.Throws<AccuracyException>(() =>
            ContinuousStateSpace.Create(M("0 1; 9.81 0"), M("0; 1")).MinimumEnergy([0, 0], 10, [0.1, 0])
        );
    }

    [Fact]
    public void ADirectTermMakesTheH2NormInfinite()
    {
        Assert.Equal(double.PositiveInfinity, ContinuousStateSpace.Create(M("-1"), M("1"), M("1"), M("1")).H2Norm());
    }

    [Fact]
    public void SystemsWithoutInputsOutputsOrStatesWork()
    {
        var silent = ContinuousStateSpace.Create(M("-1 0; 0 -2"), M("1; 1"));
        Assert.Equal([0, 0], silent.HankelSingularValues());
        var empty = silent.Reduce(1).System;
        Assert.Equal((0, 0, 0), (empty.Order, empty.Poles().Count, empty.MinimalRealization().Balance().System.Order));
        Assert.Equal(0, empty.Simulate([0, 1], _ => [1]).States[1].Size);
        Assert.Equal(0, empty.Discretize(1).ReachabilityGramian(3).RowCount + empty.ReachabilityGramian(1).RowCount);
        Assert.True(DiscreteStateSpace.Create(M("0.5"), c: M("1")).Observability().Holds);
    }

    [Fact]
    public void ASystemCanBeSharedBetweenThreads()
    {
        var random = new Random(6);
        var system = ContinuousStateSpace.Create(random.Hurwitz(40), random.Matrix(40, 2), random.Matrix(2, 40));
        Assert.Single(Enumerable.Range(0, 8).AsParallel().Select(_ => system.Reduce(5).System.A).Distinct());
    }

    [Fact]
    public void ALargeSystemLosesItsTwinAndNothingElse() => ForAll(6, random =>
        {
            const int Half = 30;
            AnyMatrix basis = random.Orthogonal(Half),
                b = random.Matrix(Half, 2);
            AnyMatrix a = basis * AnyMatrix.Create(Half, Half, (i, j) => i == j ? -0.02
                    : i / 2 == j / 2 ? (j - i) * (1 + (i / 2))
                    : 0) * basis.Transpose();
            Assert.Equal(Half, ContinuousStateSpace.Create(a, b, b.Transpose()).MinimalRealization().Order);
            Assert.Equal(
                Half,
                ContinuousStateSpace
                    .Create(Blocks(a, a), b.Above(b), random.Matrix(2, 2 * Half))
                    .MinimalRealization()
                    .Order
            );
        });
}
