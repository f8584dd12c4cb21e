using System.Numerics;
using Typed.Arrays;

namespace Typed.LinearAlgebra;

/// <summary>Real polynomials, as their coefficients with the highest power first.</summary>
internal static class Polynomial
{
    /// <summary>
    /// The monic polynomial with the given roots, each complex one of which stands with its conjugate.
    /// </summary>
    public static double[] WithRoots(IEnumerable<Complex> roots)
    {
        Doubled[] product = [1];
        foreach (Complex root in roots.Where(root => root.Imaginary >= 0))
        {
            Doubled real = root.Real,
                imaginary = root.Imaginary;
            product = Multiply(
                product,
                root.Imaginary == 0 ? [1, -real] : [1, -2 * real, (real * real) + (imaginary * imaginary)]
            );
        }

        return Array.ConvertAll(product, coefficient => coefficient.High + 0.0);
    }

    private static Doubled[] Multiply(Doubled[] left, Doubled[] right)
    {
        var product = new Doubled[left.Length + right.Length - 1];
        for (int i = 0; i < left.Length; i++)
        {
            for (int j = 0; j < right.Length; j++)
            {
                product[i + j] += left[i] * right[j];
            }
        }

        return product;
    }
}
