using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Equations;

/// <summary>
/// The stabilizing solution of a Riccati equation. Doubling finds it, and Newton's method (Kleinman; Hewer), with the
/// residual in doubled precision, refines it until only its own rounding is left. The last Newton step is the check: it
/// measures the error, and it converges only if the closed loop is stable. Only a refusal allocates.
/// </summary>
internal readonly ref struct RiccatiSolver
{
    /// <summary>
    /// A correction below this, relative to each entry's own scale, leaves a next one below rounding.
    /// </summary>
    private const double Settled = 1e-13;

    /// <summary>Where the corrections stop shrinking, they must be below this.</summary>
    private const double Accuracy = 1e-10;

    /// <summary>Far from the solution, a Newton step only halves the error.</summary>
    private const int MostSteps = 80;

    /// <summary>The times that doubling may start again from its own result.</summary>
    private const int MostRestarts = 3;

    /// <summary>A closed loop that dies out within so many doublings is far from the boundary.</summary>
    private const int FewDoublings = 20;

    /// <summary>Keeps the rate of the Cayley transform off the poles of A.</summary>
    private const double Detuning = 1.1893;

    /// <summary>Newton's method is sure to converge while its second term is below a quarter of its first.</summary>
    private const double KantorovichRatio = 0.25;

    private readonly RiccatiEquation _equation;
    private readonly RiccatiDefect _defect;
    private readonly Block _correction;
    private readonly Work _work;
    private readonly double _rate;

    private RiccatiSolver(RiccatiEquation equation, Scratch scratch, in Work work)
    {
        _equation = equation;
        _defect = new(equation.Order, equation.InputCount, scratch);
        _correction = scratch.Take(equation.Order, equation.Order);
        _work = work;
        _rate = equation.IsDiscrete ? 0 : Detuning * MeanRate();
    }

    /// <summary>Where doubling starts, from the cheapest way to the safest.</summary>
    private enum Start
    {
        /// <summary>It fails for a singular R, and for an unstable mode that Q does not see.</summary>
        Zero,

        /// <summary>The residual may be indefinite, and then rounding can spoil a solution that is singular.</summary>
        Identity,

        /// <summary>
        /// The identity, with Q raised until the residual is definite. That gives a stabilizing gain wherever there is one, and leaves
        /// more to Newton's method.
        /// </summary>
        Raised,
    }

    private static ReadOnlySpan<Start> Starts => [Start.Zero, Start.Identity, Start.Raised];

    /// <summary>Writes X and K.</summary>
    /// <exception cref="TypedException">There is no stabilizing solution, or it cannot be found.</exception>
    public static void Solve(RiccatiEquation equation, RiccatiRole role, Block x, Block gain, in Work work)
    {
        using var scratch = Scratch.Open();
        var solver = new RiccatiSolver(equation, scratch, work);
        double least = 1;
        foreach (Start start in Starts)
        {
            x.Clear();
            x.AddToDiagonal(start == Start.Zero ? 0 : 1);
            double error = solver.Converge(x, start, out bool wasEasy);
            least = double.MinNumber(least, error);
            if (error <= Accuracy)
            {
                if (
                    !wasEasy
                    && solver.CouldRoundingDestroy(x)
                    && RiccatiRefusal.Find(equation, role, work) is { } cause
                )
                {
                    throw cause;
                }

                solver.FinishGain(gain);
                equation.Unscale(x, gain);
                Guard.NoOverflow(x, "The solution");
                Guard.NoOverflow(gain, "The gain");
                return;
            }
        }

        throw RiccatiRefusal.Find(equation, role, work)
            ?? new AccuracyException("The Riccati equation is too ill-conditioned to be solved", Accuracy, least);
    }

    /// <summary>
    /// The largest change of an entry, over the geometric mean of the diagonal in its row and column.
    /// </summary>
    private static double RelativeSize(Block change, Block x)
    {
        using var scratch = Scratch.Open();
        Span<double> scales = scratch.Take(x.Rows);
        double floor = Math.Max(Precision.Epsilon * x.MaxMagnitude(), Precision.Tiny),
            largest = 0;
        for (int i = 0; i < x.Rows; i++)
        {
            scales[i] = Math.Sqrt(Math.Max(Math.Abs(x[i, i]), floor));
            for (int j = 0; j <= i; j++)
            {
                largest = Math.Max(
                    largest,
                    Math.Abs(change[i, j]) / Math.Max(scales[i] * scales[j], Math.Abs(x[i, j]))
                );
            }
        }

        return largest;
    }

    /// <summary>
    /// Improves X, and returns the relative size of the last correction, or NaN if the loop is not stable.
    /// </summary>
    private double Converge(Block x, Start start, out bool wasEasy)
    {
        wasEasy = false;
        double previous = double.PositiveInfinity;
        for (int step = 0, restarts = 0; step < MostSteps && _equation.TryFindDefect(x, _defect); step++)
        {
            _defect.Residual.CopyTo(_correction);
            if (step == 0 || SolveDefect(_correction, isLinear: true) is not { } doublings)
            {
                _defect.Residual.CopyTo(_correction);
                _correction.AddToDiagonal(
                    step == 0 && start == Start.Raised ? 2 * Vectorized.Norm(_correction.Entries) : 0
                );
                if (restarts++ > MostRestarts || SolveDefect(_correction, isLinear: false) is null)
                {
                    break;
                }

                x.AddScaled(1, _correction);
                continue;
            }

            x.AddScaled(1, _correction);
            double change = RelativeSize(_correction, x);
            if (change <= Settled || (change <= Accuracy && change >= previous) || step == MostSteps - 1)
            {
                wasEasy = step == 1 && doublings <= FewDoublings;
                return change;
            }

            previous = change;
        }

        return double.NaN;
    }

    /// <summary>Overwrites a residual with its correction. Without the quadratic term, that is Newton's step.</summary>
    private int? SolveDefect(Block residual, bool isLinear)
    {
        using var scratch = Scratch.Open();
        Block drift = scratch.Copy(_defect.ClosedLoop),
            spread = isLinear ? default : _equation.Spread(_defect, scratch);
        return _equation.IsDiscrete || Doubling.TryMakeDiscrete(drift, spread, residual, _rate)
            ? Doubling.Solve(drift, spread, residual, _work)
            : null;
    }

    /// <summary>The gain of the corrected X, whose own rounding would cost it digits under cheap control.</summary>
    private void FinishGain(Block gain)
    {
        using var scratch = Scratch.Open();
        _defect.GainResidual.CopyTo(gain);
        Product.Add(
            gain,
            _equation.B.Transposed,
            _equation.IsDiscrete ? scratch.Multiply(_correction, _defect.ClosedLoop) : _correction
        );
        Lu.TrySolve(_defect.Weight, gain);
        gain.AddScaled(1, _defect.Gain);
    }

    /// <summary>
    /// The geometric mean of the magnitudes of the closed-loop poles, from the determinant of the Hamiltonian matrix.
    /// </summary>
    private double MeanRate()
    {
        int n = _equation.Order;
        using var scratch = Scratch.Open();
        if (!_equation.TryFindDefect(scratch.Zero(n, n), _defect))
        {
            return 0;
        }

        Block hamiltonian = scratch.Take(2 * n, 2 * n);
        _defect.ClosedLoop.CopyTo(hamiltonian.Slice(0, 0, n, n));
        _equation.Spread(_defect, scratch).CopyTo(hamiltonian.Slice(0, n, n, n));
        _defect.Residual.CopyTo(hamiltonian.Slice(n, 0, n, n));
        _defect.ClosedLoop.TransposeTo(hamiltonian.Slice(n, n, n, n));
        hamiltonian.Slice(n, n, n, n).Scale(-1);
        (double mantissa, int exponent) = Lu.ScaledDeterminant(hamiltonian);
        return double.Exp2((Math.Log2(Math.Abs(mantissa)) + exponent) / (2 * n));
    }

    /// <summary>
    /// Whether other roundings of A and Q might leave no stabilizing solution: they change X by as much as itself, or
    /// the second-order term of that change rivals the first.
    /// </summary>
    private bool CouldRoundingDestroy(Block x)
    {
        int n = _equation.Order;
        using var scratch = Scratch.Open();
        Block rounding = scratch.Take(n, n);
        Scatter.Fill(rounding.Entries);
        for (int k = 0; k < n * n; k++)
        {
            rounding.Entries[k] *= Precision.DataRounding * _equation.A.Entries[k];
        }

        Block first = scratch.Multiply(
            _equation.IsDiscrete ? scratch.Multiply(_defect.ClosedLoop.Transposed, x) : x,
            rounding
        );
        first.Symmetrize();
        for (int i = 0; i < n; i++)
        {
            first[i, i] += Precision.DataRounding * Math.Abs(_equation.Q[i, i]);
        }

        if (SolveDefect(first, isLinear: true) is null)
        {
            return true;
        }

        Block second = scratch.Multiply(scratch.Multiply(first, _equation.Spread(_defect, scratch)), first);
        return SolveDefect(second, isLinear: true) is null
            || RelativeSize(first, x) > KantorovichRatio
            || second.MaxMagnitude() > KantorovichRatio * first.MaxMagnitude();
    }
}
