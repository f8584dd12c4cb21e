using Typed.Integration;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Printing;

namespace Typed;

/// <summary>
/// The least-energy input of an Attasi system: u(t₁, t₂) = BᵀΦ₂ᵀΦ₁ᵀλ, with each Φ running from that point to the far
/// corner.
/// </summary>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
public sealed class AttasiSteering<TInput>
    where TInput : struct, IDimension<TInput>
{
    private readonly Interval _time1;
    private readonly Interval _time2;
    private readonly Evaluator _evaluate;

    internal AttasiSteering(Interval time1, Interval time2, double energy, Evaluator evaluate) =>
        (_time1, _time2, Energy, _evaluate) = (time1, time2, energy, evaluate);

    internal delegate Block Evaluator(double time1, double time2, Scratch scratch);

    /// <summary>∬ uᵀu dt₁ dt₂.</summary>
    public double Energy { get; }

    /// <summary>The input at a point of the region.</summary>
    public TInput Input(double time1, double time2)
    {
        Signals.Within(time1, _time1.Start, _time1.End, nameof(time1));
        Signals.Within(time2, _time2.Start, _time2.End, nameof(time2));
        using var scratch = Scratch.Open();
        return Vectors.Result<TInput>(_evaluate(time1, time2, scratch).Entries, "The input");
    }

    /// <summary>The figures of the solution. Its input is a function, and has no text.</summary>
    public override string ToString() => Display.Members(nameof(AttasiSteering<>), (nameof(Energy), Energy));
}
