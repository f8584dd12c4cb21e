using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Descriptor;

/// <summary>
/// The forward-backward (Weierstrass) form of a regular descriptor system. D is kept with the forward part.
/// </summary>
/// <param name="ForwardData">A₁, B₁, C₁ and D.</param>
/// <param name="BackwardData">N, B₂ and C₂.</param>
/// <param name="Index">The least power of N that counts as zero.</param>
/// <param name="Region">Where the poles are stable, which tells the kind of time.</param>
/// <param name="Spectrum">The spectrum of A₁.</param>
/// <param name="Left">The transformation of the equations.</param>
/// <param name="Right">The transformation of the state.</param>
/// <param name="Inverse">Its inverse, which only a motion needs.</param>
internal sealed record Split(
    SizedRealization ForwardData,
    SizedRealization BackwardData,
    int Index,
    Stability Region,
    Spectrum Spectrum,
    Dense Left,
    Dense Right,
    Lazy<Dense> Inverse
)
{
    public Dense RightInverse => Inverse.Value;

    public double Condition { get; init; } = 1;

    public bool HasCloseDecision { get; init; }

    /// <summary>Whether a tolerance has given the parts a structure that the caller's matrices lack.</summary>
    public bool IsOverruled { get; init; }

    /// <summary>Whether the parts were computed from the caller's matrices, and so must be held to them.</summary>
    public bool IsComputed { get; init; }

    public Realization Forward => ForwardData.Values.Rounded();

    public Realization Backward => BackwardData.Values.Rounded();

    public Dense E => Join(Forward, Backward).E;

    public Realization Joined => Join(Forward, Backward).System;

    /// <summary>The descriptor system that has these two parts.</summary>
    public static (Dense E, Realization System) Join(Realization forward, Realization backward) =>
        (
            Dense.BlockDiagonal(Dense.Identity(forward.Order), backward.A),
            new(
                [Dense.BlockDiagonal(forward.A, Dense.Identity(backward.Order))],
                Dense.Stack(forward.B, backward.B),
                Dense.Beside(forward.C, backward.C),
                forward.D
            )
        );

    public static Split OfParts(
        Realization forward,
        Realization backward,
        int index,
        Stability region,
        Spectrum? spectrum = null
    )
    {
        var identity = Dense.Identity(forward.Order + backward.Order);
        return new(
            SizedRealization.Of(forward),
            SizedRealization.Of(backward),
            index,
            region,
            spectrum ?? new(forward.A, "a", region.Scaling()),
            identity,
            identity,
            new(identity)
        );
    }

    /// <summary>The transfer function of a system that has this split, from that system's own matrices.</summary>
    public TransferFunction TransferOf(Dense e, Realization system, in Work work) =>
        new(e, system, Spectrum, Lift, work);

    /// <summary>The transfer function of the two parts.</summary>
    public TransferFunction TransferOfParts(in Work work) =>
        OfParts(Forward, Backward, Index, Region, Spectrum).TransferOf(E, Joined, work);

    /// <summary>
    /// From a solver for zI − A₁ to one for zE − A, whose inverse is Right · diag(zI − A₁, zN − I)⁻¹ · Left.
    /// </summary>
    private ShiftedSolver Lift(Complex point, ShiftedSolver forward)
    {
        Dense nilpotent = BackwardData.Values.Drifts[0].High;
        return new(
            rows =>
                Dense.Multiply(
                    SolveParts(point, Dense.Multiply(rows, Left.Transposed), forward.Solve, nilpotent.Transpose()),
                    Right.Transposed
                ),
            rows => SolveParts(point, rows * Right, forward.SolveTransposed, nilpotent) * Left
        );
    }

    /// <summary>(zN − I)⁻¹ is −Σ zʲNʲ, a sum that ends before the index.</summary>
    private Dense SolveParts(Complex point, Dense rows, Func<Dense, Dense> solveForward, Dense nilpotent)
    {
        Dense given = rows.ColumnRange(ForwardData.Order, BackwardData.Order),
            multiplier = ComplexRows.Multiplier(point, rows.Rows / 2),
            backward = -given;
        for (int power = 1; power < Index; power++)
        {
            backward = (multiplier * (backward * nilpotent)) - given;
        }

        return Dense.Beside(solveForward(rows.ColumnRange(0, ForwardData.Order)), backward);
    }
}
