namespace Typed.Conformance.Tests;

internal static class Locations
{
    /// <summary>
    /// The path in an environment variable, or null. The test host runs elsewhere, so a relative one is taken from the
    /// folder in which the command was typed.
    /// </summary>
    public static string? Named(string variable) =>
        Environment.GetEnvironmentVariable(variable) is { Length: > 0 } path
            ? Path.GetFullPath(
                path,
                Environment.GetEnvironmentVariable("PWD") ?? Path.Combine(AppContext.BaseDirectory, "../../../../..")
            )
            : null;
}
