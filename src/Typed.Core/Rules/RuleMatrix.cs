namespace Typed.Rules;

/// <summary>
/// A matrix as the rules see it. At run time every entry is exact. At compile time an entry may be unknown (NaN),
/// or known only to within a radius, where the run time may round differently. Every comparison in a rule is written
/// so that it is false for NaN and holds across the radius: a rule reports only what is certain.
/// </summary>
internal sealed class RuleMatrix(
    string name,
    int rows,
    int columns,
    double[] values,
    double[]? radii,
    Axis rowAxis,
    Axis columnAxis
)
{
    /// <summary>Repeats <c>Precision.Epsilon</c>, since the analyzers do not compile the kernels.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    public string Name => name;

    public int Rows => rows;

    public int Columns => columns;

    public double[] Values => values;

    public Axis RowAxis => rowAxis;

    public Axis ColumnAxis => columnAxis;

    public bool IsKnown => !values.Any(double.IsNaN);

    public bool IsExact => IsKnown && (radii is null || radii.All(radius => radius == 0));

    public double this[int row, int column] => values[(row * columns) + column];

    public double Radius(int row, int column) => radii is null ? 0 : radii[(row * columns) + column];

    /// <summary>The least that the entry's magnitude can be.</summary>
    public double Least(int row, int column) => Math.Abs(this[row, column]) - Radius(row, column);

    /// <summary>The most that the entry's magnitude can be.</summary>
    public double Most(int row, int column) => Math.Abs(this[row, column]) + Radius(row, column);

    /// <summary>The most that any magnitude can be, or NaN if an entry is unknown.</summary>
    public double Largest()
    {
        double largest = 0;
        for (int i = 0; i < values.Length; i++)
        {
            largest = Math.Max(largest, Math.Abs(values[i]) + (radii is null ? 0 : radii[i]));
        }

        return largest;
    }

    /// <summary>The magnitude up to which an entry counts as zero. With no tolerance it needs no other entry.</summary>
    public double Negligible(double tolerance) => tolerance == 0 ? 0 : tolerance * Largest();

    public string Position(int row, int column) =>
        columnAxis == Axis.None ? $"[{rowAxis.Label(row)}]" : $"[{rowAxis.Label(row)}, {columnAxis.Label(column)}]";

    public string Entry(int row, int column) => name + Position(row, column);

    public string Describe(int row, int column) => $"{Entry(row, column)} is {Wording.Number(this[row, column])}";

    public Violation Fault(string id, string requirement, int row, int column) =>
        new(id, name, $"'{name}' must be {requirement}, but {Describe(row, column)}", row, column);

    /// <summary>
    /// The matrix divided by a power of two near its largest known entry, so that products stay in range.
    /// </summary>
    public RuleMatrix Normalized(out double scale)
    {
        double largest = values.Aggregate(0.0, (most, value) => Math.Abs(value) > most ? Math.Abs(value) : most);
        long exponentBits = BitConverter.DoubleToInt64Bits(largest) & 0x7FF0000000000000;
        double power = scale = exponentBits == 0 ? 1 : BitConverter.Int64BitsToDouble(exponentBits);
        return new(
            name,
            rows,
            columns,
            [.. values.Select(value => value / power)],
            radii?.Select(radius => radius / power).ToArray(),
            rowAxis,
            columnAxis
        );
    }

    public RuleMatrix WithSignFlipped(int row, int column)
    {
        double[] flipped = [.. values];
        flipped[(row * columns) + column] *= -1;
        return new(name, rows, columns, flipped, radii, rowAxis, columnAxis);
    }
}
