using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// Writes a system as the sum of a part that is not stable and a stable one. The spectrum says which poles go where. Each
/// step makes the drift block triangular, and clears the corner by a Sylvester equation, in doubled precision.
/// </summary>
internal static class StableSplit
{
    /// <summary>Each round of decoupling gains as many digits as the two sets of poles are apart.</summary>
    private const int Rounds = 3;

    /// <summary>D belongs to the stable part.</summary>
    public static (Realization Unstable, SizedRealization Stable) Of(ForwardPart model, Work work)
    {
        Stability region = model.Stability;
        Root[] poles = [.. model.Spectrum.Poles(region, work).Where(pole => !pole.IsStable(region))];
        int count = poles.Count(pole => pole.From(region.Origin()) == 0);
        SizedRealization whole = model.Data with
        {
            Values = model.Data.Values with { Drifts = [model.Spectrum.Exact(region, work)] },
        };
        (SizedRealization integrators, SizedRealization rest) = OffIntegrators(whole, count, region);
        Realization unstable = integrators.WithoutNoise().Values.Rounded();
        if (poles.Length > count)
        {
            (SizedRealization others, rest) = OffLeastStable(rest, poles.Length - count, region, work);
            Roots roots = Roots.Of(UncertainMatrix.Of(others.Values.Drifts[0], others.Sizes.A), region, work);
            unstable = Connection.Parallel(
                unstable,
                (others.WithoutNoise().Values with { Drifts = [roots.Exact] }).Rounded()
            );
        }

        return (unstable with { D = 0 * unstable.D }, rest);
    }

    /// <summary>
    /// A Schur form would scatter repeated integrators. Deflation gives the drift [N X; 0 R] about the origin instead, and
    /// as N is nilpotent, Y = (NY + X)R⁻¹ is a finite sum.
    /// </summary>
    private static (SizedRealization, SizedRealization) OffIntegrators(
        SizedRealization whole,
        int count,
        Stability region
    )
    {
        int n = whole.Order,
            rest = n - count;
        if (count == 0)
        {
            return Parts(whole, Dense.Identity(n), Dense.Identity(n), count);
        }

        (whole, _, _, int[] states) = Integrators.Restore(whole, count, region);
        Dense first = Dense.Identity(n).RowsAt([.. states, .. Enumerable.Range(0, n).Except(states)]);
        whole = whole.Project(first, first.Transpose());

        Extended drift = whole.Values.Drifts[0].Shifted(-region.Origin()),
            inner = drift.Slice(count, count, rest, rest),
            coupling = new(count, rest);
        for (int power = 0; power < count; power++)
        {
            Extended sum = (drift.Slice(0, 0, count, count) * coupling) + drift.Slice(0, count, count, rest);
            coupling = Solve(inner.Transpose(), sum.Transpose()).Transpose();
        }

        Extended Shear(double sign) =>
            Extended.Stack(
                Extended.Beside(Dense.Identity(count), sign * coupling),
                Dense.Identity(n).RowRange(count, rest)
            );
        (SizedRealization integrators, SizedRealization others) = Parts(whole, Shear(-1), Shear(1), count);

        // Rounding the drift couples the parts again, and what comes through R⁻¹ adds to the noise of B and C.
        Dense corners = whole.Project(Shear(-1), Shear(1)).Sizes.A;

        Dense responses = Solve(inner, others.Values.B).High.Magnitudes(),
            actions = Solve(inner.Transpose(), others.Values.C.Transpose()).High.Transpose().Magnitudes();
        Realization sizes = integrators.Sizes with
        {
            B = integrators.Sizes.B + (corners.Slice(0, count, count, rest) * responses),
            C = integrators.Sizes.C + (actions * corners.Slice(count, 0, rest, count)),
        };
        return (integrators with { Sizes = sizes }, others);
    }

    /// <summary>So many of the least stable poles, by an ordered Schur form.</summary>
    private static (SizedRealization, SizedRealization) OffLeastStable(
        SizedRealization whole,
        int count,
        Stability region,
        Work work
    )
    {
        int n = whole.Order;

        // Only the drift's distance from the origin shows the units of a finely sampled system.
        double origin = region.Origin();
        Extended shifted = whole.Values.Drifts[0].Shifted(-origin);
        var form = SchurForm.Compute(shifted.High, new double[SchurForm.StorageLength(n)], work, Scaling.Balanced);
        double[] margins =
        [
            .. form.SortedEigenvalues().Select(pole => region.Margin(pole + origin)).Order(),
            double.PositiveInfinity,
        ];
        int last = Array.LastIndexOf(margins, margins[count - 1]);
        double divide = 0.5 * (margins[last] + margins[last + 1]);
        int k = form.MoveToFront(pole => region.Margin(pole + origin) < divide, "a", work);

        // T₁₁X − XT₂₂ = −T₁₂ clears the upper coupling, and its mirror image the rounding below.
        double[] scales = [.. form.Scales];
        Extended from = Dense.Copy(form.Z).Transpose(),
            to = from,
            drift = shifted.ScaleRows(Vectorized.Reciprocals(scales)).ScaleColumns(scales);
        for (int round = 0; round <= Rounds; round++)
        {
            to = Solve(from, Dense.Identity(n));
            Dense t = (to * drift * from).High;
            if (round < Rounds && k < n)
            {
                Dense upper = Coupling(t, (0, k), (k, n - k), work),
                    lower = round == 0 ? new Dense(n - k, k) : Coupling(t, (k, n - k), (0, k), work);
                from *= Dense.OfBlocks(Dense.Identity(k), upper, lower, Dense.Identity(n - k));
            }
        }

        return Parts(whole, to.ScaleColumns(Vectorized.Reciprocals(scales)), from.ScaleRows(scales), k);
    }

    private static (SizedRealization, SizedRealization) Parts(
        SizedRealization whole,
        Extended to,
        Extended from,
        int count
    ) =>
        (
            whole.Project(to.RowRange(0, count), from.ColumnRange(0, count)),
            whole.Project(to.RowRange(count, whole.Order - count), from.ColumnRange(count, whole.Order - count))
        );

    private static Extended Solve(Extended matrix, Extended right) =>
        Lu.SolveExtended(matrix, right)
        ?? throw new AccuracyException(
            "The stable poles are too near the others to be split from them",
            Precision.Epsilon,
            1
        );

    private static Dense Coupling(Dense t, (int Start, int Size) rows, (int Start, int Size) columns, Work work)
    {
        using var scratch = Scratch.Open();
        Dense coupling = t.Slice(rows.Start, columns.Start, rows.Size, columns.Size);
        SchurEquations.SolveSylvester(
            SchurForm.Compute(t.Slice(rows.Start, rows.Start, rows.Size, rows.Size), scratch, work, Scaling.None),
            SchurForm.Compute(
                -t.Slice(columns.Start, columns.Start, columns.Size, columns.Size).Transpose(),
                scratch,
                work,
                Scaling.None
            ),
            coupling,
            work
        );
        return coupling;
    }
}
