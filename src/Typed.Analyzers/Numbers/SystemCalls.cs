using System.Collections.Immutable;
using Typed.Analyzers.Contracts;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;
using Typed.CompilerServices;
using Typed.Declarations;
using Typed.Rules;

namespace Typed.Analyzers.Numbers;

/// <summary>The library's members that make, connect, sample and design for systems.</summary>
internal sealed class SystemCalls(Interpreter run)
{
    /// <summary>Sample times differ surely if they do by this much more than the run time allows.</summary>
    private const double TimeMargin = 1e3;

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
            (Operation.Series or Operation.Parallel or Operation.Feedback, [_, { Value: SystemValue other } second]) =>
                Connect(operation, call, system, other, second),
            (Operation.Feedback, [var loop]) when KnownSystems.Ports(system) is var (outputs, inputs) => Refutes(
                SystemRules.Ports("loop", (outputs, inputs), (outputs, outputs)),
                call,
                loop
            )
                ? null
                : Connect(
                    operation,
                    call,
                    system,
                    KnownSystems.Of(KnownSystems.Formulas.Gain(KnownSystems.Algebra.Identity(outputs))),
                    loop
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
                weight.Matrix,
                effort.Matrix
            ),
            (Operation.Placement, [_, var poles, ..]) => Placed(call, system, _roots.RootsOf(poles)),
            _ => null,
        };
    }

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

    private static bool IsSurelyMinimal(SystemValue system) =>
        ((bool[])[false, true]).All(isDual =>
            Pair(system, isDual) is var (a, b) && PlacementContracts.SurelyReached(a, b) == a.Rows
        );

    /// <summary>A pole at the origin shows in a channel if [A b; c 0] is not singular there too.</summary>
    private static bool HasInfiniteGain(SystemValue system)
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

    private SystemValue? Connect(
        Operation operation,
        Invocation call,
        SystemValue first,
        SystemValue second,
        Operand place
    )
    {
        string name = place.Parameter?.Name ?? "";
        Violation? ofTimes = (first.SampleTime, second.SampleTime) is ({ Value: > 0 } one, { Value: > 0 } another)
            ? SystemRules.SampleTimes(
                name,
                one.Value,
                another.Value,
                (TimeMargin * SystemRules.SameTime) + ((one.Radius + another.Radius) / one.Value)
            )
            : null;
        Violation? ofPorts = (KnownSystems.Ports(first), KnownSystems.Ports(second)) is ({ } own, { } other)
            ? SystemRules.Ports(
                name,
                other,
                operation switch
                {
                    Operation.Series => (other.Outputs, own.Outputs),
                    Operation.Parallel => own,
                    _ => (own.Inputs, own.Outputs),
                }
            )
            : null;
        if (Refutes(ofPorts ?? ofTimes, call, place))
        {
            return null;
        }

        SystemMatrices<KnownMatrix>? matrices = null;
        if ((KnownSystems.MatricesOf(first), KnownSystems.MatricesOf(second)) is ({ } leading, { } rest))
        {
            Connections<KnownMatrix> formulas = KnownSystems.Formulas;
            matrices = operation switch
            {
                Operation.Series => formulas.Series(leading, rest),
                Operation.Parallel => formulas.Parallel(leading, rest),
                _ => formulas.Feedback(leading, rest),
            };
            if (matrices is null)
            {
                Refuse(call, SystemRules.SingularLoop);
                return null;
            }

            run.Budget.SpendOnEntries((long)Budget.EntriesPerStep * matrices.A.Rows * matrices.A.Rows);
        }

        SystemValue whole = KnownSystems.Connected(first, second, matrices) with
        {
            IsOverruled = first.IsOverruled || second.IsOverruled,
        };
        static ImmutableList<SystemValue> Stages(SystemValue system) =>
            system.Stages.IsEmpty ? [system] : system.Stages;
        ImmutableList<SystemValue> stages = Stages(first).AddRange(Stages(second));
        return operation == Operation.Feedback ? whole with { IsClosedLoop = true }
            : whole.IsOverruled || stages.Count > Limits.InlineSide ? whole
            : whole with { Stages = stages };
    }

    private Value Refuse(Invocation call, string sentence)
    {
        run.Findings.Report(new(DiagnosticIds.Singular, sentence, call.Operation.Syntax, []), call.Operation);
        return Value.Derived;
    }

    private bool Refutes(Violation? violation, Invocation call, Operand argument) =>
        run.Findings.Refutes(violation, call, argument);
}
