using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Sparse;

/// <summary>
/// A small system about a real point σ, with no inverse of E: G(s) = C(I + (s − σ)M)⁻¹B + D, where M = (σE − A)⁻¹E. An eigenvalue μ of M
/// is a pole at σ − 1/μ, so one at infinity is no different from another.
/// </summary>
internal sealed class InvertedPencil
{
    /// <summary>A direction in which σE − A is this small is one that the two bases do not share, and says nothing.</summary>
    private const double Unshared = 1e-14;

    private readonly Dense _right;
    private readonly Dense _inputs;
    private SchurResolvent? _resolvent;

    public InvertedPencil(SmallPencil pencil, double center, in Work work)
    {
        var svd = Svd.Of((center * pencil.E) - pencil.A, work);
        double[] roots =
        [
            .. svd.Values.Where(value => value > Unshared * svd.Values[0]).Select(value => 1 / Math.Sqrt(value)),
        ];
        Dense left = svd.Left.RowRange(0, roots.Length).ScaleRows(roots);
        _right = svd.Right.RowRange(0, roots.Length).ScaleRows(roots);
        Center = center;
        System = new(
            [Dense.Multiply(left * pencil.E, _right.Transposed)],
            left * pencil.B,
            Dense.Multiply(pencil.C, _right.Transposed),
            pencil.D
        );
        Spectrum = new(System.A, "a", Scaling.None);
        Spectrum.Form(work);
        _inputs = ComplexRows.FromReal(System.B.Transpose());
    }

    public double Center { get; }

    /// <summary>M, B, C and D.</summary>
    public Realization System { get; }

    public Spectrum Spectrum { get; }

    public IEnumerable<Complex> Poles => Spectrum.Form().SortedEigenvalues().Where(value => value != 0).Select(Pole);

    public Complex Pole(Complex eigenvalue) => eigenvalue == 0 ? double.NegativeInfinity : Center - (1 / eigenvalue);

    public TransferValue At(double frequency)
    {
        var value = TransferValue.FromRows(Dense.Multiply(Solved(frequency), System.C.Transposed));
        return value with { Real = value.Real + System.D };
    }

    /// <summary>The pencil's own state for each input, as <see cref="ComplexRows"/>.</summary>
    public Dense States(double frequency) => Solved(frequency) * _right;

    private Dense Solved(double frequency)
    {
        Complex point = 1 / new Complex(Center, -frequency);
        return System.Order == 0
            ? _inputs
            : (_resolvent ??= new(Spectrum.Form())).Solve(
                point,
                ComplexRows.Multiplier(point, System.B.Columns) * _inputs
            );
    }
}
