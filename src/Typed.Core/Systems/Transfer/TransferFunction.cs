using System.Numerics;
using Typed.Contracts;
using Typed.LinearAlgebra;
using Typed.Matrices;

namespace Typed.Systems;

/// <summary>C(sI − A)⁻¹B + D on the complex Schur form of A, so that each point costs one triangular solve.</summary>
internal sealed class TransferFunction
{
    private readonly Dense[] _triangle;
    private readonly Dense[] _ends;
    private readonly Dense _direct;
    private readonly double _noise;

    public TransferFunction(Realization system, SchurForm form)
    {
        int n = system.Order;
        (_direct, _noise) = (system.D, Math.ScaleB(form.Noise, form.Exponent));
        _triangle = [Dense.Copy(form.T), new Dense(n, n)];
        _triangle[0].Block.ScaleByPowerOfTwo(form.Exponent);

        // The columns of B and of Cᴴ change basis alike, and are then kept as rows.
        Dense input = system.B.Clone(), output = system.C.Transpose();
        form.ScaleRows(input, divide: true);
        form.ScaleRows(output, divide: false);
        Dense real = Dense.Multiply(form.Z, Dense.Beside(input, output)), imaginary = new(n, real.Columns);
        ComplexSchur.Triangularize(form.T, new(_triangle[0], _triangle[1]), new(real, imaginary));
        _ends = [real.Transpose(), imaginary.Transpose()];
    }

    public (Dense Real, Dense Imaginary) At(Complex point, string name)
    {
        Guard.Finite(point.Real, name);
        Guard.Finite(point.Imaginary, name);
        int n = _triangle[0].Rows, inputs = _direct.Columns;
        ComplexBlock t = new(_triangle[0], _triangle[1]), ends = new(_ends[0], _ends[1]), x = new(new Dense(inputs, n), new Dense(inputs, n));
        for (int i = n - 1; i >= 0; i--)
        {
            Complex gap = point - t[i, i];
            if (gap.Magnitude <= _noise + (Precision.Epsilon * point.Magnitude))
            {
                throw Failure.Singular(name, $"The transfer function has no value at {Failure.Describe(point)}, which is a pole", t[i, i]);
            }

            for (int j = 0; j < inputs; j++)
            {
                x[j, i] = (ends[j, i] + ComplexBlock.Dot(t, i, x, j, i + 1, n - i - 1, conjugateSecond: false)) / gap;
            }
        }

        Dense real = _direct.Clone(), imaginary = new(_direct.Rows, inputs);
        var result = new ComplexBlock(real, imaginary);
        for (int i = 0; i < real.Rows; i++)
        {
            for (int j = 0; j < inputs; j++)
            {
                result[i, j] += ComplexBlock.Dot(x, j, ends, inputs + i, 0, n, conjugateSecond: true);
            }
        }

        return (real.Checked("The transfer function"), point.Imaginary == 0 ? new Dense(real.Rows, inputs) : imaginary.Checked("The transfer function"));
    }

    /// <summary>Evaluates a transfer function at the point that each frequency stands for.</summary>
    public static T[] OnGrid<T>(IReadOnlyList<double> frequencies, bool discrete, Func<Complex, T> evaluate, in Work work)
    {
        ArgumentNullException.ThrowIfNull(frequencies);
        double[] grid = [.. frequencies];
        Guard.Finite(grid, nameof(frequencies));
        var values = new T[grid.Length];
        for (int k = 0; k < grid.Length; k++)
        {
            work.Report((double)k / grid.Length);
            values[k] = evaluate(discrete ? Complex.FromPolarCoordinates(1, grid[k]) : new Complex(0, grid[k]));
        }

        return work.Done(values);
    }
}
