using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Descriptor;

/// <summary>
/// From a staircase form to the forward-backward form, in doubled precision. With the state's basis [V₁ V₂], and the
/// equations divided by [EV₁ AV₂], the pencil is z[I F; 0 N] − [A₁ 0; G I]. Newton's method clears the corners: V₁
/// gains V₂P, where P = NPA₁ − G, and V₂ gains V₁S, where S = A₁SN − F. As N is nilpotent, each equation is a finite
/// sum.
/// </summary>
internal sealed class Decoupling
{
    /// <summary>The first step decouples the parts, and the others take out the rounding of the staircase.</summary>
    private const int MostSteps = 6;

    /// <summary>
    /// A correction of the basis that is too small to show in a double, even after an ill-conditioned split.
    /// </summary>
    private const double Negligible = 1e-24;

    /// <summary>
    /// The share of a forward basis vector's length that counts as the size of each of its entries, zeros included.
    /// </summary>
    private const double ForwardSpill = 1e-6;

    private readonly PencilStaircase _form;
    private readonly Stability _region;
    private readonly Dense _e;
    private readonly Extended _shifted;
    private readonly Realization _system;
    private readonly int _forward;
    private readonly int _backward;

    private Decoupling(Dense e, Realization system, Stability region, PencilStaircase form)
    {
        _form = form;
        _region = region;
        _backward = form.InfiniteCount;
        _forward = system.Order - form.InfiniteCount;
        _e = form.Scaling.Apply(e);
        _system = new(
            [form.Scaling.Apply(system.A)],
            system.B.ScaleRows(form.Scaling.Rows),
            system.C.ScaleColumns(form.Scaling.Columns),
            system.D
        );
        _shifted = ((Extended)_system.A).PlusScaled(-form.Shift, _e);
    }

    /// <summary>The split, or null if the staircase's decisions leave a matrix singular that must not be.</summary>
    public static Split? Run(Dense e, Realization system, Stability region, PencilStaircase form, in Work work) =>
        new Decoupling(e, system, region, form).Run(new Pencil(e, system.A), work);

    /// <summary>
    /// The largest norm of a row: a cheap measure that does not grow with the size of an orthogonal matrix.
    /// </summary>
    private static double Gain(Dense matrix) => Vectorized.MaxMagnitude(matrix.RowNorms());

    /// <summary>The magnitudes, with a share of each row's length added to its entries.</summary>
    private static Dense Spread(Dense rows, double share)
    {
        double[] norms = rows.RowNorms();
        return Dense.Generate(rows.Rows, rows.Columns, (i, j) => Math.Abs(rows[i, j]) + (share * norms[i]));
    }

    private Split? Run(Pencil origin, in Work work)
    {
        int n = _system.Order;
        Extended forwardBasis = _form.Z.RowRange(_backward, _forward).Transpose(),
            backwardBasis = _form.Z.RowRange(0, _backward).Transpose();
        double previous = double.PositiveInfinity;
        for (int step = 1; ; step++)
        {
            work.CheckCancellation();
            var divisor = Extended.Beside(_e * forwardBasis, _shifted * backwardBasis);
            var dividend = Extended.Beside(Extended.Beside(_shifted * forwardBasis, _e * backwardBasis), _system.B);
            if (Lu.SolveExtended(divisor, dividend) is not { } blocks || !blocks.High.Block.IsFinite())
            {
                return null;
            }

            Extended drift = blocks.Slice(0, 0, _forward, _forward),
                nilpotent = StrictlyTriangular(blocks.Slice(_forward, _forward, _backward, _backward));
            Dense intoForward = Sum(nilpotent.High, blocks.High.Slice(_forward, 0, _backward, _forward), drift.High);
            Dense intoBackward = Sum(drift.High, blocks.High.Slice(0, _forward, _forward, _backward), nilpotent.High);
            double change = Math.Max(intoForward.MaxMagnitude(), intoBackward.MaxMagnitude());
            if (change <= Negligible || step == MostSteps || (step > 2 && !(change < 0.5 * previous)))
            {
                Extended inputs = blocks.ColumnRange(n, _system.B.Columns);
                var forward = new PreciseRealization(
                    [drift],
                    inputs.RowRange(0, _forward),
                    _system.C * forwardBasis,
                    _system.D
                );
                var backward = new PreciseRealization(
                    [nilpotent],
                    inputs.RowRange(_forward, _backward),
                    _system.C * backwardBasis,
                    0 * _system.D
                );
                return Assemble(
                    origin,
                    forward,
                    backward,
                    divisor.High,
                    Dense.Beside(forwardBasis.High, backwardBasis.High),
                    work
                );
            }

            (forwardBasis, backwardBasis) = (
                forwardBasis + (backwardBasis * intoForward),
                backwardBasis + (forwardBasis * intoBackward)
            );
            previous = change;
        }
    }

    /// <summary>The X with X = left · X · right − corner, where one of the two factors is nilpotent.</summary>
    private Dense Sum(Dense left, Dense corner, Dense right)
    {
        Dense sum = -corner;
        for (int power = 1; power < _form.Index; power++)
        {
            sum = (left * sum * right) - corner;
        }

        return sum;
    }

    /// <summary>Clears what the staircase decided to be zero, so that N is exactly nilpotent.</summary>
    private Extended StrictlyTriangular(Extended matrix)
    {
        int[] stepOf = [.. _form.Steps.SelectMany((size, step) => Enumerable.Repeat(step, size))];
        return matrix.WithZeros((i, j) => stepOf[i] >= stepOf[j]);
    }

    /// <summary>Takes out the shift and the scaling, and moves the forward part to its working basis.</summary>
    private Split? Assemble(
        Pencil origin,
        PreciseRealization forward,
        PreciseRealization backward,
        Dense divisor,
        Dense right,
        in Work work
    )
    {
        // (z − σ)N − I is (I + σN)(zN′ − I), with N′ = (I + σN)⁻¹N.
        Extended? unshift = Lu.SolveExtended(
            ((Extended)Dense.Identity(_backward)).PlusScaled(_form.Shift, backward.Drifts[0]),
            Dense.Identity(_backward)
        );
        var identity = Dense.Identity(_system.Order);
        if (
            unshift is null
            || Lu.Solve(divisor, identity) is not { } left
            || Lu.Solve(right, identity) is not { } rightInverse
        )
        {
            return null;
        }

        forward = forward with { Drifts = [forward.Drifts[0].PlusScaled(_form.Shift, Dense.Identity(_forward))] };
        Dense forwardRows = left.RowRange(0, _forward),
            forwardColumns = right.ColumnRange(0, _forward),
            shiftedRows = left.RowRange(_forward, _backward);
        Dense backwardRows = (unshift * shiftedRows).High;
        SizedRealization forwardData = Sized(forward, forwardRows, forwardColumns, _system.A, _e, ForwardSpill);
        SizedRealization backwardData = Unshifted(
            Sized(
                backward,
                shiftedRows,
                right.ColumnRange(_forward, _backward),
                _e,
                _system.A,
                1 / Math.Sqrt(_system.Order)
            ),
            unshift
        );
        double condition =
            Math.Max(1, Gain(right.Transpose()))
            * Math.Max(1, Math.Max(Gain(forwardRows) * Gain(_e), Gain(backwardRows) * Gain(_system.A)));

        Spectrum SpectrumOf(SizedRealization part, Scaling scaling)
        {
            (Dense rows, Dense columns) = (forwardRows, forwardColumns);
            return new(part.Values.Drifts[0].High, "a", scaling)
            {
                Source = (() => UncertainDrift(part, rows, columns), part.Sizes.A.Norm()),
            };
        }

        Dense forwardComponent = rightInverse.RowRange(0, _forward);
        void Move(SizedRealization part, Extended to, Extended from)
        {
            forwardData = part;
            forwardRows = (to * forwardRows).High;
            forwardColumns = (forwardColumns * from).High;
            forwardComponent = (to * forwardComponent).High;
        }

        if (_region == Stability.Hurwitz && origin.IsSingularAt(0, work.Quiet))
        {
            int count = SpectrumOf(forwardData, _region.Scaling())
                .Poles(_region, work.Quiet)
                .Count(pole => pole.Value == 0);
            (SizedRealization deflated, Extended to, Extended from, _) = Integrators.Restore(
                forwardData,
                count,
                _region
            );
            Move(deflated, to, from);
        }

        Spectrum spectrum = SpectrumOf(forwardData, _region.Scaling());
        if (WorkingBasis.Find(forwardData.Values.Drifts[0], spectrum, _region, work) is { } basis)
        {
            Move(forwardData.Project(basis.To, basis.From), basis.To, basis.From);
            spectrum = SpectrumOf(forwardData, Scaling.None);
        }

        return new(
            forwardData,
            backwardData,
            _form.Index,
            _region,
            spectrum,
            Dense.Stack(forwardRows, backwardRows).ScaleColumns(_form.Scaling.Rows),
            Dense.Beside(forwardColumns, right.ColumnRange(_forward, _backward)).ScaleRows(_form.Scaling.Columns),
            Dense
                .Stack(forwardComponent, rightInverse.RowRange(_forward, _backward))
                .ScaleColumns(Vectorized.Reciprocals(_form.Scaling.Columns))
        )
        {
            Condition = condition,
            HasCloseDecision = _form.HasCloseDecision,
        };
    }

    /// <summary>
    /// With U = (I + σN)⁻¹, a change δN moves UN by U · δN · U. What the staircase decided to be zero does not change.
    /// </summary>
    private SizedRealization Unshifted(SizedRealization shifted, Extended unshift)
    {
        PreciseRealization values = shifted.Values with
        {
            Drifts = [unshift * shifted.Values.Drifts[0]],
            B = unshift * shifted.Values.B,
        };
        Dense factor = unshift.High.Magnitudes(),
            drift = StrictlyTriangular(shifted.Sizes.A).High;
        return new(
            values,
            shifted.Sizes with
            {
                Drifts = [factor * drift * factor],
                B = factor * (shifted.Sizes.B + (_form.Shift * drift * values.B.High.Magnitudes())),
            }
        );
    }

    /// <summary>
    /// The forward drift moves by L(δA · R − δE · RA₁). Each draw is taken through that formula, since a bound on the
    /// entries would lose what cancels in it.
    /// </summary>
    private UncertainMatrix UncertainDrift(SizedRealization part, Dense left, Dense right) =>
        UncertainMatrix.Sampled(part.Values.Drifts[0], draw =>
        {
            Dense ofA = UncertainMatrix.Rounding(_system.A, 2 * draw) * right,
                ofE = UncertainMatrix.Rounding(_e, (2 * draw) + 1) * right * part.Values.Drifts[0].High,
                ofSplit = (Negligible / Precision.DataRounding) * UncertainMatrix.Rounding(part.Sizes.A, draw);
            return (left * (ofA - ofE)) + ofSplit;
        });

    /// <summary>A part's drift is X = (LQR)⁻¹LPR, so changes in the data move it by L(δP · R − δQ · RX).</summary>
    private SizedRealization Sized(
        PreciseRealization part,
        Dense rows,
        Dense columns,
        Dense numerator,
        Dense denominator,
        double spill
    )
    {
        Dense left = Spread(rows, spill),
            right = Spread(columns.Transpose(), spill).Transpose();
        Dense terms =
            (numerator.Magnitudes() * right) + (denominator.Magnitudes() * right * part.Drifts[0].High.Magnitudes());
        return new(part, new([left * terms], left * _system.B.Magnitudes(), _system.C.Magnitudes() * right, part.D));
    }
}
