using System.Globalization;
using System.Text;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.Parsing;
using Typed.Rules;

namespace Typed.Text;

/// <summary>Writes each number with the fewest digits that read back to it.</summary>
internal static class MatrixWriter
{
    public static string Write(Block matrix, MatrixTextFormat format, string name)
    {
        Guard.Finite(matrix, name);
        if (matrix.IsEmpty && format != MatrixTextFormat.MatrixMarket)
        {
            throw Failure.Invalid(
                name,
                $"'{name}' is {Wording.Shape(matrix.Rows, matrix.Columns)}, and only Matrix Market text can hold an empty shape"
            );
        }

        return format switch
        {
            MatrixTextFormat.Csv => Csv(matrix),
            MatrixTextFormat.Matlab => $"[{Join(matrix, " ", ";\n ")}]\n",
            MatrixTextFormat.MatrixMarket => FormattableString.Invariant(
                $"%%MatrixMarket matrix array real general\n{matrix.Rows} {matrix.Columns}\n{(matrix.IsEmpty ? "" : Join(Dense.Copy(matrix).Transpose(), "\n", "\n"))}\n"
            ),
            _ => throw Failure.Invalid(nameof(format), "one of the named formats", (int)format),
        };
    }

    private static string Csv(Block matrix)
    {
        // A first row such as 1,234 could be one number. A decimal point settles it.
        string text = Join(matrix, ",", "\n") + "\n";
        int end = text.IndexOf('\n', StringComparison.Ordinal);
        return Numbers.LooksGrouped(new Cell(text, 0, end), ',') ? text.Insert(end, ".0") : text;
    }

    private static string Join(Block matrix, string betweenEntries, string betweenRows)
    {
        var text = new StringBuilder();
        for (int i = 0; i < matrix.Rows; i++)
        {
            for (int j = 0; j < matrix.Columns; j++)
            {
                text.Append(
                        j > 0 ? betweenEntries
                        : i > 0 ? betweenRows
                        : ""
                    )
                    .Append(CultureInfo.InvariantCulture, $"{matrix[i, j]}");
            }
        }

        return text.ToString();
    }
}
