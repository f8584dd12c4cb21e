using System.ComponentModel;
using Typed.Arrays;
using Typed.Errors;
using Typed.Matrices;
using Typed.Rules;

namespace Typed.CompilerServices;

/// <summary>Builds a heap matrix, or a joined vector, from a literal. For the compiler.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class MatrixBuilder
{
    /// <summary>The matrix with these rows.</summary>
    public static Matrix<TRows, TCols> Create<TRows, TCols>(ReadOnlySpan<TCols> rows)
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols>
    {
        int columns = rows.IsEmpty ? TCols.Size : Vectors.Span(in rows[0]).Length;
        MatrixOperations.CheckShape<TRows, TCols>(rows.Length, columns, nameof(rows));
        var dense = new Dense(rows.Length, columns);
        for (int i = 0; i < rows.Length; i++)
        {
            ReadOnlySpan<double> row = Vectors.Span(in rows[i]);
            if (row.Length != columns)
            {
                throw Failure.WrongLength(nameof(rows), Wording.RaggedRow(i, row.Length, columns));
            }

            row.CopyTo(dense.Row(i));
        }

        return new(dense);
    }

    /// <summary>The joined vector with these components.</summary>
    public static Joined<TFirst, TSecond> CreateJoined<TFirst, TSecond>(ReadOnlySpan<double> entries)
        where TFirst : struct, IDimension<TFirst>
        where TSecond : struct, IDimension<TSecond> => Joined<TFirst, TSecond>.FromSpan(entries);
}
