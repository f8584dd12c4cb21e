using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// The poles and zeros of a 1D system, measured from the origin of its stable region. The zeros rest on rank decisions,
/// so they are tested against the caller's own equations before they are used.
/// </summary>
internal sealed class SystemRoots(StateSpaceModel model)
{
    /// <summary>How far the factored form may be off, relative to the transfer function.</summary>
    private const double Accuracy = 1e-6;

    /// <summary>And how many times the effect of one rounding in the data, since noise is taken for zero.</summary>
    private const double Roundings = 8 * Uncertain.Rounding / Precision.Epsilon;

    private const string Doubt = "The zeros are too ill-conditioned to be told from the rounding of the data";

    private Complex[]? _poles;

    private double Origin => model.Stability.Origin();

    public Complex[] Poles(in Work work) => _poles ??= SystemPencil.Poles(model.System.A, Origin, work.Quiet);

    /// <summary>Each pole as a continuous one, log(z) in discrete time, where a pole at 0 has none.</summary>
    public Complex[] Rates(in Work work) =>
        model.Stability == Stability.Schur
            ? [.. Poles(work).Where(pole => pole != -1).Select(LogOfOnePlus)]
            : Poles(work);

    /// <summary>log(1 + δ), with the digits of a small δ.</summary>
    public static Complex LogOfOnePlus(Complex offset)
    {
        Doubled real = (Doubled)offset.Real + 1,
            square = (real * real) + ((Doubled)offset.Imaginary * offset.Imaginary);
        return new(0.5 * (Math.Log(square.High) + (square.Low / square.High)), Math.Atan2(offset.Imaginary, real.High));
    }

    /// <exception cref="AccuracyException">The factored form is not the channel's transfer function.</exception>
    public FactoredTransfer Channel(int output, int input, in Work work)
    {
        var factored = FactoredTransfer.Of(Reduce(model.System.Channel(output, input), work), Poles(work));
        foreach ((Complex point, TransferValue value, Dense sensitivity) in model.Check.Against(work).Confirmed)
        {
            var own = new Complex(value.Real[output, input], value.Imaginary[output, input]);
            Require(
                ((factored.IsZero ? 0 : Complex.Exp(factored.LogAt(point - Origin))) - own).Magnitude,
                own.Magnitude,
                sensitivity[output, input]
            );
        }

        return factored;
    }

    /// <exception cref="AccuracyException">The zeros fail their test.</exception>
    public Complex[] InvariantZeros(in Work work)
    {
        Realization system = model.System;
        if (system.D is { Rows: 1, Columns: 1 } && Channel(0, 0, work) is { IsZero: false } factored)
        {
            return factored.Zeros;
        }

        SystemPencil pencil = Reduce(system, work);
        if (pencil.Rank == system.D.Rows && pencil.Rank == system.D.Columns)
        {
            ConfirmDeterminant(pencil, work);
        }
        else
        {
            ConfirmRankDrops(pencil, work);
        }

        return pencil.Zeros;
    }

    private static void Require(double error, double size, double sensitivity)
    {
        if (Roundings * sensitivity < size && !(error <= (Accuracy * size) + (Roundings * sensitivity)))
        {
            throw new AccuracyException(Doubt, Accuracy, double.MinNumber(1, error / size));
        }
    }

    private SystemPencil Reduce(Realization system, in Work work) =>
        SystemPencil.Reduce(system.A, system.B, system.C, system.D, Origin, work.Quiet);

    /// <summary>For a square system, |det G| is the product of the pivots times ∏|s − zero|/∏|s − pole|.</summary>
    private void ConfirmDeterminant(SystemPencil pencil, in Work work)
    {
        var factored = FactoredTransfer.Of(pencil, Poles(work));
        int size = pencil.Rank;
        foreach ((Complex point, TransferValue value, Dense sensitivity) in model.Check.Against(work).Confirmed)
        {
            if (size > 0 && Lu.Solve(value.AsReal(), Dense.Identity(2 * size)) is { } inverse)
            {
                (double mantissa, int exponent) = Lu.ScaledDeterminant(value.AsReal());
                double logarithm = 0.5 * (Math.Log(Math.Abs(mantissa)) + (exponent * Math.Log(2)));
                Dense weights = ComplexRows.Magnitudes(inverse.ColumnRange(0, size)).Transpose();
                Require(
                    Math.Abs(factored.LogAt(point - Origin).Real - logarithm),
                    1,
                    Vectorized.Dot(weights.Entries, sensitivity.Entries)
                );
            }
        }
    }

    /// <summary>
    /// For any other, the singular value that marks the usual rank of Rosenbrock's matrix must vanish.
    /// </summary>
    private void ConfirmRankDrops(SystemPencil pencil, in Work work)
    {
        Realization system = model.System;
        var whole = Dense.OfBlocks(system.A, system.B, system.C, system.D);
        var states = Dense.BlockDiagonal(Dense.Identity(system.Order), new Dense(system.D.Rows, system.D.Columns));
        foreach (Complex zero in pencil.Zeros.Where(zero => zero.Imaginary >= 0).Select(zero => zero + Origin))
        {
            // The units are those that even out the terms, before they cancel.
            Dense terms = whole.Magnitudes() + (zero.Magnitude * states);
            double[] rows = Array.ConvertAll(terms.RowNorms(), Precision.Normalizer),
                columns = Array.ConvertAll(terms.ScaleRows(rows).ColumnNorms(), Precision.Normalizer);
            Dense Scaled(Dense part) => part.ScaleRows(rows).ScaleColumns(columns);
            var value = new TransferValue(Scaled(whole - (zero.Real * states)), Scaled(-zero.Imaginary * states));
            Require(Svd.ValuesOf(value.AsReal(), work.Quiet)[(2 * (system.Order + pencil.Rank)) - 1], 1, 0);
        }
    }
}
