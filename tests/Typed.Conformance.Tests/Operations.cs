using DynamicMatrix = Typed.Matrix<Typed.Dynamic, Typed.Dynamic>;

namespace Typed.Conformance.Tests;

/// <summary>What each <c>op</c> of the reference cases means in the public API.</summary>
internal static class Operations
{
    public static Dictionary<string, object> Run(string operation, CaseInput input) =>
        operation switch
        {
            "exp" => new() { ["result"] = Rows(input["A"].Matrix.Exp()) },
            "lyapunov" => new() { ["X"] = Rows(MatrixEquations.SolveLyapunov(input["A"].Matrix, input["Q"].Matrix)) },
            "stein" => new() { ["X"] = Rows(MatrixEquations.SolveStein(input["A"].Matrix, input["Q"].Matrix)) },
            "gramian" => new()
            {
                ["W"] = Rows(
                    ContinuousStateSpace
                        .Create(input["A"].Matrix, input["B"].Matrix)
                        .ReachabilityGramian(input["horizon"].Number)
                ),
            },
            "delay-loop" => LoopOperations.DelayLoop(input),
            "delay-step" => LoopOperations.DelayStep(input),
            "delay-sample" => LoopOperations.DelaySample(input),
            "disk-margin" => LoopOperations.DiskMargin(input),
            "undiscretize" => LoopOperations.Undiscretize(input),
            "kalman-run" => RunningOperations.Filter(input),
            "roesser-stable" => SynthesisOperations.RoesserStability(input),
            "fornasini-stable" => new()
            {
                ["stable"] = FornasiniMarchesiniSystem.Create(input["A1"].Matrix, input["A2"].Matrix).IsStable(),
            },
            "roesser-state" => SynthesisOperations.RoesserOutputs(input),
            "positive-gain" => SynthesisOperations.PositiveGains(input),
            "positive-stabilize" => SynthesisOperations.PositiveFeedback(input),
            "hinf-synthesis" => SynthesisOperations.HInfinity(input),
            "mpc" => RunningOperations.Plan(input),
            "hankel" => new() { ["values"] = Hankel(input) },
            "reachable-dimension" => new()
            {
                ["dimension"] = ContinuousStateSpace
                    .Create(input["A"].Matrix, input["B"].Matrix)
                    .Reachability()
                    .Dimension,
            },
            "attasi-dimension" => new() { ["dimension"] = Attasi(input).Reachability().Dimension },
            "attasi-gramian" => new()
            {
                ["W"] = Rows(
                    Attasi(input)
                        .Gramian(
                            (TimeDirection)input["signs"].Numbers[0],
                            (TimeDirection)input["signs"].Numbers[1],
                            input["horizons"].Numbers[0],
                            input["horizons"].Numbers[1]
                        )
                ),
            },
            "attasi-varying" => Varying(input),
            "hybrid-positive" => new() { ["positive"] = Hybrid(input).Positivity().Holds },
            "hybrid-stable" => new()
            {
                ["stable"] = ContinuousDiscreteSystem
                    .Create(input["A0"].Matrix, input["A1"].Matrix, input["A2"].Matrix)
                    .IsStable(),
            },
            "hybrid-state" => new() { ["state"] = HybridState(input).ToArray() },
            "hybrid-energy" => Steering(
                input,
                Hybrid(input)
                    .MinimumEnergy(input["xf"].Vector, input["tf"].Number, (int)input["q"].Number, input["Q"].Matrix)
            ),
            "hybrid-bounded" => Steering(
                input,
                Hybrid(input)
                    .BoundedMinimumEnergy(
                        input["xf"].Vector,
                        input["tf"].Number,
                        (int)input["q"].Number,
                        input["upper"].Numbers,
                        input["Q"].Matrix
                    )
            ),
            "descriptor" => Descriptor(input),
            "care" or "dare" => DesignOperations.Riccati(input, discrete: operation == "dare"),
            "place" or "place-large" => DesignOperations.Place(input),
            "hinf" => DesignOperations.Norm(input),
            "zeros" => DesignOperations.Zeros(input),
            "margins" => DesignOperations.Margins(input),
            _ => throw new NotSupportedException($"The op '{operation}' is unknown"),
        };

    public static double[][] Rows(DynamicMatrix matrix) =>
        [.. Enumerable.Range(0, matrix.RowCount).Select(row => matrix.Row(row).ToArray())];

    private static DynamicMatrix Polynomial(IEnumerable<DynamicMatrix> coefficients, double time) =>
        coefficients.Reverse().Aggregate((sum, next) => (time * sum) + next);

    private static Dynamic Polynomial(IEnumerable<Dynamic> coefficients, double time) =>
        coefficients.Reverse().Aggregate((sum, next) => (time * sum) + next);

    private static Dynamic[] Vectors(CaseInput list) => [.. list.Items.Select(item => item.Vector)];

    private static DynamicMatrix[] Matrices(CaseInput list) => [.. list.Items.Select(item => item.Matrix)];

    private static IReadOnlyList<double> Hankel(CaseInput input)
    {
        (DynamicMatrix a, DynamicMatrix b, DynamicMatrix c) = (input["A"].Matrix, input["B"].Matrix, input["C"].Matrix);
        bool discrete = input["time"].Element.ValueEquals("discrete");
        if (input.Has("E"))
        {
            (a, b) = (input["E"].Matrix.Solve(a), input["E"].Matrix.Solve(b));
        }

        return discrete
            ? DiscreteStateSpace.Create(a, b, c).HankelSingularValues()
            : ContinuousStateSpace.Create(a, b, c).HankelSingularValues();
    }

    private static AttasiSystem<Dynamic, Dynamic, Dynamic> Attasi(CaseInput input) =>
        AttasiSystem.Create(input["A1"].Matrix, input["A2"].Matrix, input["B"].Matrix);

    private static Dictionary<string, object> Varying(CaseInput input)
    {
        DynamicMatrix[] a1 = Matrices(input["A1"]),
            a2 = Matrices(input["A2"]);
        DynamicMatrix[][] b = [.. input["B"].Items.Select(Matrices)];
        Dynamic[][] u = [.. input["u"].Items.Select(Vectors)];
        var system = AttasiSystem.CreateVarying(
            t => Polynomial(a1, t),
            t => Polynomial(a2, t),
            (t1, t2) => Polynomial(b.Select(row => Polynomial(row, t2)), t1)
        );
        Interval time1 = new(input["from"].Numbers[0], input["to"].Numbers[0]),
            time2 = new(input["from"].Numbers[1], input["to"].Numbers[1]);
        return new()
        {
            ["reachability"] = Rows(system.ReachabilityGramian(time1, time2).Value),
            ["controllability"] = Rows(system.ControllabilityGramian(time1, time2).Value),
            ["state"] = system
                .SimulateAt(
                    time1,
                    time2,
                    (t1, t2) => Polynomial(u.Select(row => Polynomial(row, t2)), t1),
                    input["x0"].Vector
                )
                .State.ToArray(),
        };
    }

    private static ContinuousDiscreteSystem<Dynamic, Dynamic> Hybrid(CaseInput input) =>
        ContinuousDiscreteSystem.Create(
            input["A0"].Matrix,
            input["A1"].Matrix,
            input["A2"].Matrix,
            input["B0"].Matrix,
            input["B1"].Matrix,
            input["B2"].Matrix
        );

    private static Dynamic HybridState(CaseInput input)
    {
        Dynamic[] boundary = Vectors(input["boundaryInTime"]),
            starts = Vectors(input["boundaryInIndex"]);
        Dynamic[][] u = [.. input["u"].Items.Select(Vectors)];
        return Hybrid(input)
            .SimulateAt(
                input["t"].Number,
                starts.Length,
                (t, pass) => Polynomial(u[pass], t),
                t => Polynomial(boundary, t),
                pass => starts[pass - 1]
            );
    }

    private static Dictionary<string, object> Steering(CaseInput input, PassSteering<Dynamic, Dynamic> steering) =>
        new()
        {
            ["energy"] = steering.Energy,
            ["input"] = input["at"]
                .Numbers.Select(time =>
                    Enumerable
                        .Range(0, steering.Passes + 1)
                        .SelectMany(pass => steering.Input(time, pass).ToArray())
                        .ToArray()
                )
                .ToArray(),
        };

    private static Dictionary<string, object> Descriptor(CaseInput input)
    {
        var system = DescriptorSystem.Create(
            input["E"].Matrix,
            input["A"].Matrix,
            input["B"].Matrix,
            input["C"].Matrix
        );
        DescriptorHankelValues values = system.HankelSingularValues();
        return new()
        {
            ["forwardOrder"] = system.Form.ForwardOrder,
            ["index"] = system.Form.Index,
            ["forwardHankel"] = values.Forward,
            ["backwardHankel"] = values.Backward,
            ["transfer"] = Rows(system.Transfer(input["z"].Number).Real),
        };
    }
}
