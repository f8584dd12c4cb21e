using Typed.Arrays;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>The state and the input at which a discrete plant rests with a given output.</summary>
internal static class SteadyState
{
    /// <summary>In even units, a singular value this small is the rounding of fine sampling.</summary>
    public const double Noise = 1e-10;

    /// <summary>
    /// The matrix from [d; r] to [x; u], where x = Ax + Bu + d, and the tracked outputs are r. If they cannot all be, they are nearest
    /// to it by least squares; and of several solutions it takes the one of least input.
    /// </summary>
    public static Dense Of(Realization plant, int[] tracked)
    {
        int n = plant.Order;
        Dense rest = Dense.Beside(plant.A - Dense.Identity(n), plant.B),
            outputs = Dense.Beside(plant.C, plant.D).RowsAt(tracked);
        (double[] rows, double[] units) = PseudoInverse.Units(Dense.Stack(rest, outputs));
        Dense particular = new(rest.Columns, n + plant.C.Rows),
            free = Dense.Identity(rest.Columns);

        // Each aim in turn uses only the freedom that the earlier ones leave.
        void Aim(Dense equations, Dense targets)
        {
            Dense inverse = free * PseudoInverse.Of(equations * free, Noise * equations.Norm());
            particular += inverse * (targets - (equations * particular));
            free -= inverse * (equations * free);
        }

        Dense given = Dense.Identity(particular.Columns),
            inputs = Dense.Identity(rest.Columns).RowRange(n, plant.B.Columns);
        Aim(rest.ScaleRows(rows.AsSpan(0, n)).ScaleColumns(units), -given.RowRange(0, n).ScaleRows(rows.AsSpan(0, n)));
        Aim(
            outputs.ScaleRows(rows.AsSpan(n)).ScaleColumns(units),
            given.RowsAt([.. tracked.Select(k => n + k)]).ScaleRows(rows.AsSpan(n))
        );
        Aim(inputs, new(inputs.Rows, particular.Columns));
        return particular.ScaleRows(units).Checked("The steady state");
    }
}
