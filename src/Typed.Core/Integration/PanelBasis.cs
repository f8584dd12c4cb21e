using MathNet.Numerics.Integration;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;

namespace Typed.Integration;

/// <summary>
/// Polynomials on [0, 1], held as their values at fixed nodes and evaluated by the barycentric formula.
/// </summary>
internal sealed class PanelBasis
{
    /// <summary>A point this near a node is taken for it, since the barycentric weight would overflow.</summary>
    private const double AtNode = Precision.Tiny * 1e30;

    private readonly double[] _barycentric;

    private PanelBasis(double[] nodes, int stride)
    {
        Nodes = nodes;
        Stride = stride;
        _barycentric =
        [
            .. nodes.Select(node =>
                1 / nodes.Where(other => other != node).Aggregate(1.0, (product, other) => product * (node - other))
            ),
        ];
    }

    /// <summary>
    /// Sixteen Gauss–Legendre nodes, whose rule is exact for the product of any two of these polynomials.
    /// </summary>
    public static GaussLegendreRule Quadrature { get; } = new(0, 1, 16);

    public static double[] QuadratureWeights { get; } = Quadrature.Weights;

    public static PanelBasis Gauss { get; } = new(Quadrature.Abscissas, 16);

    /// <summary>Chebyshev's extreme points. They include both ends, so no jump inside a panel goes unseen.</summary>
    public static PanelBasis Chebyshev { get; } = Lobatto(16);

    /// <summary>For panels that are many and short.</summary>
    public static PanelBasis Short { get; } = Lobatto(7);

    public static PanelBasis Linear { get; } = new([0, 1], 1);

    public static PanelBasis Hold { get; } = new([0], 1);

    public double[] Nodes { get; }

    public int Count => Nodes.Length;

    /// <summary>
    /// How far apart the first nodes of neighbouring panels are stored. Samples are shared between panels.
    /// </summary>
    public int Stride { get; }

    /// <summary>The values at the nodes of the first half of the panel, from those of the whole.</summary>
    public Dense FirstHalf => field ??= Restriction(0, 0.5);

    public Dense SecondHalf => field ??= Restriction(0.5, 1);

    /// <summary>Chebyshev coefficients from the values, for a basis of extreme points.</summary>
    public Dense ToCoefficients =>
        field ??= Dense.Generate(Count, Count, (degree, k) =>
            Math.Cos(Math.PI * degree * (Count - 1 - k) / (Count - 1))
            * 2
            / (Count - 1)
            * EndWeight(k)
            * EndWeight(degree)
        );

    /// <summary>Row i holds ∫ (1 − s)ⁱ/i! ℓₖ(s) ds for each node k: the Taylor coefficients of a forced step.</summary>
    public Dense Moments =>
        field ??=
            Dense.Generate(17, 16, (i, q) =>
                QuadratureWeights[q] * Math.Pow(1 - Gauss.Nodes[q], i) / MathNet.Numerics.SpecialFunctions.Factorial(i)
            ) * At(Gauss.Nodes);

    public static PanelBasis For(Interpolation interpolation) =>
        interpolation switch
        {
            Interpolation.Linear => Linear,
            Interpolation.Hold => Hold,
            _ => throw Failure.Invalid(nameof(interpolation), "one of the named kinds", (int)interpolation),
        };

    /// <summary>Writes the weight of each node's value in the polynomial's value at a point.</summary>
    public void Weights(double x, Span<double> weights)
    {
        double sum = 0;
        for (int k = 0; k < Nodes.Length; k++)
        {
            if (Math.Abs(x - Nodes[k]) < AtNode)
            {
                weights.Clear();
                weights[k] = 1;
                return;
            }

            sum += weights[k] = _barycentric[k] / (x - Nodes[k]);
        }

        Vectorized.Divide(weights, sum);
    }

    /// <summary>The matrix from the values at the nodes to those at other points.</summary>
    public Dense At(double[] points)
    {
        var matrix = new Dense(points.Length, Count);
        for (int i = 0; i < points.Length; i++)
        {
            Weights(points[i], matrix.Row(i));
        }

        return matrix;
    }

    /// <summary>The matrix from the values at the nodes to those at the nodes of a part of the panel.</summary>
    public Dense Restriction(double from, double to) =>
        At(Array.ConvertAll(Nodes, node => from + ((to - from) * node)));

    /// <summary>
    /// For each column of values, the larger of its last two Chebyshev coefficients: an estimate of the error of the
    /// fit.
    /// </summary>
    public void Tails(Block values, Span<double> tails)
    {
        using var scratch = Scratch.Open();
        Block last = scratch.Multiply(ToCoefficients.Block.RowRange(Count - 2, 2), values);
        for (int j = 0; j < tails.Length; j++)
        {
            tails[j] = Math.Max(Math.Abs(last[0, j]), Math.Abs(last[1, j]));
        }
    }

    private static PanelBasis Lobatto(int count) =>
        new([.. Enumerable.Range(0, count).Select(k => Math.Pow(Math.Sin(0.5 * Math.PI * k / (count - 1)), 2))], count);

    private double EndWeight(int index) => index == 0 || index == Count - 1 ? 0.5 : 1;
}
