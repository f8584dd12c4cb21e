using System.ComponentModel;

namespace Typed.CompilerServices;

/// <summary>Tells the analyzers what a member computes, so that they can follow known numbers through it.</summary>
/// <param name="operation">What the member computes from its receiver and arguments.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Constructor | AttributeTargets.Method | AttributeTargets.Property)]
public sealed class ComputesAttribute(Operation operation) : Attribute
{
    /// <summary>What the member computes.</summary>
    public Operation Operation => operation;
}
