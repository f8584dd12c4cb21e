using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;
using Typed.CompilerServices;
using Typed.Declarations;
using Typed.Rules;

namespace Typed.Analyzers.Numbers;

/// <summary>One call of the algebra of systems: its checks, and then the run time's own diagram on what is known.</summary>
internal sealed class DiagramCall(Interpreter run, Invocation call, KnownDiagrams algebra)
{
    /// <summary>Sample times differ surely if they do by this much more than the run time allows.</summary>
    private const double TimeMargin = 1e3;

    /// <summary>The members that hold the results of <see cref="Diagrams{TSystem}.Sensitivities"/>, in their order.</summary>
    private static readonly string[] LoopNames = ["Sensitivity", "ComplementarySensitivity", "Load", "Noise"];

    private readonly Diagrams<KnownBlock> _diagrams = new(algebra);

    public Value? Evaluate(Operation operation, Operand[] operands) =>
        (operation, operands) switch
        {
            (Operation.Series, [var first, var next]) => Connect(Link.Series, first, next),
            (Operation.Cascade, [var left, var right]) => Connect(Link.Series, right, left),
            (Operation.Parallel, [var first, var other]) => Connect(Link.Parallel, first, other),
            (Operation.Subtraction, [var left, var right]) => Connect(Link.Parallel, left, right, isNegated: true),
            (Operation.BlocksBeside, [var first, var other]) => Connect(Link.Beside, first, other),
            (Operation.BlocksAbove, [var first, var other]) => Connect(Link.Above, first, other),
            (Operation.BlocksDiagonal, [var first, var other]) => Connect(Link.Diagonal, first, other),
            (Operation.Feedback, [var forward, var back]) => Connect(Link.Feedback, forward, back),
            (Operation.Feedback, [var forward, var gain, var sign]) => Feedback(
                forward,
                gain,
                sign,
                gain with
                {
                    Value = new Null(),
                },
                gain with
                {
                    Value = new Null(),
                }
            ),
            (Operation.Feedback, [var loop]) => Square(loop) is { } block
                ? algebra.Connect(Link.Feedback, block, _diagrams.Identity(block.Ports.Outputs)).System
                : null,
            (Operation.Feedback, [var forward, var back, var sign, var outputs, var inputs]) => Feedback(
                forward,
                back,
                sign,
                outputs,
                inputs
            ),
            (Operation.BlockNegation, [var system]) => With(system, _diagrams.Negated),
            (Operation.BlockDivision, [var system, var divisor]) => With(system, block =>
                algebra.Connect(
                    Link.Series,
                    block,
                    Multiple(KnownNumber.Exact(1) / divisor.Value.AsNumber(), block.Ports.Outputs)
                )
            ),
            (Operation.StaticGain, [var gain]) => SystemOf(gain, 1) is { } system
                ? system with
                {
                    IsDiscrete = Attributes.IsInDiscreteTime(call.Member),
                }
                : null,
            (Operation.BlockGrid, [var rows]) => Grid(rows),
            (Operation.BlockInverse, [var system]) => Square(system) is { } block ? Inverse(block, system) : null,
            (Operation.Retyping, [var system]) => Retyped(system),
            (Operation.LowerFraction, [var plant, var controller]) => Lower(plant, controller),
            (Operation.Sensitivities, [var plant, var controller]) => Sensitivities(plant, controller),
            (Operation.LoopAt, [var loop, var port]) => Indices(loop, port, isInput: false) is [var index]
            && Square(loop) is { } block
                ? _diagrams.LoopAt(block, index).System
                : null,
            (Operation.ChannelGain, [var system, var output, var input]) => RequireFiniteGain(
                Channel(system, output, input)
            ),
            (Operation.Channel, [var system, var output, var input]) => Channel(system, output, input),
            (Operation.PickedInputs or Operation.PickedOutputs, [var system, var ports]) => Pick(
                system,
                operation == Operation.PickedInputs,
                Indices(system, ports, operation == Operation.PickedInputs)
            ),
            (Operation.FirstInputs or Operation.SecondInputs, [var system]) => Part(
                system,
                isInput: true,
                operation == Operation.FirstInputs
            ),
            (Operation.FirstOutputs or Operation.SecondOutputs, [var system]) => Part(
                system,
                isInput: false,
                operation == Operation.FirstOutputs
            ),
            _ => null,
        };

    private static bool IsNumber(Operand operand) => operand.Parameter?.Type.SpecialType == SpecialType.System_Double;

    private static KnownBlock Multiple(KnownNumber gain, int order) =>
        KnownBlock.Gain(KnownMatrix.Sized(order, order, (i, j) => i == j ? gain : default));

    /// <summary>A system; a matrix as a gain; or a number as a multiple of the identity.</summary>
    private static SystemValue? SystemOf(Operand operand, int? order) =>
        IsNumber(operand) ? (order is { } size ? Multiple(operand.Value.AsNumber(), size).System : null)
        : MatrixType.Of(operand.Parameter?.Type) is null ? operand.Value as SystemValue
        : operand.Matrix is { Rows: <= Limits.InlineSide, Columns: <= Limits.InlineSide } gain
            ? KnownBlock.Gain(gain).System
        : null;

    private static SystemValue? With(Operand system, Func<KnownBlock, KnownBlock> change) =>
        KnownBlock.Of(system.Value) is { } block ? change(block).System : null;

    private bool Refutes(Violation? violation, Operand place) => run.Findings.Refutes(violation, call, place);

    /// <summary>The system, unless it is unknown or has more inputs than outputs, or fewer.</summary>
    private KnownBlock? Square(Operand system) =>
        (KnownPorts.Of(system, isInput: false).Count, KnownPorts.Of(system, isInput: true).Count)
            is ({ } outputs, { } inputs)
        && Refutes(Links.Square(system.Parameter?.Name ?? "loop", (outputs, inputs)), system)
            ? null
            : KnownBlock.Of(system.Value);

    private SystemValue? Connect(Link link, Operand first, Operand second, bool isNegated = false)
    {
        Operand system = IsNumber(first) ? second : first;
        (int Outputs, int Inputs)? ports = (
            link != Link.Series && (IsNumber(first) || IsNumber(second)) ? Square(system) : KnownBlock.Of(system.Value)
        )?.Ports;
        (SystemValue? one, SystemValue? other) = (SystemOf(first, ports?.Inputs), SystemOf(second, ports?.Outputs));
        other =
            !isNegated ? other
            : KnownBlock.Of(other) is { } subtracted ? _diagrams.Negated(subtracted).System
            : null;
        return one is not null && other is not null && Fit(link, one, other, second)
            ? algebra.Connect(link, one, other)
            : null;
    }

    /// <summary>Whether nothing is known against a link. The second system's operand is where a fault shows.</summary>
    private bool Fit(Link link, SystemValue first, SystemValue second, Operand place, (int, int)? closedPorts = null)
    {
        string name = place.Parameter?.Name ?? "";
        Violation? ofTimes = (first.SampleTime, second.SampleTime) is ({ Value: > 0 } one, { Value: > 0 } another)
            ? SystemRules.SampleTimes(
                name,
                one.Value,
                another.Value,
                (TimeMargin * SystemRules.SameTime) + ((one.Radius + another.Radius) / one.Value)
            )
            : null;
        Violation? ofPorts = (closedPorts ?? KnownSystems.Ports(first), KnownSystems.Ports(second))
            is ({ } own, { } other)
            ? Links.Counts(link, name, own, other)
            : null;
        return !Refutes(ofPorts ?? ofTimes, place);
    }

    private SystemValue? Feedback(Operand forward, Operand back, Operand sign, Operand outputs, Operand inputs)
    {
        if (sign.Value is Integer { Known: 0 } && outputs.Value is Null && inputs.Value is Null)
        {
            return Connect(Link.Feedback, forward, back);
        }

        int[]? Closed(Operand list, bool isInput) =>
            list.Value is Null
                ? (KnownPorts.Of(forward, isInput).Count is { } count ? Diagrams<KnownBlock>.Range(0, count) : null)
            : Indices(forward, list, isInput) is { } some && !Refutes(Links.Repeated(list.Parameter!.Name, some), list)
                ? some
            : null;
        return
            (Closed(outputs, isInput: false), Closed(inputs, isInput: true), KnownBlock.Of(forward.Value))
                is ({ } rows, { } columns, { } first)
            && KnownBlock.Of(SystemOf(back, rows.Length)) is { } second
            && Fit(Link.Feedback, first.System, second.System, back, (rows.Length, columns.Length))
            && sign.Value is Integer { Known: 0 or 1 } kind
            ? _diagrams.Feedback(first, second, kind.Known == 0 ? -1 : 1, rows, columns).System
            : null;
    }

    private SystemValue? Lower(Operand plant, Operand controller) =>
        (
            KnownBlock.Of(plant.Value),
            KnownBlock.Of(controller.Value),
            KnownPorts.Of(plant, isInput: false).Boundary,
            KnownPorts.Of(plant, isInput: true).Boundary
        )
            is ({ } first, { } second, { } results, { } outer)
        && Fit(
            Link.Feedback,
            first.System,
            second.System,
            controller,
            (first.Ports.Outputs - results, first.Ports.Inputs - outer)
        )
            ? _diagrams.Lower(first, second).System
            : null;

    private LoopsValue? Sensitivities(Operand plant, Operand controller) =>
        (KnownBlock.Of(plant.Value), KnownBlock.Of(controller.Value)) is ({ } first, { } second)
        && Fit(Link.Feedback, first.System, second.System, controller)
            ? new(
                LoopNames
                    .Zip(_diagrams.Sensitivities(first, second), (name, loop) => (name, loop.System))
                    .ToImmutableDictionary(loop => loop.name, loop => loop.System)
            )
            : null;

    /// <summary>The indices of one port or of a list, or null unless all are known to be there.</summary>
    private int[]? Indices(Operand system, Operand ports, bool isInput)
    {
        var all = KnownPorts.Of(system, isInput);
        (int? Index, Violation? Fault)[] found =
        [
            .. (run.Collections.ContentsOf(ports.Value)?.Items ?? [ports.Value]).Select(all.Find),
        ];
        return
            Refutes(found.Select(port => port.Fault).FirstOrDefault(fault => fault is not null), ports)
            || found.Length > Limits.InlineSide
            || found.Any(port => port.Index is null)
            ? null
            : [.. found.Select(port => port.Index.GetValueOrDefault())];
    }

    private SystemValue? Pick(Operand system, bool isInput, int[]? ports) =>
        ports is null
            ? null
            : With(system, block => isInput ? _diagrams.Pick(block, null, ports) : _diagrams.Pick(block, ports, null));

    private SystemValue? Part(Operand system, bool isInput, bool isFirst) =>
        KnownPorts.Of(system, isInput) is { Boundary: { } boundary, Count: { } count }
            ? Pick(
                system,
                isInput,
                isFirst
                    ? Diagrams<KnownBlock>.Range(0, boundary)
                    : Diagrams<KnownBlock>.Range(boundary, count - boundary)
            )
            : null;

    private SystemValue? Channel(Operand system, Operand output, Operand input) =>
        (Indices(system, output, isInput: false), Indices(system, input, isInput: true)) is ({ } row, { } column)
            ? With(system, block => _diagrams.Pick(block, row, column))
            : null;

    private Value RequireFiniteGain(SystemValue? channel)
    {
        if (channel is not null && SystemCalls.HasInfiniteGain(channel))
        {
            run.Findings.Report(
                new(DiagnosticIds.Singular, SystemRules.InfiniteGain(channel.IsDiscrete), call.Operation.Syntax, []),
                call.Operation
            );
        }

        return Value.Derived;
    }

    /// <summary>The run time drops the states that its entries share, so only a grid that has none is known.</summary>
    private SystemValue? Grid(Operand rows)
    {
        KnownBlock? Chain(Link link, Value list, Func<Value, KnownBlock?> part) =>
            run.Collections.ContentsOf(list)?.Items is { Length: > 0 and <= Limits.ExactOrder } items
                ? items
                    .Select(part)
                    .Aggregate(
                        (whole, next) =>
                            whole is not null
                            && next is not null
                            && Links.Counts(link, "", whole.Ports, next.Ports) is null
                            && Fit(link, whole.System, next.System, rows)
                                ? algebra.Connect(link, whole, next)
                                : null
                    )
                : null;
        return
            Chain(Link.Above, rows.Value, row => Chain(Link.Beside, row, KnownBlock.Of))?.System
                is { IsDescriptor: false } grid
            && SystemCalls.IsSurelyMinimal(grid)
            ? grid with
            {
                Basis = Basis.Other,
            }
            : null;
    }

    private SystemValue? Inverse(KnownBlock block, Operand place)
    {
        SystemValue system = block.System;
        if (KnownSystems.MatricesOf(system) is not { } matrices || system.IsOverruled)
        {
            return null;
        }

        if (!SystemType.IsDescriptor(call.Operation.Type))
        {
            SystemMatrices<KnownMatrix>? inverse = KnownSystems.Formulas.Inverse(matrices);
            return Refutes(inverse is null ? Links.ImproperInverse("system") : null, place)
                ? null
                : KnownSystems.Connected(system, system, inverse);
        }

        if (
            (system.IsDescriptor ? system["e"] : KnownSystems.Algebra.Identity(matrices.A.Rows)) is not { } mass
            || (mass.Rows, mass.Columns) != (matrices.A.Rows, matrices.A.Rows)
        )
        {
            return null;
        }

        (KnownMatrix e, SystemMatrices<KnownMatrix> whole) = KnownSystems.Formulas.Inverse(mass, matrices);
        SystemValue result = KnownSystems.Connected(system, system, whole);
        return result with { Matrices = result.Matrices.SetItem("e", e) };
    }

    private SystemValue? Retyped(Operand operand)
    {
        var type = SystemType.Of(call.Operation.Type);
        foreach ((ITypeSymbol? port, bool isInput) in new[] { (type?.Input, true), (type?.Output, false) })
        {
            if (
                port is not null
                && DimensionDeclaration.AxisOf(port) is { } axis
                && KnownPorts.Of(operand, isInput).Count is { } count
                && !axis.Admits(count)
            )
            {
                Refutes(Links.Renamed("", axis, count), new(Value.Derived, call.Operation));
                return null;
            }
        }

        return operand.Value is not SystemValue system ? null
            : system.IsDescriptor || !SystemType.IsDescriptor(call.Operation.Type) ? system
            : system with
            {
                Matrices = system.Matrices.SetItem("e", system["a"]?.Identity()),
                Unsampled = null,
                Stages = [system],
            };
    }
}
