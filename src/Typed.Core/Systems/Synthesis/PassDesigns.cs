using Typed.Contracts;
using Typed.Printing;

namespace Typed;

/// <summary>The law uₖ₊₁ = −K₁xₖ₊₁ − K₂yₖ + vₖ₊₁ for a repetitive process.</summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <typeparam name="TOutput">The dimension of the profile, or of the error.</typeparam>
/// <typeparam name="TProcess">The kind of repetitive process.</typeparam>
[UnitRules("StateGain: R/C", "ProfileGain: R/C")]
public sealed class PassDesign<TState, TInput, TOutput, TProcess>
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    internal PassDesign(
        Matrix<TInput, TState> stateGain,
        Matrix<TInput, TOutput> profileGain,
        double contraction,
        TProcess closedLoop
    ) => (StateGain, ProfileGain, Contraction, ClosedLoop) = (stateGain, profileGain, contraction, closedLoop);

    /// <summary>K₁.</summary>
    public Matrix<TInput, TState> StateGain { get; }

    /// <summary>K₂.</summary>
    public Matrix<TInput, TOutput> ProfileGain { get; }

    /// <summary>The H∞ norm from one profile to the next, as measured on the closed loop. Several channels are in the units that the design chose.</summary>
    public double Contraction { get; }

    /// <summary>The process under the law, with v for its input.</summary>
    public TProcess ClosedLoop { get; }

    /// <summary>The gains and the contraction.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(PassDesign<,,,>),
            (nameof(StateGain), StateGain),
            (nameof(ProfileGain), ProfileGain),
            (nameof(Contraction), Contraction)
        );
}

/// <summary>The learning law uₖ₊₁ = uₖ − K(xₖ₊₁ − xₖ) + Σ Lⱼeₖ⁽ʲ⁾.</summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <typeparam name="TOutput">The dimension of the profile, or of the error.</typeparam>
/// <typeparam name="TProcess">The kind of repetitive process.</typeparam>
[UnitRules("StateGain: R/C")]
public sealed class LearningDesign<TState, TInput, TOutput, TProcess>
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    internal LearningDesign(
        Matrix<TInput, TState> stateGain,
        IReadOnlyList<Matrix<TInput, TOutput>> errorGains,
        double contraction,
        TProcess errors
    ) =>
        (StateGain, ErrorGains, Contraction, ErrorProcess) = (stateGain, errorGains.ToValueList(), contraction, errors);

    /// <summary>K.</summary>
    public Matrix<TInput, TState> StateGain { get; }

    /// <summary>L₀, L₁ and so on: the gains on the error and its derivatives, or in discrete time on its later samples.</summary>
    public IReadOnlyList<Matrix<TInput, TOutput>> ErrorGains { get; }

    /// <summary>The most that the root of the energy of a pass's error can be, as a share of the last one's. It is measured on <see cref="ErrorProcess"/>.</summary>
    public double Contraction { get; }

    /// <summary>The process that takes one pass's error to the next. Where the outputs differ in relative degree, its profile is each error under its own filter, (s + λ)ʳ or zʳ.</summary>
    public TProcess ErrorProcess { get; }

    /// <summary>The gains and the contraction.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(LearningDesign<,,,>),
            (nameof(StateGain), StateGain),
            (nameof(ErrorGains), ErrorGains),
            (nameof(Contraction), Contraction)
        );
}
