using Typed.Arrays;
using Typed.Equations;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Synthesis;

/// <summary>
/// The H∞ problem for a continuous plant whose D₂₂ is taken as zero (Glover and Doyle, 1988). A level γ can be met just when the game of
/// the inputs and that of the sensors have solutions X and Y, and the spectral radius of XY is below γ².
/// </summary>
internal sealed class HInfinityProblem
{
    /// <summary>A level this far below the size of the data is zero, as far as the equations can tell.</summary>
    private const double Vanishing = 1e-8;

    /// <summary>The factor by which the search strides until it has levels on both sides.</summary>
    private const double Stride = 4;

    private const int MostTrials = 200;

    private readonly PartedPlant _plant;
    private readonly CostBasis _cost;
    private readonly CostBasis _noise;
    private readonly FullInformation _control;
    private readonly FullInformation _estimation;

    public HInfinityProblem(PartedPlant plant, bool wasDiscrete)
    {
        _cost = Regularity.Basis(plant, RiccatiRole.Control, wasDiscrete);
        _noise = Regularity.Basis(plant.Dual(), RiccatiRole.Estimation, wasDiscrete);
        _plant = plant
            .Mixed(
                Dense.BlockDiagonal(_cost.Rotation, _noise.Controls.Transpose()),
                Dense.BlockDiagonal(_noise.Rotation.Transpose(), _cost.Controls)
            )
            .Balanced();
        (_control, _estimation) = (new(_plant), new(_plant.Dual()));
    }

    /// <summary>Narrows the least level down to a ratio.</summary>
    /// <param name="guess">A level to start from.</param>
    /// <param name="ratio">The most that the two results may be apart.</param>
    /// <param name="work">Progress and cancellation.</param>
    /// <returns>A level that cannot be beaten, and one that can be met. The first is 0 if no level was too low.</returns>
    public (double Lower, double Upper) Bracket(double guess, double ratio, in Work work)
    {
        (double lower, double upper) = (Math.Max(_control.Floor, _estimation.Floor), double.PositiveInfinity);
        double rate = _plant.A.Norm() is > 0 and var norm ? norm : 1,
            least = Vanishing * Math.Max(_plant.D11.Norm() + (_plant.C1.Norm() * _plant.B1.Norm() / rate), Vanishing),
            level = Math.Max(Stride / 2 * Math.Max(lower, guess), least / Math.Sqrt(Vanishing));
        for (int trial = 0; upper > Math.Max(ratio * lower, least); trial++)
        {
            work.Report(
                trial < MostTrials
                    ? trial / (trial + 6.0)
                    : throw new AccuracyException(
                        "The Riccati equations are too ill-conditioned to be solved at any level",
                        ratio - 1,
                        1
                    )
            );

            // The radius falls as the level rises, so its root bounds the least level from the other side.
            double? coupling = Try(level, work)?.Coupling;
            (lower, upper) = coupling < level ? (Math.Max(lower, coupling.Value), level) : (level, upper);
            level = double.IsInfinity(upper)
                ? Math.Min(Stride * lower, Math.Max(coupling ?? double.PositiveInfinity, Math.Sqrt(ratio) * lower))
                : Math.Max(Math.Sqrt(lower) * Math.Sqrt(upper), lower == 0 ? upper / (Stride * Stride) : 0);
        }

        return upper > ratio * lower ? (0, least) : (lower, upper);
    }

    /// <summary>The central controller for a level that can be met, from the caller's y to the caller's u.</summary>
    public Realization? Controller(double level, in Work work)
    {
        if (Try(level, work) is not var (x, y, coupling) || coupling >= level)
        {
            return null;
        }

        (int n, int controls, int sensors) = (_plant.Order, _plant.Controls, _plant.Sensors);
        Dense f2 = x.Reply,
            l2 = y.Reply.Transpose(),
            seen = _plant.C2 + x.Worst.RowRange(_plant.Disturbances - sensors, sensors),
            driven = _plant.B2 + y.Worst.RowRange(_plant.Errors - controls, controls).Transpose();
        if (
            Feedthrough(level) is not { } d
            || Lu.Solve(Dense.Identity(n) - ((1 / level / level) * (y.X * x.X)), (driven * d) - l2) is not { } b
        )
        {
            return null;
        }

        Dense a = _plant.A + (_plant.B1 * x.Worst) + (_plant.B2 * f2) - (b * seen),
            fromSensors = _noise.Controls.Transpose();
        return new(
            [a.Checked("The controller")],
            b * fromSensors,
            _cost.Controls * (f2 - (d * seen)),
            _cost.Controls * d * fromSensors
        );
    }

    /// <summary>Parrott's completion, which holds the gain at infinite frequency below the level.</summary>
    private Dense? Feedthrough(double level)
    {
        (int rows, int columns) = (_plant.Errors - _plant.Controls, _plant.Disturbances - _plant.Sensors);
        Dense d = (1 / level) * _plant.D11,
            corner = d.Slice(0, 0, rows, columns);
        return Lu.Solve(Dense.Identity(rows) - corner.Gram(), d.Slice(0, columns, rows, _plant.Sensors)) is { } solved
            ? -level
                * (
                    (Dense.Multiply(d.Slice(rows, 0, _plant.Controls, columns), corner.Transposed) * solved)
                    + d.Slice(rows, columns, _plant.Controls, _plant.Sensors)
                )
            : null;
    }

    /// <summary>The two solutions and the root of the spectral radius of XY, or null if one does not exist.</summary>
    private (FullInformation.Strategy X, FullInformation.Strategy Y, double Coupling)? Try(
        double level,
        in Work work
    ) =>
        _control.Solve(level, work) is { } x && _estimation.Solve(level, work) is { } y
            ? (x, y, Coupling(x.X, y.X, work))
            : null;

    public static double Coupling(Dense x, Dense y, in Work work) =>
        Math.Sqrt(
            SchurForm
                .EigenvaluesOf((x * y).Checked("The product of the Riccati solutions"), work.Quiet)
                .Select(value => value.Magnitude)
                .DefaultIfEmpty()
                .Max()
        );
}
