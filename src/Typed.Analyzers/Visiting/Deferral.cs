using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Typed.Analyzers.Visiting;

/// <summary>
/// Calls whose work is done later: a task or a sequence throws where it is awaited or read, and only if it is.
/// </summary>
internal static class Deferral
{
    /// <summary>
    /// Whether all of a call's work is done, and its exception thrown, within the expression that holds it.
    /// </summary>
    public static bool RunsAtOnce(IOperation call) =>
        call.Type?.Name switch
        {
            "Task" or "ValueTask" => call.Parent is IAwaitOperation,
            "IEnumerable" or "IOrderedEnumerable" or "IEnumerator" or "IAsyncEnumerable" or "Lazy" => IsReadWhole(call),
            _ => true,
        };

    private static bool IsReadWhole(IOperation sequence) =>
        sequence.Parent switch
        {
            IConversionOperation conversion => IsReadWhole(conversion),
            IArgumentOperation
            {
                Parent: IInvocationOperation
                {
                    Arguments.Length: 1,
                    TargetMethod: { ContainingType.Name: "Enumerable" } reader
                }
            } => reader.Name is "ToList" or "ToArray" or "Sum" or "Max" or "Min" or "Average",
            _ => false,
        };
}
