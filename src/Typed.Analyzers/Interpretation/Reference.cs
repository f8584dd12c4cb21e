using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Typed.Analyzers.Evaluation;

namespace Typed.Analyzers.Interpretation;

/// <summary>A value with an identity.</summary>
internal abstract record Reference : Value
{
    /// <summary>
    /// Whether code that is not followed may hold it. Whatever it lets such code change is unknown from then on.
    /// </summary>
    public bool HasEscaped { get; set; }

    public virtual bool Equals(Reference? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => RuntimeHelpers.GetHashCode(this);
}

/// <summary>An object or an array that the run has created. Its members are cells of the <see cref="State"/>.</summary>
/// <param name="Type">Its exact class, or null for an array or an enumerator.</param>
/// <param name="Keys">The keys of its cells.</param>
internal sealed record Instance(INamedTypeSymbol? Type, IReadOnlyList<object> Keys) : Reference
{
    public const string Contents = "contents";
    public const string Source = "source";
    public const string Position = "position";

    /// <summary>
    /// Its cells, once it has outlived the run that created it, as the value of a readonly field does.
    /// </summary>
    public IReadOnlyDictionary<object, Value>? Frozen { get; set; }

    public bool Equals(Instance? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => base.GetHashCode();
}

/// <summary>A delegate.</summary>
/// <param name="Method">The lambda, local function or method.</param>
/// <param name="Graph">The body of a lambda or local function.</param>
/// <param name="Scope">The frame whose variables that body sees.</param>
/// <param name="Receiver">The receiver of a method.</param>
internal sealed record Closure(IMethodSymbol Method, ControlFlowGraph? Graph, Frame? Scope, Value? Receiver) : Reference
{
    /// <summary>
    /// For one made in a loop, the turn. Each turn has variables of its own, and only the latest are kept.
    /// </summary>
    public int? Turn { get; init; }

    /// <summary>
    /// Whether it has gone only to the framework's own methods, which neither expect nor swallow its exceptions.
    /// </summary>
    public bool IsOnlyRun { get; set; }

    public bool Equals(Closure? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => base.GetHashCode();
}
