using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;

namespace Typed.Analyzers.Interpretation;

// Calls out to the framework, and to other code that is not followed.
internal sealed partial class Interpreter
{
    private const string CodeAnalysis = "System.Diagnostics.CodeAnalysis";

    private static bool IsFramework(ISymbol? symbol)
    {
        INamespaceSymbol? space = symbol?.ContainingNamespace;
        while (space is { ContainingNamespace.IsGlobalNamespace: false })
        {
            space = space.ContainingNamespace;
        }

        return space?.Name == "System" && symbol!.DeclaringSyntaxReferences.IsEmpty;
    }

    /// <summary>
    /// Other members without operands are mostly constants, such as <c>Array.Empty</c>, which a guard may well test.
    /// </summary>
    private static bool ReadsTheWorld(ISymbol member) =>
        IsFramework(member)
        && (
            member.ContainingType.Name is "Console" or "Environment" or "Random" or "Stopwatch"
            || member.Name is "Now" or "UtcNow" or "Today"
        );

    private Value? InvokeFramework(Invocation call)
    {
        Value[] values = [.. call.Operands.Select(operand => operand.Value)];
        return call.Member switch
        {
            IMethodSymbol method when MathFunctions.Knows(method) => MathFunctions.Apply(method, values),
            { ContainingType.OriginalDefinition.SpecialType: SpecialType.System_Nullable_T }
                when values is [not Unknown and var held] => call.Member.Name switch
            {
                "HasValue" => new Truth(held is not Null),
                "Value" or "GetValueOrDefault" when held is not Null => held,
                _ => null,
            },
            IMethodSymbol
            {
                MethodKind: MethodKind.Constructor,
                ContainingType.SpecialType: SpecialType.System_Object
            } => Value.Derived,
            _ => InvokeComplex(call) ?? InvokeOnCollection(call) ?? InvokeQuery(call),
        };
    }

    /// <summary>A call that is not followed. It may keep or change all that it is given.</summary>
    private Value InvokeOutside(Invocation call)
    {
        // The framework runs a delegate for each element of a collection, which only a known or an outside one surely
        // has.
        bool isOnlyRun =
            IsFramework(call.Member)
            && !_frame.Body.Variables.HasHandler
            && Deferral.RunsAtOnce(call.Operation)
            && call.Operands.All(operand =>
                operand.Value is Closure or Integer or Null
                || operand.Value == Value.Outside
                || ContentsOf(operand.Value) is { Items.IsEmpty: false }
            )
            && call.Arguments.All(argument => argument.Value is not Integer);
        foreach (Operand operand in call.Operands)
        {
            HandOver(operand.Value, isOnlyRun);
            if (
                operand.Parameter is not null
                || operand.Value is Composite
                || Variables.TakesReceiverByReference(call.Member)
            )
            {
                Forget(operand.Place);
            }

            if (
                operand.Value != Value.Outside
                && Attributes.Find(operand.Parameter, "DoesNotReturnIfAttribute", CodeAnalysis) is { } ends
                && operand.Value != new Truth(Attributes.Argument(ends, 0) is false)
            )
            {
                _state.Doubts = _state.Doubts.Add(Doubt.Lasting());
            }
        }

        bool isOwn = _sources.Declares(call.Member);
        if (
            isOwn
            && _state.Doubts.IsEmpty
            && Deferral.RunsAtOnce(call.Operation)
            && call.Arguments.All(argument => argument.Value == Value.Outside)
        )
        {
            _unfollowed.Add(call.Member.OriginalDefinition);
        }

        if (Attributes.Find(call.Member, "DoesNotReturnAttribute", CodeAnalysis) is not null)
        {
            EndPath();
        }

        Operand[] variable =
        [
            .. call.Operands.Where(operand =>
                !operand.Expression.ConstantValue.HasValue && operand.Parameter?.RefKind != RefKind.Out
            ),
        ];
        bool isFromOutside =
            variable.All(operand => operand.Value == Value.Outside)
            && (variable.Length > 0 || (!call.Operands.Any() && ReadsTheWorld(call.Member)))
            && call.Operation is not IObjectCreationOperation;
        return isFromOutside && !isOwn ? Value.Outside : Value.Derived;
    }

    private void HandOver(Value value, bool isOnlyRun)
    {
        bool wasSafe = value is Closure { HasEscaped: false } or Closure { IsOnlyRun: true };
        Escape(value);
        if (value is Closure closure && isOnlyRun && wasSafe && _state.Doubts.IsEmpty)
        {
            closure.IsOnlyRun = true;
            _unfollowed.Add(closure.Method.OriginalDefinition);
        }
    }
}
