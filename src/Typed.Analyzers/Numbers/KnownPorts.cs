using Microsoft.CodeAnalysis;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;
using Typed.Declarations;
using Typed.Rules;

namespace Typed.Analyzers.Numbers;

/// <summary>All the inputs of a call's system, or all its outputs, as far as its type and its value tell them.</summary>
/// <param name="Axis">Their dimension.</param>
/// <param name="Count">Their number.</param>
internal sealed record KnownPorts(Axis? Axis, int? Count)
{
    public static KnownPorts Of(Operand system, bool isInput)
    {
        var declared = SystemType.Of(system.Expression.Type);
        ITypeSymbol? type = isInput ? declared?.Input : declared?.Output;
        Axis? axis = type is null ? null : DimensionDeclaration.AxisOf(type);
        (int Outputs, int Inputs)? known = system.Value is SystemValue value ? KnownSystems.Ports(value) : null;
        return new(
            axis,
            axis is { IsFixed: true } ? axis.Size
                : isInput ? known?.Inputs
                : known?.Outputs
        );
    }

    /// <summary>The number of ports in the first part of a joined dimension.</summary>
    public int? Boundary =>
        Axis?.Parts switch
        {
            ({ IsFixed: true } first, _) when first.Size <= Count => first.Size,
            (_, { IsFixed: true } second) when second.Size <= Count => Count - second.Size,
            _ => null,
        };

    /// <summary>A port's index if it is known, and the fault if it surely has none.</summary>
    public (int? Index, Violation? Fault) Find(Value port) =>
        port switch
        {
            KnownText { Known: var name } when Axis is not null => Axis.IndexOfPort(name) is >= 0 and var index
                ? (index, null)
                : (null, new(DiagnosticIds.IndexOutOfRange, "", Wording.NoSuchComponent(name, Axis))),
            Integer { Known: var index } when Count is { } count => index >= 0 && index < count
                ? ((int)index, null)
                : (
                    null,
                    new(
                        DiagnosticIds.IndexOutOfRange,
                        "",
                        Wording.IndexOutOfRange((int)index, Axis?.Name ?? Axis.Dynamic.Name, count)
                    )
                ),
            _ => default,
        };
}
