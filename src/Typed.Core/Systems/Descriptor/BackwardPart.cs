using Typed.LinearAlgebra;
using Typed.Matrices;

namespace Typed.Systems.Descriptor;

/// <summary>The part Nx(k+1) = x(k) + Bu(k). Its state is x(k) = −Σ NʲBu(k + j), a sum that ends before the index.</summary>
internal sealed class BackwardPart(Realization system, int index, Uncertainty? errors)
{
    private const double Accuracy = 1e-10;

    public Realization System => system;

    public int Index => index;

    /// <summary>The balanced form of the minimal realization, and its transformation.</summary>
    /// <exception cref="AccuracyException">A Hankel value is lost in rounding, though its state is needed.</exception>
    public (BackwardPart Part, SquareRootBalance Balance) Balanced()
    {
        var balance = SquareRootBalance.Compute(system, Factors, errors, default, Minimal(0, default).System.Order);
        (BackwardPart part, double change) = Adopt(balance.System);
        return change <= Accuracy ? (part, balance) : throw new AccuracyException("The backward part is too close to one of lower order to be balanced", Accuracy, change);
    }

    /// <summary>
    /// The minimal realization. A small last coefficient can make a state look negligible, though N is not nilpotent
    /// without it. So a state is dropped only if the polynomial stays the same, or if the caller's tolerance says so.
    /// </summary>
    public BackwardPart Minimal(double tolerance, in Work work)
    {
        foreach (double attempt in (ReadOnlySpan<double>)[tolerance, 1e-14])
        {
            (BackwardPart part, double change) = Adopt(system.Minimal(attempt, errors, work.Quiet));
            if (change <= Math.Max(Accuracy, 100 * tolerance))
            {
                return part;
            }
        }

        return this;
    }

    /// <summary>NʲB for each j below the index.</summary>
    private Dense[] Powers => field ??= Sequence(system);

    /// <summary>CNʲB for each j below the index: minus the coefficients of the polynomial part.</summary>
    private Dense[] Coefficients => field ??= [.. Powers.Select(power => system.C * power)];

    /// <summary>The factors of Σ NʲBBᵀ(Nᵀ)ʲ and of its dual.</summary>
    public GramianFactors Factors => field ??= new(Compress(Powers), Compress(Sequence(system.Dual())));

    /// <summary>The states at the first steps, as rows, from enough rows of inputs.</summary>
    public Dense States(Dense inputs, int steps)
    {
        var states = new Dense(steps, system.Order);
        for (int j = 0; j < index; j++)
        {
            Product.Add(states, inputs.Block.RowRange(j, steps), Powers[j].Transposed, -1);
        }

        return states;
    }

    /// <summary>Another realization, with the index that the last nonzero coefficient shows, and by how much its polynomial differs beyond noise.</summary>
    private (BackwardPart Part, double Change) Adopt(Realization other)
    {
        double[] sizes = [.. Coefficients.Select(coefficient => coefficient.MaxMagnitude())];
        double noise = errors is null
            ? 16 * Precision.Epsilon * system.Order * Powers.Select(power => (system.C.Magnitudes() * power.Magnitudes()).MaxMagnitude()).DefaultIfEmpty().Max()
            : errors.Noise * Vectorized.Norm(errors.InputSizes) * Vectorized.Norm(errors.OutputSizes);
        int newIndex = Math.Clamp(Array.FindLastIndex(sizes, size => size > noise) + 1, Math.Min(other.Order, 1), other.Order);
        var part = new BackwardPart(newIndex == 1 ? other with { Drifts = [0 * other.A] } : other, newIndex, null);
        double change = Coefficients.Select((coefficient, j) => (j < newIndex ? coefficient - part.Coefficients[j] : coefficient).MaxMagnitude()).DefaultIfEmpty().Max();
        return (part, change <= noise ? 0 : change / Vectorized.MaxMagnitude(sizes));
    }

    private Dense Compress(Dense[] blocks) =>
        blocks.Chunk(Math.Max(1, system.Order / Math.Max(1, blocks.FirstOrDefault()?.Columns ?? 1)))
            .Aggregate(new Dense(system.Order, system.Order), (factor, chunk) => Lq.Compress(chunk.Aggregate(factor, Dense.Beside)));

    private Dense[] Sequence(Realization of)
    {
        var powers = new Dense[index];
        for (int j = 0; j < index; j++)
        {
            powers[j] = j == 0 ? of.B : (of.A * powers[j - 1]).Checked("The backward part");
        }

        return powers;
    }
}
