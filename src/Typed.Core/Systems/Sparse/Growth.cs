using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Sparse;

/// <summary>
/// The first vectors of a passive system's projection, which keep its growth. Far above its poles the state is s·x₁ + x₀, where Ex₁ = 0 and
/// Ex₀ = Ax₁. A congruence that has both has the same term in s.
/// </summary>
/// <param name="Free">The number of vectors x₁, which come first.</param>
/// <param name="Count">That of all.</param>
internal sealed record Growth(int Free, int Count)
{
    /// <summary>How far above the band, and above the typical pole, the growth is read.</summary>
    private const double Far = 1e10;

    /// <summary>A gain grows if it rises by this much where the frequency doubles.</summary>
    private const double Rise = 1.9;

    /// <summary>A gain that is this weak beside the strongest may be rounding.</summary>
    private const double Negligible = 1e-8;

    public static Growth None { get; } = new(0, 0);

    /// <summary>Starts an empty projection with the vectors.</summary>
    public static Growth Start(
        Projection projection,
        SparseModel model,
        ShiftedSolves solves,
        double highest,
        in Work work
    )
    {
        double point = Far * Math.Max(highest, model.TypicalRate);
        Dense[] states = solves.At(
            [point, 2 * point],
            (solver, _) =>
                ShiftedSolves.Solve(solver, model.Inputs, isTransposed: false).RowRange(0, model.Inputs.Rows),
            work
        );
        (Dense near, Dense far) = (
            Dense.Multiply(states[0], model.Outputs.Transposed),
            Dense.Multiply(states[1], model.Outputs.Transposed)
        );
        var svd = Svd.Of(far, work);
        double[] before = (svd.Left * near).RowNorms();
        int[] growing =
        [
            .. Indices
                .All(before.Length)
                .Where(k => svd.Values[k] > Math.Max(Rise * before[k], Negligible * svd.Values[0])),
        ];
        if (growing.Length == 0)
        {
            return None;
        }

        Dense inputs = svd.Left.RowsAt(growing);
        projection.Extend(inputs * (states[1] - states[0]), null);
        int free = projection.Small.Order;
        projection.Extend(inputs * ((2 * states[0]) - states[1]), null);
        return new(free, projection.Small.Order);
    }

    /// <summary>A projected system with Ex₁, (A + Aᵀ)x₁ and x₁ᵀAx₁ at zero, which they miss by rounding. It is as passive as before.</summary>
    public SmallPencil MadeExact(SmallPencil small) =>
        small with
        {
            E = Dense.Generate(small.Order, small.Order, (i, j) => Math.Min(i, j) < Free ? 0 : small.E[i, j]),
            A = Dense.Generate(small.Order, small.Order, (i, j) => Math.Max(i, j) < Free ? 0
                : Math.Min(i, j) < Free ? (small.A[i, j] - small.A[j, i]) / 2
                : small.A[i, j]),
        };
}
