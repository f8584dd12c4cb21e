using Typed.Contracts;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Rules;
using Typed.Systems;
using Typed.Systems.Descriptor;
using static Typed.SystemAnalysis;

namespace Typed;

/// <summary>The classical tools, for every 1D system. A loop is closed by unity negative feedback.</summary>
public static class LoopAnalysis
{
    /// <param name="system">The system.</param>
    extension<TState, TInput, TOutput>(ILinearSystem<TState, TInput, TOutput> system)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        /// <summary>The closed loop's poles as a gain on this loop rises from 0. For negative gains, take those of its negative.</summary>
        /// <param name="gains">Rising, and at least 0. By default they show the whole shape, and hold each crossing.</param>
        /// <param name="progress">Receives the fraction done.</param>
        /// <param name="cancellationToken">Stops the work.</param>
        /// <exception cref="TypedException">The system does not have one input and one output.</exception>
        [NeedsSingleLoop]
        public RootLocus RootLocus(
            IReadOnlyList<double>? gains = null,
            IProgress<double>? progress = null,
            CancellationToken cancellationToken = default
        ) =>
            Work.Run(
                work => LocusTracer.Of(SingleLoop(ModelOf(system), work), gains, work),
                progress,
                cancellationToken
            );

        /// <summary>The singular values of the transfer function over frequency.</summary>
        /// <inheritdoc cref="SystemAnalysis.Bode{TState, TInput, TOutput}" path="/param|/exception"/>
        public SingularValueResponse SingularValues(
            IReadOnlyList<double>? frequencies = null,
            IProgress<double>? progress = null,
            CancellationToken cancellationToken = default
        ) => Work.Run(work => SingularValuesOf(ModelOf(system), frequencies, work), progress, cancellationToken);

        /// <summary>The least frequency at which a channel's gain is 3 dB below its DC gain, or infinity if it never is.</summary>
        /// <inheritdoc cref="SystemAnalysis.ToTransferFunction{TState, TInput, TOutput}" path="/param"/>
        /// <exception cref="TypedException">The DC gain is zero or infinite.</exception>
        public double Bandwidth(
            int? output = null,
            int? input = null,
            IProgress<double>? progress = null,
            CancellationToken cancellationToken = default
        ) =>
            Work.Run(
                work => Bandwidths.Of(ModelOf(system), Channel(system, output, input), work),
                progress,
                cancellationToken
            );

        /// <summary>The disk margin of this system as an open loop.</summary>
        /// <exception cref="TypedException">The system does not have one input and one output.</exception>
        [NeedsSingleLoop]
        public DiskMargin DiskMargin(
            IProgress<double>? progress = null,
            CancellationToken cancellationToken = default
        ) => Work.Run(work => DiskMarginOf(SingleLoop(ModelOf(system), work), work), progress, cancellationToken);

        /// <summary>
        /// How often the Nyquist curve of this open loop goes clockwise round −1. The closed loop has that many more unstable poles
        /// than the open one, whose poles on the boundary count as stable.
        /// </summary>
        /// <exception cref="TypedException">The system does not have one input and one output, or the curve passes through −1.</exception>
        [NeedsSingleLoop]
        public int Encirclements(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
            Work.Run(work => Encirclement.Of(SingleLoop(ModelOf(system), work), work), progress, cancellationToken);
    }

    private static LinearModel SingleLoop(LinearModel model, in Work work)
    {
        Arguments.ThrowIfViolated(SystemRules.SingleLoop(model.System.D.Rows, model.System.D.Columns, work.Member!));
        return model;
    }

    private static SingularValueResponse SingularValuesOf(
        LinearModel model,
        IReadOnlyList<double>? frequencies,
        Work work
    )
    {
        TransferFunction transfer = model.Transfer(work.Quiet);
        double[] grid = frequencies is null
            ?
            [
                .. FrequencyGrid
                    .OfSingularValues(model, work.Quiet)
                    .Where(frequency => transfer.TryAt(model.Time.PointAt(frequency), work) is not null),
            ]
            : BodeSweep.Checked(frequencies, model.Time);
        return new(grid, k => transfer.At(model.Time.PointAt(grid[k]), nameof(frequencies), work), work);
    }

    /// <summary>S − ½ is ½ − T.</summary>
    private static DiskMargin DiskMarginOf(LinearModel loop, in Work work) =>
        new(
            LoopMargins.IsClosedLoopStable(loop, work.Quiet)
                ? new LevelSets(
                    DescriptorModel.OfAnyKind(Diagram.Of(loop).Feedback(1).Plus(-0.5, "system"), loop.Time, work.Quiet),
                    work
                ).Find()
                : null
        );
}
