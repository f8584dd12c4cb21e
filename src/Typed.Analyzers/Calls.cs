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
}
