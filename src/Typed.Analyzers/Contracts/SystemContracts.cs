using Microsoft.CodeAnalysis;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;
using Typed.Analyzers.Numbers;
using Typed.CompilerServices;
using Typed.Declarations;
using Typed.Rules;
using static Typed.Analyzers.Contracts.CallContracts;

namespace Typed.Analyzers.Contracts;

/// <summary>What one call needs of a system: its ports, its stability, and what a design needs of its pairs.</summary>
internal sealed class SystemContracts(Invocation call, Verdicts verdicts)
{
    private const int MostSettings = 3;

    private readonly SystemValue? _system = call.Operands.FirstOrDefault()?.Value as SystemValue;

    public void Check()
    {
        CheckNumbers();
        CheckBounds();
        CheckSingleLoop();
        CheckStability();
        CheckPairs();
    }

    private void Refute(Violation violation, SyntaxNode place) =>
        verdicts.Add(new Fault(violation.Id, violation.Sentence, place, []));

    private void CheckNumbers()
    {
        foreach (
            Operand number in call.Arguments.Where(argument =>
                Demands(argument.Parameter, "PositiveNumberAttribute").Any()
            )
        )
        {
            if (
                number.Value.AsNumber() is { IsKnown: true } known
                && (known.Value <= -known.Radius || (known.Radius == 0 && !known.IsFinite))
            )
            {
                Violation violation = SystemRules.NotPositive(number.Parameter!.Name, known.Value);
                Refute(
                    violation with
                    {
                        Sentence = Causes.Told(violation.Sentence, number.Value),
                    },
                    number.Expression.Syntax
                );
            }
        }
    }

    private void CheckBounds()
    {
        foreach (Operand bound in call.Arguments)
        {
            if (
                Demands(bound.Parameter, "AtMostAttribute").FirstOrDefault() is { } demand
                && (bound.Value.AsNumber(), call.Named(Attributes.Argument(demand, 0) as string)?.Value.AsNumber())
                    is ({ IsFinite: true } lower, { IsFinite: true } upper)
                && lower.Value - lower.Radius > upper.Value + upper.Radius
            )
            {
                Refute(SystemRules.Bounds(bound.Parameter!.Name, lower.Value, upper.Value)!, bound.Expression.Syntax);
            }
        }
    }

    private void CheckSingleLoop()
    {
        if (!Demands(call.Member, "NeedsSingleLoopAttribute").Any())
        {
            return;
        }

        var type = SystemType.Of(call.Operands.FirstOrDefault()?.Expression.Type);
        (int, int)? declared =
            (type?.Output, type?.Input) is ({ } output, { } input)
            && (DimensionDeclaration.AxisOf(output), DimensionDeclaration.AxisOf(input))
                is ({ IsFixed: true } rows, { IsFixed: true } columns)
                ? (rows.Size, columns.Size)
                : null;
        if (
            (declared ?? (_system is null ? null : KnownSystems.Ports(_system))) is var (outputs, inputs)
            && SystemRules.SingleLoop(outputs, inputs, call.Member.Name) is { } violation
        )
        {
            Refute(violation, call.Operation.Syntax);
        }
    }

    private void CheckStability()
    {
        foreach (AttributeData demand in Demands(call.Member, "NeedsStableAttribute"))
        {
            RequireStable(
                demand,
                call.Operation.Syntax,
                backward: false,
                Attributes.Named(demand, "Horizon") as string
            );
        }

        foreach (
            Operand horizon in call.Arguments.Where(argument =>
                double.IsPositiveInfinity(argument.Value.AsNumber().Value)
            )
        )
        {
            foreach (AttributeData demand in Demands(horizon.Parameter, "InfiniteIfStableAttribute"))
            {
                KnownNumber direction =
                    Attributes.Named(demand, "Direction") is string name && call.Named(name) is { } given
                        ? given.Value.AsNumber()
                        : KnownNumber.Exact(Attributes.Named(demand, "Backward") is true ? -1 : 1);
                if (direction.IsFinite)
                {
                    RequireStable(demand, horizon.Expression.Syntax, direction.Value < 0, horizon.Parameter!.Name);
                }
            }
        }
    }

    /// <summary>A 1D system is spoken of by its poles, and a 2D one by the drifts that its factory was given.</summary>
    private void RequireStable(AttributeData demand, SyntaxNode place, bool backward, string? horizon)
    {
        string drift = Attributes.Argument(demand, 0) as string ?? "";
        bool discrete = Attributes.Named(demand, "Discrete") is true || _system is { IsDiscrete: true };
        Subject? subject = Subject.Of(drift, _system?[drift], null);
        Verdict verdict = Verdict.Open;
        if (drift == "a" && _system is not null)
        {
            var stability = SystemStability.Of(_system, discrete);
            string sentence = SystemRules.NotStable(
                call.Member.Name,
                horizon,
                _system.IsClosedLoop,
                stability.Pole,
                discrete
            );
            string settings = _system.Settings.IsEmpty
                ? ""
                : $" ({string.Join(", ", _system.Settings.Take(MostSettings))})";
            verdict = Verdict.Of(
                stability.Pole.Magnitude < double.PositiveInfinity ? stability.IsStable : null,
                new(DiagnosticIds.NotStable, drift, sentence + settings)
            );
        }
        else if (subject is { IsSquare: true })
        {
            verdict = ContractRules.Stable(subject.Rules, discrete, backward);
        }

        verdicts.Add(verdict, discrete ? ContractRules.SchurStable : ContractRules.Hurwitz, drift, place, [subject]);
    }

    /// <summary>Checks what a design needs of a drift and its inputs or outputs: the system's, or the call's own.</summary>
    private void CheckPairs()
    {
        foreach (AttributeData demand in Demands(call.Member, "NeedsStabilizableAttribute"))
        {
            // Sampling cannot reach a mode that was out of reach, though it can lose one.
            SystemValue? system = _system?.Unsampled ?? _system;
            KnownMatrix? Matrix(string name) =>
                system is { Basis: not Basis.Other } ? system[name] : call.Named(name)?.Matrix;
            bool isDual = Attributes.Named(demand, "Dual") is true,
                discrete = system?.IsDiscrete ?? Attributes.Named(demand, "Discrete") is true;
            string port = isDual ? "c" : "b";
            Axis states = (
                call.Member.ContainingType.TypeArguments.FirstOrDefault() ?? MatrixType.Of(call.Named("a")?.Type)?.Rows
            )
                is { } state
                ? DimensionDeclaration.AxisOf(state) ?? Axis.Dynamic
                : Axis.Dynamic;
            Verdict verdict = PairContracts.Judge(
                isDual ? (Matrix("a")?.Transpose(), Matrix(port)?.Transpose()) : (Matrix("a"), Matrix(port)),
                states,
                discrete,
                isDual,
                Attributes.Named(demand, "ToPlace") is true
            );
            verdicts.Add(
                verdict with
                {
                    IsProven = verdict.IsProven && _system?.Unsampled is null,
                },
                PairContracts.Stabilizable,
                port,
                call.Named(port)?.Expression.Syntax ?? call.Operation.Syntax,
                [Subject.Of("a", Matrix("a"), null)]
            );
            if (
                !verdicts.HasFault
                && Attributes.Computes(call.Member) == Operation.OptimalDesign
                && system is { HasOwnBasis: true }
            )
            {
                CheckWeight(system["a"], isDual, discrete);
            }
        }
    }

    private void CheckWeight(KnownMatrix? a, bool isDual, bool discrete)
    {
        if (
            call.Arguments is [var weight, _, { Value: Null }, ..]
            && PairContracts.MissesMarginalMode(
                isDual ? a : a?.Transpose(),
                SystemCalls.Weight(weight, a?.Rows),
                discrete
            )
        )
        {
            Refute(PairRules.Unweighted(isDual), weight.Expression.Syntax);
        }
    }
}
