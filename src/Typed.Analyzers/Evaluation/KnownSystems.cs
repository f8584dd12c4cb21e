using System.Collections.Immutable;
using Typed.Rules;

namespace Typed.Analyzers.Evaluation;

/// <summary>Connected and sampled systems, as far as they are known. A matrix that cannot be worked out is null.</summary>
internal static class KnownSystems
{
    public static readonly KnownAlgebra Algebra = new();

    public static readonly Connections<KnownMatrix> Formulas = new(Algebra);

    /// <summary>The numbers of outputs and inputs, if they are known.</summary>
    public static (int Outputs, int Inputs)? Ports(SystemValue system) =>
        (system["c"]?.Rows ?? system["d"]?.Rows, system["b"]?.Columns ?? system["d"]?.Columns)
            is ({ } outputs, { } inputs)
            ? (outputs, inputs)
            : null;

    public static SystemValue Of(SystemMatrices<KnownMatrix>? matrices) =>
        new(
            matrices is not { A.Rows: <= Limits.InlineSide }
                ? ImmutableDictionary<string, KnownMatrix?>.Empty
                : ImmutableDictionary<string, KnownMatrix?>
                    .Empty.Add("a", matrices.A)
                    .Add("b", matrices.B)
                    .Add("c", matrices.C)
                    .Add("d", matrices.D)
        );

    /// <summary>The four matrices, with blanks for those of which only the shape is known; or null.</summary>
    public static SystemMatrices<KnownMatrix>? MatricesOf(SystemValue system, (int Outputs, int Inputs)? ports = null)
    {
        if (
            system["a"] is not { Rows: <= Limits.InlineSide } a
            || (ports ?? Ports(system)) is not { Outputs: <= Limits.InlineSide, Inputs: <= Limits.InlineSide } counts
        )
        {
            return null;
        }

        KnownMatrix Part(string name, int rows, int columns) =>
            system[name] is { } own && (own.Rows, own.Columns) == (rows, columns)
                ? own
                : KnownMatrix.Sized(rows, columns, (_, _) => KnownNumber.Unknown);
        return new(
            Part("a", a.Rows, a.Rows),
            Part("b", a.Rows, counts.Inputs),
            Part("c", counts.Outputs, a.Rows),
            Part("d", counts.Outputs, counts.Inputs)
        );
    }

    /// <summary>Two systems with the matrices of their connection. Each keeps its own E.</summary>
    public static SystemValue Connected(SystemValue first, SystemValue second, SystemMatrices<KnownMatrix>? matrices)
    {
        SystemValue whole = Of(matrices) with
        {
            IsDiscrete = first.IsDiscrete || second.IsDiscrete,
            SampleTime = first.SampleTime ?? second.SampleTime,
            Basis = first.Basis > second.Basis ? first.Basis : second.Basis,
            Settings = [.. first.Settings.Union(second.Settings)],
        };
        if (!first.IsDescriptor && !second.IsDescriptor)
        {
            return whole;
        }

        static KnownMatrix? Mass(SystemValue system) =>
            system.IsDescriptor ? system["e"] : Algebra.Identity(system["a"]?.Rows ?? 0);
        KnownMatrix? e = (Mass(first), Mass(second)) switch
        {
            ({ Rows: 0 }, var only) => only,
            (var only, { Rows: 0 }) => only,
            var (leading, rest) => leading?.BlockDiagonal(rest),
        };
        return whole with { Matrices = whole.Matrices.Add("e", e) };
    }

    public static SystemValue StateFeedback(SystemValue system, Value gain, KnownMatrix? entries)
    {
        SystemMatrices<KnownMatrix>? open =
            entries is not null && system.HasOwnBasis && entries.Columns == system["a"]?.Rows
                ? MatricesOf(system, (Ports(system)?.Outputs ?? 0, entries.Rows))
                : null;
        SystemValue closed = Connected(system, system, open is null ? null : Formulas.StateFeedback(open, entries!));
        return closed with
        {
            Matrices = Ports(system) is null ? closed.Matrices.Remove("c").Remove("d") : closed.Matrices,
            IsClosedLoop = true,
            Poles =
                gain is MatrixValue { Places: { } placed } && ReferenceEquals(placed.System, system)
                    ? placed.Poles
                    : null,
        };
    }

    public static SystemValue ObserverController(SystemValue plant, KnownMatrix? feedback, KnownMatrix? observer) =>
        Connected(
            plant,
            plant,
            plant.HasOwnBasis
            && MatricesOf(plant) is { } open
            && (feedback?.Rows, feedback?.Columns, observer?.Rows, observer?.Columns)
                == (open.D.Columns, open.A.Rows, open.A.Rows, open.D.Rows)
                ? Formulas.ObserverController(open, feedback!, observer!)
                : null
        );

    /// <summary>With M = (α − A)⁻¹, the matrices are I + 2MA, 2MB, αCM and D + CMB.</summary>
    public static SystemValue Tustin(SystemValue system, KnownNumber step, KnownNumber prewarp)
    {
        KnownNumber two = KnownNumber.Exact(2),
            rate = prewarp.IsExactlyZero
                ? two / step
                : prewarp / MathFunctions.Apply(nameof(Math.Tan), [prewarp * step / two]);
        KnownMatrix? a = system["a"],
            inverse = MatrixFunctions.InEvenUnits(
                MatrixFunctions.Inverse,
                a?.Identity()?.Map(entry => entry * rate).Plus(a.Map(entry => -entry))
            ),
            input = inverse?.Times(system["b"]);
        return Sampled(
            system,
            step,
            a is { Rows: 0 }
                ? system.Matrices
                : system
                    .Matrices.SetItem("a", inverse?.Times(a)?.Map(entry => entry + entry).Plus(a?.Identity()))
                    .SetItem("b", input?.Map(entry => entry + entry))
                    .SetItem("c", system["c"]?.Times(inverse)?.Map(entry => rate * entry))
                    .SetItem("d", system["d"]?.Plus(system["c"]?.Times(input)))
        ) with
        {
            BilinearRate = rate.Value,
        };
    }

    /// <summary>Under a zero-order hold, exp([A B; 0 0]h) holds the sampled A and B in its first rows.</summary>
    public static SystemValue Held(SystemValue system, KnownNumber step)
    {
        if (system.IsDescriptor)
        {
            return Sampled(system, step, ImmutableDictionary<string, KnownMatrix?>.Empty.Add("e", null));
        }

        KnownMatrix? a = system["a"],
            b = system["b"];
        int n = a?.Rows ?? 0,
            m = b is { IsKnown: true } && b.Rows == n ? b.Columns : 0;
        KnownNumber Entry(int i, int j) => i >= n ? default : step * (j < n ? a![i, j] : b![i, j - n]);
        KnownMatrix? whole =
            a?.Columns == n
                ? MatrixFunctions.InEvenUnits(MatrixFunctions.Exponential, KnownMatrix.Create(n + m, n + m, Entry))
                : null;
        KnownMatrix? Part(int first, int count) =>
            KnownMatrix.Create(n, count, (i, j) => whole?[i, first + j] ?? KnownNumber.Unknown);
        return Sampled(
            system,
            step,
            a is { Rows: 0 } ? system.Matrices : system.Matrices.SetItem("a", Part(0, n)).SetItem("b", Part(n, m))
        );
    }

    private static SystemValue Sampled(
        SystemValue system,
        KnownNumber step,
        ImmutableDictionary<string, KnownMatrix?> matrices
    ) =>
        system with
        {
            Matrices = matrices,
            Unsampled = system,
            IsDiscrete = true,
            SampleTime = step.IsFinite ? step : null,
            Stages = [],
            Poles = null,
        };
}
