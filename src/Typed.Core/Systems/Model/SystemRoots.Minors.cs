using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

// The determinant of a square part of the transfer function is a gain times ∏(s − zero)/∏(s − pole), as a channel is.
internal sealed partial class SystemRoots
{
    /// <summary>The rank of some outputs and inputs at almost every point.</summary>
    public int Rank(int[] outputs, int[] inputs, in Work work) =>
        Zeros(system => system.Part(outputs, inputs), work).Rank;

    /// <summary>The determinant of as many outputs as inputs, or null if it is zero.</summary>
    /// <exception cref="AccuracyException">The factored form is not that determinant.</exception>
    public ChannelTransfer? Minor(int[] outputs, int[] inputs, in Work work)
    {
        if (outputs.Length <= 1)
        {
            return outputs.Length == 0 ? new(Poles(work), Poles(work))
                : Channel(outputs[0], inputs[0], work) is { IsZero: false } channel ? channel
                : null;
        }

        List<Sample> samples = Determinants(outputs, inputs, work);
        return
            samples.Any(sample => Roundings * sample.Sensitivity < 1)
            && Zeros(system => system.Part(outputs, inputs), work) is var (zeros, rank)
            && rank == outputs.Length
            ? Confirmed(zeros, samples, work)
            : null;
    }

    /// <summary>By elimination with partial pivoting.</summary>
    private static Complex LogDeterminant(TransferValue value)
    {
        Complex[][] rows =
        [
            .. Indices
                .All(value.Real.Rows)
                .Select(i =>
                    Indices
                        .All(value.Real.Rows)
                        .Select(j => new Complex(value.Real[i, j], value.Imaginary[i, j]))
                        .ToArray()
                ),
        ];
        Complex sum = 0;
        for (int k = 0; k < rows.Length; k++)
        {
            int pivot = Enumerable.Range(k, rows.Length - k).MaxBy(i => rows[i][k].Magnitude);
            (rows[k], rows[pivot]) = (rows[pivot], rows[k]);
            sum += Complex.Log(pivot == k ? rows[k][k] : -rows[k][k]);
            foreach (Complex[] row in rows.Skip(k + 1))
            {
                Complex factor = row[k] / rows[k][k];
                for (int j = k + 1; j < row.Length; j++)
                {
                    row[j] -= factor * rows[k][j];
                }
            }
        }

        return sum;
    }

    /// <summary>The determinant at each point of the check where it is not zero.</summary>
    private List<Sample> Determinants(int[] outputs, int[] inputs, in Work work)
    {
        List<Sample> samples = [];
        int size = outputs.Length;
        foreach ((Complex point, TransferValue whole, Dense sensitivity) in model.Check.Against(work).Confirmed)
        {
            var value = new TransferValue(whole.Real.At(outputs, inputs), whole.Imaginary.At(outputs, inputs));
            if (size > 0 && Lu.Solve(value.AsReal(), Dense.Identity(2 * size)) is { } inverse)
            {
                Dense weights = ComplexRows.Magnitudes(inverse.ColumnRange(0, size)).Transpose();
                samples.Add(
                    new(
                        point,
                        LogDeterminant(value),
                        Vectorized.Dot(weights.Entries, sensitivity.At(outputs, inputs).Entries)
                    )
                );
            }
        }

        return samples;
    }

    private ChannelTransfer Confirmed(Root[] zeros, List<Sample> samples, in Work work)
    {
        ChannelTransfer factored = Fitted(new(zeros, Poles(work)), samples);
        foreach (Sample sample in samples)
        {
            Complex error = factored.LogAt(sample.Point) - sample.Logarithm;
            Require(
                Miss(double.Hypot(error.Real, Math.IEEERemainder(error.Imaginary, Math.Tau)), 1, sample.Sensitivity)
            );
        }

        return factored;
    }
}
