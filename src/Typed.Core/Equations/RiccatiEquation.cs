using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Equations;

/// <summary>
/// AᵀX + XA − NK + Q = 0, with N = XB + S and K = R⁻¹Nᵀ; or AᵀXA − X − NK + Q = 0, with N = AᵀXB + S and
/// K = (R + BᵀXB)⁻¹Nᵀ. The matrices are copies, in units that balance the equation.
/// </summary>
internal readonly ref struct RiccatiEquation
{
    private const int MostSweeps = 40;

    /// <summary>Keeps the squares of the scales within range.</summary>
    private const int LargestScaleExponent = 300;

    /// <summary>An empty S stands for zero.</summary>
    public RiccatiEquation(Block a, Block b, Block q, Block r, Block s, bool discrete, Scratch scratch)
    {
        A = scratch.Copy(a);
        B = scratch.Copy(b);
        Q = scratch.Copy(q);
        R = scratch.Copy(r);
        S = s.IsEmpty ? scratch.Zero(b.Rows, b.Columns) : scratch.Copy(s);
        IsDiscrete = discrete;
        StateScales = scratch.Take(a.Rows);
        InputScales = scratch.Take(b.Columns);
        Q.Symmetrize();
        R.Symmetrize();
        ScaleInputs();
        ScaleStates();
    }

    public Block A { get; }

    public Block B { get; }

    public Block Q { get; }

    public Block R { get; }

    public Block S { get; }

    public bool IsDiscrete { get; }

    public int Order => A.Rows;

    public int InputCount => B.Columns;

    /// <summary>The caller's state is this times the equation's.</summary>
    private Span<double> StateScales { get; }

    private Span<double> InputScales { get; }

    /// <summary>Takes X and K to the caller's units.</summary>
    public void Unscale(Block x, Block gain)
    {
        for (int j = 0; j < Order; j++)
        {
            for (int i = 0; i < Order; i++)
            {
                x[i, j] /= StateScales[i] * StateScales[j];
            }

            for (int k = 0; k < InputCount; k++)
            {
                gain[k, j] *= InputScales[k] / StateScales[j];
            }
        }
    }

    /// <summary>
    /// The equation for what an approximate X lacks, or false if the weight of the inputs is singular.
    /// </summary>
    /// <remarks>
    /// With Z = Nᵀ − R̂K, where R̂ is the matrix that K inverts, subtracting KᵀZ as well as NK leaves the residual with
    /// only the square of the error in K. Every product is in doubled precision.
    /// </remarks>
    public bool TryFindDefect(Block x, in RiccatiDefect defect)
    {
        if (x.MaxMagnitude() == 0 && S.MaxMagnitude() == 0)
        {
            // The usual start, where the defect is the equation itself.
            R.CopyTo(defect.Weight);
            Q.CopyTo(defect.Residual);
            A.CopyTo(defect.ClosedLoop);
            defect.Gain.Clear();
            defect.GainResidual.Clear();
            return Lu.TrySolve(defect.Weight, defect.Gain) && Q.IsFinite() && A.IsFinite() && B.IsFinite();
        }

        using var scratch = Scratch.Open();
        ExtendedBlock Exact(Block data, Scratch memory) => ExtendedBlock.Copy(data, memory);
        ExtendedBlock solution = Exact(x, scratch),
            drift = Exact(scratch.Transpose(A), scratch),
            input = Exact(scratch.Transpose(B), scratch),
            residual = Exact(Q, scratch),
            coupling = Exact(scratch.Transpose(S), scratch),
            weight = Exact(R, scratch);
        ExtendedBlock driftTimesX = ExtendedBlock.Multiply(drift, solution, scratch),
            xTimesDrift = driftTimesX.Transpose(scratch);
        if (IsDiscrete)
        {
            residual.AddProduct(drift, xTimesDrift);
            residual.AddScaled(-1, solution);
            coupling.AddProduct(input, xTimesDrift);
            weight.AddProduct(input, ExtendedBlock.Multiply(input, solution, scratch).Transpose(scratch));
        }
        else
        {
            residual.AddScaled(1, driftTimesX);
            residual.AddScaled(1, xTimesDrift);
            coupling.AddProduct(input, solution);
        }

        weight.High.CopyTo(defect.Weight);
        coupling.High.CopyTo(defect.Gain);
        if (!Lu.TrySolve(defect.Weight, defect.Gain))
        {
            return false;
        }

        ExtendedBlock negativeGain = Exact(defect.Gain, scratch);
        negativeGain.High.Scale(-1);
        residual.AddProduct(coupling.Transpose(scratch), negativeGain);
        coupling.AddProduct(weight, negativeGain);
        residual.AddProduct(negativeGain.Transpose(scratch), coupling);
        residual.High.CopyTo(defect.Residual);
        coupling.High.CopyTo(defect.GainResidual);
        A.CopyTo(defect.ClosedLoop);
        Product.Add(defect.ClosedLoop, B, defect.Gain, -1);
        return defect.Residual.IsFinite() && defect.ClosedLoop.IsFinite();
    }

    /// <summary>G = BR̂⁻¹Bᵀ.</summary>
    public Block Spread(in RiccatiDefect defect, Scratch scratch)
    {
        Block solved = scratch.Transpose(B);
        Lu.TrySolve(defect.Weight, solved);
        return scratch.Multiply(B, solved);
    }

    /// <summary>Gives each input a weight near 1. A discrete one may have its weight only through the states.</summary>
    private void ScaleInputs()
    {
        for (int k = 0; k < InputCount; k++)
        {
            double weight = Math.Abs(R[k, k]);
            for (int i = 0; IsDiscrete && i < Order; i++)
            {
                weight += B[i, k] * Math.Abs(Q[i, i]) * B[i, k];
            }

            double scale = InputScales[k] = Precision.Normalizer(Math.Sqrt(weight));
            B.ColumnRange(k, 1).Scale(scale);
            S.ColumnRange(k, 1).Scale(scale);
            R.ColumnRange(k, 1).Scale(scale);
            R.RowRange(k, 1).Scale(scale);
        }
    }

    /// <summary>
    /// Symplectic balancing (Benner, 2001): each state is scaled until what it drives, in A and Q, is as large as what
    /// drives it, in A and BBᵀ. A side that is empty counts as the size of the diagonal.
    /// </summary>
    private void ScaleStates()
    {
        StateScales.Fill(1);
        double rate = 0;
        for (int i = 0; i < Order; i++)
        {
            rate = Math.Max(rate, Math.Abs(A[i, i] - (IsDiscrete ? 1 : 0)));
        }

        bool changed = true;
        for (int sweep = 0; changed && sweep < MostSweeps; sweep++)
        {
            changed = false;
            for (int i = 0; i < Order; i++)
            {
                double drives = Math.Abs(Q[i, i]),
                    driven = Vectorized.Dot(B.Row(i), B.Row(i));
                for (int j = 0; j < Order; j++)
                {
                    drives += j == i ? 0 : Math.Abs(A[j, i]);
                    driven += j == i ? 0 : Math.Abs(A[i, j]);
                }

                double ratio = (driven > 0 ? driven : rate) / (drives > 0 ? drives : rate);
                int exponent = Precision.Exponent(ratio) / 4;
                if (exponent != 0 && Math.Abs(Math.ILogB(StateScales[i]) + exponent) < LargestScaleExponent)
                {
                    ScaleState(i, Math.ScaleB(1, exponent));
                    changed = true;
                }
            }
        }
    }

    private void ScaleState(int state, double factor)
    {
        StateScales[state] *= factor;
        A.ColumnRange(state, 1).Scale(factor);
        A.RowRange(state, 1).Scale(1 / factor);
        B.RowRange(state, 1).Scale(1 / factor);
        Q.ColumnRange(state, 1).Scale(factor);
        Q.RowRange(state, 1).Scale(factor);
        S.RowRange(state, 1).Scale(factor);
    }
}

/// <summary>
/// What an approximate X lacks solves a Riccati equation of its own (Mehrmann and Tan, 1988), with the closed loop for
/// its drift, the residual for its Q, and no cross term.
/// </summary>
internal readonly ref struct RiccatiDefect(int order, int inputs, Scratch scratch)
{
    /// <summary>K.</summary>
    public Block Gain { get; } = scratch.Take(inputs, order);

    /// <summary>R, or R + BᵀXB.</summary>
    public Block Weight { get; } = scratch.Take(inputs, inputs);

    /// <summary>A − BK.</summary>
    public Block ClosedLoop { get; } = scratch.Take(order, order);

    /// <summary>The left side of the equation.</summary>
    public Block Residual { get; } = scratch.Take(order, order);

    /// <summary>The weight times the error of K.</summary>
    public Block GainResidual { get; } = scratch.Take(inputs, order);
}
