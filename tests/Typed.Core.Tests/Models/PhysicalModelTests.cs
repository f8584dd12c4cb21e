using System.Numerics;
using Response = System.Func<System.Numerics.Complex, Typed.TransferMatrix<Typed.Dynamic, Typed.Dynamic>>;

namespace Typed.Tests;

/// <summary>Each result on a physical model, against the transfer function in exact arithmetic.</summary>
public class PhysicalModelTests
{
    public static TheoryData<string> Families => [.. PhysicalModels.Families.Keys];

    [Theory]
    [MemberData(nameof(Families))]
    public void EveryResultKeepsTheTransferFunction(string family) => ForAll(12, random =>
        {
            PhysicalModel model = PhysicalModels.Families[family](random);
            Complex[] points =
            [
                1,
                .. new[] { 0.2, 1, 8 }.Select(factor => Complex.FromPolarCoordinates(1, factor * model.Rate)),
            ];
            TransferMatrix<Dynamic, Dynamic>[] exact =
            [
                .. points.Select(point => ExactTransfer.At(model.E, model.A, model.B, model.C, point)),
            ];
            double peak = exact.Max(value => value.Gain());
            void Holds(Response transfer, double bound = 0) =>
                Assert.All(points.Zip(exact), pair =>
                    Assert.InRange(
                        (transfer(pair.First) - pair.Second).Gain(),
                        0,
                        bound + (1e-6 * Math.Max(pair.Second.Gain(), 1e-2 * peak))
                    )
                );

            var system = DescriptorSystem.Create(model.E, model.A, model.B, model.C);
            Assert.All(points.Zip(exact), pair => Close(pair.Second, system.Transfer(pair.First), 1e-9));
            Assert.Equal(model.IsStable ?? system.Poles().All(pole => pole.Magnitude < 1), system.IsStable());
            Holds(system.MinimalRealization().Transfer);
            Assert.InRange(system.MinimalRealization().Order, 0, model.MostStates);
            if (system.IsStable())
            {
                Holds(system.Balance().System.Transfer);
                Holds(system.Reduce(2).System.Transfer, system.Reduce(2).ErrorBound);
                IsBalanced(system.Balance());
            }

            if (model.E == Identity(model.A.RowCount))
            {
                var plain = DiscreteStateSpace.Create(model.A, model.B, model.C);
                Assert.All(points.Zip(exact), pair => Close(pair.Second, plain.Transfer(pair.First), 1e-9));
                Assert.InRange(plain.MinimalRealization().Order, 0, model.MostStates);
                Holds(plain.MinimalRealization().Transfer);
                Holds(
                    plain.Reduce(2, ReductionMethod.SingularPerturbation).System.Transfer,
                    plain.Reduce(2).ErrorBound
                );
            }
        });

    /// <summary>The defining equation, AΣAᵀ − Σ + BBᵀ = 0, and its dual.</summary>
    private static void IsBalanced(BalancedRealization<DescriptorSystem<Dynamic, Dynamic, Dynamic>, Dynamic> balanced)
    {
        ForwardBackwardForm<Dynamic, Dynamic, Dynamic> form = balanced.System.Form;
        AnyMatrix values = Diagonal(form.ForwardOrder, i => balanced.HankelSingularValues[i]);
        Close(form.B1 * form.B1.Transpose(), values - (form.A1 * values * form.A1.Transpose()), 1e-6);
        Close(form.C1.Transpose() * form.C1, values - (form.A1.Transpose() * values * form.A1), 1e-6);
    }
}
