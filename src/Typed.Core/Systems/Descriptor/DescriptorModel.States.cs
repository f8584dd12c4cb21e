using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.Rules;

namespace Typed.Systems.Descriptor;

internal sealed partial class DescriptorModel
{
    /// <summary>How far a given initial state may be from the consistent one, relative to their size.</summary>
    private const double ConsistencyTolerance = 1e-8;

    public double[] ForwardComponent(double[] state) => (Split.RightInverse * state)[..Split.ForwardData.Order];

    /// <summary>The state that has the forward component of a given one, and a given backward component.</summary>
    public double[] Consistent(double[] state, ReadOnlySpan<double> backward) =>
        Split.Right * [.. ForwardComponent(state), .. backward];

    /// <summary>The caller's states, as rows, from those of the two parts.</summary>
    public Dense States(Dense forward, Dense backward) =>
        Dense.Multiply(Dense.Beside(forward, backward), Split.Right.Transposed);

    /// <param name="initial">The state.</param>
    /// <param name="inputs">
    /// The first inputs, or the input and its derivatives, as rows. Any that are missing are zero.
    /// </param>
    /// <param name="remedy">What the state is too far from, for the message.</param>
    /// <exception cref="TypedException">The state has another backward component than they force.</exception>
    public void RequireConsistent(double[] initial, Dense inputs, string remedy)
    {
        Dense backward = new(Split.BackwardData.Order, 1),
            terms = backward;
        foreach ((int j, Dense power) in Backward.Powers.Take(inputs.Rows).Index())
        {
            backward -= power * Dense.Column(inputs.Row(j));
            terms += power.Magnitudes() * Dense.Column(inputs.Row(j)).Magnitudes();
        }

        // Inputs that cancel leave their rounding, which a state of zero gives no measure for.
        double[] consistent = Consistent(initial, backward.Entries);
        double gap = (Dense.Column(consistent) - Dense.Column(initial)).Norm(),
            size = Math.Max(Vectorized.Norm(initial), Vectorized.Norm(consistent)),
            cancelled = (Split.Right.ColumnRange(Split.ForwardData.Order, terms.Rows).Magnitudes() * terms).Norm();
        if (gap > Math.Max(ConsistencyTolerance, Tolerance) * Math.Max(size, cancelled))
        {
            throw Failure.Invalid(
                nameof(initial),
                $"'initial' is not consistent with the first inputs: it is {Wording.Number(gap)} away from {remedy}"
            );
        }
    }
}
