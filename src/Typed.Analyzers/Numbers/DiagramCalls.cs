using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;
using Typed.Analyzers.Shapes;
using Typed.CompilerServices;
using Typed.Rules;

namespace Typed.Analyzers.Numbers;

/// <summary>The library's members that connect systems, pick their ports and invert them.</summary>
internal sealed class DiagramCalls(Interpreter run)
{
    public static bool Handles(Operation operation) =>
        operation
            is Operation.Series
                or Operation.Parallel
                or Operation.Feedback
                or (>= Operation.Port and <= Operation.ChannelGain);

    /// <summary>The result, or null where nothing is known of it.</summary>
    public Value? Invoke(Operation operation, Invocation call)
    {
        Operand[] operands = [.. call.Operands];
        if (operands is not [var first, ..] || Wiring.Misfits(operation, call))
        {
            return null;
        }

        var algebra = new KnownDiagrams(run.Budget);
        Value? result = operation switch
        {
            Operation.Port => first.Value,
            Operation.LoopResponse => first.Value is LoopsValue { Loops: var loops }
            && loops.TryGetValue(call.Member.Name, out SystemValue? loop)
                ? loop
                : null,
            _ => new DiagramCall(run, call, algebra).Evaluate(operation, operands),
        };
        if (!algebra.IsSingular)
        {
            return result;
        }

        run.Findings.Report(
            new(DiagnosticIds.Singular, SystemRules.SingularLoop, call.Operation.Syntax, []),
            call.Operation
        );
        return null;
    }
}
