using System.Globalization;

namespace Typed.Tests;

public partial class MatrixTests
{
    private static readonly Two.By<Three> Wide =
    [
        [1, 2, 3],
        [4, 5, 6],
    ];
    private static readonly Two.By<Two> Square =
    [
        [4, 7],
        [2, 6],
    ];

    [Fact]
    public void EntriesRowsAndColumnsAreWhereTheLiteralPutThem()
    {
        Assert.Equal(6, Wide[1, 2]);
        Assert.Equal<Three>([4, 5, 6], Wide.Row(1));
        Assert.Equal<Two>([2, 5], Wide.Column(1));
        Assert.Equal([1, 2, 3, 4, 5, 6], Wide.AsSpan().ToArray());
        Assert.Equal<Three.By<Two>>(
            [
                [1, 4],
                [2, 5],
                [3, 6],
            ],
            Wide.Transpose()
        );
        var rows = new List<Three>();
        foreach (Three row in Wide)
        {
            rows.Add(row);
        }

        Assert.Equal([Wide.Row(0), Wide.Row(1)], rows);
        Body dose = [3, 4];
        Assert.Equal((3.0, 4.0, 2), (dose.Gut, dose.Blood, Body.Size));
    }

    [Fact]
    public void ArithmeticMatchesWorkedValues()
    {
        Three x = [1, 0, -1];
        Two y = [3, 4];
        Assert.Equal<Two>([-2, -2], Wide * x);
        Assert.Equal<Two.By<Two>>(
            [
                [14, 32],
                [32, 77],
            ],
            Wide * Wide.Transpose()
        );
        Assert.Equal<Two.By<Three>>(
            [
                [3, 0, -3],
                [4, 0, -4],
            ],
            y.Outer(x)
        );
        Assert.Equal<Two.By<Two>>(
            [
                [5, 7],
                [2, 7],
            ],
            Square + Two.By<Two>.Identity
        );
        Assert.Equal<Two.By<Two>>(
            [
                [1, 7],
                [2, 2],
            ],
            Square - Two.By<Two>.Diagonal(y)
        );
        Assert.Equal(-Square, (2 * Square / 4) * -2);
        Assert.Equal((10.0, 10.0, 25.0, 5.0), (Square.Trace(), Square.Determinant(), y.Dot(y), y.Norm()));
        Assert.Equal(
            [9, 15, 6],
            new[] { NormKind.One, NormKind.Infinity, NormKind.LargestEntry }.Select(kind => Wide.Norm(kind))
        );
        Close(Math.Sqrt((91 + Math.Sqrt(8065)) / 2), Wide.Norm(NormKind.Two), 1e-15);
        Close(M("0.6 -0.7; -0.2 0.4"), Square.Inverse(), 1e-15);
        Close<Two>([-1, 1], Square.Solve(y), 1e-15);
    }

    [Fact]
    public void InlineAndHeapMatricesMix()
    {
        Matrix<Two, Three> heap = Wide;
        Two.By<Three> back = heap;
        Assert.True(heap == Wide && Wide == heap && back == Wide);
        Assert.Equal(2 * Wide, Wide + heap);
        Assert.Equal(Two.By<Three>.Zero, heap - Wide);
        Close(Wide * Wide.Transpose(), heap * Wide.Transpose(), 0);
        Close(Wide * Wide.Transpose(), Wide * heap.Transpose(), 0);
        Close(Wide * Wide.Transpose(), heap * heap.Transpose(), 0);
        Close(Square.Solve(Wide), Square.Solve(heap), 1e-15);
        Assert.Equal(Matrix<Two, Three>.Zero, default);
    }

    [Fact]
    public void LargeProductsStayOnTheHeap()
    {
        var tall = new Random(1).Matrix(300, 2).As<Big, Two>();
        Two.By<Big> flat = tall.Transpose();
        Matrix<Big, Big> outer = tall * flat;
        Close(AnyMatrix.FromMathNet(tall.ToMathNet() * flat.ToMathNet()), outer, 1e-15);
        Close(AnyMatrix.FromMathNet(outer.ToMathNet() * tall.ToMathNet()), outer * flat.Transpose(), 1e-14);
    }

    [Fact]
    public void PrivateDimensionsHaveEveryOperation()
    {
        Secret.By<Two> mixed =
        [
            [1, 2],
            [3, 4],
        ];
        Secret.By<Secret> gram = mixed * mixed.Transpose();
        Assert.Equal<Secret.By<Secret>>(
            [
                [146, 330],
                [330, 746],
            ],
            gram * gram
        );
        Close(M("8 19; 20 45"), mixed * Square, 0);
    }

    [Fact]
    public void ConversionsKeepTheNumbers()
    {
        Assert.Equal(
            new double[,]
            {
                { 1, 2, 3 },
                { 4, 5, 6 },
            },
            Wide.ToArray()
        );
        Assert.Equal(Wide, Two.By<Three>.FromArray(Wide.ToArray()));
        Assert.Equal(2, Wide.ToMathNet()[0, 1]);
        Assert.Equal(Wide, Two.By<Three>.FromMathNet(Wide.ToMathNet()));
        Assert.Equal(Wide.Row(1), Three.FromMathNet(Wide.Row(1).ToMathNet()));
        Assert.True(Wide == Wide.As<Dynamic, Dynamic>().As<Two, Three>());
        double[,] source = Wide.ToArray();
        var copy = AnyMatrix.FromArray(source);
        source[0, 0] = 99;
        Assert.Equal(1, copy[0, 0]);
    }

    [Fact]
    public void EqualityIsExactAndHashesAgree()
    {
        Two positive = [0, 1],
            negative = [-0.0, 1],
            near = [1e-14, 1];
        Assert.True(positive == negative && positive.GetHashCode() == negative.GetHashCode());
        Assert.True(positive != near && positive.IsApproximately(near) && !positive.IsApproximately(near, 1e-15));
        Assert.False((1e-20 * positive).IsApproximately(2e-20 * positive));
        Assert.False(M("1 2").Equals(M("1; 2")) || M("1 2").IsApproximately(M("1; 2")));
    }

    [Fact]
    public void TextIsAlignedAndTheSameInEveryCulture()
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        var comma = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        comma.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = comma;
        try
        {
            Two.By<Two> matrix =
            [
                [-1.5, 2],
                [3, 40.25],
            ];
            Assert.Equal("[[-1.5,     2],\n [   3, 40.25]]", matrix.ToString());
            Assert.Equal("[[-1.50,  2.00],\n [ 3.00, 40.25]]", $"{matrix:F2}");
            Assert.Equal("[-1,5; 2]", matrix.Row(0).ToString(null, comma));
            Assert.Equal(matrix, Two.By<Two>.Parse(matrix.ToString()));
            Assert.Equal(
                ["[-1.5, 2]", "[3, 40.25]"],
                new CompilerServices.MatrixDebugView(matrix).Rows.Select(row => row.ToString())
            );
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void AnIndexOutsideTheMatrixIsRefused()
    {
        Refused(FailureReason.IndexOutOfRange, () => Wide[Hidden(2), 0], "TYP103: Index 2 is outside 'Two'");
        Refused(FailureReason.IndexOutOfRange, () => M("1 2")[0, -1]);
    }

    [Fact]
    public void AnEntryThatIsNotFiniteIsRefused()
    {
        Refused(FailureReason.NotFinite, () => Hidden<Two>([1, Hidden(double.NaN)]), "TYP104");
        Refused(
            FailureReason.NotFinite,
            () =>
                AnyMatrix.FromArray(
                    new[,]
                    {
                        { 1, double.PositiveInfinity },
                    }
                ),
            "[0, 1]"
        );
    }

    [Fact]
    public void TheWrongNumberOfEntriesIsRefused()
    {
        Refused(
            FailureReason.ShapeMismatch,
            () => Two.FromSpan([1, 2, 3]),
            "TYP101: A row or vector of 'Two' needs 2 entries, but this has 3"
        );
        Refused(
            FailureReason.ShapeMismatch,
            () =>
                Hidden<AnyMatrix>([
                    [1, 2],
                    Hidden<Dynamic>([3]),
                ]),
            "Row 1 has 1 entry"
        );
    }

    [Fact]
    public void DynamicShapesThatDoNotFitAreRefused()
    {
        Refused(FailureReason.ShapeMismatch, () => M("1 2") * M("1 2"), "TYP102");
        Refused(FailureReason.ShapeMismatch, () => M("1 2") + M("1; 2"));
        Refused(FailureReason.ShapeMismatch, () => M("1 2").Exp(), "must be square");
    }

    [Fact]
    public void ASingularMatrixHasNoInverse()
    {
        Refused(FailureReason.NoUniqueSolution, () => M("1 2 3; 4 5 6; 7 8 9").Inverse());
    }

    [Fact]
    public void AResultThatOverflowsIsRefused()
    {
        Refused(FailureReason.Overflow, () => M("1e200 0; 0 1e200").Determinant());
        Refused(FailureReason.Overflow, () => M("710").Exp());
    }

    [Fact]
    public void AMatrixPastTheSizeLimitIsRefused()
    {
        Refused(FailureReason.TooLarge, () => Zeros(100_000, 100_000));
    }

    [Fact]
    public void ADynamicIdentityNeedsASize()
    {
        Refused(FailureReason.InvalidArgument, () => AnyMatrix.Identity, "CreateIdentity");
    }

    [Dimension(2)]
    private partial struct Secret;
}
