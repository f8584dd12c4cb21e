using System.Collections.Immutable;
using Typed.Rules;

namespace Typed.Analyzers.Evaluation;

/// <summary>
/// The matrices of connected systems and of transfer functions, as far as they are known, so that a loop's stability
/// can be judged. A matrix that cannot be worked out is null.
/// </summary>
internal static class KnownSystems
{
    /// <summary>Covers the rounding by which the run time's own realization differs from a companion form.</summary>
    private const double Blur = 1e-13;

    private static readonly KnownNumber One = KnownNumber.Exact(1);

    public static SystemValue Series(SystemValue first, SystemValue next) =>
        Joined(
            first,
            next,
            first["a"]?.BlockDiagonal(next["a"], below: next["b"]?.Times(first["c"]) ?? Blank(next["a"], first["a"])),
            first["b"]?.Above(next["b"]?.Times(first["d"])),
            next["d"]?.Times(first["c"])?.Beside(next["c"]),
            next["d"]?.Times(first["d"])
        );

    public static SystemValue Parallel(SystemValue first, SystemValue other) =>
        Joined(
            first,
            other,
            first["a"]?.BlockDiagonal(other["a"]),
            first["b"]?.Above(other["b"]),
            first["c"]?.Beside(other["c"]),
            first["d"]?.Plus(other["d"])
        );

    /// <summary>
    /// As the run time does it, on the two systems in series. With no second one, the feedback is unity.
    /// </summary>
    public static SystemValue Feedback(SystemValue forward, SystemValue? back)
    {
        SystemValue open = back is null ? forward : Series(forward, back);
        KnownMatrix? identity = open["d"]?.Identity(),
            fromReference = open["d"] is { IsZero: true }
                ? identity
                : MatrixFunctions.Inverse(open["d"]?.Plus(identity)),
            fromState = fromReference?.Times(open["c"]?.Map(entry => -entry)),
            output = back is null
                ? forward["c"]
                : forward["c"]?.Beside(Blank(forward["c"], back["a"])?.Map(_ => default));
        return Joined(
            open,
            open,
            open["a"]?.Plus(open["b"]?.Times(fromState)),
            open["b"]?.Times(fromReference),
            output?.Plus(forward["d"]?.Times(fromState)),
            forward["d"]?.Times(fromReference)
        );
    }

    public static SystemValue StateFeedback(SystemValue system, KnownMatrix? gain)
    {
        KnownMatrix? negative = system.HasOwnBasis ? gain?.Map(entry => -entry) : null;
        return Joined(
            system,
            system,
            system["a"]?.Plus(system["b"]?.Times(negative)),
            system["b"],
            system["c"]?.Plus(system["d"]?.Times(negative)),
            system["d"]
        );
    }

    public static SystemValue ObserverController(SystemValue plant, KnownMatrix? feedback, KnownMatrix? observer)
    {
        SystemValue closed = StateFeedback(plant, feedback);
        return Joined(
            plant,
            plant,
            closed["a"]?.Plus(observer?.Times(closed["c"])?.Map(entry => -entry)),
            observer,
            feedback,
            Blank(feedback, observer)?.Map(_ => default)
        );
    }

    /// <summary>With M = (α − A)⁻¹, the matrices are I + 2MA, 2MB, αCM and D + CMB.</summary>
    public static SystemValue Tustin(SystemValue system, KnownNumber rate)
    {
        KnownMatrix? a = system["a"],
            inverse = MatrixFunctions.Inverse(a?.Identity()?.Map(entry => entry * rate)?.Plus(a.Map(entry => -entry))),
            input = inverse?.Times(system["b"]);
        return Joined(
            system,
            system,
            inverse?.Times(a)?.Map(entry => entry + entry)?.Plus(a?.Identity()),
            input?.Map(entry => entry + entry),
            system["c"]?.Times(inverse)?.Map(entry => rate * entry),
            system["d"]?.Plus(system["c"]?.Times(input))
        ) with
        {
            IsDiscrete = true,
            Unsampled = system,
        };
    }

    /// <summary>
    /// The companion form, for a denominator whose first coefficient is not zero. A plain gain gets one stable state
    /// that is cut off from the rest, since a known matrix cannot be empty.
    /// </summary>
    public static SystemValue OfPolynomials(KnownNumber[] numerator, KnownNumber[] denominator, bool discrete)
    {
        int n = denominator.Length - 1,
            states = Math.Max(n, 1);
        KnownNumber[] top = [.. new KnownNumber[n + 1 - numerator.Length], .. numerator];
        KnownNumber Monic(KnownNumber coefficient) =>
            coefficient.IsExactlyZero ? coefficient : Blurred(coefficient / denominator[0]);
        KnownNumber direct = Monic(top[0]),
            idle = KnownNumber.Exact(discrete ? 0 : -1);
        return new(Named(KnownMatrix.Create(states, states, (i, j) => n == 0 ? idle
                    : i == 0 ? -Monic(denominator[j + 1])
                    : i == j + 1 ? One
                    : default), KnownMatrix.Create(states, 1, (i, _) => i == 0 && n > 0 ? One : default), KnownMatrix.Create(1, states, (_, j) => n == 0 ? default : Monic(top[j + 1]) - (direct * Monic(denominator[j + 1]))), KnownMatrix.Create(1, 1, (_, _) => direct))) { IsDiscrete = discrete, HasOwnBasis = false };
    }

    /// <summary>The real parts of the coefficients of gain · ∏(s − root).</summary>
    public static KnownNumber[] WithRoots(IEnumerable<ComplexNumber> roots, KnownNumber gain)
    {
        ComplexNumber zero = new(default, default);
        ComplexNumber[] product = [new(gain, default)];
        foreach (ComplexNumber root in roots)
        {
            var negative = new ComplexNumber(-Blurred(root.Real), -Blurred(root.Imaginary));
            product = [.. product.Append(zero).Zip(product.Prepend(zero), (own, higher) => own + (negative * higher))];
        }

        return [.. product.Select(coefficient => coefficient.Real)];
    }

    /// <summary>
    /// The terms that are there, in parallel. A gain that may be zero may have no state, so gives null.
    /// </summary>
    public static SystemValue? Pid(
        KnownNumber proportional,
        KnownNumber integral,
        KnownNumber derivative,
        KnownNumber filterTime
    )
    {
        SystemValue? sum = OfPolynomials([proportional], [One], discrete: false);
        SystemValue? With(KnownNumber[] numerator, KnownNumber[] denominator) =>
            numerator[0].IsExactlyZero ? sum
            : numerator[0].IsSurelyNonzero && denominator[0].IsSurelyNonzero && sum is not null
                ? Parallel(sum, OfPolynomials(numerator, denominator, discrete: false))
            : null;
        sum = With([integral], [One, default]);
        return With([derivative, default], [filterTime, One]);
    }

    private static KnownNumber Blurred(KnownNumber number) =>
        new(number.Value, number.Radius + (Blur * Math.Abs(number.Value)));

    /// <summary>An unknown matrix with the rows of one and the columns of another.</summary>
    private static KnownMatrix? Blank(KnownMatrix? rows, KnownMatrix? columns) =>
        KnownMatrix.Create(rows?.Rows ?? 0, columns?.Columns ?? 0, (_, _) => KnownNumber.Unknown);

    private static ImmutableDictionary<string, KnownMatrix?> Named(
        KnownMatrix? a,
        KnownMatrix? b,
        KnownMatrix? c,
        KnownMatrix? d
    ) =>
        ImmutableDictionary<string, KnownMatrix?>
            .Empty.Add(nameof(a), a)
            .Add(nameof(b), b)
            .Add(nameof(c), c)
            .Add(nameof(d), d);

    private static SystemValue Joined(
        SystemValue first,
        SystemValue second,
        KnownMatrix? a,
        KnownMatrix? b,
        KnownMatrix? c,
        KnownMatrix? d
    ) =>
        new(Named(a is { Rows: <= Limits.InlineSide } ? a : null, b, c, d))
        {
            IsDiscrete = first.IsDiscrete,
            HasOwnBasis = first.HasOwnBasis && second.HasOwnBasis,
        };
}
