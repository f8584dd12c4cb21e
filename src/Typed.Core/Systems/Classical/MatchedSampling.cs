using System.Numerics;
using Typed.Contracts;
using Typed.Errors;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Rules;
using Typed.Systems;

namespace Typed;

/// <summary>Sampling by matched poles and zeros.</summary>
[UnitRules("step: T")]
public static class MatchedSampling
{
    /// <summary>
    /// The discrete system with each pole and zero r at exp(rh), and the same gain at low frequency. All but one of the zeros at
    /// infinity go to −1, so a strictly proper system stays so.
    /// </summary>
    /// <exception cref="TypedException">
    /// The system does not have one input and one output, or is not proper; or the step takes a root that is not 0 to 1.
    /// </exception>
    [NeedsSingleLoop]
    public static DiscreteStateSpace<Dynamic, TInput, TOutput> DiscretizeMatched<TState, TInput, TOutput>(
        this IContinuousSystem<TState, TInput, TOutput> system,
        [PositiveNumber] double step
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        LinearModel model = SystemAnalysis.ModelOf(system);
        Guard.Positive(step, nameof(step));
        Arguments.ThrowIfViolated(
            SystemRules.SingleLoop(model.System.D.Rows, model.System.D.Columns, nameof(DiscretizeMatched))
        );
        FactoredTransfer own = model.Roots.Channel(0, 0, default).OnAxis(model.Time);
        Arguments.ThrowIfViolated(RootRules.Proper(nameof(system), own.Zeros.Length, own.Poles.Length));
        Complex[] poles = Images(own.Poles, step),
            zeros =

            [
                .. Images(own.Zeros, step),
                .. Enumerable.Repeat(-Complex.One, Math.Max(own.Poles.Length - own.Zeros.Length - 1, 0)),
            ];

        // Near z = 1 a root at 1 gives the factor z − 1, which is sh.
        static Complex AtOne(Complex[] roots) =>
            roots.Where(root => root != 1).Aggregate(Complex.Zero, (sum, root) => sum + Complex.Log(1 - root));
        double gain = own.IsZero
            ? 0
            : Complex.Exp(own.LowGain - (own.LowSlope * Math.Log(step)) - AtOne(zeros) + AtOne(poles)).Real;
        return new(
            RationalRealization.OfRoots(zeros, poles, Guard.NoOverflow(gain, "The gain")),
            TimeBase.Discrete(step)
        );
    }

    private static Complex[] Images(Complex[] roots, double step) => Array.ConvertAll(roots, root => Complex.Exp(
                root * step
            )
                is var image
            && !Complex.IsFinite(image)
                ? throw Failure.Overflow("The sampled system")
            : root != 0 && (image - 1).Magnitude <= Precision.DataRounding * Math.Max(1, root.Magnitude * step)
                ? throw Failure.Invalid(
                    nameof(step),
                    $"This 'step' takes the root {Failure.Describe(root)} to 1, where no gain can match"
                )
            : image);
}
