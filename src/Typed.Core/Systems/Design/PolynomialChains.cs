using System.Numerics;
using Typed.Arrays;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// Ackermann's formula on the staircase form, for any poles and any number of inputs (Luenberger, 1967). Each input has
/// a chain of states, whose length is a controllability index. A row w that reads the end of a chain is multiplied by
/// A − p for each of the chain's poles but one, and the gain then gives it the last: w(A − BK) = pw. Equal poles go to
/// different chains, so their Jordan blocks are as short as the chains allow.
/// </summary>
internal static class PolynomialChains
{
    public static Dense? Gain(StaircasePair pair, Complex[] poles)
    {
        (List<Complex>[] shares, Dense coupling) = Share(pair, poles);
        Extended rows = new(0, pair.Order),
            earlier = rows;
        for (int level = pair.Levels.Length - 1, end = pair.Order; level >= 0; end -= pair.Levels[level--])
        {
            Extended started = NewChains(rows, end - pair.Levels[level], pair.Levels[level]);
            rows = Extended.Stack(rows, started);
            earlier = Extended.Stack(earlier, new Extended(started.Rows, pair.Order));

            // A pair α ± iβ takes two steps: (A − α)² + β².
            Complex[] due = [.. shares.Take(rows.Rows).Select(share => share[^(level + 1)])];
            Extended advanced =
                (rows * pair.Drift)
                - ((Extended)Dense.Diagonal([.. due.Select(pole => pole.Real)]) * rows)
                + (
                    Extended.Generate(rows.Rows, rows.Rows, (i, j) =>
                        i == j && due[i].Imaginary < 0 ? (Doubled)due[i].Imaginary * due[i].Imaginary : 0
                    ) * earlier
                );
            earlier = rows;
            rows = advanced;
        }

        return pair.Gain(earlier.ColumnRange(0, pair.Rank), rows - (coupling * earlier));
    }

    /// <summary>
    /// Each chain's poles, in the order of use. Two chains that each have room for only half of a complex pair share
    /// it, through a coupling of their last steps.
    /// </summary>
    private static (List<Complex>[] Shares, Dense Coupling) Share(StaircasePair pair, Complex[] poles)
    {
        List<Complex>[] shares = [.. Enumerable.Range(0, pair.Rank).Select(_ => new List<Complex>())];
        var coupling = new Dense(pair.Rank, pair.Rank);
        int Room(int chain) => pair.Levels.Count(size => size > chain) - shares[chain].Count;
        foreach (
            Complex pole in poles
                .Where(pole => pole.Imaginary >= 0)
                .OrderByDescending(pole => pole.Imaginary)
                .ThenBy(pole => pole.Real)
        )
        {
            int[] roomiest = [.. Enumerable.Range(0, pair.Rank).OrderByDescending(Room)];
            int chain = roomiest[0];
            if (pole.Imaginary == 0 || Room(chain) >= 2)
            {
                shares[chain].AddRange(pole.Imaginary == 0 ? [pole] : [pole, Complex.Conjugate(pole)]);
                continue;
            }

            int partner = roomiest[1];
            shares[chain].Add(pole.Real);
            shares[partner].Add(pole.Real);
            coupling[chain, partner] = pole.Imaginary;
            coupling[partner, chain] = -pole.Imaginary;
        }

        return (shares, coupling);
    }

    /// <summary>Rows that read what the longer chains leave unread of one level.</summary>
    private static Dense NewChains(Extended rows, int start, int size)
    {
        var started = new Dense(size - rows.Rows, rows.Columns);
        Lq.Complete(rows.High.ColumnRange(start, size))
            .Block.RowRange(rows.Rows, started.Rows)
            .CopyTo(started.Block.ColumnRange(start, size));
        return started;
    }
}
