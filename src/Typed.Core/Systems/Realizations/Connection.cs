using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;
using Typed.Rules;

namespace Typed.Systems;

/// <summary>The formulas of <see cref="Connections{TMatrix}"/> on numbers, with their ports and results checked.</summary>
internal static class Connection
{
    private const string What = "The connected system";

    private static readonly Connections<Dense> Formulas = new(new Algebra());

    public static Realization Series(Realization first, Realization next)
    {
        RequirePorts(next, next.D.Rows, first.D.Rows, nameof(next));
        return Checked(Formulas.Series(Of(first), Of(next)));
    }

    public static Realization Parallel(Realization first, Realization other)
    {
        RequirePorts(other, first.D.Rows, first.D.Columns, nameof(other));
        return Checked(Formulas.Parallel(Of(first), Of(other)));
    }

    public static Realization Feedback(Realization forward, Realization back)
    {
        RequirePorts(back, forward.D.Columns, forward.D.Rows, nameof(back));
        return Checked(
            Formulas.Feedback(Of(forward), Of(back)) ?? throw Failure.Singular(nameof(back), SystemRules.SingularLoop)
        ) with
        {
            IsClosedLoop = true,
        };
    }

    /// <summary>The output is taken from the input.</summary>
    public static Realization UnityFeedback(Realization loop)
    {
        int ports = loop.D.Rows;
        RequirePorts(loop, ports, ports, nameof(loop));
        return Feedback(loop, Realization.OfGain(Dense.Identity(ports)));
    }

    public static Realization StateFeedback(Realization system, Dense gain) =>
        Checked(Formulas.StateFeedback(Of(system), gain)) with
        {
            IsClosedLoop = true,
            Parts = system.Parts,
        };

    public static Realization ObserverController(Realization plant, Dense feedback, Dense observer) =>
        Checked(Formulas.ObserverController(Of(plant), feedback, observer)) with
        {
            Parts = new(plant.Parts.State, plant.Parts.Output, plant.Parts.Input),
        };

    private static SystemMatrices<Dense> Of(Realization system) => new(system.A, system.B, system.C, system.D);

    private static void RequirePorts(Realization system, int outputs, int inputs, string name) =>
        Arguments.ThrowIfViolated(SystemRules.Ports(name, (system.D.Rows, system.D.Columns), (outputs, inputs)));

    private static Realization Checked(SystemMatrices<Dense> system)
    {
        Guard.Order(system.A.Rows, "result");
        return new([system.A.Checked(What)], system.B.Checked(What), system.C.Checked(What), system.D.Checked(What));
    }

    private sealed class Algebra : IMatrixAlgebra<Dense>
    {
        public (int Rows, int Columns) Shape(Dense matrix) => (matrix.Rows, matrix.Columns);

        public Dense Zero(int rows, int columns) => new(rows, columns);

        public Dense Identity(int order) => Dense.Identity(order);

        public Dense Negated(Dense matrix) => -matrix;

        public Dense Beside(Dense left, Dense right) => Dense.Beside(left, right);

        public Dense Above(Dense top, Dense bottom) => Dense.Stack(top, bottom);

        public Dense Sum(Dense start, Dense left, Dense right) =>
            (start + (left * right))
                .Checked(What)
                .WithoutNoise(Precision.DataRounding * left.Magnitudes() * right.Magnitudes());

        public Dense? SolveLoop(Dense direct, Dense right) =>
            direct.MaxMagnitude() > 0 && new Pencil(null, -direct).IsSingularAt(1, default)
                ? null
                : Lu.Solve(Dense.Identity(direct.Rows) + direct, right);
    }
}
