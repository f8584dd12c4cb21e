using System.Runtime.CompilerServices;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// From the real Schur form to a triangular one. The block [a b; c a] has the eigenvector (p, iq), with p and q
/// proportional to √|b| and ±√|c|, so the unitary G = [p iq; iq p] makes it triangular.
/// </summary>
internal static class ComplexSchur
{
    /// <summary>T ← GᴴTG and rows ← Gᴴ · rows, for the blocks of a real form of which T is a multiple.</summary>
    public static void Triangularize(Block real, ComplexBlock t, ComplexBlock rows)
    {
        for (int k = 0; k < real.Rows; k++)
        {
            if (Rotation(real, k) is not (double p, double q))
            {
                continue;
            }

            RotateRows(t, k, p, -q);
            RotateRows(rows, k, p, -q);
            RotateColumns(t, k, k + 2, p, q);
            t[k + 1, k] = 0;
        }
    }

    /// <summary>x ← Gx, or x ← Gᴴx, for each row x.</summary>
    public static void RotateVectors(Block real, ComplexBlock vectors, bool toRealBasis)
    {
        for (int k = 0; k < real.Rows; k++)
        {
            if (Rotation(real, k) is (double p, double q))
            {
                RotateColumns(vectors, k, vectors.Real.Rows, p, toRealBasis ? q : -q);
            }
        }
    }

    private static (double P, double Q)? Rotation(Block real, int k)
    {
        if (SchurBlocks.SizeStartingAt(real, k) == 1)
        {
            return null;
        }

        double above = Math.Abs(real[k, k + 1]),
            below = Math.Abs(real[k + 1, k]);
        return (Math.Sqrt(above / (above + below)), Math.CopySign(Math.Sqrt(below / (above + below)), real[k, k + 1]));
    }

    /// <summary>(x, y) ← (px + iqy, iqx + py) is two real rotations, each of one real and one imaginary part.</summary>
    private static void RotateRows(ComplexBlock target, int k, double p, double q)
    {
        Vectorized.Rotate(target.Imaginary.Row(k + 1), target.Real.Row(k), p, q);
        Vectorized.Rotate(target.Imaginary.Row(k), target.Real.Row(k + 1), p, q);
    }

    [MethodImpl(Jit.Hot)]
    private static void RotateColumns(ComplexBlock target, int k, int rowCount, double p, double q)
    {
        for (int i = 0; i < rowCount; i++)
        {
            ref double xReal = ref target.Real[i, k],
                xImaginary = ref target.Imaginary[i, k],
                yReal = ref target.Real[i, k + 1],
                yImaginary = ref target.Imaginary[i, k + 1];
            (xReal, yImaginary) = ((p * xReal) - (q * yImaginary), (q * xReal) + (p * yImaginary));
            (yReal, xImaginary) = ((p * yReal) - (q * xImaginary), (q * yReal) + (p * xImaginary));
        }
    }
}
