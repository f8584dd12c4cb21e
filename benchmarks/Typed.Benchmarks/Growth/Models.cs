global using AnyContinuous = Typed.ContinuousStateSpace<Typed.Dynamic, Typed.Dynamic, Typed.Dynamic>;
global using AnyDiscrete = Typed.DiscreteStateSpace<Typed.Dynamic, Typed.Dynamic, Typed.Dynamic>;
using System.Numerics;

namespace Typed.Benchmarks.Growth;

/// <summary>Physical models of one size, with as many outputs as inputs, and the arguments that members take.</summary>
internal sealed class Models
{
    /// <summary>Six samples to the period of the fastest mode.</summary>
    public const double Step = 0.01;

    private readonly Random _random;

    public Models(int states, int ports)
    {
        (States, Ports, _random) = (states, ports, new(states + ports));
        (Identity, PortIdentity) = (AnyMatrix.CreateIdentity(states), AnyMatrix.CreateIdentity(ports));
        Basis = Identity + (0.5 * Scattered(states, states));
        (B, C) = (Scattered(states, ports), Scattered(states, ports).Transpose());
        Coupling = Scattered(states, states);
        A = Basis * AnyMatrix.Create(states, states, Modal) * Basis.Inverse();
        (Sampled, Heat) = ((Step * A).Exp(), AnyMatrix.Create(states, states, Conduction));
        Taps = AnyMatrix.Create(states, ports, (i, j) => i == j * states / ports ? 1 : 0);
        Sensors = AnyMatrix.Create(ports, states, (i, j) => j == ((i + 1) * states / ports) - 1 ? 1 : 0);
        State = Dynamic.FromSpan([.. Enumerable.Repeat(1.0, states)]);
        Input = Dynamic.FromSpan([.. Enumerable.Repeat(1.0, ports)]);
        Inputs = [.. Times.Select(InputAt)];
        Poles = [.. Enumerable.Range(0, states).Select(k => Rate(k) * new Complex(-0.03, k % 2 == 0 ? 1 : -1))];
    }

    public int States { get; }

    public int Ports { get; }

    /// <summary>Stops the call that is being timed.</summary>
    public CancellationToken Token { get; set; }

    public AnyMatrix Identity { get; }

    public AnyMatrix PortIdentity { get; }

    /// <summary>A well-conditioned change of basis.</summary>
    public AnyMatrix Basis { get; }

    /// <summary>A dense matrix with a norm near 2.</summary>
    public AnyMatrix Coupling { get; }

    /// <summary>A flexible structure as it is identified: dense, with modes from 1 to 100 rad/s and 2% of damping.</summary>
    public AnyMatrix A { get; }

    public AnyMatrix B { get; }

    public AnyMatrix C { get; }

    /// <summary>The structure's drift over one step.</summary>
    public AnyMatrix Sampled { get; }

    /// <summary>A rod of cells that pass heat to their neighbours, and lose a little to the air.</summary>
    public AnyMatrix Heat { get; }

    /// <summary>An input at the first cell of each equal stretch of the rod.</summary>
    public AnyMatrix Taps { get; }

    /// <summary>An output at the last cell of each, so high frequencies hardly reach it.</summary>
    public AnyMatrix Sensors { get; }

    public Dynamic State { get; }

    public Dynamic Input { get; }

    public Dynamic[] Inputs { get; }

    /// <summary>The structure's poles with half as much damping again.</summary>
    public Complex[] Poles { get; }

    public double[] Times { get; } = [.. Enumerable.Range(0, 100).Select(k => k * Step)];

    public double[] Frequencies { get; } = [.. Enumerable.Range(0, 50).Select(k => Math.Pow(10, (k / 22.0) - 0.75))];

    public Dynamic InputAt(double time) => Math.Sin(3 * time) * Input;

    public AnyContinuous Structure() => ContinuousStateSpace.Create(A, B, C);

    public AnyDiscrete SampledStructure() => DiscreteStateSpace.Create(Sampled, Step * B, C).WithSampleTime(Step);

    public AnyContinuous Rod() => ContinuousStateSpace.Create(Heat, Taps, Sensors);

    /// <summary>Masses of 2 kg on springs of 10 kN/m with dampers. Forces go in, and positions further along come out.</summary>
    public AnyContinuous Chain()
    {
        int masses = States / 2;
        double Spring(int i, int j) =>
            i == j ? -1e4
            : Math.Abs(i - j) == 1 ? 5e3
            : 0;
        return ContinuousStateSpace.Create(AnyMatrix.Create(States, States, (i, j) => i < masses
                    ? (j == i + masses ? 1 : 0)
                : j < masses ? Spring(i - masses, j)
                : (1e-3 * Spring(i, j))
                    - (
                        i == j ? 0.2 : 0
                    )), AnyMatrix.Create(States, Ports, (i, j) => i == masses + (j * masses / Ports) ? 0.5 : 0), AnyMatrix.Create(Ports, States, (i, j) => j == (((i + 1) * masses) - 1) / Ports ? 1 : 0));
    }

    /// <summary>A bank of windowed low-pass filters on one delay line. Half of their zeros lie on the unit circle.</summary>
    public AnyDiscrete Filter() =>
        DiscreteStateSpace
            .Create(
                AnyMatrix.Create(States, States, (i, j) => i == j + 1 ? 1 : 0),
                Taps,
                AnyMatrix.Create(Ports, States, (i, j) => Tap(0.9 + (0.01 * i), j - (0.5 * (States - 1))))
            )
            .WithSampleTime(Step);

    /// <summary>
    /// E and A of a lossy line, whose nodes and coils alternate. One node in four has no capacitor, so its equation is algebraic.
    /// </summary>
    public (AnyMatrix E, AnyMatrix A) Line() =>
        (
            AnyMatrix.Create(States, States, (i, j) => i != j || i % 8 == 6 ? 0 : 0.02 + (0.01 * Math.Sin(i))),
            AnyMatrix.Create(States, States, (i, j) => i == j ? -0.02 - (0.01 * Math.Cos(i))
                : Math.Abs(i - j) == 1 ? j - i
                : 0)
        );

    /// <summary>The line, with each port's current and voltage at the same place.</summary>
    public ContinuousDescriptorSystem<Dynamic, Dynamic, Dynamic> Circuit()
    {
        (AnyMatrix e, AnyMatrix a) = Line();
        return ContinuousDescriptorSystem.Create(e, a, Taps, Taps.Transpose());
    }

    /// <summary>The line under the backward Euler rule.</summary>
    public DescriptorSystem<Dynamic, Dynamic, Dynamic> SampledCircuit()
    {
        (AnyMatrix e, AnyMatrix a) = Line();
        AnyMatrix algebraic = AnyMatrix.Create(States, States, (i, j) => e[i, i] == 0 ? a[i, j] : 0);
        return DescriptorSystem
            .Create(e - (Step * (a - algebraic)), e + algebraic, Step * Taps, Taps.Transpose())
            .WithSampleTime(Step);
    }

    private AnyMatrix Scattered(int rows, int columns) =>
        AnyMatrix.Create(rows, columns, (_, _) => ((2 * _random.NextDouble()) - 1) * Math.Sqrt(3.0 / rows));

    private double Tap(double cutoff, double lag) =>
        Math.Sin(cutoff * lag) / (Math.PI * lag) * (0.54 + (0.46 * Math.Cos(Math.Tau * lag / States)));

    private double Rate(int state) => 1 + (99.0 * (state / 2) / ((States / 2) - 1));

    private double Modal(int i, int j) => i / 2 != j / 2 ? 0 : Rate(i) * (i == j ? -0.02 : j - i);

    private double Conduction(int i, int j) =>
        i == j ? -0.05 - (i == 0 || i == States - 1 ? 20 : 40)
        : Math.Abs(i - j) == 1 ? 20
        : 0;
}
