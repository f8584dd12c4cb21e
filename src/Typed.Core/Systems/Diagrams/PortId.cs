using Typed.CompilerServices;
using Typed.Errors;
using Typed.Rules;

namespace Typed;

/// <summary>
/// One input or output of a system. Write its index, counted from 0; or its name, which is a component's, or that of a dimension
/// of size 1.
/// </summary>
public readonly record struct PortId
{
    private readonly int _index;
    private readonly string? _name;

    private PortId(int index, string? name) => (_index, _name) = (index, name);

    /// <summary>The port at an index.</summary>
    [Computes(Operation.Port)]
    public static implicit operator PortId(int index) => new(index, null);

    /// <summary>The port with a name.</summary>
    [Computes(Operation.Port)]
    public static implicit operator PortId(string name) =>
        new(0, name ?? throw new ArgumentNullException(nameof(name)));

    /// <summary>The name or the index.</summary>
    public override string ToString() => _name ?? Wording.Number(_index);

    internal int In(Axis axis, int count, string argument) =>
        _name is not null
            ? axis.IndexOfPort(_name) is >= 0 and var index
                ? index
                : throw Failure.Component(argument, _name, axis)
            : (uint)_index < (uint)count
                ? _index
                : throw Failure.Index(argument, _index, axis.Name, count);
}
