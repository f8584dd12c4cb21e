using System.Runtime.Intrinsics;
using Typed.Kernels;

namespace Typed.Arrays;

/// <summary>
/// A number in doubled precision, with what four different roundings of the data change it by, to first order. It tells
/// a weak coupling from a cancelled one whatever the units are, which no tolerance on a norm can.
/// </summary>
internal readonly record struct Uncertain(Doubled Value, Vector256<double> Changes = default)
{
    /// <summary>
    /// The relative error of data that has been through a change of basis or two in double precision.
    /// </summary>
    public const double Rounding = 128 * Precision.Epsilon;

    /// <summary>A difference this far below its terms is the rounding of doubled precision itself.</summary>
    private const double Cancelled = 4096 * Extended.Epsilon;

    /// <summary>Whether rounding the data could have made the number out of zero.</summary>
    public bool IsNoise => Value.Magnitude <= 0.5 * Vector256.Sum(Vector256.Abs(Changes));

    public Doubled FirstRounding => Value + Changes[0];

    public Doubled SecondRounding => Value + Changes[1];

    public static Uncertain operator -(Uncertain x) => new(-x.Value, -x.Changes);

    public static Uncertain operator +(Uncertain x, Uncertain y)
    {
        Doubled sum = x.Value + y.Value;
        return new(sum.Magnitude <= Cancelled * x.Value.Magnitude ? 0 : sum, x.Changes + y.Changes);
    }

    public static Uncertain operator -(Uncertain x, Uncertain y) => x + -y;

    public static Uncertain operator *(Uncertain x, Uncertain y) =>
        new(x.Value * y.Value, (x.Changes * y.Value.High) + (x.Value.High * y.Changes));

    public static Uncertain operator /(Uncertain x, Uncertain y)
    {
        Doubled quotient = x.Value / y.Value;
        return new(quotient, (x.Changes - (quotient.High * y.Changes)) / y.Value.High);
    }

    /// <summary>The rows of a matrix whose entries are each uncertain in proportion to themselves.</summary>
    public static Uncertain[][] RowsOf(Dense data) => RowsOf(data, data);

    /// <summary>Or in proportion to the terms that they were summed from.</summary>
    public static Uncertain[][] RowsOf(Extended data, Dense terms)
    {
        int count = Vector256<double>.Count;
        Dense changes = Rounding * Scatter.Matrix(data.Rows, count * data.Columns);
        Uncertain Entry(int i, int j) =>
            new(data[i, j], terms[i, j] * Vector256.Create<double>(changes.Row(i)[(count * j)..]));
        return
        [
            .. Enumerable
                .Range(0, data.Rows)
                .Select(i => Enumerable.Range(0, data.Columns).Select(j => Entry(i, j)).ToArray()),
        ];
    }
}
