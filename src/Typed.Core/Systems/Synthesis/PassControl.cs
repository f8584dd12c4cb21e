using Typed.Arrays;
using Typed.Contracts;
using Typed.Errors;
using Typed.Kernels;
using Typed.Rules;
using Typed.Systems;
using Typed.Systems.Synthesis;

namespace Typed;

/// <summary>Controllers for repetitive processes, and for plants that repeat a motion.</summary>
public static class PassControl
{
    /// <summary>
    /// A law uₖ₊₁ = −K₁xₖ₊₁ − K₂yₖ + vₖ₊₁ under which the process is stable along the pass. The energy of each profile, with its channels in
    /// suitable units, is then below that of the last.
    /// </summary>
    /// <param name="process">The process.</param>
    /// <param name="contraction">The factor by which each pass must shrink the last, at least. By default, the first of 0.5, 0.8, 0.95 and 0.999 that can be had.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="TypedException">No such law shrinks a scalar profile by that factor, or the inputs cannot stabilize a pass.</exception>
    /// <exception cref="AccuracyException">None was found for a profile of several channels, though one may exist.</exception>
    public static PassDesign<TState, TInput, TOutput, RepetitiveProcess<TState, TInput, TOutput>> StabilizeAlongThePass<
        TState,
        TInput,
        TOutput
    >(
        this RepetitiveProcess<TState, TInput, TOutput> process,
        double? contraction = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(process);
        (Dense gain, double norm) = Work.Run(
            work => Stabilize(process.Whole, TimeBase.Continuous, contraction, work),
            progress,
            cancellationToken
        );
        return new(
            new(gain.ColumnRange(0, process.Order)),
            new(gain.ColumnRange(process.Order, gain.Columns - process.Order)),
            norm,
            new(PassSynthesizer.Closed(process.Whole, gain))
        );
    }

    /// <summary>
    /// A learning controller, under which the error e = r − y of a repeated motion shrinks in every pass:
    /// uₖ₊₁ = uₖ − K(xₖ₊₁ − xₖ) + Σ Lⱼeₖ⁽ʲ⁾. The sum is over the error's derivatives, up to the plant's relative degree. Each pass must start
    /// from the same state, which is on the reference.
    /// </summary>
    /// <param name="plant">The plant, which need not be stable.</param>
    /// <param name="contraction">The factor by which each pass must shrink the last, at least. By default, the first of 0.5, 0.8, 0.95 and 0.999 that can be had.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="TypedException">No such law exists, as where the plant has a zero that is not stable.</exception>
    [NeedsStabilizable]
    public static LearningDesign<
        TState,
        TInput,
        TOutput,
        RepetitiveProcess<TState, Dynamic, TOutput>
    > LearningController<TState, TInput, TOutput>(
        this ContinuousStateSpace<TState, TInput, TOutput> plant,
        double? contraction = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(plant);
        Learning law = Work.Run(work => Learn(plant.Model, contraction, work), progress, cancellationToken);
        return new(
            new(law.StateGain),
            [.. law.ErrorGains.Select(gain => new Matrix<TInput, TOutput>(gain))],
            law.Norm,
            new(law.Errors)
        );
    }

    /// <summary>The same for a discrete process.</summary>
    public static PassDesign<
        TState,
        TInput,
        TOutput,
        DiscreteRepetitiveProcess<TState, TInput, TOutput>
    > StabilizeAlongThePass<TState, TInput, TOutput>(
        this DiscreteRepetitiveProcess<TState, TInput, TOutput> process,
        double? contraction = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(process);
        (Dense gain, double norm) = Work.Run(
            work => Stabilize(process.Whole, TimeBase.Discrete(null), contraction, work),
            progress,
            cancellationToken
        );
        return new(
            new(gain.ColumnRange(0, process.Order)),
            new(gain.ColumnRange(process.Order, gain.Columns - process.Order)),
            norm,
            new(PassSynthesizer.Closed(process.Whole, gain))
        );
    }

    /// <summary>The same for a discrete plant, where Lⱼ multiplies the last pass's error j steps ahead.</summary>
    [NeedsStabilizable]
    public static LearningDesign<
        TState,
        TInput,
        TOutput,
        DiscreteRepetitiveProcess<TState, Dynamic, TOutput>
    > LearningController<TState, TInput, TOutput>(
        this DiscreteStateSpace<TState, TInput, TOutput> plant,
        double? contraction = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(plant);
        Learning law = Work.Run(work => Learn(plant.Model, contraction, work), progress, cancellationToken);
        return new(
            new(law.StateGain),
            [.. law.ErrorGains.Select(gain => new Matrix<TInput, TOutput>(gain))],
            law.Norm,
            new(law.Errors)
        );
    }

    private static (Dense Gain, double Norm) Stabilize(
        Realization whole,
        TimeBase time,
        double? contraction,
        in Work work
    ) =>
        new PassSynthesizer(whole, time).Find(contraction, mayRescale: true, work)
        ?? throw (
            whole.C.Rows == 1
                ? Failure.NoController(
                    FailureReason.NoStabilizingSolution,
                    "process",
                    $"{NoLaw(contraction)}. The inputs must act on the profile at every frequency at which it grows, as through 'd' where 'd0' is too large"
                )
                : new AccuracyException(
                    "No law was found that shrinks the profile in any units of its channels, though one may still make it stable"
                )
        );

    private static string NoLaw(double? contraction) =>
        $"No law of finite gain was found that shrinks each pass{(contraction is { } factor ? $" by {Wording.Number(factor)}" : "")}";

    private static Learning Learn(LinearModel plant, double? contraction, in Work work)
    {
        var problem = new LearningProblem(plant.System, plant.Time, work);
        (int n, int outputs) = (plant.System.Order, plant.System.C.Rows);
        (Dense gain, double norm) = new PassSynthesizer(problem.Whole, plant.Time).Find(
            contraction,
            mayRescale: false,
            work
        )
            ?? throw new TypedException(
                FailureReason.NoStabilizingSolution,
                null,
                nameof(plant),
                $"{NoLaw(contraction)}. The plant needs as many inputs as outputs, whose first effects on them are independent, and no zero outside the stable region"
            );
        Realization errors = PassSynthesizer
            .Closed(problem.Whole, gain)
            .Part(Indices.All(outputs), Indices.All(outputs));
        return new(gain.ColumnRange(0, n), problem.ErrorGains(-gain.ColumnRange(n, outputs)), norm, errors);
    }

    private sealed record Learning(Dense StateGain, Dense[] ErrorGains, double Norm, Realization Errors);
}
