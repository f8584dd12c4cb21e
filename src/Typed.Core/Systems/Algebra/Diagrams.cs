using System.Runtime.CompilerServices;
using Typed.CompilerServices;
using Typed.Rules;
using Typed.Systems;
using static Typed.SystemAnalysis;

namespace Typed;

// A port with no stated dimension fits any other, which C# cannot say. So these take any ports, and the analyzer and the run
// time both refuse two that differ.
public static partial class Family
{
    extension<TState, TOther, TInput, TOutput, TOtherInput, TOtherOutput>(Operand<TState, TInput, TOutput> first)
        where TState : struct, IDimension<TState>
        where TOther : struct, IDimension<TOther>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
        where TOtherInput : struct, IDimension<TOtherInput>
        where TOtherOutput : struct, IDimension<TOtherOutput>
    {
        /// <summary>Both systems get the input, and their outputs add.</summary>
        [Computes(Operation.Parallel)]
        [OverloadResolutionPriority(-1)]
        public Family<Joined<TState, TOther>, TInput, TOutput> Parallel(
            Operand<TOther, TOtherInput, TOtherOutput> other
        ) => new(DiagramOf(first).Connect(Link.Parallel, DiagramOf(other), nameof(other)));

        /// <summary>Feedback of either sign, over all the ports or some. The result keeps all of them.</summary>
        /// <param name="back">The system in the feedback path.</param>
        /// <param name="sign">How its output meets the inputs.</param>
        /// <param name="outputs">The outputs that drive it. By default, all.</param>
        /// <param name="inputs">The inputs that it acts on. By default, all.</param>
        /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
        [Computes(Operation.Feedback)]
        [OverloadResolutionPriority(-1)]
        public Family<Joined<TState, TOther>, TInput, TOutput> Feedback(
            Operand<TOther, TOtherInput, TOtherOutput> back,
            FeedbackSign sign = FeedbackSign.Negative,
            IReadOnlyList<PortId>? outputs = null,
            IReadOnlyList<PortId>? inputs = null
        ) => new(DiagramOf(first).Feedback(DiagramOf(back), sign, outputs, inputs));

        /// <summary>[first, other]: each has its own input, and their outputs add.</summary>
        [Computes(Operation.BlocksBeside)]
        public Family<Joined<TState, TOther>, Joined<TInput, TOtherInput>, TOutput> Beside(
            Operand<TOther, TOtherInput, TOtherOutput> other
        ) => new(DiagramOf(first).Connect(Link.Beside, DiagramOf(other), nameof(other)));

        /// <summary>[first; other]: both get the input, and each has its own output.</summary>
        [Computes(Operation.BlocksAbove)]
        public Family<Joined<TState, TOther>, TInput, Joined<TOutput, TOtherOutput>> Above(
            Operand<TOther, TOtherInput, TOtherOutput> other
        ) => new(DiagramOf(first).Connect(Link.Above, DiagramOf(other), nameof(other)));

        /// <summary>[first, 0; 0, other]: each has its own input and its own output.</summary>
        [Computes(Operation.BlocksDiagonal)]
        public Family<Joined<TState, TOther>, Joined<TInput, TOtherInput>, Joined<TOutput, TOtherOutput>> BlockDiagonal(
            Operand<TOther, TOtherInput, TOtherOutput> other
        ) => new(DiagramOf(first).Connect(Link.Diagonal, DiagramOf(other), nameof(other)));

        /// <summary>The four closed loops of this plant under the controller u = C(r − y).</summary>
        /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
        [Computes(Operation.Sensitivities)]
        public LoopResponses<
            Family<Joined<TState, TOther>, TOutput, TOutput>,
            Family<Joined<TState, TOther>, TInput, TOutput>,
            Family<Joined<TState, TOther>, TOutput, TInput>
        > Sensitivities(Operand<TOther, TOtherInput, TOtherOutput> controller)
        {
            Diagram[] loops = DiagramOf(first).Sensitivities(DiagramOf(controller));
            return new(new(loops[0]), new(loops[1]), new(loops[2]), new(loops[3]));
        }
    }

    extension<TInput, TOutput, TOtherInput, TOtherOutput>(Operand<Dynamic, TInput, TOutput> first)
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
        where TOtherInput : struct, IDimension<TOtherInput>
        where TOtherOutput : struct, IDimension<TOtherOutput>
    {
        /// <summary>Both systems get the input, and their outputs add.</summary>
        [Computes(Operation.Parallel)]
        [OverloadResolutionPriority(-1)]
        public Family<Dynamic, TInput, TOutput> Parallel(Operand<Dynamic, TOtherInput, TOtherOutput> other) =>
            new(DiagramOf(first).Connect(Link.Parallel, DiagramOf(other), nameof(other)));

        /// <summary>Feedback of either sign, over all the ports or some. The result keeps all of them.</summary>
        /// <param name="back">The system in the feedback path.</param>
        /// <param name="sign">How its output meets the inputs.</param>
        /// <param name="outputs">The outputs that drive it. By default, all.</param>
        /// <param name="inputs">The inputs that it acts on. By default, all.</param>
        /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
        [Computes(Operation.Feedback)]
        [OverloadResolutionPriority(-1)]
        public Family<Dynamic, TInput, TOutput> Feedback(
            Operand<Dynamic, TOtherInput, TOtherOutput> back,
            FeedbackSign sign = FeedbackSign.Negative,
            IReadOnlyList<PortId>? outputs = null,
            IReadOnlyList<PortId>? inputs = null
        ) => new(DiagramOf(first).Feedback(DiagramOf(back), sign, outputs, inputs));
    }

    extension(Operand<Dynamic, Dynamic, Dynamic> first)
    {
        /// <summary>[first, other], with no stated dimensions.</summary>
        [Computes(Operation.BlocksBeside)]
        public Family<Dynamic, Dynamic, Dynamic> Beside(Operand<Dynamic, Dynamic, Dynamic> other) =>
            new(DiagramOf(first).Connect(Link.Beside, DiagramOf(other), nameof(other)));

        /// <summary>[first; other], with no stated dimensions.</summary>
        [Computes(Operation.BlocksAbove)]
        public Family<Dynamic, Dynamic, Dynamic> Above(Operand<Dynamic, Dynamic, Dynamic> other) =>
            new(DiagramOf(first).Connect(Link.Above, DiagramOf(other), nameof(other)));

        /// <summary>[first, 0; 0, other], with no stated dimensions.</summary>
        [Computes(Operation.BlocksDiagonal)]
        public Family<Dynamic, Dynamic, Dynamic> BlockDiagonal(Operand<Dynamic, Dynamic, Dynamic> other) =>
            new(DiagramOf(first).Connect(Link.Diagonal, DiagramOf(other), nameof(other)));
    }

    extension<TState, TOther, TOuter, TControl, TResult, TSensor, TOtherInput, TOtherOutput>(
        Operand<TState, Joined<TOuter, TControl>, Joined<TResult, TSensor>> plant
    )
        where TState : struct, IDimension<TState>
        where TOther : struct, IDimension<TOther>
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
        public Family<Joined<TState, TOther>, TOuter, TResult> LowerLinearFractional(
            Operand<TOther, TOtherInput, TOtherOutput> controller
        ) => new(DiagramOf(plant).Lower<TOuter, TControl, TResult, TSensor>(DiagramOf(controller)));
    }

    extension<TState, TInput, TOutput>(Operand<TState, TInput, TOutput> loop)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        /// <summary>Feedback through a multiple of the identity, with a sign and ports as for a system.</summary>
        /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
        [Computes(Operation.Feedback)]
        public Family<TState, TInput, TOutput> Feedback(
            double gain,
            FeedbackSign sign = FeedbackSign.Negative,
            IReadOnlyList<PortId>? outputs = null,
            IReadOnlyList<PortId>? inputs = null
        ) => new(DiagramOf(loop).Feedback(gain, sign, outputs, inputs));

        /// <summary>Feedback of either sign through a matrix.</summary>
        /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
        [Computes(Operation.Feedback)]
        public Family<TState, TInput, TOutput> Feedback(
            IMatrix<TInput, TOutput> gain,
            FeedbackSign sign = FeedbackSign.Negative
        ) => new(DiagramOf(loop).Feedback(Diagram.Gain(gain, nameof(gain)), sign, null, null));

        /// <summary>
        /// One loop of several, with unity negative feedback round all the others. Its margins are that loop's.
        /// </summary>
        /// <exception cref="TypedException">The loop has more inputs than outputs, or fewer.</exception>
        [Computes(Operation.LoopAt)]
        public Family<TState, Dynamic, Dynamic> LoopAt(PortId port) => new(DiagramOf(loop).LoopAt(port));
    }
}
