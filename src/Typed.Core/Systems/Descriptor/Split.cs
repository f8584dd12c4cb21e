using System.Numerics;
using Typed.Contracts;
using Typed.LinearAlgebra;
using Typed.Matrices;

namespace Typed.Systems.Descriptor;

/// <summary>The forward-backward (Weierstrass) form of a regular descriptor system. D is kept with the forward part.</summary>
/// <param name="Forward">A₁, B₁, C₁ and D.</param>
/// <param name="Backward">N, B₂ and C₂.</param>
/// <param name="Index">The least power of N that counts as zero.</param>
/// <param name="Left">The transformation of the equations.</param>
/// <param name="Right">The transformation of the state.</param>
/// <param name="RightInverse">Its inverse.</param>
internal sealed record Split(Realization Forward, Realization Backward, int Index, Dense Left, Dense Right, Dense RightInverse)
{
    public double Condition { get; init; } = 1;

    public bool HasCloseDecision { get; init; }

    /// <summary>The errors of the forward part, or null if it is the caller's own data.</summary>
    public Uncertainty? ForwardErrors { get; init; }

    public Uncertainty? BackwardErrors { get; init; }

    public Dense E => Dense.BlockDiagonal(Dense.Identity(Forward.Order), Backward.A);

    public Realization Joined => new([Dense.BlockDiagonal(Forward.A, Dense.Identity(Backward.Order))], Dense.Stack(Forward.B, Backward.B), Dense.Beside(Forward.C, Backward.C), Forward.D);

    public static Split OfParts(Realization forward, Realization backward, int index)
    {
        var identity = Dense.Identity(forward.Order + backward.Order);
        return new(forward, backward, index, identity, identity, identity);
    }

    /// <summary>From a solver for zI − A₁ to one for zE − A, whose inverse is Right · diag(zI − A₁, zN − I)⁻¹ · Left.</summary>
    public ShiftedSolver Lift(Complex point, ShiftedSolver forward) => new(
        rows => Dense.Multiply(SolveParts(point, Dense.Multiply(rows, Left.Transposed), forward.Solve, Backward.A.Transpose()), Right.Transposed),
        rows => SolveParts(point, rows * Right, forward.SolveTransposed, Backward.A) * Left);

    /// <summary>(zN − I)⁻¹ is −Σ zʲNʲ, a sum that ends before the index.</summary>
    private Dense SolveParts(Complex point, Dense rows, Func<Dense, Dense> solveForward, Dense nilpotent)
    {
        Dense given = rows.ColumnRange(Forward.Order, Backward.Order), multiplier = ComplexRows.Multiplier(point, rows.Rows / 2), backward = -given;
        for (int power = 1; power < Index; power++)
        {
            backward = (multiplier * (backward * nilpotent)) - given;
        }

        return Dense.Beside(solveForward(rows.ColumnRange(0, Forward.Order)), backward);
    }

    /// <summary>A system that is already split keeps its coordinates, on which the Gramians depend.</summary>
    public static Split Find(Dense e, Realization system, PencilStaircase staircase, in Work work)
    {
        int backward = staircase.InfiniteCount, forward = system.Order - backward;
        Split asGiven = OfParts(
            system.Truncate(forward),
            new([e.Slice(forward, forward, backward, backward)], system.B.RowRange(forward, backward), system.C.ColumnRange(forward, backward), 0 * system.D),
            staircase.Index);
        bool isSplit = asGiven.E.Entries.SequenceEqual(e.Entries) && asGiven.Joined.A.Entries.SequenceEqual(system.A.Entries);
        return (isSplit ? asGiven : Decouple(system, staircase, work)) with { HasCloseDecision = staircase.HasCloseDecision };
    }

    /// <summary>
    /// Dividing each block row of the staircase by its invertible matrix leaves [zN − I, zF − G; 0, zI − A₁]. Then
    /// [I L; 0 I] on the left and [I R; 0 I] on the right clear the corner if L = −(F + NR) and R = −(G + LA₁). As N is
    /// nilpotent, substituting each in the other ends after as many rounds as the index.
    /// </summary>
    private static Split Decouple(Realization system, PencilStaircase form, in Work work)
    {
        int n = system.Order, b = form.InfiniteCount, f = n - b;
        Dense top = Divide(form.A.Slice(0, 0, b, b), Dense.Beside(Dense.Beside(form.E.RowRange(0, b), form.A.Slice(0, b, b, f)), form.Q.RowRange(0, b)));
        Dense bottom = Divide(form.E.Slice(b, b, f, f), Dense.Beside(form.A.Slice(b, b, f, f), form.Q.RowRange(b, f)));
        Dense nilpotent = top.ColumnRange(0, b), cornerOfE = top.ColumnRange(b, f), cornerOfA = top.ColumnRange(n, f), drift = bottom.ColumnRange(0, f);
        Dense forwardRows = bottom.ColumnRange(f, n), backwardRows = top.ColumnRange(n + f, n), left = -cornerOfE, right = new(b, f);
        for (int round = 0; round < form.Index; round++)
        {
            work.Report((double)round / form.Index);
            right = -(cornerOfA + (left * drift));
            left = -(cornerOfE + (nilpotent * right));
        }

        Dense backwardBasis = form.Z.RowRange(0, b), forwardBasis = form.Z.RowRange(b, f);
        Dense equations = Dense.Stack(forwardRows, backwardRows + (left * forwardRows));
        Dense states = Dense.Stack(forwardBasis + Dense.Multiply(right.Transposed, backwardBasis), backwardBasis).Transpose();
        Dense inverse = Dense.Stack(forwardBasis, backwardBasis - (right * forwardBasis));
        Dense input = system.B.ScaleRows(form.RowScales), output = system.C.ScaleColumns(form.ColumnScales);
        Dense inputs = (equations * input).Checked("The forward-backward form"), outputs = (output * states).Checked("The forward-backward form");

        double[] inputSizes = input.ColumnNorms(), outputSizes = output.RowNorms();
        double forwardGain = Gain(forwardRows), backwardGain = Gain(equations.RowRange(f, b)), coupling = 1 + Gain(right);
        double condition = coupling * Math.Max(1, Math.Max(forwardGain * Gain(form.E), backwardGain * Gain(form.A)));
        double noise = 4 * form.Noise * coupling;
        return new(
            new([drift.Checked("The forward-backward form")], inputs.RowRange(0, f), outputs.ColumnRange(0, f), system.D),
            new([nilpotent], inputs.RowRange(f, b), outputs.ColumnRange(f, b), 0 * system.D),
            form.Index,
            equations.ScaleColumns(form.RowScales),
            states.ScaleRows(form.ColumnScales),
            inverse.ScaleColumns(Vectorized.Reciprocals(form.ColumnScales)))
        {
            Condition = condition,
            ForwardErrors = new(noise, [Math.Max(drift.Norm(), forwardGain * Gain(form.A))], [.. inputSizes.Select(size => size * forwardGain)], [.. outputSizes.Select(size => size * coupling)]),
            BackwardErrors = new(noise, [Math.Max(nilpotent.Norm(), backwardGain * Gain(form.E))], [.. inputSizes.Select(size => size * backwardGain)], outputSizes),
        };
    }

    /// <summary>The largest norm of a row: a cheap measure that does not grow with the size of an orthogonal matrix.</summary>
    private static double Gain(Dense matrix) => Vectorized.MaxMagnitude(matrix.RowNorms());

    private static Dense Divide(Dense invertible, Dense right) => Lu.Solve(invertible, right)
        ?? throw Failure.Singular("tolerance", "The pencil is too close to one of another structure to be split; pass a larger tolerance");
}
