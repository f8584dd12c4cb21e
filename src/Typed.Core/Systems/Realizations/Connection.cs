using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Rules;

namespace Typed.Systems;

/// <summary>The matrices of two connected 1D systems, with the first one's states leading.</summary>
internal static class Connection
{
    private const string What = "The connected system";

    /// <summary>The output of the first drives the second.</summary>
    public static Realization Series(Realization first, Realization next)
    {
        RequirePorts(next, next.D.Rows, first.D.Rows, nameof(next));
        return Checked(
            Dense.OfBlocks(first.A, new Dense(first.Order, next.Order), Times(next.B, first.C), next.A),
            Dense.Stack(first.B, Times(next.B, first.D)),
            Dense.Beside(Times(next.D, first.C), next.C),
            Times(next.D, first.D)
        );
    }

    /// <summary>Both get the input, and their outputs add.</summary>
    public static Realization Parallel(Realization first, Realization other)
    {
        RequirePorts(other, first.D.Rows, first.D.Columns, nameof(other));
        return Checked(
            Dense.BlockDiagonal(first.A, other.A),
            Dense.Stack(first.B, other.B),
            Dense.Beside(first.C, other.C),
            Sum(first.D, Dense.Identity(first.D.Rows), other.D)
        );
    }

    /// <summary>
    /// The input of the first is u = r − y₂, and its output drives the second. That is
    /// (I + D₂D₁)u = r − D₂C₁x₁ − C₂x₂, which is put into the two systems in series.
    /// </summary>
    public static Realization Feedback(Realization forward, Realization back)
    {
        int inputs = forward.D.Columns;
        RequirePorts(back, inputs, forward.D.Rows, nameof(back));
        Realization open = Series(forward, back);
        var identity = Dense.Identity(inputs);
        bool isSingular = open.D.MaxMagnitude() > 0 && new Pencil(null, -open.D).IsSingularAt(1, default);
        if (isSingular || Lu.Solve(identity + open.D, Dense.Beside(-open.C, identity)) is not { } solved)
        {
            throw Failure.Singular(
                nameof(back),
                "The algebraic loop has no unique solution: I + D, with D the direct feedthrough round the loop, is singular"
            );
        }

        Dense fromState = solved.ColumnRange(0, open.Order),
            fromReference = solved.ColumnRange(open.Order, inputs);
        return Checked(
            Sum(open.A, open.B, fromState),
            open.B * fromReference,
            Sum(Dense.Beside(forward.C, new Dense(forward.C.Rows, back.Order)), forward.D, fromState),
            forward.D * fromReference
        );
    }

    /// <summary>The output is taken from the input.</summary>
    public static Realization UnityFeedback(Realization loop)
    {
        int ports = loop.D.Rows;
        RequirePorts(loop, ports, ports, nameof(loop));
        return Feedback(loop, Realization.OfGain(Dense.Identity(ports)));
    }

    /// <summary>u = r − Kx.</summary>
    public static Realization StateFeedback(Realization system, Dense gain) =>
        Checked(Sum(system.A, system.B, -gain), system.B, Sum(system.C, system.D, -gain), system.D);

    /// <summary>From y to Kx̂, where the observer has the gain L and is told that u = −Kx̂.</summary>
    public static Realization ObserverController(Realization plant, Dense feedback, Dense observer)
    {
        Realization closed = StateFeedback(plant, feedback);
        return Checked(
            Sum(closed.A, -observer, closed.C),
            observer,
            feedback,
            new Dense(feedback.Rows, observer.Columns)
        );
    }

    /// <summary>start + left · right. Terms that cancel leave 0, and not their rounding.</summary>
    private static Dense Sum(Dense start, Dense left, Dense right) =>
        (start + (left * right))
            .Checked(What)
            .WithoutNoise(Precision.DataRounding * left.Magnitudes() * right.Magnitudes());

    private static Dense Times(Dense left, Dense right) => Sum(new(left.Rows, right.Columns), left, right);

    private static void RequirePorts(Realization system, int outputs, int inputs, string name)
    {
        static string Ports(int outputs, int inputs) =>
            $"{Wording.Count(inputs, "input", "inputs")} and {Wording.Count(outputs, "output", "outputs")}";
        if (system.D.Rows != outputs || system.D.Columns != inputs)
        {
            throw Failure.Shape(
                name,
                $"'{name}' has {Ports(system.D.Rows, system.D.Columns)}, but must have {Ports(outputs, inputs)}"
            );
        }
    }

    private static Realization Checked(Dense a, Dense b, Dense c, Dense d)
    {
        Guard.Order(a.Rows, "result");
        return new([a.Checked(What)], b.Checked(What), c.Checked(What), d.Checked(What));
    }
}
