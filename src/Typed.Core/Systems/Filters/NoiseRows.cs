using Typed.Arrays;
using Typed.Contracts;
using Typed.Errors;
using Typed.Kernels;
using Typed.Matrices;

namespace Typed.Systems;

/// <summary>A covariance as triangular weighted rows, after an unused first one. It can be set again without allocating.</summary>
/// <param name="size">Its order.</param>
/// <param name="offset">The columns of zeros before its own.</param>
internal sealed class NoiseRows(int size, int offset)
{
    /// <summary>With a unit diagonal, a pivot below this times the order is rounding.</summary>
    private const double Rounding = 4 * Precision.Epsilon;

    private readonly Dense _rest = new(size, size);
    private readonly double[] _deviations = new double[size];
    private readonly WeightedRows _root = new(size, offset + size);

    public WeightedRows Rows { get; } = new(size + 1, offset + size);

    /// <summary>
    /// Cholesky's method with pivoting, at a unit diagonal, so that a singular covariance in mixed units keeps its small entries. One
    /// that is not plainly as required is left to the rule itself.
    /// </summary>
    /// <exception cref="TypedException">It is not symmetric and semidefinite, or not definite if it must be. The rows are then as they were.</exception>
    public void Set<TSignal>(Block covariance, bool isDefinite, string name)
        where TSignal : struct, IDimension<TSignal>
    {
        Guard.Shape(covariance, size, size, name);
        Guard.Finite(covariance, name);
        Weights.RequireSymmetric(covariance, name, Dimensions<TSignal>.Axis);
        bool isPlain = true;
        for (int i = 0; i < size; i++)
        {
            _deviations[i] = Math.Sqrt(Math.Max(0, covariance[i, i]));
            for (int j = 0; j <= i; j++)
            {
                bool hasScale = _deviations[i] > 0 && _deviations[j] > 0;
                isPlain &= hasScale || covariance[i, j] == 0;
                _rest[i, j] = _rest[j, i] = hasScale ? covariance[i, j] / _deviations[i] / _deviations[j] : 0;
            }
        }

        for (
            _root.Count = 0;
            _root.Count < size && LargestPivot() is var pivot && _rest[pivot, pivot] > size * Rounding;
            _root.Count++
        )
        {
            TakeOut(pivot, _root.Row(_root.Count).Slice(offset, size));
        }

        if (!isPlain || (isDefinite ? _root.Count < size : _rest.MaxMagnitude() > 2 * size * Rounding))
        {
            Weight.Of(new Matrix<TSignal, TSignal>(Dense.Copy(covariance)), size, name, isDefinite);
        }

        _root.Eliminate(offset + size, size, null, Rows, 0);
    }

    private int LargestPivot()
    {
        int pivot = 0;
        for (int i = 1; i < size; i++)
        {
            pivot = _rest[i, i] > _rest[pivot, pivot] ? i : pivot;
        }

        return pivot;
    }

    private void TakeOut(int pivot, Span<double> row)
    {
        double weight = _root.Weights[_root.Count] = 1 / _rest[pivot, pivot];
        _rest.Row(pivot).CopyTo(row);
        for (int i = 0; i < size; i++)
        {
            Vectorized.AddScaled(_rest.Row(i), -weight * row[i], row);
            _rest[i, pivot] = 0;
        }

        _rest.Row(pivot).Clear();
        for (int i = 0; i < size; i++)
        {
            row[i] *= _deviations[i];
        }
    }
}
