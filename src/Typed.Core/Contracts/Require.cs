using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Contracts;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;
using Typed.Passes;
using Typed.Rules;

namespace Typed;

/// <summary>
/// The run-time half of each contract attribute, for your own methods. Each throws a <see cref="TypedException"/> with
/// the id and sentence that the compiler gives, and names the argument as the caller wrote it. A tolerance, relative to
/// the largest entry, widens the rule.
/// </summary>
public static partial class Require
{
    /// <summary>
    /// Requires a number of rows and columns, of a matrix whose sizes are dynamic or generic (TYP102).
    /// </summary>
    public static void Shape(
        IMatrix matrix,
        int rowCount,
        int columnCount,
        [CallerArgumentExpression(nameof(matrix))] string name = "matrix"
    )
    {
        ArgumentNullException.ThrowIfNull(matrix, name);
        Guard.Shape(matrix.RowCount, matrix.ColumnCount, rowCount, columnCount, name);
    }

    /// <summary>Requires that no entry off the diagonal is negative (TYP202).</summary>
    public static void Metzler<TOrder>(
        [Metzler] IMatrix<TOrder, TOrder> matrix,
        double tolerance = 0,
        [CallerArgumentExpression(nameof(matrix))] string name = "matrix"
    )
        where TOrder : struct, IDimension<TOrder> =>
        Arguments.ThrowIfViolated(EntryRules.Metzler(Square(matrix, tolerance, name), tolerance));

    /// <summary>Requires that no entry is negative (TYP203).</summary>
    public static void Nonnegative<TRows, TCols>(
        [Nonnegative] IMatrix<TRows, TCols> matrix,
        double tolerance = 0,
        [CallerArgumentExpression(nameof(matrix))] string name = "matrix"
    )
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols> =>
        Arguments.ThrowIfViolated(EntryRules.Nonnegative(Checked(matrix, tolerance, name), tolerance));

    /// <summary>Requires that no component is negative (TYP203).</summary>
    public static void Nonnegative<TVector>(
        [Nonnegative] in TVector vector,
        double tolerance = 0,
        [CallerArgumentExpression(nameof(vector))] string name = "vector"
    )
        where TVector : struct, IDimension<TVector>
    {
        double[] entries = Vectors.Span(in vector).ToArray();
        Guard.Tolerance(tolerance);
        Guard.Finite(entries, name);
        Arguments.ThrowIfViolated(
            EntryRules.Nonnegative(
                new RuleMatrix(name, entries.Length, 1, entries, null, Dimensions<TVector>.Axis, Axis.None),
                tolerance
            )
        );
    }

    /// <summary>
    /// Requires one positive entry in each row and column and zeros elsewhere; of a wide matrix, such a block of
    /// columns (TYP204).
    /// </summary>
    public static void Monomial<TRows, TCols>(
        [Monomial] IMatrix<TRows, TCols> matrix,
        double tolerance = 0,
        [CallerArgumentExpression(nameof(matrix))] string name = "matrix"
    )
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols> =>
        Arguments.ThrowIfViolated(EntryRules.Monomial(Checked(matrix, tolerance, name), tolerance));

    /// <summary>Requires that every entry off the diagonal is zero (TYP205).</summary>
    public static void Diagonal<TOrder>(
        [Diagonal] IMatrix<TOrder, TOrder> matrix,
        double tolerance = 0,
        [CallerArgumentExpression(nameof(matrix))] string name = "matrix"
    )
        where TOrder : struct, IDimension<TOrder> =>
        Arguments.ThrowIfViolated(EntryRules.Diagonal(Square(matrix, tolerance, name), tolerance));

    /// <summary>Requires that the matrix equals its transpose, to within rounding (TYP206).</summary>
    public static void Symmetric<TOrder>(
        [Symmetric] IMatrix<TOrder, TOrder> matrix,
        double tolerance = 0,
        [CallerArgumentExpression(nameof(matrix))] string name = "matrix"
    )
        where TOrder : struct, IDimension<TOrder> =>
        Arguments.ThrowIfViolated(EntryRules.Symmetric(Square(matrix, tolerance, name), tolerance));

    /// <summary>
    /// Requires a symmetric matrix whose eigenvalues are positive beyond rounding (TYP206). The tolerance widens the
    /// symmetry.
    /// </summary>
    public static void PositiveDefinite<TOrder>(
        [PositiveDefinite] IMatrix<TOrder, TOrder> matrix,
        double tolerance = 0,
        [CallerArgumentExpression(nameof(matrix))] string name = "matrix"
    )
        where TOrder : struct, IDimension<TOrder> => CholeskyFactor(Square(matrix, tolerance, name), tolerance);

    /// <summary>Requires a symmetric matrix with no eigenvalue that is negative beyond rounding (TYP206).</summary>
    public static void PositiveSemidefinite<TOrder>(
        [PositiveSemidefinite] IMatrix<TOrder, TOrder> matrix,
        double tolerance = 0,
        [CallerArgumentExpression(nameof(matrix))] string name = "matrix"
    )
        where TOrder : struct, IDimension<TOrder>
    {
        RuleMatrix rules = Square(matrix, tolerance, name);
        Arguments.ThrowIfViolated(
            EntryRules.Symmetric(rules, tolerance).Concat(EntryRules.PositiveSemidefinite(rules, tolerance))
        );
    }

    /// <summary>Requires that some power of the matrix is zero, to within rounding (TYP303).</summary>
    public static void Nilpotent<TOrder>(
        [Nilpotent] IMatrix<TOrder, TOrder> matrix,
        double tolerance = 0,
        [CallerArgumentExpression(nameof(matrix))] string name = "matrix"
    )
        where TOrder : struct, IDimension<TOrder> =>
        NilpotencyIndex(Square(matrix, tolerance, name), tolerance, default);

    /// <summary>Requires that every eigenvalue has a real part that is negative beyond rounding (TYP302).</summary>
    public static void Hurwitz<TOrder>(
        [Hurwitz] IMatrix<TOrder, TOrder> matrix,
        [CallerArgumentExpression(nameof(matrix))] string name = "matrix"
    )
        where TOrder : struct, IDimension<TOrder> =>
        new Spectrum(Entries(Square(matrix, 0, name)), name).RequireStable(Stability.Hurwitz);

    /// <summary>Requires that every eigenvalue is inside the unit circle beyond rounding (TYP302).</summary>
    public static void SchurStable<TOrder>(
        [SchurStable] IMatrix<TOrder, TOrder> matrix,
        [CallerArgumentExpression(nameof(matrix))] string name = "matrix"
    )
        where TOrder : struct, IDimension<TOrder> =>
        new Spectrum(Entries(Square(matrix, 0, name)), name, Scaling.ForUnitCircle).RequireStable(Stability.Schur);

    /// <summary>Requires that two matrices commute, to within rounding (TYP201).</summary>
    public static void CommutesWith<TOrder>(
        [CommutesWith(nameof(other))] IMatrix<TOrder, TOrder> matrix,
        IMatrix<TOrder, TOrder> other,
        double tolerance = 0,
        [CallerArgumentExpression(nameof(matrix))] string name = "matrix",
        [CallerArgumentExpression(nameof(other))] string otherName = "other"
    )
        where TOrder : struct, IDimension<TOrder>
    {
        RuleMatrix first = Square(matrix, tolerance, name);
        Arguments.ThrowIfViolated(ProductRules.Commute(first, Like(first, other, otherName), tolerance));
    }

    /// <summary>
    /// Requires that det(zE − A) is not identically zero, to within rounding (TYP301). The tolerance is that of the
    /// rank decisions.
    /// </summary>
    public static void RegularPencil<TOrder>(
        [RegularPencil(nameof(other))] IMatrix<TOrder, TOrder> matrix,
        IMatrix<TOrder, TOrder> other,
        double tolerance = 0,
        [CallerArgumentExpression(nameof(matrix))] string name = "matrix",
        [CallerArgumentExpression(nameof(other))] string otherName = "other"
    )
        where TOrder : struct, IDimension<TOrder>
    {
        RuleMatrix e = Square(matrix, tolerance, name);
        Dense mass = Entries(e),
            drift = Entries(Like(e, other, otherName));
        var scaling = Equilibration.Of(mass, drift);
        if (PencilStaircase.Of(scaling.Apply(mass), scaling.Apply(drift), tolerance, default) is null)
        {
            throw Failure.From(SpectralRules.NotRegular(name, otherName));
        }
    }

    /// <summary>
    /// Requires that a matrix plus the product of two others has no negative entry, beyond rounding (TYP203).
    /// </summary>
    public static void NonnegativePlusProduct<TOrder>(
        [NonnegativePlusProduct(nameof(left), nameof(right))] IMatrix<TOrder, TOrder> matrix,
        IMatrix<TOrder, TOrder> left,
        IMatrix<TOrder, TOrder> right,
        double tolerance = 0,
        [CallerArgumentExpression(nameof(matrix))] string name = "matrix",
        [CallerArgumentExpression(nameof(left))] string leftName = "left",
        [CallerArgumentExpression(nameof(right))] string rightName = "right"
    )
        where TOrder : struct, IDimension<TOrder>
    {
        RuleMatrix summand = Square(matrix, tolerance, name);
        Arguments.ThrowIfViolated(
            ProductRules.NonnegativeSum(
                summand,
                Like(summand, left, leftName),
                Like(summand, right, rightName),
                tolerance
            )
        );
    }

    /// <summary>
    /// Requires that the continuous-discrete system with these drifts is stable along the pass (TYP302).
    /// </summary>
    public static void StableAlongThePass<TOrder>(
        [StableAlongThePass(nameof(a1), nameof(a2))] IMatrix<TOrder, TOrder> a0,
        IMatrix<TOrder, TOrder> a1,
        IMatrix<TOrder, TOrder> a2,
        [CallerArgumentExpression(nameof(a0))] string a0Name = "a0",
        [CallerArgumentExpression(nameof(a1))] string a1Name = "a1",
        [CallerArgumentExpression(nameof(a2))] string a2Name = "a2"
    )
        where TOrder : struct, IDimension<TOrder>
    {
        RuleMatrix first = Square(a0, 0, a0Name);
        PassStabilityVerdict verdict = PassStability
            .Of(Entries(first), Entries(Like(first, a1, a1Name)), Entries(Like(first, a2, a2Name)), a2Name, a1Name)
            .Verdict(default);
        if (verdict.FailedCondition is { } failed)
        {
            string name = failed switch
            {
                PassCondition.PassToPass => a1Name,
                PassCondition.WithinAPass => a2Name,
                _ => a0Name,
            };
            throw Failure.From(new(DiagnosticIds.NotStable, name, verdict.Message));
        }
    }

    /// <summary>Checks that a matrix is positive definite, and returns the factor that shows it.</summary>
    internal static Dense CholeskyFactor(RuleMatrix matrix, double tolerance)
    {
        Arguments.ThrowIfViolated(EntryRules.PositiveDiagonal(matrix).Concat(EntryRules.Symmetric(matrix, tolerance)));
        return
            Cholesky.Factor(Entries(matrix)) is { } lower
            && !(Weights.IsDoubtful(Entries(matrix), lower) && SpectralRules.IsPositiveDefinite(matrix) == false)
            ? lower
            : throw Failure.From(SpectralRules.NotPositiveDefinite(matrix.Name));
    }

    /// <summary>
    /// Checks that a matrix is nilpotent, which is to say that zN − I has no finite eigenvalue, and returns its index.
    /// </summary>
    internal static int NilpotencyIndex(RuleMatrix matrix, double tolerance, in Work work)
    {
        int n = matrix.Rows;
        bool isTriangular = matrix.Values.Index().All(entry => entry.Item == 0 || entry.Index % n > entry.Index / n);
        bool? exact = isTriangular ? true : SpectralRules.IsNilpotent(matrix, tolerance);
        if (exact != false && Nilpotency.Index(Entries(matrix), tolerance, work) is { } index)
        {
            return index;
        }

        if (exact != true)
        {
            throw Failure.From(SpectralRules.NotNilpotent(matrix.Name));
        }

        return n;
    }

    private static Dense Entries(RuleMatrix matrix) => new(matrix.Rows, matrix.Columns, matrix.Values);

    private static RuleMatrix Checked<TRows, TCols>(IMatrix<TRows, TCols> matrix, double tolerance, string name)
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols>
    {
        Guard.Tolerance(tolerance);
        return Arguments.ForRules<TRows, TCols>(Arguments.Finite(matrix, name), name);
    }

    private static RuleMatrix Square<TOrder>(IMatrix<TOrder, TOrder> matrix, double tolerance, string name)
        where TOrder : struct, IDimension<TOrder>
    {
        RuleMatrix rules = Checked(matrix, tolerance, name);
        Guard.Square(rules.Rows, rules.Columns, name);
        return rules;
    }

    private static RuleMatrix Like<TOrder>(RuleMatrix first, IMatrix<TOrder, TOrder> matrix, string name)
        where TOrder : struct, IDimension<TOrder>
    {
        RuleMatrix rules = Checked(matrix, 0, name);
        Guard.Shape(rules.Rows, rules.Columns, first.Rows, first.Rows, name);
        return rules;
    }
}
