using Typed.Arrays;
using Typed.Errors;
using Typed.Matrices;

namespace Typed.Systems;

/// <summary>A weight or a covariance, as an argument.</summary>
internal static class Weight
{
    public static Dense Of<TOrder>(IMatrix<TOrder, TOrder> weight, int order, string name, bool isDefinite)
        where TOrder : struct, IDimension<TOrder>
    {
        Dense entries = Arguments.Shaped(weight, order, order, name);
        if (isDefinite)
        {
            Require.PositiveDefinite(weight, name: name);
        }
        else
        {
            Require.PositiveSemidefinite(weight, name: name);
        }

        return entries;
    }

    /// <summary>The multiple of the identity that a number stands for.</summary>
    public static Matrix<TOrder, TOrder> Multiple<TOrder>(
        double weight,
        int order,
        string name,
        bool isDefinite = false
    )
        where TOrder : struct, IDimension<TOrder>
    {
        Guard.Finite(weight, name);
        Guard.Positive(isDefinite ? weight : 1, name);
        return new(weight * Dense.Identity(order));
    }
}
