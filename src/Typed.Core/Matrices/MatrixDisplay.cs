using System.Globalization;
using System.Text;
using Typed.Kernels;

namespace Typed.Matrices;

/// <summary>Matrices and vectors as people read them. In the invariant culture the text is also a C# literal.</summary>
internal static class MatrixDisplay
{
    public static string Vector(ReadOnlySpan<double> entries, string? format, IFormatProvider? provider) =>
        $"[{string.Join(Separator(provider), Cells(entries, format, provider))}]";

    public static string Matrix(Block matrix, string? format, IFormatProvider? provider)
    {
        string[] cells = Cells(matrix.Entries, format, provider);
        int columns = matrix.Columns;
        int[] widths = new int[columns];
        for (int k = 0; k < cells.Length; k++)
        {
            widths[k % columns] = Math.Max(widths[k % columns], cells[k].Length);
        }

        string separator = Separator(provider);
        var text = new StringBuilder("[");
        for (int i = 0; i < matrix.Rows; i++)
        {
            text.Append(i == 0 ? "[" : $"{separator[0]}\n [");
            text.AppendJoin(separator, widths.Select((width, j) => cells[(i * columns) + j].PadLeft(width)))
                .Append(']');
        }

        return text.Append(']').ToString();
    }

    private static string[] Cells(ReadOnlySpan<double> entries, string? format, IFormatProvider? provider) =>
        Array.ConvertAll(entries.ToArray(), entry =>
            (entry + 0.0).ToString(format, provider ?? CultureInfo.InvariantCulture)
        );

    private static string Separator(IFormatProvider? provider) =>
        provider is not null && NumberFormatInfo.GetInstance(provider).NumberDecimalSeparator == "," ? "; " : ", ";
}
