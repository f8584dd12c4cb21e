using System.Numerics;
using Typed.Printing;

namespace Typed;

/// <summary>The poles of a loop kL under unity negative feedback, as the gain k rises.</summary>
public sealed record RootLocus
{
    internal RootLocus(
        IEnumerable<double> gains,
        IEnumerable<IEnumerable<Complex>> branches,
        IEnumerable<LocusCrossing> crossings
    )
    {
        Gains = gains.ToValueList();
        Branches = branches.Select(IReadOnlyList<Complex> (branch) => branch.ToValueList()).ToValueList();
        Crossings = crossings.ToValueList();
    }

    /// <summary>The gains, rising.</summary>
    public IReadOnlyList<double> Gains { get; }

    /// <summary>For each pole, its place at each gain. It is infinite at a gain where the loop has fewer poles.</summary>
    public IReadOnlyList<IReadOnlyList<Complex>> Branches { get; }

    /// <summary>Every positive gain at which a branch crosses the stability boundary, rising.</summary>
    public IReadOnlyList<LocusCrossing> Crossings { get; }

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(RootLocus),
            (nameof(Gains), Gains),
            (nameof(Branches), Branches),
            (nameof(Crossings), Crossings)
        );
}

/// <summary>A gain at which the closed loop has a pole on the stability boundary.</summary>
/// <param name="Gain">The gain.</param>
/// <param name="Frequency">The pole's frequency. It is infinite for a branch that passes through infinity.</param>
public sealed record LocusCrossing(double Gain, double Frequency)
{
    /// <summary>The values as people read them.</summary>
    public override string ToString() =>
        Display.Members(nameof(LocusCrossing), (nameof(Gain), Gain), (nameof(Frequency), Frequency));
}
