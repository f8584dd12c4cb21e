using System.Numerics;
using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// exp(At) by scaling and squaring, with a Taylor polynomial of degree 16 evaluated in six products
/// (Paterson and Stockmeyer). The scaling follows the norms of A³ and A⁴, as in Al-Mohy and Higham's method.
/// </summary>
internal static class Exponential
{
    /// <summary>The radius within which the polynomial's backward error is below the unit roundoff.</summary>
    public const double Radius = 0.78;

    /// <summary>A bound on the squarings saved, so that the powers that justify it cannot have underflowed.</summary>
    private const int MostSquaringsSaved = 60;

    public static readonly double[] InverseFactorials =
    [
        .. Enumerable
            .Range(0, 17)
            .Select(k => 1 / Enumerable.Range(1, k).Aggregate(1.0, (product, factor) => product * factor)),
    ];

    public static Dense Of(Dense a, double time, in Work work = default)
    {
        var result = new Dense(a.Rows, a.Rows);
        Compute(a, time, result, work);
        return result;
    }

    /// <summary>rows · exp(At), in scratch memory.</summary>
    public static Block Postmultiply(Block rows, Block a, double time, Scratch scratch)
    {
        Block exponential = scratch.Take(a.Rows, a.Rows);
        Compute(a, time, exponential, default);
        return scratch.Multiply(rows, exponential);
    }

    public static void Compute(Block a, double time, Block result, in Work work)
    {
        if (SmallExponential.TryCompute(in a, time, in result))
        {
            work.Report(1);
            return;
        }

        using var scratch = Scratch.Open();
        int squarings = ShortStep(a, time, 0, result, work, saveSquarings: true);
        var power = new SplitPower(result, scratch);
        for (int done = 1; done <= squarings && !power.HasVanished; done++)
        {
            power.Square();
            work.Report((6.0 + done) / (6 + squarings));
        }

        power.CopyTo(result);
        Guard.NoOverflow(result, "The matrix exponential");
        work.Report(1);
    }

    /// <summary>Writes exp(At/2ˢ) − I, and returns s, which is at least the number of halvings asked for.</summary>
    public static int ShortStep(
        Block a,
        double time,
        int leastHalvings,
        Block increment,
        in Work work,
        bool saveSquarings
    )
    {
        int n = a.Rows;
        using var scratch = Scratch.Open();
        Block a1 = scratch.Copy(a);
        int halvings = Math.Max(leastHalvings, Halvings(a, time, Radius));
        ScaleByStep(a1, time, halvings);
        Block a2 = scratch.Multiply(a1, a1);
        work.CheckCancellation();
        Block a3 = scratch.Multiply(a2, a1);
        Block a4 = scratch.Multiply(a2, a2);
        work.CheckCancellation();
        int saved = 0;
        if (saveSquarings && halvings > leastHalvings)
        {
            int allowed = Math.Min(RoomToGrow(a3, 3), RoomToGrow(a4, 4));
            saved = Math.Clamp(allowed, 0, Math.Min(halvings - leastHalvings, MostSquaringsSaved));
        }

        // Horner's rule in A⁴, with the squarings saved folded into the coefficients.
        // The two buffers take turns, so that the last stage lands in the caller's.
        double g = 1L << saved;
        ReadOnlySpan<double> c = InverseFactorials;
        Block current = scratch.Take(n, n);
        Block next = increment;
        Combine(in current, c[13..], g, in a1, in a2, in a3, in a4);
        for (int k = 8; k >= 0; k -= 4)
        {
            Combine(in next, c[(k + 1)..], g, in a1, in a2, in a3, in a4);
            Product.Add(next, a4, current, g * g * g * g);
            work.CheckCancellation();
            Block spare = current;
            current = next;
            next = spare;
        }

        return halvings - saved;
    }

    /// <summary>The least s for which ‖At‖∞ / 2ˢ is within a radius.</summary>
    public static int Halvings(Block a, double time, double radius)
    {
        double size = a.InfinityNorm() * Math.Abs(time) / radius;
        if (double.IsFinite(size))
        {
            return size <= 1 ? 0 : Math.ILogB(size) + 1;
        }

        return time == 0
            ? 0
            : (int)Math.Ceiling(Math.Log2(a.MaxMagnitude()) + Math.Log2(a.Rows / radius) + Math.Log2(Math.Abs(time)));
    }

    /// <summary>Multiplies by t/2ˢ, even where that number is out of range.</summary>
    public static void ScaleByStep(Block block, double time, int halvings)
    {
        double step = Math.ScaleB(time, -halvings);
        if (Math.Abs(step) > Precision.Tiny || time == 0)
        {
            block.Scale(step);
            return;
        }

        int exponent = Precision.Exponent(time) + 1;
        block.Scale(Math.ScaleB(time, -exponent));
        block.ScaleByPowerOfTwo(exponent - halvings);
    }

    /// <summary>How many times a matrix can be doubled before the root of its power's norm passes the radius.</summary>
    private static int RoomToGrow(Block power, int degree)
    {
        double norm = power.InfinityNorm();
        double limit = degree == 3 ? Radius * Radius * Radius : Radius * Radius * Radius * Radius;
        return norm < Precision.Tiny ? MostSquaringsSaved : Math.ILogB(limit / norm) / degree;
    }

    /// <summary>result = c₀(gA) + c₁(gA)² + c₂(gA)³ + c₃(gA)⁴, in one pass.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Combine(
        in Block result,
        ReadOnlySpan<double> c,
        double g,
        in Block a1,
        in Block a2,
        in Block a3,
        in Block a4
    )
    {
        double c1 = c[0] * g,
            c2 = c[1] * g * g,
            c3 = c[2] * g * g * g,
            c4 = c[3] * (g * g) * (g * g);
        int k = 0,
            count = result.Rows * result.Columns;
        for (; k <= count - Vector<double>.Count; k += Vector<double>.Count)
        {
            Vector<double> high = Vector.MultiplyAddEstimate(
                new(c3),
                Vectorized.Load(ref a3.Origin, k),
                c4 * Vectorized.Load(ref a4.Origin, k)
            );
            Vector<double> middle = Vector.MultiplyAddEstimate(new(c2), Vectorized.Load(ref a2.Origin, k), high);
            Vectorized.Store(
                Vector.MultiplyAddEstimate(new(c1), Vectorized.Load(ref a1.Origin, k), middle),
                ref result.Origin,
                k
            );
        }

        for (; k < count; k++)
        {
            result.Entries[k] =
                (c1 * a1.Entries[k]) + ((c2 * a2.Entries[k]) + ((c3 * a3.Entries[k]) + (c4 * a4.Entries[k])));
        }
    }
}
