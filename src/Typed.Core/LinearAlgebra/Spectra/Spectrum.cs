using System.Numerics;
using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// A square matrix that computes its Schur form, its working basis and its poles once, and keeps them. Threads that race
/// compute the same bits.
/// </summary>
internal sealed class Spectrum(Dense matrix, string name, Scaling scaling = Scaling.Balanced)
{
    private const int Regions = 3;

    private readonly StrongBox<BoundaryResolvent>?[] _boundaries = new StrongBox<BoundaryResolvent>?[Regions];
    private readonly StrongBox<WorkingBasis?>?[] _bases = new StrongBox<WorkingBasis?>?[Regions];
    private readonly Roots?[] _roots = new Roots?[Regions];
    private double[]? _storage;

    public Dense Matrix => matrix;

    public string Name => name;

    /// <summary>
    /// Where the matrix was computed from the caller's data: what rounding that data does to it, and the size of the terms
    /// that its entries were summed from.
    /// </summary>
    public (UncertainMatrix Matrix, double TermSize)? Source { get; init; }

    /// <summary>For a matrix whose slowest poles are smaller than the rounding of its fastest.</summary>
    public static AccuracyException Doubt(string name, double sensitivity) =>
        new(
            $"The poles of '{name}' that are nearest the stability boundary are lost in the rounding of the others",
            1,
            sensitivity
        );

    public SchurForm Form(in Work work = default)
    {
        double[]? storage = Volatile.Read(ref _storage);
        if (storage is null)
        {
            storage = new double[SchurForm.StorageLength(matrix.Rows)];
            SchurForm.Compute(matrix, storage, work, scaling);
            Volatile.Write(ref _storage, storage);
        }

        return new SchurForm(storage, matrix.Rows);
    }

    /// <summary>The Schur form of the matrix, or of its transpose.</summary>
    public SchurForm Form(bool transposed, in Work work) =>
        transposed ? Form(work).Transpose(new double[SchurForm.StorageLength(matrix.Rows)]) : Form(work);

    public BoundaryResolvent Boundary(Stability region, in Work work) =>
        (_boundaries[(int)region] ??= new(BoundaryResolvent.Of(Form(work), region, work))).Value;

    /// <summary>
    /// A better basis, or null if the matrix's own will do. A matrix that is not to be scaled is in such a basis
    /// already.
    /// </summary>
    public WorkingBasis? Basis(Stability region, in Work work)
    {
        Form(work);
        return (
            _bases[(int)region] ??= new(
                scaling == Scaling.None
                    ? null
                    : WorkingBasis.Find(Source?.Matrix.Value ?? matrix, this, region, work.Quiet)
            )
        ).Value;
    }

    /// <summary>The spectrum of the matrix in its working basis.</summary>
    public Spectrum Working(Stability region, in Work work) => Basis(region, work)?.Spectrum ?? this;

    /// <summary>The eigenvalues, each with its radius.</summary>
    /// <exception cref="AccuracyException">The slowest are lost beside the fastest.</exception>
    public Root[] Poles(Stability region, in Work work) =>
        RootsIn(region, work) is { AreResolved: true } roots ? roots.All : throw Doubt(name, 1);

    /// <summary>The eigenvalues of the working Schur form, which will do as places to look at.</summary>
    public Complex[] Landmarks(Stability region, in Work work) => Working(region, work).Form().SortedEigenvalues();

    /// <summary>The matrix, moved within its rounding to have exactly the poles that it is said to have.</summary>
    public Extended Exact(Stability region, in Work work) =>
        IsClearOfBoundary(region, work) ? matrix : RootsIn(region, work).Exact;

    /// <summary>Whether the Schur form alone shows every pole to be far from the boundary, beside its radius.</summary>
    public bool IsClearOfBoundary(Stability region, in Work work)
    {
        SchurForm form = Form(work);
        double magnification = Source is { TermSize: var size } ? Math.ScaleB(size / form.Norm, -form.Exponent) : 1;
        return form.Order == 0
            || Math.Max(1, magnification) * Boundary(region, work.Quiet).Sensitivity < BoundaryResolvent.Negligible;
    }

    public bool TouchesBoundary(Stability region, in Work work) =>
        !IsClearOfBoundary(region, work) && RootsIn(region, work).All.Any(root => root.IsOnBoundary);

    /// <summary>Why the matrix is not stable, or null if it is.</summary>
    /// <exception cref="AccuracyException">That cannot be told.</exception>
    public Instability? Unstable(Stability region, in Work work)
    {
        if (IsClearOfBoundary(region, work))
        {
            Complex least = Form().LeastStable(region, out double margin);
            return margin > 0 ? null : new(least);
        }

        return Poles(region, work.Quiet)
            .Where(pole => !pole.IsStable(region))
            .OrderBy(pole => pole.Margin(region))
            .Select(pole => new Instability(pole.Value, IsWithinRounding: pole.Margin(region) > 0))
            .FirstOrDefault();
    }

    public bool IsStable(Stability region, in Work work = default) => Unstable(region, work) is null;

    public void RequireStable(Stability region, in Work work = default)
    {
        if (Unstable(region, work) is { } instability)
        {
            throw instability.Refusal(region, name);
        }
    }

    private Roots RootsIn(Stability region, in Work work) =>
        _roots[(int)region] ??= Roots.Of(Source?.Matrix ?? UncertainMatrix.Of(matrix), region, work);
}
