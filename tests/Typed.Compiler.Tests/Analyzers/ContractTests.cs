using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace Typed.Compiler.Tests;

public class ContractTests
{
    private const string Paper = """
        State.By<State> a1 = [[5, -4, 10], [-1, 2, 2], [1, -1, -1]];
        State.By<State> a2 = [[-9, 8, 20], [2, -3, -4], [-2, 2, 3]];
        State.By<Input> b = [[1], [1], [1]];
        """;

    private const string Bad = "[[-1, -0.5], [0, -1]]",
        Good = "[[-1, 0.5], [0, -1]]",
        Inf = "double.PositiveInfinity";

    [Fact]
    public void ThePapersMisprintIsMarkedAtItsEntry()
    {
        var build = Build.WithCommon(Paper + "var plant = AttasiSystem.Create(a1, a2, b);");
        Diagnostic found = Assert.Single(build.Analyze());
        Assert.Equal(
            "'a1' and 'a2' must commute, but (a1*a2 - a2*a1)[0, 2] is 240; they would if a1[0, 2] were -10, or if a2[0, 2] were -20",
            found.GetMessage()
        );
        Assert.Equal(
            ["10", "AttasiSystem.Create(a1, a2, b)", "20"],
            found.AdditionalLocations.Prepend(found.Location).Select(build.TextAt)
        );
        Assert.Equal($"TYP201: {found.GetMessage()}", Assert.Throws<TypedException>(build.Run).Message);
    }

    [Theory]
    [InlineData($"Library.Take({Bad});", "", "-0.5")]
    [InlineData("const double K12 = 1, K10 = 2; Library.Take([[0, -(K12 + K10)], [1.0 / 3, 0]]);", "", "-(K12 + K10)")]
    [InlineData(
        "Library.Take([[0, Math.Cos(Math.PI) * Math.Pow(2, 0.5)], [0, 0]]);",
        "",
        "Math.Cos(Math.PI) * Math.Pow(2, 0.5)"
    )]
    [InlineData("int k = 2; var half = k / 4.0; Library.Take([[0, -half], [0, 0]]);", "", "-half")]
    [InlineData("double k = Library.K; Library.Take([[-k, -0.5], [k, -1]]);", "", "-0.5")]
    [InlineData(
        $"Pair.By<Pair> m; m = {Bad}; var copy = m; Action later = () => Library.Take(copy); later();",
        "",
        "-0.5"
    )]
    [InlineData("Pair top = [1, -0.5]; Pair other = Library.K * top; Library.Take([top, other]);", "", "-0.5")]
    [InlineData($"Matrix<Pair, Pair> heap = {Bad}; Library.Take(heap.Transpose());", "", "-0.5")]
    [InlineData($"Pair.By<Pair> m = {Good}; Library.Take(-m.Transpose() * 2);", "", "0.5")]
    [InlineData(
        $"Pair.By<Pair> m = {Bad}; Library.Take((m + Pair.By<Pair>.Identity - default(Pair.By<Pair>) + Pair.By<Pair>.Zero) / 4);",
        "",
        "-0.5"
    )]
    [InlineData(
        $"Pair.By<Pair> m = {Good}; Library.Take(m * Pair.By<Pair>.Diagonal([Library.K, -1]));",
        "",
        "m * Pair.By<Pair>.Diagonal([Library.K, -1])"
    )]
    [InlineData($"if (args.Length > 1) {{ Library.Take({Bad}); }}", "", "-0.5")]
    [InlineData("Body v = [1, -2]; Library.Take([[0, v.Blood], [v[0], 0]]);", "", "v.Blood")]
    [InlineData("Library.Take(Pair.By<Pair>.Parse(\"[1 -2; 0 1]\"));", "", "\"[1 -2; 0 1]\"")]
    [InlineData("Library.Take(C.M);", $"static class C {{ public static readonly Pair.By<Pair> M = {Bad}; }}", "-0.5")]
    [InlineData(
        "Library.Take(C.M);",
        $"static class C {{ static readonly double K = 0.5; public static Pair.By<Pair> M {{ get; }} = [[0, -K], [0, 0]]; }}",
        "-K"
    )]
    [InlineData(
        "Library.Take(new C().M);",
        $"class C {{ readonly Matrix<Pair, Pair> _m = {Bad}; public Pair.By<Pair> M => _m; }}",
        "-0.5"
    )]
    [InlineData(
        "Library.Take(C.M);",
        $"class C {{ public static Pair.By<Pair> M {{ get {{ Pair top = [0, -0.5]; return [top, [0, 0]]; }} }} }}",
        "-0.5"
    )]
    [InlineData($"_ = new R(Count: 1, Rates: {Bad});", "record R([Metzler] Pair.By<Pair> Rates, int Count);", "-0.5")]
    [InlineData("_ = new D();", $"class C([Metzler] Matrix<Pair, Pair> m); class D() : C({Bad});", "-0.5")]
    [InlineData(
        $"new D().F({Bad});",
        "class C { public virtual void F([Metzler] Pair.By<Pair> m) { } } class D : C { public override void F(Pair.By<Pair> m) { } }",
        "-0.5"
    )]
    [InlineData($"_ = new C {{ M = {Bad} }};", "class C { [Metzler] public Pair.By<Pair> M { get; init; } }", "-0.5")]
    [InlineData("_ = 0;", $"class C {{ [Metzler] public Pair.By<Pair> M = {Bad}; }}", "-0.5")]
    [InlineData("_ = 0;", $"class C {{ [Metzler] public static Pair.By<Pair> M => {Bad}; }}", "-0.5")]
    [InlineData($"F({Bad}); static void F([Metzler] IMatrix<Pair, Pair> m) {{ }}", "", "-0.5")]
    public void TheAnalyzerSeesThrough(string statements, string otherFile, string entry)
    {
        var build = Build.WithCommon(statements, otherFile);
        Assert.Empty(build.CompilerFaults());
        Assert.Equal("TYP202", Assert.Single(build.Analyze()).Id);
        Assert.Contains(entry, build.AnalyzeAsBuild().Select(found => build.TextAt(found.Location)));
    }

    [Theory]
    [InlineData($"Pair.By<Pair> m = {Bad}; m = {Good}; Library.Take(m);", "")]
    [InlineData($"Pair.By<Pair> m = {Bad}; m *= -1; Library.Take(m);", "")]
    [InlineData($"Pair.By<Pair> m = {Bad}; void Mend() => m = default; Mend(); Library.Take(m);", "")]
    [InlineData($"Pair.By<Pair> m = {Bad}; Action mend = () => m = default; mend(); Library.Take(m);", "")]
    [InlineData(
        $"Pair.By<Pair> m = {Bad}; Mend(ref m); Library.Take(m); static void Mend(ref Pair.By<Pair> x) => x = default;",
        ""
    )]
    [InlineData(
        $"Pair.By<Pair> m = {Bad}; m.Mend(); Library.Take(m);",
        "static class E { public static void Mend(this ref Pair.By<Pair> x) => x = default; }"
    )]
    [InlineData(
        $"Pair.By<Pair> m = {Bad}; m.Mend(); Library.Take(m);",
        "static class E { extension(ref Pair.By<Pair> x) { public void Mend() => x = default; } }"
    )]
    [InlineData($"Pair.By<Pair> m = {Bad}; ref var alias = ref m; alias = default; Library.Take(m);", "")]
    [InlineData($"Pair.By<Pair> m = {Bad}; int k; (m, k) = (default, 1); Library.Take(m);", "")]
    [InlineData($"Pair.By<Pair> m; if (args.Length > 0) m = {Bad}; else m = {Good}; Library.Take(m);", "")]
    [InlineData($"Library.Take(args.Length > 0 ? {Bad} : {Good});", "")]
    [InlineData("var s = ContinuousStateSpace.Create<Input>([[1]]); if (s.IsStable()) { s.Balance(); }", "")]
    [InlineData("const double K = -1; if (K >= 0) { Library.Take([[0, K], [0, 0]]); }", "")]
    [InlineData("double k = -1; if (k is < 0) { return; } Library.Take([[0, k], [0, 0]]);", "")]
    [InlineData("double m = 0; Pair x = m == 0 ? [0, 0] : [1 / m, 0];", "")]
    [InlineData("double k = -1; k++; Library.Take([[0, k], [0, 0]]);", "")]
    [InlineData("int k = 1; Library.Take([[0, -(k / 2)], [0, 0]]);", "")]
    [InlineData($"Pair.By<Pair> m = {Bad}; Library.Take(-Library.K * m);", "")]
    [InlineData("Library.Take([[0, Math.Sin(Math.PI / 6) - Math.Sin(Math.PI / 6) - 1e-300 * 0], [0, 0]]);", "")]
    [InlineData(
        "Library.Take(C.M);",
        $"class C {{ public static Pair.By<Pair> M = {Bad}; static C() => M = default; }}"
    )]
    [InlineData(
        "Library.Take(C.M);",
        $"partial class C {{ public static readonly Pair.By<Pair> M = {Bad}; }} partial class C {{ static C() {{ M = default; }} }}"
    )]
    [InlineData(
        "Library.Take(new C().M);",
        $"class C {{ public Pair.By<Pair> M {{ get; }} = {Bad}; public C() {{ this.M = default; }} }}"
    )]
    [InlineData(
        "Library.Take(new C { M = default }.M);",
        $"class C {{ public Pair.By<Pair> M {{ get; init; }} = {Bad}; }}"
    )]
    [InlineData(
        "Library.Take(new C { X = 1 }.M);",
        $"class C {{ public readonly Pair.By<Pair> M = {Bad}; public int X {{ init => M = default; }} }}"
    )]
    [InlineData(
        "C c = new D(); Library.Take(c.M);",
        $"class C {{ public virtual Pair.By<Pair> M => {Bad}; }} class D : C {{ public override Pair.By<Pair> M => default; }}"
    )]
    [InlineData("Library.Take(default(S).M);", $"struct S() {{ public readonly Pair.By<Pair> M = {Bad}; }}")]
    [InlineData(
        "Library.Take(C.A);",
        $"class C {{ public static readonly Pair.By<Pair> A = C.B; static readonly Pair.By<Pair> B = {Bad}; }}"
    )]
    [InlineData(
        "Library.Take(C.A);",
        "class C { public static readonly Pair.By<Pair> A = D.B; } class D { public static readonly Pair.By<Pair> B = C.A; }"
    )]
    [InlineData(
        "_ = D.First; Library.Take(C.A);",
        $"class C {{ static C() {{ }} public static readonly Pair.By<Pair> A = D.B; }} class D {{ public static readonly object First = C.A; public static readonly Pair.By<Pair> B = {Bad}; }}"
    )]
    [InlineData(
        "Library.Take([[0, Math.Cos(3)], [0, 0]]);",
        "static class Math { public static double Cos(double x) => x; }"
    )]
    [InlineData(
        "Pair.By<Pair> m = [[-1, -1e-5], [0, -1]]; Require.Metzler(m, tolerance: 1e-4); Require.Metzler(m, Library.K / 2);",
        ""
    )]
    public void TheAnalyzerIsSilentOnProgramsThatRun(string statements, string otherFile)
    {
        var build = Build.WithCommon(
            statements.Replace("Library.Take(", "Take(", StringComparison.Ordinal)
                + " static void Take([Metzler] Pair.By<Pair> rates) => Require.Metzler(rates);",
            otherFile
        );
        Assert.Empty(build.Marks());
        build.Run();
    }

    [Theory]
    [InlineData(
        "Body.By<Body> a = [[-1, 0], [-0.3, -1]]; ContinuousDiscreteSystem.CreatePositive(a2: a);",
        "TYP202",
        "a2[Blood, Gut] is -0.3"
    )]
    [InlineData("ContinuousDiscreteSystem.CreatePositive<Pair, Input>(b1: [[0], [-2]]);", "TYP203", "b1[1, 0] is -2")]
    [InlineData(
        "ContinuousDiscreteSystem.CreatePositive<Pair, Input>([[0, 1], [0, 0]], [[0, 1], [0, 0]], [[-1, 0], [0, -3]]);",
        "TYP203",
        "(a0 + a1*a2)[0, 1] is -2"
    )]
    [InlineData(
        "ContinuousDiscreteSystem.CreatePositive<Input, Input>(a1: [[1]], a2: [[-1]]);",
        "TYP203",
        "(a0 + a1*a2)[0, 0] is -1"
    )]
    [InlineData("Body dose = [1, -1]; Require.Nonnegative(dose);", "TYP203", "dose[Blood] is -1")]
    [InlineData(
        "ContinuousDiscreteSystem.CreateReachable<Pair, Pair>(b0: [[1, 0], [2, 3]]);",
        "TYP204",
        "b0[1, 0] is 2"
    )]
    [InlineData("ContinuousDiscreteSystem.CreateReachable<Pair, Pair>();", "TYP204", "row 0")]
    [InlineData(
        "ContinuousDiscreteSystem.CreateReachable<Pair, Pair>(a2: [[0, 1], [0, 0]], b0: [[0, 1], [1, 0]]);",
        "TYP205",
        "a2[0, 1] is 1"
    )]
    [InlineData("Require.Symmetric<Pair>([[1, 2], [3, 1]], name: \"q\");", "TYP206", "q[0, 1] is 2 and q[1, 0] is 3")]
    [InlineData(
        "ContinuousDiscreteSystem.Create(b0: Pair.By<Pair>.Identity).MinimumEnergy([1, 1], 1, weight: [[1, 2], [2, 4]]);",
        "TYP206",
        "'weight' must be positive definite"
    )]
    [InlineData("DescriptorSystem.Create<Pair>([[1, 2], [2, 4]], [[3, 6], [1, 2]]);", "TYP301", "det(z*e - a)")]
    [InlineData(
        "Pair.By<Pair> a = [[-1, 1], [1, -1]]; MatrixEquations.SolveLyapunovFactor(a, a);",
        "TYP302",
        "'a' must be Hurwitz"
    )]
    [InlineData(
        "Pair.By<Pair> a = [[0, 1], [-1, 0]]; DiscreteStateSpace.Create(a).HankelSingularValues();",
        "TYP302",
        "HankelSingularValues needs a stable system, but this one has a pole at 0 ± 1i"
    )]
    [InlineData(
        $"var s = AttasiSystem.Create<Input, Input>([[1]], [[-1]], [[1]]); s.ReachabilityGramian({Inf}, 1);",
        "TYP302",
        "'a1' must be Hurwitz"
    )]
    [InlineData(
        $"var s = AttasiSystem.Create<Input, Input>([[1]], [[-1]], [[1]]); s.ControllabilityGramian();",
        "TYP302",
        "'-a2' must be Hurwitz"
    )]
    [InlineData(
        $"var s = AttasiSystem.Create<Input, Input>([[1]], b: [[1]]); s.Gramian(TimeDirection.Backward, TimeDirection.Forward, {Inf}, {Inf});",
        "TYP302",
        "'a2' must be Hurwitz"
    )]
    [InlineData(
        "Pair.By<Pair> i = [[0, 1], [1, 0]]; DescriptorSystem.CreateFromParts(i, i, i, i, i, i);",
        "TYP303",
        "'n' must be nilpotent"
    )]
    [InlineData(
        "ContinuousStateSpace.Pid(100, 0.5).Series(ContinuousStateSpace.PadeDelay(0.01, 1)).Series(ContinuousStateSpace.FromTransferFunction([1], [1, 1, 0])).Feedback().DiscretizeTustin(0.01).H2Norm();",
        "TYP302",
        "± 0.0995i"
    )]
    [InlineData(
        "ContinuousStateSpace.Pid(0.5, 10).Series(ContinuousStateSpace.PadeDelay(0.1, 5)).Series(ContinuousStateSpace.FromTransferFunction([1], [1, 0])).Feedback().Discretize(0.5).H2Norm();",
        "TYP302",
        "± 1.14i"
    )]
    public void TheCompilerAndTheRunTimeSayTheSame(string statements, string id, string fragment)
    {
        var build = Build.WithCommon(statements);
        Diagnostic found = Assert.Single(build.Analyze());
        Assert.Equal(id, found.Id);
        Assert.Contains(fragment, found.GetMessage(), StringComparison.Ordinal);

        // What only the compiler knows follows in parentheses.
        Assert.StartsWith(
            $"{id}: {Regex.Replace(found.GetMessage(), @" \([^()]*\)$", "")}",
            Assert.Throws<TypedException>(build.Run).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void AnEntryElsewhereIsNamedAtTheArgumentAndMarkedOnceInABuild()
    {
        var build = Build.WithCommon(
            "class User { void F() => Library.Take(Model.Rates);\n void G() => Library.Take(2 * Model.Rates); }",
            $"static class Model\n{{\n    public static readonly Pair.By<Pair> Rates = {Bad};\n}}"
        );
        Assert.Equal(["TYP202 Model.Rates", "TYP202 2 * Model.Rates"], build.Marks());
        Assert.EndsWith(
            "rates[0, 1] is -0.5 (at File1.cs, line 3, column 56)",
            build.Analyze()[0].GetMessage(),
            StringComparison.Ordinal
        );
        Assert.Equal(
            ["Model.Rates", "2 * Model.Rates", "-0.5"],
            build.AnalyzeAsBuild().Select(found => build.TextAt(found.Location))
        );
    }

    [Fact]
    public void OneFaultIsNotListedTwiceOnOneLine() =>
        Assert.Single(
            Build
                .WithCommon($"class C {{ static readonly Pair.By<Pair> M = {Bad}; void F() => Library.Take(M); }}")
                .AnalyzeAsBuild()
        );

    [Theory]
    [InlineData("Library.Take(Model.Drift(0.5));", "Model.Drift(0.5)", "File1.cs, line 1, column 74")]
    [InlineData("Model.Use(0.5);", "Model.Use(0.5)", "File1.cs, line 1, column 74")]
    [InlineData(
        "Library.Take(Own(2)); Pair.By<Pair> Own(double k) => [[0, -k], [0, 0]];",
        "Own(2)",
        "File0.cs, line 1, column 59"
    )]
    public void AFaultThroughAHelperIsShownAtTheCallThatSuppliedTheNumbers(string statements, string call, string entry)
    {
        var build = Build.WithCommon(
            statements,
            "static class Model { public static Pair.By<Pair> Drift(double k) => [[0, -k], [0, 0]]; public static void Use(double k) => Library.Take(Drift(k)); }"
        );
        Diagnostic found = Assert.Single(build.AnalyzeAsBuild());
        Assert.Equal([$"TYP202 {call}"], build.Marks());
        Assert.Matches($@"rates\[0, 1\] is -.* \(at {entry}\)$", found.GetMessage());
    }

    [Fact]
    public void RelationsBetweenMembersAreChecked() =>
        Assert.Equal(
            ["TYP201 [[1, 2], [3, 4]]", "TYP201 [[5, 2], [3, 4]]"],
            Build
                .WithCommon(
                    """
                    class C
                    {
                        [CommutesWith(nameof(B))] static readonly Pair.By<Pair> A = [[1, 2], [3, 4]];
                        static readonly Pair.By<Pair> B = [[1, 0], [0, 2]];
                        [CommutesWith(nameof(Y))] Pair.By<Pair> X { get; set; }
                        Pair.By<Pair> Y { get; set; }
                        static C Make() => new() { X = [[5, 2], [3, 4]], Y = B };
                        void Set() => X = A;
                    }
                    """
                )
                .Marks()
        );

    [Fact]
    public void TheReachableDimensionIsInformation()
    {
        var build = Build.WithCommon(
            Paper.Replace("10", "-10", StringComparison.Ordinal)
                + "State.By<Input> thin = [[1], [1], [0]]; AttasiSystem.Create(a1, a2, b); return AttasiSystem.Create(a1, a2, thin).Reachability().Dimension;"
        );
        Diagnostic found = Assert.Single(build.Analyze());
        Assert.Equal(("TYP304", DiagnosticSeverity.Info), (found.Id, found.Severity));
        Assert.EndsWith($"dimension is {build.Run()} of 3", found.GetMessage(), StringComparison.Ordinal);
    }

    [Fact]
    public void OnlyContractsLeftToRunTimeAreMarkedOnRequest()
    {
        const string Source =
            $"double k = Library.K; Library.Take({Good}); Library.Take([[-k, 1], [2, k]]); Library.Take([[0, k], [0, 0]]); ContinuousDiscreteSystem.CreatePositive<Pair, Input>(a2: [[k, 0], [1, k]]);";
        Assert.Empty(Build.WithCommon(Source).Marks());
        Assert.Equal(
            ["TYP901 [[0, k], [0, 0]]"],
            (Build.WithCommon(Source) with { Severities = new() { ["TYP901"] = ReportDiagnostic.Warn } }).Marks()
        );
    }

    [Fact]
    public void SeveritiesAndPragmasApply()
    {
        const string Declare = $"Pair.By<Pair> m = {Bad};",
            Use = "Library.Take(m);",
            Off = "\n#pragma warning disable TYP202\n",
            On = "\n#pragma warning restore TYP202\n";
        Assert.Empty(Build.WithCommon(Off + Declare + On + Use).Marks());
        Assert.Empty(Build.WithCommon(Declare + Off + Use + On).Marks());
        Assert.Equal(
            DiagnosticSeverity.Warning,
            Assert
                .Single(
                    (
                        Build.WithCommon(Declare + Use) with
                        {
                            Severities = new() { ["TYP202"] = ReportDiagnostic.Warn },
                        }
                    ).Analyze()
                )
                .Severity
        );
    }

    [Fact]
    public void EnormousDefinitionsAreLeftToRunTime()
    {
        string chain = string.Concat(
            Enumerable
                .Range(1, 400)
                .Select(k =>
                    $"static double K{k} => K{k - 1} + K{k - 1}; static Pair.By<Pair> M{k} => M{k - 1} * M{k - 1};"
                )
        );

        Assert.Equal(
            ["TYP202 -K3"],
            Build
                .WithCommon(
                    "partial class C { void F() { Library.Take(M400); Library.Take([[0, K60], [0, 0]]); } void G() { Library.Take([[0, -K3], [0, 0]]); } }",
                    $"partial class C {{ static double K0 => 1; static Pair.By<Pair> M0 => {Good}; {chain} }}"
                )
                .Marks()
        );
    }
}
