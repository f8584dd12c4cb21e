using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace Typed.Compiler.Tests;

public partial class UnitTests
{
    private static readonly (string Name, string Code)[] Cases =
    [
        .. Heading()
            .Matches(File.ReadAllText(Path.Combine(Build.Root, "tests/Typed.Compiler.Tests/Units/cases.txt")))
            .Select(
                (entry, k) => (entry.Groups["name"].Value, entry.Groups["code"].Value.Replace("Case#", $"Case{k}"))
            ),
    ];

    private static readonly Lazy<ILookup<string, Diagnostic>> Found = new(() =>
    {
        Build build = Rig.With(Cases.Select(item => Unmarked(item.Code)));
        Assert.Empty(build.CompilerFaults());
        return build.Analyze().Where(IsOfUnits).ToLookup(found => found.Location.SourceTree!.FilePath);
    });

    public static TheoryData<string> Names => [.. Cases.Select(item => item.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void JustTheSlipsAreUnderlined(string name)
    {
        int index = Array.FindIndex(Cases, item => item.Name == name);
        Diagnostic[] found = [.. Found.Value[$"/project/File{index}.cs"]];
        string[] expected = [.. Mark().Matches(Cases[index].Code).Select(mark => mark.Groups[1].Value)];
        Assert.True(
            expected.SequenceEqual(
                found.Select(mismatch => mismatch.Location.SourceTree!.GetText().ToString(mismatch.Location.SourceSpan))
            ),
            $"Expected {string.Join(" | ", expected)}, but found:\n{string.Join<Diagnostic>('\n', found)}"
        );
    }

    [Fact]
    public void AMessageNamesTheEntryAndBothUnits()
    {
        (string Code, string Message)[] cases =
        [
            (
                "ContinuousStateSpace.Create<Cart>([[0, 1], [-Damper / Mass, 0]])",
                "a[Speed, Position] must be in 1/s², but Damper / Mass is in 1/s"
            ),
            (
                "Turning(Beat); [Unit(\"Hz\")] const double Beat = 1; static object Turning([Unit(\"rpm\")] double speed) => speed",
                "speed must be in rpm, but Beat is in Hz: 1 Hz is 60 rpm"
            ),
            ("Math.Sin(Tilt)", "The angle of Sin must be in rad, but Tilt is in deg: 1 deg is 0.0174533 rad"),
            (
                "ContinuousStateSpace.Create<Drug>([[-Clearance, 0], [0, -1]]).Discretize(Step)",
                "step must be in h, but Step is in s: 1 s is 0.000277778 h"
            ),
            ("x.Position + x.Speed", "x.Speed must be in m to go with x.Position, but is in m/s"),
            ("x + Plant.A * x", "(Plant.A * x)[Position] must be in m to go with x[Position], but is in m/s"),
            (
                "Math.Exp(Math.Sqrt(Force * Length / Step))",
                "The argument of Exp must have no unit, but Math.Sqrt(Force * Length / Step) is in N^(1/2) m^(1/2)/s^(1/2)"
            ),
            (
                "Sampled.KalmanFilter(1, 1).Covariance * Sampled.A",
                "Sampled.KalmanFilter(1, 1).Covariance cannot multiply Sampled.A: [Position, Position] times [Position, Position] is in m², but [Position, Speed] times [Speed, Position] is in m²/s²"
            ),
            (
                "Sum(Length, Mass); static double Sum(double a, double b) => a + b",
                "In Sum, with these arguments: b must be in m to go with a, but is in kg"
            ),
        ];
        Assert.Equal(
            cases.Select(item => item.Message),
            Rig.With(cases.Select(item => $"object F(Cart x) => {item.Code};"))
                .Analyze()
                .Where(IsOfUnits)
                .Select(found => found.GetMessage())
        );
    }

    [Fact]
    public void EachWayToWriteAUnitMeansTheSame()
    {
        string[][] synonyms =
        [
            ["N s/m", "N*s/m", "N·s·m^-1", "kg/s", "kg s⁻¹", "Mg/ks", "(N / m) s"],
            ["W/(m² K)", "W/m^2 K", "W/m^2/degC", "kg/(s^3 °C)"],
            ["V/Hz^(1/2)", "V s^0.5", "(V^2 s)^(1/2)", "mV ks^1/2 (km/m)^(1/2)"],
            ["mg/L", "g/m^3", "ug/mL", "µg/cm³", "μg/ml"],
            ["kohm", "kΩ", "V/mA", "1/mS"],
            ["1", "rad", "m/m", "deg/°", "% hm/m"],
            ["rpm min", "rpm h (min/h)"],
            ["bar", "hPa km/m", "daN/cm^2"],
            ["kWh", "kW h", "W h km/m"],
        ];
        string[] units = [.. synonyms.SelectMany(group => group)];
        string Sum(IEnumerable<string> terms) =>
            string.Join(" + ", terms.Select(unit => $"U{Array.IndexOf(units, unit)}"));
        Build build = Rig.With(
            string.Concat(units.Select((unit, k) => $"[Unit(\"{unit}\")] const double U{k} = 1;"))
                + string.Concat(synonyms.Select((group, k) => $"double Same{k} => {Sum(group)};"))
                + $"double Different => {string.Join(" * ", synonyms.Skip(1).Select(group => $"({Sum([units[0], group[0]])})"))};"
        );
        Assert.Equal(synonyms.Skip(1).Select(group => $"TYP401 {Sum([group[0]])}"), build.Marks());
    }

    [Fact]
    public void ABadDeclarationIsAnError()
    {
        (string Code, string Message)[] cases =
        [
            (
                "[Unit(\"kgs\")] double _mass;",
                "\"kgs\" is not a unit: 'kgs' is not known; use SI's symbols and prefixes, or deg, rpm, min, h or L"
            ),
            ("[Unit(\"mNms\")] double Damping => 1;", "write a product with a space, as 'mN m s'"),
            ("void F([Unit(\"m/s2\")] double rate) { }", "write a power with '^'"),
            ("[return: Unit(\"m/\")] double F() => 1;", "it ends too soon"),
            ("[Unit(\"(m\")] double _a;", "a ')' is missing"),
            ("[Unit(\"m^\")] double _a;", "'^' cannot stand there"),
            ("[Unit(\"\")] double _a;", "write \"1\" for a pure number"),
            ("[Unit(\"m\", \"s\")] double _a;", "'_a' is a number, but is given 2 units"),
            ("[Unit] double _a;", "'_a' is a number, but is given 0 units"),
            ("[Dimension(3), Unit(\"m\")] partial struct Space;", "'Space' has 3 components, but is given 1 unit"),
            ("[Unit(\"m\")] string _name = \"\";", "'_name' cannot have a unit"),
            ("record R([property: Unit(\"metre\")] double Way);", "'metre' is not known"),
            ("void F() { double a = 1; // [Unit(\"sec\")]\n }", "'sec' is not known"),
            ("void F() { double a = 1; // [Unit(kg)]\n }", "Write the comment as the attribute would be written"),
            ("void F() { double a = 1, b = 2, c = 3; // [Unit(\"m\", \"s\")]\n }", "gives 2 units to 3 locals"),
        ];
        ILookup<string, Diagnostic> found = Rig.With(cases.Select(item => item.Code))
            .Analyze()
            .ToLookup(fault => fault.Location.SourceTree!.FilePath);
        Assert.All(cases, (item, k) =>
        {
            Diagnostic fault = Assert.Single(found[$"/project/File{k}.cs"]);
            Assert.Equal(("TYP004", DiagnosticSeverity.Error), (fault.Id, fault.Severity));
            Assert.Contains(item.Message, fault.GetMessage(), StringComparison.Ordinal);
        });
    }

    [Fact]
    public void TopLevelLocalsNeedNoOtherUseOfTheLibrary() =>
        Assert.Equal(
            ["TYP401 Tilt"],
            new Build(
                "const double Tilt = 30; // [Unit(\"deg\")]\nConsole.WriteLine(Across());\nstatic double Across() => Math.Sin(Tilt);"
            ).Marks()
        );

    [Fact]
    public void NoCutThroughTheCasesMakesAnythingThrow()
    {
        const int Stride = 41;
        IEnumerable<string> cuts = Cases
            .Select(item => Unmarked(item.Code))
            .SelectMany(code => Enumerable.Range(1, code.Length / Stride).Select(k => code[..(k * Stride)]));
        Assert.Contains(Rig.With(cuts).AnalyzeAsBuild(), IsOfUnits);
    }

    [Fact]
    public void EachOfTheLibrarysRulesNamesAMember()
    {
        const BindingFlags Own =
            BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;
        static IEnumerable<string> NamesIn(Type type) =>
            type.GetMembers(Own)
                .SelectMany(member =>
                    ((member as MethodBase)?.GetParameters() ?? [])
                        .SelectMany(parameter => (string[])[parameter.Name!, $"{member.Name}.{parameter.Name}"])
                        .Append(member.Name)
                );
        (Type Type, string Name)[] rules =
        [
            .. from type in typeof(Dynamic).Assembly.GetExportedTypes()
            from attribute in type.CustomAttributes
            where attribute.AttributeType.Name == "UnitRulesAttribute"
            from rule in (IEnumerable<CustomAttributeTypedArgument>)attribute.ConstructorArguments[0].Value!
            select (type, ((string)rule.Value!).Split(':')[0]),
        ];
        Assert.NotEmpty(rules);
        Assert.Empty(
            rules
                .Where(rule => !NamesIn(rule.Type).Contains(rule.Name))
                .Select(rule => $"{rule.Type.Name}: {rule.Name}")
                .ToArray()
        );
    }

    private static bool IsOfUnits(Diagnostic found) => found.Id is "TYP401" or "TYP004";

    private static string Unmarked(string code) => code.Replace("«", "").Replace("»", "");

    [GeneratedRegex(@"^=== (?<name>\S+)\r?\n(?<code>.*?)(?=^===|\z)", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Heading();

    [GeneratedRegex("«(.*?)»")]
    private static partial Regex Mark();
}
