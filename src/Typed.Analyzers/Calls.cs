using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Typed.Analyzers;

/// <summary>Treats calls, constructions and property accesses alike.</summary>
internal static class Calls
{
    public static (ISymbol? Member, IOperation? Instance, ImmutableArray<IArgumentOperation> Arguments) Parts(
        IOperation operation
    ) =>
        operation switch
        {
            IInvocationOperation call => (call.TargetMethod, call.Instance, call.Arguments),
            IObjectCreationOperation creation => (creation.Constructor, null, creation.Arguments),
            IPropertyReferenceOperation property => (property.Property, property.Instance, property.Arguments),
            _ => (null, null, []),
        };

    /// <summary>Whether a literal holds just what it lists. Any <c>with(…)</c> but a capacity may add to it.</summary>
    public static bool StartsEmpty(ICollectionExpressionOperation literal) =>
        literal.ConstructArguments.All(argument =>
            argument
                is IArgumentOperation { Value: ICollectionExpressionElementsPlaceholderOperation }
                    or IArgumentOperation { Parameter.Name: "capacity" }
        );
}
