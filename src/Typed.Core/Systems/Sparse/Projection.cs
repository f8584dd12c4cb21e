using Typed.Arrays;
using Typed.LinearAlgebra;

namespace Typed.Systems.Sparse;

/// <summary>A sparse system as seen through two growing bases: WᵀEV, WᵀAV, WᵀB and CV. From one side, W is V.</summary>
internal sealed class Projection
{
    private readonly SparseModel _model;
    private readonly GrowingBasis _right = new();
    private readonly GrowingBasis _left;

    public Projection(SparseModel model, bool isOneSided)
    {
        (_model, _left) = (model, isOneSided ? _right : new());
        Small = new(new(0, 0), new(0, 0), new(0, model.Inputs.Rows), new(model.Outputs.Rows, 0), model.D);
    }

    public bool IsOneSided => _left == _right;

    public SmallPencil Small { get; private set; }

    /// <param name="states">New directions for V.</param>
    /// <param name="costates">New directions for W, unless that is V.</param>
    public void Extend(Dense states, Dense? costates)
    {
        (int rows, int columns) = (_left.Count, _right.Count);
        Dense right = _right.Extend(states),
            left = costates is null ? right : _left.Extend(costates);
        Dense Bordered(Dense old, Mirrored<double> matrix)
        {
            Dense beside = _left.Times(_model.Pencil.Apply(matrix, right), _left.Count),
                below = IsOneSided && matrix.IsSymmetric
                    ? beside.RowRange(0, rows)
                    : _right.Times(_model.Pencil.Apply(matrix.Transposed, left), columns);
            return Dense.Beside(Dense.Stack(old, below.Transpose()), beside);
        }

        Small = new(
            Bordered(Small.E, _model.Pencil.E),
            Bordered(Small.A, _model.Pencil.A),
            Dense.Stack(Small.B, Dense.Multiply(left, _model.Inputs.Transposed)),
            Dense.Beside(Small.C, Dense.Multiply(_model.Outputs, right.Transposed)),
            Small.D
        );
    }
}
