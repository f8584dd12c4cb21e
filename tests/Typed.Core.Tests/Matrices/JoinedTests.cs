using System.Text.Json;

namespace Typed.Tests;

public class JoinedTests
{
    [Fact]
    public void DeclaredPartsAreInline()
    {
        Joined<Body, One> x = new([1, 2], [3]),
            y = [4, 5, 6],
            sum = default;
        Two.By<Joined<Body, One>> gain =
        [
            [1, 0, 1],
            [0, 1, 0],
        ];
        Two result = default;
        Assert.Equal(0, Allocated(() => result = gain * (sum = (2 * x) + y - (-x / 1))));
        Assert.Equal((11, 15), (sum.First.Blood, sum.Second[0]));
        Assert.Equal<Two>([22, 11], result);
        Assert.Equal(x, JsonSerializer.Deserialize<Joined<Body, One>>(JsonSerializer.Serialize(x)));
    }

    [Fact]
    public void OnePartMayBeDynamic()
    {
        Joined<Joined<Dynamic, One>, Body> x = new(new([1, 2], [3]), [4, 5]);
        Assert.Equal("[1, 2, 3, 4, 5] [1, 2] [4, 5]", $"{x} {x.First.First} {x.Second}");
        Assert.Equal<Dynamic>([3], Joined<Body, Dynamic>.FromSpan([1, 2, 3]).Second);
        Refused(
            FailureReason.ShapeMismatch,
            () => Joined<Dynamic, Dynamic>.FromSpan([1, 2]).First,
            "neither part has a declared size"
        );
    }

    [Fact]
    public void BlocksComeBackAsTheyWentIn()
    {
        Body.By<Body> a =
        [
            [1, 2],
            [3, 4],
        ];
        Body.By<One> b =
        [
            [5],
            [6],
        ];
        One.By<Body> c =
        [
            [7, -8],
        ];
        One.By<One> d =
        [
            [9],
        ];
        var whole = a.Beside(b).Above(c.Beside(d));
        Assert.Equal(M("1 2 5; 3 4 6; 7 -8 9"), whole.As<Dynamic, Dynamic>());
        Assert.True(a == whole.Top().Left() && b == whole.Right().Top() && c == whole.Bottom().Left());
        Assert.Equal(M("1 0 0; 0 2 3"), M("1").BlockDiagonal(M("2 3")));
        Refused(FailureReason.NegativeEntry, () => Require.Nonnegative(whole), "whole[One[0], Blood] is -8");
        Refused(FailureReason.NegativeEntry, () => Require.Nonnegative(a.Above(-a)), "[Second.Gut, Gut]");
        Refused(FailureReason.ShapeMismatch, () => M("1 2").Above(M("1")), "'bottom'");
    }
}
