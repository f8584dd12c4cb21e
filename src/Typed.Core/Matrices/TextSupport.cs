using System.ComponentModel;
using System.Text.Json.Serialization;
using Typed.Arrays;
using Typed.Json;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Parsing;
using Typed.Rules;

namespace Typed.CompilerServices;

/// <summary>Parsing and JSON for any matrix or vector type. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class TextSupport
{
    /// <summary>Reads a matrix.</summary>
    public static TMatrix ParseMatrix<TMatrix>(string s)
        where TMatrix : struct, IMatrixValue<TMatrix> =>
        ToMatrix<TMatrix>(Read(s, null, TMatrix.Layout.Rows, TMatrix.Layout.Columns, new() { MayOrderOneSide = true }));

    /// <summary>Reads a vector.</summary>
    public static TVector ParseVector<TVector>(string s)
        where TVector : struct, IDimension<TVector> =>
        TVector.FromSpan(Read(s, null, Dimensions<TVector>.Axis, null, default).Values);

    /// <summary>Reads a matrix, and returns whether it could.</summary>
    public static bool TryParseMatrix<TMatrix>(string? s, out TMatrix result)
        where TMatrix : struct, IMatrixValue<TMatrix> => Try(s, ParseMatrix<TMatrix>, out result);

    /// <summary>Reads a vector, and returns whether it could.</summary>
    public static bool TryParseVector<TVector>(string? s, out TVector result)
        where TVector : struct, IDimension<TVector> => Try(s, ParseVector<TVector>, out result);

    /// <summary>The JSON converter of a matrix type.</summary>
    public static JsonConverter MatrixConverter<TMatrix>()
        where TMatrix : struct, IMatrixValue<TMatrix> =>
        new DelegateJsonConverter<TMatrix>(
            element =>
            {
                Dense matrix = JsonForm.ReadMatrix(element);
                return TMatrix.FromSpan(matrix.Rows, matrix.Columns, matrix.Entries);
            },
            (writer, matrix) => JsonForm.WriteMatrix(writer, Block.Of(in matrix))
        );

    /// <summary>The JSON converter of a vector type.</summary>
    public static JsonConverter VectorConverter<TVector>()
        where TVector : struct, IDimension<TVector> =>
        new DelegateJsonConverter<TVector>(
            element => TVector.FromSpan(JsonForm.ReadVector(element)),
            (writer, vector) => JsonForm.WriteVector(writer, vector.AsSpan())
        );

    internal static TMatrix ToMatrix<TMatrix>(Table table)
        where TMatrix : struct, IMatrixValue<TMatrix> => TMatrix.FromSpan(table.Rows, table.Columns, table.Values);

    internal static Table Read(string s, string? path, Axis rows, Axis? columns, TextOptions options)
    {
        ArgumentNullException.ThrowIfNull(s);
        try
        {
            return MatrixParser.Parse(s, rows, columns, options);
        }
        catch (TextFault fault)
        {
            (int line, int column) = fault.Position(s);
            throw new MatrixFormatException(fault.Id, fault.Sentence(s, path), line, column);
        }
    }

    private static bool Try<T>(string? s, Func<string, T> parse, out T result)
        where T : struct
    {
        try
        {
            result = s is null ? default : parse(s);
            return s is not null;
        }
        catch (MatrixFormatException)
        {
            result = default;
            return false;
        }
    }
}
