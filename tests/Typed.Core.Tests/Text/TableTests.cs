using System.Text;

namespace Typed.Tests;

/// <summary>Tables in which a label looks like data, or data like a label.</summary>
public partial class TableTests
{
    private const string Log =
        "Run of the rig\nstamp;time [s];note;Speed (rad/s)\n2026-01-05 10:00;0,5;;2\n2026-01-05 10:01;1,5;\"warm; dry\";4,25\n";

    [MatrixFile("Text/data/rates.csv", Columns = ["Blood"])]
    private static partial Matrix<Dynamic, Dynamic> Picked { get; }

    [Theory]
    [InlineData(" angle speed\n0 1 2\n1 3 4", "labels or entries")]
    [InlineData("V1 V2\n1 0.5 2\n2 3 4", "labels or entries")]
    [InlineData("Gain\n1 0.5\n2 0.25", "labels or entries")]
    [InlineData(",index,u\n0,7,1.5\n1,9,2.5", "more row numbers")]
    [InlineData("\"0.1\",\"10\"\n1,2", "in quotes")]
    [InlineData("Dose [mg]\n12,5\n7,25", "one number or two")]
    [InlineData("-g/l,b\n0,1", "'-g/l' is not a number")]
    [InlineData("w^2,2*zeta*w\n0,1", "not a number")]
    [InlineData("u\ty\n1.5\t2.5\n\t\n3.5\t4.5", "this row is empty")]
    [InlineData("a,Inf\nb,2", "not a finite number")]
    public void WhatCouldBeReadInTwoWaysIsRefused(string text, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<MatrixFormatException>(() => AnyMatrix.Load(Stream(text))).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("\"0\",\"1\"\n1,2\n3,4")]
    [InlineData(",Sus,Inf\nSus,1,2\nInf,3,4")]
    [InlineData("Inf,Rec\n1,2\n3,4")]
    [InlineData("NA,1,2\nEU,3,4")]
    [InlineData("Drift matrix\n1,2\n3,4")]
    [InlineData("x/m,v/(m/s)\n1,2\n3,4")]
    public void LabelsAreLeftOut(string text) => Assert.Equal(M("1 2; 3 4"), AnyMatrix.Load(Stream(text)));

    [Fact]
    public void ADeclaredSizeTellsRowNumbersFromEntries() =>
        Assert.Equal<Two.By<Two>>(
            [
                [0.5, 2],
                [3, 4],
            ],
            Two.By<Two>.Load(Stream("V1 V2\n1 0.5 2\n2 3 4"))
        );

    [Fact]
    public void ARangeWithoutAnIncrementHasALength() =>
        Assert.Equal(M("7 7"), AnyMatrix.Parse("# name: r\n# type: range\n# base, length, increment\n7 2 0"));

    [Theory]
    [InlineData("Blood,1,2\nGut,3,4", "3 4; 1 2")]
    [InlineData("# Blood Gut\n1,2\n3,4", "2 1; 4 3")]
    public void LabelsOnOneSideOrderItInATextButNotInAFile(string text, string expected)
    {
        Assert.Equal(M(expected).ToArray(), Body.By<Body>.Parse(text).ToArray());
        Assert.Contains(
            "label both",
            Assert.Throws<MatrixFormatException>(() => Body.By<Body>.Load(Stream(text))).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(Log)]
    [InlineData("   time  speed [rpm]\n0   0.5            2\n1   1.5         4.25")]
    [InlineData("time,note,speed\ns,,m/s\n0.5,\"two\nlines\",2\n#1,,3\n1.5,,4.25")]
    [InlineData("# time speed other\n0.5 2 nan\n1.5 4.25 nan\n# end")]
    [InlineData("\"time\",\"speed\"\n\"1\",0.5,2\n\"2\",1.5,4.25")]
    [InlineData(",time,speed,\n,[s],[1/s],\n0,0.5,2,\n1,1.5,4.25,\n,,,")]
    [InlineData("| time | speed |\n|---|---|\n| 0.5 | 2 |\n| 1.5 | 4.25 |")]
    public void ColumnsArePickedByName(string text) =>
        Assert.Equal(M("2 0.5; 4.25 1.5"), AnyMatrix.LoadColumns(Stream(text), ["speed", "time"]));

    [Theory]
    [InlineData(Log, "torque", "there is no column 'torque'; this line has 'stamp', 'time [s]'")]
    [InlineData("   time  motor u\n0   0.5        2\n1   1.5        4", "u", "a blank in it")]
    [InlineData("time;u;v\n1;1.200;0,5\n2;980;1,5", "u", "one decimal mark")]
    [InlineData("name,time,u\nshut,1,2\n% open,3,4", "u", "comment or a labelled row")]
    [InlineData("time,u\n0.5,1.0\n,", "u", "the cell is empty")]
    [InlineData(Log, "note", "the cell is empty")]
    [InlineData("time,u,u\n1,2,3", "u", "several columns")]
    [InlineData("time,u\n1,2,5\n2,3,5", "u", "this row has 3 entries")]
    [InlineData("name,time,u\na,1,2\nTotal,1,2", "u", "sum")]
    public void AColumnThatIsInDoubtIsRefused(string text, string name, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<MatrixFormatException>(() => AnyMatrix.LoadColumns(Stream(text), ["time", name])).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void ColumnsArePickedAtCompileTimeToo() =>
        Assert.Equal(
            AnyMatrix.LoadColumns(Path.Combine(AppContext.BaseDirectory, "Text/data/rates.csv"), ["Blood"]),
            Picked
        );

    [Fact]
    public void AMutatedLogGivesItsColumnsOrTheLibrarysOwnException() => ForAll(3000, random =>
        {
            char[] text = [.. Log];
            for (int edits = random.Next(1, 5); edits > 0; edits--)
            {
                text[random.Next(text.Length)] = random.GetItems<char>("\n;,\" #%\t|1", 1)[0];
            }

            Assert.True(
                Record.Exception(() => AnyMatrix.LoadColumns(Stream(new(text)), ["speed", "time"]))
                    is null
                        or MatrixFormatException,
                new(text)
            );
        });

    private static MemoryStream Stream(string text) => new(Encoding.UTF8.GetBytes(text));
}
