// The example of Prepeliță and Vasilache (2020). The paper displays a1[0, 2] as 10: try that, and the build fails.
using Typed;
using static Typed.TimeDirection;

State.By<State> a1 = [[5, -4, -10], [-1, 2, 2], [1, -1, -1]];
State.By<State> a2 = [[-9, 8, 20], [2, -3, -4], [-2, 2, 3]];
State.By<Input> b = [[1], [1], [1]];

var plant = AttasiSystem.Create(a1, a2, b);
Console.WriteLine($"Controllability Gramian C on the unit square:\n{plant.ControllabilityGramian(1, 1):F3}\n");
Console.WriteLine($"Reachability Gramian G1:\n{plant.ReachabilityGramian(1, 1):F3}\n");
Console.WriteLine($"G2:\n{plant.Gramian(Forward, Backward, 1, 1):F2}\n");
Console.WriteLine($"G3:\n{plant.Gramian(Backward, Forward, 1, 1):F5}\n");

foreach (State.By<Input> input in (State.By<Input>[])[b, [[1], [1], [0]]])
{
    SubspaceVerdict<State> verdict = AttasiSystem.Create(a1, a2, input).Reachability();
    Console.WriteLine($"With B = {input.Column(0)}: {(verdict.Holds ? "reachable" : "not reachable")}, dimension {verdict.Dimension} of {State.Size}");
}

[Dimension(3)] partial struct State;
[Dimension(1)] partial struct Input;
