using System.Numerics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Contracts;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;
using Typed.CompilerServices;
using Typed.Declarations;
using Typed.Rules;

namespace Typed.Analyzers.Numbers;

/// <summary>Lists of coefficients and of complex roots, and the systems that are made from them.</summary>
internal sealed class RootLists(Interpreter run)
{
    /// <summary>Rounding in the user's own arithmetic may pair roots that are this far from conjugate.</summary>
    private const double PairTolerance = 1000 * RootRules.PairTolerance;

    private Value[]? ItemsOf(Operand? list) =>
        run.Collections.ContentsOf(list?.Value) is { } contents ? [.. contents.Items] : null;

    public ComplexNumber[]? RootsOf(Operand? list) =>
        ItemsOf(list)?.Select(ComplexNumber.From).ToArray() is { } roots && roots.All(root => root is { IsSharp: true })
            ? [.. roots.OfType<ComplexNumber>()]
            : null;

    private KnownNumber[]? CoefficientsOf(Operand? list) => Trimmed(ItemsOf(list)?.Select(item => item.AsNumber()));

    /// <summary>The coefficients from the first that is not zero, or null if it is not known which that is.</summary>
    private static KnownNumber[]? Trimmed(IEnumerable<KnownNumber>? all) =>
        all?.SkipWhile(coefficient => coefficient.IsExactlyZero).ToArray()
            is ([] or [{ IsSurelyNonzero: true }, ..])
                and var coefficients
            ? coefficients
            : null;

    public void CheckRoots(Invocation call)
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

            run.Findings.Refutes(violation, call, list);
        }
    }

    /// <summary>The number of states of a call's receiver, from its value or its type; or 0.</summary>
    private static int OrderOf(Invocation call) =>
        call.Receiver?.Value is SystemValue system && system["a"] is { } drift ? drift.Rows
        : call.Member.ContainingType.TypeArguments is [var state, ..] ? DimensionDeclaration.AxisOf(state)?.Size ?? 0
        : 0;

    /// <summary>A block with one input and one output, from its transfer function.</summary>
    public Value Block(Operation operation, Invocation call)
    {
        KnownNumber Number(int index) =>
            call.Arguments.ElementAtOrDefault(index)?.Value.AsNumber() ?? KnownNumber.Unknown;
        Violation? misfit = (call.Member as IMethodSymbol)
            ?.TypeArguments.Select(DimensionDeclaration.AxisOf)
            .OfType<Axis>()
            .Select(port => SystemRules.SinglePort("", port))
            .FirstOrDefault(violation => violation is not null);
        if (
            run.Findings.Refutes(misfit, call, new(Value.Derived, call.Operation))
            || (
                operation == Operation.Pid
                && Number(2).IsSurelyNonzero
                && Number(3).IsExactlyZero
                && run.Findings.Refutes(RootRules.FilteredDerivative(Number(2).Value, 0), call, call.Arguments[2])
            )
        )
        {
            return Value.Derived;
        }

        if (SystemType.IsDescriptor(call.Operation.Type))
        {
            return OfAnyDegrees(operation, call);
        }

        SystemMatrices<KnownMatrix>? matrices = (operation, call.Arguments) switch
        {
            (Operation.Pid, _) => KnownRationals.Pid(Number(0), Number(1), Number(2), Number(3)),
            (Operation.Delay, [_, var order]) => KnownRationals.Pade(Number(0), order.Value.AsCount()),
            (_, [var top, var bottom, ..]) => Ratio(call, top, bottom, operation == Operation.Roots ? Number(2) : null),
            _ => null,
        };
        return Described(KnownSystems.Of(matrices), call) with
        {
            Basis = operation == Operation.Roots ? Basis.Other : Basis.Scaled,
            Poles =
                operation == Operation.Roots && RootsOf(call.Arguments.ElementAtOrDefault(1)) is { } poles
                    ? [.. poles]
                    : null,
        };
    }

    /// <summary>A descriptor system, which need not be proper. An ideal PID is (Kd·s² + Kp·s + Ki)/s, with s cancelled if Ki is 0.</summary>
    private SystemValue OfAnyDegrees(Operation operation, Invocation call)
    {
        KnownNumber one = KnownNumber.Exact(1);
        (KnownNumber[]? top, KnownNumber[]? bottom) = (
            operation,
            call.Arguments.Select(argument => argument.Value.AsNumber()).ToArray()
        ) switch
        {
            (Operation.Pid, [var proportional, { IsExactlyZero: true }, var derivative]) => (
                Trimmed([derivative, proportional]),
                [one]
            ),
            (Operation.Pid, [var proportional, { IsSurelyNonzero: true } integral, var derivative]) => (
                Trimmed([derivative, proportional, integral]),
                [one, default]
            ),
            (Operation.Polynomials, [_, _, ..]) => (
                CoefficientsOf(call.Arguments[0]),
                CoefficientsOf(call.Arguments[1])
            ),
            _ => (null, null),
        };
        (KnownMatrix? e, SystemMatrices<KnownMatrix>? matrices) =
            top is { Length: <= Limits.InlineSide } && bottom is { Length: > 0 and <= Limits.InlineSide }
                ? KnownRationals.OfAnyDegrees(top, bottom)
                : (null, null);
        SystemValue block = Described(KnownSystems.Of(matrices), call);
        return block with { Matrices = block.Matrices.Add("e", e), Basis = Basis.Other };
    }

    private SystemValue Described(SystemValue block, Invocation call) =>
        block with
        {
            IsDiscrete = Attributes.IsInDiscreteTime(call.Member),
            SampleTime = call.Named("sampleTime")?.Value.AsNumber() is { IsFinite: true } step ? step : null,
            Settings = [.. Settings(call)],
        };

    /// <summary>From lists of coefficients or, with a gain, of roots.</summary>
    private SystemMatrices<KnownMatrix>? Ratio(Invocation call, Operand top, Operand bottom, KnownNumber? gain)
    {
        // A list of roots gives the degree even where the roots are not known.
        KnownNumber[]? Polynomial(Operand list, KnownNumber lead) =>
            gain is null ? CoefficientsOf(list)
            : RootsOf(list) is { } roots ? KnownRationals.WithRoots(roots, lead)
            : ItemsOf(list)?.Select(_ => KnownNumber.Unknown).Prepend(lead).ToArray();
        return
            ItemsOf(top) is { Length: <= Limits.InlineSide }
            && ItemsOf(bottom) is { Length: <= Limits.InlineSide }
            && Polynomial(top, gain.GetValueOrDefault()) is { } numerator
            && Polynomial(bottom, KnownNumber.Exact(1)) is { Length: > 0 } denominator
            && !run.Findings.Refutes(
                RootRules.Proper(top.Parameter!.Name, numerator.Length - 1, denominator.Length - 1),
                call,
                top
            )
            ? KnownRationals.Companion(numerator, denominator)
            : null;
    }

    /// <summary>The parameters, and the variables of loops, in a block's arguments. Their values cannot be read off the line.</summary>
    private IEnumerable<string> Settings(Invocation call) =>
        from argument in call.Arguments
        from part in argument.Expression.DescendantsAndSelf()
        let variable = part switch
        {
            IParameterReferenceOperation parameter => (ISymbol)parameter.Parameter,
            ILocalReferenceOperation { Local: var local }
                when local.IsForEach || !run.Frame.Body.Variables.IsSetOnce(local) => local,
            _ => null,
        }
        where variable is not null
        let value = run.Memory.Load(run.Locator.Locate(part))
        where value is Scalar
        select $"{variable.Name} = {Wording.Number(value.AsNumber().Value)}";
}
