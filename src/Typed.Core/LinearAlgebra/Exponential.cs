using Typed.Contracts;
using Typed.Matrices;

namespace Typed.LinearAlgebra;

/// <summary>
/// exp(At) by scaling and squaring, with a Taylor polynomial of degree 16 evaluated in six products
/// (Paterson and Stockmeyer). The scaling follows the norms of A³ and A⁴, as in Al-Mohy and Higham's method.
/// </summary>
internal static class Exponential
{
    /// <summary>The radius within which the polynomial's backward error is below the unit roundoff.</summary>
    private const double Radius = 0.78;

    /// <summary>A bound on the squarings saved, so that the powers that justify it cannot have underflowed.</summary>
    private const int MostSquaringsSaved = 60;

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
    public static int ShortStep(Block a, double time, int leastHalvings, Block increment, in Work work, bool saveSquarings)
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

        Span<double> c = stackalloc double[17];
        double growth = 1L << saved;
        c[0] = 1;
        for (int k = 1; k < c.Length; k++)
        {
            c[k] = c[k - 1] * (growth * Reciprocals[k]);
        }

        // Horner's rule in A⁴. The two buffers take turns, so that the last stage lands in the caller's.
        Block current = scratch.Take(n, n);
        Block next = increment;
        Combine(current, c[13..], a1, a2, a3);
        current.AddScaled(c[16], a4);
        current.AddToDiagonal(c[12]);
        for (int stage = 2; stage >= 0; stage--)
        {
            Combine(next, c[((4 * stage) + 1)..], a1, a2, a3);
            next.AddToDiagonal(stage == 0 ? 0 : c[4 * stage]);
            Product.Add(next, a4, current);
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

        return time == 0 ? 0 : (int)Math.Ceiling(Math.Log2(a.MaxMagnitude()) + Math.Log2(a.Rows / radius) + Math.Log2(Math.Abs(time)));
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

    private static ReadOnlySpan<double> Reciprocals =>
        [0, 1, 1.0 / 2, 1.0 / 3, 1.0 / 4, 1.0 / 5, 1.0 / 6, 1.0 / 7, 1.0 / 8, 1.0 / 9, 1.0 / 10, 1.0 / 11, 1.0 / 12, 1.0 / 13, 1.0 / 14, 1.0 / 15, 1.0 / 16];

    /// <summary>How many times a matrix can be doubled before the root of its power's norm passes the radius.</summary>
    private static int RoomToGrow(Block power, int degree)
    {
        double norm = power.InfinityNorm();
        double limit = degree == 3 ? Radius * Radius * Radius : Radius * Radius * Radius * Radius;
        return norm < Precision.Tiny ? MostSquaringsSaved : Math.ILogB(limit / norm) / degree;
    }

    /// <summary>result = c₀·first + c₁·second + c₂·third.</summary>
    private static void Combine(Block result, ReadOnlySpan<double> c, Block first, Block second, Block third)
    {
        third.CopyTo(result);
        result.Scale(c[2]);
        result.AddScaled(c[1], second);
        result.AddScaled(c[0], first);
    }
}
