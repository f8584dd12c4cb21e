using Typed.Kernels;

namespace Typed.Arrays;

/// <summary>
/// A number in doubled precision, with what two different roundings of the data change it by, to first order. It tells
/// a weak coupling from a cancelled one whatever the units are, which no tolerance on a norm can.
/// </summary>
internal readonly record struct Uncertain(Doubled Value, double FirstChange = 0, double SecondChange = 0)
{
    /// <summary>
    /// The relative error of data that has been through a change of basis or two in double precision.
    /// </summary>
    public const double Rounding = 128 * Precision.Epsilon;

    /// <summary>A difference this far below its terms is the rounding of doubled precision itself.</summary>
    private const double Cancelled = 4096 * Extended.Epsilon;

    /// <summary>Whether rounding the data could have made the number out of zero.</summary>
    public bool IsNoise => Value.Magnitude <= Math.Abs(FirstChange) + Math.Abs(SecondChange);

    public Doubled FirstRounding => Value + FirstChange;

    public Doubled SecondRounding => Value + SecondChange;

    public static Uncertain operator -(Uncertain x) => new(-x.Value, -x.FirstChange, -x.SecondChange);

    public static Uncertain operator +(Uncertain x, Uncertain y)
    {
        Doubled sum = x.Value + y.Value;
        return new(
            sum.Magnitude <= Cancelled * x.Value.Magnitude ? 0 : sum,
            x.FirstChange + y.FirstChange,
            x.SecondChange + y.SecondChange
        );
    }

    public static Uncertain operator -(Uncertain x, Uncertain y) => x + -y;

    public static Uncertain operator *(Uncertain x, Uncertain y) =>
        new(
            x.Value * y.Value,
            (x.FirstChange * y.Value.High) + (x.Value.High * y.FirstChange),
            (x.SecondChange * y.Value.High) + (x.Value.High * y.SecondChange)
        );

    public static Uncertain operator /(Uncertain x, Uncertain y)
    {
        Doubled quotient = x.Value / y.Value;
        return new(
            quotient,
            (x.FirstChange - (quotient.High * y.FirstChange)) / y.Value.High,
            (x.SecondChange - (quotient.High * y.SecondChange)) / y.Value.High
        );
    }

    /// <summary>The rows of a matrix whose entries are each uncertain in proportion to themselves.</summary>
    public static Uncertain[][] RowsOf(Dense data)
    {
        Dense changes = Rounding * Scatter.Matrix(data.Rows, 2 * data.Columns);
        Uncertain Entry(int i, int j) =>
            new(data[i, j], data[i, j] * changes[i, 2 * j], data[i, j] * changes[i, (2 * j) + 1]);
        return
        [
            .. Enumerable
                .Range(0, data.Rows)
                .Select(i => Enumerable.Range(0, data.Columns).Select(j => Entry(i, j)).ToArray()),
        ];
    }
}
