using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Rules;

namespace Typed.Systems;

/// <summary>The formulas of <see cref="Connections{TMatrix}"/> on numbers, for ports that fit, with their results checked.</summary>
internal static class Connection
{
    private const string What = "The connected system";

    private static readonly Connections<Dense> Formulas = new(new Algebra());

    public static Realization Series(Realization first, Realization next) =>
        Checked(Formulas.Series(Of(first), Of(next)));

    public static Realization Parallel(Realization first, Realization other) =>
        Checked(Formulas.Parallel(Of(first), Of(other)));

    /// <summary>Null if an algebraic loop has no unique solution.</summary>
    public static Realization? Connect(Link link, Realization first, Realization second) =>
        Formulas.Connect(link, Of(first), Of(second)) is { } whole ? Checked(whole) : null;

    /// <summary>Null if D is singular.</summary>
    public static Realization? Inverse(Realization system) =>
        Formulas.Inverse(Of(system)) is { } whole ? Checked(whole) : null;

    public static (Dense E, Realization System) Inverse(Dense e, Realization system)
    {
        (Dense mass, SystemMatrices<Dense> whole) = Formulas.Inverse(e, Of(system));
        return (mass, Checked(whole));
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
            direct.MaxMagnitude() == 0 ? right
            : new Pencil(null, -direct).IsSingularAt(1, default)
            || Inverted(((Extended)direct).Shifted(1)) is not { } inverse
                ? null
            : Sum(new(right.Rows, right.Columns), inverse, right);

        public Dense? Inverse(Dense matrix) =>
            new Pencil(null, matrix).IsSingularAt(0, default) ? null : Inverted(matrix);

        /// <summary>
        /// An entry that the wiring makes zero is exactly so. As rounding, it would be a path that is not there, and could give a
        /// descriptor system another pole.
        /// </summary>
        private static Dense? Inverted(Extended matrix)
        {
            int n = matrix.Rows;
            var both = Extended.Beside(matrix, Dense.Identity(n));
            Uncertain[][] rows =
            [
                .. Indices.All(n).Select(i => Array.ConvertAll(Indices.All(2 * n), j => new Uncertain(both[i, j]))),
            ];
            List<int> pivots = GaussJordan.Reduce(rows);
            return pivots.Count < n
                ? null
                : Dense.Generate(n, n, (i, j) =>
                    rows[pivots.IndexOf(i)][n + j] is { IsNoise: false } entry ? entry.Value.High : 0
                );
        }
    }
}
