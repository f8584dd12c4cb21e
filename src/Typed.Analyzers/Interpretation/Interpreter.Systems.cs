using System.Numerics;
using Microsoft.CodeAnalysis;
using Typed.Analyzers.Contracts;
using Typed.Analyzers.Evaluation;
using Typed.CompilerServices;
using Typed.Declarations;
using Typed.Rules;

namespace Typed.Analyzers.Interpretation;

// Lists of coefficients and of complex roots, and the systems that are made from them.
internal sealed partial class Interpreter
{
    /// <summary>Rounding in the user's own arithmetic may pair roots that are this far from conjugate.</summary>
    private const double PairTolerance = 1000 * RootRules.PairTolerance;

    /// <summary>The members of <see cref="Complex"/> that poles are written with.</summary>
    private static ComplexNumber? InvokeComplex(Invocation call)
    {
        if (call.Member is not { ContainingType.Name: nameof(Complex) } member || !IsFramework(member))
        {
            return null;
        }

        ComplexNumber?[] operands = [.. call.Operands.Select(operand => ComplexNumber.From(operand.Value))];
        return (member.Name, operands) switch
        {
            (WellKnownMemberNames.InstanceConstructorName, [{ } real, { } imaginary]) => new(real.Real, imaginary.Real),
            (WellKnownMemberNames.ImplicitConversionName, [{ } value]) => value,
            (WellKnownMemberNames.UnaryNegationOperatorName, [{ } value]) => new(-value.Real, -value.Imaginary),
            (WellKnownMemberNames.AdditionOperatorName, [{ } left, { } right]) => left + right,
            (WellKnownMemberNames.MultiplyOperatorName, [{ } left, { } right]) => left * right,
            (nameof(Complex.Conjugate), [{ } value]) => new(value.Real, -value.Imaginary),
            _ => null,
        };
    }

    private Value[]? ItemsOf(Operand? list) => ContentsOf(list?.Value) is { } contents ? [.. contents.Items] : null;

    private ComplexNumber[]? RootsOf(Operand? list) =>
        ItemsOf(list)?.Select(ComplexNumber.From).ToArray() is { } roots && roots.All(root => root is { IsSharp: true })
            ? [.. roots.OfType<ComplexNumber>()]
            : null;

    /// <summary>The coefficients from the first that is not zero, or null if it is not known which that is.</summary>
    private KnownNumber[]? CoefficientsOf(Operand? list) =>
        ItemsOf(list)?.Select(item => item.AsNumber()).SkipWhile(coefficient => coefficient.IsExactlyZero).ToArray()
            is ([] or [{ IsSurelyNonzero: true }, ..])
                and var coefficients
            ? coefficients
            : null;

    private void CheckRoots(Invocation call)
    {
        foreach (Operand list in call.Arguments)
        {
            if (Attributes.Find(list.Parameter, "ConjugatePairsAttribute", "Typed.Contracts") is not { } demand)
            {
                continue;
            }

            Violation? violation = RootsOf(list) is { } roots
                ? RootRules.Pair(
                    list.Parameter!.Name,
                    roots.Select(root => new Complex(root.Real.Value, root.Imaginary.Value)),
                    PairTolerance,
                    out _
                )
                : null;
            if (
                Attributes.Named(demand, "OnePerState") is true
                && ItemsOf(list) is { } items
                && OrderOf(call) is > 0 and var order
            )
            {
                AttributeData? pair = Attributes.Find(call.Member, "NeedsStabilizableAttribute", "Typed.Contracts");
                violation ??= PlacementContracts.Judge(
                    items.Length,
                    RootsOf(list),
                    order,
                    call.Receiver?.Value as SystemValue,
                    isDual: pair is not null && Attributes.Named(pair, "Dual") is true
                );
            }

            Refutes(violation, call, list);
        }
    }

    /// <summary>The number of states of a call's receiver, from its value or its type; or 0.</summary>
    private static int OrderOf(Invocation call) =>
        call.Receiver?.Value is SystemValue { HasOwnBasis: true } system && system["a"] is { } drift ? drift.Rows
        : call.Member.ContainingType.TypeArguments is [var state, ..] ? DimensionDeclaration.AxisOf(state)?.Size ?? 0
        : 0;

    private Value FromTransferFunction(Operation operation, Invocation call)
    {
        KnownNumber Number(int index) =>
            call.Arguments.ElementAtOrDefault(index)?.Value.AsNumber() ?? KnownNumber.Unknown;
        if (operation == Operation.Pid)
        {
            bool isImproper =
                Number(2).IsSurelyNonzero
                && Number(3).IsExactlyZero
                && Refutes(RootRules.FilteredDerivative(Number(2).Value, 0), call, call.Arguments[2]);
            return (isImproper ? null : KnownSystems.Pid(Number(0), Number(1), Number(2), Number(3))) ?? Value.Derived;
        }

        if (call.Arguments is not [var top, var bottom, ..])
        {
            return Value.Derived;
        }

        // A list of roots gives the degree even where the roots are not known.
        KnownNumber[]? Polynomial(Operand list, KnownNumber gain) =>
            operation == Operation.Polynomials ? CoefficientsOf(list)
            : RootsOf(list) is { } roots ? KnownSystems.WithRoots(roots, gain)
            : ItemsOf(list)?.Select(_ => KnownNumber.Unknown).Prepend(gain).ToArray();
        return
            ItemsOf(top) is { Length: <= Limits.InlineSide }
            && ItemsOf(bottom) is { Length: <= Limits.InlineSide }
            && Polynomial(top, Number(2)) is { } numerator
            && Polynomial(bottom, KnownNumber.Exact(1)) is { Length: > 0 } denominator
            && !Refutes(RootRules.Proper(top.Parameter!.Name, numerator.Length - 1, denominator.Length - 1), call, top)
            ? KnownSystems.OfPolynomials(numerator, denominator, Attributes.IsInDiscreteTime(call.Member))
            : Value.Derived;
    }

    /// <summary>Reports a violation, if there is one, at an argument.</summary>
    private bool Refutes(Violation? violation, Invocation call, Operand argument)
    {
        if (violation is not null)
        {
            Report(new(violation.Id, violation.Sentence, argument.Expression.Syntax, []), call.Operation);
        }

        return violation is not null;
    }
}
