using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.ContinuousDiscrete;

/// <summary>
/// Passes 1 to q are together one system in t. What the last of them can reach is its part of that system's reachable
/// subspace.
/// </summary>
internal static class PassReachability
{
    public static SubspaceVerdict<TState> Of<TState>(PassMatrices system, int passes, in Work work)
        where TState : struct, IDimension<TState>
    {
        Guard.AtLeast(passes, 1, nameof(passes));
        int n = system.Order;
        Guard.Order((int)Math.Min((passes + 1L) * (n + system.InputCount), int.MaxValue), nameof(passes));
        (Dense drift, Dense input) = Joined(system, passes);
        KrylovSubspace whole = KalmanDecomposition.InvariantHull([drift], input, work);
        int last = (passes - 1) * n;
        return ReachedSpan.Verdict<TState>(
            ReachedSpan.Of(whole.Vectors.High.ColumnRange(last, n), work),
            whole.Scales.AsSpan(last, n),
            work
        );
    }

    /// <summary>
    /// The columns stand for x(t, 1..q), then u(t, 0..q), then their rates. Where B₁ acts, the inputs are states too,
    /// and their rates steer.
    /// </summary>
    private static (Dense Drift, Dense Input) Joined(PassMatrices system, int passes)
    {
        (int n, int m) = (system.Order, system.InputCount);
        int states = passes * n,
            inputs = (passes + 1) * m;
        var rates = new Dense(states + inputs, states + (2 * inputs));
        Dense previous = new(n, rates.Columns),
            terms = previous;
        for (int pass = 0; pass < passes; pass++)
        {
            var own = new Dense(n, rates.Columns);
            void Put(Dense block, int column) => block.Block.CopyTo(own.Block.ColumnRange(column, block.Columns));
            Put(system.A2, pass * n);
            Put(Dense.Beside(system.B0, system.B2), states + (pass * m));
            Put(system.B1, states + inputs + (pass * m));
            if (pass > 0)
            {
                Put(system.A0, (pass - 1) * n);
            }

            terms = own.Magnitudes() + (system.A1.Magnitudes() * terms);
            previous = (own + (system.A1 * previous))
                .Checked("The passes")
                .WithoutNoise(Precision.DataRounding * terms);
            previous.Block.CopyTo(rates.Block.RowRange(pass * n, n));
        }

        Dense.Identity(inputs).Block.CopyTo(rates.Block.Slice(states, states + inputs, inputs, inputs));
        int order = system.B1.MaxMagnitude() == 0 ? states : states + inputs;
        return (rates.Slice(0, 0, order, order), rates.Slice(0, order, order, inputs));
    }
}
