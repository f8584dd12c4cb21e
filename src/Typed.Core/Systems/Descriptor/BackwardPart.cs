using System.Numerics;
using Typed.LinearAlgebra;
using Typed.Matrices;

namespace Typed.Systems.Descriptor;

/// <summary>The part Nx(k+1) = x(k) + Bu(k). Its state is x(k) = −Σ NʲBu(k + j), a sum that ends before the index.</summary>
internal sealed class BackwardPart(Realization system, int index)
{
    public Realization System => system;

    public int Index => index;

    /// <summary>NʲB for each j below the index.</summary>
    private Dense[] Powers => field ??= Sequence(system);

    /// <summary>CNʲB for each j below the index: minus the coefficients of the polynomial part.</summary>
    private Dense[] Coefficients => field ??= [.. Powers.Select(power => system.C * power)];

    /// <summary>The factors of Σ NʲBBᵀ(Nᵀ)ʲ and of its dual.</summary>
    public GramianFactors Factors => field ??= new(Compress(Powers), Compress(Sequence(system.Dual())));

    /// <summary>A realization of the same polynomial, with the index that its last nonzero coefficient shows.</summary>
    public BackwardPart With(Realization minimal)
    {
        double[] sizes = [.. Coefficients.Select(coefficient => coefficient.MaxMagnitude())];
        int degree = Array.FindLastIndex(sizes, size => size > 16 * Precision.Epsilon * system.Order * sizes.Max());
        int newIndex = Math.Clamp(degree + 1, Math.Min(minimal.Order, 1), minimal.Order);
        return new(newIndex == 1 ? minimal with { Drifts = [0 * minimal.A] } : minimal, newIndex);
    }

    /// <summary>Adds C(zN − I)⁻¹B = −Σ zʲCNʲB to a value of the forward part's transfer function.</summary>
    public void AddTransfer(Complex point, Dense real, Dense imaginary)
    {
        Complex power = 1;
        foreach (Dense coefficient in Coefficients)
        {
            real.Block.AddScaled(-power.Real, coefficient);
            imaginary.Block.AddScaled(-power.Imaginary, coefficient);
            power *= point;
        }
    }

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
