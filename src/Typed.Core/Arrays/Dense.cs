using Typed.Errors;
using Typed.Kernels;
using Typed.Rules;

namespace Typed.Arrays;

/// <summary>A mutable matrix on the heap, by rows. Code that may allocate is written with these.</summary>
internal sealed class Dense(int rows, int columns, double[] entries)
{
    public Dense(int rows, int columns)
        : this(rows, columns, Allocate(rows, columns)) { }

    public int Rows => rows;

    public int Columns => columns;

    public double[] Entries => entries;

    public Block Block => new(entries, rows, columns);

    /// <summary>The transpose as a factor of a product, without copying.</summary>
    public ProductOperand Transposed => Block.Transposed;

    public ref double this[int row, int column] => ref entries[(row * columns) + column];

    public static implicit operator Block(Dense matrix) => matrix.Block;

    public static implicit operator ProductOperand(Dense matrix) => matrix.Block;

    public static Dense operator *(Dense left, Dense right) => Multiply(left, right);

    public static double[] operator *(Dense left, ReadOnlySpan<double> right) =>
        Multiply(left, new Block(right, right.Length, 1)).Entries;

    public static Dense operator *(double factor, Dense matrix)
    {
        Dense result = matrix.Clone();
        result.Block.Scale(factor);
        return result;
    }

    public static Dense operator +(Dense left, Dense right) => left.PlusScaled(1, right);

    public static Dense operator -(Dense left, Dense right) => left.PlusScaled(-1, right);

    public static Dense operator -(Dense matrix) => -1 * matrix;

    public static Dense Identity(int order)
    {
        var identity = new Dense(order, order);
        identity.Block.AddToDiagonal(1);
        return identity;
    }

    public static Dense Diagonal(ReadOnlySpan<double> diagonal) => Identity(diagonal.Length).ScaleRows(diagonal);

    public static Dense Column(ReadOnlySpan<double> values) => new(values.Length, 1, values.ToArray());

    public static Dense Copy(Block source)
    {
        Dense copy = Unset(source.Rows, source.Columns);
        source.CopyTo(copy);
        return copy;
    }

    public static Dense Generate(int rows, int columns, Func<int, int, double> entry)
    {
        var result = new Dense(rows, columns);
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++)
            {
                result[i, j] = entry(i, j);
            }
        }

        return result;
    }

    public static Dense Multiply(ProductOperand left, ProductOperand right)
    {
        Guard.Size(left.Rows, right.Columns, "result");
        Dense result = Unset(left.Rows, right.Columns);
        Product.Set(result, left, right);
        return result;
    }

    /// <summary>[left, right].</summary>
    public static Dense Beside(Dense left, Dense right)
    {
        var result = new Dense(left.Rows, left.Columns + right.Columns);
        left.Block.CopyTo(result.Block.ColumnRange(0, left.Columns));
        right.Block.CopyTo(result.Block.ColumnRange(left.Columns, right.Columns));
        return result;
    }

    /// <summary>[top; bottom].</summary>
    public static Dense Stack(Dense top, Dense bottom) =>
        new(top.Rows + bottom.Rows, top.Columns, [.. top.Entries, .. bottom.Entries]);

    /// <summary>[a b; c d].</summary>
    public static Dense OfBlocks(Dense a, Dense b, Dense c, Dense d) => Stack(Beside(a, b), Beside(c, d));

    public static Dense BlockDiagonal(Dense first, Dense second)
    {
        var result = new Dense(first.Rows + second.Rows, first.Columns + second.Columns);
        first.Block.CopyTo(result.Block.Slice(0, 0, first.Rows, first.Columns));
        second.Block.CopyTo(result.Block.Slice(first.Rows, first.Columns, second.Rows, second.Columns));
        return result;
    }

    public Span<double> Row(int row) => entries.AsSpan(row * columns, columns);

    public double[] ColumnAt(int column) => ColumnRange(column, 1).Entries;

    public Dense Slice(int row, int column, int rowCount, int columnCount) =>
        Copy(Block.Slice(row, column, rowCount, columnCount));

    public Dense RowRange(int start, int count) => Slice(start, 0, count, columns);

    public Dense ColumnRange(int start, int count) => Slice(0, start, rows, count);

    public Dense RowsAt(int[] indices)
    {
        var result = new Dense(indices.Length, columns);
        for (int i = 0; i < indices.Length; i++)
        {
            Row(indices[i]).CopyTo(result.Row(i));
        }

        return result;
    }

    /// <summary>The entries in some rows and some columns.</summary>
    public Dense At(int[] rowIndices, int[] columnIndices)
    {
        Dense result = Unset(rowIndices.Length, columnIndices.Length);
        for (int i = 0; i < rowIndices.Length; i++)
        {
            Span<double> source = Row(rowIndices[i]),
                target = result.Row(i);
            for (int j = 0; j < columnIndices.Length; j++)
            {
                target[j] = source[columnIndices[j]];
            }
        }

        return result;
    }

    public void SetAt(int[] rowIndices, int[] columnIndices, Dense values)
    {
        for (int i = 0; i < rowIndices.Length; i++)
        {
            Span<double> source = values.Row(i),
                target = Row(rowIndices[i]);
            for (int j = 0; j < columnIndices.Length; j++)
            {
                target[columnIndices[j]] = source[j];
            }
        }
    }

    public Dense Clone()
    {
        Dense copy = Unset(rows, columns);
        entries.CopyTo(copy.Entries, 0);
        return copy;
    }

    public Dense Transpose()
    {
        Dense result = Unset(columns, rows);
        Block.TransposeTo(result);
        return result;
    }

    public Dense Magnitudes()
    {
        Dense result = Clone();
        foreach (ref double entry in result.Entries.AsSpan())
        {
            entry = Math.Abs(entry);
        }

        return result;
    }

    /// <summary>The matrix times its transpose, symmetric to the bit.</summary>
    public Dense Gram()
    {
        Dense result = Multiply(this, Transposed);
        result.Block.Symmetrize();
        return result;
    }

    /// <summary>diag(factors) times the matrix.</summary>
    public Dense ScaleRows(ReadOnlySpan<double> factors)
    {
        Dense result = Clone();
        for (int i = 0; i < rows; i++)
        {
            Vectorized.Scale(result.Row(i), factors[i]);
        }

        return result;
    }

    /// <summary>The matrix times diag(factors).</summary>
    public Dense ScaleColumns(ReadOnlySpan<double> factors)
    {
        Dense result = Clone();
        for (int i = 0; i < rows; i++)
        {
            Span<double> row = result.Row(i);
            for (int j = 0; j < row.Length; j++)
            {
                row[j] *= factors[j];
            }
        }

        return result;
    }

    /// <summary>This matrix with each entry replaced by that multiple of another matrix.</summary>
    public Dense Kronecker(Dense other) =>
        Generate(rows * other.Rows, columns * other.Columns, (i, j) =>
            this[i / other.Rows, j / other.Columns] * other[i % other.Rows, j % other.Columns]
        );

    public double Norm() => Vectorized.Norm(entries);

    public double[] RowNorms() => [.. Enumerable.Range(0, rows).Select(i => Vectorized.Norm(Row(i)))];

    public double[] ColumnNorms() => Transpose().RowNorms();

    public double MaxMagnitude() => Vectorized.MaxMagnitude(entries);

    /// <summary>Whether no entry's magnitude passes its own limit. It is false for NaN.</summary>
    public bool IsWithin(Dense limits)
    {
        for (int k = 0; k < entries.Length; k++)
        {
            if (!(Math.Abs(entries[k]) <= limits.Entries[k]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A copy with zero for each entry that is within its limit.</summary>
    public Dense WithoutNoise(Dense limits) =>
        new(rows, columns, [.. entries.Zip(limits.Entries, (entry, limit) => Math.Abs(entry) <= limit ? 0 : entry)]);

    /// <summary>Returns the matrix, or throws if an entry has overflowed.</summary>
    public Dense Checked(string what)
    {
        Guard.NoOverflow(Block, what);
        return this;
    }

    /// <summary>The matrix as the rules take it, without component names.</summary>
    public RuleMatrix ForRules(string name) => new(name, Rows, Columns, entries, null, Axis.Dynamic, Axis.Dynamic);

    /// <summary>For a caller that writes every entry.</summary>
    private static Dense Unset(int rows, int columns) =>
        new(rows, columns, GC.AllocateUninitializedArray<double>(rows * columns));

    private static double[] Allocate(int rows, int columns)
    {
        Guard.Size(rows, columns, "result");
        return new double[rows * columns];
    }

    private Dense PlusScaled(double factor, Dense other)
    {
        Dense result = Clone();
        result.Block.AddScaled(factor, other);
        return result;
    }
}
