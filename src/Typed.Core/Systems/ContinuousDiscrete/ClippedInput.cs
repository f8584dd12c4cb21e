using Typed.Arrays;
using Typed.Integration;
using Typed.Kernels;

namespace Typed.Systems.ContinuousDiscrete;

/// <summary>
/// The input v = clip(Kᵀλ, 0, U) for one λ, and its integrals, taken exactly between the points at which it is clipped.
/// </summary>
internal sealed class ClippedInput
{
    private const int MostDirections = 4096;

    public ClippedInput(SteeringKernel kernel, double[] upper, double[] multiplier, in Work work)
    {
        Multiplier = multiplier;
        Reached = new double[multiplier.Length];
        Energies = new double[upper.Length];
        Hessian = new Dense(multiplier.Length, multiplier.Length);
        double[] signal = new double[SteeringKernel.Basis.Count];
        var cuts = new List<double>();
        for (int panel = 0; panel < kernel.PanelCount; panel++)
        {
            work.CheckCancellation();
            double start = kernel.Breaks[panel],
                length = kernel.Breaks[panel + 1] - start;
            for (int channel = 0; channel < kernel.ChannelCount; channel++)
            {
                Block values = kernel.Panel(panel, channel);
                double bound = upper[channel % upper.Length],
                    noise = 8 * Precision.Epsilon * LargestTerms(values, multiplier);
                Product.Apply(signal, values, multiplier);
                cuts.Clear();
                Crossings.Find(signal, 0, noise, cuts);
                Crossings.Find(signal, bound, noise, cuts);
                Corners.AddRange(cuts.Select(cut => start + (length * cut)));
                cuts.AddRange([0, 1]);
                cuts.Sort();
                for (int piece = 1; piece < cuts.Count && bound > 0; piece++)
                {
                    double middle = Crossings.Evaluate(signal, 0.5 * (cuts[piece - 1] + cuts[piece]));
                    if (middle > 0)
                    {
                        Energies[channel % upper.Length] += Integrate(
                            values,
                            cuts[piece - 1],
                            cuts[piece],
                            length,
                            bound,
                            isSaturated: middle > bound
                        );
                    }
                }
            }
        }
    }

    public double[] Multiplier { get; }

    /// <summary>∫ Kv: where the input leads.</summary>
    public double[] Reached { get; }

    /// <summary>
    /// ∫ KKᵀ over the times at which the input is not clipped: the derivative of <see cref="Reached"/>.
    /// </summary>
    public Dense Hessian { get; }

    /// <summary>The energy of each component of the input, over all passes.</summary>
    public double[] Energies { get; }

    /// <summary>The most that the channels with a finite bound can add to λᵀx.</summary>
    public double BoundedReach { get; private set; }

    /// <summary>
    /// The energy of the other channels. They add to λᵀx at most its root times the norm of any input.
    /// </summary>
    public double UnboundedEnergy { get; private set; }

    /// <summary>Unit vectors along K at the times when those channels are at work.</summary>
    public List<double[]> UnboundedDirections { get; } = [];

    /// <summary>The times to go at which some channel starts or stops being clipped.</summary>
    public List<double> Corners { get; } = [];

    private static Dense WholePanel { get; } = SteeringKernel.Basis.At(PanelBasis.Gauss.Nodes);

    /// <summary>
    /// The most that the terms of Kᵀλ sum to at a node. A large λ of another channel's state is no part of it.
    /// </summary>
    private static double LargestTerms(Block values, double[] multiplier)
    {
        double largest = 0;
        for (int node = 0; node < values.Rows; node++)
        {
            double sum = 0;
            for (int i = 0; i < multiplier.Length; i++)
            {
                sum += Math.Abs(values[node, i] * multiplier[i]);
            }

            largest = Math.Max(largest, sum);
        }

        return largest;
    }

    /// <summary>Adds one piece to the integrals, and returns its energy.</summary>
    private double Integrate(Block values, double from, double to, double panelLength, double bound, bool isSaturated)
    {
        using var scratch = Scratch.Open();
        Dense nodes =
            to - from == 1
                ? WholePanel
                : SteeringKernel.Basis.At(
                    Array.ConvertAll(PanelBasis.Gauss.Nodes, node => from + ((to - from) * node))
                );
        Block kernel = scratch.Multiply(nodes, values);
        double energy = 0;
        for (int q = 0; q < kernel.Rows; q++)
        {
            Span<double> row = kernel.Row(q);
            double weight = panelLength * (to - from) * PanelBasis.QuadratureWeights[q];
            double signal = Vectorized.Dot(row, Multiplier),
                input = isSaturated ? bound : signal;
            Vectorized.AddScaled(Reached, weight * input, row);
            energy += weight * input * input;
            BoundedReach += double.IsFinite(bound) ? weight * bound * signal : 0;
            UnboundedEnergy += double.IsFinite(bound) ? 0 : weight * signal * signal;
            if (!double.IsFinite(bound) && q % 5 == 0 && signal > 0 && UnboundedDirections.Count < MostDirections)
            {
                UnboundedDirections.Add(row.ToArray());
                Vectorized.Divide(UnboundedDirections[^1], Vectorized.Norm(row));
            }

            Vectorized.Scale(row, Math.Sqrt(weight));
        }

        if (!isSaturated)
        {
            Product.Add(Hessian, kernel.Transposed, kernel);
        }

        return energy;
    }
}
