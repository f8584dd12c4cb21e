using System.Numerics;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// The eigenvalues of an irreducible matrix, and those of its neighbours. A plain Schur form settles the ones that stand
/// alone, through <see cref="FirstOrderRoots"/>. The rest, which repeat or are lost beside the largest, come from the QR
/// iteration in doubled precision.
/// </summary>
/// <param name="Own">The eigenvalues.</param>
/// <param name="Rounded">Those for each rounding of the data.</param>
/// <param name="Miscomputed">Those for an error as large as the computation's own.</param>
internal sealed record RootSamples(Root[] Own, Root[][] Rounded, Root[] Miscomputed)
{
    /// <summary>Up to this order, doubled precision takes milliseconds, so the rest is not worth parting out.</summary>
    private const int SmallOrder = 32;

    public static RootSamples Of(UncertainMatrix block, double origin, Work work)
    {
        int n = block.Value.Rows;
        if (n == 1)
        {
            Root[] Moved(Doubled change) => [new(block.Value[0, 0] + change, 0)];
            return new(Moved(0), [.. block.Changes.Select(change => Moved(change[0, 0]))], Moved(0));
        }

        block = block with { Value = block.Value.Shifted(-origin) };
        double[] scales = new double[n];
        Dense balanced = block.Value.High.Clone();
        DiagonalScaling.Scale(balanced, scales);
        double unit = Precision.Normalizer(balanced.MaxMagnitude());
        RootSamples samples = OfBalanced(
            block.Map(part => unit * part.ScaleRows(Vectorized.Reciprocals(scales)).ScaleColumns(scales)),
            work
        );

        Root Restored(Root root)
        {
            Guard.NoOverflow(root.Value.Magnitude / unit, "An eigenvalue");
            return new((root.Real * (1 / unit)) + origin, root.Imaginary / unit);
        }

        return Each([samples], roots => [.. roots.Select(Restored)]);
    }

    /// <summary>What the roundings of the data do to a figure, given the size of its change in one sample.</summary>
    public double DataError(Func<Root[], double> change) => 0.5 * Rounded.Sum(change);

    /// <summary>The same, with the computation's own error.</summary>
    public double Error(Func<Root[], double> change) => DataError(change) + change(Miscomputed);

    private static RootSamples Each(RootSamples[] parts, Func<IEnumerable<Root>, Root[]> finish) =>
        new(
            finish(parts.SelectMany(part => part.Own)),
            [.. parts[0].Rounded.Select((_, draw) => finish(parts.SelectMany(part => part.Rounded[draw])))],
            finish(parts.SelectMany(part => part.Miscomputed))
        );

    private static RootSamples OfBalanced(UncertainMatrix block, Work work)
    {
        int n = block.Value.Rows;
        var form = SchurForm.Compute(block.Value.High, new double[SchurForm.StorageLength(n)], work, Scaling.None);
        SchurForm transposed = form.Transpose(new double[SchurForm.StorageLength(n)]);
        (RootSamples settled, HashSet<Complex> rest) = FirstOrderRoots.Find(block, form, transposed, work.Quiet);
        if (rest.Count == 0)
        {
            return settled;
        }

        if (n <= SmallOrder || settled.Own.Length == 0 || Subspaces(form, transposed, rest, work) is not var (to, from))
        {
            return InDoubledPrecision(block, Extended.Noise, work);
        }

        // Each subspace is off by the form's noise over the gap, and the projection by the product of the two.
        double noise = Math.ScaleB(form.Noise, form.Exponent),
            gap = rest.Min(value => settled.Own.Min(root => root.From(value).Magnitude));
        RootSamples others = InDoubledPrecision(
            block.Map(part => to * (part * from)),
            Extended.Noise + (noise * noise / gap),
            work
        );
        return Each([settled, others], roots => [.. roots]);
    }

    /// <summary>The projection along the invariant subspaces of some eigenvalues. It reorders both forms.</summary>
    private static (Extended To, Extended From)? Subspaces(
        SchurForm form,
        SchurForm transposed,
        HashSet<Complex> values,
        in Work work
    )
    {
        if (
            !form.TryMoveToFront(values.Contains, work, out int count, out _)
            || !transposed.TryMoveToFront(values.Contains, work, out _, out _)
        )
        {
            return null;
        }

        Extended left = Dense.Copy(transposed.Z.RowRange(0, count)),
            right = Dense.Copy(form.Z.RowRange(0, count)).Transpose();
        return Lu.SolveExtended(left * right, left) is { } to ? (to, right) : null;
    }

    private static RootSamples InDoubledPrecision(UncertainMatrix block, double error, Work work)
    {
        int n = block.Value.Rows;
        Root[] Changed(Dense change) =>
            [.. DoubledQR.Eigenvalues(block.Value + change, work).Select(root => new Root(root.Real, root.Imaginary))];
        Root[] own = Changed(new Dense(n, n));
        return new(
            own,
            [.. block.Changes.Select(Changed)],
            block.Changes.Length == 0 ? own : Changed(error * Scatter.Matrix(n, n))
        );
    }
}
