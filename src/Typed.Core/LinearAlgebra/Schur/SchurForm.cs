using System.Numerics;
using Typed.Errors;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// The balanced real Schur form A = 2ᵉ · D Zᵀ T Z D⁻¹, in memory that the caller provides: T is quasi-triangular and of
/// order 1, Z is orthogonal, and D holds powers of two.
/// </summary>
internal readonly ref struct SchurForm
{
    private readonly Span<double> _facts;

    /// <summary>Views memory that holds a computed form.</summary>
    public SchurForm(Span<double> storage, int order)
    {
        int square = order * order;
        T = new Block(storage, order, order);
        Z = new Block(storage[square..], order, order);
        Scales = storage.Slice(2 * square, order);
        _facts = storage.Slice((2 * square) + order, 3);
    }

    public Block T { get; }

    public Block Z { get; }

    /// <summary>The diagonal of D.</summary>
    public Span<double> Scales { get; }

    public int Order => T.Rows;

    /// <summary>The e in the factor 2ᵉ.</summary>
    public int Exponent => (int)_facts[0];

    /// <summary>The Frobenius norm of T.</summary>
    public double Norm => _facts[1];

    /// <summary>Whether A was triangular up to the order of its states, so that T has no rounding errors.</summary>
    public bool IsExact => _facts[2] != 0;

    /// <summary>How far rounding can move a well-conditioned eigenvalue of T.</summary>
    public double Noise => IsExact ? 0 : 8 * Precision.Epsilon * Norm;

    public static int StorageLength(int order) => (2 * order * order) + order + 3;

    public static SchurForm Compute(Block a, Scratch scratch, in Work work, Scaling scaling = Scaling.Balanced) =>
        Compute(a, scratch.Take(StorageLength(a.Rows)), work, scaling);

    public static SchurForm Compute(Block a, Span<double> storage, in Work work, Scaling scaling) =>
        Compute(a, storage, work, scaling, withVectors: true);

    /// <summary>
    /// The eigenvalues alone, by rising real and then imaginary part, in about half the time of the form.
    /// </summary>
    public static Complex[] EigenvaluesOf(Block a, in Work work)
    {
        using var scratch = Scratch.Open();
        return Compute(a, scratch.Take(StorageLength(a.Rows)), work, Scaling.Balanced, withVectors: false)
            .SortedEigenvalues();
    }

    private static SchurForm Compute(Block a, Span<double> storage, in Work work, Scaling scaling, bool withVectors)
    {
        int n = a.Rows;
        var form = new SchurForm(storage, n);
        using var scratch = Scratch.Open();
        Block scaled = scratch.Copy(a);
        int exponent = scaled.Normalize();
        form.Scales.Fill(1);
        if (scaling != Scaling.None)
        {
            DiagonalScaling.Scale(
                scaled,
                form.Scales,
                floor: scaling == Scaling.ForUnitCircle ? Math.ScaleB(1, -exponent) : 0
            );
            DiagonalScaling.ScaleSlowStates(scaled, form.Scales, one: Math.ScaleB(1, -exponent));
            exponent += scaled.Normalize();
        }

        Span<int> order = scratch.TakeIndices(n);
        BlockTriangularOrder.Find(scaled, order);
        bool triangular = true;
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                form.T[i, j] = scaled[order[i], order[j]];
                triangular &= j >= i || form.T[i, j] == 0;
            }
        }

        Block unordered = withVectors ? scaled : default;
        Hessenberg.Reduce(form.T, unordered, work.Part(0, 0.3));
        MultishiftQR.Run(form.T, unordered, work.Part(0.3, 1));
        for (int i = 0; i < unordered.Rows; i++)
        {
            for (int j = 0; j < n; j++)
            {
                form.Z[i, order[j]] = unordered[i, j];
            }
        }

        form._facts[0] = exponent;
        form._facts[1] = form.T.FrobeniusNorm();
        form._facts[2] = triangular ? 1 : 0;
        return form;
    }

    /// <summary>
    /// The form of Aᵀ, for no more than a copy: reversing the order of the states makes Tᵀ upper triangular again.
    /// </summary>
    public SchurForm Transpose(Span<double> storage)
    {
        int n = Order;
        var form = new SchurForm(storage, n);
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                form.T[i, j] = T[n - 1 - j, n - 1 - i];
            }

            Z.Row(n - 1 - i).CopyTo(form.Z.Row(i));
            form.Scales[i] = 1 / Scales[i];
        }

        _facts.CopyTo(form._facts);
        return form;
    }

    /// <summary>An eigenvalue of A.</summary>
    public Complex Eigenvalue(int index)
    {
        Complex value = SchurBlocks.Eigenvalue(T, index);
        return new(Math.ScaleB(value.Real, Exponent), Math.ScaleB(value.Imaginary, Exponent));
    }

    /// <summary>The eigenvalues of A, by rising real and then imaginary part.</summary>
    public Complex[] SortedEigenvalues()
    {
        var values = new Complex[Order];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Eigenvalue(i);
            Guard.NoOverflow(Math.Max(Math.Abs(values[i].Real), Math.Abs(values[i].Imaginary)), "An eigenvalue");
        }

        return [.. values.OrderBy(value => value.Real).ThenBy(value => value.Imaginary)];
    }

    /// <summary>The eigenvalue that is furthest from stable, and by how much it is inside the region.</summary>
    public Complex LeastStable(Stability region, out double margin)
    {
        margin = double.PositiveInfinity;
        Complex worst = 0;
        for (int i = 0; i < Order; i++)
        {
            Complex value = Eigenvalue(i);
            if (region.Margin(value) < margin)
            {
                (margin, worst) = (region.Margin(value), value);
            }
        }

        return worst;
    }

    /// <summary>Reorders the form so that the picked eigenvalues lead, and returns their number.</summary>
    /// <exception cref="TypedException">A picked eigenvalue is too close to another to pass it.</exception>
    public int MoveToFront(Func<Complex, bool> isPicked, string name, in Work work) =>
        TryMoveToFront(isPicked, work, out int placed, out Complex stuck)
            ? placed
            : throw Failure.Singular(
                name,
                $"The eigenvalue {Failure.Describe(stuck)} is too close to another to be moved past it",
                stuck
            );

    /// <summary>The same, but false where an eigenvalue is stuck, which is then the last one tried.</summary>
    public bool TryMoveToFront(Func<Complex, bool> isPicked, in Work work, out int placed, out Complex last)
    {
        (placed, last) = (0, 0);
        for (int row = 0, size; row < Order; row += size)
        {
            work.CheckCancellation();
            size = SchurBlocks.SizeStartingAt(T, row);
            last = Eigenvalue(row);
            if (isPicked(last) || (size == 2 && isPicked(Complex.Conjugate(last))))
            {
                if (!SchurBlocks.TryMoveUp(T, Z, row, placed))
                {
                    return false;
                }

                placed += size;
            }
        }

        return true;
    }

    /// <summary>A copy that may be reordered.</summary>
    public SchurForm Clone()
    {
        var copy = new SchurForm(new double[StorageLength(Order)], Order);
        T.CopyTo(copy.T);
        Z.CopyTo(copy.Z);
        Scales.CopyTo(copy.Scales);
        _facts.CopyTo(copy._facts);
        return copy;
    }

    /// <summary>Multiplies each row by its entry of D, or divides.</summary>
    public void ScaleRows(Block target, bool divide)
    {
        for (int i = 0; i < Order; i++)
        {
            if (Scales[i] != 1)
            {
                Vectorized.Scale(target.Row(i), divide ? 1 / Scales[i] : Scales[i]);
            }
        }
    }

    /// <summary>Multiplies each column by its entry of D, or divides.</summary>
    public void ScaleColumns(Block target, bool divide)
    {
        for (int j = 0; j < Order; j++)
        {
            if (Scales[j] != 1)
            {
                target.ColumnRange(j, 1).Scale(divide ? 1 / Scales[j] : Scales[j]);
            }
        }
    }
}

/// <summary>How the states are scaled before a Schur form is computed.</summary>
internal enum Scaling
{
    /// <summary>Rows and columns get equal norms.</summary>
    Balanced,

    /// <summary>The same for a discrete drift, whose entries matter beside 1 and not only beside each other.</summary>
    ForUnitCircle,

    /// <summary>They stay as they are.</summary>
    None,
}
