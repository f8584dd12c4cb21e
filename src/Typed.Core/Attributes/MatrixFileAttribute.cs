namespace Typed;

/// <summary>
/// On a static partial get-only property of a matrix or vector type: embeds a file's numbers at compile time, where the
/// analyzers check them. The project must list the file under <c>AdditionalFiles</c>.
/// </summary>
/// <param name="path">The file's path, relative to the project's folder.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class MatrixFileAttribute(string path) : Attribute
{
    /// <summary>The file's path, relative to the project's folder.</summary>
    public string Path => path;
}
