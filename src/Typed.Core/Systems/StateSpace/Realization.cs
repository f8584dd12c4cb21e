using Typed.Contracts;
using Typed.LinearAlgebra;
using Typed.Matrices;

namespace Typed.Systems;

/// <summary>The matrices of a system with one drift or two, without their dimensions' types.</summary>
internal sealed record Realization(Dense[] Drifts, Dense B, Dense C, Dense D)
{
    public Dense A => Drifts[0];

    public int Order => B.Rows;

    /// <summary>Checks a factory's arguments. A matrix that is left out is zero.</summary>
    public static Realization From<TState, TInput, TOutput>(
        (IMatrix<TState, TState>? Matrix, string Name)[] drifts, IMatrix<TState, TInput>? b, IMatrix<TOutput, TState>? c, IMatrix<TOutput, TInput>? d)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        int n = Arguments.Size<TState>(drifts[0].Name, [.. drifts.Select(drift => drift.Matrix?.RowCount), b?.RowCount, c?.ColumnCount]);
        int m = Arguments.Size<TInput>(nameof(b), b?.ColumnCount, d?.ColumnCount);
        int p = Arguments.Size<TOutput>(nameof(c), c?.RowCount, d?.RowCount);
        return new(
            [.. drifts.Select(drift => Arguments.OrZero(drift.Matrix, n, n, drift.Name))],
            Arguments.OrZero(b, n, m, nameof(b)),
            Arguments.OrZero(c, p, n, nameof(c)),
            Arguments.OrZero(d, p, m, nameof(d)));
    }

    /// <summary>The system whose reachability is this one's observability.</summary>
    public Realization Dual() => new([.. Drifts.Select(drift => drift.Transpose())], C.Transpose(), B.Transpose(), D.Transpose());

    /// <summary>The system in the state z = left · x, where x = right · z.</summary>
    public Realization Project(Dense left, Dense right) =>
        new([.. Drifts.Select(drift => (left * (drift * right)).Checked("The transformed system"))], (left * B).Checked("The transformed system"), (C * right).Checked("The transformed system"), D);

    public Realization Truncate(int order) => new([.. Drifts.Select(drift => drift.Slice(0, 0, order, order))], B.RowRange(0, order), C.ColumnRange(0, order), D);

    /// <summary>The states of the discrete system, as rows: the initial one, and one more for each row of inputs.</summary>
    public Dense Iterate(ReadOnlySpan<double> initial, Dense inputs, in Work work)
    {
        var states = new Dense(inputs.Rows + 1, Order);
        initial.CopyTo(states.Row(0));
        Product.Set(states.Block.RowRange(1, inputs.Rows), inputs, B.Transposed);
        double[] free = new double[Order];
        for (int k = 0; k < inputs.Rows; k++)
        {
            Product.Apply(free, A, states.Row(k));
            Vectorized.AddScaled(states.Row(k + 1), 1, free);
            if (k % 64 == 0)
            {
                work.Report((double)k / inputs.Rows);
            }
        }

        return states;
    }

    /// <summary>The reachable subspace. The errors are those of computed matrices; without them the data counts as exact.</summary>
    public KrylovSubspace Reachable(double tolerance, Uncertainty? errors, in Work work)
    {
        Guard.Tolerance(tolerance);
        return errors is null
            ? KrylovSubspace.Find(Drifts, B, tolerance, work)
            : KrylovSubspace.FindInNoise(Drifts, errors.DriftSizes, B, errors.InputSizes, tolerance, errors.Noise, work);
    }

    public KrylovSubspace Observable(double tolerance, Uncertainty? errors, in Work work) => Dual().Reachable(tolerance, errors?.Dual(), work);

    /// <summary>Keeps the reachable part, and then the observable part of that (Kalman). A minimal system comes back as it is.</summary>
    public Realization Minimal(double tolerance, Uncertainty? errors, in Work work)
    {
        (Realization reachable, errors) = ReachablePart(tolerance, errors, work.Part(0, 0.5));
        return reachable.Dual().ReachablePart(tolerance, errors?.Dual(), work.Part(0.5, 1)).Part.Dual();
    }

    private (Realization Part, Uncertainty? Errors) ReachablePart(double tolerance, Uncertainty? errors, in Work work)
    {
        KrylovSubspace subspace = Reachable(tolerance, errors, work);
        if (subspace.Dimension == Order)
        {
            return (this, errors);
        }

        double[] scales = subspace.Scales, inverse = Vectorized.Reciprocals(scales);
        var scaled = new Realization([.. Drifts.Select(drift => drift.ScaleRows(inverse).ScaleColumns(scales))], B.ScaleRows(inverse), C.ScaleColumns(scales), D);

        // A state that no basis vector touches is cut off exactly, and adds nothing to the errors of the outputs.
        double[] touched = subspace.Vectors.ColumnNorms();
        Uncertainty sizes = errors ?? Uncertainty.Of(scaled with { C = scaled.C.ScaleColumns(Array.ConvertAll(touched, norm => norm > 0 ? 1.0 : 0)) }, 0);
        return (scaled.Project(subspace.Vectors, subspace.Vectors.Transpose()), sizes with { Noise = subspace.Noise });
    }
}

/// <summary>The errors of a computed system: a fraction of the sizes that its matrices were computed from.</summary>
internal sealed record Uncertainty(double Noise, double[] DriftSizes, double[] InputSizes, double[] OutputSizes)
{
    public static Uncertainty Of(Realization system, double noise) =>
        new(noise, [.. system.Drifts.Select(drift => drift.Norm())], system.B.ColumnNorms(), system.C.RowNorms());

    public Uncertainty Dual() => this with { InputSizes = OutputSizes, OutputSizes = InputSizes };
}
