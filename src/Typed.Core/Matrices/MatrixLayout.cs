using System.ComponentModel;
using Typed.Matrices;
using Typed.Rules;

namespace Typed.CompilerServices;

/// <summary>The two dimensions of a matrix type. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct MatrixLayout
{
    private MatrixLayout(Axis rows, Axis columns) => (Rows, Columns) = (rows, columns);

    internal Axis Rows { get; }

    internal Axis Columns { get; }

    /// <summary>The layout of the matrices with these rows and columns.</summary>
    public static MatrixLayout Of<TRows, TCols>()
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols> => new(Dimensions<TRows>.Axis, Dimensions<TCols>.Axis);
}
