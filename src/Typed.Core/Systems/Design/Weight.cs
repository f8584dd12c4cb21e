using Typed.Arrays;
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
}
