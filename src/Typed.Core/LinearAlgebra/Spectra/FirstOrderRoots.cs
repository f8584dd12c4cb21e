using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// A change Δ moves a simple eigenvalue by yᵀΔx / yᵀx, where x and y are its right and left eigenvectors (Wilkinson, The
/// Algebraic Eigenvalue Problem, chapter 2). That gives the effect of rounding the data. With the residual Ax − λx in
/// doubled precision for Δx, it also takes out the error of the Schur form, but for its square.
/// </summary>
internal static class FirstOrderRoots
{
    /// <summary>First order holds while an eigenvalue moves by less than this share of the way to the next.</summary>
    private const double Isolated = 0.01;

    /// <summary>An eigenvalue that repeats is taken as it is if its relative error is below this.</summary>
    public const double Sharp = 1e-10;

    /// <summary>The eigenvalues that this settles, and the form's values for the others, one of each pair.</summary>
    /// <remarks>The error is what each entry of the block is off by already. No residual shows it.</remarks>
    public static (RootSamples Settled, HashSet<Complex> Unsettled) Find(
        UncertainMatrix block,
        double error,
        SchurForm form,
        SchurForm transposed,
        in Work work
    )
    {
        Complex[] all = form.SortedEigenvalues();
        Estimate[] estimates = Estimates(block, form, transposed, work);
        double inherited = error * Math.Sqrt(form.Order) / Math.ScaleB(form.Noise, form.Exponent);
        Complex[] blunt = [.. estimates.Where(estimate => !estimate.IsSharp).Select(estimate => estimate.Value)];
        List<(Estimate Estimate, Complex Correction, double Error)> settled = [];
        HashSet<Complex> rest = [];
        foreach (Estimate estimate in estimates)
        {
            double Distance(Complex other) => (other - estimate.Value).Magnitude;
            double gap = Gap(estimate.Value, all),
                remainder = estimate.Error * estimate.Error / gap;
            double given = inherited * estimate.Error;
            if (estimate.Reach + given <= Isolated * gap && remainder <= estimate.OneRounding)
            {
                settled.Add((estimate, estimate.Correction, remainder + given));
            }
            else if (estimate.IsSharp && blunt.All(other => estimate.Reach <= Isolated * Distance(other)))
            {
                settled.Add((estimate, 0, estimate.Error + given));
            }
            else
            {
                rest.Add(estimate.Value);
            }
        }

        Root[] Moved(Func<Estimate, double, Complex> change) =>
            [.. settled.SelectMany(root => root.Estimate.Moved(root.Correction + change(root.Estimate, root.Error)))];
        Root[][] rounded = [.. block.Changes.Select((_, draw) => Moved((estimate, _) => estimate.Changes[draw]))];
        return (new(Moved((_, _) => 0), rounded, Moved((_, error) => error)), rest);
    }

    /// <summary>The distance from one of some values to the nearest other. They are of order 1, so squares will do.</summary>
    private static double Gap(Complex value, Complex[] all)
    {
        double least = double.PositiveInfinity,
            second = least;
        foreach (Complex other in all)
        {
            Complex offset = other - value;
            double square = (offset.Real * offset.Real) + (offset.Imaginary * offset.Imaginary);
            (least, second) = (
                double.MinNative(least, square),
                double.MinNative(second, double.MaxNative(least, square))
            );
        }

        return Math.Sqrt(second);
    }

    private static Estimate[] Estimates(UncertainMatrix block, SchurForm form, SchurForm transposed, in Work work)
    {
        Eigensystem right = Eigensystem.Of(form, work),
            left = Eigensystem.Of(transposed, work);

        // The transposed form has the eigenvalues in reverse, so the upper ones of the two lists correspond.
        static int[] Upper(Eigensystem system) =>
            [.. Enumerable.Range(0, system.Values.Length).Where(k => system.Values[k].Imaginary >= 0)];
        static Dense Vectors(Eigensystem system, int[] picked) =>
            Dense.Stack(system.Real.RowsAt(picked), system.Imaginary.RowsAt(picked));
        int[] upper = Upper(right);
        Complex[] values = [.. upper.Select(k => right.Values[k])];
        Dense x = Vectors(right, upper),
            y = Vectors(left, [.. Upper(left).Reverse()]),
            real = Dense.Diagonal([.. values.Select(value => value.Real)]),
            imaginary = Dense.Diagonal([.. values.Select(value => value.Imaginary)]);
        Extended multiplier = Dense.OfBlocks(real, -imaginary, imaginary, real);
        Dense residuals = ((block.Value * x.Transpose()).Transpose() - (multiplier * x)).High;
        Dense[] changes = [.. block.Changes.Select(change => Dense.Multiply(x, change.Transposed))];
        double noise = Math.ScaleB(form.Noise, form.Exponent);

        Complex Along(Dense rows, int k) =>
            ComplexBlock.Dot(ComplexRows.View(y), k, ComplexRows.View(rows), k, 0, y.Columns, conjugateSecond: false);
        Estimate EstimateOf(Complex value, int k)
        {
            Complex cosine = Along(x, k);
            return new(
                value,
                noise / cosine.Magnitude,
                Along(residuals, k) / cosine,
                [.. changes.Select(change => Along(change, k) / cosine)]
            );
        }

        return [.. values.Select(EstimateOf)];
    }

    /// <summary>One eigenvalue of the form.</summary>
    /// <param name="Value">The eigenvalue, which is real or has a positive imaginary part.</param>
    /// <param name="Error">A bound on the form's error in it.</param>
    /// <param name="Correction">That error itself, to first order.</param>
    /// <param name="Changes">What each rounding of the data adds.</param>
    private sealed record Estimate(Complex Value, double Error, Complex Correction, Complex[] Changes)
    {
        public double Reach => Error + LargestChange;

        public bool IsSharp => Reach <= Sharp * Value.Magnitude;

        /// <summary>The error that one rounding of the data, or of the result, would leave.</summary>
        public double OneRounding => Precision.Epsilon * (Value.Magnitude + (LargestChange / Precision.DataRounding));

        private double LargestChange => Changes.Select(change => change.Magnitude).DefaultIfEmpty().Max();

        public Root[] Moved(Complex change)
        {
            Doubled real = (Doubled)Value.Real + change.Real;
            double imaginary = Value.Imaginary + change.Imaginary;
            return Value.Imaginary == 0 ? [new(real, 0)] : [new(real, imaginary), new(real, -imaginary)];
        }
    }
}
