using Typed.Matrices;

namespace Typed.LinearAlgebra;

/// <summary>
/// A matrix E under repeated squaring, held as D + F with D diagonal. An entry of D is 1 while that entry of E is
/// near 1, and 0 otherwise. So a slow mode is not rounded away against the identity, as it would be in E itself, and a
/// fast one keeps its relative accuracy as it decays, as it would not in E − I.
/// </summary>
internal ref struct SplitPower
{
    private readonly Span<double> _ones;
    private Block _rest;
    private Block _spare;

    /// <summary>Starts from E = I + increment, and takes the increment's memory over.</summary>
    public SplitPower(Block increment, Scratch scratch)
    {
        _rest = increment;
        _spare = scratch.Take(increment.Rows, increment.Rows);
        _ones = scratch.Take(increment.Rows);
        _ones.Fill(1);
    }

    /// <summary>Whether E has underflowed to zero, so that further squaring changes nothing.</summary>
    public readonly bool HasVanished => _rest[0, 0] == 0 && _ones[0] == 0 && !_ones.ContainsAnyExcept(0) && _rest.MaxMagnitude() == 0;

    /// <summary>E ← E², that is F ← F² + DF + FD.</summary>
    public void Square()
    {
        int n = _ones.Length;
        for (int i = 0; i < n; i++)
        {
            double entry = _rest[i, i] + _ones[i];
            double one = entry > 0.5 ? 1 : 0;
            _rest[i, i] += _ones[i] - one;
            _ones[i] = one;
        }

        for (int i = 0; i < n; i++)
        {
            WeightedRow(_spare.Row(i), _rest.Row(i), _ones[i], _ones);
        }

        Product.Add(_spare, _rest, _rest);
        Block squared = _spare;
        _spare = _rest;
        _rest = squared;
    }

    /// <summary>Writes E. The destination may be the increment's memory if this is the last use.</summary>
    public readonly void CopyTo(Block destination)
    {
        _rest.CopyTo(destination);
        for (int i = 0; i < _ones.Length; i++)
        {
            destination[i, i] += _ones[i];
        }
    }

    private static void WeightedRow(Span<double> result, ReadOnlySpan<double> row, double rowWeight, ReadOnlySpan<double> columnWeights)
    {
        for (int j = 0; j < result.Length; j++)
        {
            result[j] = row[j] * (rowWeight + columnWeights[j]);
        }
    }
}
