using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// Van Dooren's staircase for the infinite eigenvalues of zE − A (1979), by eliminations in place of rotations. Those keep
/// the zeros of a sparse pencil, and let each rank be judged entry by entry. Each stage turns the null spaces of E into
/// variables and equations without a derivative, and takes those variables out: by such equations where it can, and else by
/// others. In the backward rows and columns, A is then block upper triangular and E strictly so. The forward rows are zero
/// in the backward columns, and their E is invertible.
/// </summary>
internal sealed class PencilStaircase
{
    /// <summary>
    /// An entry is zero within so many times its noise. Computed data can be off by more than typed data, and a pivot that
    /// is made of rounding gives a huge pole of either sign.
    /// </summary>
    private const double Margin = 8;

    /// <summary>Up to this order, doubled precision costs too little to be worth saving.</summary>
    private const int SmallOrder = 32;

    /// <summary>
    /// Plain precision errs in proportion to the largest entry. That is no worse than the data's own rounding if most
    /// entries of A, and all the pivots, are within this share of the largest.
    /// </summary>
    private const double Comparable = 1e-4;

    private readonly List<int> _backwardRows = [],
        _backwardColumns = [];
    private readonly List<Elimination> _ofRows = [],
        _ofColumns = [];
    private readonly double _tolerance,
        _sizeOfE,
        _sizeOfA;
    private double _leastPivot = 1;
    private RevealedRank? _last;

    private PencilStaircase(Dense e, Dense a, double tolerance, Arithmetic arithmetic)
    {
        (Arithmetic, _tolerance, _sizeOfE, _sizeOfA) = (arithmetic, tolerance, e.MaxMagnitude(), a.MaxMagnitude());

        // The rounding of a plain elimination grows as the root of the order, and counts as the data's.
        double growth = arithmetic.IsDoubled ? 1 : Math.Sqrt((double)e.Rows / SmallOrder);
        UncertainMatrix Data(Dense matrix, int which) =>
            UncertainMatrix.Sampled(matrix.Clone(), draw =>
                UncertainMatrix.Rounding(matrix, (2 * draw) + which, growth)
            );
        (E, A) = (Data(e, 0), Data(a, 1));
        ForwardRows = ForwardColumns = Indices.All(e.Rows);
    }

    public Arithmetic Arithmetic { get; }

    public UncertainMatrix E { get; }

    public UncertainMatrix A { get; }

    public int[] ForwardRows { get; private set; }

    public int[] ForwardColumns { get; private set; }

    public int[] BackwardRows => [.. _backwardRows];

    public int[] BackwardColumns => [.. _backwardColumns];

    /// <summary>The factors of E in the forward rows and columns.</summary>
    public UncertainLu ForwardFactors => _last!.Factors;

    /// <summary>What was done to the rows, in order.</summary>
    public IReadOnlyList<Elimination> OfRows => _ofRows;

    public IReadOnlyList<Elimination> OfColumns => _ofColumns;

    /// <summary>The number of stages, which is the index of nilpotency.</summary>
    public int Index { get; private set; }

    public bool HasCloseDecision { get; private set; }

    /// <summary>Whether the tolerance decided a rank.</summary>
    public bool IsOverruled { get; private set; }

    /// <summary>The form of an equilibrated pencil, or null if the pencil is singular.</summary>
    /// <param name="e">E.</param>
    /// <param name="a">A.</param>
    /// <param name="tolerance">Up to this share of its matrix's largest, an entry is zero whatever its noise.</param>
    /// <param name="work">Progress and cancellation.</param>
    public static PencilStaircase? Of(Dense e, Dense a, double tolerance, in Work work)
    {
        if (e.Rows > SmallOrder && IsFull(a))
        {
            var plain = new PencilStaircase(e, a, tolerance, Arithmetic.Plain);
            if (plain.Reduce(work) && plain._leastPivot >= Comparable)
            {
                return plain;
            }
        }

        var doubled = new PencilStaircase(e, a, tolerance, Arithmetic.Doubled);
        return doubled.Reduce(work.Quiet) ? doubled : null;
    }

    private static bool IsFull(Dense a)
    {
        double least = Comparable * a.MaxMagnitude();
        int count = 0;
        foreach (double entry in a.Entries)
        {
            count += Math.Abs(entry) > least ? 1 : 0;
        }

        return count > 0.75 * a.Entries.Length;
    }

    private bool Reduce(in Work work)
    {
        while (true)
        {
            work.Report(1 - Math.Pow(0.5, Index));
            RevealedRank ofE = _last = Reveal(E, ForwardRows, ForwardColumns, work);
            if (ofE.OtherColumns.Length > 0)
            {
                Index++;
                ExposeNullSpaces(ofE);
            }

            (ForwardRows, ForwardColumns) = (ofE.Rows, ofE.Columns);
            RevealedRank constraints = Reveal(A, ofE.OtherRows, ofE.OtherColumns, work);
            TakeOut(constraints, [.. ForwardRows, .. constraints.OtherRows]);
            if (constraints.OtherColumns.Length == 0)
            {
                return true;
            }

            // No constraint holds a source's current, or a rod's force. A mixture of those that is in no equation at all
            // makes the pencil singular.
            A.Clear(constraints.OtherRows, constraints.OtherColumns);
            RevealedRank others = Reveal(A, ForwardRows, constraints.OtherColumns, work);
            if (others.OtherColumns.Length > 0)
            {
                return false;
            }

            TakeOut(others, others.OtherRows).Apply(E, ForwardColumns);
            ForwardRows = [.. others.OtherRows, .. constraints.OtherRows];
        }
    }

    /// <summary>Makes E zero in the rows and the columns that depend on its pivots.</summary>
    private void ExposeNullSpaces(RevealedRank rank)
    {
        Elimination ofColumns = rank.OfOtherColumns(),
            ofRows = rank.OfRows(rank.OtherRows);
        ofColumns.Apply(A, [.. _backwardRows, .. ForwardRows]);
        ofColumns.Apply(E, BackwardRows);
        ofRows.Apply(A, ForwardColumns);
        E.Clear(ForwardRows, rank.OtherColumns);
        E.Clear(rank.OtherRows, ForwardColumns);
        _ofColumns.Add(ofColumns);
        _ofRows.Add(ofRows);
    }

    /// <summary>Takes the variables of some pivots of A out of other rows, and makes the pivots backward ones.</summary>
    private Elimination TakeOut(RevealedRank pivots, int[] rows)
    {
        Elimination step = pivots.OfRows(rows);
        step.Apply(A, [.. ForwardColumns, .. pivots.OtherColumns]);
        A.Clear(rows, pivots.Columns);
        _ofRows.Add(step);
        _backwardRows.AddRange(pivots.Rows);
        _backwardColumns.AddRange(pivots.Columns);
        return step;
    }

    private RevealedRank Reveal(UncertainMatrix matrix, int[] rows, int[] columns, in Work work)
    {
        double size = ReferenceEquals(matrix, E) ? _sizeOfE : _sizeOfA;
        var rank = new RevealedRank(matrix, (rows, columns), (Margin, _tolerance * size), Arithmetic, work.Quiet);
        HasCloseDecision |= rank.IsClose;
        IsOverruled |= rank.IsOverruled;
        _leastPivot = Math.Min(_leastPivot, rank.LeastPivot / size);
        return rank;
    }
}
