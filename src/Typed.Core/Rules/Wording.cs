using System.Globalization;
using System.Numerics;

namespace Typed.Rules;

/// <summary>The sentences about sizes, indices and numbers that the compiler and the run time both say.</summary>
internal static class Wording
{
    public static string Number(int value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Number(double value) => (value == 0 ? 0 : value).ToString("G6", CultureInfo.InvariantCulture);

    public static string Number(Complex value) =>
        value.Imaginary == 0
            ? Number(value.Real)
            : $"{Number(value.Real)} {(value.Imaginary < 0 ? '-' : '+')} {Number(Math.Abs(value.Imaginary))}i";

    public static string Rows(int count) => Count(count, "row", "rows");

    public static string Entries(int count) => Count(count, "entry", "entries");

    public static string Count(int count, string one, string many) => $"{Number(count)} {(count == 1 ? one : many)}";

    public static string Shape(int rows, int columns) => $"{Number(rows)} by {Number(columns)}";

    public static string WrongShape(string name, int rows, int columns, int expectedRows, int expectedColumns) =>
        $"'{name}' is {Shape(rows, columns)}, but must be {Shape(expectedRows, expectedColumns)}";

    public static string NotSquare(string name, int rows, int columns) =>
        $"'{name}' is {Shape(rows, columns)}, but must be square";

    public static string WrongLength(string name, int length, int expected) =>
        $"'{name}' has {Entries(length)}, but must have {Number(expected)}";

    public static string WrongRowCount(Axis rows, int found) =>
        $"A matrix with rows of '{rows.Name}' needs {Rows(rows.Size)}, but this has {Number(found)}";

    public static string WrongEntryCount(Axis axis, int found) =>
        $"A row or vector of '{axis.Name}' needs {Entries(axis.Size)}, but this has {Number(found)}";

    public static string RaggedRow(int row, int found, int expected) =>
        $"Row {Number(row)} has {Entries(found)}, but the first row has {Number(expected)}";

    public static string IndexOutOfRange(int index, string dimension, int size) =>
        $"Index {Number(index)} is outside '{dimension}', which has {Entries(size)} counted from 0";

    public static string NoSuchComponent(string component, Axis axis) =>
        $"'{axis.Name}' has no component '{component}'; "
        + (
            axis.Components.Count == 0 ? "its components have no names" : $"it has {string.Join(", ", axis.Components)}"
        );

    public static string NotReachable(string input, int dimension, int order) =>
        $"The system is not reachable: through '{input}', the reachable dimension is {Number(dimension)} of {Number(order)}";

    public static string NotFinite(double value) => $"Every entry must be finite, but this one is {Number(value)}";
}
