namespace Typed.Tests;

/// <summary>Inline kernels are specialized by size, so each size is compared with Math.NET.</summary>
public class InlineKernelTests
{
    private delegate TResult Multiplication<TLeft, TRight, TResult>(TLeft left, TRight right);

    [Fact]
    public void ProductsMatchMathNet()
    {
        Product<One.By<One>, One.By<One>, One.By<One>>((a, b) => a * b);
        Product<Two.By<Two>, Two.By<Two>, Two.By<Two>>((a, b) => a * b);
        Product<Three.By<Three>, Three.By<Three>, Three.By<Three>>((a, b) => a * b);
        Product<Four.By<Four>, Four.By<Four>, Four.By<Four>>((a, b) => a * b);
        Product<Five.By<Five>, Five.By<Five>, Five.By<Five>>((a, b) => a * b);
        Product<Six.By<Six>, Six.By<Six>, Six.By<Six>>((a, b) => a * b);
        Product<Seven.By<Seven>, Seven.By<Seven>, Seven.By<Seven>>((a, b) => a * b);
        Product<Eight.By<Eight>, Eight.By<Eight>, Eight.By<Eight>>((a, b) => a * b);
        Product<Twelve.By<Twelve>, Twelve.By<Twelve>, Twelve.By<Twelve>>((a, b) => a * b);
        Product<SixtyFour.By<SixtyFour>, SixtyFour.By<SixtyFour>, SixtyFour.By<SixtyFour>>((a, b) => a * b);
        Product<Two.By<Nineteen>, Nineteen.By<Three>, Two.By<Three>>((a, b) => a * b);
        Product<Nineteen.By<One>, One.By<Nineteen>, Nineteen.By<Nineteen>>((a, b) => a * b);
        Product<Seven.By<Three>, Three.By<One>, Seven.By<One>>((a, b) => a * b);
        Product<One.By<Five>, Five.By<Twelve>, One.By<Twelve>>((a, b) => a * b);
        Product<Three.By<Six>, Six.By<Two>, Three.By<Two>>((a, b) => a * b);
        Product<Two.By<Three>, Three.By<Two>, Two.By<Two>>((a, b) => a * b);
        Product<Four.By<Two>, Two.By<Seven>, Four.By<Seven>>((a, b) => a * b);
    }

    [Fact]
    public void EachShapeAppliesToVectors()
    {
        Shapes<One>();
        Shapes<Two>();
        Shapes<Three>();
        Shapes<Four>();
        Shapes<Five>();
        Shapes<Six>();
        Shapes<Seven>();
        Shapes<Eight>();
        Shapes<Twelve>();
        Shapes<Nineteen>();
    }

    [Fact]
    public void EachSizeSolvesInvertsAndExponentiates()
    {
        Square<One.By<One>, One>((a, b) => (a.Solve(b), a.Inverse(), a.Exp(), a.Determinant()));
        Square<Two.By<Two>, Two>((a, b) => (a.Solve(b), a.Inverse(), a.Exp(), a.Determinant()));
        Square<Three.By<Three>, Three>((a, b) => (a.Solve(b), a.Inverse(), a.Exp(), a.Determinant()));
        Square<Four.By<Four>, Four>((a, b) => (a.Solve(b), a.Inverse(), a.Exp(), a.Determinant()));
        Square<Five.By<Five>, Five>((a, b) => (a.Solve(b), a.Inverse(), a.Exp(), a.Determinant()));
        Square<Six.By<Six>, Six>((a, b) => (a.Solve(b), a.Inverse(), a.Exp(), a.Determinant()));
        Square<Seven.By<Seven>, Seven>((a, b) => (a.Solve(b), a.Inverse(), a.Exp(), a.Determinant()));
        Square<Eight.By<Eight>, Eight>((a, b) => (a.Solve(b), a.Inverse(), a.Exp(), a.Determinant()));
        Square<Twelve.By<Twelve>, Twelve>((a, b) => (a.Solve(b), a.Inverse(), a.Exp(), a.Determinant()));
        Square<Nineteen.By<Nineteen>, Nineteen>((a, b) => (a.Solve(b), a.Inverse(), a.Exp(), a.Determinant()));
    }

    [Fact]
    public void NoInlineOperationAllocates()
    {
        var random = new Random(2);
        Six.By<Six> a = random.Hurwitz(6).As<Six, Six>(),
            contraction = random.SchurStable(6).As<Six, Six>();
        Six.By<Two> b = random.Matrix(6, 2).As<Six, Two>();
        SixtyFour.By<SixtyFour> large = random.Hurwitz(64).As<SixtyFour, SixtyFour>();
        double sink = 0;
        Assert.Equal(
            0,
            Allocated(() =>
            {
                Six x = [1, 2, 3, 4, 5, sink];
                Two.By<Two> literal =
                [
                    [1, sink],
                    [3, 4],
                ];
                Six.By<Six> q = b * b.Transpose();
                Six.By<Six> mixed =
                    (a * a) + (2 * a) - (q / 3) + x.Outer(x) + Six.By<Six>.Diagonal(a * x) + Six.By<Six>.Identity;
                double total =
                    mixed.Trace()
                    + mixed.Norm()
                    + mixed.Norm(NormKind.Two)
                    + mixed.Norm(NormKind.One)
                    + a.Determinant()
                    + a.Inverse()[0, 0]
                    + a.Exp()[0, 0]
                    + a.Solve(x).Dot(x)
                    + a.Solve(b).Column(1).Norm()
                    + literal.Row(0)[1]
                    + mixed.GetHashCode()
                    + (a == q || a.IsApproximately(q) ? 1 : 0)
                    + MatrixEquations.SolveLyapunov(a, q)[0, 0]
                    + MatrixEquations.SolveStein(contraction, q)[0, 0]
                    + MatrixEquations.SolveSylvester(a, a, q)[0, 0]
                    + MatrixEquations.SolveLyapunovFactor(a, b)[0, 0]
                    + MatrixEquations.SolveSteinFactor(contraction, b)[0, 0]
                    + MatrixEquations.SolveLyapunov2D(a, a, q)[0, 0]
                    + MatrixEquations.IntegrateGramian(a, b, 2)[0, 0]
                    + (large * large).Inverse()[0, 0]
                    + large.Exp()[0, 0]
                    + MatrixEquations.SolveLyapunov(large, large)[0, 0];
                foreach (Six row in a)
                {
                    total += row[0];
                }

                sink = Math.Sin(total);
            })
        );
    }

    private static TMatrix Draw<TMatrix>(Random random)
        where TMatrix : struct, IMatrixValue<TMatrix> =>
        MatrixExtensions.FromArray<TMatrix>(
            random.Matrix(default(TMatrix).RowCount, default(TMatrix).ColumnCount).ToArray()
        );

    private static void Product<TLeft, TRight, TResult>(Multiplication<TLeft, TRight, TResult> multiply)
        where TLeft : struct, IMatrixValue<TLeft>
        where TRight : struct, IMatrixValue<TRight>
        where TResult : struct, IMatrixValue<TResult> => ForAll(3, random =>
        {
            (TLeft left, TRight right) = (Draw<TLeft>(random), Draw<TRight>(random));
            Close(
                MatrixExtensions.FromMathNet<TResult>(left.ToMathNet() * right.ToMathNet()),
                multiply(left, right),
                1e-14,
                1
            );
        });

    private static void Shapes<TCols>()
        where TCols : unmanaged, IDimension<TCols>
    {
        var random = new Random(TCols.Size);
        var x = TCols.FromSpan(random.Vector(TCols.Size).AsSpan());
        void Check<TMatrix, TRows>(Multiplication<TMatrix, TCols, TRows> apply)
            where TMatrix : struct, IMatrixValue<TMatrix>
            where TRows : struct, IDimension<TRows>
        {
            TMatrix matrix = Draw<TMatrix>(random);
            Close(VectorExtensions.FromMathNet<TRows>(matrix.ToMathNet() * x.ToMathNet()), apply(matrix, x), 1e-14, 1);
        }

        Check<One.By<TCols>, One>((a, v) => a * v);
        Check<Two.By<TCols>, Two>((a, v) => a * v);
        Check<Three.By<TCols>, Three>((a, v) => a * v);
        Check<Four.By<TCols>, Four>((a, v) => a * v);
        Check<Six.By<TCols>, Six>((a, v) => a * v);
        Check<Seven.By<TCols>, Seven>((a, v) => a * v);
        Check<Eight.By<TCols>, Eight>((a, v) => a * v);
        Check<Twelve.By<TCols>, Twelve>((a, v) => a * v);
        Check<Nineteen.By<TCols>, Nineteen>((a, v) => a * v);
    }

    private static void Square<TMatrix, TVector>(
        Func<TMatrix, TVector, (TVector Solution, TMatrix Inverse, TMatrix Exp, double Determinant)> compute
    )
        where TMatrix : struct, IMatrixValue<TMatrix>
        where TVector : struct, IDimension<TVector> => ForAll(20, random =>
        {
            int n = TVector.Size;
            AnyMatrix a = random.Invertible(n);
            var b = TVector.FromSpan(random.Vector(n).AsSpan());
            (TVector solution, TMatrix inverse, TMatrix exp, double determinant) = compute(
                MatrixExtensions.FromArray<TMatrix>(a.ToArray()),
                b
            );
            Close(VectorExtensions.FromMathNet<TVector>(a.ToMathNet().Solve(b.ToMathNet())), solution, 1e-13);
            Close(MatrixExtensions.FromMathNet<TMatrix>(a.ToMathNet().Inverse()), inverse, 1e-13);
            Close(a.ToMathNet().Determinant(), determinant, 1e-13);
            Close(a.Exp(), exp, 1e-14);

            // Far from 1 the quick formulas must give way to ones that neither overflow nor underflow.
            foreach (double scale in (double[])[1e-200, 1e-90, -1e-3])
            {
                Close(
                    inverse.As<Dynamic, Dynamic>() / scale,
                    compute(MatrixExtensions.FromArray<TMatrix>((scale * a).ToArray()), b).Inverse,
                    1e-13
                );
            }

            AnyMatrix singular =
                AnyMatrix.Create(n, n - 1, (_, _) => random.Next(-3, 4))
                * AnyMatrix.Create(n - 1, n, (_, _) => random.Next(-3, 4));
            Refused(FailureReason.NoUniqueSolution, () =>
                compute(MatrixExtensions.FromArray<TMatrix>(singular.ToArray()), b)
            );
        });
}
