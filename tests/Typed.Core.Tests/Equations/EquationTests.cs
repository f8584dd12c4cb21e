namespace Typed.Tests;

public class EquationTests
{
    [Fact]
    public void ResidualsAreAtRoundingLevel() => ForAll(60, random =>
        {
            int n = random.Next(4) == 0 ? random.Next(17, 130) : random.Next(1, 17),
                m = random.Next(1, 40);
            AnyMatrix a = random.Matrix(n, n),
                b = random.Matrix(m, m),
                general = random.Matrix(n, n),
                other = random.Matrix(n, n),
                rectangle = random.Matrix(n, m);
            foreach (AnyMatrix q in (AnyMatrix[])[general, general + general.Transpose()])
            {
                AnyMatrix x = MatrixEquations.SolveLyapunov(a, q),
                    y = MatrixEquations.SolveStein(a, q),
                    z = MatrixEquations.SolveLyapunov2D(a, other, q);
                Close(-q, (a * x) + (x * a.Transpose()), 1e-14, a.Norm() * x.Norm());
                Close(-q, (a * y * a.Transpose()) - y, 1e-14, (1 + (a.Norm() * a.Norm())) * y.Norm());
                Close(
                    q,
                    (a * other * z)
                        + (z * (a * other).Transpose())
                        + (a * z * other.Transpose())
                        + (other * z * a.Transpose()),
                    1e-14,
                    a.Norm() * other.Norm() * z.Norm()
                );
                Assert.All([x, y, z], solution => Assert.Equal(q == q.Transpose(), solution == solution.Transpose()));
            }

            AnyMatrix w = MatrixEquations.SolveSylvester(a, b, rectangle);
            Close(-rectangle, (a * w) + (w * b), 1e-14, (a.Norm() + b.Norm()) * w.Norm());
        });

    [Fact]
    public void FactorsAreTriangularRootsOfTheSolutions() => ForAll(60, random =>
        {
            int n = random.Next(5) == 0 ? random.Next(17, 110) : random.Next(1, 12);
            AnyMatrix a = random.Hurwitz(n),
                contraction = random.SchurStable(n),
                b = random.Matrix(n, random.Next(1, n + 4));
            AnyMatrix l = MatrixEquations.SolveLyapunovFactor(a, b),
                k = MatrixEquations.SolveSteinFactor(contraction, b);
            Close(MatrixEquations.SolveLyapunov(a, b * b.Transpose()), l * l.Transpose(), 1e-11);
            Close(MatrixEquations.SolveStein(contraction, b * b.Transpose()), k * k.Transpose(), 1e-11);
            Assert.All([l, k], factor => Assert.Equal(AnyMatrix.Create(n, n, (i, j) => j > i ? 0
                        : i == j ? Math.Abs(factor[i, j])
                        : factor[i, j]), factor));
        });

    [Fact]
    public void TheRightSideCanBeALiteral()
    {
        Two.By<Two> a =
        [
            [-0.5, 0],
            [0, -3],
        ];
        Close(
            M("1 0; 0 0.5"),
            MatrixEquations.SolveLyapunov(
                a,
                [
                    [1, 0],
                    [0, 3],
                ]
            ),
            1e-15
        );
        Close(
            M("4 0; 0 -1"),
            MatrixEquations.SolveStein(
                a,
                [
                    [3, 0],
                    [0, 8],
                ]
            ),
            1e-15
        );
    }

    [Fact]
    public void SolutionsFollowScaleAndUnits() => ForAll(60, random =>
        {
            int n = random.Next(1, 9);
            AnyMatrix a = random.Hurwitz(n),
                b = random.Matrix(n, 2),
                units = random.Units(n, 30),
                back = units.Inverse();
            double rate = Math.Pow(10, random.Next(-120, 120));
            AnyMatrix x = MatrixEquations.SolveLyapunov(a, b * b.Transpose()),
                moved = rate * (units * a * back),
                input = units * b;
            AnyMatrix factor = back * MatrixEquations.SolveLyapunovFactor(moved, input);
            Close(x / rate, back * MatrixEquations.SolveLyapunov(moved, input * input.Transpose()) * back, 1e-10);
            Close(x / rate, factor * factor.Transpose(), 1e-10);
            Close(
                MatrixEquations.IntegrateGramian(a, b, 1.5) / rate,
                back * MatrixEquations.IntegrateGramian(moved, input, 1.5 / rate) * back,
                1e-11
            );
        });

    [Fact]
    public void AFiniteGramianSolvesItsDifferentialEquation() => ForAll(60, random =>
        {
            int n = random.Next(1, 30);
            double horizon = random.Between(0.01, 3);
            AnyMatrix a = random.Matrix(n, n),
                b = random.Matrix(n, 2),
                w = MatrixEquations.IntegrateGramian(a, b, horizon),
                end = (horizon * a).Exp() * b;
            Close(
                (end * end.Transpose()) - (b * b.Transpose()),
                (a * w) + (w * a.Transpose()),
                1e-13,
                (a.Norm() * w.Norm()) + (b.Norm() * b.Norm())
            );
            Assert.Equal(w, w.Transpose());
        });

    [Fact]
    public void AChainOfIntegratorsKeepsEveryEntryOfItsGramian()
    {
        const int N = 12;
        AnyMatrix w = MatrixEquations.IntegrateGramian(
            AnyMatrix.Create(N, N, (i, j) => i == j + 1 ? 1 : 0),
            AnyMatrix.Create(N, 1, (i, _) => i == 0 ? 1 : 0),
            0.1
        );
        for (int k = 0; k < N * N; k++)
        {
            (int i, int j) = (k / N, k % N);
            Close(
                Math.Pow(0.1, i + j + 1)
                    / (i + j + 1)
                    / MathNet.Numerics.SpecialFunctions.Factorial(i)
                    / MathNet.Numerics.SpecialFunctions.Factorial(j),
                w[i, j],
                1e-12
            );
        }
    }

    [Fact]
    public void SingularEquationsAreRefusedInAnyBasis() => ForAll(100, random =>
        {
            int n = random.Next(3, 9);
            AnyMatrix basis = random.Invertible(n),
                q = random.Matrix(n, n);
            AnyMatrix Similar(Func<int, int, double> entry) => basis * AnyMatrix.Create(n, n, entry) * basis.Inverse();
            TypedException mirrored = Refused(
                FailureReason.NoUniqueSolution,
                () =>
                    MatrixEquations.SolveLyapunov(
                        Similar(
                            (i, j) =>
                                i != j ? 0
                                : i == 0 ? -2
                                : i + 1
                        ),
                        q
                    ),
                "sum to zero"
            );
            Close([-2, 2], [.. mirrored.Eigenvalues.Select(value => value.Real).Order()], 1e-10);
            Refused(
                FailureReason.NoUniqueSolution,
                () =>
                    MatrixEquations.SolveStein(
                        Similar(
                            (i, j) =>
                                i != j ? 0
                                : i == 0 ? 0.5
                                : i + 1
                        ),
                        q
                    ),
                "multiply to 1"
            );
            Refused(FailureReason.NoUniqueSolution, () =>
                MatrixEquations.SolveLyapunov(Similar((i, j) => j == i + 1 ? 1 : 0), q)
            );
            Refused(FailureReason.NotStable, () =>
                MatrixEquations.SolveLyapunovFactor(Similar((i, j) => i == j ? -i : 0), q)
            );
        });

    [Fact]
    public void AFactorNeedsAStableMatrix()
    {
        Assert.Equal(
            3,
            Refused(
                FailureReason.NotStable,
                () => MatrixEquations.SolveLyapunovFactor(M("-1 1; 0 3"), M("1; 1")),
                "TYP302"
            ).Eigenvalues[0]
        );
        Refused(FailureReason.NotStable, () => MatrixEquations.SolveSteinFactor(M("0 1; -1 0"), M("1; 1")));
    }

    [Fact]
    public void OppositeEigenvaluesAreNamed()
    {
        Refused(
            FailureReason.NoUniqueSolution,
            () => MatrixEquations.SolveSylvester(M("2"), M("-2"), M("1")),
            "2 of 'a' and -2 of 'b'"
        );
    }

    [Fact]
    public void TheArgumentAtFaultIsNamed()
    {
        Assert.Equal(
            "q",
            Refused(FailureReason.ShapeMismatch, () => MatrixEquations.SolveLyapunov(M("-1"), Identity(2))).ParamName
        );
        Refused(
            FailureReason.NotFinite,
            () => MatrixEquations.SolveLyapunov(M("-1 0; 0 -1e300") * 1e300, Identity(2)),
            "a[1, 1]"
        );
        Refused(FailureReason.InvalidArgument, () => MatrixEquations.IntegrateGramian(M("1"), M("1"), -1), "'horizon'");
    }

    [Fact]
    public void ASolutionThatOverflowsIsRefused()
    {
        Refused(FailureReason.Overflow, () => MatrixEquations.SolveLyapunov(M("-1e-200"), M("1e200")));
    }

    [Fact]
    public void AnOrderPastTheLimitIsRefused()
    {
        Refused(FailureReason.TooLarge, () => ContinuousStateSpace.Create(b: Zeros(9000, 1)), "8192");
    }

    [Fact]
    public void LongWorkReportsRisingProgressAndCanBeCancelled()
    {
        var random = new Random(4);
        AnyMatrix a = random.Matrix(150, 150) - (9 * Identity(150)),
            b = random.Matrix(150, 2);
        Action<IProgress<double>, CancellationToken>[] jobs =
        [
            (progress, token) => MatrixEquations.SolveLyapunov(a, a, progress, token),
            (progress, token) => MatrixEquations.SolveLyapunovFactor(a, b, progress, token),
            (progress, token) => MatrixEquations.IntegrateGramian(a, b, 3, progress, token),
            (progress, token) => a.Exp(progress, token),
            (progress, token) =>
                ContinuousStateSpace.Create(a, b, b.Transpose()).Reduce(3, ReductionMethod.Truncation, progress, token),
            (progress, token) => DescriptorSystem.Create(Diagonal(150, i => i % 5), a, b, 0, progress, token),
            (progress, token) =>
                AttasiSystem.Create(a, a, b).ReachabilityGramian(1, double.PositiveInfinity, progress, token),
            (progress, token) =>
                ContinuousDiscreteSystem
                    .Create(a0: M("1"), b0: M("1"))
                    .SimulateAt(1, 50, (_, _) => [1], progress: progress, cancellationToken: token),
        ];
        foreach (Action<IProgress<double>, CancellationToken> job in jobs)
        {
            var log = new ProgressLog();
            job(log, default);
            Assert.True(log.Values.Count > 3 && log.Values[0] >= 0 && log.Values[^1] == 1);
            Assert.Equal(log.Values.Order(), log.Values);

            using var source = new CancellationTokenSource();
            var cut = new ProgressLog(_ => source.Cancel());
            Assert.Throws<OperationCanceledException>(() => job(cut, source.Token));
            Assert.Single(cut.Values);
        }
    }
}
