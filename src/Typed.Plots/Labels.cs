using System.Globalization;

namespace Typed.Plots;

/// <summary>The words and numbers on a chart, in the invariant culture.</summary>
internal static class Labels
{
    /// <summary>A component's name as an axis has it, with its unit if one is declared.</summary>
    public static string Component<TDimension>(int index, int count, string kind)
        where TDimension : struct, IDimension<TDimension> =>
        Name<TDimension>(index, count, kind)
        + (TDimension.ComponentUnits.ElementAtOrDefault(index) is { Length: > 0 } unit and not "1" ? $" ({unit})" : "");

    /// <summary>A component's own name; or else that of its dimension, or of its kind, with its index.</summary>
    private static string Name<TDimension>(int index, int count, string kind)
        where TDimension : struct, IDimension<TDimension>
    {
        if (index < TDimension.ComponentNames.Count)
        {
            return TDimension.ComponentNames[index];
        }

        string name =
            TDimension.Size > 0 && !typeof(TDimension).IsConstructedGenericType ? typeof(TDimension).Name : kind;
        return count == 1 ? name : $"{name} {Number(index)}";
    }

    /// <summary>The parts that are not empty, as one entry of a legend.</summary>
    public static string Joined(params string[] parts) => string.Join(": ", parts.Where(part => part.Length > 0));

    public static string Number(double value, string format = "G6") =>
        (value + 0.0).ToString(format, CultureInfo.InvariantCulture);

    /// <summary>To a few digits, with no exponent on an everyday number.</summary>
    public static string Rounded(double value, int digits = 3)
    {
        double rounded = double.Parse(Number(value, $"G{digits}"), CultureInfo.InvariantCulture);
        return Number(rounded, Math.Abs(rounded) is >= 1e5 or (> 0 and < 1e-3) ? "0.#####e0" : "0.#########");
    }
}
