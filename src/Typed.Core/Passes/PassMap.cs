using System.Numerics;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Passes;

/// <summary>
/// G(s) = C(sI − A)⁻¹B + D, which takes one pass of a 2D system to the next. Its A is Hurwitz, and its D Schur stable,
/// wherever a member needs that.
/// </summary>
internal sealed record PassMap(Dense A, Dense B, Dense C, Dense D)
{
    /// <summary>
    /// A square of frequencies that are further apart than this loses the low ones, so 1/s is asked too.
    /// </summary>
    private const double WideSpread = 1e3;

    /// <summary>An eigenvalue this near the axis, beside its size, is taken to be on it.</summary>
    private const double OnAxis = 1e-6;

    /// <summary>One this near may be a crossing that is ill-conditioned.</summary>
    private const double NearAxis = 0.1;

    /// <summary>How many of those are tried for each state and component, nearest first.</summary>
    private const int DoubtfulPerState = 2;

    /// <summary>
    /// Whether nonnegative passes give nonnegative ones. The spectral radius is then greatest at ω = 0.
    /// </summary>
    public bool IsPositive =>
        A
            .Entries.Where((_, k) => k % (A.Rows + 1) != 0)
            .Concat(B.Entries)
            .Concat(C.Entries)
            .Concat(D.Entries)
            .All(entry => entry >= 0);

    private static AccuracyException Doubt =>
        new(
            "The drift within a pass is too ill-conditioned for the gain from pass to pass to be computed",
            Precision.Epsilon,
            1
        );

    /// <summary>
    /// The maps whose eigenvalues are together this one's: the stages of a cascade, without those that have no state or
    /// no loop.
    /// </summary>
    public IEnumerable<PassMap> Stages()
    {
        foreach (int[] block in BlockTriangularOrder.Blocks(Dense.OfBlocks(A, B, C, D)))
        {
            int[] states = [.. block.Where(index => index < A.Rows)],
                components = [.. block.Where(index => index >= A.Rows).Select(index => index - A.Rows)];
            static Dense Part(Dense matrix, int[] rows, int[] columns) =>
                Dense.Generate(rows.Length, columns.Length, (i, j) => matrix[rows[i], columns[j]]);
            if (states.Length > 0 && components.Length > 0)
            {
                yield return new PassMap(
                    Part(A, states, states),
                    Part(B, states, components),
                    Part(C, components, states),
                    Part(D, components, components)
                ).WithoutUnits();
            }
        }
    }

    /// <summary>The eigenvalue of G(iω) that has the largest magnitude, or its conjugate.</summary>
    public Complex DominantEigenvalue(double frequency, in Work work)
    {
        Dense turn = frequency * Dense.Identity(A.Rows);
        Extended states = Lu.SolveExtended(Dense.OfBlocks(-A, -turn, turn, -A), Dense.Stack(B, 0 * B)) ?? throw Doubt;
        Dense real = ((C * states.RowRange(0, A.Rows)) + D).High,
            imaginary = (C * states.RowRange(A.Rows, A.Rows)).High;
        Dense value = frequency == 0 ? real : Dense.OfBlocks(real, -imaginary, imaginary, real);
        return SchurForm
            .EigenvaluesOf(value.Checked("The gain from pass to pass"), work)
            .MaxBy(eigenvalue => eigenvalue.Magnitude);
    }

    /// <summary>
    /// Whether rounding the data could make [iωI − A, −B; −C, zI − D] singular, for a z on the unit circle.
    /// </summary>
    public bool IsSingularAt(double frequency, Complex point, in Work work)
    {
        Dense Diagonal(double states, double components) =>
            Dense.BlockDiagonal(states * Dense.Identity(A.Rows), components * Dense.Identity(D.Rows));
        Dense data = Dense.OfBlocks(A, B, C, D),
            shift = Diagonal(0, point.Real),
            turn = Diagonal(frequency, point.Imaginary);
        return new Pencil(Dense.OfBlocks(shift, -turn, turn, shift), Dense.BlockDiagonal(data, data)).IsSingularAt(
            1,
            work
        );
    }

    /// <summary>
    /// Frequencies, rising, among which are all those at which G(iω) has an eigenvalue on the unit circle.
    /// </summary>
    /// <param name="spread">The ratio of the highest frequency that can matter to the lowest.</param>
    /// <param name="work">Progress and cancellation.</param>
    public double[] PossibleCrossings(double spread, in Work work)
    {
        IEnumerable<double> frequencies = Crossings(spread > WideSpread ? work.Part(0, 0.5) : work);
        if (spread > WideSpread)
        {
            frequencies = frequencies.Concat(
                Reciprocal().Crossings(work.Part(0.5, 1)).Select(frequency => 1 / frequency)
            );
        }

        return [.. frequencies.Where(double.IsNormal).Distinct().Order()];
    }

    /// <summary>The same map, with the states scaled by powers of two that even out A.</summary>
    private PassMap WithoutUnits()
    {
        double[] scales = new double[A.Rows];
        DiagonalScaling.Scale(A.Clone(), scales);
        double[] inverse = Vectorized.Reciprocals(scales);
        return new(A.ScaleColumns(scales).ScaleRows(inverse), B.ScaleRows(inverse), C.ScaleColumns(scales), D);
    }

    /// <summary>The map of G(1/s).</summary>
    private PassMap Reciprocal()
    {
        Extended inverse = Lu.SolveExtended(A, Dense.Identity(A.Rows)) ?? throw Doubt;
        return new(inverse.High, (inverse * B).High, -(C * inverse).High, (D - (C * (inverse * B))).High);
    }

    /// <summary>
    /// The zeros of G(s) ⊗ G(−s) − I on the imaginary axis. If sx = Ax + By and zy = Cx + Dy, with s imaginary and |z|
    /// = 1, then Z = xy* has sZ = AZ + Byy*, and yy* follows from Z and its conjugate. So the sum P and the difference
    /// Q of those two obey sP = F₋Q and sQ = F₊P, and s² is an eigenvalue of F₋F₊: half the order of the Kronecker
    /// form, and an eighth of its cost.
    /// </summary>
    private double[] Crossings(in Work work)
    {
        Guard.Order(A.Rows * D.Rows, "a0");
        SchurForm drift = new Spectrum(A, "a").Form(work.Quiet),
            carry = new Spectrum(D, "d", Scaling.ForUnitCircle).Form(work.Quiet);
        Dense product = Operator(1, drift, carry, work.Quiet) * Operator(-1, drift, carry, work.Quiet);
        return
        [
            .. SchurForm
                .EigenvaluesOf(product.Checked("The test of stability"), work)
                .Where(square => square.Real < 0 && square.Imaginary >= 0)
                .Select(square => (Frequency: Math.Sqrt(-square.Real), Distance: square.Imaginary / -square.Real))
                .OrderBy(zero => zero.Distance)
                .TakeWhile((zero, k) => zero.Distance <= (k < DoubtfulPerState * (A.Rows + D.Rows) ? NearAxis : OnAxis))
                .Select(zero => zero.Frequency),
        ];
    }

    /// <summary>
    /// The transposed matrix of F±: Z ↦ AZ + BY, where AX + XAᵀ + ZBᵀ ± BZᵀ = 0 and Y = DYDᵀ + CXCᵀ + CZDᵀ ± DZᵀCᵀ.
    /// </summary>
    private Dense Operator(double sign, SchurForm drift, SchurForm carry, in Work work)
    {
        int size = A.Rows * D.Rows;
        var matrix = new Dense(size, size);
        Dense Mirrored(Dense part) => part + (sign * part.Transpose());
        for (int k = 0; k < size; k++)
        {
            work.CheckCancellation();
            var z = new Dense(A.Rows, D.Rows);
            z.Entries[k] = 1;
            Dense x = Mirrored(Dense.Multiply(z, B.Transposed));
            SchurEquations.SolveNonsingularLyapunov(drift, x, discrete: false, work);
            Dense y = Dense.Multiply(C * x, C.Transposed) + Mirrored(Dense.Multiply(C * z, D.Transposed));
            SchurEquations.SolveNonsingularLyapunov(carry, y, discrete: true, work);
            ((A * z) + (B * y)).Entries.CopyTo(matrix.Row(k));
        }

        return matrix;
    }
}
