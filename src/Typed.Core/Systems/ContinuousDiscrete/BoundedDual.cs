using Typed.Contracts;
using Typed.LinearAlgebra;
using Typed.Matrices;

namespace Typed.Systems.ContinuousDiscrete;

/// <summary>
/// The least energy under 0 ≤ v ≤ U. The optimum is clip(Kᵀλ, 0, U), where λ maximizes a concave dual whose gradient is
/// the miss x − ∫ Kv. A damped Newton method finds it. Where the dual is unbounded, λ runs off along a direction in which
/// the target lies beyond everything that the bounds allow.
/// </summary>
/// <param name="kernel">The kernel.</param>
/// <param name="upper">The bound on each component of v.</param>
/// <param name="target">The target, in the kernel's whitened coordinates.</param>
/// <param name="work">The caller's cancellation.</param>
internal sealed class BoundedDual(SteeringKernel kernel, double[] upper, double[] target, Work work)
{
    private const int MostIterations = 200;
    private const int MostLineSteps = 60;
    private const double Converged = 1e-12;
    private const double Acceptable = 1e-9;

    /// <summary>A target that needs this many times the unconstrained input's norm is on the edge that only an impulse reaches.</summary>
    private const double Impulsive = 3e4;

    /// <summary>At this ratio, what unbounded inputs could add is within the kernel's rounding.</summary>
    private const double Impossible = 1e11;

    private readonly double _size = Vectorized.Norm(target);

    /// <summary>The optimum, or null if the iteration could neither find it nor prove that there is none.</summary>
    /// <exception cref="UnreachableTargetException">The bounds put the target out of reach.</exception>
    public ClippedInput? Solve()
    {
        ClippedInput current = At(target), best = current;
        for (int iteration = 0, stalled = 0; iteration < MostIterations && Miss(best) > Converged * _size; iteration++)
        {
            RefuseBeyond(current, Impossible);
            double[] direction = NewtonDirection(current);
            current = Search(current, direction);
            (best, stalled) = Miss(current) < 0.9 * Miss(best) ? (current, 0) : (best, stalled + 1);
            if (stalled >= 3 && Miss(best) <= Acceptable * _size)
            {
                break;
            }
        }

        RefuseBeyond(current, Impulsive);
        return Miss(best) <= Acceptable * _size ? best : null;
    }

    private ClippedInput At(double[] multiplier) => new(kernel, upper, multiplier, work);

    private double[] Gradient(ClippedInput point) => (Dense.Column(target) - Dense.Column(point.Reached)).Entries;

    private double Miss(ClippedInput point) => Vectorized.Norm(Gradient(point));

    /// <summary>Refuses if every input that reaches the target must be a given factor larger than the unconstrained optimum.</summary>
    private void RefuseBeyond(ClippedInput point, double factor)
    {
        double gap = Vectorized.Dot(point.Multiplier, target) - point.BoundedReach;
        if (gap <= 1e-11 * _size * Vectorized.Norm(point.Multiplier) * (point.BoundedReach > 0 ? 1 : 0) || gap <= factor * _size * Math.Sqrt(point.UnboundedEnergy))
        {
            return;
        }

        double[] direction = kernel.Whitening.Transpose() * point.Multiplier;
        double length = Vectorized.Norm(direction);
        Vectorized.Divide(direction, length);
        string along = $"along the direction {MatrixDisplay.Vector(direction, "G6", null)}";
        throw factor == Impossible
            ? new UnreachableTargetException($"'target' is not reachable within the bounds: {along} it is {Wording.Number(gap / length)} beyond every state that they allow", direction, gap / length)
            : new UnreachableTargetException($"'target' is not reachable within the bounds: {along} it is on the edge of what they allow, which takes an impulse to reach", direction, 0);
    }

    /// <summary>The Hessian vanishes where every input is clipped. The damping then lets λ grow a thousandfold in a step.</summary>
    private double[] NewtonDirection(ClippedInput point)
    {
        double[] gradient = Gradient(point);
        double damping = 1e-3 * Vectorized.Norm(gradient) / (Vectorized.Norm(point.Multiplier) + _size);
        Dense damped = point.Hessian.Clone();
        damped.Block.AddToDiagonal(damping + (1e-13 * damped.MaxMagnitude()));
        return Lu.Solve(damped, Dense.Column(gradient))?.Entries ?? gradient;
    }

    /// <summary>The slope of a concave function falls along a line, so bisection finds where it has mostly gone.</summary>
    private ClippedInput Search(ClippedInput start, double[] direction)
    {
        double initial = Vectorized.Dot(Gradient(start), direction), low = 0, high = 1;
        ClippedInput rising = start;
        for (int step = 0; step < MostLineSteps; step++)
        {
            double length = step == 0 ? 1 : low == 0 ? high / 4 : 0.5 * (low + high);
            ClippedInput point = At((Dense.Column(start.Multiplier) + (length * Dense.Column(direction))).Checked("The input").Entries);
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
