using Typed.Arrays;
using Typed.Kernels;

namespace Typed.Systems.Positive;

/// <summary>
/// To find a K, within bounds, for which M − NK has no negative entry where it is constrained, and the Metzler matrix F − BK is Hurwitz.
/// </summary>
/// <param name="Drift">F, already shifted by the rate of decay.</param>
/// <param name="Input">B.</param>
/// <param name="Signed">M: square matrices, one above another.</param>
/// <param name="SignedInput">N.</param>
/// <param name="HasFreeDiagonal">Whether the diagonal of the first of those may be negative.</param>
internal sealed record PositiveProblem(Dense Drift, Dense Input, Dense Signed, Dense SignedInput, bool HasFreeDiagonal)
{
    /// <summary>The size of the terms that each entry of F was summed from.</summary>
    public required Dense DriftSizes { get; init; }

    /// <summary>Tells further entries of M − NK that may be negative.</summary>
    public Func<int, int, bool>? IsExempt { get; init; }

    public Dense? Lower { get; init; }

    public Dense? Upper { get; init; }

    public int Order => Drift.Rows;

    public int Inputs => Input.Columns;

    public bool IsConstrained(int row, int column) =>
        (!HasFreeDiagonal || row != column) && IsExempt?.Invoke(row, column) != true;

    /// <summary>M − NK, where an entry that is only the rounding of its terms is zero, as it is in a closed loop.</summary>
    public Dense SignedUnder(Dense gain) =>
        (Signed - (SignedInput * gain)).WithoutNoise(
            Precision.DataRounding * SignedInput.Magnitudes() * gain.Magnitudes()
        );

    public bool KeepsSigns(Dense gain) =>
        SignedUnder(gain)
            .Entries.Index()
            .All(entry => entry.Item >= 0 || !IsConstrained(entry.Index / Order, entry.Index % Order));

    public Dense Clamped(Dense gain) =>
        Dense.Generate(Inputs, Order, (k, j) =>
            Math.Clamp(gain[k, j], Lower?[k, j] ?? double.NegativeInfinity, Upper?[k, j] ?? double.PositiveInfinity)
        );

    /// <summary>
    /// Whether weights prove that there is no gain, but for a share of the terms. For each column, vᵀf − wᵀm − (Bᵀv − Nᵀw)ᵀk must be at
    /// least zero for every k within the bounds; and above it for some column, if v is zero.
    /// </summary>
    public bool IsRefutedBy(double[] weights, Dense signWeights, double share)
    {
        var v = new Dense(1, Order, weights);
        Dense constants = v * Drift,
            constantSizes = v * DriftSizes,
            slopes = v * Input,
            slopeSizes = v * Input.Magnitudes(),
            signSlopes = Dense.Multiply(signWeights.Transposed, SignedInput),
            signSlopeSizes = Dense.Multiply(signWeights.Transposed, SignedInput.Magnitudes());
        (double Least, double Size) Column(int j)
        {
            double[] w = signWeights.ColumnAt(j);
            double least = constants[0, j] - Vectorized.Dot(w, Signed.ColumnAt(j)),
                size = constantSizes[0, j] + Vectorized.Dot(w, Signed.ColumnRange(j, 1).Magnitudes().Entries);
            for (int k = 0; k < Inputs; k++)
            {
                double slope = slopes[0, k] - signSlopes[j, k];
                if (Math.Abs(slope) > share * (slopeSizes[0, k] + signSlopeSizes[j, k]))
                {
                    double worst =
                        slope
                        * (
                            slope > 0
                                ? Upper?[k, j] ?? double.PositiveInfinity
                                : Lower?[k, j] ?? double.NegativeInfinity
                        );
                    (least, size) = (least - worst, size + (double.IsFinite(worst) ? Math.Abs(worst) : 0));
                }
            }

            return (least, size);
        }

        (double Least, double Size)[] columns = [.. Enumerable.Range(0, Order).Select(Column)];
        return weights.Any(weight => weight > 0)
            ? columns.All(column => column.Least >= -share * column.Size)
            : columns.Any(column => column.Least > share * column.Size);
    }
}
