namespace Typed.Arrays;

/// <summary>
/// Numbers with no pattern that data could share, and the same ones on every call, so that results repeat.
/// </summary>
internal static class Scatter
{
    /// <summary>
    /// Fills with numbers of either sign and of sizes from ½ to 3/2, from Knuth's 64-bit linear congruence.
    /// </summary>
    public static void Fill(Span<double> values, int draw = 0)
    {
        ulong state = 1 + ((ulong)draw * 0x9E3779B97F4A7C15);
        for (int k = 0; k < values.Length; k++)
        {
            state = (state * 6364136223846793005) + 1442695040888963407;
            double uniform = (long)state / (double)long.MaxValue;
            values[k] = uniform + Math.CopySign(0.5, uniform);
        }
    }

    public static Dense Matrix(int rows, int columns, int draw = 0)
    {
        var matrix = new Dense(rows, columns);
        Fill(matrix.Entries, draw);
        return matrix;
    }
}
