using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>A complex matrix as two real ones, which vectorizes without shuffles.</summary>
internal readonly ref struct ComplexBlock(Block real, Block imaginary)
{
    public Block Real { get; } = real;

    public Block Imaginary { get; } = imaginary;

    public Complex this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Real[row, column], Imaginary[row, column]);
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => (Real[row, column], Imaginary[row, column]) = (value.Real, value.Imaginary);
    }

    public ComplexBlock ColumnsBefore(int end) => new(Real.ColumnRange(0, end), Imaginary.ColumnRange(0, end));

    public ComplexBlock ColumnsFrom(int start) =>
        new(Real.ColumnRange(start, Real.Columns - start), Imaginary.ColumnRange(start, Real.Columns - start));

    /// <summary>The sum of products along a range of a row of each matrix.</summary>
    [MethodImpl(Jit.Hot)]
    public static Complex Dot(
        in ComplexBlock first,
        int firstRow,
        in ComplexBlock second,
        int secondRow,
        int start,
        int count,
        bool conjugateSecond
    )
    {
        ref double a = ref MemoryMarshal.GetReference(first.Real.Row(firstRow, start, count));
        ref double b = ref MemoryMarshal.GetReference(first.Imaginary.Row(firstRow, start, count));
        ref double c = ref MemoryMarshal.GetReference(second.Real.Row(secondRow, start, count));
        ref double d = ref MemoryMarshal.GetReference(second.Imaginary.Row(secondRow, start, count));
        double ac = 0,
            ad = 0,
            bc = 0,
            bd = 0;
        int j = 0;
        if (count >= 2 * Vector<double>.Count)
        {
            Vector<double> acs = default,
                ads = default,
                bcs = default,
                bds = default;
            for (; j <= count - Vector<double>.Count; j += Vector<double>.Count)
            {
                Vector<double> x = Vectorized.Load(ref a, j),
                    y = Vectorized.Load(ref b, j),
                    u = Vectorized.Load(ref c, j),
                    v = Vectorized.Load(ref d, j);
                acs = Vector.MultiplyAddEstimate(x, u, acs);
                ads = Vector.MultiplyAddEstimate(x, v, ads);
                bcs = Vector.MultiplyAddEstimate(y, u, bcs);
                bds = Vector.MultiplyAddEstimate(y, v, bds);
            }

            ac = Vector.Sum(acs);
            ad = Vector.Sum(ads);
            bc = Vector.Sum(bcs);
            bd = Vector.Sum(bds);
        }

        for (; j < count; j++)
        {
            double x = Unsafe.Add(ref a, j),
                y = Unsafe.Add(ref b, j),
                u = Unsafe.Add(ref c, j),
                v = Unsafe.Add(ref d, j);
            ac = ac + (x * u);
            ad = ad + (x * v);
            bc = bc + (y * u);
            bd = bd + (y * v);
        }

        return conjugateSecond ? new(ac + bd, bc - ad) : new(ac - bd, bc + ad);
    }

    /// <summary>Adds a multiple of a row of another matrix to a row of this one.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddScaledRow(int row, Complex factor, in ComplexBlock source, int sourceRow)
    {
        Vectorized.AddScaled(Real.Row(row), factor.Real, source.Real.Row(sourceRow));
        Vectorized.AddScaled(Real.Row(row), -factor.Imaginary, source.Imaginary.Row(sourceRow));
        Vectorized.AddScaled(Imaginary.Row(row), factor.Real, source.Imaginary.Row(sourceRow));
        Vectorized.AddScaled(Imaginary.Row(row), factor.Imaginary, source.Real.Row(sourceRow));
    }
}
