using Typed.Analyzers.Evaluation;
using Typed.Rules;

namespace Typed.Analyzers.Contracts;

/// <summary>
/// Whether a list of poles suits a pair: it needs one for each mode that can be moved, or else one for each state with
/// the fixed modes among them.
/// </summary>
internal static class PlacementContracts
{
    /// <summary>How far from a fixed mode a pole must be for the run time surely not to take it for that mode.</summary>
    private const double Apart = 1e-3;

    /// <param name="count">The length of the list.</param>
    /// <param name="poles">Its entries, if they are known.</param>
    /// <param name="order">The number of states.</param>
    /// <param name="system">The system, if it is known.</param>
    /// <param name="isDual">Whether the poles are an observer's.</param>
    public static Violation? Judge(int count, ComplexNumber[]? poles, int order, SystemValue? system, bool isDual)
    {
        (KnownMatrix? a, KnownMatrix? b) =
            system is null or { Basis: Basis.Other } ? default
            : isDual ? (system["a"]?.Transpose(), system["c"]?.Transpose())
            : (system["a"], system["b"]);
        if (order > Limits.ExactOrder || (a?.Rows, a?.Columns, b?.Rows) != (order, order, order))
        {
            return RootRules.PoleCount(count, order, least: 0);
        }

        bool lacksFixedMode =
            count == order
            && PairContracts.HasFixedMode(a!, b!)
            && poles?.All(pole => IsClearOfFixedModes(pole, a!, b!, origin: system!.IsDiscrete ? 1 : 0)) == true;
        return lacksFixedMode
            ? PairRules.NotPlaceable(isDual, isStable: true)
            : RootRules.PoleCount(count, order, count < order ? SurelyReached(a!, b!) : 0);
    }

    /// <summary>The least that the rank of [B AB A²B ...] can be.</summary>
    public static int SurelyReached(KnownMatrix a, KnownMatrix b)
    {
        KnownMatrix? drift = a.Map(Widened),
            power = b.Map(Widened),
            powers = power;
        for (int k = 1; k < a.Rows; k++)
        {
            power = drift?.Times(power);
            powers = powers?.Beside(power);
        }

        return LeastRank(powers);
    }

    /// <summary>Hautus's test: [A − p, B] has full rank for every p near the pole. It is taken in its real form.</summary>
    private static bool IsClearOfFixedModes(ComplexNumber pole, KnownMatrix a, KnownMatrix b, double origin)
    {
        double radius = Apart * (Math.Abs(pole.Real.Value - origin) + Math.Abs(pole.Imaginary.Value));
        KnownMatrix? Diagonal(double value) =>
            KnownMatrix.Create(a.Rows, a.Rows, (i, j) => i == j ? new(value, radius) : default);
        KnownMatrix? shifted = a.Map(Widened)?.Plus(Diagonal(-pole.Real.Value)),
            input = b.Map(Widened),
            turned =
                shifted
                    ?.Beside(Diagonal(pole.Imaginary.Value))
                    ?.Above(Diagonal(-pole.Imaginary.Value)?.Beside(shifted));
        return LeastRank(turned?.Beside(input?.BlockDiagonal(input))) == 2 * a.Rows;
    }

    private static KnownNumber Widened(KnownNumber entry) => entry.Widened(SystemStability.Margin);

    /// <summary>The number of steps of elimination whose pivots are surely not zero.</summary>
    public static int LeastRank(KnownMatrix? matrix)
    {
        if (matrix is null)
        {
            return 0;
        }

        int[] columns = [.. Enumerable.Range(0, matrix.Columns)];
        List<KnownNumber[]> rows =
        [
            .. Enumerable.Range(0, matrix.Rows).Select(i => columns.Select(j => matrix[i, j]).ToArray()),
        ];
        while (
            (
                from row in rows
                from j in columns
                where Math.Abs(row[j].Value) > 2 * row[j].Radius
                orderby row[j].Radius / Math.Abs(row[j].Value)
                select (row, j)
            ).FirstOrDefault()
                is ({ } pivotRow, var pivot)
        )
        {
            rows.Remove(pivotRow);
            rows = rows.ConvertAll(row =>
                Array.ConvertAll(columns, j =>
                    j == pivot ? default : row[j] - (row[pivot] / pivotRow[pivot] * pivotRow[j])
                )
            );
        }

        return matrix.Rows - rows.Count;
    }
}
