using System.Numerics;
using System.Runtime.CompilerServices;
using Typed.Errors;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// The singular values σ of a matrix with a first row z and a diagonal 0 = d₀ &lt; d₁ &lt; ⋯, which are the roots of
/// f = 1 + Σ zᵢ²/(dᵢ² − σ²). One lies above each dᵢ. It is kept as an offset from the nearer pole, so that every dᵢ² − σ² is
/// accurate, and the vectors orthogonal.
/// </summary>
internal readonly ref struct SecularEquation
{
    private const int MostSteps = 200;

    /// <summary>Convergence is cubic, so a step this small beside the offset leaves an error below one rounding.</summary>
    private const double LastStep = 2e-6;

    private readonly int _count;
    private readonly Span<double> _poles;
    private readonly Span<double> _weights;
    private readonly Span<double> _origins;
    private readonly Span<double> _offsets;

    /// <summary>Finds the roots. No entry of z may be zero.</summary>
    public SecularEquation(ReadOnlySpan<double> poles, ReadOnlySpan<double> z, Scratch scratch)
    {
        _count = poles.Length;
        Block storage = scratch.Take(4, _count + Width);
        _poles = storage.Row(0);
        _weights = storage.Row(1);
        _origins = storage.Row(2);
        _offsets = storage.Row(3);
        double total = 0;
        for (int i = 0; i < _count; i++)
        {
            _poles[i] = poles[i];
            total += _weights[i] = z[i] * z[i];
        }

        // Lanes past the end repeat the last root.
        _poles[_count..].Fill(poles[^1]);
        for (int k = 0; k < _count; k += Width)
        {
            FindRoots(k, total);
        }
    }

    private static int Width => Vector<double>.Count;

    public double Root(int k) => Math.Sqrt(Vectorized.MultiplyAdd(_origins[k], _origins[k], _offsets[k]));

    /// <summary>
    /// Replaces z by the vector for which the computed roots are exact (Gu and Eisenstat, 1995):
    /// zᵢ² = ∏ₖ(σₖ² − dᵢ²) / ∏ₖ≠ᵢ(dₖ² − dᵢ²).
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Refit(Span<double> z)
    {
        for (int i = 0; i < _count; i += Width)
        {
            Vector<double> pole = new(_poles[i..]),
                product = Vector<double>.One;
            for (int k = 0; k < _count; k++)
            {
                Vector<double> gap = Gap(new(_poles[k]), pole);
                product *=
                    (Gap(new(_origins[k]), pole) + new Vector<double>(_offsets[k]))
                    / Vector.ConditionalSelect(Vector.Equals(gap, Vector<double>.Zero), Vector<double>.One, gap);
            }

            Vector<double> magnitudes = Vector.SquareRoot(product);
            for (int lane = 0; lane < Width && i + lane < _count; lane++)
            {
                z[i + lane] = Math.CopySign(magnitudes[lane], z[i + lane]);
            }
        }
    }

    /// <summary>Writes zᵢ/(σₖ² − dᵢ²), which is along the right singular vector, for poles in any order.</summary>
    [MethodImpl(Jit.HotInline)]
    public void Direction(int k, ReadOnlySpan<double> poles, ReadOnlySpan<double> z, Span<double> direction)
    {
        Vector<double> origin = new(_origins[k]),
            offset = new(_offsets[k]);
        for (int i = 0; i < direction.Length; i += Width)
        {
            (new Vector<double>(z[i..]) / (Gap(origin, new(poles[i..])) + offset)).CopyTo(direction[i..]);
        }
    }

    /// <summary>a² − b², without cancellation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Gap(Vector<double> a, Vector<double> b) => (a - b) * (a + b);

    /// <summary>
    /// Gragg's iteration, on one root in each lane: f is matched to second order by c + s/(0 − x) + S/(g − x), with the poles on
    /// either side at 0 and g, and the root of that model is the next offset. It converges from one side, from any start.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void FindRoots(int first, double totalWeight)
    {
        Vector<double> origin = new(_poles[first..]),
            upper = new(_poles[(first + 1)..]);

        // The last root has no pole above it. It lies within Σzᵢ² of the one below, so one of no weight stands at twice that.
        Vector<long> isLast = Vector.Equals(origin, upper),
            isDone = default;
        Vector<double> gap = Vector.ConditionalSelect(isLast, new(2 * totalWeight), Gap(upper, origin)),
            offset = 0.5 * gap;
        for (int step = 0; !Vector.AllWhereAllBitsSet(isDone); step++)
        {
            if (step == MostSteps)
            {
                throw Failure.NotConverged("The singular value decomposition");
            }

            (Vector<double> value, Vector<double> size, Vector<double> near, Vector<double> far) = Model(
                origin,
                gap,
                offset
            );
            if (step == 0)
            {
                Vector<long> isUpper = Vector.AndNot(Vector.LessThan(value, Vector<double>.Zero), isLast);
                (near, far) = (
                    Vector.ConditionalSelect(isUpper, far, near),
                    Vector.ConditionalSelect(isUpper, near, far)
                );
                origin = Vector.ConditionalSelect(isUpper, upper, origin);
                gap = Vector.ConditionalSelect(isUpper, -gap, gap);
                offset = 0.5 * gap;
            }

            Vector<double> next = RootOfModel(value, near, far, gap, offset);
            Vector<long> settles =
                Vector.LessThanOrEqual(Vector.Abs(next - offset), LastStep * Vector.Abs(next))
                | Vector.LessThanOrEqual(Vector.Abs(value), _count * Precision.Epsilon * size);
            offset = Vector.ConditionalSelect(isDone, offset, next);
            isDone |= settles;
        }

        origin.CopyTo(_origins[first..]);
        offset.CopyTo(_offsets[first..]);
    }

    /// <summary>
    /// The value of f, the size of its terms, and the weights s and S. With the poles at δᵢ and the point at x, those are
    /// Σ zᵢ²(δᵢ − g)(x/(δᵢ − x))³/g and Σ zᵢ²δᵢ((g − x)/(δᵢ − x))³/g, whose terms are all positive.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Vector<double> Value, Vector<double> Size, Vector<double> Near, Vector<double> Far) Model(
        Vector<double> origin,
        Vector<double> gap,
        Vector<double> offset
    )
    {
        Vector<double> value = default,
            size = default,
            near = default,
            far = default;
        Span<double> poles = _poles[.._count],
            weights = _weights[.._count];
        for (int i = 0; i < poles.Length; i++)
        {
            Vector<double> pole = Gap(new(poles[i]), origin),
                inverse = Vector<double>.One / (pole - offset),
                term = weights[i] * inverse,
                ratio = offset * inverse;
            value += term;
            size += Vector.Abs(term);
            near = Vector.MultiplyAddEstimate(term * (pole - gap), ratio * ratio, near);
            far = Vector.MultiplyAddEstimate(term * inverse, pole * inverse, far);
        }

        Vector<double> toFar = gap - offset,
            inverseGap = Vector<double>.One / gap;
        return (
            value + Vector<double>.One,
            size + Vector<double>.One,
            near * (offset * inverseGap),
            far * toFar * toFar * (toFar * inverseGap)
        );
    }

    /// <summary>
    /// The model's root is gy, with py² + qy − s = 0. It is found itself, and not as a correction, since it may be far smaller than the offset.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> RootOfModel(
        Vector<double> value,
        Vector<double> near,
        Vector<double> far,
        Vector<double> gap,
        Vector<double> offset
    )
    {
        Vector<double> withoutNear = value + (near / offset),
            farTerm = far / (gap - offset),
            p = (farTerm - withoutNear) * gap,
            q = (withoutNear * gap) + near - (farTerm * offset),
            sum = Vector.Abs(q) + Vector.SquareRoot(Vector.Abs((q * q) + (4 * p * near)));
        Vector<long> isNegative = Vector.LessThan(q, Vector<double>.Zero);
        return gap
            * (Vector.ConditionalSelect(isNegative, sum, 2 * near) / Vector.ConditionalSelect(isNegative, 2 * p, sum));
    }
}
