using Typed.Errors;
using Typed.Matrices;
using Typed.Rules;

namespace Typed.Systems;

/// <summary>All the inputs of a block, or all its outputs.</summary>
/// <param name="Axis">Their dimension.</param>
/// <param name="Count">Their number.</param>
/// <param name="Parts">The sizes of their dynamic parts, if those are known.</param>
internal sealed record Terminal(Axis Axis, int Count, int[]? Parts)
{
    public static Terminal Untyped(int count) => new(Axis.Dynamic, count, [count]);

    public static Terminal Of<TPort>(int count, int[]? parts)
        where TPort : struct, IDimension<TPort> => new(Dimensions<TPort>.Axis, count, Parts<TPort>.Of(count, parts));

    /// <summary>A dimension with no declared size fits any other, and two joined ones fit part by part.</summary>
    public static bool Fit(Axis one, Axis other) =>
        (one.Parts, other.Parts) is ({ } own, { } others)
            ? Fit(own.First, others.First) && Fit(own.Second, others.Second)
            : ReferenceEquals(one, other) || !one.IsFixed || !other.IsFixed;

    public Terminal Then(Terminal next) =>
        new(Axis.Join(Axis, next.Axis), Count + next.Count, MatrixParts.Joined(Parts, next.Parts));

    public (Terminal First, Terminal Second) Divide<TFirst, TSecond>()
        where TFirst : struct, IDimension<TFirst>
        where TSecond : struct, IDimension<TSecond>
    {
        (int boundary, int[]? first, int[]? second) = Joined<TFirst, TSecond>.Divide(Count, Parts);
        return (Of<TFirst>(boundary, first), Of<TSecond>(Count - boundary, second));
    }

    /// <summary>The same ports in another dimension.</summary>
    public Terminal As<TPort>(string name)
        where TPort : struct, IDimension<TPort> =>
        Dimensions<TPort>.Axis.Admits(Count)
            ? Of<TPort>(Count, Parts)
            : throw Failure.From(Links.Renamed(name, Dimensions<TPort>.Axis, Count));

    public int Index(PortId port, string name) => port.In(Axis, Count, name);

    public int[] Indices(IReadOnlyList<PortId> ports, string name)
    {
        ArgumentNullException.ThrowIfNull(ports, name);
        Guard.Order(ports.Count, name);
        return [.. ports.Select(port => Index(port, name))];
    }
}
