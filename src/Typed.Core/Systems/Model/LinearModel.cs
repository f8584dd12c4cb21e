using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Rules;

namespace Typed.Systems;

/// <summary>
/// What stands behind every 1D system: an optional E, then A, B, C and D, and a time base. Its transfer function is that
/// of a forward part plus a polynomial, and every analysis is written in those terms. Without an E, the forward part is
/// the whole system and the polynomial is D.
/// </summary>
internal class LinearModel(Realization system, TimeBase time)
{
    private TransferFunction? _transfer;

    /// <summary>E, or null for the identity.</summary>
    public virtual Dense? E => null;

    /// <summary>The share of the data below which the split takes an entry for zero.</summary>
    public virtual double Tolerance => 0;

    public Realization System => system;

    public TimeBase Time => time;

    public Stability Region => time.Region;

    /// <summary>The finite poles.</summary>
    public virtual Spectrum Spectrum { get; } = new(system.A, "a", time.Region.Scaling());

    public virtual ResultCheck Check =>
        field ??= new(
            work => new(Transfer(work), Spectrum, Region, work),
            (result, work) => TransferFunction.Of(result, Region, work),
            floor: 0
        );

    public virtual ForwardPart Forward =>
        field ??= new(SizedRealization.Of(System), Spectrum, Region, Check, isComputed: false)
        {
            StabilityCheck = (work, horizon) => RequireStable(work, horizon),
        };

    /// <summary>The coefficients of the polynomial, from the constant up.</summary>
    public virtual Dense[] Polynomial => [System.D];

    /// <summary>The matrices whose exact structure fixes the zeros.</summary>
    public virtual (Dense? E, Realization System) Structure => (E, System);

    /// <summary>The size of the data behind each of their entries.</summary>
    public virtual (Dense? E, Realization System) StructureSizes => Structure;

    public SystemRoots Roots => field ??= new(this);

    public bool IsProper => Polynomial.Length == 1;

    public virtual TransferFunction Transfer(in Work work) => _transfer ??= new(System, Spectrum, work);

    /// <param name="work">Its member is named in the refusal.</param>
    /// <param name="horizon">The parameter with which that member would take any system.</param>
    public virtual void RequireStable(in Work work, string? horizon = null)
    {
        work.CheckCancellation();
        if (Spectrum.Unstable(Region, work) is { } instability)
        {
            string sentence = SystemRules.NotStable(
                work.Member ?? "This member",
                horizon,
                System.IsClosedLoop,
                instability.Pole,
                Time.IsDiscrete
            );
            throw Failure.UnstableSystem(
                "a",
                instability.IsWithinRounding
                    ? $"{sentence} (rounding the data could put it on the boundary)"
                    : sentence,
                instability.Pole
            );
        }
    }

    /// <summary>The forward part with the constant for its D, in a basis that suits a simulation.</summary>
    /// <exception cref="TypedException">The polynomial is more than a constant.</exception>
    public Realization Working() => Forward.Working().Rounded() with { D = Feedthrough() };

    /// <summary>The value at infinity.</summary>
    /// <exception cref="TypedException">The polynomial is more than a constant.</exception>
    public virtual Dense Feedthrough() =>
        IsProper
            ? Polynomial[0]
            : throw Failure.From(
                new(
                    DiagnosticIds.NotProper,
                    "e",
                    $"The system must be proper, but its transfer function holds a polynomial of degree {Polynomial.Length - 1}"
                )
            );

    /// <summary>
    /// The polynomial adds one sample of the impulse response for each coefficient. In continuous time those are impulses,
    /// whose energy is infinite.
    /// </summary>
    public double H2Norm(in Work work)
    {
        RequireStable(work.Part(0, 0.3));
        double forward = Forward.H2NormWithoutFeedthrough(work.Part(0.3, 1)),
            polynomial = Vectorized.Norm([.. Polynomial.Select(coefficient => coefficient.Norm())]);
        return polynomial == 0 || Time.IsDiscrete
            ? Guard.NoOverflow(double.Hypot(forward, polynomial), "The H2 norm")
            : double.PositiveInfinity;
    }
}
