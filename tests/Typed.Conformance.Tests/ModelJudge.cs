using System.Numerics;
using DynamicMatrix = Typed.Matrix<Typed.Dynamic, Typed.Dynamic>;
using Response = System.Func<System.Numerics.Complex, Typed.TransferMatrix<Typed.Dynamic, Typed.Dynamic>>;

namespace Typed.Conformance.Tests;

/// <summary>Holds one physical model's results against the facts that are stored with it.</summary>
internal sealed class ModelJudge(CaseInput model)
{
    private const int ReducedOrder = 2;

    /// <summary>The results that are wrong, or refused for a cause that is not true.</summary>
    public List<string> Faults { get; } = [];

    /// <summary>The results that were refused with an <see cref="AccuracyException"/>.</summary>
    public List<string> Doubts { get; } = [];

    private bool IsDiscrete => model["time"].Element.ValueEquals("discrete");

    public ModelJudge Run()
    {
        Attempt("Create", () => Judge(Create()));
        return this;
    }

    private Subject Create()
    {
        (DynamicMatrix a, DynamicMatrix b, DynamicMatrix c, DynamicMatrix d) = (
            model["A"].Matrix,
            model["B"].Matrix,
            model["C"].Matrix,
            model["D"].Matrix
        );
        if (model.Has("E"))
        {
            DynamicMatrix e = model["E"].Matrix;
            return IsDiscrete
                ? Of(DescriptorSystem.Create(e, a, b, c, d))
                : Of(ContinuousDescriptorSystem.Create(e, a, b, c, d));
        }

        return IsDiscrete ? Of(DiscreteStateSpace.Create(a, b, c, d)) : Of(ContinuousStateSpace.Create(a, b, c, d));
    }

    private static Subject Of(DescriptorSystem<Dynamic, Dynamic, Dynamic> system) =>
        new(
            system.Order,
            system.Transfer,
            () => system.IsStable(),
            () => Of(system.MinimalRealization()),
            () => Of(system.Balance().System),
            () =>
            {
                var (reduced, bound) = system.Reduce(ReducedOrder);
                return (Of(reduced), bound);
            }
        );

    private static Subject Of(ContinuousDescriptorSystem<Dynamic, Dynamic, Dynamic> system) =>
        new(
            system.Order,
            system.Transfer,
            () => system.IsStable(),
            () => Of(system.MinimalRealization()),
            () => Of(system.Balance().System),
            () =>
            {
                var (reduced, bound) = system.Reduce(ReducedOrder);
                return (Of(reduced), bound);
            }
        );

    private static Subject Of(DiscreteStateSpace<Dynamic, Dynamic, Dynamic> system) =>
        new(
            system.Order,
            system.Transfer,
            () => system.IsStable(),
            () => Of(system.MinimalRealization()),
            () => Of(system.Balance().System),
            () =>
            {
                var (reduced, bound) = system.Reduce(ReducedOrder);
                return (Of(reduced), bound);
            }
        );

    private static Subject Of(ContinuousStateSpace<Dynamic, Dynamic, Dynamic> system) =>
        new(
            system.Order,
            system.Transfer,
            () => system.IsStable(),
            () => Of(system.MinimalRealization()),
            () => Of(system.Balance().System),
            () =>
            {
                var (reduced, bound) = system.Reduce(ReducedOrder);
                return (Of(reduced), bound);
            }
        );

    private void Judge(Subject system)
    {
        Attempt("Transfer", () => Compare("Transfer", system.Transfer, 0));
        if (model.Has("pole"))
        {
            JudgePole(system);
        }

        bool isStable = false;
        Attempt("IsStable", () =>
        {
            isStable = system.IsStable();
            Expect(!model.Has("stable") || model["stable"].Element.GetBoolean() == isStable, $"IsStable is {isStable}");
        });
        if (model.Has("transferOnly"))
        {
            return;
        }

        Attempt("MinimalRealization", () =>
        {
            Subject minimal = system.Minimal();
            Compare("MinimalRealization", minimal.Transfer, 0);
            Expect(
                !model.Has("order") || minimal.Order <= model["order"].Number,
                $"MinimalRealization has {minimal.Order} states"
            );
        });
        if (isStable)
        {
            Attempt("Balance", () => Compare("Balance", system.Balanced().Transfer, 0));
            Attempt("Reduce", () =>
            {
                (Subject reduced, double bound) = system.Reduced();
                Compare("Reduce", reduced.Transfer, bound);
            });
        }
    }

    private void JudgePole(Subject system)
    {
        try
        {
            Faults.Add($"Transfer at the pole is {system.Transfer(model["pole"].Number)[0, 0]}");
        }
        catch (TypedException refusal)
        {
            Expect(refusal.Reason == FailureReason.NoUniqueSolution, $"Transfer at the pole: {refusal.Message}");
        }
    }

    private void Compare(string what, Response transfer, double bound)
    {
        (CaseInput[] real, CaseInput[] imaginary, double[] allowed) = (
            model["real"].Items,
            model["imaginary"].Items,
            model["allowed"].Numbers
        );
        foreach ((int k, CaseInput point) in model["points"].Items.Index())
        {
            TransferMatrix<Dynamic, Dynamic> error =
                transfer(new Complex(point.Numbers[0], point.Numbers[1]))
                - new TransferMatrix<Dynamic, Dynamic>(real[k].Matrix, imaginary[k].Matrix);
            double worst = error.Real.AsSpan().ToArray().Zip(error.Imaginary.AsSpan().ToArray(), double.Hypot).Max();
            if (!(worst <= allowed[k] + bound))
            {
                Faults.Add($"{what} is off by {worst:E2} at point {k}, and {allowed[k] + bound:E2} is allowed");
                return;
            }
        }
    }

    private void Expect(bool holds, string fault)
    {
        if (!holds)
        {
            Faults.Add(fault);
        }
    }

    private void Attempt(string what, Action step)
    {
        try
        {
            step();
        }
        catch (TypedException refusal)
        {
            (refusal is AccuracyException ? Doubts : Faults).Add($"{what}: {refusal.Message}");
        }
    }

    /// <summary>What the families have in common.</summary>
    private sealed record Subject(
        int Order,
        Response Transfer,
        Func<bool> IsStable,
        Func<Subject> Minimal,
        Func<Subject> Balanced,
        Func<(Subject System, double Bound)> Reduced
    );
}
