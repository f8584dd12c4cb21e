using System.Runtime.CompilerServices;
using Typed.Contracts;
using Typed.Rules;
using Typed.Systems;
using Typed.Systems.Delays;

namespace Typed;

/// <summary>Creates and connects continuous-time systems with exact delays.</summary>
[UnitRules("delay: T", "delays: T")]
public static partial class DelaySystem
{
    /// <summary>The block that passes its input on after a time.</summary>
    /// <exception cref="TypedException">The time is negative or not finite.</exception>
    public static DelaySystem<Dynamic, Dynamic> Delay(double delay) =>
        new(Diagram.Delay([delay], Terminal.Untyped(1), nameof(delay)));

    /// <summary>The system with a delay before each input.</summary>
    /// <param name="system">The system.</param>
    /// <param name="delays">One time for each input, or one for all.</param>
    /// <exception cref="TypedException">A time is negative or not finite.</exception>
    public static DelaySystem<TInput, TOutput> WithInputDelay<TInput, TOutput>(
        this IContinuousBlock<TInput, TOutput> system,
        params IReadOnlyList<double> delays
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        Diagram own = DiagramOf(system);
        return new(Diagram.Delay(delays, own.Input, nameof(delays)).Connect(Link.Series, own, nameof(system)));
    }

    /// <summary>The system with a delay after each output.</summary>
    /// <param name="system">The system.</param>
    /// <param name="delays">One time for each output, or one for all.</param>
    /// <exception cref="TypedException">A time is negative or not finite.</exception>
    public static DelaySystem<TInput, TOutput> WithOutputDelay<TInput, TOutput>(
        this IContinuousBlock<TInput, TOutput> system,
        params IReadOnlyList<double> delays
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        Diagram own = DiagramOf(system);
        return new(own.Connect(Link.Series, Diagram.Delay(delays, own.Output, nameof(delays)), nameof(delays)));
    }

    /// <summary>The system for a matrix of transfer functions, each with any delay.</summary>
    /// <param name="rows">For each output, the system from each input.</param>
    /// <exception cref="TypedException">The rows or their ports do not fit.</exception>
    public static DelaySystem<Dynamic, Dynamic> FromTransferFunctions(
        IReadOnlyList<IReadOnlyList<IContinuousBlock<Dynamic, Dynamic>>> rows
    ) => new(new DelayModel(Diagram.Grid(rows, block => DiagramOf(block, nameof(rows)))).Minimal());

    /// <summary>Reads an <c>ss</c>, <c>tf</c> or <c>zpk</c> object from a .mat file, with its input, output and channel delays.</summary>
    /// <param name="path">The file.</param>
    /// <param name="variable">The object, if the file has several.</param>
    /// <exception cref="MatrixFormatException">The file holds no such system.</exception>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    public static DelaySystem<TInput, TOutput> Load<TInput, TOutput>(string path, string? variable = null)
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        var stored = StoredSystem<Dynamic, TInput, TOutput>.Find(
            path,
            variable,
            isDiscrete: false,
            mayHaveE: true,
            mayHaveDelays: true
        );
        return new(
            (stored.SharesPoles ? new DelayModel(stored.Diagram).Minimal() : stored.Diagram).WithPorts<
                TInput,
                TOutput
            >()
        );
    }

    /// <summary>The same, with sizes that the file gives.</summary>
    public static DelaySystem<Dynamic, Dynamic> Load(string path, string? variable = null) =>
        Load<Dynamic, Dynamic>(path, variable);

    private static Diagram DiagramOf<TInput, TOutput>(
        IContinuousBlock<TInput, TOutput> system,
        [CallerArgumentExpression(nameof(system))] string name = ""
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => system?.Diagram ?? throw new ArgumentNullException(name);
}
