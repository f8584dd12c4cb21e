using System.Numerics;
using AnyAttasi = Typed.AttasiSystem<Typed.Dynamic, Typed.Dynamic, Typed.Dynamic>;

namespace Typed.Tests;

public class AttasiReductionTests
{
    [Fact]
    public void APlateWithSeveralPortsIsReducedFactorByFactor() => ForAll(4, random =>
        {
            static AnyMatrix Jordan(double pole) => AnyMatrix.Create(6, 6, (i, j) => i == j ? pole
                    : j == i + 1 ? 1
                    : 0);
            AnyMatrix s = random.Units(36, 10);
            AnyMatrix[] drifts =
            [
                s * Jordan(-1.5).Kronecker(Identity(6)) * s.Inverse(),
                s * Identity(6).Kronecker(Jordan(-2)) * s.Inverse(),
            ];
            random.Shuffle(drifts);
            AnyAttasi plate = AttasiSystem.Create(
                drifts[0],
                drifts[1],
                s * random.Matrix(36, 2),
                random.Matrix(2, 36) * s.Inverse()
            );
            (AnyAttasi small, double error) = plate.Reduce(25);
            Assert.InRange(error / plate.H2Norm(), 0, 0.01);
            Close(Distance(plate, small), error, 1e-4);
        });

    [Fact]
    public void ThePlateNeedsSixteenStates()
    {
        static double Line(int i, int j) =>
            i == j ? -2
            : Math.Abs(i - j) == 1 ? 1
            : 0;
        var corner = AnyMatrix.Create(100, 1, (i, _) => i == 0 ? 1 : 0);
        AnyAttasi plate = AttasiSystem.Create(
            AnyMatrix.Create(100, 100, (i, j) => i % 10 == j % 10 ? Line(i / 10, j / 10) : 0),
            AnyMatrix.Create(100, 100, (i, j) => i / 10 == j / 10 ? Line(i % 10, j % 10) : 0),
            corner,
            corner.Transpose()
        );
        (AnyAttasi small, double error) = plate.ReduceWithin(1e-3 * plate.H2Norm());
        Assert.InRange(small.Order, 10, 16);
        Close(Distance(plate, small), error, 1e-6);
        Assert.InRange(plate.Reduce(4).H2Error / plate.H2Norm(), 1e-2, 5.3e-2);
    }

    [Fact]
    public void EveryOrderGivesAStableSystemAndItsTrueError() => ForAll(25, random =>
        {
            int n = random.Next(2, 8);
            AnyMatrix units = random.Units(n, 10),
                a = units * random.Hurwitz(n) * units.Inverse();
            AnyMatrix other = random.Next(2) == 0 ? 1e3 * a.Inverse() : a - Identity(n);
            AnyAttasi system = AttasiSystem.Create(
                a,
                other,
                units * random.Matrix(n, random.Next(1, 3)),
                random.Matrix(random.Next(1, 3), n) * units.Inverse(),
                tolerance: 1e-12
            );
            double norm = system.H2Norm();
            for (int order = 0; order <= n; order++)
            {
                (AnyAttasi small, double error) = system.Reduce(order);
                Assert.True(small.Order <= order && small.IsStable());
                Close(Distance(system, small), error, 1e-5, norm);
                Assert.InRange(
                    error,
                    0,
                    order == n ? 1e-9 * norm
                        : order >= 2 ? 0.999 * norm
                        : norm
                );
            }
        });

    [Fact]
    public void OneStateHasItsClosedForms()
    {
        var system = AttasiSystem.Create<One, One, One>(
            [
                [-2],
            ],
            [
                [-8],
            ],
            [
                [3],
            ],
            [
                [5],
            ]
        );
        Close(15.0 / 8, system.H2Norm(), 1e-15);
        Close(
            [3.0 / 8, 5.0 / 8],
            [system.ReachabilityGramianFactor()[0, 0], system.ObservabilityGramianFactor()[0, 0]],
            1e-15
        );
        Complex first = new(1, 2),
            second = new(0, -7);
        Close(0, (system.Transfer(first, second)[0, 0] - (15 / ((first + 2) * (second + 8)))).Magnitude, 1e-15, 1);
        Refused(FailureReason.NoUniqueSolution, () => system.Transfer(0, -8), "'point2'");
    }

    /// <summary>By two Sylvester equations for each inner product, which share no step with the factors.</summary>
    private static double Distance(AnyAttasi x, AnyAttasi y)
    {
        static double Inner(AnyAttasi p, AnyAttasi q)
        {
            if (p.Order * q.Order == 0)
            {
                return 0;
            }

            AnyMatrix inner = MatrixEquations.SolveSylvester(p.A2, q.A2.Transpose(), p.B * q.B.Transpose());
            return (p.C * MatrixEquations.SolveSylvester(p.A1, q.A1.Transpose(), inner) * q.C.Transpose()).Trace();
        }

        return Math.Sqrt(Math.Abs(Inner(x, x) - (2 * Inner(x, y)) + Inner(y, y)));
    }
}
