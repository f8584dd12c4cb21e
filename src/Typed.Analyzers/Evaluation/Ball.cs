using Typed.Rules;

namespace Typed.Analyzers.Evaluation;

/// <summary>
/// Interval arithmetic about a midpoint. A <see cref="KnownNumber"/> follows the run time's own rounding; a ball
/// encloses the result of exact arithmetic, and keeps an exact zero exact. Whatever overflows becomes NaN, of which
/// nothing is sure.
/// </summary>
internal readonly record struct Ball(double Middle, double Radius = 0)
{
    public double Most => Math.Abs(Middle) + Radius;

    public bool IsZero => Middle == 0 && Radius == 0;

    public bool IsSurelyPositive => Middle > Radius;

    public bool IsSurelyNotPositive => Middle <= -Radius;

    public bool IsSurelyNonzero => Math.Abs(Middle) > Radius;

    public static Ball Of(KnownNumber number) => new(number.Value, number.Radius);

    public static Ball operator -(Ball x) => new(-x.Middle, x.Radius);

    public static Ball operator +(Ball x, Ball y) =>
        x.IsZero ? y
        : y.IsZero ? x
        : Rounded(x.Middle + y.Middle, x.Radius + y.Radius);

    public static Ball operator -(Ball x, Ball y) => x + -y;

    public static Ball operator *(Ball x, Ball y) =>
        x.IsZero || y.IsZero
            ? default
            : Rounded(x.Middle * y.Middle, (x.Radius * y.Most) + (Math.Abs(x.Middle) * y.Radius) + double.Epsilon);

    public static Ball operator /(Ball x, Ball y)
    {
        double least = Math.Abs(y.Middle) - y.Radius,
            quotient = x.Middle / y.Middle;
        return !(least > 0) ? new(double.NaN, double.NaN)
            : x.IsZero ? x
            : Rounded(quotient, ((x.Radius + (Math.Abs(quotient) * y.Radius)) / least) + double.Epsilon);
    }

    public static Ball[,] Matrix(int rows, int columns, Func<int, int, Ball> entry)
    {
        var matrix = new Ball[rows, columns];
        for (int k = 0; k < rows * columns; k++)
        {
            matrix[k / columns, k % columns] = entry(k / columns, k % columns);
        }

        return matrix;
    }

    public static Ball Sum(int count, Func<int, Ball> term) =>
        Enumerable.Range(0, count).Aggregate(default(Ball), (sum, k) => sum + term(k));

    /// <summary>The radius covers its own rounding too.</summary>
    private static Ball Rounded(double middle, double radius) =>
        double.IsInfinity(middle)
            ? new(double.NaN, double.NaN)
            : new(middle, (radius * (1 + (4 * RuleMatrix.Epsilon))) + (RuleMatrix.Epsilon * Math.Abs(middle)));
}
