using System.Numerics;
using System.Runtime.ExceptionServices;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Sparse;

/// <summary>Solves with sE − A at many points, on as many threads as the memory allows. No result depends on which thread gave it.</summary>
internal sealed class ShiftedSolves
{
    /// <summary>The relative error of a solution past which it is of no use.</summary>
    private const double Accuracy = 1e-5;

    private readonly SparseSolver<Complex>?[] _solvers;
    private readonly SparsePencil _pencil;

    public ShiftedSolves(SparsePencil pencil)
    {
        // The fronts, the vectors and the caller's own data take about as much again as the factors.
        double bytes = 2.0 * 16 * (pencil.FactorEntries + pencil.Indices.Length);
        _solvers = new SparseSolver<Complex>?[
            (int)Math.Clamp(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / (2 * bytes), 1, Product.MaxThreads)
        ];
        _pencil = pencil;
    }

    /// <summary>The solutions for some real rows, as <see cref="ComplexRows"/>.</summary>
    public static Dense Solve(SparseSolver<Complex> solver, Dense rows, bool isTransposed, bool mustEstimate = false)
    {
        Complex[] vectors = GC.AllocateUninitializedArray<Complex>(rows.Entries.Length);
        for (int k = 0; k < vectors.Length; k++)
        {
            vectors[k] = rows.Entries[k];
        }

        if (solver.Solve(vectors, isTransposed, mustEstimate) is var error && !(error <= Accuracy))
        {
            throw new AccuracyException(
                "sE - A is too near to singular at this point, as it is beside a pole",
                Accuracy,
                Math.Min(error, 1)
            );
        }

        var parts = new Dense(2 * rows.Rows, rows.Columns);
        for (int k = 0; k < vectors.Length; k++)
        {
            (parts.Entries[k], parts.Entries[vectors.Length + k]) = (vectors[k].Real, vectors[k].Imaginary);
        }

        return parts;
    }

    /// <summary>Factors at each point, and keeps what a function makes of the solver there.</summary>
    public TResult[] At<TResult>(
        IReadOnlyList<Complex> points,
        Func<SparseSolver<Complex>, int, TResult> use,
        Work work
    )
    {
        var results = new TResult[points.Count];
        var faults = new ExceptionDispatchInfo?[points.Count];
        for (int start = 0; start < points.Count; start += _solvers.Length)
        {
            work.Report((double)start / points.Count);
            int first = start;
            Parallel.For(0, Math.Min(_solvers.Length, points.Count - start), thread =>
            {
                int k = first + thread;
                try
                {
                    SparseSolver<Complex> solver = _solvers[thread] ??= new(_pencil);
                    results[k] = solver.TryFactor(points[k], 1, work.Quiet)
                        ? use(solver, k)
                        : throw Failure.Singular(
                            "point",
                            $"The transfer function has no value at {Failure.Describe(points[k])}, which is a pole",
                            points[k]
                        );
                }
                catch (Exception fault) when (fault is TypedException or OperationCanceledException)
                {
                    faults[k] = ExceptionDispatchInfo.Capture(fault);
                }
            });
            Array.Find(faults, fault => fault is not null)?.Throw();
        }

        return results;
    }
}
