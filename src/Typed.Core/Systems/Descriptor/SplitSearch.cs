using System.Numerics;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Rules;

namespace Typed.Systems.Descriptor;

/// <summary>Finds a split that the caller's own matrices bear out.</summary>
internal static class SplitSearch
{
    public const string Doubt =
        "The pencil is so close to one of another structure that no split of it keeps the transfer function; a larger tolerance may";

    /// <summary>
    /// A finite pole beyond this radius may be an infinite one that rounding has brought in. In continuous time it is
    /// in units of ‖A‖/‖E‖.
    /// </summary>
    private const double FarPole = 10;

    /// <summary>Such a pole is real only if relative changes of this size in the data leave it finite.</summary>
    private const double StructureTolerance = 1e-13;

    /// <summary>
    /// The points beyond the fastest pole: how many, how far apart, and how closely a split must follow them.
    /// </summary>
    private const int FarPoints = 9;
    private const double FarStride = 100;
    private const double FarAccuracy = 1e-2;

    /// <exception cref="TypedException">The pencil is not regular.</exception>
    /// <exception cref="AccuracyException">No split passes the check.</exception>
    public static Split Find(Dense e, Realization system, Stability region, double tolerance, Work work)
    {
        Equilibration? firstScaling = null;
        Split? ofPencil = null;
        double least = double.PositiveInfinity;
        foreach (
            PencilStaircase form in Require.Staircases(
                e.ForRules("e"),
                system.A.ForRules("a"),
                system.B,
                system.C,
                region,
                tolerance,
                work.Part(0, 0.5)
            )
        )
        {
            firstScaling ??= form.Scaling;
            if (AsGiven(e, system, region, form) is { } given)
            {
                return given;
            }

            if (
                Attempt(e, system, region, form, tolerance, work.Quiet)
                is not
                (Split split, double pencilMiss, double ownMiss)
            )
            {
                continue;
            }

            if (Math.Max(pencilMiss, ownMiss) <= 1)
            {
                return split;
            }

            ofPencil ??= pencilMiss <= 1 ? split with { Miss = ownMiss } : null;
            least = double.MinNumber(least, pencilMiss);
        }

        if (ofPencil is not null)
        {
            return ofPencil;
        }

        if (firstScaling is null || PencilStaircase.IsSingularEverywhere(e, system.A, firstScaling, work))
        {
            throw Failure.From(SpectralRules.NotRegular("e", "a"));
        }

        throw TransferCheck.Refusal(Doubt, least);
    }

    /// <summary>A system that is already split keeps its coordinates, on which the Gramians depend.</summary>
    private static Split? AsGiven(Dense e, Realization system, Stability region, PencilStaircase form)
    {
        int backward = form.InfiniteCount,
            forward = system.Order - backward;
        Split split = Split.OfParts(
            system.Truncate(forward),
            new(
                [e.Slice(forward, forward, backward, backward)],
                system.B.RowRange(forward, backward),
                system.C.ColumnRange(forward, backward),
                0 * system.D
            ),
            form.Index,
            region
        );
        return split.E.Entries.SequenceEqual(e.Entries) && split.Joined.A.Entries.SequenceEqual(system.A.Entries)
            ? split with
            {
                HasCloseDecision = form.HasCloseDecision,
            }
            : null;
    }

    /// <summary>
    /// A split with its two misses: on the caller's inputs and outputs, and on one more of each that reaches every
    /// state. Those test the modes that the caller's own do not show.
    /// </summary>
    private static (Split Split, double PencilMiss, double OwnMiss)? Attempt(
        Dense e,
        Realization system,
        Stability region,
        PencilStaircase form,
        double tolerance,
        in Work work
    )
    {
        var pencil = new Pencil(e, system.A);
        Dense scattered = Scatter.Matrix(2, system.Order);
        Dense input = scattered.RowRange(0, 1).ScaleColumns(Vectorized.Reciprocals(form.Scaling.Rows)).Transpose();
        Dense output = scattered.RowRange(1, 1).ScaleColumns(Vectorized.Reciprocals(form.Scaling.Columns));
        var widened = new Realization(
            system.Drifts,
            Dense.Beside(system.B, input),
            Dense.Stack(system.C, output),
            Dense.BlockDiagonal(system.D, new Dense(1, 1))
        );
        if (
            Decoupling.Run(e, widened, region, form, work) is not { } whole
            || (tolerance == 0 && HasSpuriousPole(whole, pencil, Unit(region, pencil, form.Scaling), work))
        )
        {
            return null;
        }

        (int inputs, int outputs) = (system.B.Columns, system.C.Rows);
        Split own = WithPorts(whole, 0, inputs, 0, outputs),
            generic = WithPorts(whole, inputs, 1, outputs, 1);
        TransferFunction reference = generic.TransferOf(e, new(system.Drifts, input, output, new Dense(1, 1)), work);
        if (
            tolerance == 0
            && region == Stability.Hurwitz
            && form.Index > 0
            && LosesAFastPole(generic, reference, Unit(region, pencil, form.Scaling), work)
        )
        {
            return null;
        }

        var pencilCheck = new TransferCheck(reference, whole.Spectrum, region, work);
        var ownCheck = new TransferCheck(own.TransferOf(e, system, work), whole.Spectrum, region, work);
        double floor = TransferCheck.Floor + TransferCheck.Widening(tolerance);
        return (
            own,
            pencilCheck.IsInformative
                ? pencilCheck.Miss(generic.TransferOfParts(work), floor, work)
                : double.PositiveInfinity,
            ownCheck.IsZero ? 0 : ownCheck.Miss(own.TransferOfParts(work), floor, work)
        );
    }

    /// <summary>
    /// Whether the largest pole is one that the data does not fix. The transfer function cannot show that, but
    /// stability would.
    /// </summary>
    private static bool HasSpuriousPole(Split split, Pencil pencil, double unit, in Work work)
    {
        double radius = split
            .Spectrum.Form(work)
            .SortedEigenvalues()
            .Select(pole => pole.Magnitude)
            .DefaultIfEmpty()
            .Max();
        return radius > FarPole * unit
            && pencil.IsSingularAt(Complex.FromPolarCoordinates(2 * radius, 1), work, StructureTolerance);
    }

    /// <summary>The size of an ordinary pole.</summary>
    private static double Unit(Stability region, Pencil pencil, Equilibration scaling) =>
        region == Stability.Schur ? 1 : scaling.Apply(pencil.A).Norm() / scaling.Apply(pencil.E!).Norm();

    /// <summary>
    /// A stray capacitance gives a pole so fast that a rank decision can take it for infinite. The poles that are left
    /// do not lead there, so the split is followed upward for as long as the data fixes the transfer function.
    /// </summary>
    private static bool LosesAFastPole(Split split, TransferFunction reference, double unit, in Work work)
    {
        TransferFunction parts = split.TransferOfParts(work);
        double radius = split
            .Spectrum.Form(work)
            .SortedEigenvalues()
            .Select(pole => pole.Magnitude)
            .Append(unit / FarStride)
            .Max();
        for (int k = 0; k < FarPoints && double.IsNormal(radius *= FarStride); k++)
        {
            Complex point = Complex.FromPolarCoordinates(radius, 1);
            if (
                reference.Confirm(point, work) is not var (value, sensitivity)
                || !(sensitivity[0, 0] < FarAccuracy * FarAccuracy * value.Gain())
            )
            {
                return false;
            }

            if (parts.TryAt(point, work) is { } own && (own - value).Gain() > FarAccuracy * value.Gain())
            {
                return true;
            }
        }

        return false;
    }

    private static Split WithPorts(Split split, int firstInput, int inputs, int firstOutput, int outputs)
    {
        SizedRealization Narrow(SizedRealization part)
        {
            (PreciseRealization values, Realization sizes) = part;
            Dense direct = values.D.Slice(firstOutput, firstInput, outputs, inputs);
            return new(
                new(
                    values.Drifts,
                    values.B.ColumnRange(firstInput, inputs),
                    values.C.RowRange(firstOutput, outputs),
                    direct
                ),
                new(
                    sizes.Drifts,
                    sizes.B.ColumnRange(firstInput, inputs),
                    sizes.C.RowRange(firstOutput, outputs),
                    direct
                )
            );
        }

        return split with
        {
            ForwardData = Narrow(split.ForwardData),
            BackwardData = Narrow(split.BackwardData),
        };
    }
}
