using System.Numerics;
using Typed.Arrays;
using Typed.Contracts;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;
using Typed.Printing;
using Typed.Rules;
using Typed.Systems;

namespace Typed;

public abstract partial class StateSpace<TState, TInput, TOutput>
{
    private SystemRoots Roots => field ??= new(Model);

    private FrequencyAxis Boundary => new(Model.Stability, TimeUnit);

    /// <summary>
    /// The finite invariant zeros, at which [A − sI, B; C, D] loses rank, by rising real and then imaginary part. Modes
    /// that are unreachable or unobservable may be among them; those of <c>MinimalRealization()</c> are the
    /// transmission zeros.
    /// </summary>
    /// <exception cref="AccuracyException">The zeros cannot be told from the rounding of the data.</exception>
    public IReadOnlyList<Complex> Zeros(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Work.Run(work => FromOrigin(Roots.InvariantZeros(work)), progress, cancellationToken).ToValueList();

    /// <summary>The natural frequency and damping ratio of each pole, by rising frequency.</summary>
    public IReadOnlyList<PoleDamping> Damping(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        Work.Run(work => Roots.Poles(work), progress, cancellationToken)
            .Select(DampingOf)
            .OrderBy(mode => mode.NaturalFrequency)
            .ThenBy(mode => mode.Pole.Imaginary)
            .ToValueList();

    /// <summary>
    /// The transfer function at s = 0, or z = 1: the final outputs of a stable system, for unit steps.
    /// </summary>
    /// <exception cref="TypedException">
    /// The gain is infinite, since an integrator lies between an input and an output.
    /// </exception>
    public Matrix<TOutput, TInput> DcGain()
    {
        // An integrator that the inputs or the outputs miss does not count.
        double origin = Model.Stability.Origin();
        if (!Roots.Poles(default).Contains(0))
        {
            return Transfer(origin).Real;
        }

        return new(
            Dense
                .Generate(Matrices.D.Rows, Matrices.D.Columns, (output, input) =>
                    Roots.Channel(output, input, default) switch
                    {
                        { IsZero: true } or { LowSlope: > 0 } => 0,
                        { LowSlope: 0, LowGain: var gain } => Complex.Exp(gain).Real,
                        _ => throw Failure.Singular(
                            "a",
                            $"The DC gain is infinite: the transfer function has a pole at {Wording.Number(origin)}",
                            origin
                        ),
                    }
                )
                .Checked("The DC gain")
        );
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
        (int row, int column) = Channel(output, input);
        FactoredTransfer factored = Work.Run(work => Roots.Channel(row, column, work), progress, cancellationToken);
        Complex[] zeros = FromOrigin(factored.Zeros),
            poles = FromOrigin(factored.Poles);
        return new(
            (factored.Gain * Dense.Column(Polynomial.WithRoots(zeros))).Checked("The numerator").Entries,
            Dense.Column(Polynomial.WithRoots(poles)).Checked("The denominator").Entries,
            zeros,
            poles,
            factored.Gain
        );
    }

    /// <summary>The H∞ norm and its frequency, by a level-set method, which misses no peak however narrow.</summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    [NeedsStable("a")]
    public PeakGain HInfinityNorm(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        Work.Run(work => new LevelSets(Model, Boundary, work).Find(), progress, cancellationToken);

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
            work => new BodeSweep(Model, Roots, Boundary, work).At<TOutput, TInput>(frequencies, work),
            progress,
            cancellationToken
        );

    /// <summary>The gain and phase margins of this system as an open loop, with every crossover.</summary>
    /// <exception cref="TypedException">The system does not have one input and one output.</exception>
    public StabilityMargins Margins(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        Matrices.D is { Rows: 1, Columns: 1 }
            ? Work.Run(
                work => LoopMargins.Of(Matrices, Roots.Channel(0, 0, work), Boundary, work),
                progress,
                cancellationToken
            )
            : throw Failure.Shape(
                "d",
                $"Margins need one input and one output, but the transfer function is {Wording.Shape(Matrices.D.Rows, Matrices.D.Columns)}"
            );

    /// <summary>The response to a unit step on each input, from rest.</summary>
    /// <param name="horizon">The last time. By default it is long enough for the slowest pole to die out.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public TimeResponse<TOutput, TInput> StepResponse(
        double? horizon = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Work.Run(work => Respond(horizon, isStep: true, work), progress, cancellationToken);

    /// <summary>
    /// The response to a unit impulse on each input, from rest. In continuous time it leaves out the impulse that D
    /// passes on. In discrete time the input is 1 for one step, whatever the sample time.
    /// </summary>
    /// <inheritdoc cref="StepResponse" path="/param"/>
    public TimeResponse<TOutput, TInput> ImpulseResponse(
        double? horizon = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Work.Run(work => Respond(horizon, isStep: false, work), progress, cancellationToken);

    /// <summary>
    /// The rise time, settling time and overshoot of one step response. They do not depend on any grid.
    /// </summary>
    /// <param name="output">The index of the output. It may be left out if there is only one.</param>
    /// <param name="input">The index of the input, likewise.</param>
    /// <param name="band">How near the final value the response must stay to have settled, as a fraction of it.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="TypedException">The system is not stable.</exception>
    [NeedsStable("a")]
    public StepMetrics StepMetrics(
        int? output = null,
        int? input = null,
        double band = 0.02,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        band is >= StepSurvey.NarrowestBand and < 1
            ? Work.Run(
                work => StepSurvey.Of(Model, Roots, Channel(output, input), Boundary, band, work),
                progress,
                cancellationToken
            )
            : throw Failure.Invalid(
                nameof(band),
                $"at least {Wording.Number(StepSurvey.NarrowestBand)} and less than 1",
                band
            );

    private static int Port<TPort>(int? index, int count, string name)
        where TPort : struct, IDimension<TPort> =>
        index is null && count != 1
            ? throw Failure.Invalid(
                name,
                $"'{name}' must be given, since the system has {Wording.Count(count, name, name + "s")}"
            )
            : MatrixOperations.Index<TPort>(index ?? 0, count, name);

    private (int Output, int Input) Channel(int? output, int? input) =>
        (
            Port<TOutput>(output, Matrices.D.Rows, nameof(output)),
            Port<TInput>(input, Matrices.D.Columns, nameof(input))
        );

    private Complex[] FromOrigin(Complex[] offsets) =>
        AccurateEigenvalues.Sorted(offsets.Select(offset => offset + Model.Stability.Origin()));

    private PoleDamping DampingOf(Complex offset)
    {
        if (IsDiscrete && offset == -1)
        {
            return new(0, double.PositiveInfinity, 1);
        }

        Complex rate = IsDiscrete ? SystemRoots.LogOfOnePlus(offset) / TimeUnit : offset;
        return new(offset + Model.Stability.Origin(), rate.Magnitude, rate.Real == 0 ? 0 : -rate.Real / rate.Magnitude);
    }

    private TimeResponse<TOutput, TInput> Respond(double? horizon, bool isStep, in Work work) =>
        UnitResponse.Of<TOutput, TInput>(Model.Working().Rounded(), Roots.Rates(work), Boundary, horizon, isStep, work);
}
