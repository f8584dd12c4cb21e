using Typed.Arrays;
using Typed.Kernels;

namespace Typed.Systems;

/// <summary>
/// What a model fails to predict, taken as constant: d in x(k + 1) = Ax + Bu + d, and p in y = Cx + Du + p. At rest both are exact,
/// so a target that allows for them leaves no offset (Pannocchia, 2015).
/// </summary>
/// <param name="plant">The model.</param>
/// <param name="tracked">The outputs that the target meets.</param>
/// <param name="adaptation">The share of each new miss that is taken in.</param>
internal sealed class Disturbances(Realization plant, int[] tracked, double adaptation)
{
    private readonly Dense _steady = SteadyState.Of(plant, tracked);

    /// <summary>[d; p].</summary>
    private readonly double[] _estimates = new double[plant.Order + plant.C.Rows];
    private readonly double[] _work = new double[plant.Order + plant.C.Rows];
    private readonly double[] _before = new double[plant.Order];
    private bool _hasBefore;

    public ReadOnlySpan<double> OnOutputs => _estimates.AsSpan(plant.Order);

    public void Reset()
    {
        Array.Clear(_estimates);
        Interrupt();
    }

    /// <summary>The next state will not be one step after the last.</summary>
    public void Interrupt() => _hasBefore = false;

    /// <param name="state">The state now.</param>
    /// <param name="input">The input since the last state, which still acts.</param>
    /// <param name="measurement">The outputs now, or none.</param>
    public void Update(ReadOnlySpan<double> state, ReadOnlySpan<double> input, ReadOnlySpan<double> measurement)
    {
        for (int i = 0; i < state.Length && _hasBefore; i++)
        {
            Adapt(i, state[i] - Vectorized.Dot(plant.A.Row(i), _before) - Vectorized.Dot(plant.B.Row(i), input));
        }

        for (int i = 0; i < measurement.Length; i++)
        {
            Adapt(
                state.Length + i,
                measurement[i] - Vectorized.Dot(plant.C.Row(i), state) - Vectorized.Dot(plant.D.Row(i), input)
            );
        }

        state.CopyTo(_before);
        _hasBefore = true;
    }

    /// <summary>The state and the input at which the plant rests on the reference.</summary>
    public void Target(ReadOnlySpan<double> reference, Span<double> target)
    {
        _estimates.CopyTo(_work, 0);
        for (int i = 0; i < reference.Length; i++)
        {
            _work[plant.Order + i] = reference[i] - OnOutputs[i];
        }

        Product.Apply(target, _steady, _work);
    }

    private void Adapt(int index, double miss) => _estimates[index] += adaptation * (miss - _estimates[index]);
}
