using System.Collections.Immutable;

namespace Typed.Analyzers.Evaluation;

/// <summary>How the matrices that the compiler holds for a system stand to the run time's.</summary>
internal enum Basis
{
    /// <summary>They are the same.</summary>
    Own,

    /// <summary>They differ in the units of the states.</summary>
    Scaled,

    /// <summary>They only have the same poles and the same transfer function.</summary>
    Other,
}

/// <summary>A system.</summary>
/// <param name="Matrices">Its matrices, by the names of its factory's parameters.</param>
/// <param name="Unsampled">The continuous system that it was discretized from, if any.</param>
internal sealed record SystemValue(ImmutableDictionary<string, KnownMatrix?> Matrices, SystemValue? Unsampled = null)
    : Value
{
    public bool IsDiscrete { get; init; }

    /// <summary>Null where it has none, or that is not known.</summary>
    public KnownNumber? SampleTime { get; init; }

    /// <summary>The α of s = α(z − 1)/(z + 1), if that is how it was sampled.</summary>
    public double? BilinearRate { get; init; }

    public Basis Basis { get; init; }

    public bool HasOwnBasis => Basis == Basis.Own;

    public bool IsDescriptor => Matrices.ContainsKey("e");

    /// <summary>Whether a tolerance lets the run time take other matrices for these.</summary>
    public bool IsOverruled { get; init; }

    public bool IsClosedLoop { get; init; }

    /// <summary>Systems whose poles are together its own, as in a cascade. Each is judged alone, and so more exactly.</summary>
    public ImmutableList<SystemValue> Stages { get; init; } = [];

    /// <summary>Its poles, where the program lists them.</summary>
    public ImmutableList<ComplexNumber>? Poles { get; init; }

    /// <summary>The variables that gave its blocks their numbers, such as "k = 16".</summary>
    public ImmutableList<string> Settings { get; init; } = [];

    public KnownMatrix? this[string name] => Matrices.TryGetValue(name, out KnownMatrix? matrix) ? matrix : null;

    public override Value? Join(Value other)
    {
        if (other is not SystemValue second || (IsDiscrete, IsDescriptor) != (second.IsDiscrete, second.IsDescriptor))
        {
            return null;
        }

        var common = new SystemValue(
            Matrices.ToImmutableDictionary(
                entry => entry.Key,
                entry => second[entry.Key] is { } matrix ? entry.Value?.Join(matrix) : null
            )
        )
        {
            IsDiscrete = IsDiscrete,
            SampleTime = SampleTime == second.SampleTime ? SampleTime : null,
            Basis = Basis > second.Basis ? Basis : second.Basis,
            IsOverruled = IsOverruled || second.IsOverruled,
            IsClosedLoop = IsClosedLoop && second.IsClosedLoop,
        };
        return
            common.Matrices.All(entry => entry.Value == this[entry.Key]) && common with { Matrices = Matrices } == this
            ? this
            : common;
    }
}

/// <summary>The result of a design.</summary>
internal sealed record DesignValue(Value Gain) : Value;

/// <summary>The closed loops of a plant and a controller, by their names.</summary>
internal sealed record LoopsValue(ImmutableDictionary<string, SystemValue> Loops) : Value;

/// <summary>The poles that a state feedback gives a system.</summary>
internal sealed record Placement(SystemValue System, ImmutableList<ComplexNumber> Poles);
