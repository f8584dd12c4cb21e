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

    /// <exception cref="TypedException">The state has another backward component.</exception>
    public void RequireConsistent(double[] initial, ReadOnlySpan<double> backward, string remedy)
    {
        double[] consistent = Consistent(initial, backward);
        double gap = (Dense.Column(consistent) - Dense.Column(initial)).Norm();
        if (
            gap
            > Math.Max(ConsistencyTolerance, Tolerance)
                * Math.Max(Vectorized.Norm(initial), Vectorized.Norm(consistent))
        )
        {
            throw Failure.Invalid(
                nameof(initial),
                $"'initial' is not consistent with the first inputs: it is {Wording.Number(gap)} away from {remedy}"
            );
        }
    }
}
