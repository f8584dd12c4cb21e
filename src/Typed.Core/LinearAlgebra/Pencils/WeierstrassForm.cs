using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// Left · (zE − A) · Right = diag(zI − A₁, zN − I), from the staircase. With its rows divided by their pivot blocks, that reads
/// ẋ = A₁x and Nv̇ + Fẋ = v + Gx. Then w = v − Px obeys Nẇ = w if P = (NP + F)A₁ − G, a sum that ends before the index.
/// Every matrix carries what rounding the caller's data does to it.
/// </summary>
internal sealed class WeierstrassForm
{
    private readonly PencilStaircase _staircase;
    private readonly Arithmetic _arithmetic;
    private readonly UncertainLu _backwardFactors;
    private readonly UncertainMatrix _slaved,
        _slavedRate;
    private readonly ForwardBasis _basis;

    public WeierstrassForm(PencilStaircase staircase, double origin, in Work work)
    {
        (_staircase, _arithmetic) = (staircase, staircase.Arithmetic);
        (int[] rows, int[] backward, int[] forward) = (
            staircase.BackwardRows,
            staircase.BackwardColumns,
            staircase.ForwardColumns
        );
        UncertainMatrix drift = staircase.ForwardFactors.Solve(staircase.A.At(staircase.ForwardRows, forward), work);
        _backwardFactors = UncertainLu.Of(staircase.A.At(rows, backward), _arithmetic, work);
        Nilpotent = _backwardFactors.Solve(staircase.E.At(rows, backward), work);

        // The rate is NP + F.
        UncertainMatrix f = _backwardFactors.Solve(staircase.E.At(rows, forward), work),
            minusG = _backwardFactors.Solve(staircase.A.At(rows, forward), work).MapExactly(part => -part);
        (_slaved, _slavedRate) = (minusG, f);
        for (int power = 1; power < staircase.Index; power++)
        {
            _slavedRate = _arithmetic.Add(f.Copy(), 1, Nilpotent, _slaved);
            _slaved = _arithmetic.Add(minusG.Copy(), 1, _slavedRate, drift);
        }

        _basis = new(drift, staircase.ForwardFactors.Upper, origin, _arithmetic, work);
    }

    /// <summary>A₁.</summary>
    public UncertainMatrix Drift => _basis.Drift;

    /// <summary>N.</summary>
    public UncertainMatrix Nilpotent { get; }

    /// <summary>Left times a matrix, which is overwritten.</summary>
    public (UncertainMatrix Forward, UncertainMatrix Backward) Equations(UncertainMatrix matrix, in Work work)
    {
        int[] all = Indices.All(matrix.ColumnCount);
        foreach (Elimination step in _staircase.OfRows)
        {
            step.Apply(matrix, all);
        }

        UncertainMatrix forward = _staircase.ForwardFactors.Solve(matrix.At(_staircase.ForwardRows, all), work),
            backward = _backwardFactors.Solve(matrix.At(_staircase.BackwardRows, all), work);
        _arithmetic.Add(backward, -1, _slavedRate, forward);
        return (_basis.To(forward), backward);
    }

    /// <summary>A matrix, which is overwritten, times Right.</summary>
    public (UncertainMatrix Forward, UncertainMatrix Backward) States(UncertainMatrix matrix)
    {
        int[] all = Indices.All(matrix.RowCount);
        foreach (Elimination step in _staircase.OfColumns)
        {
            step.Apply(matrix, all);
        }

        UncertainMatrix backward = matrix.At(all, _staircase.BackwardColumns);
        return (
            _basis.From(_arithmetic.Add(matrix.At(all, _staircase.ForwardColumns), 1, backward, _slaved)),
            backward
        );
    }

    /// <summary>Right⁻¹ times a matrix, which is overwritten.</summary>
    public (UncertainMatrix Forward, UncertainMatrix Backward) Components(UncertainMatrix matrix)
    {
        int[] all = Indices.All(matrix.ColumnCount);
        foreach (Elimination step in _staircase.OfColumns)
        {
            step.Undo(matrix, all);
        }

        UncertainMatrix forward = matrix.At(_staircase.ForwardColumns, all),
            backward = _arithmetic.Add(matrix.At(_staircase.BackwardColumns, all), -1, _slaved, forward);
        return (_basis.To(forward), backward);
    }
}
