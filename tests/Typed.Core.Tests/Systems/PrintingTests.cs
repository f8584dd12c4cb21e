using System.Reflection;

namespace Typed.Tests;

public class PrintingTests
{
    private static ContinuousStateSpace<Body, One, One> Plant() =>
        ContinuousStateSpace.Create<Body, One, One>(
            [
                [-1.5, 0],
                [1.5, -0.25],
            ],
            [
                [1],
                [0],
            ],
            [
                [0, 1],
            ]
        );

    [Fact]
    public void ASystemPrintsItsMatricesByComponent() =>
        Assert.Equal(
            """
            ContinuousStateSpace with 2 states, 1 input, 1 output
              A =
                        Gut  Blood
                Gut    -1.5      0
                Blood   1.5  -0.25
              B =
                Gut    1
                Blood  0
              C =
                Gut  Blood
                  0      1
              D = 0
            """.ReplaceLineEndings("\n"),
            Plant().ToString()
        );

    [Fact]
    public void ASystemPrintsTheUnitsThatAreDeclared()
    {
        string[] lines = ContinuousStateSpace
            .Create<Joined<Carriage, One>, Thrust, One>(Matrix<Joined<Carriage, One>, Joined<Carriage, One>>.Identity)
            .ToString()
            .Split('\n');
        Assert.Equal(
            ["  States = Joined<Carriage, One> [Position (m), Speed (m/s), One[0]]", "  Inputs = Thrust [N]", "  A ="],
            lines[1..4]
        );
    }

    [Fact]
    public void ListsAndVerdictsPrintTheirValues()
    {
        Assert.Equal("[-1.5, -0.25]", Plant().Poles().ToString());
        Assert.Equal("[0.0 - 2.0i, 0.0 + 2.0i]", $"{M("0 1; -4 0").Eigenvalues():F1}");
        Assert.StartsWith(
            "[[Gut: 0, Blood: 0], [Gut: 0.5",
            Plant().Simulate([0, 1], _ => [1]).States.ToString(),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "a2[0, 1] is -2",
            ContinuousDiscreteSystem.Create<Dynamic>(a2: M("-1 -2; 0 -1")).Positivity().ToString(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void ARunningBlockPrintsItsState()
    {
        DiscreteStateSpace<Body, One, One> sampled = Plant().Discretize(1);
        Assert.Equal("RunningSystem { State = [Gut: 2, Blood: 3] }", sampled.Start([2, 3]).ToString());
        Assert.Equal(
            "RunningKalmanFilter { Estimate = [Gut: 2, Blood: 3], Deviations = [Gut: 1, Blood: 2] }",
            sampled
                .StartKalmanFilter(
                    Body.By<Body>.Identity,
                    [
                        [1],
                    ],
                    Body.By<Body>.Diagonal([1, 4]),
                    [2, 3]
                )
                .ToString()
        );
    }

    [Fact]
    public void WhatIsLargeIsShortened()
    {
        var random = new Random(1);
        AnyContinuous large = ContinuousStateSpace.Create(
            random.Hurwitz(100),
            random.Matrix(100, 2),
            random.Matrix(2, 100)
        );
        Assert.Contains("(100 by 100)", large.ToString(), StringComparison.Ordinal);
        Assert.Contains("100 in all", large.Poles().ToString(), StringComparison.Ordinal);
        Assert.All(new object[] { large, large.StepResponse(), large.Bode(), large.Balance() }, value =>
            Assert.InRange(value.ToString()!.Length, 100, 9000)
        );
    }

    [Fact]
    public void EveryResultAndSystemHasATextOfItsOwn() =>
        Assert.Empty(
            from type in typeof(Dynamic).Assembly.GetExportedTypes()
            where
                type is { IsClass: true, IsAbstract: false, IsNested: false, Namespace: "Typed" }
                && type.BaseType?.Namespace != "System.Text.Json.Serialization"
            where !type.IsAssignableTo(typeof(Attribute)) && !type.IsAssignableTo(typeof(Exception))
            let text = type.GetMethod(nameof(ToString), [])!
            where
                text.DeclaringType != type
                || text.GetCustomAttribute<System.Runtime.CompilerServices.CompilerGeneratedAttribute>() is not null
            select type.Name
        );

    [Fact]
    public void ResultsAreEqualJustWhenTheirValuesAre()
    {
        static object[] Results(double rate)
        {
            AnyMatrix a = M("-1 0; 1 -2").With(0, 0, -rate),
                b = M("1; 0"),
                c = M("1 1");
            AnyContinuous plant = ContinuousStateSpace.Create(a, b, c);
            var descriptor = ContinuousDescriptorSystem.Create(M("1 0; 0 0"), a, b, c);
            var attasi = AttasiSystem.Create(a, a, b, c);
            return
            [
                plant.Poles(),
                plant.Damping(),
                plant.Bode(),
                plant.StepResponse(),
                plant.Margins(),
                plant.Balance(),
                plant.Reduce(1),
                plant.Staircase(),
                plant.ToTransferFunction(),
                plant.FrequencyResponse([1, 2]),
                plant.Lqr(Identity(2), Identity(1)),
                plant.Simulate([0, 1], _ => [1]),
                plant.Discretize(0.1).MinimumEnergy([1, 1], 3),
                a.Svd(),
                a.QR(),
                a.Eigenvectors(),
                descriptor.Form,
                descriptor.HankelSingularValues(),
                attasi.Reduce(1),
                attasi.Simulate([0, 1], [0, 1], (_, _) => [1]),
                new DescriptorHankelValues([rate], []),
            ];
        }

        foreach ((object first, object same, object other) in Results(0.5).Zip(Results(0.5), Results(0.25)))
        {
            Assert.True(first.Equals(same) && first.GetHashCode() == same.GetHashCode(), $"{first}");
            Assert.False(first.Equals(other), $"{first}");
            Assert.DoesNotMatch(@"`|System\.|Typed\.", first.ToString());
        }
    }

    [Fact]
    public void TheBaseClassHasHankelValuesAndTheH2Norm()
    {
        StateSpace<One, One, One> continuous = ContinuousStateSpace.Create<One, One, One>(
                [
                    [-2],
                ],
                [
                    [1],
                ],
                [
                    [1],
                ]
            ),
            discrete = DiscreteStateSpace.Create<One, One, One>(
                [
                    [0.5],
                ],
                [
                    [1],
                ],
                [
                    [1],
                ],
                [
                    [1],
                ]
            );
        Close(0.25, continuous.HankelSingularValues()[0], 1e-15);
        Close(0.5, continuous.H2Norm(), 1e-15);
        Close(4 / 3.0, discrete.HankelSingularValues()[0], 1e-15);
        Close(Math.Sqrt(7 / 3.0), discrete.H2Norm(), 1e-15);
    }
}

[Dimension("Position", "Speed"), Unit("m", "m/s")]
public partial struct Carriage;

[Dimension(1), Unit("N")]
public partial struct Thrust;
