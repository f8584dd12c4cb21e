using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// Gives each eigenvalue of an irreducible block its radius, and puts back those that rounding has moved off an exact
/// value: 0, the boundary, and in discrete time 1 and −1. Rounding scatters a root of multiplicity k by its k-th root,
/// but moves the polynomial of the cluster only in proportion. So the test is on that polynomial's coefficients about
/// the exact value, each of which must be within its own error of zero.
/// </summary>
internal sealed class RootClusters
{
    /// <summary>A cluster lies within this share of the way to the next root.</summary>
    private const double Gap = 0.5;

    /// <summary>And within so many radii, even if it is a large one, which a further rounding hardly widens.</summary>
    private const double MostRadii = 8;

    /// <summary>Keeps the correction of the block small where the draws of the rounding cannot make it.</summary>
    private const double Ridge = 1e-4;

    private readonly UncertainMatrix _block;
    private readonly RootSamples _samples;
    private readonly Stability _region;

    /// <summary>The roots that are not yet put anywhere.</summary>
    private readonly List<int> _open;

    /// <summary>The figures that are zero if the roots are where they were put, each in units of its error.</summary>
    private readonly List<Func<Root[], double>> _defects = [];

    public RootClusters(UncertainMatrix block, Stability region, in Work work)
    {
        (_block, _region) = (block, region);
        _samples = RootSamples.Of(block, region.Origin(), work.Quiet);
        Roots = [.. _samples.Own.Select((root, k) => root with { Radius = _samples.Radius(k) })];
        _open = [.. Enumerable.Range(0, Roots.Length)];
        foreach (double point in region == Stability.Schur ? (double[])[1, -1, 0] : [0])
        {
            PutOn(point);
        }

        for (int k = 0; k < Roots.Length; k++)
        {
            if (IsOpenOscillation(k) && Math.Abs(Roots[k].Margin(region)) <= MostRadii * Roots[k].Radius)
            {
                PutOnBoundary(Roots[k]);
            }
        }

        Exact = ExactBlock();
        FollowWithOpenRoots(work.Quiet);
    }

    public Root[] Roots { get; }

    /// <summary>The block, moved within its rounding to have these roots.</summary>
    public Extended Exact { get; }

    /// <summary>False if roots seem to be at the origin only since the computation cannot resolve them.</summary>
    public bool AreResolved { get; private set; } = true;

    /// <summary>
    /// The block plus the mixture of its changes that cancels the defects, by least squares. The changes are zero where
    /// the data is, so its structure stays.
    /// </summary>
    private Extended ExactBlock()
    {
        if (Roots is [var only])
        {
            return Extended.Generate(1, 1, (_, _) => only.Real);
        }

        int draws = _block.Changes.Length;
        double[] defects = [.. _defects.Select(defect => defect(_samples.Own))];
        var effects = Dense.Generate(defects.Length, draws, (i, draw) =>
            defects[i] - _defects[i](_samples.Rounded[draw])
        );
        Dense? weights = defects.Any(defect => defect != 0)
            ? LeastSquares.Solve(
                Dense.Stack(effects, Ridge * Dense.Identity(draws)),
                Dense.Column([.. defects, .. new double[draws]]),
                default
            )
            : null;
        return (weights?.Entries ?? [])
            .Zip(_block.Changes)
            .Aggregate(_block.Value, (sum, term) => sum.PlusScaled(term.First, term.Second));
    }

    /// <summary>
    /// The rounding that moved some roots off their places moved their ill-conditioned neighbours the other way. To put
    /// back only the first would change the characteristic polynomial by far more than that rounding.
    /// </summary>
    private void FollowWithOpenRoots(in Work work)
    {
        Root[] put = [.. Enumerable.Range(0, Roots.Length).Except(_open).Select(k => Roots[k])];
        if (!put.Any(root => _open.Any(k => Roots[k].Radius > FirstOrderRoots.Sharp * root.DistanceTo(Roots[k]))))
        {
            return;
        }

        List<Root> moved = [.. RootSamples.Of(new(Exact, []), _region.Origin(), work).Own];
        Array.ForEach(put, root => moved.Remove(moved.MinBy(root.DistanceTo)));
        Root[] before = [.. _open.Select(k => Roots[k])];
        foreach ((int k, Root root) in _open.Zip(moved))
        {
            Roots[k] = root with { Radius = before.MinBy(root.DistanceTo).Radius };
        }
    }

    /// <summary>The coefficients of ∏(x − offset) after the leading 1.</summary>
    private static Complex[] Coefficients(IEnumerable<Complex> offsets)
    {
        List<Complex> product = [1];
        foreach (Complex offset in offsets)
        {
            product.Add(0);
            for (int j = product.Count - 1; j > 0; j--)
            {
                product[j] -= offset * product[j - 1];
            }
        }

        return [.. product.Skip(1)];
    }

    private bool IsOpenOscillation(int k) => Roots[k].Imaginary > 0 && _open.Contains(k);

    /// <summary>The open roots that are within their radii of a point, nearest first.</summary>
    private int[] Near(Complex point) =>
        [
            .. _open
                .OrderBy(k => Roots[k].From(point).Magnitude)
                .TakeWhile(k => Roots[k].From(point).Magnitude <= MostRadii * Roots[k].Radius),
        ];

    private void PutOn(double point)
    {
        int[] near = Near(point);
        for (int count = near.Length; count > 0; count--)
        {
            // Tustin's rule puts several zeros exactly on −1, and a sampled plant often has one just beside them.
            if (
                Scattered(near[..count], point) is not { Length: > 0 } coefficients
                || coefficients.Length < (point == -1 ? count - 1 : count)
            )
            {
                continue;
            }

            if (point == _region.Origin() && coefficients[^1].IsLost && !IsSingularAt(point))
            {
                AreResolved = false;
                return;
            }

            _defects.AddRange(coefficients.Select(coefficient => coefficient.Along(1)));
            // One that is left over keeps the cluster's sum.
            double offset = near[..count].Sum(k => Roots[k].From(point).Real);
            Array.ForEach(near[..coefficients.Length], k => Put(k, point, isOnBoundary: _region.Margin(point) == 0));
            Array.ForEach(near[coefficients.Length..count], k => Put(k, point + offset, isOnBoundary: false));
            return;
        }
    }

    private void PutOnBoundary(Root root)
    {
        int[] near = [.. Near(root.Value).TakeWhile(IsOpenOscillation)];
        for (int count = near.Length; count > 0; count--)
        {
            Complex mean = near[..count].Aggregate(Complex.Zero, (sum, k) => sum + Roots[k].Value) / count,
                point = _region.Nearest(mean);

            // A point of the circle has to be rounded, and then should not look stable.
            while (_region.Margin(point) > 0)
            {
                point *= 1 + Precision.Epsilon;
            }

            if (Scattered(near[..count], point) is { } coefficients && coefficients.Length == count)
            {
                _defects.Add(coefficients[0].Along(_region.Outward(point)));
                foreach (int k in near[..count])
                {
                    int mirror = _open.First(j => Roots[j].Value == Complex.Conjugate(Roots[k].Value));
                    Put(mirror, Complex.Conjugate(point), isOnBoundary: true);
                    Put(k, point, isOnBoundary: true);
                }

                return;
            }
        }
    }

    private void Put(int k, Complex point, bool isOnBoundary)
    {
        Roots[k] = new(point.Real, point.Imaginary) { Radius = Roots[k].Radius, IsOnBoundary = isOnBoundary };
        _open.Remove(k);
    }

    /// <summary>
    /// The last coefficients of a cluster's polynomial about a point that are within their errors of zero: one for each root
    /// that is at the point, scattered. Null if the cluster does not stand apart.
    /// </summary>
    private Coefficient[]? Scattered(int[] cluster, Complex point)
    {
        double Distance(int k) => Roots[k].From(point).Magnitude;
        double width = cluster.Max(Distance);
        // Part of a larger scatter cannot be moved alone, unless it hardly moves.
        bool IsApart(int k) =>
            width < Math.Max(Gap * (Distance(k) - Roots[k].Radius), FirstOrderRoots.Sharp * Distance(k));
        if (!Enumerable.Range(0, Roots.Length).Except(cluster).All(IsApart))
        {
            return null;
        }

        double unit = Precision.Normalizer(Math.Max(width, cluster.Max(k => Roots[k].Radius)));
        Dictionary<Root[], Complex[]> polynomials = _samples
            .Rounded.Append(_samples.Own)
            .Append(_samples.Miscomputed)
            .ToDictionary(
                roots => roots,
                roots =>
                    Coefficients(
                        roots
                            .Select(root => unit * root.From(point))
                            .OrderBy(offset => offset.Magnitude)
                            .Take(cluster.Length)
                    )
            );
        Complex[] own = polynomials[_samples.Own],
            terms = Coefficients(cluster.Select(k => (Complex)(-unit * Distance(k))));
        var coefficients = new Coefficient[cluster.Length];
        for (int k = cluster.Length - 1; k >= 0; k--)
        {
            int j = k;
            double Change(Root[] roots) => (polynomials[roots][j] - own[j]).Magnitude;
            double error = _samples.Error(Change) + (Precision.DataRounding * terms[j].Real);
            if (!(own[j].Magnitude <= error))
            {
                return coefficients[(j + 1)..];
            }

            coefficients[j] = new(
                roots => own[j].Magnitude <= Change(_samples.Miscomputed) ? 0 : polynomials[roots][j] / error,
                IsLost: Change(_samples.Miscomputed) > _samples.DataError(Change)
            );
        }

        return coefficients;
    }

    /// <summary>An elimination judges each entry by itself, and so tells a root at a point from one beside it.</summary>
    private bool IsSingularAt(double point) =>
        GaussJordan.Reduce((_block with { Value = _block.Value.Shifted(-point) }).Rows()).Count < Roots.Length;

    /// <summary>One coefficient of a cluster's polynomial.</summary>
    /// <param name="Of">Its value in a sample, in units of its error; or 0 if only the computation made it other.</param>
    /// <param name="IsLost">Whether that error is the computation's more than the data's.</param>
    private sealed record Coefficient(Func<Root[], Complex> Of, bool IsLost)
    {
        public Func<Root[], double> Along(Complex direction) =>
            roots => (Of(roots) * Complex.Conjugate(direction)).Real;
    }
}
