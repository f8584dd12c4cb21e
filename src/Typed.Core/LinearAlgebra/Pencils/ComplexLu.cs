using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// Gaussian elimination on zE − A at one point. Unlike an orthogonal method it keeps the zeros of sparse data, and with
/// them the small entries of a solution. It skips those zeros, so a banded or Hessenberg matrix costs O(n²).
/// </summary>
internal sealed class ComplexLu
{
    private readonly Dense _factors;
    private readonly int[] _rowOrder;
    private readonly double[] _rowScales;
    private readonly double[] _columnScales;

    private ComplexLu(Dense matrix)
    {
        (_rowScales, _columnScales) = Equilibration.Of(ComplexRows.Magnitudes(matrix));
        _factors = matrix.ScaleRows([.. _rowScales, .. _rowScales]).ScaleColumns(_columnScales);
        _rowOrder = [.. Enumerable.Range(0, matrix.Columns)];
    }

    private int Order => _rowOrder.Length;

    /// <summary>A solver that uses the factors, or null if a pivot is zero.</summary>
    public static ShiftedSolver? Factor(Pencil pencil, Complex point, in Work work)
    {
        Dense e = pencil.E ?? Dense.Identity(pencil.Order);
        Dense real = Dense.Generate(e.Rows, e.Rows, (i, j) =>
            Math.FusedMultiplyAdd(point.Real, e[i, j], -pencil.A[i, j])
        );
        var factors = new ComplexLu(Dense.Stack(real, point.Imaginary * e).Checked("The pencil at this point"));
        return factors.TryEliminate(work) ? new(factors.Solve, factors.SolveTransposed) : null;
    }

    private Dense Solve(Dense rows)
    {
        Dense solution = Dense.Generate(rows.Rows, Order, (r, i) => rows[r, _rowOrder[i]] * _rowScales[_rowOrder[i]]);
        ComplexBlock x = ComplexRows.View(solution),
            factors = ComplexRows.View(_factors);
        for (int r = 0; r < x.Real.Rows; r++)
        {
            for (int i = 0; i < Order; i++)
            {
                x[r, i] -= ComplexBlock.Dot(factors, i, x, r, 0, i, conjugateSecond: false);
            }

            for (int i = Order - 1; i >= 0; i--)
            {
                x[r, i] =
                    (x[r, i] - ComplexBlock.Dot(factors, i, x, r, i + 1, Order - i - 1, conjugateSecond: false))
                    / factors[i, i];
            }
        }

        return solution.ScaleColumns(_columnScales);
    }

    private Dense SolveTransposed(Dense rows)
    {
        Dense solution = rows.ScaleColumns(_columnScales);
        ComplexBlock y = ComplexRows.View(solution),
            factors = ComplexRows.View(_factors);
        for (int r = 0; r < y.Real.Rows; r++)
        {
            for (int i = 0; i < Order; i++)
            {
                y[r, i] /= factors[i, i];
                y.ColumnsFrom(i + 1).AddScaledRow(r, -y[r, i], factors.ColumnsFrom(i + 1), i);
            }

            for (int i = Order - 1; i > 0; i--)
            {
                y.ColumnsBefore(i).AddScaledRow(r, -y[r, i], factors.ColumnsBefore(i), i);
            }
        }

        var unordered = new Dense(rows.Rows, Order);
        for (int i = 0; i < Order; i++)
        {
            unordered.Block.SetColumn(_rowOrder[i], solution.ColumnAt(i));
        }

        return unordered.ScaleColumns(_rowScales);
    }

    private bool TryEliminate(in Work work)
    {
        ComplexBlock a = ComplexRows.View(_factors);
        for (int k = 0; k < Order; k++)
        {
            work.CheckCancellation();
            int pivot = LargestInColumn(a, k);
            if (a[pivot, k] == 0)
            {
                return false;
            }

            Vectorized.Swap(a.Real.Row(k), a.Real.Row(pivot));
            Vectorized.Swap(a.Imaginary.Row(k), a.Imaginary.Row(pivot));
            (_rowOrder[k], _rowOrder[pivot]) = (_rowOrder[pivot], _rowOrder[k]);
            ComplexBlock rest = a.ColumnsFrom(k + 1);
            for (int i = k + 1; i < Order; i++)
            {
                if (a[i, k] != 0)
                {
                    a[i, k] /= a[k, k];
                    rest.AddScaledRow(i, -a[i, k], rest, k);
                }
            }
        }

        return true;
    }

    private int LargestInColumn(ComplexBlock a, int column)
    {
        (int pivot, double largest) = (column, 0);
        for (int i = column; i < Order; i++)
        {
            double size = Math.Abs(a.Real[i, column]) + Math.Abs(a.Imaginary[i, column]);
            if (size > largest)
            {
                (pivot, largest) = (i, size);
            }
        }

        return pivot;
    }
}
