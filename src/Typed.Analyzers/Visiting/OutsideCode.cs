using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;

namespace Typed.Analyzers.Visiting;

/// <summary>Calls out to the framework, and to other code that is not followed.</summary>
internal sealed class OutsideCode(Interpreter run)
{
    private const string CodeAnalysis = "System.Diagnostics.CodeAnalysis";

    public static bool IsFramework(ISymbol? symbol)
    {
        INamespaceSymbol? space = symbol?.ContainingNamespace;
        while (space is { ContainingNamespace.IsGlobalNamespace: false })
        {
            space = space.ContainingNamespace;
        }

        return space?.Name == "System" && symbol!.DeclaringSyntaxReferences.IsEmpty;
    }

    /// <summary>
    /// Whether a member tells of the machine, its files, its clock or its user. Other members of known operands, such as
    /// <c>Array.Empty</c>, give constants, which a guard may well test.
    /// </summary>
    private static bool ReadsTheWorld(ISymbol member) =>
        IsFramework(member)
        && (
            member.ContainingType.Name
                is "Console"
                    or "Environment"
                    or "Random"
                    or "Stopwatch"
                    or "OperatingSystem"
                    or "RuntimeInformation"
                    or "AppContext"
                    or "Debugger"
                    or "File"
                    or "Directory"
                    or "Path"
                    or "FileInfo"
                    or "DirectoryInfo"
            || member.Name is "Now" or "UtcNow" or "Today"
        );

    /// <summary>Whether a method runs the delegates that it is given. Others keep them for later, or for an occasion.</summary>
    private static bool RunsDelegates(Invocation call) =>
        IsFramework(call.Member)
        && (
            call.Member.ContainingType.Name is "Enumerable" or "Array" or "List" or "Parallel"
            || call.Member is { Name: "Run", ContainingType.Name: "Task" }
        )
        && call.Arguments.All(argument => argument.Parameter?.OriginalDefinition.Type is not ITypeParameterSymbol);

    public Value? InvokeFramework(Invocation call)
    {
        Value[] values = [.. call.Operands.Select(operand => operand.Value)];
        return call.Member switch
        {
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
            _ => run.Collections.InvokeOnCollection(call) ?? run.Collections.InvokeQuery(call),
        };
    }

    /// <summary>A call that is not followed. It may keep or change all that it is given.</summary>
    public Value InvokeOutside(Invocation call)
    {
        // The framework runs a delegate for each element of a collection, which only a known or an outside one surely
        // has.
        bool isOnlyRun =
            RunsDelegates(call)
            && !run.Frame.Body.Variables.HasHandler
            && Deferral.RunsAtOnce(call.Operation)
            && call.Operands.All(operand =>
                operand.Value is Closure or Integer or Null
                || operand.Value == Value.Outside
                || run.Collections.ContentsOf(operand.Value) is { Items.IsEmpty: false }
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
                run.Memory.Forget(operand.Place);
            }

            if (
                operand.Value != Value.Outside
                && Attributes.Find(operand.Parameter, "DoesNotReturnIfAttribute", CodeAnalysis) is { } ends
                && operand.Value != new Truth(Attributes.Argument(ends, 0) is false)
            )
            {
                run.State.Doubts = run.State.Doubts.Add(Doubt.Lasting());
            }
        }

        bool isOwn = run.Sources.Declares(call.Member);
        if (
            isOwn
            && run.State.Doubts.IsEmpty
            && Deferral.RunsAtOnce(call.Operation)
            && call.Arguments.All(argument => argument.Value == Value.Outside)
        )
        {
            run.Findings.NoteUnfollowed(call.Member);
        }

        if (Attributes.Find(call.Member, "DoesNotReturnAttribute", CodeAnalysis) is not null)
        {
            run.Engine.EndPath();
        }

        Operand[] variable =
        [
            .. call.Operands.Where(operand =>
                !operand.Expression.ConstantValue.HasValue && operand.Parameter?.RefKind != RefKind.Out
            ),
        ];
        bool isFromOutside = ReadsTheWorld(call.Member)
            ? variable.All(operand => operand.Value is KnownText or Integer or Null || operand.Value == Value.Outside)
            : variable.Length > 0
                && variable.All(operand => operand.Value == Value.Outside)
                && call.Operation is not IObjectCreationOperation;
        return isFromOutside && !isOwn ? Value.Outside : Value.Derived;
    }

    public void HandOver(Value value, bool isOnlyRun)
    {
        bool wasSafe = value is Closure { HasEscaped: false } or Closure { IsOnlyRun: true };
        run.Memory.Escape(value);
        if (value is Closure closure && isOnlyRun && wasSafe && run.State.Doubts.IsEmpty)
        {
            closure.IsOnlyRun = true;
            run.Findings.NoteUnfollowed(closure.Method);
        }
    }
}
