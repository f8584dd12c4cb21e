using System.Diagnostics;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Typed.Benchmarks.Growth;

/// <summary>
/// Times the members of every system family as the states and the ports grow. Each call gets a fresh system, so nothing that
/// a system keeps is free.
/// </summary>
internal sealed partial class GrowthSweep(double cap, Regex filter)
{
    /// <summary>A larger order is left out if the time of the smaller, grown by this exponent, would pass the cap.</summary>
    private const double AssumedExponent = 2.5;

    /// <summary>A short call is repeated for so many seconds, and its least time counts.</summary>
    private const double Spell = 0.03;

    /// <summary>A shorter time gives no exponent.</summary>
    private const double Resolution = 1e-6;

    private static readonly (int States, int Ports)[] Sizes =
    [
        (10, 1),
        (100, 1),
        (400, 1),
        (10, 10),
        (100, 10),
        (400, 10),
        (100, 100),
        (400, 100),
    ];

    private readonly Models[] _models = [.. Sizes.Select(size => new Models(size.States, size.Ports))];

    /// <summary>The arguments are the cap on each call in seconds, and a regular expression for the names.</summary>
    public static void Run(string[] arguments)
    {
        var sweep = new GrowthSweep(
            arguments is [var cap, ..] ? double.Parse(cap, CultureInfo.InvariantCulture) : 10,
            new(arguments is [_, var pattern] ? pattern : "")
        );
        Console.WriteLine("Milliseconds at states/ports. '>' passed the cap, '-' was left out, and '!' was refused.");
        Console.WriteLine(
            $"{"", -48}{string.Concat(Sizes.Select(size => $"{$"{size.States}/{size.Ports}", 9}"))}  exponent in states, in ports"
        );
        AnalysisMembers.Run(sweep);
        StateSpaceMembers.Run(sweep);
        DescriptorMembers.Run(sweep);
        ConnectionMembers.Run(sweep);
        DesignMembers.Run(sweep);
        PlaneMembers.Run(sweep);
        OtherMembers.Run(sweep);
    }

    /// <summary>The members that are timed on one kind of system. Making it is not timed.</summary>
    public Family<T> On<T>(string name, Func<Models, T> make) => new(this, name, make);

    /// <summary>The factories of a family, which take the models' matrices.</summary>
    public Family<Models> Making(string name) => On(name, models => models);

    [GeneratedRegex(@"\.([A-Z]\w*)(<.*>)?\(")]
    private static partial Regex MemberName { get; }

    private static double ProcessorSeconds => Environment.CpuUsage.TotalTime.TotalSeconds;

    private void Row(string name, bool takesPorts, Func<Models, Action> prepare)
    {
        if (!filter.IsMatch(name))
        {
            return;
        }

        Dictionary<(int States, int Ports), Timing> timings = [];
        foreach (Models models in _models.Where(models => takesPorts || models.Ports == 1))
        {
            bool isTooLong = timings.Any(smaller =>
                smaller.Key.States <= models.States
                && smaller.Key.Ports <= models.Ports
                && smaller.Value.Seconds * (smaller.Key.States > 10 ? Growth(smaller.Key.States, models.States) : 1)
                    >= cap
            );
            if (!isTooLong)
            {
                timings[(models.States, models.Ports)] = Time(models, prepare);
            }
        }

        static double Growth(int from, int to) => Math.Pow((double)to / from, AssumedExponent);
        string Cell((int States, int Ports) size) =>
            timings.TryGetValue(size, out Timing? timing) ? timing.ToString()
            : takesPorts || size.Ports == 1 ? "-"
            : "";
        string? Exponent((int States, int Ports) from, (int States, int Ports) to) =>
            timings.GetValueOrDefault(from) is { Refusal: null, Seconds: > Resolution } first
            && timings.GetValueOrDefault(to) is { Refusal: null } second
                ? Math.Log(second.Seconds / first.Seconds, (double)(to.States * to.Ports) / (from.States * from.Ports))
                    .ToString("F1", CultureInfo.InvariantCulture)
                : null;
        Console.WriteLine(
            $"{name, -48}{string.Concat(Sizes.Select(size => $"{Cell(size), 9}"))}  "
                + $"{Exponent((100, 1), (400, 1)) ?? Exponent((10, 1), (100, 1)), 4} "
                + $"{Exponent((100, 10), (100, 100)) ?? Exponent((100, 1), (100, 10)), 4}"
        );
        if (timings.Values.FirstOrDefault(timing => timing.Refusal is not null) is { } refused)
        {
            Console.WriteLine($"    ! {refused.Refusal}");
        }
    }

    /// <summary>The lesser of the clock's time and the processor's, so that a busy machine changes little.</summary>
    private Timing Time(Models models, Func<Models, Action> prepare)
    {
        using var cancellation = new CancellationTokenSource();
        models.Token = cancellation.Token;
        (double best, double spent, double start) = (double.PositiveInfinity, 0, ProcessorSeconds);
        using var watch = new System.Timers.Timer(100);
        watch.Elapsed += (_, _) =>
        {
            if (ProcessorSeconds - start > cap)
            {
                cancellation.Cancel();
            }
        };
        watch.Start();
        try
        {
            // The smallest size runs first, and pays for the compiler.
            for (int run = 0; run < (models.States == 10 && spent < 1 ? 2 : 1) || (spent < Spell && run < 3); run++)
            {
                Action call = prepare(models);
                start = ProcessorSeconds;
                long clock = Stopwatch.GetTimestamp();
                call();
                double seconds = Stopwatch.GetElapsedTime(clock).TotalSeconds;
                seconds = seconds < Spell ? seconds : Math.Min(seconds, ProcessorSeconds - start);
                (best, spent) = (Math.Min(best, seconds), spent + seconds);
            }

            return new(best);
        }
        catch (OperationCanceledException)
        {
            return new(ProcessorSeconds - start, IsCut: true);
        }
        catch (Exception refusal) when (refusal is TypedException or AccuracyException or ArgumentException)
        {
            return new(ProcessorSeconds - start, Refusal: refusal.Message.ReplaceLineEndings(" "));
        }
    }

    /// <summary>Each member is named after the first call in its text, unless a name is given.</summary>
    internal sealed class Family<T>(GrowthSweep sweep, string family, Func<Models, T> make)
    {
        public void Time(Func<T, Models, object?> call, [CallerArgumentExpression(nameof(call))] string name = "") =>
            Add(call, name, takesPorts: true);

        /// <summary>For a member that takes one input and one output.</summary>
        public void TimeLoop(
            Func<T, Models, object?> call,
            [CallerArgumentExpression(nameof(call))] string name = ""
        ) => Add(call, name, takesPorts: false);

        private void Add(Func<T, Models, object?> call, string name, bool takesPorts) =>
            sweep.Row(
                $"{family}.{(MemberName.Match(name) is { Success: true } match ? match.Groups[1].Value : name)}",
                takesPorts,
                models =>
                {
                    T system = make(models);
                    return () => call(system, models);
                }
            );
    }

    private sealed record Timing(double Seconds, bool IsCut = false, string? Refusal = null)
    {
        public override string ToString() =>
            (
                IsCut ? ">"
                : Refusal is null ? ""
                : "!"
            ) + (1e3 * Seconds).ToString(Seconds < 0.01 ? "F2" : "F0", CultureInfo.InvariantCulture);
    }
}
