using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Equations;

/// <summary>
/// Gramians over a finite horizon, for any spectrum, by doubling: W(2h) = W(h) + E W(h) Eᵀ, where E advances the state
/// by h. Every term is positive semidefinite, so nothing cancels, and no step grows larger than the result.
/// </summary>
internal static class FiniteGramian
{
    /// <summary>
    /// The bound on ‖Ah‖ for the first step. The operator W → h(AW + WAᵀ) then has a norm of at most 1.
    /// </summary>
    private const double Radius = 0.5;

    /// <summary>The last power of that operator, chosen so that 1/(degree + 2)! is below the unit roundoff.</summary>
    private const int Degree = 17;

    /// <summary>
    /// Doubling, not the series, must supply the high powers of t that a long chain of integrators depends on.
    /// </summary>
    private const int LeastDoublings = 3;

    /// <summary>Overwrites a symmetric Q with ∫ exp(At) Q exp(Aᵀt) dt from 0 to the horizon.</summary>
    public static void Integrate(Block a, Block q, double horizon, in Work work)
    {
        int n = a.Rows;
        if (horizon == 0 || q.MaxMagnitude() == 0)
        {
            q.Clear();
            return;
        }

        using var scratch = Scratch.Open();
        Block step = scratch.Take(n, n),
            product = scratch.Take(n, n);
        int doublings = Math.Max(Exponential.Halvings(a, horizon, Radius), n > 4 ? LeastDoublings : 0);
        a.CopyTo(step);
        Exponential.ScaleByStep(step, horizon, doublings);
        FirstStep(step, q, product, work);

        // The integral is kept divided by the first step, so that a very short one cannot make it underflow.
        if (doublings > 0)
        {
            Block increment = scratch.Take(n, n);
            Exponential.ShortStep(a, horizon, doublings, increment, work, saveSquarings: false);
            var power = new SplitPower(increment, scratch);
            for (int done = 0; done < doublings; done++)
            {
                power.CopyTo(step);
                AddCongruence(q, step, q, product);
                if (done + 1 < doublings)
                {
                    power.Square();
                }

                work.Report((done + 7.0) / (doublings + 6));
            }
        }

        Exponential.ScaleByStep(q, horizon, doublings);
        q.Symmetrize();
        Guard.NoOverflow(q, "The Gramian");
    }

    /// <summary>Σ Aᵏ Q (Aᵀ)ᵏ for k from 0 to steps − 1, by the binary digits of the number of steps.</summary>
    public static Dense Sum(Dense a, Dense q, int steps, in Work work)
    {
        var sum = new Dense(a.Rows, a.Rows);
        var product = new Dense(a.Rows, a.Rows);
        Dense block = q.Clone();
        for (int left = steps; left > 0; left >>= 1)
        {
            if (left % 2 == 1)
            {
                Dense longer = block.Clone();
                AddCongruence(longer, a, sum, product);
                sum = longer;
            }

            if (left > 1)
            {
                AddCongruence(block, a, block, product);
                a *= a;
            }

            work.Report(1 - (Math.Log2(left) / Math.Log2(steps + 1.0)));
        }

        sum.Block.Symmetrize();
        return sum.Checked("The Gramian");
    }

    /// <summary>Overwrites Q with W(h)/h = Σ Lᵏ(Q)/(k + 1)!, where L(W) = (Ah)W + W(Ah)ᵀ, by Horner's rule.</summary>
    private static void FirstStep(Block step, Block q, Block product, in Work work)
    {
        using var scratch = Scratch.Open();
        Block given = scratch.Copy(q);
        for (int k = Degree; k >= 1; k--)
        {
            Product.Set(product, step, q, 1.0 / (k + 1));
            product.TransposeTo(q);
            q.AddScaled(1, product);
            q.AddScaled(1, given);
            work.CheckCancellation();
        }
    }

    /// <summary>target += E W Eᵀ. The target may be W.</summary>
    private static void AddCongruence(Block target, Block e, Block w, Block product)
    {
        Product.Set(product, e, w);
        Product.Add(target, product, e.Transposed);
    }
}
