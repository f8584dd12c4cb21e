using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Kernels;

namespace Typed.Optimization;

/// <summary>
/// The normals of the active constraints as N = LQ, with orthonormal rows in Q and L lower triangular. Adding or dropping one costs
/// O(kn) for k normals of length n, and nothing allocates.
/// </summary>
internal sealed class ActiveSet(int variables, int capacity)
{
    /// <summary>A projection that leaves less of a unit vector than this is done again, since twice is enough (Kahan; Parlett).</summary>
    private const double Cancellation = 0.5;

    private readonly Dense _basis = new(capacity + 1, variables);
    private readonly Dense _triangle = new(capacity + 1, capacity + 1);
    private readonly double[] _correction = new double[capacity];

    public int Count { get; private set; }

    /// <summary>The part of the latest candidate that is orthogonal to the active normals.</summary>
    public Span<double> Remainder => _basis.Row(Count);

    private Block Basis => _basis.Block.RowRange(0, Count);

    public void Clear() => Count = 0;

    /// <summary>Splits a candidate of length at most 1 into Nᵀ · weights and the remainder, whose length it returns.</summary>
    [MethodImpl(Jit.Hot)]
    public double Project(ReadOnlySpan<double> normal, double sign, Span<double> weights)
    {
        Span<double> remainder = Remainder,
            coordinates = _triangle.Row(Count)[..Count],
            correction = _correction.AsSpan(0, Count);
        normal.CopyTo(remainder);
        Vectorized.Scale(remainder, sign);
        Product.Apply(coordinates, Basis, remainder);
        Product.AddTransposed(remainder, Basis, coordinates, -1);
        double square = Vectorized.Dot(remainder, remainder);
        if (square < Cancellation * Cancellation)
        {
            Product.Apply(correction, Basis, remainder);
            Product.AddTransposed(remainder, Basis, correction, -1);
            Vectorized.AddScaled(coordinates, 1, correction);
            square = Vectorized.Dot(remainder, remainder);
        }

        coordinates.CopyTo(weights);
        SolveTransposed(weights[..Count]);
        return Count == variables ? 0 : Math.Sqrt(square);
    }

    /// <summary>Makes the latest candidate active, given the length of its remainder.</summary>
    public void Add(double length)
    {
        Vectorized.Scale(Remainder, 1 / length);
        _triangle[Count, Count] = length;
        Count++;
    }

    /// <summary>The later rows move up, and rotations take away the entries that this leaves above the diagonal.</summary>
    [MethodImpl(Jit.Hot)]
    public void Drop(int place)
    {
        Count--;
        for (int i = place; i < Count; i++)
        {
            _triangle.Row(i + 1)[..(i + 2)].CopyTo(_triangle.Row(i));
        }

        for (int j = place; j < Count; j++)
        {
            double length = Math.Sqrt(
                    (_triangle[j, j] * _triangle[j, j]) + (_triangle[j, j + 1] * _triangle[j, j + 1])
                ),
                cosine = _triangle[j, j] / length,
                sine = _triangle[j, j + 1] / length;
            for (int i = j; i < Count; i++)
            {
                Span<double> pair = _triangle.Row(i).Slice(j, 2);
                (pair[0], pair[1]) = ((cosine * pair[0]) + (sine * pair[1]), (cosine * pair[1]) - (sine * pair[0]));
            }

            Vectorized.Rotate(_basis.Row(j), _basis.Row(j + 1), cosine, sine);
        }
    }

    /// <summary>The shortest point with N · point = targets, and the multipliers for which it is Nᵀ · multipliers.</summary>
    [MethodImpl(Jit.Hot)]
    public void Meet(ReadOnlySpan<double> targets, Span<double> point, Span<double> multipliers)
    {
        multipliers = multipliers[..Count];
        for (int i = 0; i < Count; i++)
        {
            multipliers[i] = (targets[i] - Vectorized.Dot(_triangle.Row(i)[..i], multipliers[..i])) / _triangle[i, i];
        }

        point.Clear();
        Product.AddTransposed(point, Basis, multipliers);
        SolveTransposed(multipliers);
    }

    [MethodImpl(Jit.Hot)]
    private void SolveTransposed(Span<double> right)
    {
        for (int i = right.Length - 1; i >= 0; i--)
        {
            right[i] /= _triangle[i, i];
            Vectorized.AddScaled(right[..i], -right[i], _triangle.Row(i)[..i]);
        }
    }
}
