using Microsoft.CodeAnalysis;
using Typed.Declarations;

namespace Typed.Analyzers;

/// <summary>The type of a 1D system, or of one with delays, taken apart.</summary>
/// <param name="Input">The dimension of its input.</param>
/// <param name="Output">That of its output.</param>
/// <param name="IsDiscrete">Its kind of time, or null for a base type that has both.</param>
internal sealed record SystemType(ITypeSymbol Input, ITypeSymbol Output, bool? IsDiscrete)
{
    public static SystemType? Of(ITypeSymbol? type)
    {
        INamedTypeSymbol? Implemented(string name) =>
            type is INamedTypeSymbol named
                ? named
                    .AllInterfaces.Prepend(named)
                    .FirstOrDefault(face => face.Name == name && MatrixType.IsInTyped(face))
                : null;
        return
            (Implemented("ILinearSystem") ?? Implemented("IContinuousBlock"))?.TypeArguments
                is [.., var input, var output]
            ? new(
                input,
                output,
                Implemented("IDiscreteSystem") is not null ? true
                    : Implemented("IContinuousBlock") is not null ? false
                    : null
            )
            : null;
    }

    public static bool IsDescriptor(ITypeSymbol? type) => type?.GetMembers("E").IsEmpty == false;
}
