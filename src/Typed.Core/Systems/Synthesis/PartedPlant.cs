using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Synthesis;

/// <summary>A plant from [w; u] to [z; y], where a controller takes y and gives u.</summary>
/// <param name="System">Its matrices.</param>
/// <param name="Controls">The size of u.</param>
/// <param name="Sensors">The size of y.</param>
internal sealed record PartedPlant(Realization System, int Controls, int Sensors)
{
    public int Order => System.Order;

    public int Disturbances => System.B.Columns - Controls;

    public int Errors => System.C.Rows - Sensors;

    public Dense A => System.A;

    public Dense B1 => System.B.ColumnRange(0, Disturbances);

    public Dense B2 => System.B.ColumnRange(Disturbances, Controls);

    public Dense C1 => System.C.RowRange(0, Errors);

    public Dense C2 => System.C.RowRange(Errors, Sensors);

    public Dense D11 => System.D.Slice(0, 0, Errors, Disturbances);

    public Dense D12 => System.D.Slice(0, Disturbances, Errors, Controls);

    public Dense D21 => System.D.Slice(Errors, 0, Sensors, Disturbances);

    public Dense D22 => System.D.Slice(Errors, Disturbances, Sensors, Controls);

    public PartedPlant Dual() => new(System.Dual(), Sensors, Controls);

    /// <summary>The plant with outputs multiplied by one matrix, and inputs that are another times the new ones.</summary>
    public PartedPlant Mixed(Dense outputs, Dense inputs) =>
        this with
        {
            System = new([A], System.B * inputs, outputs * System.C, outputs * System.D * inputs),
        };

    /// <summary>The same plant in states that are driven about as strongly as they act, by exact powers of two.</summary>
    public PartedPlant Balanced() => Balanced(out _);

    /// <param name="scales">The caller's states are these times the new ones.</param>
    public PartedPlant Balanced(out double[] scales)
    {
        double[] all = new double[Order + 1];
        Dense couplings = Dense.OfBlocks(
            A,
            Dense.Column(System.B.RowNorms()),
            Dense.Column(System.C.ColumnNorms()).Transpose(),
            new(1, 1)
        );
        for (int i = 0; i < Order; i++)
        {
            couplings[i, i] = 0;
        }

        DiagonalScaling.Scale(couplings, all);
        scales = [.. all[..^1].Select(scale => scale / all[^1])];
        double[] inverse = Vectorized.Reciprocals(scales);
        return this with
        {
            System = new(
                [A.ScaleColumns(scales).ScaleRows(inverse)],
                System.B.ScaleRows(inverse),
                System.C.ScaleColumns(scales),
                System.D
            ),
        };
    }
}
