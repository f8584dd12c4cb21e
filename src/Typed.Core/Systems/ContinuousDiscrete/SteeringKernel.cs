using Typed.Arrays;
using Typed.Errors;
using Typed.Integration;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.ContinuousDiscrete;

/// <summary>
/// The K with x(t_f, q) = Σᵢ ∫ Kᵢ(t_f − t) v(t, i) dt, as polynomials in the time to go, for the input v = Lᵀu whose
/// energy is ∫ vᵀv. With Hⱼ the response j passes after an impulse, Kᵢ = (H_{q−1−i}B₀ + H_{q−i}B₂)L⁻ᵀ, so the cost is
/// linear in the passes. A channel is one component of the input in one pass.
/// </summary>
internal sealed class SteeringKernel
{
    /// <summary>
    /// The kernel's error in practice, relative to its size: a hundredth of what its solver is asked for.
    /// </summary>
    private const double KernelError = 0.01 * PassSolver.FinestTolerance;

    /// <summary>
    /// How many times that rounding a miss may be, and still be only the noise of the integrals that measure it.
    /// </summary>
    private const double RoundingsInAMiss = 16;

    public static readonly PanelBasis Basis = PanelBasis.Chebyshev;

    /// <summary>Takes the values at a panel's nodes to numbers whose dot products are integrals over [0, 1].</summary>
    private static readonly Dense RootOfMass = Basis
        .At(PanelBasis.Gauss.Nodes)
        .ScaleRows(Array.ConvertAll(PanelBasis.QuadratureWeights, Math.Sqrt));

    private readonly Dense _values;
    private readonly Dense _factor;
    private readonly KernelRange _range;

    /// <summary>
    /// The norm of the kernel from each component of the input, over all passes, to each component of the state.
    /// </summary>
    private readonly Dense _gains;

    public SteeringKernel(PassMatrices system, Dense inverseRoot, double horizon, int passes, in Work work)
    {
        int n = system.Order,
            m = system.InputCount;
        Guard.Size((passes + 1L) * m * Basis.Count, n, nameof(passes));
        ChannelCount = (passes + 1) * m;
        var responses = new Piecewise[passes];
        var solver = new PassSolver(system, horizon, PassSolver.FinestTolerance, work.Quiet);
        Dense impulse = Dense.Beside(system.B0 * inverseRoot, system.B2 * inverseRoot);
        var response = Piecewise.Zero([0, horizon], impulse.Entries.Length);
        for (int j = 0; j < passes; j++)
        {
            response = responses[j] = solver.Next(
                [response],
                j == 0 ? impulse : new Dense(n, 2 * m),
                startIsJump: true
            );
            Guard.Size((long)response.Values.Rows * ChannelCount, n, nameof(passes));
            work.Report(0.8 * (j + 1) / passes);
        }

        Breaks = response.Breaks;
        Dense values = Assemble(responses, n, m);
        Dense samples = Samples(values);
        _factor = Lq.Compress(samples.Transpose(), work.Quiet);
        _gains = NormsByInput(samples, m);
        _range = new(_factor, system, passes, work.Quiet);
        _values = Dense.Multiply(values, Whitening.Transposed);
    }

    /// <summary>The breaks in the time to go.</summary>
    public double[] Breaks { get; }

    public int PanelCount => Breaks.Length - 1;

    public int ChannelCount { get; }

    /// <summary>The P, with a row for each reachable direction, that makes PWPᵀ the identity.</summary>
    public Dense Whitening => _range.Whitening;

    /// <summary>W = Σ ∫ KKᵀ.</summary>
    public Dense Gramian() => _factor.Gram().Checked("The Gramian");

    /// <summary>PK for one channel, with a row for each node of a panel.</summary>
    public Block Panel(int panel, int channel) =>
        _values.Block.RowRange(((panel * ChannelCount) + channel) * Basis.Count, Basis.Count);

    /// <summary>The target in the whitened coordinates.</summary>
    /// <inheritdoc cref="KernelRange.RequireHolds" path="/exception"/>
    public double[] WhitenTarget(double[] target)
    {
        _range.RequireHolds(target);
        return Dense.Column(Whitening * target).Checked("The input").Entries;
    }

    /// <summary>
    /// Refuses a target for which even the unconstrained input is so large that the kernel's own errors would make it
    /// miss.
    /// </summary>
    public void RequireLanding(double[] multiplier, double[] target)
    {
        double[] inputNorms = NormsByInput(Samples(_values * Dense.Column(multiplier)), _gains.Columns).Entries;
        Dense terms = _gains * Dense.Column(inputNorms);
        LandingOn(target).Require(Rounding(target, terms).Entries, terms.Entries);
    }

    /// <summary>The largest relative miss of any component of a target, beyond what rounding accounts for.</summary>
    /// <param name="target">The target.</param>
    /// <param name="whitenedMiss">How far an input lands from it, in the whitened coordinates.</param>
    /// <param name="inputNorms">The root of the energy of each component of that input.</param>
    public double Miss(double[] target, double[] whitenedMiss, double[] inputNorms)
    {
        Dense terms = _gains * Dense.Column(inputNorms);
        Dense beyond =
            (_range.Unwhitening * Dense.Column(whitenedMiss)).Magnitudes()
            - (RoundingsInAMiss * Rounding(target, terms));
        return LandingOn(target).Miss(Array.ConvertAll(beyond.Entries, miss => Math.Max(miss, 0)), terms.Entries);
    }

    /// <summary>KᵀPᵀλ, with a column for each channel.</summary>
    public Piecewise Signal(double[] multiplier)
    {
        double[] values = _values * multiplier;
        var signal = Piecewise.Zero(Breaks, ChannelCount);
        for (int panel = 0; panel < PanelCount; panel++)
        {
            new Block(values.AsSpan(panel * ChannelCount * Basis.Count), ChannelCount, Basis.Count).TransposeTo(
                signal.Panel(panel)
            );
        }

        return signal;
    }

    private Landing LandingOn(double[] target) => new(Array.ConvertAll(target, Math.Abs), _factor.RowNorms());

    /// <summary>
    /// What the kernel's errors and the whitening put in each component, where the inputs move it by so much in sum.
    /// </summary>
    private Dense Rounding(double[] target, Dense terms) =>
        (KernelError * terms)
        + (
            Precision.Epsilon
            * (_range.Unwhitening.Magnitudes() * (Whitening.Magnitudes() * Dense.Column(target).Magnitudes()))
        );

    /// <summary>
    /// For each column of samples, the norm over the rows that belong to each component of the input.
    /// </summary>
    private static Dense NormsByInput(Dense samples, int inputCount)
    {
        var norms = new Dense(samples.Columns, inputCount);
        for (int block = 0; block * Basis.Count < samples.Rows; block++)
        {
            double[] own = samples.RowRange(block * Basis.Count, Basis.Count).ColumnNorms();
            for (int i = 0; i < own.Length; i++)
            {
                norms[i, block % inputCount] = Householder.Hypotenuse(norms[i, block % inputCount], own[i]);
            }
        }

        return norms;
    }

    private Dense Assemble(Piecewise[] responses, int n, int m)
    {
        var values = new Dense(PanelCount * ChannelCount * Basis.Count, n);
        for (int j = 0; j < responses.Length; j++)
        {
            // B₀ acts on the pass after its input's, and B₂ on the same one. The two passes' channels are neighbours.
            Dense response = responses[j].Refine(Breaks).Values;
            int firstChannel = (responses.Length - 1 - j) * m;
            for (int row = 0; row < response.Rows; row++)
            {
                for (int entry = 0; entry < response.Columns; entry++)
                {
                    int channel = firstChannel + (entry % (2 * m));
                    values[
                        ((((row / Basis.Count) * ChannelCount) + channel) * Basis.Count) + (row % Basis.Count),
                        entry / (2 * m)
                    ] += response[row, entry];
                }
            }
        }

        return values;
    }

    /// <summary>The S with SᵀS = W.</summary>
    private Dense Samples(Dense values)
    {
        var samples = new Dense(values.Rows, values.Columns);
        for (int block = 0; block < PanelCount * ChannelCount; block++)
        {
            int panel = block / ChannelCount,
                row = block * Basis.Count;
            Product.Set(
                samples.Block.RowRange(row, Basis.Count),
                RootOfMass,
                values.Block.RowRange(row, Basis.Count),
                Math.Sqrt(Breaks[panel + 1] - Breaks[panel])
            );
        }

        return samples;
    }
}
