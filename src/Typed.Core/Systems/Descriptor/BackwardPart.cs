using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Descriptor;

/// <summary>
/// The part Nx(k+1) = x(k) + Bu(k). Its state is x(k) = −Σ NʲBu(k + j), a sum that ends before the index. In continuous
/// time it is Nẋ = x + Bu, and derivatives stand for the later inputs.
/// </summary>
/// <param name="data">N, B and C.</param>
/// <param name="index">The least power of N that counts as zero.</param>
/// <param name="region">Tells the kind of time.</param>
/// <param name="missOfWhole">
/// How far the whole system is from the caller's, over what a tolerance allows, with another part in place of this one.
/// </param>
internal sealed class BackwardPart(
    SizedRealization data,
    int index,
    Stability region,
    Func<BackwardPart, double, Work, double>? missOfWhole = null
)
{
    /// <summary>How far a coefficient of the polynomial may change, relative to the largest.</summary>
    private const double Accuracy = 1e-10;

    /// <summary>With a caller's tolerance, it may change by this many times that.</summary>
    private const double ToleranceFactor = 100;

    public Realization System { get; } = data.Values.Rounded();

    public int Index => index;

    /// <summary>The factors of Σ NʲBBᵀ(Nᵀ)ʲ and of its dual.</summary>
    public GramianFactors Factors => field ??= new(Compress(Powers), Compress(Sequence(System.Dual())));

    /// <summary>The number of coefficients of the polynomial part, up to the last that is above the noise.</summary>
    public int CoefficientCount =>
        1 + Enumerable.Range(0, index).LastOrDefault(j => !Coefficients[j].IsWithin(Noise[j]), -1);

    /// <summary>NʲB for each j below the index.</summary>
    public Dense[] Powers => field ??= Sequence(System);

    /// <summary>CNʲB for each j below the index: minus the coefficients of the polynomial part.</summary>
    private Dense[] Coefficients => field ??= [.. Powers.Select(power => System.C * power)];

    /// <summary>What the data's rounding can put in each entry of each coefficient.</summary>
    private Dense[] Noise => field ??= CoefficientNoise();

    /// <summary>
    /// A small last coefficient can make a state look negligible, though N is not nilpotent without it. So the
    /// polynomial judges each drop too.
    /// </summary>
    public KalmanDecomposition Decompose(Work work) => new(data, (part, tolerance) =>
        {
            BackwardPart other = Adopt(part);
            return Math.Max(
                Change(other) / Math.Max(Accuracy, ToleranceFactor * tolerance),
                missOfWhole?.Invoke(other, tolerance, work) ?? 0
            );
        });

    public BackwardPart Minimal(double tolerance, in Work work) =>
        Adopt(Decompose(work).Minimal(tolerance, work.Quiet).System.Rounded());

    /// <summary>The balanced form of the minimal realization, and its transformation.</summary>
    /// <exception cref="AccuracyException">A Hankel value is lost in rounding, though its state is needed.</exception>
    public (BackwardPart Part, SquareRootBalance Balance) Balanced(in Work work)
    {
        SquareRootBalance? balance = SquareRootBalance.OfEveryState(
            Decompose(work).Minimal(0, work.Quiet),
            Factors,
            work.Quiet
        );
        BackwardPart? part = balance is null ? null : Adopt(balance.System);
        double change = part is null ? 1 : Change(part);
        return change <= Accuracy
            ? (part!, balance!)
            : throw new AccuracyException(
                "The backward part is too close to one of lower order to be balanced",
                Accuracy,
                change
            );
    }

    /// <summary>The states at the first steps, as rows, from enough rows of inputs.</summary>
    public Dense States(Dense inputs, int steps)
    {
        var states = new Dense(steps, System.Order);
        for (int j = 0; j < index; j++)
        {
            Product.Add(states, inputs.Block.RowRange(j, steps), Powers[j].Transposed, -1);
        }

        return states;
    }

    /// <summary>
    /// The coefficients of D − Σ zʲCNʲB, from the constant up. An entry that is only the rounding of the data is zero.
    /// </summary>
    public Dense[] Polynomial(Dense d) =>
        [
            .. Enumerable
                .Range(0, Math.Max(CoefficientCount, 1))
                .Select(j => j == index ? d : ((j == 0 ? d : 0 * d) - Coefficients[j]).WithoutNoise(Noise[j])),
        ];

    /// <summary>The greatest j for which NʲB is more than the rounding of the data, or 0.</summary>
    public int HighestPower()
    {
        int highest = 0;
        Dense terms = data.Sizes.B;
        for (int j = 1; j < index; j++)
        {
            terms = (System.A.Magnitudes() * terms) + (data.Sizes.A * Powers[j - 1].Magnitudes());
            highest = Powers[j].IsWithin(Precision.DataRounding * terms) ? highest : j;
        }

        return highest;
    }

    /// <summary>Another realization, with the index that the last coefficient above the noise shows.</summary>
    private BackwardPart Adopt(Realization other)
    {
        int newIndex =
            other.Order == System.Order ? index : Math.Clamp(CoefficientCount, Math.Min(other.Order, 1), other.Order);
        return new(
            SizedRealization.Of(newIndex == 1 ? other with { Drifts = [0 * other.A] } : other),
            newIndex,
            region
        );
    }

    /// <summary>
    /// By how much another part's polynomial differs beyond the noise, relative to the largest coefficient. In
    /// continuous time each has its own unit, and so is its own measure.
    /// </summary>
    private double Change(BackwardPart other)
    {
        Dense[] differences =
        [
            .. Coefficients.Select(
                (coefficient, j) => j < other.Index ? coefficient - other.Coefficients[j] : coefficient
            ),
        ];
        double Size(int j) =>
            region == Stability.Schur
                ? Coefficients.Max(coefficient => coefficient.MaxMagnitude())
                : Coefficients[j].MaxMagnitude();
        return differences
            .Select((difference, j) => difference.IsWithin(Noise[j]) ? 0 : difference.MaxMagnitude() / Size(j))
            .DefaultIfEmpty()
            .Max();
    }

    /// <summary>To first order, CNʲB changes by δC · NʲB + CNʲ · δB + Σ CNⁱ · δN · Nʲ⁻¹⁻ⁱB.</summary>
    private Dense[] CoefficientNoise()
    {
        var noise = new Dense[index];
        Dense[] outputs = [.. Sequence(System.Dual()).Select(power => power.Transpose().Magnitudes())];
        Dense[] throughDrift = [.. Powers.Select(power => data.Sizes.A * power.Magnitudes())];
        for (int j = 0; j < index; j++)
        {
            Dense terms = (data.Sizes.C * Powers[j].Magnitudes()) + (outputs[j] * data.Sizes.B);
            for (int i = 0; i < j; i++)
            {
                Product.Add(terms, outputs[i], throughDrift[j - 1 - i]);
            }

            noise[j] = Precision.DataRounding * terms;
        }

        return noise;
    }

    private Dense Compress(Dense[] blocks) =>
        blocks
            .Chunk(Math.Max(1, System.Order / Math.Max(1, blocks.FirstOrDefault()?.Columns ?? 1)))
            .Aggregate(new Dense(System.Order, System.Order), (factor, chunk) =>
                Lq.Compress(chunk.Aggregate(factor, Dense.Beside))
            );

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
