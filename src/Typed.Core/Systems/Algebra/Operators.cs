using Typed.CompilerServices;
using Typed.Rules;
using Typed.Systems;
using static Typed.SystemAnalysis;

namespace Typed;

public static partial class Family
{
    extension<TState, TOther, TInput, TOutput, TOtherInput, TOtherOutput>(Operand<TState, TInput, TOutput>)
        where TState : struct, IDimension<TState>
        where TOther : struct, IDimension<TOther>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
        where TOtherInput : struct, IDimension<TOtherInput>
        where TOtherOutput : struct, IDimension<TOtherOutput>
    {
        /// <summary>The right system drives the left one, as in <c>right.Series(left)</c>.</summary>
        [Computes(Operation.Cascade)]
        public static Family<Joined<TOther, TState>, TOtherInput, TOutput> operator *(
            Operand<TState, TInput, TOutput> left,
            Operand<TOther, TOtherInput, TOtherOutput> right
        ) => new(DiagramOf(right).Connect(Link.Series, DiagramOf(left), nameof(left)));

        /// <summary>Both systems get the input, and their outputs add.</summary>
        [Computes(Operation.Parallel)]
        public static Family<Joined<TState, TOther>, TInput, TOutput> operator +(
            Operand<TState, TInput, TOutput> left,
            Operand<TOther, TOtherInput, TOtherOutput> right
        ) => new(DiagramOf(left).Connect(Link.Parallel, DiagramOf(right), nameof(right)));

        /// <summary>Both systems get the input, and the right output is taken from the left.</summary>
        [Computes(Operation.Subtraction)]
        public static Family<Joined<TState, TOther>, TInput, TOutput> operator -(
            Operand<TState, TInput, TOutput> left,
            Operand<TOther, TOtherInput, TOtherOutput> right
        ) => new(DiagramOf(left).Connect(Link.Parallel, DiagramOf(right).Negated(), nameof(right)));
    }

    extension<TInput, TOutput, TOtherInput, TOtherOutput>(Operand<Dynamic, TInput, TOutput>)
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
        where TOtherInput : struct, IDimension<TOtherInput>
        where TOtherOutput : struct, IDimension<TOtherOutput>
    {
        /// <summary>The right system drives the left one, as in <c>right.Series(left)</c>.</summary>
        [Computes(Operation.Cascade)]
        public static Family<Dynamic, TOtherInput, TOutput> operator *(
            Operand<Dynamic, TInput, TOutput> left,
            Operand<Dynamic, TOtherInput, TOtherOutput> right
        ) => new(DiagramOf(right).Connect(Link.Series, DiagramOf(left), nameof(left)));

        /// <summary>Both systems get the input, and their outputs add.</summary>
        [Computes(Operation.Parallel)]
        public static Family<Dynamic, TInput, TOutput> operator +(
            Operand<Dynamic, TInput, TOutput> left,
            Operand<Dynamic, TOtherInput, TOtherOutput> right
        ) => new(DiagramOf(left).Connect(Link.Parallel, DiagramOf(right), nameof(right)));

        /// <summary>Both systems get the input, and the right output is taken from the left.</summary>
        [Computes(Operation.Subtraction)]
        public static Family<Dynamic, TInput, TOutput> operator -(
            Operand<Dynamic, TInput, TOutput> left,
            Operand<Dynamic, TOtherInput, TOtherOutput> right
        ) => new(DiagramOf(left).Connect(Link.Parallel, DiagramOf(right).Negated(), nameof(right)));
    }

    extension<TState, TInput, TOutput>(Operand<TState, TInput, TOutput>)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        /// <summary>The negative.</summary>
        [Computes(Operation.BlockNegation)]
        public static Family<TState, TInput, TOutput> operator -(Operand<TState, TInput, TOutput> system) =>
            new(DiagramOf(system).Negated());

        /// <summary>The output times a number.</summary>
        [Computes(Operation.Cascade)]
        public static Family<TState, TInput, TOutput> operator *(
            double gain,
            Operand<TState, TInput, TOutput> system
        ) => new(DiagramOf(system).Times(gain, nameof(gain)));

        /// <summary>The output times a number.</summary>
        [Computes(Operation.Cascade)]
        public static Family<TState, TInput, TOutput> operator *(
            Operand<TState, TInput, TOutput> system,
            double gain
        ) => gain * system;

        /// <summary>The output over a number.</summary>
        [Computes(Operation.BlockDivision)]
        public static Family<TState, TInput, TOutput> operator /(
            Operand<TState, TInput, TOutput> system,
            double divisor
        ) => new(DiagramOf(system).Over(divisor));

        /// <summary>The system plus a multiple of the identity.</summary>
        /// <exception cref="TypedException">The system has more inputs than outputs, or fewer.</exception>
        [Computes(Operation.Parallel)]
        public static Family<TState, TInput, TOutput> operator +(
            Operand<TState, TInput, TOutput> system,
            double gain
        ) => new(DiagramOf(system).Plus(gain, nameof(gain)));

        /// <summary>A multiple of the identity plus the system.</summary>
        /// <exception cref="TypedException">The system has more inputs than outputs, or fewer.</exception>
        [Computes(Operation.Parallel)]
        public static Family<TState, TInput, TOutput> operator +(
            double gain,
            Operand<TState, TInput, TOutput> system
        ) => system + gain;

        /// <summary>The system less a multiple of the identity.</summary>
        /// <exception cref="TypedException">The system has more inputs than outputs, or fewer.</exception>
        [Computes(Operation.Subtraction)]
        public static Family<TState, TInput, TOutput> operator -(
            Operand<TState, TInput, TOutput> system,
            double gain
        ) => system + (-gain);

        /// <summary>A multiple of the identity less the system.</summary>
        /// <exception cref="TypedException">The system has more inputs than outputs, or fewer.</exception>
        [Computes(Operation.Subtraction)]
        public static Family<TState, TInput, TOutput> operator -(
            double gain,
            Operand<TState, TInput, TOutput> system
        ) => new(DiagramOf(system).Negated().Plus(gain, nameof(gain)));

        /// <summary>The system plus a matrix.</summary>
        [Computes(Operation.Parallel)]
        public static Family<TState, TInput, TOutput> operator +(
            Operand<TState, TInput, TOutput> system,
            IMatrix<TOutput, TInput> gain
        ) => new(DiagramOf(system).Connect(Link.Parallel, Diagram.Gain(gain, nameof(gain)), nameof(gain)));

        /// <summary>A matrix plus the system.</summary>
        [Computes(Operation.Parallel)]
        public static Family<TState, TInput, TOutput> operator +(
            IMatrix<TOutput, TInput> gain,
            Operand<TState, TInput, TOutput> system
        ) => system + gain;

        /// <summary>The system less a matrix.</summary>
        [Computes(Operation.Subtraction)]
        public static Family<TState, TInput, TOutput> operator -(
            Operand<TState, TInput, TOutput> system,
            IMatrix<TOutput, TInput> gain
        ) => new(DiagramOf(system).Connect(Link.Parallel, Diagram.Gain(gain, nameof(gain)).Negated(), nameof(gain)));

        /// <summary>A matrix less the system.</summary>
        [Computes(Operation.Subtraction)]
        public static Family<TState, TInput, TOutput> operator -(
            IMatrix<TOutput, TInput> gain,
            Operand<TState, TInput, TOutput> system
        ) => new(DiagramOf(system).Negated().Connect(Link.Parallel, Diagram.Gain(gain, nameof(gain)), nameof(gain)));
    }

    extension<TState, TInput, TOutput, TRows, TCols>(Operand<TState, TInput, TOutput>)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols>
    {
        /// <summary>A matrix acts on the output.</summary>
        [Computes(Operation.Cascade)]
        public static Family<TState, TInput, TRows> operator *(
            IMatrix<TRows, TCols> gain,
            Operand<TState, TInput, TOutput> system
        ) => new(DiagramOf(system).Connect(Link.Series, Diagram.Gain(gain, nameof(gain)), nameof(gain)));

        /// <summary>A matrix acts on the input.</summary>
        [Computes(Operation.Cascade)]
        public static Family<TState, TCols, TOutput> operator *(
            Operand<TState, TInput, TOutput> system,
            IMatrix<TRows, TCols> gain
        ) => new(Diagram.Gain(gain, nameof(gain)).Connect(Link.Series, DiagramOf(system), nameof(system)));
    }
}
