using System.Numerics;
using System.Runtime.CompilerServices;
using Typed.Kernels;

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
    public readonly bool HasVanished =>
        _rest[0, 0] == 0 && _ones[0] == 0 && !_ones.ContainsAnyExcept(0) && _rest.MaxMagnitude() == 0;

    /// <summary>E ← E², that is F ← F² + DF + FD.</summary>
    public void Square()
    {
        int n = _ones.Length;
        for (int i = 0; i < n; i++)
        {
            double entry = _rest[i, i] + _ones[i];
            double one = entry > 0.5 ? 1 : 0;
            if (one != _ones[i])
            {
                _rest[i, i] += _ones[i] - one;
                _ones[i] = one;
            }
        }

        WeighRest();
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

    /// <summary>Writes DF + FD to the spare matrix.</summary>
    [MethodImpl(Jit.Hot)]
    private readonly void WeighRest()
    {
        int n = _ones.Length;
        for (int i = 0; i < n; i++)
        {
            var own = new Vector<double>(_ones[i]);
            int j = 0;
            for (; j <= n - Vector<double>.Count; j += Vector<double>.Count)
            {
                Vectorized.Store(
                    Vectorized.Load(ref _rest[i, 0], j) * (own + Vectorized.Load(ref _ones[0], j)),
                    ref _spare[i, 0],
                    j
                );
            }

            for (; j < n; j++)
            {
                _spare[i, j] = _rest[i, j] * (_ones[i] + _ones[j]);
            }
        }
    }
}
