using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;

namespace Typed.Analyzers.Interpretation;

/// <summary>
/// Where a value can be stored. A <c>ref</c> parameter, and the captured target of an assignment, hold one as their
/// value.
/// </summary>
internal abstract record Place : Value;

/// <summary>
/// A local, a parameter or a temporary of a frame; or a static field that its type's constructor sets.
/// </summary>
internal sealed record VariablePlace(Cell Cell) : Place;

/// <summary>A field or automatic property of an object, which may be unknown.</summary>
internal sealed record MemberPlace(Value Owner, ISymbol Member) : Place;

/// <summary>A part of a struct or tuple that is stored in another place.</summary>
internal sealed record PartPlace(Place Whole, object Key) : Place;

internal sealed record ElementPlace(Value Array, Value[] Indices) : Place;

/// <summary>A property with code of its own, or from another assembly.</summary>
internal sealed record PropertyPlace(IPropertyReferenceOperation Reference, Invocation Call) : Place;

/// <summary>A place that is not followed, with what reading it gives.</summary>
internal sealed record UnknownPlace(Value Content) : Place;

/// <summary>One call, with its operands evaluated.</summary>
/// <param name="Operation">The call, construction, operator or property access.</param>
/// <param name="Member">What is called.</param>
/// <param name="Receiver">The receiver, or null for a static member.</param>
/// <param name="Arguments">The arguments, in the order of the parameters.</param>
internal sealed record Invocation(
    IOperation Operation,
    ISymbol Member,
    Operand? Receiver,
    IReadOnlyList<Operand> Arguments
)
{
    public IEnumerable<Operand> Operands => Receiver is null ? Arguments : Arguments.Prepend(Receiver);

    public Operand? Named(string? name) => Arguments.FirstOrDefault(argument => argument.Parameter?.Name == name);
}

/// <summary>A receiver or an argument.</summary>
/// <param name="Value">Its value.</param>
/// <param name="Expression">Where it is written.</param>
/// <param name="Parameter">The parameter that takes it, if any.</param>
/// <param name="Place">Its place, where the callee can change it.</param>
internal sealed record Operand(
    Value Value,
    IOperation Expression,
    IParameterSymbol? Parameter = null,
    Place? Place = null
)
{
    /// <summary>Its type before any conversion to an interface.</summary>
    public ITypeSymbol? Type =>
        Expression is IConversionOperation { OperatorMethod: null, Operand.Type: { IsValueType: true } own }
            ? own
            : Expression.Type;

    public KnownMatrix? Matrix => Value.AsMatrix(Type);
}
