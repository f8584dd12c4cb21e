using System.Numerics;
using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.CompilerServices;
using Typed.Contracts;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;
using Typed.Printing;
using Typed.Rules;
using Typed.Systems;

namespace Typed;

/// <summary>The analysis of every 1D system. For a state-space system, E is the identity.</summary>
[UnitRules("DcGain: R/C", "horizon: T")]
public static class SystemAnalysis
{
    /// <param name="system">The system.</param>
    extension<TState, TInput, TOutput>(ILinearSystem<TState, TInput, TOutput> system)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        /// <summary>The finite poles, by rising real and then imaginary part.</summary>
        public IReadOnlyList<Complex> Poles(
            IProgress<double>? progress = null,
            CancellationToken cancellationToken = default
        ) => Root.Sorted(Work.Run(work => PolesOf(system, work), progress, cancellationToken)).ToValueList();

        /// <summary>Whether every pole is in the stable region by more than rounding.</summary>
        [Computes(Operation.Stability)]
        public bool IsStable(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
            Work.Run(work => ModelOf(system).Spectrum.IsStable(system.Model.Region, work), progress, cancellationToken);

        /// <summary>The natural frequency and damping ratio of each pole, by rising frequency.</summary>
        public IReadOnlyList<PoleDamping> Damping(
            IProgress<double>? progress = null,
            CancellationToken cancellationToken = default
        ) =>
            Work.Run(work => PolesOf(system, work), progress, cancellationToken)
                .Select(pole => DampingOf(pole, system.Model.Time))
                .OrderBy(mode => mode.NaturalFrequency)
                .ThenBy(mode => mode.Pole.Imaginary)
                .ToValueList();

        /// <summary>
        /// The finite invariant zeros, at which [A − sE, B; C, D] loses rank, by rising real and then imaginary part. Modes
        /// that are unreachable or unobservable may be among them; those of <c>MinimalRealization()</c> are the
        /// transmission zeros.
        /// </summary>
        /// <exception cref="AccuracyException">The zeros cannot be told from the rounding of the data.</exception>
        public IReadOnlyList<Complex> Zeros(
            IProgress<double>? progress = null,
            CancellationToken cancellationToken = default
        ) =>
            Root.Sorted(Work.Run(work => ModelOf(system).Roots.InvariantZeros(work), progress, cancellationToken))
                .ToValueList();

        /// <summary>The transfer function C(sE − A)⁻¹B + D at a point s, or z.</summary>
        /// <exception cref="TypedException">The point is a pole.</exception>
        public TransferMatrix<TOutput, TInput> Transfer(Complex point) =>
            ModelOf(system).Transfer(default).At(point, nameof(point)).As<TOutput, TInput>();

        /// <summary>
        /// The transfer function at each frequency ω, in radians per unit of time: at iω, or at exp(iωh) for a sample time h. A
        /// discrete system with no sample time takes radians per step.
        /// </summary>
        /// <exception cref="TypedException">A frequency falls on a pole.</exception>
        public IReadOnlyList<TransferMatrix<TOutput, TInput>> TransferAtFrequencies(
            IReadOnlyList<double> frequencies,
            IProgress<double>? progress = null,
            CancellationToken cancellationToken = default
        )
        {
            ArgumentNullException.ThrowIfNull(frequencies);
            double unit = ModelOf(system).Time.TimeUnit;
            return system.FrequencyResponse(
                [.. frequencies.Select(frequency => frequency * unit)],
                progress,
                cancellationToken
            );
        }

        /// <summary>
        /// The same, but <b>in radians per step for a discrete system, whatever its sample time</b>. Prefer
        /// <c>TransferAtFrequencies</c>, which takes the frequencies of <c>Bode</c>.
        /// </summary>
        /// <exception cref="TypedException">A frequency falls on a pole.</exception>
        public IReadOnlyList<TransferMatrix<TOutput, TInput>> FrequencyResponse(
            IReadOnlyList<double> frequencies,
            IProgress<double>? progress = null,
            CancellationToken cancellationToken = default
        )
        {
            var work = new Work(progress, cancellationToken);
            return ModelOf(system)
                .Transfer(work.Part(0, 0.5))
                .OnGrid<TOutput, TInput>(frequencies, system.Model.Time.IsDiscrete, work.Part(0.5, 1))
                .ToValueList();
        }

        /// <summary>
        /// The transfer function at s = 0, or z = 1: the final outputs of a stable system, for unit steps.
        /// </summary>
        /// <exception cref="TypedException">
        /// The gain is infinite, since an integrator lies between an input and an output.
        /// </exception>
        [Computes(Operation.SteadyGain)]
        public Matrix<TOutput, TInput> DcGain()
        {
            LinearModel model = ModelOf(system);
            Dense direct = model.System.D;
            return new(
                Dense.Generate(direct.Rows, direct.Columns, model.Roots.SteadyGains(default)).Checked("The DC gain")
            );
        }

        /// <summary>The DC gain of one channel, which may be finite where another's is not.</summary>
        /// <exception cref="TypedException">An integrator lies between this input and this output.</exception>
        [Computes(Operation.ChannelGain)]
        public double DcGain(PortId output, PortId input)
        {
            Diagram ports = DiagramOf(system);
            (int row, int column) = (
                ports.Output.Index(output, nameof(output)),
                ports.Input.Index(input, nameof(input))
            );
            return Guard.NoOverflow(system.Model.Roots.SteadyGains(default)(row, column), "The DC gain");
        }

        /// <summary>
        /// The transfer function from one input to one output, as polynomials and as zeros, poles and gain.
        /// </summary>
        /// <param name="output">The index of the output. It may be left out if there is only one.</param>
        /// <param name="input">The index of the input, likewise.</param>
        /// <param name="progress">Receives the fraction done.</param>
        /// <param name="cancellationToken">Stops the work.</param>
        /// <exception cref="AccuracyException">The zeros cannot be told from the rounding of the data.</exception>
        public RationalFunction ToTransferFunction(
            int? output = null,
            int? input = null,
            IProgress<double>? progress = null,
            CancellationToken cancellationToken = default
        )
        {
            (int row, int column) = Channel(system, output, input);
            ChannelTransfer channel = Work.Run(
                work => system.Model.Roots.Channel(row, column, work),
                progress,
                cancellationToken
            );
            Complex[] zeros = Root.Sorted(channel.Zeros),
                poles = Root.Sorted(channel.Poles);
            return new(
                (channel.Gain * Dense.Column(Polynomial.WithRoots(zeros))).Checked("The numerator").Entries,
                Dense.Column(Polynomial.WithRoots(poles)).Checked("The denominator").Entries,
                zeros,
                poles,
                channel.Gain
            );
        }

        /// <summary>
        /// The root of the energy of the impulse response, D included. In continuous time it is infinite unless the
        /// transfer function falls to zero as s grows.
        /// </summary>
        /// <exception cref="TypedException">The system is not stable.</exception>
        [NeedsStable("a")]
        public double H2Norm(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
            Work.Run(work => ModelOf(system).H2Norm(work), progress, cancellationToken);

        /// <summary>The H∞ norm and its frequency, by a level-set method, which misses no peak however narrow.</summary>
        /// <exception cref="TypedException">The system is not stable.</exception>
        [NeedsStable("a")]
        public PeakGain HInfinityNorm(
            IProgress<double>? progress = null,
            CancellationToken cancellationToken = default
        ) => Work.Run(work => new LevelSets(ModelOf(system), work).Find(), progress, cancellationToken);

        /// <summary>The magnitude and unwrapped phase of each channel.</summary>
        /// <param name="frequencies">
        /// In radians per unit of time, or per step for a discrete system with no sample time. By default they span the
        /// poles and zeros, and are dense at each resonance. </param>
        /// <param name="progress">Receives the fraction done.</param>
        /// <param name="cancellationToken">Stops the work.</param>
        /// <exception cref="TypedException">
        /// A given frequency is negative, past the Nyquist frequency, or on a pole.
        /// </exception>
        public BodeResponse<TOutput, TInput> Bode(
            IReadOnlyList<double>? frequencies = null,
            IProgress<double>? progress = null,
            CancellationToken cancellationToken = default
        ) =>
            Work.Run(
                work => new BodeSweep(ModelOf(system), work).At<TOutput, TInput>(frequencies),
                progress,
                cancellationToken
            );

        /// <summary>The gain and phase margins of this system as an open loop, with every crossover.</summary>
        /// <exception cref="TypedException">The system does not have one input and one output.</exception>
        [NeedsSingleLoop]
        public StabilityMargins Margins(
            IProgress<double>? progress = null,
            CancellationToken cancellationToken = default
        )
        {
            Dense direct = ModelOf(system).System.D;
            Arguments.ThrowIfViolated(SystemRules.SingleLoop(direct.Rows, direct.Columns));
            return Work.Run(work => LoopMargins.Of(system.Model, work), progress, cancellationToken);
        }

        /// <summary>The response to a unit step on each input, from rest.</summary>
        /// <param name="horizon">The last time. By default it is long enough for the response to settle.</param>
        /// <param name="progress">Receives the fraction done.</param>
        /// <param name="cancellationToken">Stops the work.</param>
        /// <exception cref="TypedException">The system is not proper.</exception>
        public TimeResponse<TOutput, TInput> StepResponse(
            [PositiveNumber] double? horizon = null,
            IProgress<double>? progress = null,
            CancellationToken cancellationToken = default
        ) =>
            Work.Run(
                work => UnitResponse.Of<TOutput, TInput>(ModelOf(system), horizon, isStep: true, work),
                progress,
                cancellationToken
            );

        /// <summary>
        /// The response to a unit impulse on each input, from rest. In continuous time it leaves out the impulse that D
        /// passes on. In discrete time the input is 1 for one step, whatever the sample time.
        /// </summary>
        /// <inheritdoc cref="StepResponse{TState, TInput, TOutput}" path="/param"/>
        /// <exception cref="TypedException">The system is not proper.</exception>
        public TimeResponse<TOutput, TInput> ImpulseResponse(
            [PositiveNumber] double? horizon = null,
            IProgress<double>? progress = null,
            CancellationToken cancellationToken = default
        ) =>
            Work.Run(
                work => UnitResponse.Of<TOutput, TInput>(ModelOf(system), horizon, isStep: false, work),
                progress,
                cancellationToken
            );

        /// <summary>
        /// The rise time, settling time and overshoot of one step response. They do not depend on any grid.
        /// </summary>
        /// <param name="output">The index of the output. It may be left out if there is only one.</param>
        /// <param name="input">The index of the input, likewise.</param>
        /// <param name="band">How near the final value the response must stay to have settled, as a fraction of it.</param>
        /// <param name="progress">Receives the fraction done.</param>
        /// <param name="cancellationToken">Stops the work.</param>
        /// <exception cref="TypedException">The system is not stable, or not proper.</exception>
        [NeedsStable("a")]
        public StepMetrics StepMetrics(
            int? output = null,
            int? input = null,
            double band = 0.02,
            IProgress<double>? progress = null,
            CancellationToken cancellationToken = default
        ) =>
            Work.Run(
                work => StepSurvey.Of(ModelOf(system), Channel(system, output, input), StepSurvey.Band(band), work),
                progress,
                cancellationToken
            );
    }

    internal static LinearModel ModelOf<TState, TInput, TOutput>(
        ILinearSystem<TState, TInput, TOutput> system,
        [CallerArgumentExpression(nameof(system))] string name = ""
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => system?.Model ?? throw new ArgumentNullException(name);

    internal static Diagram DiagramOf<TState, TInput, TOutput>(
        ILinearSystem<TState, TInput, TOutput> system,
        [CallerArgumentExpression(nameof(system))] string name = ""
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => Diagram.Of<TState, TInput, TOutput>(ModelOf(system, name));

    private static Root[] PolesOf<TState, TInput, TOutput>(ILinearSystem<TState, TInput, TOutput> system, in Work work)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => ModelOf(system).Spectrum.Poles(system.Model.Region, work);

    internal static (int Output, int Input) Channel<TState, TInput, TOutput>(
        ILinearSystem<TState, TInput, TOutput> system,
        int? output,
        int? input
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        Channels.Pick<TOutput, TInput>(output, input, ModelOf(system).System.D.Rows, system.Model.System.D.Columns);

    private static PoleDamping DampingOf(Root pole, TimeBase time)
    {
        Complex rate = pole.Rate(time.Region);
        return Complex.IsFinite(rate)
            ? new(pole.Value, rate.Magnitude / time.TimeUnit, rate.Real == 0 ? 0 : -rate.Real / rate.Magnitude)
            : new(0, double.PositiveInfinity, 1);
    }
}
