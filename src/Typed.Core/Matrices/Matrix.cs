using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using Typed.Arrays;
using Typed.CompilerServices;
using Typed.Errors;
using Typed.Matrices;
using Typed.Printing;

namespace Typed;

/// <summary>
/// An immutable matrix on the heap, for large sizes, <see cref="Dynamic"/> dimensions and generic code. It converts
/// implicitly to and from the inline matrix of the same shape. The default value is zero.
/// </summary>
/// <typeparam name="TRows">The dimension of the rows.</typeparam>
/// <typeparam name="TCols">The dimension of the columns.</typeparam>
[CollectionBuilder(typeof(MatrixBuilder), nameof(MatrixBuilder.Create))]
[DebuggerDisplay("{RowCount} by {ColumnCount}")]
[DebuggerTypeProxy(typeof(MatrixDebugView))]
[JsonConverter(typeof(TypedJsonConverterFactory))]
public readonly partial struct Matrix<TRows, TCols>
    : IMatrix<TRows, TCols>,
        IMatrixValue<Matrix<TRows, TCols>>,
        IEquatable<Matrix<TRows, TCols>>,
        IFormattable,
        IParsable<Matrix<TRows, TCols>>,
        IJsonConvertible,
        ILabelled
    where TRows : struct, IDimension<TRows>
    where TCols : struct, IDimension<TCols>
{
    private static Dense? s_zero;

    private readonly Dense? _dense;

    internal Matrix(Dense dense, int[]? rowParts, int[]? columnParts)
        : this(dense) => Parts = Parts<TRows>.Count > 1 || Parts<TCols>.Count > 1 ? new(rowParts, columnParts) : null;

    internal Matrix(Dense dense)
    {
        Debug.Assert((TRows.Size == 0 || TRows.Size == dense.Rows) && (TCols.Size == 0 || TCols.Size == dense.Columns));
        _dense = dense;
    }

    static MatrixLayout IMatrixValue<Matrix<TRows, TCols>>.Layout => MatrixLayout.Of<TRows, TCols>();

    /// <summary>The matrix of zeros. For a dynamic dimension, use <see cref="CreateZero"/>.</summary>
    [Computes(Operation.Zero)]
    public static Matrix<TRows, TCols> Zero =>
        CreateZero(FixedSize<TRows>(nameof(CreateZero)), FixedSize<TCols>(nameof(CreateZero)));

    /// <summary>The identity matrix. For a dynamic dimension, use <see cref="CreateIdentity"/>.</summary>
    [Computes(Operation.Identity)]
    [Shape("n", "n")]
    public static Matrix<TRows, TCols> Identity => CreateIdentity(FixedSize<TRows>(nameof(CreateIdentity)));

    /// <inheritdoc/>
    [Computes(Operation.RowCount)]
    public int RowCount => _dense?.Rows ?? TRows.Size;

    /// <inheritdoc/>
    [Computes(Operation.ColumnCount)]
    public int ColumnCount => _dense?.Columns ?? TCols.Size;

    /// <summary>Where its dynamic parts meet, if a dimension has several.</summary>
    internal MatrixParts? Parts { get; private init; }

    /// <summary>The entries, which must only be read.</summary>
    internal Dense Dense => _dense ?? (s_zero ??= new Dense(TRows.Size, TCols.Size));

    /// <inheritdoc/>
    [Computes(Operation.Entry)]
    public double this[int row, int column] =>
        Dense[
            MatrixOperations.Index<TRows>(row, RowCount, nameof(row)),
            MatrixOperations.Index<TCols>(column, ColumnCount, nameof(column))
        ];

    /// <summary>The matrix of zeros, of a size given at run time.</summary>
    [Computes(Operation.Zero)]
    public static Matrix<TRows, TCols> CreateZero(int rowCount, int columnCount)
    {
        MatrixOperations.CheckShape<TRows, TCols>(rowCount, columnCount, nameof(rowCount));
        return new(new Dense(rowCount, columnCount));
    }

    /// <summary>The identity matrix, of a size given at run time.</summary>
    [Shape("n", "n")]
    [Computes(Operation.Identity)]
    public static Matrix<TRows, TCols> CreateIdentity(int size)
    {
        MatrixOperations.CheckShape<TRows, TCols>(size, size, nameof(size));
        return new(Dense.Identity(size));
    }

    /// <summary>The matrix whose entry in each row and column is the value of a function.</summary>
    [Computes(Operation.Function)]
    public static Matrix<TRows, TCols> Create(int rowCount, int columnCount, Func<int, int, double> entry)
    {
        ArgumentNullException.ThrowIfNull(entry);
        MatrixOperations.CheckShape<TRows, TCols>(rowCount, columnCount, nameof(rowCount));
        var dense = Dense.Generate(rowCount, columnCount, entry);
        Guard.Finite(dense, nameof(entry));
        return new(dense);
    }

    /// <summary>The square matrix with a vector on its diagonal and zeros elsewhere.</summary>
    [Computes(Operation.Diagonal)]
    [Shape("n", "n")]
    public static Matrix<TRows, TCols> Diagonal(in TRows diagonal)
    {
        ReadOnlySpan<double> entries = Vectors.Span(in diagonal);
        MatrixOperations.CheckShape<TRows, TCols>(entries.Length, entries.Length, nameof(diagonal));
        Guard.Finite(entries, nameof(diagonal));
        return new(Dense.Diagonal(entries));
    }

    /// <inheritdoc/>
    [Computes(Operation.Entries)]
    public static Matrix<TRows, TCols> FromSpan(int rowCount, int columnCount, scoped ReadOnlySpan<double> entries)
    {
        MatrixOperations.CheckEntries<TRows, TCols>(rowCount, columnCount, entries);
        return new(new Dense(rowCount, columnCount, entries.ToArray()));
    }

    /// <summary>Reads a matrix in any supported text form. No culture affects the result.</summary>
    /// <exception cref="MatrixFormatException">The text is not a matrix of this shape.</exception>
    [Computes(Operation.Parse)]
    public static Matrix<TRows, TCols> Parse(string s, IFormatProvider? provider = null) =>
        TextSupport.ParseMatrix<Matrix<TRows, TCols>>(s);

    /// <summary>Reads a matrix as <see cref="Parse"/> does, and returns whether it could.</summary>
    public static bool TryParse(
        [NotNullWhen(true)] string? s,
        IFormatProvider? provider,
        out Matrix<TRows, TCols> result
    ) => TextSupport.TryParseMatrix(s, out result);

    /// <summary>Reads a matrix as <see cref="Parse"/> does, and returns whether it could.</summary>
    public static bool TryParse([NotNullWhen(true)] string? s, out Matrix<TRows, TCols> result) =>
        TextSupport.TryParseMatrix(s, out result);

    /// <inheritdoc/>
    public ReadOnlySpan<double> AsSpan() => Dense.Entries;

    /// <summary>Enumerates the rows.</summary>
    public RowEnumerator<Matrix<TRows, TCols>, TCols> GetEnumerator() => new(this);

    /// <summary>One row, counted from 0.</summary>
    [Computes(Operation.Row)]
    public TCols Row(int row) => TCols.FromSpan(Dense.Row(MatrixOperations.Index<TRows>(row, RowCount, nameof(row))));

    /// <summary>One column, counted from 0.</summary>
    [Computes(Operation.Column)]
    public TRows Column(int column) =>
        TRows.FromSpan(Dense.ColumnAt(MatrixOperations.Index<TCols>(column, ColumnCount, nameof(column))));

    /// <summary>
    /// Whether no entries differ by more than the tolerance times the largest magnitude in either matrix.
    /// </summary>
    public bool IsApproximately(Matrix<TRows, TCols> other, double tolerance = 1e-12) =>
        MatrixOperations.AreClose(AsSpan(), other.AsSpan(), tolerance) && HasShapeOf(other);

    /// <inheritdoc/>
    public bool Equals(Matrix<TRows, TCols> other) =>
        HasShapeOf(other) && MatrixOperations.AreEqual(AsSpan(), other.AsSpan());

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Matrix<TRows, TCols> other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => MatrixOperations.Hash(AsSpan());

    /// <summary>The rows in aligned brackets, with every digit, in the invariant culture.</summary>
    public override string ToString() => ToString(null, System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>
    /// The rows in aligned brackets, each entry in a numeric format. The culture is invariant unless one is given.
    /// </summary>
    public string ToString(string? format, IFormatProvider? formatProvider = null) =>
        MatrixDisplay.Matrix(Dense, format, formatProvider);

    double? ILabelled.Scalar => Dense.Entries is [var only] ? only : null;

    string ILabelled.ToLabelledText(string? format) =>
        Display.Table(Dense, Dimensions<TRows>.Axis, Dimensions<TCols>.Axis, format);

    JsonConverter IJsonConvertible.CreateConverter() => TextSupport.MatrixConverter<Matrix<TRows, TCols>>();

    private static int FixedSize<TDimension>(string alternative)
        where TDimension : struct, IDimension<TDimension> =>
        TDimension.Size > 0
            ? TDimension.Size
            : throw Failure.Invalid(
                nameof(Dynamic),
                $"A dynamic dimension has no size of its own: call {alternative} with one"
            );

    private bool HasShapeOf(Matrix<TRows, TCols> other) =>
        RowCount == other.RowCount && ColumnCount == other.ColumnCount;
}
