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

    /// <summary>A rest that is this much smaller than the whole is worth a Schur form of its own.</summary>
    private const double Slower = 0.1;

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
        DiagonalScaling.Scale(block.Value.High.Clone(), scales);
        var scaling = new Equilibration(Vectorized.Reciprocals(scales), scales);
        RootSamples samples = OfBalanced(block.MapExactly(scaling.Apply), error: 0, work);
        return Each([samples], roots => [.. roots.Select(root => root with { Real = root.Real + origin })]);
    }

    /// <summary>What the roundings of the data do to a figure, given the size of its change in one sample.</summary>
    public double DataError(Func<Root[], double> change) => 0.5 * Rounded.Sum(change);

    /// <summary>The same, with the computation's own error.</summary>
    public double Error(Func<Root[], double> change) => DataError(change) + change(Miscomputed);

    /// <summary>
    /// How far those errors move one root. In a cluster of k it is the k-th power of the distance that grows in proportion
    /// to an error, so those powers are summed.
    /// </summary>
    public double Radius(int index)
    {
        Root root = Own[index];
        double[] distances =
        [
            .. Rounded.Append(Miscomputed).Select(moved => Nearest(root, moved, root.DistanceTo(moved[index]))),
        ];
        double largest = distances.Max();
        int cluster = Own.Count(other => root.IsWithin(largest, other));
        double[] shares = Array.ConvertAll(distances, distance => Math.Pow(distance / largest, cluster));
        return largest == 0 ? 0 : largest * Math.Pow((0.5 * shares[..^1].Sum()) + shares[^1], 1.0 / cluster);
    }

    private static double Nearest(Root root, Root[] others, double atMost)
    {
        foreach (Root other in others)
        {
            atMost = root.IsWithin(atMost, other) ? root.DistanceTo(other) : atMost;
        }

        return atMost;
    }

    private static RootSamples Each(RootSamples[] parts, Func<IEnumerable<Root>, Root[]> finish) =>
        new(
            finish(parts.SelectMany(part => part.Own)),
            [.. parts[0].Rounded.Select((_, draw) => finish(parts.SelectMany(part => part.Rounded[draw])))],
            finish(parts.SelectMany(part => part.Miscomputed))
        );

    /// <summary>The error is what each entry is off by already, from the projections that made the block.</summary>
    private static RootSamples OfBalanced(UncertainMatrix block, double error, Work work)
    {
        double unit = Precision.Normalizer(Math.Max(block.Value.High.MaxMagnitude(), error));
        Root Restored(Root root)
        {
            Guard.NoOverflow(root.Value.Magnitude / unit, "An eigenvalue");
            return new(root.Real * (1 / unit), root.Imaginary / unit);
        }

        return Each([OfUnitSize(block.MapExactly(part => unit * part), unit * error, work)], roots =>
            [.. roots.Select(Restored)]
        );
    }

    private static RootSamples OfUnitSize(UncertainMatrix block, double error, Work work)
    {
        int n = block.Value.Rows;
        var form = SchurForm.Compute(block.Value.High, new double[SchurForm.StorageLength(n)], work, Scaling.None);
        SchurForm transposed = form.Transpose(new double[SchurForm.StorageLength(n)]);
        (RootSamples settled, HashSet<Complex> rest) = FirstOrderRoots.Find(block, error, form, transposed, work.Quiet);
        if (rest.Count == 0)
        {
            return settled;
        }

        error += Extended.Noise;
        if (n <= SmallOrder || settled.Own.Length == 0 || Subspaces(form, transposed, rest, work) is not var (to, from))
        {
            return InDoubledPrecision(block, error, work);
        }

        // Each subspace is off by the form's noise over the gap, and the projection by the product of the two.
        double noise = Math.ScaleB(form.Noise, form.Exponent),
            gap = rest.Min(value => settled.Own.Min(root => root.From(value).Magnitude));
        UncertainMatrix others = new(
            to * (block.Value * from),
            [.. block.Changes.Select(change => to.High * (change * from.High))]
        );
        error += noise * noise / gap;

        // Poles that were only lost beside faster ones stand alone once those are gone.
        bool isSlower = others.RowCount > SmallOrder && others.Value.High.Norm() < Slower * block.Value.High.Norm();
        return Each(
            [settled, isSlower ? OfBalanced(others, error, work) : InDoubledPrecision(others, error, work)],
            roots => [.. roots]
        );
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
