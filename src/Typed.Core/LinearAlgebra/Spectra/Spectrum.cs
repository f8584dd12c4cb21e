using System.Numerics;
using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// A square matrix that computes its Schur form, its working basis and its stability once, and keeps them. Threads that
/// race compute the same bits.
/// </summary>
internal sealed class Spectrum(Dense matrix, string name, Scaling scaling = Scaling.Balanced)
{
    private const int Regions = 3;

    private readonly StrongBox<BoundaryResolvent>?[] _boundaries = new StrongBox<BoundaryResolvent>?[Regions];
    private readonly StrongBox<WorkingBasis?>?[] _bases = new StrongBox<WorkingBasis?>?[Regions];
    private readonly StrongBox<Instability?>?[] _verdicts = new StrongBox<Instability?>?[Regions];
    private double[]? _storage;

    public Dense Matrix => matrix;

    public string Name => name;

    /// <summary>
    /// Where the matrix is the forward part of a pencil: that pencil, and the size of the terms that each entry was
    /// summed from.
    /// </summary>
    public (Pencil Pencil, double TermSize)? Origin { get; init; }

    /// <summary>Where the matrix is exp(Ah): the spectrum of A, and h.</summary>
    public (Spectrum Drift, double Step)? Sampled { get; init; }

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
                scaling == Scaling.None ? null : WorkingBasis.Find(matrix, this, region, work.Quiet)
            )
        ).Value;
    }

    /// <summary>The spectrum of the matrix in its working basis.</summary>
    public Spectrum Working(Stability region, in Work work) => Basis(region, work)?.Spectrum ?? this;

    /// <summary>The eigenvalues, as computed in the working basis, by rising real and then imaginary part.</summary>
    public Complex[] Poles(Stability region, in Work work) => Working(region, work).Form().SortedEigenvalues();

    /// <summary>Why the matrix is not stable, or null if it is.</summary>
    /// <exception cref="AccuracyException">That cannot be told.</exception>
    public Instability? Unstable(Stability region, in Work work)
    {
        Form(work);
        return (
            _verdicts[(int)region] ??= new(
                StabilityTest.Inherited(this, work.Quiet) ?? StabilityTest.Judge(this, region, work.Quiet)
            )
        ).Value;
    }

    public bool IsStable(Stability region, in Work work = default) => Unstable(region, work) is null;

    public void RequireStable(Stability region, in Work work = default)
    {
        if (Unstable(region, work) is { } instability)
        {
            throw instability.Refusal(region, name);
        }
    }
}
