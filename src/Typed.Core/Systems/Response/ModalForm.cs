using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// Every channel as d + Σ cₖbₖ/(s − pₖ), with a bound on the error. The eigenvectors V are kept real: a conjugate pair
/// has the real and the imaginary part of its first. Each port is scaled to a size near 1, which changes no phase.
/// </summary>
/// <remarks>
/// V⁻¹AV is the poles' matrix plus some F. With R the resolvent of the poles alone, that changes a channel by at most
/// ‖cR‖‖F‖‖Rb‖/(1 − ‖F‖‖R‖).
/// </remarks>
internal sealed class ModalForm
{
    /// <summary>
    /// The relative error allowed for in the data and in each step. It is well above the data's rounding, so that a root
    /// that counts as on the boundary is within the form's error of it.
    /// </summary>
    private const double Rounding = 32 * Precision.DataRounding;

    /// <summary>Past this relative error in V⁻¹, bounds that are computed from it do not hold.</summary>
    private const double LargestError = 1e-3;

    private readonly Dense _outputs;
    private readonly Dense _inputs;
    private readonly Dense _direct;

    private ModalForm(Complex[] poles, Dense outputs, Dense inputs, Dense direct)
    {
        Poles = poles;
        double[] outputScales = Array.ConvertAll(outputs.RowNorms(), Precision.Normalizer),
            inputScales = Array.ConvertAll(inputs.RowNorms(), Precision.Normalizer);
        _outputs = outputs.ScaleRows(outputScales);
        _inputs = inputs.ScaleRows(inputScales);
        _direct = direct.ScaleRows(outputScales).ScaleColumns(inputScales);
        (OutputSquares, InputSquares) = (Squares(_outputs), Squares(_inputs));
    }

    public int Outputs => _direct.Rows;

    public int Inputs => _direct.Columns;

    /// <summary>The two of a conjugate pair are neighbours.</summary>
    public Complex[] Poles { get; }

    /// <summary>A bound on ‖F‖.</summary>
    public double DriftError { get; private init; }

    /// <summary>A bound on the error of each c and each b, relative to its norm.</summary>
    public double PortError { get; private init; }

    /// <summary>|cₖ|², with a row for each output.</summary>
    public Dense OutputSquares { get; }

    /// <summary>|bₖ|², with a row for each input.</summary>
    public Dense InputSquares { get; }

    /// <summary>The form, or null for a descriptor system or for eigenvectors that are nearly dependent.</summary>
    public static ModalForm? Of(LinearModel model, in Work work)
    {
        Realization system = model.System;
        if (model.E is not null || system.Order == 0)
        {
            return null;
        }

        SchurForm form = model.Spectrum.Form(work);
        (Complex[] poles, Dense real, Dense imaginary) = Eigensystem.Of(form, work);

        // Norms are taken in the balanced units. The vectors are rows, so the equation is VᵀAᵀ = ΛᵀVᵀ.
        double[] scales = form.Scales.ToArray(),
            reciprocals = Vectorized.Reciprocals(scales);
        Dense drift = system.A.ScaleRows(reciprocals).ScaleColumns(scales);
        (Dense vectors, Dense images) = RealBasis(
            poles,
            real.ScaleColumns(reciprocals),
            imaginary.ScaleColumns(reciprocals)
        );
        if (Lu.Solve(vectors, Dense.Identity(system.Order)) is not { } inverse)
        {
            return null;
        }

        double error = Rounding * NormBound(vectors) * NormBound(inverse);
        if (!(error <= LargestError))
        {
            return null;
        }

        Dense misfit = (Dense.Multiply(vectors, drift.Transposed) - images) * inverse,
            outputs = Dense.Multiply(system.C.ScaleColumns(scales), vectors.Transposed),
            inputs = Dense.Multiply(system.B.ScaleRows(reciprocals).Transposed, inverse);
        return new(poles, outputs, inputs, system.D)
        {
            DriftError = (2 * misfit.Norm()) + (error * NormBound(drift)),
            PortError = error,
        };
    }

    public double Direct(int output, int input) => _direct[output, input];

    /// <summary>A channel's residues and their magnitudes. A pair has the real and the imaginary part of its first.</summary>
    public void Residues(int output, int input, Span<double> parts, Span<double> sizes)
    {
        Span<double> c = _outputs.Row(output),
            b = _inputs.Row(input);
        for (int k = 0; k < Poles.Length; k++)
        {
            if (Poles[k].Imaginary == 0)
            {
                parts[k] = c[k] * b[k];
                sizes[k] = Math.Abs(parts[k]);
                continue;
            }

            Complex residue = 0.5 * new Complex(c[k], c[k + 1]) * new Complex(b[k], -b[k + 1]);
            (parts[k], parts[k + 1]) = (residue.Real, residue.Imaginary);
            sizes[k] = sizes[k + 1] = Householder.Hypotenuse(residue.Real, residue.Imaginary);
            k++;
        }
    }

    /// <summary>The rows of Vᵀ, for eigenvectors of length 1, and those of ΛᵀVᵀ.</summary>
    private static (Dense Vectors, Dense Images) RealBasis(Complex[] poles, Dense real, Dense imaginary)
    {
        int n = poles.Length;
        (Dense vectors, Dense images) = (new(n, n), new(n, n));
        for (int k = 0; k < n; k += poles[k].Imaginary == 0 ? 1 : 2)
        {
            double length = double.Hypot(Vectorized.Norm(real.Row(k)), Vectorized.Norm(imaginary.Row(k)));
            for (int j = 0; j < n; j++)
            {
                Complex entry = new Complex(real[k, j], imaginary[k, j]) / length,
                    image = poles[k] * entry;
                (vectors[k, j], images[k, j]) = (entry.Real, image.Real);
                if (poles[k].Imaginary != 0)
                {
                    (vectors[k + 1, j], images[k + 1, j]) = (entry.Imaginary, image.Imaginary);
                }
            }
        }

        return (vectors, images);
    }

    /// <summary>At least the 2-norm, of the matrix and of its magnitudes.</summary>
    private static double NormBound(Dense matrix) =>
        Math.Min(matrix.Norm(), Math.Sqrt(matrix.Block.OneNorm()) * Math.Sqrt(matrix.Block.InfinityNorm()));

    /// <summary>The unitary change to complex eigenvectors shares a pair's squares equally.</summary>
    private Dense Squares(Dense ports)
    {
        var squares = Dense.Generate(ports.Rows, ports.Columns, (i, k) => ports[i, k] * ports[i, k]);
        for (int k = 0; k < Poles.Length; k += Poles[k].Imaginary == 0 ? 1 : 2)
        {
            for (int i = 0; i < ports.Rows && Poles[k].Imaginary != 0; i++)
            {
                squares[i, k] = squares[i, k + 1] = (squares[i, k] + squares[i, k + 1]) / 2;
            }
        }

        return squares;
    }
}
