using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Rules;

namespace Typed.Integration;

/// <summary>Reads the values of a caller's functions and samples, checking each.</summary>
internal static class Signals
{
    /// <summary>
    /// The panels with which the fit of a function of one time starts. Its first nodes are at most 1/300 of the
    /// interval apart.
    /// </summary>
    public const int FirstPanels = 32;

    public static void Copy<TVector>(in TVector value, Span<double> destination, string name)
        where TVector : struct, IDimension<TVector> =>
        Vectors.Checked(in value, destination.Length, name).CopyTo(destination);

    /// <summary>The samples as rows, of which there must be a given number.</summary>
    public static Dense Rows<TVector>(IReadOnlyList<TVector> samples, int count, int width, string name)
        where TVector : struct, IDimension<TVector>
    {
        ArgumentNullException.ThrowIfNull(samples, name);
        Guard.Length(samples.Count, count, name);
        var rows = new Dense(count, width);
        for (int k = 0; k < count; k++)
        {
            Copy(samples[k], rows.Row(k), name);
        }

        return rows;
    }

    /// <summary>A row for each sample of a grid, with the second index running fastest.</summary>
    public static Dense Rows<TVector>(TVector[,] samples, int width, string name)
        where TVector : struct, IDimension<TVector>
    {
        var rows = new Dense(samples.Length, width);
        int next = 0;
        foreach (TVector sample in samples)
        {
            Copy(sample, rows.Row(next++), name);
        }

        return rows;
    }

    public static void Tolerance(double tolerance)
    {
        if (!(tolerance is > 0 and < 1))
        {
            throw Failure.Invalid(nameof(tolerance), "between 0 and 1", tolerance);
        }
    }

    public static void Within(double time, double start, double end, string name)
    {
        // A time that was computed as a fraction of the interval may pass its end by a rounding.
        double slack = 4 * Precision.Epsilon * Math.Max(Math.Abs(start), Math.Abs(end));
        if (!(time >= start - slack && time <= end + slack))
        {
            throw Failure.Invalid(name, $"from {Wording.Number(start)} to {Wording.Number(end)}", time);
        }
    }
}
