using System.Numerics;
using System.Text.Json;
using static Typed.ContinuousStateSpace;
using Response = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;

namespace Typed.Tests;

/// <summary>Holds each operation to the frequency responses of its parts, in MathNet's complex arithmetic.</summary>
public class AlgebraTests
{
    private static readonly Complex Point = new(0.3, 1.7);

    [Fact]
    public void OperatorsActOnTheResponses() => ForAll(20, random =>
        {
            (AnyContinuous g, AnyContinuous h, AnyContinuous other) = (
                Draw(random, 2, 3),
                Draw(random, 3, 2),
                Draw(random, 2, 3)
            );
            AnyMatrix k = random.Matrix(2, 3);
            Same(At(g) * At(h), At(g * h));
            Same((2 * At(g)) - (At(other) / 4) + At(g), At((2 * g) - (other / 4) + g));
            Same(Eye(2) - (At(g) * At(h)), At(1 - (g * h)));
            Same((At(g) * At(h)) - (3 * Eye(2)), At((g * h) - 3));
            Same(-At(g), At(-g));
            Same((Of(k) * At(h) * Of(k)) + Of(k), At((k * h * k) + k));
            Same(Of(k) - At(g), At(k - g));
            Same(At(g) - Of(k), At(g - k));
            Same(At(g).Append(At(other)), At(g.Beside(other)));
            Same(At(g).Stack(At(other)), At(g.Above(other)));
            Same(At(g).DiagonalStack(At(h)), At(g.BlockDiagonal(h)));
            Same(Response.Build.DenseOfColumnVectors(At(g).Column(2), At(g).Column(0)), At(g.PickInputs(2, 0)));
            Same(At(g).SubMatrix(1, 1, 0, 3), At(g.PickOutputs(1)));
            Same(
                At(g),
                At(
                    FromTransferFunctions([
                        [g[0, 0], g[0, 1], g[0, 2]],
                        [g[1, 0], g[1, 1], g[1, 2]],
                    ])
                )
            );
            Same((At(g) * At(h)).Inverse(), At((g * h).Inverse()));
        });

    [Fact]
    public void LoopsSolveTheirEquations() => ForAll(20, random =>
        {
            (AnyContinuous g, AnyContinuous h, AnyContinuous single) = (
                Draw(random, 2, 3),
                Draw(random, 3, 2),
                Draw(random, 1, 1)
            );
            Response s = (Eye(2) + (At(g) * At(h))).Inverse();
            var loops = g.Sensitivities(h);
            Same(s, At(loops.Sensitivity));
            Same(Eye(2) - s, At(loops.ComplementarySensitivity));
            Same(s * At(g), At(loops.Load));
            Same(At(h) * s, At(loops.Noise));
            Same((Eye(2) - (At(g) * At(h))).Inverse() * At(g), At(g.Feedback(h, FeedbackSign.Positive)));

            Response back = Response.Build.Dense(3, 2);
            back[2, 1] = At(single)[0, 0];
            Response partial = (Eye(2) - (At(g) * back)).Inverse() * At(g);
            Same(partial, At(g.Feedback(single, FeedbackSign.Positive, outputs: [1], inputs: [2])));
            Same(
                partial.SubMatrix(0, 1, 0, 2),
                At(g.WithPorts<Joined<Two, One>, Joined<One, One>>().LowerLinearFractional(single))
            );
            Same(
                At(g.Feedback(Gain(0.1), FeedbackSign.Positive, [1], [2])),
                At(g.Feedback(0.1, FeedbackSign.Positive, [1], [2]))
            );
            Same(At(g.Feedback(-h.D)), At(g.Feedback(h.D, FeedbackSign.Positive)));
            Same(s.SubMatrix(1, 1, 1, 1), At(1 - (g * h).LoopAt(1).Feedback()));
        });

    [Fact]
    public void EveryKindOfSystemHasTheAlgebra() => ForAll(10, random =>
        {
            (AnyContinuous g, AnyContinuous h) = (Draw(random, 2, 2), Draw(random, 2, 2));
            (AnyDiscrete sampled, AnyDiscrete filter) = (g.Discretize(0.2), h.Discretize(0.2));
            var descriptor = ContinuousDescriptorSystem.Create(Diagonal(g.Order, k => k), g.A, g.B, g.C, g.D);
            var discrete = DescriptorSystem.Create(descriptor.E, g.A, g.B, g.C, g.D);
            static Response Expected(Response one, Response other) =>
                (Eye(2) + (one * other)).Inverse() * (one - (2 * other));
            Same(
                Expected(At(sampled), At(filter)),
                At(sampled.Sensitivities(filter).Sensitivity * (sampled - (2 * filter)))
            );
            Same(Expected(At(descriptor), At(h)), At(descriptor.Sensitivities(h).Sensitivity * (descriptor - (2 * h))));
            Same(
                Expected(At(filter), At(discrete)),
                At(filter.Sensitivities(discrete).Sensitivity * (filter - (2 * discrete)))
            );
            Same(At(discrete).Inverse(), At(discrete.Inverse()));
            Assert.Equal(0.2, (1 - (discrete * filter))[0, 1].SampleTime);

            var late = g.WithInputDelay(0.5, 0).WithOutputDelay(0.25);
            Response delayed =
                Complex.Exp(-0.25 * Point)
                * At(g)
                * Response.Build.DenseOfDiagonalArray([Complex.Exp(-0.5 * Point), 1]);
            Same(
                Expected(delayed, At(descriptor)),
                Of((late.Sensitivities(descriptor).Sensitivity * (late - (2 * descriptor))).Transfer(Point))
            );
        });

    [Fact]
    public void AnIdealPidClosesAProperLoop()
    {
        // (s + 1)²/s on 1/(s + 1)² is 1/s, which closes to 1/(s + 1).
        var pid = ContinuousDescriptorSystem.Pid(2, 1, 1);
        var loop = FromTransferFunction([1], [1, 2, 1]) * pid;
        Assert.False(pid.IsProper);
        Close(90, loop.Margins().PhaseMargin, 1e-12);
        Close(Math.Log(9), loop.Feedback().StepMetrics().RiseTime!.Value, 1e-7);
        Same(At(pid), At(FromTransferFunction([1, 0], [1, 2, 1]).ToDescriptor().Inverse()));
        Same(At(pid), At(ContinuousDescriptorSystem.FromTransferFunction([1, 2, 1], [1, 0])));
        Refused(FailureReason.NotProper, () => Hidden(FromTransferFunction([1], [1, 1])).Inverse(), "ToDescriptor");
        Refused(
            FailureReason.NoUniqueSolution,
            () => Hidden(Gain(M("1 2; 2 4"))).ToDescriptor().Inverse(),
            "no inverse"
        );
    }

    [Fact]
    public void ACascadeOfTwoControllersKeepsThePlantsState()
    {
        var plant = Create<Body, One, One>(
            [
                [-1, 0],
                [1, -2],
            ],
            [
                [1],
                [0],
            ],
            [
                [0, 1],
            ]
        );
        var inner = Pid(1, 1, 0.1, 0.1).Series(plant).Feedback(FromTransferFunction([1], [0.1, 1]));
        var closed = Pid(0.5, 0.2).Series(inner).Feedback().Discretize(0.1);
        var stored = JsonSerializer.Deserialize<
            DiscreteStateSpace<Joined<Dynamic, Joined<Joined<Dynamic, Body>, Dynamic>>, One, One>
        >(JsonSerializer.Serialize(closed))!;
        foreach (var system in new[] { closed, stored, DiscreteStateSpace.Create(closed.A, closed.B, closed.C) })
        {
            var last = system.Simulate([.. Enumerable.Repeat(1.0, 3000)]).States[^1];
            Close([2, 1], last.Second.First.Second.ToArray(), 1e-9);
            Assert.Equal([1, 2, 1], (int[])[last.First.Size, last.Second.First.First.Size, last.Second.Second.Size]);
            Close(2, ((system.A * last) + last).Second.First.Second.Blood, 1e-1);
            Close(plant.C, system.C.Right().Left().Right(), 0);
        }

        Assert.Equal(2, new Joined<Dynamic, Dynamic>([1], [2, 3]).Second.Size);
        Refused(FailureReason.ShapeMismatch, () => Joined<Dynamic, Dynamic>.FromSpan([1, 2]).First, "where they meet");
    }

    [Fact]
    public void PortsAreFoundByNameAndByPart()
    {
        var plant = Create<Body, Joined<One, Two>, Body>(
            [
                [-1, 0],
                [0, -2],
            ],
            [
                [1, 2, 3],
                [4, 5, 6],
            ],
            Body.By<Body>.Identity
        );
        Close(2, plant["Blood", "One"].DcGain()[0, 0], 1e-15);
        Close(3, plant.DcGain("Blood", 2), 1e-15);
        Close(M("2 3; 5 6"), plant.SecondInputs().B, 0);
        Close(M("1; 4"), plant.FirstInputs().B, 0);
        Close(M("1 0"), plant.PickOutputs(0).Above(plant.PickOutputs(1)).FirstOutputs().C.Left(), 0);
        Refused(FailureReason.IndexOutOfRange, () => plant.PickOutputs(Hidden("Liver")), "Gut");
        Refused(FailureReason.IndexOutOfRange, () => plant.PickInputs(Hidden(3)));
        Refused(
            FailureReason.InvalidArgument,
            () => Hidden(plant).Feedback(Gain(M("1 1")), outputs: [0, 0], inputs: [0]),
            "twice"
        );
        Refused(FailureReason.ShapeMismatch, () => Hidden(Pid(1)).Series(plant.SecondInputs()), "2 inputs");
#pragma warning disable TYP102
        Refused(FailureReason.ShapeMismatch, () => plant.SecondInputs() * plant, "must go from Body");
#pragma warning restore TYP102
    }

    [Fact]
    public void ASharedIntegratorCountsOnce()
    {
        AnyContinuous tank = FromTransferFunction([1], [1, 0]);
        Assert.Equal(
            1,
            FromTransferFunctions([
                [tank, -2 * tank],
            ]).Order
        );
        Refused(FailureReason.ShapeMismatch, () => FromTransferFunctions([
                [tank, tank],
                [tank],
            ]));
    }

    [Fact]
    public void SmallThingsNeedNoCodeByHand()
    {
        var plant = Create<Body, Two, Body>(
            [
                [-1, 0],
                [1, -2],
            ],
            [
                [1, 1],
                [0, 2],
            ],
            Body.By<Body>.Identity
        );
        Matrix<Two, Body> inverse = plant.DcGain().InverseMap();
        Close(Identity(2), plant.DcGain() * inverse, 1e-15);
        Close(inverse.Column(1), plant.DcGain().SolveMap(Body.FromSpan([0, 1])), 1e-15);
        Assert.Equal(plant.Lqr(Body.By<Body>.Identity, 3 * Two.By<Two>.Identity), plant.Lqr(1, 3));

        AnyDiscrete sampled = FromTransferFunction([1], [1, 1]).Discretize(0.5);
        Assert.Equal(
            sampled.KalmanFilter(
                [
                    [2],
                ],
                [
                    [3],
                ]
            ),
            sampled.KalmanFilter(2, 3)
        );
        Close(1 - Math.Exp(-0.5), sampled.Simulate([1, 1]).Outputs[1][0], 1e-15);
        FrequencyCurve curve = sampled.Bode([2]).Channel();
        Close(0, (sampled.TransferAtFrequencies([2])[0][0, 0] - curve.Points[0]).Magnitude, 1e-15, 1);
        Assert.Equal(sampled.FrequencyResponse([1])[0], sampled.TransferAtFrequencies([2])[0]);
        Close(20 * Math.Log10(curve.Magnitudes[0]), curve.Decibels[0], 1e-15);
    }

    private static AnyContinuous Draw(Random random, int outputs, int inputs)
    {
        int n = random.Next(1, 4);
        return Create(
            random.Hurwitz(n),
            random.Matrix(n, inputs),
            random.Matrix(outputs, n),
            random.Matrix(outputs, inputs)
        );
    }

    private static Response Eye(int order) => Response.Build.DenseIdentity(order);

    private static Response Of(AnyMatrix matrix) =>
        Response.Build.Dense(matrix.RowCount, matrix.ColumnCount, (i, j) => matrix[i, j]);

    private static Response Of<TOutput, TInput>(TransferMatrix<TOutput, TInput> value)
        where TOutput : struct, IDimension<TOutput>
        where TInput : struct, IDimension<TInput> =>
        Response.Build.Dense(value.Real.RowCount, value.Real.ColumnCount, (i, j) => value[i, j]);

    private static Response At<TState, TInput, TOutput>(ILinearSystem<TState, TInput, TOutput> system)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => Of(system.Transfer(Point));

    private static void Same(Response expected, Response actual) =>
        Close(0, (expected - actual).FrobeniusNorm(), 1e-8, expected.FrobeniusNorm());
}
