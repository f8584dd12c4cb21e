using System.Numerics;
using Typed.Contracts;
using Typed.Matrices;

namespace Typed.LinearAlgebra;

/// <summary>A square matrix that computes its Schur form once and keeps it. Threads that race compute the same bits.</summary>
internal sealed class Spectrum(Dense matrix, string name)
{
    private double[]? _storage;

    public Dense Matrix => matrix;

    public string Name => name;

    public SchurForm Form(in Work work = default)
    {
        double[]? storage = Volatile.Read(ref _storage);
        if (storage is null)
        {
            storage = new double[SchurForm.StorageLength(matrix.Rows)];
            SchurForm.Compute(matrix, storage, work);
            Volatile.Write(ref _storage, storage);
        }

        return new SchurForm(storage, matrix.Rows);
    }

    /// <summary>The Schur form of the matrix, or of its transpose.</summary>
    public SchurForm Form(bool transposed, in Work work) =>
        transposed ? Form(work).Transpose(new double[SchurForm.StorageLength(matrix.Rows)]) : Form(work);

    public bool IsStable(Stability kind, in Work work = default) => Unstable(kind, work) is null;

    public void RequireStable(Stability kind, in Work work = default)
    {
        if (Unstable(kind, work) is { } eigenvalue)
        {
            throw SchurForm.NotStable(kind, name, eigenvalue);
        }
    }

    /// <summary>An eigenvalue that is not stable. The compiler's exact test applies too, so that the two agree.</summary>
    private Complex? Unstable(Stability kind, in Work work)
    {
        Complex worst = Form(work).LeastStable(kind, out double margin);
        if (margin <= 0)
        {
            return worst;
        }

        RuleMatrix rules = Arguments.ForRules(matrix, name);
        bool? exact = kind == Stability.Schur ? SpectralRules.IsSchurStable(rules) : SpectralRules.IsHurwitz(rules, kind == Stability.Reversed);
        return exact == false ? worst : null;
    }
}
