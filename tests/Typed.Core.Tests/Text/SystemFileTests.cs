using System.Numerics;
using static Typed.Tests.MatBuilder;

namespace Typed.Tests;

/// <summary>Whole systems, from workspaces that hold other things and from model objects.</summary>
public sealed class SystemFileTests : IDisposable
{
    private const string Plant = "A=0 1;-4 -1/B=0;1/C=1 0";

    private readonly string _scratch = Path.GetTempFileName();
    private readonly MatBuilder _file = new();

    public void Dispose() => File.Delete(_scratch);

    [Theory]
    [InlineData(Plant, 0.25)]
    [InlineData($"{Plant}/D=2", 2.25)]
    [InlineData($"{Plant}/Ts=0.01", 0.25)]
    [InlineData($"{Plant}/Ts=0.01/Acl=0 1;-9 -4/Bcl=0;9", 0.25)]
    [InlineData($"{Plant}/D=1 2 3/E=2e11/e=0.3", 0.25)]
    [InlineData($"{Plant}/a=340/b=2/c=0.5/Ad=1 0;0 1/Bd=1;1/InputDelay=0", 0.25)]
    [InlineData("A=0 1;-4 -1/b=0;1/c=1 0/d=2", 2.25)]
    [InlineData("a=0 1;-4 -1/b=0;1/c=1 0/A=0.01", 0.25)]
    [InlineData("a=-2/b=1/c=3/t=0 1 2", 1.5)]
    public void WhatIsUnrelatedNeitherBlocksNorCounts(string workspace, double gain) =>
        Close(gain, ContinuousStateSpace.Load(Save(workspace)).DcGain()[0, 0], 1e-15);

    [Theory]
    [InlineData("a=340/A_m=0 1;-4 -1/B_m=0;1/C_m=1 0", "a (1 by 1), A_m (2 by 2), B_m (2 by 1)")]
    [InlineData("a=1.2/b=1.5/c=900/A_m=0 1;-4 -1/B_m=0;1/C_m=1 0", "either 'a' or 'A_m'")]
    [InlineData("A=130/B=0.9/C=0.42/m=1500", "could be a parameter")]
    [InlineData("a=1.2/b=1.5/m=900", "could be a parameter")]
    [InlineData("A=0 1;-4 -1/B1=0;1/C1=1 0", "'B1' would fit")]
    [InlineData("A=0 1;-4 -1/B=0;1/C1=1 0", "'C1' would fit")]
    [InlineData("A=0 1;-4 -1/b=0;1", "no C")]
    [InlineData("A=0 1;-4 -1/B=0;1/C=1e-6", "'C' does not fit")]
    [InlineData($"{Plant}/e=2 0;0 1", "'e' may or may not")]
    [InlineData($"{Plant}/d=2", "'d' may or may not")]
    [InlineData($"{Plant}/a=1 0;0 2/b=1;1/c=1 1", "could be the system's A")]
    [InlineData($"{Plant}/InputDelay=0.2", "delay")]
    [InlineData($"{Plant}/Ts=-1", "marks a discrete system")]
    public void NoPlantIsGuessed(string workspace, string cause) =>
        Unreadable(() => ContinuousDescriptorSystem.Load(Save(workspace)), cause);

    [Fact]
    public void AStructIsNoMatchForARivalAndKeepsItsDelay()
    {
        MatValue controller = Struct(Variables("A=-1 0;0 -2/B=1;1/C=1 1/Ts=0.1"));
        Unreadable(
            () => DiscreteStateSpace.Load(Save([.. Variables("Ap=0 1;-4 -1/Bp=0;1/Cp=1 0"), ("control", controller)])),
            "several systems"
        );
        Unreadable(
            () => DiscreteStateSpace.Load(Save([.. Variables("A=0 1;-4 -1/B=0;1"), ("control", controller)])),
            "several systems"
        );
        Unreadable(
            () => DiscreteStateSpace.Load(Save([.. Variables($"{Plant}/Ts=0.1"), ("sampled", controller)])),
            "either 'A' or 'sampled.A'"
        );
        Unreadable(
            () => ContinuousStateSpace.Load(Save(("plant", Struct(Variables($"{Plant}/dead_time=2"))))),
            "'plant.dead_time' is a delay"
        );
    }

    [Fact]
    public void ChannelsThatShareAnIntegratorKeepTheirTransferFunctions()
    {
        string path = Save(
            (
                "plant",
                _file.Model(
                    "zpk",
                    "2 1",
                    "0",
                    [
                        (
                            "z",
                            Cells(
                                2,
                                1,
                                Roots(new(-0.048, 1.3), new(-0.048, -1.3)),
                                Roots(new(-2.5, 13), new(-2.5, -13))
                            )
                        ),
                        ("p", Cells(2, 1, Roots(new(-4.4, 84), new(-4.4, -84), 0, 0), Roots(-13, 0))),
                        ("k", Matrix("2; 5.3")),
                    ]
                )
            )
        );
        var plant = ContinuousStateSpace.Load(path);
        Close(2 * ((1.048 * 1.048) + (1.3 * 1.3)) / ((5.4 * 5.4) + (84 * 84)), plant.Transfer(1)[0, 0].Real, 1e-10);
        Assert.Equal((5, 2), (plant.Order, plant.Poles().Count(pole => pole == 0)));
    }

    [Fact]
    public void TheCallerNamesEachMatrix()
    {
        string path = Save("a=340/A_m=0 1;-4 -1/B_m=0;1/C_m=1 0/M=2 0;0 2/Ts=-1");
        Close(0.25, ContinuousStateSpace.Load<Two, One, One>(path, a: "A_m", b: "B_m", c: "C_m").DcGain()[0, 0], 1e-15);
        Assert.Equal(2, DescriptorSystem.Load(path, "A_m", "B_m", "C_m", e: "M").E[1, 1]);
        Unreadable(() => DiscreteStateSpace.Load(path, "A_m", "C_m"), "'C_m' is 1 by 2, but must be 2 by any");
    }

    [Fact]
    public void OutputsMayBeMissingUnlessTheyAreDeclared()
    {
        string path = Save("A=0 1;-4 -1/B=0;1/K=3 4");
        Assert.Equal(0, ContinuousStateSpace.Load(path).C.RowCount);
        Unreadable(
            () => ContinuousStateSpace.Load<Two, One, One>(path),
            "the system has 0 outputs, but 'One' has 1 entry"
        );
    }

    [Fact]
    public void ASampleTimeCountsWhereItBelongsToTheMatrices()
    {
        Assert.Null(DiscreteStateSpace.Load(Save([.. Variables(Plant), ("dt", True())])).SampleTime);
        Unreadable(() => ContinuousStateSpace.Load(_scratch), "'dt' is True");
        Unreadable(() => DiscreteStateSpace.Load(Save($"{Plant}/Ts=0.1/Ad=1 0;0 1/Bd=1;1")), "either 'A' or 'Ad'");
        MatFile.Save(_scratch, ContinuousStateSpace.Load(_scratch).Discretize(0.1));
        Unreadable(() => ContinuousStateSpace.Load(_scratch), "marks a discrete system");
    }

    [Fact]
    public void EverySavedSystemLoads() =>
        Assert.All(
            from n in (int[])[0, 1, 2]
            from m in (int[])[0, 1, 2]
            from p in (int[])[0, 1, 3]
            select (n, m, p),
            size =>
            {
                static AnyMatrix Filled(int rows, int columns, double value) =>
                    AnyMatrix.Create(rows, columns, (i, j) => value * (1 + i + (2 * j)));
                foreach (double direct in (double[])[0, 2])
                {
                    var system = ContinuousStateSpace.Create(
                        Filled(size.n, size.n, -1),
                        Filled(size.n, size.m, 1),
                        Filled(size.p, size.n, 1),
                        Filled(size.p, size.m, direct)
                    );
                    MatFile.Save(_scratch, system);
                    var read = ContinuousStateSpace.Load(_scratch);
                    Assert.Equal((system.A, system.B, system.C, system.D), (read.A, read.B, read.C, read.D));
                }
            }
        );

    [Fact]
    public void ObjectsOfEachClassGiveTheirTransferFunctions()
    {
        string path = Save(Objects());
        Complex s = new(0.3, 0.7);
        Assert.InRange(
            (DiscreteStateSpace.Load(path, "box.sampled").Transfer(s)[0, 0] - (3 / (s - 0.5)) - 1).Magnitude,
            0,
            1e-14
        );
        Assert.Equal(0.1, DiscreteStateSpace.Load(path, "box").SampleTime);
        Assert.InRange(
            (
                ContinuousStateSpace.Load(path, "notch").Transfer(s)[0, 0] - (5 * ((s * s) + 4) / ((s + 1) * (s + 3)))
            ).Magnitude,
            0,
            1e-14
        );
        var pair = ContinuousStateSpace.Load(path, "pair");
        Close(M("-1 0; -2 0.75"), pair.DcGain(), 1e-14);
        Assert.Equal(2, pair.A.RowCount);
        Unreadable(() => ContinuousStateSpace.Load(path), "box.sampled (ss), notch (zpk), pair (tf)");
        Unreadable(() => ContinuousStateSpace.Load(path, "box.sampled"), "is a discrete model");
        Unreadable(() => AnyMatrix.Load(path, "pair"), "load it as a system");
    }

    [Fact]
    public void AnImproperObjectIsADescriptorSystem()
    {
        string path = Save(
            (
                "pid",
                _file.Model(
                    "tf",
                    "1 1",
                    "0",
                    [("num", Cells(1, 1, Matrix("2 3 4"))), ("den", Cells(1, 1, Matrix("0 1 0")))]
                )
            ),
            (
                "lead",
                _file.Model(
                    "zpk",
                    "1 1",
                    "0",
                    [("z", Cells(1, 1, Roots(-2))), ("p", Cells(1, 1, Roots())), ("k", Matrix("3"))]
                )
            )
        );
        Close(9, ContinuousDescriptorSystem.Load(path, "pid").Transfer(2)[0, 0].Real, 1e-14);
        Close(12, ContinuousDescriptorSystem.Load(path, "lead").Transfer(2)[0, 0].Real, 1e-14);
        Unreadable(() => ContinuousStateSpace.Load(path, "pid"), "not proper; load it as a descriptor system");
    }

    [Fact]
    public void NeitherADelayNorAUnitOfTimeIsDropped()
    {
        (string, MatValue)[] lag = [("num", Cells(1, 1, Matrix("0 1"))), ("den", Cells(1, 1, Matrix("1 1")))];
        string path = Save(
            (
                "late",
                _file.Model("tf", "1 1", "0", [.. lag, ("Delay", Struct(("Input", Matrix("0")), ("IO", Matrix("2"))))])
            ),
            ("slow", _file.Model("tf", "1 1", "0", lag, ("TimeUnit_", Word("minutes"))))
        );
        Unreadable(() => ContinuousStateSpace.Load(path, "late"), "has a delay");
        Unreadable(() => ContinuousStateSpace.Load(path, "slow"), "seconds");
        Close(Math.Exp(-2) / 2, DelaySystem.Load<One, One>(path, "late").Transfer(1).Real[0, 0], 1e-15);
    }

    [Theory]
    [InlineData("0")]
    [InlineData("0.1")]
    public void DelaysOnPortsAndOnEntriesAdd(string step)
    {
        (string, MatValue)[] data =
        [
            ("num", Cells(2, 2, Matrix("0 1"), Matrix("0 1"), Matrix("0 1"), Matrix("0 1"))),
            ("den", Cells(2, 2, Matrix("1 1"), Matrix("1 1"), Matrix("1 1"), Matrix("1 1"))),
            ("Delay", Struct(("Input", Matrix("1;0")), ("Output", Matrix("0;2")), ("IO", Matrix("0 4;1 3")))),
        ];
        string path = Save(("plant", _file.Model("tf", "2 2", step, data)));
        AnyMatrix total = M("1 4; 4 5");
        Close(
            AnyMatrix.Create(2, 2, (i, j) => Math.Pow(step == "0" ? Math.Exp(2) : 2, -total[i, j]) / 3),
            (step == "0" ? DelaySystem.Load(path).Transfer(2) : DiscreteStateSpace.Load(path).Transfer(2)).Real,
            1e-12
        );
    }

    [Fact]
    public void AMutatedObjectGivesASystemOrTheLibrarysOwnException()
    {
        byte[] whole = _file.File(Objects());
        ForAll(4000, random =>
        {
            byte[] bytes = [.. whole];
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                bytes[random.Next(128, bytes.Length)] = random.GetItems<byte>(
                    [0, 1, 2, 0x7F, 0xFF, (byte)random.Next(256)],
                    1
                )[0];
            }

            string path = $"{_scratch}.{Environment.CurrentManagedThreadId}",
                variable = random.GetItems(["box", "notch", "pair"], 1)[0];
            File.WriteAllBytes(path, bytes);
            Exception? fault = Record.Exception(() =>
                variable == "box" ? DiscreteStateSpace.Load(path, variable) : ContinuousStateSpace.Load(path, variable)
            );
            File.Delete(path);
            Assert.True(fault is null or MatrixFormatException or AccuracyException, fault?.ToString());
        });
    }

    private static (string, MatValue)[] Variables(string workspace) =>
        [.. workspace.Split('/').Select(variable => variable.Split('=')).Select(parts => (parts[0], Matrix(parts[1])))];

    private static void Unreadable(Func<object> load, string cause) =>
        Assert.Contains(cause, Assert.Throws<MatrixFormatException>(load).Message, StringComparison.Ordinal);

    /// <summary>The pair is [1/(s − 1), 0; 2/(s − 1), 3/(s + 4)], whose unstable pole is one mode.</summary>
    private (string, MatValue)[] Objects() =>
        [
            (
                "box",
                Struct(
                    (
                        "sampled",
                        _file.Model(
                            "ss",
                            "1 1",
                            "0.1",
                            [
                                ("a", Matrix("0.5")),
                                ("b", Matrix("1")),
                                ("c", Matrix("3")),
                                ("d", Matrix("1")),
                                ("e", Empty()),
                            ]
                        )
                    )
                )
            ),
            (
                "notch",
                _file.Model(
                    "zpk",
                    "1 1",
                    "0",
                    [
                        ("z", Cells(1, 1, Roots(new(0, 2), new(0, -2)))),
                        ("p", Cells(1, 1, Matrix("-1; -3"))),
                        ("k", Matrix("5")),
                    ]
                )
            ),
            (
                "pair",
                _file.Model(
                    "tf",
                    "2 2",
                    "0",
                    [
                        ("num", Cells(2, 2, Matrix("0 1"), Matrix("0 4"), Matrix("0"), Matrix("0 3"))),
                        ("den", Cells(2, 2, Matrix("1 -1"), Matrix("2 -2"), Matrix("1"), Matrix("1 4"))),
                    ]
                )
            ),
        ];

    private string Save(string workspace) => Save(Variables(workspace));

    private string Save(params (string, MatValue)[] variables)
    {
        File.WriteAllBytes(_scratch, _file.File(variables));
        return _scratch;
    }
}
