using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Typed.Benchmarks;

/// <summary>Whole steps on inline matrices, each of which starts from the result of the one before.</summary>
internal static unsafe class StepBenchmarks
{
    /// <summary>The steps from one start, as in <c>eigen-steps.cpp</c>.</summary>
    public const int Repeats = 500;

    public static void Run()
    {
        Filter<Two, One, Two.By<Two>, One.By<Two>, One.By<One>>("kalman", &Steps.Kalman);
        Filter<Two, One, Two.By<Two>, One.By<Two>, One.By<One>>("joseph", &Steps.Joseph);
        Integrator<Two, Two.By<Two>>(&Steps.RungeKutta);
        Filter<Four, Two, Four.By<Four>, Two.By<Four>, Two.By<Two>>("kalman", &Steps.Kalman);
        Filter<Four, Two, Four.By<Four>, Two.By<Four>, Two.By<Two>>("joseph", &Steps.Joseph);
        Integrator<Four, Four.By<Four>>(&Steps.RungeKutta);
        Filter<Six, Three, Six.By<Six>, Three.By<Six>, Three.By<Three>>("kalman", &Steps.Kalman);
        Filter<Six, Three, Six.By<Six>, Three.By<Six>, Three.By<Three>>("joseph", &Steps.Joseph);
        Integrator<Six, Six.By<Six>>(&Steps.RungeKutta);
        Filter<Nine, Three, Nine.By<Nine>, Three.By<Nine>, Three.By<Three>>("kalman", &Steps.Kalman);
        Filter<Nine, Three, Nine.By<Nine>, Three.By<Nine>, Three.By<Three>>("joseph", &Steps.Joseph);
        Integrator<Nine, Nine.By<Nine>>(&Steps.RungeKutta);
        Filter<Twelve, Six, Twelve.By<Twelve>, Six.By<Twelve>, Six.By<Six>>("kalman", &Steps.Kalman);
        Filter<Fifteen, Six, Fifteen.By<Fifteen>, Six.By<Fifteen>, Six.By<Six>>("kalman", &Steps.Kalman);
        UnalignedProduct<Operations, Two.By<Two>, Two>();
        UnalignedProduct<Operations, Six.By<Six>, Six>();
        Cholesky<Two.By<Two>>(2);
        Cholesky<Four.By<Four>>(4);
        Cholesky<Six.By<Six>>(6);
        Cholesky<Twelve.By<Twelve>>(12);
        Riccati();
    }

    private static T Read<T>(string name, int n)
        where T : unmanaged => MemoryMarshal.Read<T>(MemoryMarshal.AsBytes(Exchange.Read("step-" + name, n).AsSpan()));

    private static void Filter<TState, TOutput, TA, TC, TR>(
        string name,
        delegate* <in TA, in TA, in TC, in TR, in TOutput, ref TState, ref TA, void> step
    )
        where TState : unmanaged, IDimension<TState>
        where TOutput : unmanaged
        where TA : unmanaged, IMatrix
        where TC : unmanaged
        where TR : unmanaged
    {
        int n = TState.Size;
        (TA a, TA q, TC c, TR r, TOutput y, TState start) = (
            Read<TA>("a", n),
            Read<TA>("q", n),
            Read<TC>("c", n),
            Read<TR>("r", n),
            Read<TOutput>("y", n),
            Read<TState>("x", n)
        );
        Measure(name, n, () =>
        {
            (TState x, TA p) = (start, q);
            for (int k = 0; k < Repeats; k++)
            {
                step(in a, in q, in c, in r, in y, ref x, ref p);
            }

            return x;
        });
    }

    private static void Integrator<TState, TA>(delegate* <in TA, ref TState, void> step)
        where TState : unmanaged, IDimension<TState>
        where TA : unmanaged
    {
        (TA a, TState start) = (Read<TA>("a", TState.Size), Read<TState>("x", TState.Size));
        Measure("runge-kutta", TState.Size, () =>
        {
            TState x = start;
            for (int k = 0; k < Repeats; k++)
            {
                step(in a, ref x);
            }

            return x;
        });
    }

    private static void UnalignedProduct<TOperations, TMatrix, TVector>()
        where TOperations : struct, IOperations<TMatrix, TVector>
        where TMatrix : unmanaged
        where TVector : unmanaged, IDimension<TVector>
    {
        int n = TVector.Size;
        TMatrix[] left = [.. Enumerable.Repeat(Read<TMatrix>("a", n), 10)],
            right = [.. Enumerable.Repeat(Read<TMatrix>("q", n), 10)],
            results = new TMatrix[10];
        Measure("unaligned-product", n, () =>
        {
            for (int k = 0; k < Repeats; k += results.Length)
            {
                for (int i = 0; i < results.Length; i++)
                {
                    results[i] = TOperations.Multiply(in left[i], in right[i]);
                }
            }

            return results[0];
        });
    }

    private static void Cholesky<TMatrix>(int n)
        where TMatrix : unmanaged, IMatrixValue<TMatrix>
    {
        TMatrix q = Read<TMatrix>("q", n);
        Measure("inline-cholesky", n, () =>
        {
            TMatrix lower = default;
            for (int k = 0; k < Repeats; k++)
            {
                lower = q.Cholesky().Lower;
            }

            return lower;
        });
    }

    private static void Riccati()
    {
        (Five.By<Five> a, Five.By<Five> q, Five.By<Two> b, Two.By<Two> r) = (
            Read<Five.By<Five>>("a", 5),
            Read<Five.By<Five>>("q", 5),
            Read<Two.By<Five>>("c", 5).Transpose(),
            Read<Two.By<Two>>("r", 5)
        );
        Measure("inline-dare", 5, () => MatrixEquations.SolveDiscreteRiccati(a, b, q, r), repeats: 1);
    }

    /// <summary>
    /// The best of sixty spells of 10 ms, which are long enough for the runtime to finish optimizing.
    /// </summary>
    public static void Measure<T>(string name, int n, Func<T> run, int repeats = Repeats)
        where T : unmanaged
    {
        double best = double.PositiveInfinity;
        for (int spell = 0; spell < 60; spell++)
        {
            long start = Stopwatch.GetTimestamp(),
                count = 0;
            double elapsed;
            for (; (elapsed = Stopwatch.GetElapsedTime(start).TotalSeconds) < 0.01; count += repeats)
            {
                run();
            }

            best = Math.Min(best, elapsed / count);
        }

        long before = GC.GetAllocatedBytesForCurrentThread();
        T result = run();
        long bytes = GC.GetAllocatedBytesForCurrentThread() - before;
        Exchange.Report(name, n, best, MemoryMarshal.Cast<T, double>(new ReadOnlySpan<T>(in result)), bytes);
    }
}
