using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// A basis in which a matrix is nearly normal. In a companion form, or beside an algebraic constraint, the rounding of
/// a Schur form moves the poles far more than the data's own does. The Schur vectors still make the matrix nearly
/// triangular, and a scaling of those takes out its amplification. The change is made in doubled precision, so a second
/// Schur form is accurate.
/// </summary>
/// <param name="Spectrum">The matrix To · A · From.</param>
/// <param name="To">Takes a state to the working basis.</param>
/// <param name="From">Its inverse.</param>
internal sealed record WorkingBasis(Spectrum Spectrum, Extended To, Extended From)
{
    /// <summary>A Schur form with no more than this sensitivity is good enough as it is.</summary>
    private const double GoodSensitivity = 1e-12;

    /// <summary>
    /// Past this, even a normal matrix gains from a round: the fast poles' rounding has reached the slow ones, and does
    /// not in a matrix that is nearly diagonal.
    /// </summary>
    private const double Stiff = 1e-9;

    /// <summary>The least amplification that is worth a round, and the least gain that is worth another.</summary>
    private const double WorthwhileFactor = 100;

    /// <summary>Each round can gain up to sixteen digits, of the thirty-two that there are.</summary>
    private const int MostRounds = 3;

    /// <summary>
    /// A better basis for a matrix whose nearest doubles have the given spectrum, or null if its own will do.
    /// </summary>
    public static WorkingBasis? Find(Extended matrix, Spectrum spectrum, Stability region, in Work work)
    {
        WorkingBasis? basis = null;
        for (int round = 0; round < MostRounds && NeedsBetterBasis(spectrum, region, round == 0, work); round++)
        {
            SchurForm form = spectrum.Form(work);
            int[] order = Order(spectrum, region, work);
            Dense vectors = Dense.Copy(form.Z).RowsAt(order).Transpose();
            double[] units = form.Scales.ToArray(),
                grading = Dense.Column(Grading(spectrum, region, work)).RowsAt(order).Entries;
            Dense from = vectors.ScaleRows(units).ScaleColumns(grading);

            // The vectors are orthogonal only to working precision, so their transpose is not inverse enough.
            Extended to = Lu.SolveExtended(vectors, Dense.Identity(form.Order))!
                .ScaleRows(Vectorized.Reciprocals(grading))
                .ScaleColumns(Vectorized.Reciprocals(units));
            matrix = to * (matrix * from);
            var next = new Spectrum(matrix.High, spectrum.Name, Scaling.None);
            double before = spectrum.Boundary(region, work).Sensitivity;
            double after = matrix.High.Block.IsFinite() ? next.Boundary(region, work).Sensitivity : double.NaN;

            // With a pole on the boundary neither form has a finite sensitivity, and the new one still serves the other
            // poles better, unless its grading has blown up the rounding below the diagonal.
            bool hasGrown = matrix.High.Norm() > WorthwhileFactor * Math.ScaleB(form.Norm, form.Exponent);
            if (
                double.IsNaN(after)
                || (after > 2 * before && before < BoundaryResolvent.Negligible)
                || (hasGrown && after >= BoundaryResolvent.Negligible)
            )
            {
                break;
            }

            basis = basis is null ? new(next, to, from) : new(next, to * basis.To, basis.From * from);
            spectrum = next;
            if (!(after * WorthwhileFactor < before))
            {
                break;
            }
        }

        return basis;
    }

    private static bool NeedsBetterBasis(Spectrum spectrum, Stability region, bool isFirstRound, in Work work) =>
        !spectrum.Form(work).IsExact
        && spectrum.Boundary(region, work) switch
        {
            { Sensitivity: > GoodSensitivity, Amplification: > WorthwhileFactor } => true,
            { Sensitivity: > Stiff } => isFirstRound && !spectrum.TouchesBoundary(region, work),
            _ => false,
        };

    /// <summary>
    /// A matrix that is far from normal stays triangular. One that is only stiff gets its fast poles first, the order in
    /// which the QR iteration keeps their rounding from the slow ones.
    /// </summary>
    private static int[] Order(Spectrum spectrum, Stability region, in Work work)
    {
        IEnumerable<int> states = Enumerable.Range(0, spectrum.Matrix.Rows);
        return spectrum.Boundary(region, work).Amplification > WorthwhileFactor
            ? [.. states]
            : [.. states.OrderByDescending(k => (spectrum.Form().Eigenvalue(k) - region.Origin()).Magnitude)];
    }

    /// <summary>Powers of two that make each state of the form respond as strongly as it acts on the others.</summary>
    private static double[] Grading(Spectrum spectrum, Stability region, in Work work)
    {
        double[] responds = BoundaryResolvent.StateGains(spectrum.Form(work), region, work);
        double[] acts = BoundaryResolvent.StateGains(spectrum.Form(transposed: true, work), region, work);
        Array.Reverse(acts);
        return [.. responds.Zip(acts, (response, action) => Precision.Normalizer(Math.Sqrt(action / response)))];
    }
}
