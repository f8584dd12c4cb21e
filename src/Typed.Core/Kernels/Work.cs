using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Typed.Kernels;

/// <summary>
/// A caller's cancellation token and progress sink, and the share of the whole job that one step stands for.
/// </summary>
[SuppressMessage("Design", "CA1068", Justification = "The compiler supplies the parameter that follows the token.")]
internal readonly struct Work
{
    private readonly IProgress<double>? _progress;
    private readonly CancellationToken _cancellation;
    private readonly double _start;
    private readonly double _length;

    public Work(IProgress<double>? progress, CancellationToken cancellation, [CallerMemberName] string member = "")
        : this(progress, 0, 1, member, cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
    }

    private Work(
        IProgress<double>? progress,
        double start,
        double length,
        string? member,
        CancellationToken cancellation
    )
    {
        Member = member;
        _progress = progress;
        _start = start;
        _length = length;
        _cancellation = cancellation;
    }

    /// <summary>The public member that the work is for, to name in a refusal.</summary>
    public string? Member { get; }

    /// <summary>The same cancellation without progress, for steps whose number is not known in advance.</summary>
    public Work Quiet => new(null, 0, 1, Member, _cancellation);

    /// <summary>Runs a whole job, and reports its end.</summary>
    public static T Run<T>(
        Func<Work, T> job,
        IProgress<double>? progress,
        CancellationToken cancellation,
        [CallerMemberName] string member = ""
    )
    {
        // One block around the whole job lets its steps share their large arrays.
        using var scratch = Scratch.Open();
        var work = new Work(progress, cancellation, member);
        return work.Done(job(work));
    }

    /// <summary>The step that takes this work from one fraction to another.</summary>
    public Work Part(double from, double to) =>
        new(_progress, _start + (from * _length), (to - from) * _length, Member, _cancellation);

    /// <summary>
    /// Throws if the caller has cancelled, and otherwise reports the fraction of this step that is done.
    /// </summary>
    public void Report(double fraction)
    {
        _cancellation.ThrowIfCancellationRequested();

        // Rounded, so that the end of one step and the start of the next are the same number.
        _progress?.Report(Math.Round(_start + (Math.Clamp(fraction, 0, 1) * _length), 9));
    }

    public void CheckCancellation() => _cancellation.ThrowIfCancellationRequested();

    /// <summary>Reports the end of the work, and passes its result on.</summary>
    public T Done<T>(T result)
    {
        Report(1);
        return result;
    }
}
