using System.Runtime.CompilerServices;
using Typed.CompilerServices;
using Typed.Rules;
using Typed.Systems;

namespace Typed;

// The algebra of Systems/Algebra, without the dimension of the state.
public static partial class DelaySystem
{
    /// <summary>The output of the first system drives the next.</summary>
    [Computes(Operation.Series)]
    public static DelaySystem<TInput, TNext> Series<TInput, TPort, TNext>(
        this IContinuousBlock<TInput, TPort> first,
        IContinuousBlock<TPort, TNext> next
    )
        where TInput : struct, IDimension<TInput>
        where TPort : struct, IDimension<TPort>
        where TNext : struct, IDimension<TNext> =>
        new(DiagramOf(first).Connect(Link.Series, DiagramOf(next), nameof(next)));

    /// <summary>The same, where the first system's output has no stated dimension.</summary>
    [Computes(Operation.Series)]
    [OverloadResolutionPriority(-1)]
    public static DelaySystem<TInput, TNext> Series<TInput, TPort, TNext>(
        this IContinuousBlock<TInput, Dynamic> first,
        IContinuousBlock<TPort, TNext> next
    )
        where TInput : struct, IDimension<TInput>
        where TPort : struct, IDimension<TPort>
        where TNext : struct, IDimension<TNext> =>
        new(DiagramOf(first).Connect(Link.Series, DiagramOf(next), nameof(next)));

    /// <summary>The same, where the next system's input has no stated dimension.</summary>
    [Computes(Operation.Series)]
    [OverloadResolutionPriority(-1)]
    public static DelaySystem<TInput, TNext> Series<TInput, TPort, TNext>(
        this IContinuousBlock<TInput, TPort> first,
        IContinuousBlock<Dynamic, TNext> next
    )
        where TInput : struct, IDimension<TInput>
        where TPort : struct, IDimension<TPort>
        where TNext : struct, IDimension<TNext> =>
        new(DiagramOf(first).Connect(Link.Series, DiagramOf(next), nameof(next)));

    /// <summary>Unity negative feedback: the output itself is taken from the input.</summary>
    /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
    [Computes(Operation.Feedback)]
    public static DelaySystem<TPort, TPort> Feedback<TPort>(this DelaySystem<TPort, TPort> loop)
        where TPort : struct, IDimension<TPort> => new(DiagramOf(loop).Feedback(1));

    /// <summary>The same for a loop whose input has no stated dimension.</summary>
    /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
    [Computes(Operation.Feedback)]
    [OverloadResolutionPriority(-1)]
    public static DelaySystem<TPort, TPort> Feedback<TPort>(this DelaySystem<Dynamic, TPort> loop)
        where TPort : struct, IDimension<TPort> => new(DiagramOf(loop).Feedback(1));

    /// <summary>The same for a loop whose output has no stated dimension.</summary>
    /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
    [Computes(Operation.Feedback)]
    [OverloadResolutionPriority(-1)]
    public static DelaySystem<TPort, TPort> Feedback<TPort>(this DelaySystem<TPort, Dynamic> loop)
        where TPort : struct, IDimension<TPort> => new(DiagramOf(loop).Feedback(1));

    extension<TInput, TOutput, TOtherInput, TOtherOutput>(IContinuousBlock<TInput, TOutput> first)
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
        where TOtherInput : struct, IDimension<TOtherInput>
        where TOtherOutput : struct, IDimension<TOtherOutput>
    {
        /// <summary>Both systems get the input, and their outputs add.</summary>
        [Computes(Operation.Parallel)]
        public DelaySystem<TInput, TOutput> Parallel(IContinuousBlock<TOtherInput, TOtherOutput> other) =>
            new(DiagramOf(first).Connect(Link.Parallel, DiagramOf(other), nameof(other)));

        /// <summary>Feedback of either sign, over all the ports or some. The result keeps all of them.</summary>
        /// <param name="back">The system in the feedback path.</param>
        /// <param name="sign">How its output meets the inputs.</param>
        /// <param name="outputs">The outputs that drive it. By default, all.</param>
        /// <param name="inputs">The inputs that it acts on. By default, all.</param>
        /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
        [Computes(Operation.Feedback)]
        public DelaySystem<TInput, TOutput> Feedback(
            IContinuousBlock<TOtherInput, TOtherOutput> back,
            FeedbackSign sign = FeedbackSign.Negative,
            IReadOnlyList<PortId>? outputs = null,
            IReadOnlyList<PortId>? inputs = null
        ) => new(DiagramOf(first).Feedback(DiagramOf(back), sign, outputs, inputs));

        /// <summary>[first, other]: each has its own input, and their outputs add.</summary>
        [Computes(Operation.BlocksBeside)]
        public DelaySystem<Joined<TInput, TOtherInput>, TOutput> Beside(
            IContinuousBlock<TOtherInput, TOtherOutput> other
        ) => new(DiagramOf(first).Connect(Link.Beside, DiagramOf(other), nameof(other)));

        /// <summary>[first; other]: both get the input, and each has its own output.</summary>
        [Computes(Operation.BlocksAbove)]
        public DelaySystem<TInput, Joined<TOutput, TOtherOutput>> Above(
            IContinuousBlock<TOtherInput, TOtherOutput> other
        ) => new(DiagramOf(first).Connect(Link.Above, DiagramOf(other), nameof(other)));

        /// <summary>[first, 0; 0, other]: each has its own input and its own output.</summary>
        [Computes(Operation.BlocksDiagonal)]
        public DelaySystem<Joined<TInput, TOtherInput>, Joined<TOutput, TOtherOutput>> BlockDiagonal(
            IContinuousBlock<TOtherInput, TOtherOutput> other
        ) => new(DiagramOf(first).Connect(Link.Diagonal, DiagramOf(other), nameof(other)));

        /// <summary>The four closed loops of this plant under the controller u = C(r − y).</summary>
        /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
        [Computes(Operation.Sensitivities)]
        public LoopResponses<
            DelaySystem<TOutput, TOutput>,
            DelaySystem<TInput, TOutput>,
            DelaySystem<TOutput, TInput>
        > Sensitivities(IContinuousBlock<TOtherInput, TOtherOutput> controller)
        {
            Diagram[] loops = DiagramOf(first).Sensitivities(DiagramOf(controller));
            return new(new(loops[0]), new(loops[1]), new(loops[2]), new(loops[3]));
        }
    }

    extension(IContinuousBlock<Dynamic, Dynamic> first)
    {
        /// <summary>[first, other], with no stated dimensions.</summary>
        [Computes(Operation.BlocksBeside)]
        public DelaySystem<Dynamic, Dynamic> Beside(IContinuousBlock<Dynamic, Dynamic> other) =>
            new(DiagramOf(first).Connect(Link.Beside, DiagramOf(other), nameof(other)));

        /// <summary>[first; other], with no stated dimensions.</summary>
        [Computes(Operation.BlocksAbove)]
        public DelaySystem<Dynamic, Dynamic> Above(IContinuousBlock<Dynamic, Dynamic> other) =>
            new(DiagramOf(first).Connect(Link.Above, DiagramOf(other), nameof(other)));

        /// <summary>[first, 0; 0, other], with no stated dimensions.</summary>
        [Computes(Operation.BlocksDiagonal)]
        public DelaySystem<Dynamic, Dynamic> BlockDiagonal(IContinuousBlock<Dynamic, Dynamic> other) =>
            new(DiagramOf(first).Connect(Link.Diagonal, DiagramOf(other), nameof(other)));
    }

    extension<TOuter, TControl, TResult, TSensor, TOtherInput, TOtherOutput>(
        IContinuousBlock<Joined<TOuter, TControl>, Joined<TResult, TSensor>> plant
    )
        where TOuter : struct, IDimension<TOuter>
        where TControl : struct, IDimension<TControl>
        where TResult : struct, IDimension<TResult>
        where TSensor : struct, IDimension<TSensor>
        where TOtherInput : struct, IDimension<TOtherInput>
        where TOtherOutput : struct, IDimension<TOtherOutput>
    {
        /// <summary>
        /// The lower linear fractional transformation: the controller takes the second outputs, and gives the second
        /// inputs, with no change of sign. The first inputs and outputs are left.
        /// </summary>
        /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
        [Computes(Operation.LowerFraction)]
        public DelaySystem<TOuter, TResult> LowerLinearFractional(
            IContinuousBlock<TOtherInput, TOtherOutput> controller
        ) => new(DiagramOf(plant).Lower<TOuter, TControl, TResult, TSensor>(DiagramOf(controller)));
    }

    extension<TInput, TOutput>(DelaySystem<TInput, TOutput> loop)
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        /// <summary>Feedback through a multiple of the identity, with a sign and ports as for a system.</summary>
        /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
        [Computes(Operation.Feedback)]
        public DelaySystem<TInput, TOutput> Feedback(
            double gain,
            FeedbackSign sign = FeedbackSign.Negative,
            IReadOnlyList<PortId>? outputs = null,
            IReadOnlyList<PortId>? inputs = null
        ) => new(DiagramOf(loop).Feedback(gain, sign, outputs, inputs));

        /// <summary>Feedback of either sign through a matrix.</summary>
        /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
        [Computes(Operation.Feedback)]
        public DelaySystem<TInput, TOutput> Feedback(
            IMatrix<TInput, TOutput> gain,
            FeedbackSign sign = FeedbackSign.Negative
        ) => new(DiagramOf(loop).Feedback(Diagram.Gain(gain, nameof(gain)), sign, null, null));

        /// <summary>
        /// One loop of several, with unity negative feedback round all the others. Its margins are that loop's.
        /// </summary>
        /// <exception cref="TypedException">The loop has more inputs than outputs, or fewer.</exception>
        [Computes(Operation.LoopAt)]
        public DelaySystem<Dynamic, Dynamic> LoopAt(PortId port) => new(DiagramOf(loop).LoopAt(port));
    }
}
