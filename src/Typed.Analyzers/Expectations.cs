using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Declarations;

namespace Typed.Analyzers;

/// <summary>Whether the library's exceptions are caught or expected at a place.</summary>
internal static class Expectations
{
    /// <summary>
    /// Whether a handler for a type could catch a refusal. A bare <c>catch</c> has the type <c>object</c>.
    /// </summary>
    public static bool CatchesRefusals(ITypeSymbol? type) =>
        type is null or ITypeParameterSymbol or { TypeKind: TypeKind.Error }
        || MatrixType.IsInTyped(type)
        || type.Name
            is "Object"
                or "Exception"
                or "SystemException"
                or "ArgumentException"
                or "FormatException"
                or "TypeInitializationException"
                or "AggregateException";

    /// <summary>
    /// For the checks that read one expression alone: whether it stands in such a <c>try</c>, or in a lambda that a
    /// test expects to throw.
    /// </summary>
    public static bool IsExpectedToThrow(IOperation operation)
    {
        for (IOperation inner = operation; inner.Parent is { } outer; inner = outer)
        {
            bool isExpected = outer switch
            {
                ITryOperation attempt => attempt.Body == inner
                    && attempt.Catches.Any(handler => CatchesRefusals(handler.ExceptionType)),
                IArgumentOperation
                {
                    Value: IDelegateCreationOperation,
                    Parent: IInvocationOperation { TargetMethod.Name: var name }
                } => name.Contains("Throw") || name.Contains("Exception") || name.Contains("Catch"),
                _ => false,
            };
            if (isExpected)
            {
                return true;
            }
        }

        return false;
    }
}
