using System.Collections.Concurrent;
using System.Numerics;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Rules;
using Typed.Systems.Descriptor;

namespace Typed.Systems.Delays;

/// <summary>
/// A system with delays. Cutting each of them leaves a system H of finite order, from [u; w] to [y; z], which the delays close by
/// wₖ(t) = zₖ(t − τₖ).
/// </summary>
internal sealed class DelayModel
{
    /// <summary>The guide's order for each delay. It matches five derivatives at s = 0.</summary>
    private const int GuideOrder = 3;

    private readonly ConcurrentDictionary<(int Output, int Input), DelayRatio> _channels = [];
    private readonly int[] _states;
    private readonly int[] _delays;
    private QuasiPolynomial? _characteristic;

    public DelayModel(Diagram diagram)
    {
        Diagram = diagram;
        int[] states = _states = [.. Indices.All(diagram.System.Order).Where(k => diagram.Delays[k] == 0)],
            delays = _delays = [.. Indices.All(diagram.System.Order).Except(states)];
        Times = Array.ConvertAll(delays, k => diagram.Delays[k]);
        int[] After(int ports) => [.. Enumerable.Range(diagram.System.Order, ports), .. delays];
        (int[] rows, int[] columns, Dense whole) = (After(Outputs), After(Inputs), diagram.System.Whole);
        Cut = Diagram.Of(
            new Realization(
                [whole.At(states, states)],
                whole.At(states, columns),
                whole.At(rows, states),
                whole.At(rows, columns)
            )
        ) with
        {
            E = diagram.E?.At(states, states),
            Tolerance = diagram.Tolerance,
        };
    }

    public Diagram Diagram { get; }

    /// <summary>H.</summary>
    public Diagram Cut { get; }

    public double[] Times { get; }

    public int Outputs => Diagram.Output.Count;

    public int Inputs => Diagram.Input.Count;

    public LinearModel CutModel => field ??= DescriptorModel.OfAnyKind(Cut, TimeBase.Continuous, default);

    /// <summary>
    /// A model of finite order that is right near s = 0: it gives the DC gain, and where to look. Its approximants are strictly
    /// proper, so they close no algebraic loop.
    /// </summary>
    public LinearModel Guide =>
        field ??= DescriptorModel.OfAnyKind(Pade(GuideOrder, fewerZeros: 1), TimeBase.Continuous, default);

    /// <summary>H without an E, for the same system.</summary>
    /// <exception cref="TypedException">The system is not proper.</exception>
    public Realization Proper => field ??= Cut.E is null ? Cut.System : ProperCut.Of(this);

    /// <summary>The system with each delay replaced by Padé's approximant.</summary>
    public Diagram Pade(int order, int fewerZeros = 0)
    {
        // The order is checked even if there is no delay.
        _ = RationalRealization.Pade(0, order);
        return Cut.Lower(
            Diagram.Diagonal(Times.Select(time => Diagram.Of(RationalRealization.Pade(time, order, fewerZeros))))
        );
    }

    /// <summary>The same system without the modes that neither its ports nor its delays reach and see.</summary>
    public Diagram Minimal()
    {
        Realization minimal = Cut.E is null ? CutModel.Forward.Minimal(0, default) : Cut.System;
        return minimal.Order == Cut.System.Order
            ? Diagram
            : Diagram.Of(minimal).Lower(Diagram.Delay(Times, Terminal.Untyped(Times.Length), "delays"));
    }

    /// <summary>χ(s) = det(sE − A) det(I − H₂₂Δ), whose zeros are the poles. Δ holds each exp(−sτ).</summary>
    public QuasiPolynomial Characteristic(in Work work) => _characteristic ??= DelayExpansion.Of(this, [], [], work);

    public DelayRatio Channel((int Output, int Input) channel, Work work) =>
        _channels.GetOrAdd(channel, _ =>
            new(DelayExpansion.Of(this, [channel.Output], [channel.Input], work), Characteristic(work))
        );

    /// <exception cref="TypedException">The system is not stable.</exception>
    public void RequireStable(in Work work)
    {
        if (!Winding.IsStable(Characteristic(work), work))
        {
            throw Failure.From(
                new(
                    DiagnosticIds.NotStable,
                    "system",
                    $"{work.Member} needs a stable system, but this one has a pole that is not left of the imaginary axis"
                )
            );
        }
    }

    /// <exception cref="TypedException">The point is a pole.</exception>
    public TransferValue At(Complex point, string name, in Work work) =>
        TryAt(point, name, work)
        ?? throw Failure.Singular(
            name,
            $"The transfer function has no value at {Failure.Describe(point)}, which is a pole",
            point
        );

    /// <summary>
    /// The value, or null at a pole. At one point exp(sτ) is α + βs for two real numbers, so the equations are those of a descriptor
    /// system, and are solved as such. H's Schur form proposes the corrections, but not at H's own poles, which the delays may move.
    /// </summary>
    public TransferValue? TryAt(Complex point, string name, in Work work)
    {
        Guard.Finite([point.Real, point.Imaginary], name);
        work.CheckCancellation();
        (Dense e, Dense a) = (Diagram.Mass.Clone(), Diagram.System.A.Clone());
        foreach ((int k, double time) in Diagram.Delays.Index().Where(state => state.Item > 0))
        {
            Complex advance = Complex.Exp(point * time);
            e[k, k] = point.Imaginary == 0 ? 0 : advance.Imaginary / point.Imaginary;
            a[k, k] -= advance.Real - (e[k, k] * point.Real);
        }

        var pencil = new Pencil(e.Checked("The delay at this point"), a.Checked("The delay at this point"));
        ShiftedSolver? quick =
            Cut.E is null && CutModel.Transfer(work.Quiet).SolverAt(point) is { } within
                ? BorderedSolver.Of(pencil, point, within, _states, _delays, work)
                : null;
        return
            new RefinedResponse(pencil, Diagram.System).Solve(point, quick, work).Outcome?.Settled(point) is { } value
            ? new(
                value.Real.Checked("The transfer function"),
                point.Imaginary == 0 ? new(Outputs, Inputs) : value.Imaginary.Checked("The transfer function")
            )
            : null;
    }
}
