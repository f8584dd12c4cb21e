using Typed.Arrays;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>The matrices of an observer-based controller, whose state s is the estimate and then the integrals.</summary>
/// <param name="Plant">The plant.</param>
/// <param name="Update">Gives the next s, or its rate of change, from [s; u; y; r].</param>
/// <param name="Command">With the next, gives u = Command · s + Feedforward · r.</param>
/// <param name="Feedforward">The gain from the reference.</param>
internal sealed record ObserverLaw(Realization Plant, Dense Update, Dense Command, Dense Feedforward)
{
    /// <summary>u = uᵣ − K(x̂ − xᵣ), where xᵣ and uᵣ are the model's steady state for the reference.</summary>
    public static ObserverLaw Proportional(Realization plant, Dense gain, Dense observer)
    {
        int outputs = plant.C.Rows;
        Dense steady = SteadyState.Of(plant, Indices.All(outputs)).ColumnRange(plant.Order, outputs);
        return new(plant, Observer(plant, observer, 0), -gain, Dense.Beside(gain, Dense.Identity(gain.Rows)) * steady);
    }

    /// <summary>u = −K[x̂; z], where z sums or integrates some components of r − y.</summary>
    /// <param name="plant">The plant.</param>
    /// <param name="gain">K.</param>
    /// <param name="observer">L.</param>
    /// <param name="errors">Picks those components, and scales them by the step.</param>
    /// <param name="origin">1 for a sum, and 0 for an integral.</param>
    public static ObserverLaw Integrating(Realization plant, Dense gain, Dense observer, Dense errors, double origin)
    {
        (int n, int count, int inputs) = (plant.Order, errors.Rows, gain.Rows);
        Dense integrals = (
            (Dense[])[new(count, n), origin * Dense.Identity(count), new(count, inputs), -errors, errors]
        ).Aggregate(Dense.Beside);
        return new(plant, Dense.Stack(Observer(plant, observer, count), integrals), -gain, new(inputs, plant.C.Rows));
    }

    /// <summary>The controller from [r; y] to u, where the plant gets what it commands.</summary>
    public Realization Controller()
    {
        (int order, int inputs, int outputs) = (Update.Rows, Command.Rows, Plant.C.Rows);
        Dense fromInput = Update.ColumnRange(order, inputs);
        return new(
            [(Update.ColumnRange(0, order) + (fromInput * Command)).Checked("The controller")],
            Dense.Beside(
                Update.ColumnRange(order + inputs + outputs, outputs) + (fromInput * Feedforward),
                Update.ColumnRange(order + inputs, outputs)
            ),
            Command,
            Dense.Beside(Feedforward, new(inputs, outputs))
        );
    }

    /// <summary>From a change of the command to the change of the integrals that comes nearest to giving it.</summary>
    public Dense IntegralsFor()
    {
        Dense ofIntegrals = Command.ColumnRange(Plant.Order, Update.Rows - Plant.Order);
        (double[] rows, double[] columns) = PseudoInverse.Units(ofIntegrals);
        return PseudoInverse
            .Of(ofIntegrals.ScaleRows(rows).ScaleColumns(columns), SteadyState.Noise)
            .ScaleRows(columns)
            .ScaleColumns(rows);
    }

    /// <summary>Back-calculation: each step takes a share of the gap between the command and the applied input off the integrals.</summary>
    public ObserverLaw WithAntiWindup(double share)
    {
        (int n, int inputs) = (Plant.Order, Command.Rows);
        Dense back = share * IntegralsFor(),
            gap = Dense.Beside(Dense.Beside(-Command, Dense.Identity(inputs)), new(inputs, 2 * Plant.C.Rows));
        return this with { Update = Update + Dense.Stack(new(n, Update.Columns), back * gap) };
    }

    /// <summary>Ax̂ + Bu + L(y − Cx̂ − Du).</summary>
    private static Dense Observer(Realization plant, Dense gain, int integrals) =>
        (
            (Dense[])
                [
                    plant.A - (gain * plant.C),
                    new(plant.Order, integrals),
                    plant.B - (gain * plant.D),
                    gain,
                    new(plant.Order, plant.C.Rows),
                ]
        )
            .Aggregate(Dense.Beside)
            .Checked("The observer");
}
