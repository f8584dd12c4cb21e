using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Rules;

namespace Typed.Systems;

/// <summary>
/// A zero of f by Newton's method with halved steps. Each step is the shortest in even units, so a variable that f does not fix, such
/// as a cart's position, stays at its guess.
/// </summary>
internal static class Equilibria
{
    private const int MostSteps = 200;
    private const int MostHalvings = 40;

    /// <summary>At an equilibrium, each rate is at most this share of its terms.</summary>
    private const double Accuracy = 1e-10;

    /// <summary>In even units, a singular value below this is the error of the slopes.</summary>
    private const double Noise = 1e-9;

    /// <exception cref="TypedException">None is found from this guess.</exception>
    public static double[] Find(
        Func<double[], double[]?> function,
        double[] guess,
        double[] rates,
        int[] unknowns,
        Axis states,
        in Work work
    )
    {
        double[] point = guess;
        for (int step = 0; ; step++)
        {
            Dense slopes = Derivatives.Of(function, point, rates, Indices.All(point.Length), work).Slopes;
            double[] terms =
                slopes.Magnitudes()
                *
                [
                    .. point.Zip(guess, (now, first) =>
                        Math.Abs(now) + (Precision.DataRounding / Accuracy * Math.Abs(first))
                    ),
                ];
            int[] missed = [.. Indices.All(rates.Length).Where(i => Math.Abs(rates[i]) > Accuracy * terms[i])];
            (double[] Point, double[] Rates)? better =
                step < MostSteps
                    ? Improved(function, point, rates, slopes.At(Indices.All(rates.Length), unknowns), unknowns)
                    : null;
            if (missed.Length == 0)
            {
                // One more step takes it to rounding.
                return better?.Point ?? point;
            }

            (point, rates) = better ?? throw Failure.NoEquilibrium("state", states.Label(missed[0]), rates[missed[0]]);
        }
    }

    private static (double[] Point, double[] Rates)? Improved(
        Func<double[], double[]?> function,
        double[] point,
        double[] rates,
        Dense slopes,
        int[] unknowns
    )
    {
        (double[] rows, double[] columns) = PseudoInverse.Units(slopes);
        Dense inverse = PseudoInverse.Of(slopes.ScaleRows(rows).ScaleColumns(columns), Noise).ScaleColumns(rows);
        double[] change = inverse * rates;

        // A step must shorten the next Newton step, which no choice of units for the rates can upset (Deuflhard).
        for (int halvings = 0; halvings < MostHalvings; halvings++)
        {
            double[] trial = [.. point];
            foreach ((int k, int variable) in unknowns.Index())
            {
                trial[variable] -= Math.ScaleB(columns[k] * change[k], -halvings);
            }

            if (
                Vectorized.IsFinite(trial)
                && function(trial) is { } there
                && Vectorized.Norm(inverse * there) < Vectorized.Norm(change)
            )
            {
                return (trial, there);
            }
        }

        return null;
    }
}
