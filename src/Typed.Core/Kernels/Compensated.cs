using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Typed.Kernels;

/// <summary>Error-free transformations, on which all work in doubled precision rests.</summary>
internal static class Compensated
{
    /// <summary>
    /// sum += factor · term, where a fused multiply-add gives the error of each product, and Knuth's two-sum that of
    /// each sum.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Accumulate(
        Span<double> sumHigh,
        Span<double> sumLow,
        double factorHigh,
        double factorLow,
        ReadOnlySpan<double> termHigh,
        ReadOnlySpan<double> termLow
    )
    {
        ref double highs = ref MemoryMarshal.GetReference(sumHigh),
            lows = ref MemoryMarshal.GetReference(sumLow);
        ref double terms = ref MemoryMarshal.GetReference(termHigh),
            tails = ref MemoryMarshal.GetReference(termLow);
        Vector<double> factor = new(factorHigh),
            factorTail = new(factorLow);
        int j = 0;
        for (; j <= sumHigh.Length - Vector<double>.Count; j += Vector<double>.Count)
        {
            Vector<double> term = Vectorized.Load(ref terms, j),
                before = Vectorized.Load(ref highs, j);
            Vector<double> product = factor * term,
                sum = before + product,
                taken = sum - before;
            Vector<double> productError = Vector.FusedMultiplyAdd(factor, term, -product);
            Vector<double> sumError = (before - (sum - taken)) + (product - taken);
            Vector<double> small = Vector.MultiplyAddEstimate(
                factor,
                Vectorized.Load(ref tails, j),
                Vector.MultiplyAddEstimate(factorTail, term, productError)
            );
            Vectorized.Store(sum, ref highs, j);
            Vectorized.Store(Vectorized.Load(ref lows, j) + (sumError + small), ref lows, j);
        }

        for (; j < sumHigh.Length; j++)
        {
            double term = termHigh[j],
                product = factorHigh * term;
            double small = Vectorized.MultiplyAdd(
                factorHigh,
                termLow[j],
                Vectorized.MultiplyAdd(factorLow, term, Math.FusedMultiplyAdd(factorHigh, term, -product))
            );
            (sumHigh[j], double sumError) = TwoSum(sumHigh[j], product);
            sumLow[j] += sumError + small;
        }
    }

    [MethodImpl(Jit.Hot)]
    public static void Renormalize(Span<double> high, Span<double> low)
    {
        ref double highs = ref MemoryMarshal.GetReference(high),
            lows = ref MemoryMarshal.GetReference(low);
        int j = 0;
        for (; j <= high.Length - Vector<double>.Count; j += Vector<double>.Count)
        {
            Vector<double> first = Vectorized.Load(ref highs, j),
                second = Vectorized.Load(ref lows, j),
                sum = first + second,
                taken = sum - first;
            Vectorized.Store(sum, ref highs, j);
            Vectorized.Store((first - (sum - taken)) + (second - taken), ref lows, j);
        }

        for (; j < high.Length; j++)
        {
            (high[j], low[j]) = TwoSum(high[j], low[j]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double Sum, double Error) TwoSum(double first, double second)
    {
        double sum = first + second,
            taken = sum - first;
        return (sum, (first - (sum - taken)) + (second - taken));
    }
}
