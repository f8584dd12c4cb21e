namespace Typed.Rules;

/// <summary>The ways to connect two systems. Every other block diagram is made of these and of constant gains.</summary>
internal enum Link
{
    Series,
    Parallel,
    Feedback,

    /// <summary>Each keeps its input, and the outputs add.</summary>
    Beside,

    /// <summary>Both get the input, and each keeps its output.</summary>
    Above,

    /// <summary>Each keeps its input and its output.</summary>
    Diagonal,
}

/// <summary>What a link needs of the ports of its two systems.</summary>
internal static class Links
{
    public const string NoInverse = "The system has no inverse: its transfer function is singular at every point";

    /// <summary>The ports that the second system must have, as counts or as dimensions.</summary>
    public static (T Outputs, T Inputs) Needed<T>(
        Link link,
        (T Outputs, T Inputs) first,
        (T Outputs, T Inputs) second
    ) =>
        link switch
        {
            Link.Series => (second.Outputs, first.Outputs),
            Link.Parallel => first,
            Link.Feedback => (first.Inputs, first.Outputs),
            Link.Beside => (first.Outputs, second.Inputs),
            Link.Above => (second.Outputs, first.Inputs),
            _ => second,
        };

    /// <summary>The ports of the connected system.</summary>
    public static (T Outputs, T Inputs) Result<T>(
        Link link,
        (T Outputs, T Inputs) first,
        (T Outputs, T Inputs) second,
        Func<T, T, T> join
    ) =>
        link switch
        {
            Link.Series => (second.Outputs, first.Inputs),
            Link.Beside => (first.Outputs, join(first.Inputs, second.Inputs)),
            Link.Above => (join(first.Outputs, second.Outputs), first.Inputs),
            Link.Diagonal => (join(first.Outputs, second.Outputs), join(first.Inputs, second.Inputs)),
            _ => first,
        };

    public static Violation? Counts(Link link, string name, (int, int) first, (int, int) second) =>
        SystemRules.Ports(name, second, Needed(link, first, second));

    public static Violation? Square(string name, (int Outputs, int Inputs) ports) =>
        SystemRules.Ports(name, ports, (ports.Outputs, ports.Outputs));

    public static Violation ImproperInverse(string name) =>
        new(
            DiagnosticIds.NotProper,
            name,
            $"The inverse must be proper, but the D of '{name}' is singular; write ToDescriptor().Inverse()"
        );

    /// <summary>A port that is fed back twice is more likely a slip than a wish for twice the gain.</summary>
    public static Violation? Repeated(string name, int[] ports) =>
        ports.Distinct().Count() == ports.Length
            ? null
            : new(DiagnosticIds.OutOfRange, name, $"'{name}' must not name a port twice");

    public static Violation Renamed(string name, Axis port, int count) =>
        new(
            DiagnosticIds.ShapeMismatch,
            name,
            $"'{port.Name}' has {Wording.Entries(port.Size)}, but the system has {Wording.Number(count)} there"
        );
}
