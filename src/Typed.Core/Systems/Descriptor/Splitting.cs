using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Rules;

namespace Typed.Systems.Descriptor;

/// <summary>Splits a descriptor system, and holds the split to the caller's own matrices.</summary>
internal static class Splitting
{
    public const string Doubt =
        "The pencil is so close to one of another structure that no split of it keeps the transfer function; a larger tolerance may";

    /// <summary>How far an entry of the transformed pencil may be from the split's, beside the terms of that entry.</summary>
    private const double Accuracy = 1e-10;

    /// <exception cref="TypedException">The pencil is not regular.</exception>
    /// <exception cref="AccuracyException">The split fails its check.</exception>
    public static Split Of(Dense e, Realization system, Stability region, double tolerance, in Work work)
    {
        if (AsGiven(e, system, region, tolerance, work) is { } given)
        {
            return given;
        }

        var scaling = Equilibration.Of(e, system.A);
        Pencil scaled = new(scaling.Apply(e), scaling.Apply(system.A));
        PencilStaircase staircase = PencilStaircase.Of(scaled.E!, scaled.A, tolerance, work.Part(0, 0.5))
            ?? throw Failure.From(SpectralRules.NotRegular("e", "a"));
        var form = new WeierstrassForm(staircase, region.Origin(), work.Quiet);
        work.Report(0.7);

        UncertainMatrix Identity() => UncertainMatrix.Certain(Dense.Identity(system.Order));
        Dense left = Stacked(form.Equations(Identity(), work.Quiet));
        (UncertainMatrix forwardStates, UncertainMatrix backwardStates) = form.States(Identity());
        var right = Dense.Beside(forwardStates.Value.High, backwardStates.Value.High);
        work.Report(0.9);
        Confirm(scaled, form, left, right, tolerance);

        (UncertainMatrix forwardB, UncertainMatrix backwardB) = form.Equations(
            UncertainMatrix.Of(system.B.ScaleRows(scaling.Rows)),
            work.Quiet
        );
        (UncertainMatrix forwardC, UncertainMatrix backwardC) = form.States(
            UncertainMatrix.Of(system.C.ScaleColumns(scaling.Columns))
        );
        SizedRealization forward = Part(form.Drift, forwardB, forwardC, system.D);
        UncertainMatrix drift = form.Drift;
        return new(
            forward,
            Part(form.Nilpotent, backwardB, backwardC, 0 * system.D),
            staircase.Index,
            region,
            new(drift.Value.High, "a", region.Scaling()) { Source = (drift, forward.Sizes.A.Norm()) },
            left.ScaleColumns(scaling.Rows),
            right.ScaleRows(scaling.Columns),
            new(() => Stacked(form.Components(Identity())).ScaleColumns(Vectorized.Reciprocals(scaling.Columns)))
        )
        {
            Condition = Condition(scaled, left, right, forward.Order),
            HasCloseDecision = staircase.HasCloseDecision,
            IsOverruled = staircase.IsOverruled,
            IsComputed = true,
        };
    }

    /// <summary>A system that is already split keeps its coordinates, on which the Gramians depend.</summary>
    private static Split? AsGiven(Dense e, Realization system, Stability region, double tolerance, in Work work)
    {
        int n = system.Order;
        bool IsUnit(Dense matrix, int k) =>
            Enumerable.Range(0, n).All(j => matrix[k, j] == (j == k ? 1 : 0) && matrix[j, k] == (j == k ? 1 : 0));
        int forward = Enumerable.Range(0, n).TakeWhile(k => IsUnit(e, k)).Count(),
            backward = n - forward;
        if (!Enumerable.Range(forward, backward).All(k => IsUnit(system.A, k)))
        {
            return null;
        }

        Realization part = new(
            [e.Slice(forward, forward, backward, backward)],
            system.B.RowRange(forward, backward),
            system.C.ColumnRange(forward, backward),
            0 * system.D
        );
        return Nilpotency.Index(part.A, tolerance, work) is { } index
            ? Split.OfParts(system.Truncate(forward), part, index, region) with
            {
                IsOverruled = tolerance > 0,
            }
            : null;
    }

    /// <summary>
    /// Requires that Left · E · Right = diag(I, N) and Left · A · Right = diag(A₁, I). Each entry is judged by its own terms,
    /// so neither part can hide a fault of the other: a pole that was lost leaves an entry of E in the backward rows, which
    /// nothing cancels.
    /// </summary>
    private static void Confirm(Pencil pencil, WeierstrassForm form, Dense left, Dense right, double tolerance)
    {
        Dense drift = form.Drift.Value.High,
            nilpotent = form.Nilpotent.Value.High,
            leftSizes = left.Magnitudes(),
            rightSizes = right.Magnitudes(),
            ones = Dense.Generate(pencil.Order, 1, (_, _) => 1);
        Dense Terms(Dense matrix)
        {
            // A tolerance, and the rounding of doubled precision, count in proportion to the largest entry.
            Dense terms = leftSizes * Times(matrix.Magnitudes(), rightSizes);
            double slack = Math.Max(tolerance, Arithmetic.Cancelled) / Accuracy * matrix.MaxMagnitude();
            Product.Add(terms, leftSizes * ones, ones.Transpose() * rightSizes, slack);
            return terms;
        }

        Dense termsOfE = Terms(pencil.E!),
            termsOfA = Terms(pencil.A);

        // An entry of Left or Right that should be zero is only noise, and its terms say nothing of what it stands for.
        Lazy<(Dense Left, Dense Right)> noise = new(() => NoiseOf(form, pencil.Order));

        // What was taken for rounding in one matrix may have come from the other, through N or through A₁.
        double Miss(Dense matrix, Dense split, Dense own, Dense other)
        {
            Dense errors = (left * Times(matrix, right)) - split;
            if (errors.IsWithin(Accuracy * own))
            {
                return 0;
            }

            Dense moved =
                    (noise.Value.Left * Times(matrix.Magnitudes(), rightSizes))
                    + (leftSizes * Times(matrix.Magnitudes(), noise.Value.Right)),
                terms =
                    own + (other * split.Magnitudes()) + Times(split.Magnitudes(), other) + ((1 / Accuracy) * moved);
            return errors
                .Entries.Zip(terms.Entries, (error, size) => error == 0 ? 0 : Math.Abs(error) / size)
                .Aggregate(Math.Max);
        }

        double miss = Math.Max(
            Miss(pencil.E!, Dense.BlockDiagonal(Dense.Identity(drift.Rows), nilpotent), termsOfE, termsOfA),
            Miss(pencil.A, Dense.BlockDiagonal(drift, Dense.Identity(nilpotent.Rows)), termsOfA, termsOfE)
        );
        if (!(miss <= Accuracy))
        {
            throw new AccuracyException(Doubt, Accuracy, double.MinNumber(1, miss));
        }
    }

    /// <summary>How far rounding the data may move each entry of Left and of Right.</summary>
    private static (Dense Left, Dense Right) NoiseOf(WeierstrassForm form, int order)
    {
        UncertainMatrix Identity() => UncertainMatrix.Of(Dense.Identity(order), new(order, order));
        (UncertainMatrix forwardRows, UncertainMatrix backwardRows) = form.Equations(Identity(), default);
        (UncertainMatrix forwardColumns, UncertainMatrix backwardColumns) = form.States(Identity());
        return (
            Dense.Stack(forwardRows.Noise(), backwardRows.Noise()),
            Dense.Beside(forwardColumns.Noise(), backwardColumns.Noise())
        );
    }

    /// <summary>A product that is quick if its left factor is sparse.</summary>
    private static Dense Times(Dense left, Dense right)
    {
        var product = new Dense(left.Rows, right.Columns);
        Arithmetic.Doubled.AddPlain(product, 1, left, right);
        return product;
    }

    private static double Condition(Pencil pencil, Dense left, Dense right, int forward)
    {
        // The largest norm of a row does not grow with the size of an orthogonal matrix.
        static double Gain(Dense matrix) => Vectorized.MaxMagnitude(matrix.RowNorms());
        double ofRows = Math.Max(
            Gain(left.RowRange(0, forward)) * Gain(pencil.E!),
            Gain(left.RowRange(forward, left.Rows - forward)) * Gain(pencil.A)
        );
        return Math.Max(1, Gain(right.Transpose())) * Math.Max(1, ofRows);
    }

    private static SizedRealization Part(UncertainMatrix drift, UncertainMatrix b, UncertainMatrix c, Dense d) =>
        new(
            new([drift.Value], b.WithoutNoise().Value, c.WithoutNoise().Value, d),
            new([drift.Sizes()], b.Sizes(), c.Sizes(), d)
        );

    private static Dense Stacked((UncertainMatrix Forward, UncertainMatrix Backward) parts) =>
        Dense.Stack(parts.Forward.Value.High, parts.Backward.Value.High);
}
