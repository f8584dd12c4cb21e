// One mistake for each diagnostic. To see them all: dotnet build samples/Gallery
using Typed;

[Dimension(2)] partial struct State;
[Dimension(1)] partial struct Input;
[Dimension(100)] partial struct Mesh;
[Dimension(64)] partial struct Sensor;
[Dimension("Gut", "Blood")] partial struct Body;
[Dimension(0)] partial struct Nothing; // TYP001

sealed record Filter(Sensor.By<Sensor> A, Sensor.By<Sensor> Q, Sensor.By<Sensor> R);

static class Mistakes
{
    private static readonly State.By<State> Stable = [[-1, 1], [0, -2]];
    private static readonly State.By<Input> Push = [[0], [1]];

    public static object TooLargeForTheStack() => Mesh.By<Mesh>.Zero; // TYP002

    public static object TooMuchByValue(in Sensor.By<Sensor> m) => new Filter(m, m, m); // TYP003

    public static double Torque([Unit("Nm")] double load) => load; // TYP004

    public static State.By<State> ShortRow() => [[1, 2], [3]]; // TYP101

    public static object InputMatrixOnItsSide() => MatrixEquations.IntegrateGramian(Stable, Push.Transpose(), 1); // TYP102

    public static double CountedFromOne() => Stable[2, 1]; // TYP103

    public static State DividedByZero() => [1, 1 / 0.0]; // TYP104

    public static State Typo() => State.Parse("[1.5 2.O]"); // TYP105

    public static object StepInWholeNumbers() => ContinuousStateSpace.Create(Stable, Push).Discretize(1 / 100); // TYP106

    public static object TwoClocks() => ContinuousStateSpace.Pid(1, 1).Discretize(0.01).Series(ContinuousStateSpace.Pid(2, 1).Discretize(0.1)); // TYP107

    public static object OnlyColumnsNamed() => Body.By<Body>.Parse("Blood,Gut\n0,-1\n-2,1"); // TYP108

    public static object DriftsThatDoNotCommute() => AttasiSystem.Create(Stable, Stable.Transpose(), Push); // TYP201

    public static object NegativeTransferRate() => ContinuousDiscreteSystem.CreatePositive<Body>(a2: [[-1, 0], [-0.3, -1]]); // TYP202

    public static object DerivativeThatDrains() => ContinuousDiscreteSystem.CreatePositive(a1: State.By<State>.Identity, a2: Stable); // TYP203

    public static object OnePumpForTwoTanks() => ContinuousDiscreteSystem.CreateReachable<State, State>(b0: [[1, 0], [1, 1]]); // TYP204

    public static object CoupledTanks() => ContinuousDiscreteSystem.CreateReachable<State, State>(a2: [[-1, 1], [0, -1]], b0: [[1, 0], [0, 1]]); // TYP205

    public static object FreeInput() => ContinuousDiscreteSystem.Create(b0: Push).MinimumEnergy([0, 1], 1, weight: [[0]]); // TYP206

    public static object RepeatedEquation() => DescriptorSystem.Create<State>(e: [[1, 0], [2, 0]], a: [[0, 1], [0, 2]]); // TYP301

    public static object UnstableForever() => ContinuousStateSpace.Create(-Stable, Push).ReachabilityGramian(); // TYP302

    public static object BackwardPartWithPoles() => DescriptorSystem.CreateFromParts(Stable, Push, Stable, Stable, Push, Stable); // TYP303

    public static object HiddenState() => ContinuousStateSpace.Create(Stable.Transpose(), Push); // TYP304

    public static object RunawayOutOfReach() => MatrixEquations.SolveContinuousRiccati(-Stable.Transpose(), Push, State.By<State>.Identity, Input.By<Input>.Identity); // TYP305

    public static object OnePoleForTwoStates() => ContinuousStateSpace.Create(Stable, Push).PlacePoles([-3]); // TYP306

    public static object PureDerivative() => ContinuousStateSpace.FromTransferFunction([1, 0], [1]); // TYP307

    public static object NoNextState() => DescriptorSystem.Create(a: Stable, b: Push); // TYP308

    public static object GainOfAnIntegrator() => ContinuousStateSpace.Pid(1, integral: 2).DcGain(); // TYP309

    public static double Across([Unit("deg")] double heading) => Math.Sin(heading); // TYP401

    public static void RateFromOutside(double rate) => Require.Metzler<State>([[-1, rate], [0, -1]]); // TYP901
}
