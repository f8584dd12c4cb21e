using System.Numerics;
using ComplexMatrix = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;

namespace Typed.Tests;

public class SparseSystemTests
{
    [Theory]
    [InlineData("plate")]
    [InlineData("flow")]
    [InlineData("mesh")]
    [InlineData("chain")]
    public void TheTransferFunctionIsThatOfADenseSolve(string name)
    {
        (SparseCase model, double lowest, double highest) = Named(name, 9);
        SparseSystem<Dynamic, Dynamic> system = model.Create();
        foreach (
            Complex point in (Complex[])
                [new(0, lowest), new(0, highest), new(lowest, Math.Sqrt(lowest * highest)), highest]
        )
        {
            ComplexMatrix expected = model.Direct(point);
            Assert.InRange((Lifted(system.Transfer(point)) - expected).L2Norm(), 0, 1e-9 * expected.L2Norm());
        }
    }

    [Fact]
    public void ASaddlePointWithNoDiagonalIsSolvedInAnyUnits() => ForAll(40, random =>
        {
            int free = random.Next(4, 60),
                n = free + random.Next(1, free / 2);
            bool isSymmetric = random.Next(2) == 0;
            List<(int Row, int Column, double Value)> e = [],
                a = [];
            for (int i = 0; i < n; i++)
            {
                (int other, double value) = (i < free ? random.Next(free) : 2 * (i - free), random.Between(0.5, 1));
                a.AddRange([(i, other, value), (other, i, isSymmetric ? value : -2 * value)]);
                e.AddRange(i < free ? [(i, i, random.Between(1, 2))] : []);
            }

            var model = new SparseCase(n, e, a, random.Matrix(n, 2), random.Matrix(2, n));
            AnyMatrix right = random.Units(n, 20),
                left = isSymmetric ? right : random.Units(n, 20);
            List<(int, int, double)> Scaled(List<(int Row, int Column, double Value)> entries) =>
                [
                    .. entries.Select(entry =>
                        (
                            entry.Row,
                            entry.Column,
                            left[entry.Row, entry.Row] * right[entry.Column, entry.Column] * entry.Value
                        )
                    ),
                ];
            var point = new Complex(0.01, random.Between(0.01, 3));
            ComplexMatrix expected = model.Direct(point),
                actual = Lifted(
                    new SparseCase(n, Scaled(e), Scaled(a), left * model.B, model.C * right).Create().Transfer(point)
                );
            Assert.InRange((actual - expected).L2Norm(), 0, 1e-10 * expected.L2Norm());
        });

    [Theory]
    [InlineData("plate", 1e-6, ErrorMeasure.OfThePeak)]
    [InlineData("flow", 1e-5, ErrorMeasure.OfThePeak)]
    [InlineData("mesh", 1e-3, ErrorMeasure.AtEachPoint)]
    [InlineData("chain", 1e-5, ErrorMeasure.OfThePeak)]
    public void AReductionIsStableAndHoldsOnAFineGrid(string name, double tolerance, ErrorMeasure measure)
    {
        (SparseCase model, double lowest, double highest) = Named(name, 14);
        SparseSystem<Dynamic, Dynamic> system = model.Create();
        var reduced = system.Reduce(lowest, highest, tolerance);
        Assert.Equal(measure, reduced.Measure);
        Assert.InRange(reduced.System.Order, 1, model.Order / 3);
        Assert.InRange(Sweep(system, reduced, lowest, highest), reduced.RelativeError / 3, tolerance);
        Assert.All(reduced.System.Poles(), pole => Assert.True(pole.Real < 0));
    }

    [Theory]
    [InlineData("line", 1e-4)]
    [InlineData("line", 1e-6)]
    [InlineData("free", 1e-2)]
    [InlineData("free", 1e-5)]
    [InlineData("mesh", 1e-5)]
    public void NoErrorHidesBetweenTheSolves(string name, double tolerance)
    {
        (SparseCase model, double lowest, double highest) = Named(name, 14);
        SparseSystem<Dynamic, Dynamic> system = model.Create();
        Assert.InRange(Sweep(system, system.Reduce(lowest, highest, tolerance), lowest, highest), 0, tolerance);
    }

    [Fact]
    public void AnOrderIsMetAndItsErrorIsTrue()
    {
        (SparseCase model, double lowest, double highest) = Named("flow", 14);
        SparseSystem<Dynamic, Dynamic> system = model.Create();
        var reduced = system.ReduceToOrder(lowest, highest, 6);
        Assert.Equal(6, reduced.System.Order);
        Close(Sweep(system, reduced, lowest, highest), reduced.RelativeError, 0.1);
    }

    [Fact]
    public void ACircuitStaysPassiveAndKeepsItsGrowth()
    {
        var small = SparseModels.Mesh(8).Create().Reduce(1e5, 1e9, 1e-3).System;
        Close(small.B.Transpose(), small.C, 0);
        foreach (AnyMatrix matrix in (AnyMatrix[])[small.E, -(small.A + small.A.Transpose())])
        {
            Close(matrix.Transpose(), matrix, 1e-15);
            Assert.True(matrix.Eigenvalues()[0].Real >= -1e-13 * matrix.Norm());
        }

        // The capacitor across the first source is 1 pF.
        Assert.False(small.IsProper);
        Close(1e-12, small.Transfer(new(0, 1e16))[0, 0].Imaginary / 1e16, 1e-6);
    }

    [Fact]
    public void AnUnstablePoleIsKept()
    {
        const int Side = 12;
        const double Growth = 3e-3;
        double expected = Growth - (0.5 / 3.6 * 4 * Math.Pow(Math.Sin(Math.PI / ((4 * Side) + 2)), 2));
        SparseSystem<Dynamic, Dynamic> system = SparseModels.Plate(Side, growth: Growth).Create();
        Close(expected, Assert.Single(system.Reduce(1e-5, 1, 1e-5).System.Poles(), pole => pole.Real > 0).Real, 1e-5);
        Assert.Throws<AccuracyException>(() => system.HankelSingularValues());
    }

    [Theory]
    [InlineData("plate")]
    [InlineData("flow")]
    [InlineData("shaft")]
    public void TheGramiansSolveTheirEquations(string name)
    {
        SparseCase model = Named(name, 9).Model;
        SparseSystem<Dynamic, Dynamic> system = model.Create();
        (AnyMatrix e, AnyMatrix a) = (model.Dense(model.E), model.Dense(model.A));
        static void Solves(AnyMatrix e, AnyMatrix a, AnyMatrix b, AnyMatrix factor)
        {
            AnyMatrix half = a * factor * (e * factor).Transpose();
            Close(b * b.Transpose(), -(half + half.Transpose()), 1e-10);
        }

        Solves(e, a, model.B, system.ReachabilityGramianFactor());
        Solves(e.Transpose(), a.Transpose(), model.C.Transpose(), system.ObservabilityGramianFactor());
        IReadOnlyList<double> expected = ContinuousStateSpace
            .Create(e.Inverse() * a, e.Inverse() * model.B, model.C)
            .HankelSingularValues();
        Assert.All(system.HankelSingularValues().Index(), value =>
            Close(expected[value.Index], value.Item, 1e-9, expected[0])
        );
    }

    [Fact]
    public void WhatHasNoAnswerIsRefused()
    {
        SparseMatrix floating = SparseMatrix.FromEntries(2, 2, [(0, 0, 0.1), (1, 1, 0.1), (0, 1, -0.1), (1, 0, -0.1)]);
        Assert.Contains(
            "regular",
            Assert
                .ThrowsAny<TypedException>(() => SparseSystem.Create(floating, -3 * floating, M("1; 0"), M("1 0")))
                .Message
        );

        var integrator = SparseSystem.Create(
            SparseMatrix.FromEntries(2, 2, [(0, 0, 1), (1, 1, 1)]),
            -floating,
            M("1; 0"),
            M("1 0")
        );
        Assert.Contains("pole", Assert.ThrowsAny<TypedException>(() => integrator.Transfer(0)).Message);
        Assert.Contains("highest", Assert.ThrowsAny<TypedException>(() => integrator.Reduce(2, 1, 0.1)).Message);
        Assert.Contains(
            "invertible",
            Assert.ThrowsAny<TypedException>(() => SparseModels.Chain(5).Create().HankelSingularValues()).Message
        );
        Assert.Throws<AccuracyException>(() => SparseModels.Plate(4).Create().Reduce(1e-3, 1, 1e-18));
    }

    [Fact]
    public void AReductionReportsProgressAndCanBeCancelled()
    {
        using var source = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() =>
            SparseModels
                .Plate(10)
                .Create()
                .Reduce(1e-4, 1, 1e-6, progress: new Cancelling(source), cancellationToken: source.Token)
        );
    }

    [Fact]
    public void TheBitsDoNotDependOnTheThreads()
    {
        int before = Parallelism.MaxThreads;
        try
        {
            Parallelism.MaxThreads = 1;
            var alone = SparseModels.Chain(40).Create().Reduce(0.1, 100, 1e-5);
            Parallelism.MaxThreads = 4;
            Assert.Equal(alone, SparseModels.Chain(40).Create().Reduce(0.1, 100, 1e-5));
        }
        finally
        {
            Parallelism.MaxThreads = before;
        }
    }

    private static (SparseCase Model, double Lowest, double Highest) Named(string name, int side) =>
        name switch
        {
            "plate" => (SparseModels.Plate(side), 1e-5, 0.1),
            "flow" => (SparseModels.Plate(side, flow: 0.4), 1e-5, 0.1),
            "line" => (SparseModels.Line(5 * side), 1e6, 1e10),
            "shaft" or "free" => (SparseModels.Shaft(side, isFree: name == "free"), 1, 1e4),
            "mesh" => (SparseModels.Mesh(side), 1e5, 1e10),
            _ => (SparseModels.Chain(side * side / 2), 0.1, 100),
        };

    private static ComplexMatrix Lifted(TransferMatrix<Dynamic, Dynamic> value) =>
        SparseCase.Lifted(value.Real) + (Complex.ImaginaryOne * SparseCase.Lifted(value.Imaginary));

    private static double Sweep(
        SparseSystem<Dynamic, Dynamic> system,
        ReducedSparseModel<Dynamic, Dynamic> reduced,
        double lowest,
        double highest
    )
    {
        double[] frequencies = [.. Linspace(Math.Log(lowest), Math.Log(highest), 400).Select(Math.Exp)];
        ComplexMatrix[] truth = [.. system.TransferAtFrequencies(frequencies).Select(Lifted)];
        double peak = truth.Max(value => value.L2Norm());
        return frequencies
            .Zip(truth, (frequency, value) =>
                (Lifted(reduced.System.Transfer(new(0, frequency))) - value).L2Norm()
                / (reduced.Measure == ErrorMeasure.AtEachPoint ? value.L2Norm() : peak)
            )
            .Max();
    }

    private sealed class Cancelling(CancellationTokenSource source) : IProgress<double>
    {
        public void Report(double value) => source.Cancel();
    }
}
