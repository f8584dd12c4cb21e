using Typed.Arrays;
using Typed.Errors;
using Typed.Matrices;
using Typed.Rules;

namespace Typed.Systems;

// The operations of the public algebra, with their arguments checked and their ports kept.
internal sealed partial record Diagram
{
    public Diagram Negated() => Wiring.Negated(this) with { Output = Output };

    public Diagram Times(double factor, string name) =>
        Linked(Link.Series, Gain(factor, Output.Count, name), name) with
        {
            Output = Output,
        };

    public Diagram Over(double divisor)
    {
        Guard.Finite(divisor, nameof(divisor));
        return double.IsFinite(1 / divisor)
            ? Times(1 / divisor, nameof(divisor))
            : throw Failure.Invalid(nameof(divisor), "a number that has a reciprocal", divisor);
    }

    public Diagram Plus(double gain, string name) =>
        Square("system").Linked(Link.Parallel, Gain(gain, Output.Count, name), name);

    public Diagram Feedback(
        double gain,
        FeedbackSign sign,
        IReadOnlyList<PortId>? outputs,
        IReadOnlyList<PortId>? inputs
    ) =>
        ((outputs ?? inputs) is null ? Square("loop") : this).Feedback(
            Gain(gain, outputs?.Count ?? Output.Count, nameof(gain)),
            sign,
            outputs,
            inputs
        );

    public Diagram Feedback(double gain) =>
        Square("loop").Linked(Link.Feedback, Gain(gain, Output.Count, nameof(gain)), "back");

    public Diagram Feedback(
        Diagram back,
        FeedbackSign sign,
        IReadOnlyList<PortId>? outputs,
        IReadOnlyList<PortId>? inputs
    )
    {
        static (int[] Indices, Terminal Ports) Closed(Terminal all, IReadOnlyList<PortId>? some, string name)
        {
            int[] indices = some is null ? Diagrams<Diagram>.Range(0, all.Count) : all.Indices(some, name);
            Arguments.ThrowIfViolated(Links.Repeated(name, indices));
            return (indices, some is null ? all : Terminal.Untyped(indices.Length));
        }

        if (!Enum.IsDefined(sign))
        {
            throw Failure.Invalid(nameof(sign), "one of the named kinds", (int)sign);
        }

        (int[] rows, Terminal sensed) = Closed(Output, outputs, nameof(outputs));
        (int[] columns, Terminal driven) = Closed(Input, inputs, nameof(inputs));
        back.RequirePorts((driven, sensed), nameof(back));
        RequireTimeOf(back, nameof(back));
        return Wiring.Feedback(this, back, sign == FeedbackSign.Positive ? 1 : -1, rows, columns);
    }

    public Diagram PickInputs(IReadOnlyList<PortId> inputs) =>
        Wiring.Pick(this, null, Input.Indices(inputs, nameof(inputs))) with
        {
            Output = Output,
        };

    public Diagram PickOutputs(IReadOnlyList<PortId> outputs) =>
        Wiring.Pick(this, Output.Indices(outputs, nameof(outputs)), null);

    public Diagram Channel(PortId output, PortId input) =>
        Wiring.Pick(this, [Output.Index(output, nameof(output))], [Input.Index(input, nameof(input))]);

    public Diagram Inputs<TFirst, TSecond>(bool isFirst)
        where TFirst : struct, IDimension<TFirst>
        where TSecond : struct, IDimension<TSecond>
    {
        (Terminal part, int[] ports) = Part(Input.Divide<TFirst, TSecond>(), isFirst);
        return Wiring.Pick(this, null, ports) with { Input = part };
    }

    public Diagram Outputs<TFirst, TSecond>(bool isFirst)
        where TFirst : struct, IDimension<TFirst>
        where TSecond : struct, IDimension<TSecond>
    {
        (Terminal part, int[] ports) = Part(Output.Divide<TFirst, TSecond>(), isFirst);
        return Wiring.Pick(this, ports, null) with { Output = part };
    }

    public Diagram WithPorts<TInput, TOutput>()
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        this with
        {
            Input = Input.As<TInput>(nameof(TInput)),
            Output = Output.As<TOutput>(nameof(TOutput)),
        };

    public Diagram Lower<TOuter, TControl, TResult, TSensor>(Diagram controller)
        where TOuter : struct, IDimension<TOuter>
        where TControl : struct, IDimension<TControl>
        where TResult : struct, IDimension<TResult>
        where TSensor : struct, IDimension<TSensor>
    {
        (Terminal outer, Terminal controls) = Input.Divide<TOuter, TControl>();
        (Terminal results, Terminal sensors) = Output.Divide<TResult, TSensor>();
        controller.RequirePorts((controls, sensors), nameof(controller));
        RequireTimeOf(controller, nameof(controller));
        return Wiring.Lower(this, controller) with { Input = outer, Output = results };
    }

    /// <summary>The same for a controller that is known to fit the last ports.</summary>
    public Diagram Lower(Diagram controller) => Wiring.Lower(this, controller);

    public Diagram LoopAt(PortId port) => Wiring.LoopAt(Square("loop"), Output.Index(port, nameof(port)));

    /// <summary>S, T, the load's response and the noise's.</summary>
    public Diagram[] Sensitivities(Diagram controller)
    {
        controller.RequirePorts((Input, Output), nameof(controller));
        RequireTimeOf(controller, nameof(controller));
        (Terminal, Terminal)[] ports = [(Output, Output), (Output, Output), (Input, Output), (Output, Input)];
        return
        [
            .. Wiring
                .Sensitivities(this, controller)
                .Zip(ports, (loop, own) => loop with { Input = own.Item1, Output = own.Item2 }),
        ];
    }

    public Diagram ProperInverse() =>
        this with
        {
            System = Connection.Inverse(Square("system").System) ?? throw Failure.From(Links.ImproperInverse("system")),
            Input = Output,
            Output = Input,
        };

    /// <summary>The inverse, with the input added to the state. Its pencil is regular just when there is one.</summary>
    public Diagram DescriptorInverse()
    {
        (Dense e, Realization system) = Connection.Inverse(Mass, Square("system").System);
        return this with
        {
            E = e,
            System = system,
            Delays = [.. Delays, .. new double[Input.Count]],
            StateParts = MatrixParts.Joined(StateParts, Input.Parts),
            Input = Output,
            Output = Input,
        };
    }

    private static (Terminal Part, int[] Ports) Part((Terminal First, Terminal Second) parts, bool isFirst) =>
        isFirst
            ? (parts.First, Diagrams<Diagram>.Range(0, parts.First.Count))
            : (parts.Second, Diagrams<Diagram>.Range(parts.First.Count, parts.Second.Count));

    private Diagram Square(string name)
    {
        Arguments.ThrowIfViolated(Links.Square(name, Counts));
        return this;
    }
}
