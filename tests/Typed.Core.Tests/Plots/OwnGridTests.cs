namespace Typed.Tests;

public class OwnGridTests
{
    [Fact]
    public void AGridHoldsACopyOfItsData()
    {
        double[,] data =
        {
            { 1, 2, 3 },
            { 4, 5, 6 },
        };
        var grid = Grid<Body>.Create(2, 3, (i, j) => [data[i, j], -data[i, j]]);
        data[1, 0] = 0;
        Assert.Equal((2, 3, 4.0, -3.0), (grid.FirstCount, grid.SecondCount, grid[1, 0].Gut, grid[0, 2].Blood));
        Assert.Equal(grid, Grid<Body>.FromComponents(M("1 2 3; 4 5 6"), M("-1 -2 -3; -4 -5 -6")));
        Assert.Equal(M("1 2"), Grid<Dynamic>.FromComponents(M("3 4"), M("1 2")).Component(1));
    }

    [Fact]
    public void BadDataIsRefusedByName()
    {
        static string? Name(Func<object> make) => Assert.Throws<TypedException>(make).ParamName;
        Assert.Equal("firstCount", Name(() => Grid<One>.Create(0, 1, (_, _) => [1])));
        Assert.Equal("secondCount", Name(() => Grid<One>.Create(1, -1, (_, _) => [1])));
        Assert.Equal("firstCount", Name(() => Grid<One>.Create(int.MaxValue, int.MaxValue, (_, _) => [1])));
        Assert.Equal("point", Name(() => Grid<Dynamic>.Create(2, 2, (i, _) => i == 0 ? [1] : [1, 2])));
        Assert.Throws<TypedException>(() => Grid<One>.Create(2, 2, (i, _) => [1.0 / i]));
        Assert.Throws<ArgumentNullException>(() => Grid<One>.Create(1, 1, null!));
        Assert.Equal("components", Name(() => Grid<Dynamic>.FromComponents()));
        Assert.Equal("components", Name(() => Grid<Dynamic>.FromComponents(AnyMatrix.CreateZero(0, 2))));
        Assert.Equal("components", Name(() => Grid<Body>.FromComponents(M("1 2"))));
        Assert.Equal("components", Name(() => Grid<Body>.FromComponents(M("1 2"), M("1; 2"))));
    }
}
