using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;
using Typed.Rules;

namespace Typed.Systems.ContinuousDiscrete;

/// <summary>
/// The least energy under 0 ≤ v ≤ U. The optimum is clip(Kᵀλ, 0, U), where λ maximizes a concave dual whose gradient is
/// the miss x − ∫ Kv. A damped Newton method finds it. Where the dual is unbounded, λ runs off along a direction in
/// which the target lies beyond everything that the bounds allow.
/// </summary>
/// <param name="kernel">The kernel.</param>
/// <param name="upper">The bound on each component of v.</param>
/// <param name="state">The target.</param>
/// <param name="work">The caller's cancellation.</param>
internal sealed class BoundedDual(SteeringKernel kernel, double[] upper, double[] state, Work work)
{
    private const int MostIterations = 200;
    private const int MostLineSteps = 60;

    /// <summary>The relative miss at which the search stops, since the kernel is known no better.</summary>
    private const double Converged = 1e-12;

    /// <summary>The relative miss with which a search that has stalled still counts as landed.</summary>
    private const double Acceptable = 1e-9;

    /// <summary>
    /// Once every input that reaches the target must be this many times the unconstrained one, a proof is looked for.
    /// </summary>
    private const double Suspicious = 100;

    /// <summary>At this ratio, what unbounded inputs could add is within the kernel's rounding.</summary>
    private const double Impossible = 1e11;

    /// <summary>A gap below this fraction of its own terms is rounding, and proves nothing.</summary>
    private const double GapRounding = 1e-11;

    /// <summary>
    /// Neighbouring spikes have nearly the same direction. This keeps their normal equations regular.
    /// </summary>
    private const double SpikeRidge = 1e-8;

    /// <summary>The reciprocal of the most that λ grows in one step.</summary>
    private const double Damping = 1e-3;

    /// <summary>
    /// Keeps the Hessian regular to working precision once the damping has vanished with the gradient.
    /// </summary>
    private const double HessianRidge = 1e-13;

    /// <summary>The target in the kernel's whitened coordinates, in which the iteration works.</summary>
    private readonly double[] _target = kernel.WhitenTarget(state);

    private double Size => Vectorized.Norm(_target);

    /// <summary>The optimum, or null if the iteration could neither find it nor prove that there is none.</summary>
    /// <exception cref="UnreachableTargetException">The bounds put the target out of reach.</exception>
    public ClippedInput? Solve()
    {
        ClippedInput current = At(_target),
            best = current;
        for (int iteration = 0, stalled = 0; iteration < MostIterations && Miss(best) > Converged; iteration++)
        {
            RefuseIfProven(Excess(current) is > Suspicious and < Impossible ? Retreat(current) : current);
            double[] direction = NewtonDirection(current);
            current = Search(current, direction);
            (best, stalled) = Miss(current) < 0.9 * Miss(best) ? (current, 0) : (best, stalled + 1);
            if (stalled >= 3 && Miss(best) <= Acceptable)
            {
                break;
            }
        }

        if (Miss(best) <= Acceptable)
        {
            return best;
        }

        if (Excess(current) > Suspicious)
        {
            throw Refusal(current, "on the edge of what they allow, which only an impulse reaches", 0);
        }

        return null;
    }

    private ClippedInput At(double[] multiplier) => new(kernel, upper, multiplier, work);

    private double[] Gradient(ClippedInput point) => (Dense.Column(_target) - Dense.Column(point.Reached)).Entries;

    /// <summary>The relative miss of the whole or of the component that is furthest off for its own size.</summary>
    private double Miss(ClippedInput point)
    {
        double[] gradient = Gradient(point);
        double ofComponents = kernel.Miss(state, gradient, Array.ConvertAll(point.Energies, Math.Sqrt));
        return Math.Max(Vectorized.Norm(gradient) / Math.Max(Size, Precision.Tiny), ofComponents);
    }

    private double Terms(ClippedInput point) =>
        Vectorized.Dot(
            Array.ConvertAll(kernel.Whitening.Transpose() * point.Multiplier, Math.Abs),
            Array.ConvertAll(state, Math.Abs)
        ) + Math.Abs(point.BoundedReach);

    /// <summary>How far λᵀx is beyond what the bounded channels can give.</summary>
    private double Gap(ClippedInput point) => Vectorized.Dot(point.Multiplier, _target) - point.BoundedReach;

    /// <summary>
    /// A lower bound on the norm of any input that reaches the target, over that of the unconstrained optimum.
    /// </summary>
    private double Excess(ClippedInput point) =>
        Gap(point) <= GapRounding * Terms(point) ? 0 : Gap(point) / (Size * Math.Sqrt(point.UnboundedEnergy));

    private void RefuseIfProven(ClippedInput point)
    {
        if (Excess(point) >= Impossible)
        {
            double distance = Gap(point) / Vectorized.Norm(kernel.Whitening.Transpose() * point.Multiplier);
            throw Refusal(point, $"{Wording.Number(distance)} beyond every state that they allow", distance);
        }
    }

    private UnreachableTargetException Refusal(ClippedInput point, string where, double distance)
    {
        double[] direction = kernel.Whitening.Transpose() * point.Multiplier;
        Vectorized.Divide(direction, Vectorized.Norm(direction));
        return new(
            $"'target' is not reachable within the bounds: along the direction {MatrixDisplay.Vector(direction, "G6", null)} it is {where}",
            direction,
            distance
        );
    }

    /// <summary>
    /// A proof needs Kᵀλ ≤ 0 on the unbounded channels, and the iterates only approach that: they keep ever thinner
    /// spikes. This moves λ back along the least direction that lowers all the spikes alike, by twice their height.
    /// </summary>
    private ClippedInput Retreat(ClippedInput point)
    {
        for (
            int attempt = 0;
            attempt < 4 && point.UnboundedDirections.Count > 0 && Excess(point) is > 0 and < Impossible;
            attempt++
        )
        {
            var spikes = new Dense(
                point.UnboundedDirections.Count,
                _target.Length,
                [.. point.UnboundedDirections.SelectMany(direction => direction)]
            );
            double height = Vectorized.MaxMagnitude(spikes * point.Multiplier);
            Dense normal = spikes.Transpose().Gram();
            normal.Block.AddToDiagonal(SpikeRidge * spikes.Rows);
            Dense? step = Lu.Solve(normal, spikes.Transpose() * Dense.Generate(spikes.Rows, 1, (_, _) => 2 * height));
            point = step is null ? point : At((Dense.Column(point.Multiplier) - step).Entries);
        }

        return point;
    }

    /// <summary>
    /// The Hessian vanishes where every input is clipped. The damping then lets λ grow a thousandfold in a step.
    /// </summary>
    private double[] NewtonDirection(ClippedInput point)
    {
        double[] gradient = Gradient(point);
        double damping = Damping * Vectorized.Norm(gradient) / (Vectorized.Norm(point.Multiplier) + Size);
        Dense damped = point.Hessian.Clone();
        damped.Block.AddToDiagonal(damping + (HessianRidge * damped.MaxMagnitude()));
        return Lu.Solve(damped, Dense.Column(gradient))?.Entries ?? gradient;
    }

    /// <summary>
    /// The slope of a concave function falls along a line, so bisection finds where it has mostly gone.
    /// </summary>
    private ClippedInput Search(ClippedInput start, double[] direction)
    {
        double initial = Vectorized.Dot(Gradient(start), direction),
            low = 0,
            high = 1;
        ClippedInput rising = start;
        for (int step = 0; step < MostLineSteps; step++)
        {
            double length =
                step == 0 ? 1
                : low == 0 ? high / 4
                : 0.5 * (low + high);
            ClippedInput point = At(
                (Dense.Column(start.Multiplier) + (length * Dense.Column(direction))).Checked("The input").Entries
            );
            double slope = Vectorized.Dot(Gradient(point), direction);
            if (slope >= -0.1 * initial && (step == 0 || slope <= 0.5 * initial))
            {
                return point;
            }

            (low, high, rising) = slope > 0 ? (length, high, point) : (low, length, rising);
        }

        return rising;
    }
}
