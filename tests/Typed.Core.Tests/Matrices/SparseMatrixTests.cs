namespace Typed.Tests;

public sealed class SparseMatrixTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public void EntriesThatRepeatAddUp()
    {
        SparseMatrix matrix = SparseMatrix.FromEntries(2, 3, [(1, 2, 1), (0, 1, 4), (1, 2, 2), (0, 0, 1), (0, 0, -1)]);
        Assert.Equal((2, 3.0, 4.0, 0.0), (matrix.NonzeroCount, matrix[1, 2], matrix[0, 1], matrix[0, 0]));
        Assert.Equal(-6, (matrix - (3 * matrix))[1, 2]);
        Assert.Equal(
            5,
            SparseMatrix.FromMathNet(
                MathNet.Numerics.LinearAlgebra.Double.SparseMatrix.OfIndexed(100_000, 100_000, [(7, 99_999, 5.0)])
            )[7, 99_999]
        );
    }

    [Theory]
    [InlineData(2, 2, 1)]
    [InlineData(2, -1, 1)]
    [InlineData(2, 0, double.NaN)]
    [InlineData(int.MaxValue, 0, 1)]
    public void BadEntriesAndSizesAreRefused(int order, int row, double value) =>
        Assert.ThrowsAny<TypedException>(() => SparseMatrix.FromEntries(order, order, [(row, 0, value)]));

    [Theory]
    [InlineData("general", 0)]
    [InlineData("symmetric", 2.5)]
    [InlineData("skew-symmetric", -2.5)]
    public void AFileTooLargeToBeDenseIsRead(string symmetry, double mirrored)
    {
        SparseMatrix matrix = SparseMatrix.Load(
            Saved($"{symmetry}\r\n% a note\r\n1000000 1000000 1\r\n1000000 2 2.5\r\n")
        );
        Assert.Equal((1_000_000, 2.5, mirrored), (matrix.RowCount, matrix[999_999, 1], matrix[1, 999_999]));
    }

    [Theory]
    [InlineData("3 3 2\n1 1 1\n")]
    [InlineData("3 3 1\n4 1 1\n")]
    [InlineData("3 3 1\n1 1 1\n2 2 1\n")]
    [InlineData("3 3 1\n1 1 1,5\n")]
    [InlineData("2000000000 2000000000 2000000000\n")]
    public void ADamagedFileIsRefused(string body) =>
        Assert.Throws<MatrixFormatException>(() => SparseMatrix.Load(Saved($"general\n{body}")));

    private string Saved(string text)
    {
        string path = Path.Combine(_folder.FullName, "a.mtx");
        File.WriteAllText(path, $"%%MatrixMarket matrix coordinate real {text}");
        return path;
    }
}
