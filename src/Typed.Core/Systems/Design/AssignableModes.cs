using System.Numerics;
using Typed.Arrays;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// The eigenvectors x that a feedback can give one pole p, each with the input g = Kx that it takes: the solutions of
/// (A − p)x = Bg (Moore, 1976). A mode is one row [x g], or for a complex pole two: its real and its imaginary part.
/// </summary>
internal static class AssignableModes
{
    private const int Refinements = 3;

    /// <summary>A vector that loses all but this share of its length to the earlier ones is no new direction.</summary>
    private const double Independent = 0.1;

    /// <summary>The real matrix that multiplies a mode by a number.</summary>
    public static Dense Times(Complex factor, int parts) =>
        parts == 1 ? new(1, 1, [factor.Real]) : ComplexRows.Multiplier(factor, 1);

    /// <summary>Modes with orthogonal eigenvectors, by rising |price·[x g]| / |x|.</summary>
    /// <param name="pair">[A −B], which must be reachable.</param>
    /// <param name="pole">The pole.</param>
    /// <param name="price">A row for each term of the cost, over the mode's parts laid end to end. No input is free.</param>
    /// <param name="most">How many are of use.</param>
    public static List<Extended> CheapestFirst(Extended pair, Complex pole, Dense price, int most)
    {
        int parts = pole.Imaginary == 0 ? 1 : 2,
            width = pair.Columns;
        Dense each = Dense.Identity(parts),
            states = Dense.Identity(width).RowRange(0, pair.Rows);
        Extended solutions = NullSpace(
            new Extended(each.Kronecker(pair.High), each.Kronecker(pair.Low)) - Times(pole, parts).Kronecker(states)
        );

        // With [X cost] = LQ, the singular vectors of Q's first part make |x|² / (|x|² + |cost|²) largest.
        Dense vectors = Dense.Multiply(solutions.High, each.Kronecker(states).Transposed),
            costs = Dense.Multiply(solutions.High, price.Transposed);
        (Dense lower, Dense orthogonal) = Lq.Decompose(Dense.Beside(vectors, costs), solutions.Rows);
        Dense amounts = Svd.Of(orthogonal.ColumnRange(0, vectors.Columns)).Left.Transpose();
        Triangular.SolveUpper(lower.Transpose(), amounts);
        Extended ranked = (Extended)amounts.Transpose() * solutions;

        List<Extended> modes = [];
        for (int k = 0; k < ranked.Rows && modes.Count < most; k++)
        {
            var mode = new Extended(
                new Dense(parts, width, [.. ranked.High.Row(k)]),
                new(parts, width, [.. ranked.Low.Row(k)])
            );
            double length = Length(mode, pair.Rows);

            // The real form lists each complex mode twice, as x and as ix.
            mode = modes.Aggregate(mode, (rest, earlier) =>
                rest - (Times(Dot(earlier, rest, pair.Rows, isConjugated: true), parts) * earlier)
            );
            if (Length(mode, pair.Rows) is var left && left > Independent * length)
            {
                modes.Add((1 / left) * mode);
            }
        }

        return modes;
    }

    /// <summary>
    /// The mixtures x + ty of two complex modes whose real and imaginary parts are orthogonal and equally long, so that
    /// the pair's own block is normal: the roots of (x + ty)ᵀ(x + ty) = 0.
    /// </summary>
    public static IEnumerable<Extended> Circular(Extended first, Extended second, int order)
    {
        Complex xx = Dot(first, first, order, isConjugated: false),
            xy = Dot(first, second, order, isConjugated: false),
            yy = Dot(second, second, order, isConjugated: false),
            root = Complex.Sqrt((xy * xy) - (xx * yy));
        return ((Complex[])[root, -root]).Select(signed => (Times(yy, 2) * first) + (Times(signed - xy, 2) * second));
    }

    /// <summary>Rows that span the solutions of Mz = 0, refined to doubled precision.</summary>
    private static Extended NullSpace(Extended equations)
    {
        (Dense lower, Dense orthogonal) = Lq.Decompose(equations.High, equations.Columns);
        Dense range = orthogonal.RowRange(0, equations.Rows);
        Extended solutions = orthogonal.RowRange(equations.Rows, equations.Columns - equations.Rows),
            transposed = equations.Transpose();
        for (int step = 0; step < Refinements; step++)
        {
            Dense residual = (solutions * transposed).High.Transpose();
            Triangular.SolveLower(lower, residual);
            solutions -= Dense.Multiply(residual.Transposed, range);
        }

        return solutions;
    }

    private static double Length(Extended mode, int order) => mode.High.ColumnRange(0, order).Norm();

    private static Complex Dot(Extended left, Extended right, int order, bool isConjugated)
    {
        Complex Entry(Extended mode, int j) => new(mode.High[0, j], mode.Rows == 1 ? 0 : mode.High[1, j]);
        return Enumerable
            .Range(0, order)
            .Select(j => (isConjugated ? Complex.Conjugate(Entry(left, j)) : Entry(left, j)) * Entry(right, j))
            .Aggregate(Complex.Add);
    }
}
