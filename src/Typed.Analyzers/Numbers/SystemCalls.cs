using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Typed.Analyzers.Contracts;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;
using Typed.CompilerServices;
using Typed.Declarations;
using Typed.Rules;

namespace Typed.Analyzers.Numbers;

/// <summary>The library's members that make, sample and design for systems.</summary>
internal sealed class SystemCalls(Interpreter run)
{
    private readonly RootLists _roots = new(run);

    public static bool Handles(Operation operation) =>
        operation
            is Operation.Discretization
                or (>= Operation.Tustin and <= Operation.Pid)
                or (>= Operation.Delay and <= Operation.Gain);

    public static SystemValue Created(Invocation call)
    {
        var matrices = call
            .Arguments.Where(argument => MatrixType.Of(argument.Parameter?.Type) is not null)
            .ToImmutableDictionary(
                argument => argument.Parameter!.Name,
                argument => CallContracts.SystemMatrix(call, argument)
            );

        // A tolerance lets the run time overrule a pencil's entries.
        bool isOverruled =
            matrices.ContainsKey("e") && call.Named("tolerance")?.Value.AsNumber().IsExactlyZero == false;
        return new(matrices) { IsDiscrete = Attributes.IsInDiscreteTime(call.Member), IsOverruled = isOverruled };
    }

    /// <summary>The result, or null where nothing is known of it.</summary>
    public Value? Invoke(Operation operation, Invocation call)
    {
        Operand[] operands = [.. call.Operands];
        KnownNumber Number(int index) => operands[index].Value.AsNumber();
        if (operation is Operation.Polynomials or Operation.Roots or Operation.Pid or Operation.Delay)
        {
            return _roots.Block(operation, call);
        }

        if (operands.FirstOrDefault()?.Value is not SystemValue system)
        {
            // Even an unknown system gets a known sample time.
            return (operation, operands) switch
            {
                (Operation.Gain, [{ Value: DesignValue design }]) => design.Gain,
                (
                    Operation.Discretization
                        or Operation.Tustin
                        or Operation.SameSystem,
                    [{ Value: Unknown }, { Value: Scalar }, ..]
                ) => KnownSystems.Of(null) with
                {
                    IsDiscrete = true,
                    SampleTime = Number(1),
                },
                _ => null,
            };
        }

        return (operation, operands) switch
        {
            (Operation.SameSystem, [_, _]) => system with { SampleTime = Number(1).IsFinite ? Number(1) : null },
            (Operation.Discretization, [_, _, ..]) => KnownSystems.Held(system, Number(1)),
            (Operation.Tustin, [_, _, _]) => KnownSystems.Tustin(system, Number(1), Number(2)),
            (Operation.StateFeedback, [_, var gain]) => KnownSystems.StateFeedback(system, gain.Value, gain.Matrix),
            (Operation.ObserverController, [_, var feedback, var observer]) => KnownSystems.ObserverController(
                system,
                feedback.Matrix,
                observer.Matrix
            ),
            (Operation.Minimal, [_, _, ..]) when Number(1).IsExactlyZero && IsSurelyMinimal(system) => system,
            (Operation.Stability, _)
                when SystemStability.Of(system, system.IsDiscrete, SystemStability.Margin).IsStable is { } verdict =>
                new Truth(verdict),
            (Operation.SteadyGain, _) when HasInfiniteGain(system.Unsampled ?? system) => Refuse(
                call,
                SystemRules.InfiniteGain(system.IsDiscrete)
            ),
            (Operation.OptimalDesign, [_, var weight, var effort, { Value: Null }, ..]) => Optimal(
                call,
                system,
                Weight(weight, system["a"]?.Rows),
                Weight(effort, Pair(system, IsDual(call))?.B.Columns)
            ),
            (Operation.Placement, [_, var poles, ..]) => Placed(call, system, _roots.RootsOf(poles)),
            _ => null,
        };
    }

    /// <summary>A number stands for that multiple of the identity.</summary>
    public static KnownMatrix? Weight(Operand weight, int? order) =>
        weight.Parameter?.Type.SpecialType != SpecialType.System_Double ? weight.Matrix
        : order is > 0 and <= Limits.InlineSide
            ? KnownMatrix.Sized(order.Value, order.Value, (i, j) => i == j ? weight.Value.AsNumber() : default)
        : null;

    private static bool IsDual(Invocation call) =>
        Attributes.Find(call.Member, "NeedsStabilizableAttribute", "Typed.Contracts") is { } pair
        && Attributes.Named(pair, "Dual") is true;

    /// <summary>A and B, or for an observer the transposes of A and C.</summary>
    private static (KnownMatrix A, KnownMatrix B)? Pair(SystemValue system, bool isDual) =>
        (isDual ? (system["a"]?.Transpose(), system["c"]?.Transpose()) : (system["a"], system["b"]))
            is ({ Rows: > 0 and <= Limits.ExactOrder } a, { Columns: > 0 } b)
        && (a.Columns, b.Rows) == (a.Rows, a.Rows)
            ? (a, b)
            : null;

    public static bool IsSurelyMinimal(SystemValue system) =>
        ((bool[])[false, true]).All(isDual =>
            Pair(system, isDual) is var (a, b) && PlacementContracts.SurelyReached(a, b) == a.Rows
        );

    /// <summary>A pole at the origin shows in a channel if [A b; c 0] is not singular there too.</summary>
    public static bool HasInfiniteGain(SystemValue system)
    {
        if (
            system.IsDescriptor
            || KnownSystems.MatricesOf(system) is not { A.Rows: > 0 and <= Limits.ExactOrder } matrices
        )
        {
            return false;
        }

        (KnownMatrix a, KnownMatrix b, KnownMatrix c, KnownMatrix d) = matrices;
        int n = a.Rows;
        KnownNumber origin = KnownNumber.Exact(system.IsDiscrete ? 1 : 0);
        KnownNumber Wide(KnownNumber entry) => entry.Widened(SystemStability.Margin);
        KnownMatrix Bordered(int output, int input) => KnownMatrix.Sized(n + 1, n + 1, (i, j) => i < n && j < n
                    ? Wide(a[i, j]) - (i == j ? origin : default)
                : i < n ? Wide(b[i, input])
                : j < n ? Wide(c[output, j])
                : default);
        return Determinants.IsZero(KnownMatrix.Sized(n, n, (i, j) => i == j ? a[i, j] - origin : a[i, j]))
            && Enumerable
                .Range(0, Math.Min(d.Rows * d.Columns, Limits.ExactOrder))
                .Any(k => PlacementContracts.LeastRank(Bordered(k / d.Columns, k % d.Columns)) > n);
    }

    private static DesignValue? Optimal(Invocation call, SystemValue system, KnownMatrix? weight, KnownMatrix? effort)
    {
        bool isDual = IsDual(call);
        return
            system.HasOwnBasis
            && Pair(system, isDual) is var (a, b)
            && (weight?.Rows, weight?.Columns, effort?.Rows, effort?.Columns) == (a.Rows, a.Rows, b.Columns, b.Columns)
            && KnownGains.Optimal(a, b, weight!, effort!, system.IsDiscrete) is { } gain
            ? new(new MatrixValue(isDual ? gain.Transpose() : gain))
            : null;
    }

    /// <summary>With several inputs the gain is not known, but the poles that it gives are.</summary>
    private static DesignValue? Placed(Invocation call, SystemValue system, ComplexNumber[]? poles)
    {
        bool isDual = IsDual(call);
        if (poles is null || Pair(system, isDual) is not var (a, b))
        {
            return null;
        }

        KnownMatrix gain = (
            system.HasOwnBasis && b.Columns == 1 && poles.Length == a.Rows
                ? KnownGains.Placed(a, b, KnownRationals.WithRoots(poles, KnownNumber.Exact(1)))
                : null
        ) ?? b.Transpose().Blank()!;
        return new(
            isDual ? new MatrixValue(gain.Transpose()) : new MatrixValue(gain) { Places = new(system, [.. poles]) }
        );
    }

    private Value Refuse(Invocation call, string sentence)
    {
        run.Findings.Report(new(DiagnosticIds.Singular, sentence, call.Operation.Syntax, []), call.Operation);
        return Value.Derived;
    }
}
