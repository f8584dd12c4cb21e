using System.Runtime.CompilerServices;
using Typed.Kernels;
using Typed.Rules;

namespace Typed.Errors;

/// <summary>Checks on sizes and numbers at the public boundary. None allocates unless it throws.</summary>
internal static class Guard
{
    /// <summary>What a message calls the matrix that a method is called on.</summary>
    public const string Receiver = "matrix";

    public static void Size(long rows, long columns, string name)
    {
        if (rows < 0 || columns < 0)
        {
            throw Failure.Invalid(name, "a size of at least 0", Math.Min(rows, columns));
        }

        if ((double)rows * columns > Limits.Entries)
        {
            throw Failure.TooLarge(
                name,
                FormattableString.Invariant(
                    $"'{name}' needs {rows} by {columns} numbers, and the limit is {Limits.Entries} in all"
                )
            );
        }
    }

    public static void Order(int order, string name)
    {
        if (order > Limits.Order)
        {
            throw Failure.TooLarge(name, $"'{name}' has a side of {order}, and the solvers' limit is {Limits.Order}");
        }
    }

    public static void Shape(int rows, int columns, int expectedRows, int expectedColumns, string name)
    {
        if (rows != expectedRows || columns != expectedColumns)
        {
            throw Failure.Shape(name, Wording.WrongShape(name, rows, columns, expectedRows, expectedColumns));
        }
    }

    public static void Shape(Block block, int rows, int columns, string name) =>
        Shape(block.Rows, block.Columns, rows, columns, name);

    public static void Length(int length, int expected, string name)
    {
        if (length != expected)
        {
            throw Failure.Shape(name, Wording.WrongLength(name, length, expected));
        }
    }

    public static void Square(int rows, int columns, string name)
    {
        if (rows != columns)
        {
            throw Failure.Shape(name, Wording.NotSquare(name, rows, columns));
        }
    }

    /// <summary>Checks a solver's square argument: its shape, its size and its entries.</summary>
    public static void FiniteSquare(Block block, string name)
    {
        Square(block.Rows, block.Columns, name);
        Order(block.Rows, name);
        Finite(block, name);
    }

    public static void Finite(Block block, string name)
    {
        if (block.IsFinite())
        {
            return;
        }

        for (int i = 0; i < block.Rows; i++)
        {
            int j = Vectorized.IndexOfNonFinite(block.Row(i));
            if (j >= 0)
            {
                throw Failure.NotFinite(name, $"{i}, {j}", block[i, j]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Finite(ReadOnlySpan<double> values, string name)
    {
        if (!Vectorized.IsFinite(values))
        {
            throw FirstNonFinite(values, name);
        }
    }

    public static void Finite(double value, string name)
    {
        if (!double.IsFinite(value))
        {
            throw Failure.Invalid(name, "finite", value);
        }
    }

    public static void Positive(double value, string name)
    {
        if (!(value > 0 && double.IsFinite(value)))
        {
            throw Failure.From(SystemRules.NotPositive(name, value));
        }
    }

    public static void AtLeast(int value, int least, string name)
    {
        if (value < least)
        {
            throw Failure.Invalid(name, $"at least {least}", value);
        }
    }

    /// <summary>A horizon, a bound or a limit, for which zero and infinity both make sense.</summary>
    public static void ZeroToInfinity(double value, string name)
    {
        if (!(value >= 0))
        {
            throw Failure.Invalid(name, "zero, positive or infinite", value);
        }
    }

    public static void Tolerance(double tolerance)
    {
        if (!(tolerance is >= 0 and < 1))
        {
            throw Failure.Invalid(nameof(tolerance), "at least 0 and less than 1", tolerance);
        }
    }

    /// <summary>Returns a copy of a grid of times, which must be finite and rising.</summary>
    public static double[] Times(IReadOnlyList<double> times, string name, int leastCount = 1)
    {
        ArgumentNullException.ThrowIfNull(times, name);
        if (times.Count < leastCount)
        {
            throw Failure.Invalid(
                name,
                $"'{name}' needs at least {Wording.Entries(leastCount)}, but has {times.Count}"
            );
        }

        double[] copy = [.. times];
        Finite(copy, name);
        for (int i = 1; i < copy.Length; i++)
        {
            if (copy[i] <= copy[i - 1])
            {
                throw Failure.Invalid(
                    name,
                    $"'{name}' must rise, but {name}[{i}] is {Wording.Number(copy[i])}, after {Wording.Number(copy[i - 1])}"
                );
            }
        }

        Finite(copy[^1] - copy[0], name);
        return copy;
    }

    public static void NoOverflow(Block result, string what)
    {
        if (!result.IsFinite())
        {
            throw Failure.Overflow(what);
        }
    }

    public static double NoOverflow(double result, string what) =>
        double.IsFinite(result) ? result : throw Failure.Overflow(what);

    private static TypedException FirstNonFinite(ReadOnlySpan<double> values, string name)
    {
        int index = Vectorized.IndexOfNonFinite(values);
        return Failure.NotFinite(name, Wording.Number(index), values[index]);
    }
}
