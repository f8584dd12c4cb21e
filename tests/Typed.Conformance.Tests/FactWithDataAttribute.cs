namespace Typed.Conformance.Tests;

/// <summary>A test of the data that an environment variable names. Without that, it is skipped.</summary>
internal sealed class FactWithDataAttribute : FactAttribute
{
    public FactWithDataAttribute(string variable)
    {
        Variable = variable;
        Skip = Locations.Named(variable) is null ? $"{variable} is not set" : null;
    }

    public string Variable { get; }
}
