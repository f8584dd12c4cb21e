using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Optimization;

namespace Typed.Systems.Positive;

/// <summary>
/// A Metzler matrix is Hurwitz just when it takes some d > 0 to a negative vector. With Z = K·diag(d), that and the signs are linear:
/// Fd − BZ1 &lt; 0 and mᵢⱼdⱼ − (NZ)ᵢⱼ ≥ 0 (Ait Rami and Tadeo, 2007). Of the solutions, the shortest is taken, which keeps the gain small.
/// </summary>
internal sealed class PositiveProgram
{
    /// <summary>Settles the common factor of the units, which the coefficients leave free.</summary>
    private const double Anchor = 1e-6;

    /// <summary>A part of a solution, or of a proof, that is this small beside the rest is its rounding.</summary>
    private const double Negligible = 1e-12;

    private readonly PositiveProblem _problem;
    private readonly List<Row> _rows = [];
    private readonly double[] _units;

    public PositiveProgram(PositiveProblem problem)
    {
        _problem = problem;
        int n = problem.Order;
        for (int i = 0; i < n; i++)
        {
            Add(
                Kind.Decay,
                i,
                0,
                [.. Enumerable.Range(0, n).SelectMany(j => Terms(j, -problem.Drift[i, j], problem.Input.Row(i), 1))]
            );
        }

        for (int j = 0; j < n; j++)
        {
            AddColumn(j);
        }

        Guard.Size(_rows.Count, n * (problem.Inputs + 1L), "system");
        _units = Units();
    }

    private enum Kind
    {
        Decay,
        Weight,
        Sign,
        Bound,
    }

    /// <summary>Gains to try, the smallest first, or else weights that should prove that there is none.</summary>
    public (Dense[] Gains, double[] Weights, Dense SignWeights) Solve(in Work work)
    {
        (LeastDistance solver, double[] lengths) = Posed(_units, null, work);
        work.Report(0.1);
        OptimizationStatus status = solver.Solve(1, solver.UsualLimit);
        if (status != OptimizationStatus.Optimal)
        {
            return status == OptimizationStatus.Infeasible
                ? Proof(solver, lengths)
                : throw Failure.NotConverged("The search for a positive gain");
        }

        // K is Z over d. Where d grows along a chain, a short Z is no small K, so each column is measured again by its own d.
        double[] units =
        [
            .. _units.Select((unit, k) => unit * Math.Max(1, solver.Point[Unknown(k / (_problem.Inputs + 1), -1)])),
        ];
        work.Report(0.5);
        LeastDistance weighted = Posed(units, lengths, work).Solver;
        Dense gain = Gain(solver.Point, _units);
        return (
            weighted.Solve(1, weighted.UsualLimit) == OptimizationStatus.Optimal
                ? [Gain(weighted.Point, units), gain]
                : [gain],
            [],
            new(0, 0)
        );
    }

    /// <summary>The program in some units. A strict row must exceed its margin, which is its own length unless one is given.</summary>
    private (LeastDistance Solver, double[] Lengths) Posed(double[] units, double[]? margins, in Work work)
    {
        var normals = new Dense(_rows.Count, units.Length);
        double[] lengths = new double[_rows.Count];
        foreach ((int r, Row row) in _rows.Index())
        {
            Array.ForEach(row.Terms, term => normals[r, term.Unknown] = term.Factor * units[term.Unknown]);
            lengths[r] = Vectorized.Norm(normals.Row(r)) is > 0 and var length ? length : 1;
            Vectorized.Scale(normals.Row(r), 1 / lengths[r]);
        }

        var solver = new LeastDistance(normals, work);
        Array.Fill(solver.Upper, double.PositiveInfinity);
        _rows
            .Select((row, r) => row.Kind is Kind.Decay or Kind.Weight ? (margins ?? lengths)[r] / lengths[r] : 0)
            .ToArray()
            .CopyTo(solver.Lower, 0);
        return (solver, lengths);
    }

    private int Unknown(int column, int input) => (column * (_problem.Inputs + 1)) + input + 1;

    /// <summary>The terms of a·dⱼ + sign·bᵀzⱼ.</summary>
    private (int Unknown, double Factor)[] Terms(
        int column,
        double constant,
        ReadOnlySpan<double> inputs,
        double sign
    ) =>
        [
            .. inputs
                .ToArray()
                .Select(entry => sign * entry)
                .Prepend(constant)
                .Select((factor, k) => (Unknown(column, k - 1), factor))
                .Where(term => term.factor != 0),
        ];

    private void Add(Kind kind, int row, int column, (int, double)[] terms) => _rows.Add(new(kind, row, column, terms));

    private void AddColumn(int j)
    {
        Add(Kind.Weight, j, j, [(Unknown(j, -1), 1)]);
        for (int i = 0; i < _problem.Signed.Rows; i++)
        {
            // An entry that no input reaches needs no row, unless it is negative already.
            if (
                _problem.IsConstrained(i, j)
                && (_problem.Signed[i, j] < 0 || Vectorized.MaxMagnitude(_problem.SignedInput.Row(i)) > 0)
            )
            {
                Add(Kind.Sign, i, j, Terms(j, _problem.Signed[i, j], _problem.SignedInput.Row(i), -1));
            }
        }

        Dense each = Dense.Identity(_problem.Inputs);
        foreach ((Dense? bounds, double sign) in new[] { (_problem.Lower, 1.0), (_problem.Upper, -1.0) })
        {
            for (int k = 0; k < _problem.Inputs && bounds is not null; k++)
            {
                Add(Kind.Bound, k, j, Terms(j, -sign * bounds[k, j], each.Row(k), sign));
            }
        }
    }

    /// <summary>
    /// Units for the unknowns that bring the coefficients of each row nearest to one size, by least squares on their logarithms (Curtis and
    /// Reid, 1972). The result does not depend on the caller's units.
    /// </summary>
    private double[] Units()
    {
        int count = _problem.Order * (_problem.Inputs + 1);
        (int Unknown, double Log)[][] rows =
        [
            .. _rows
                .Where(row => row.Kind != Kind.Bound && row.Terms.Length > 1)
                .Select(row => Array.ConvertAll(row.Terms, term => (term.Unknown, Math.Log2(Math.Abs(term.Factor))))),
        ];

        // The rows' own scales are eliminated, which leaves a graph's Laplacian in the logarithms of the units.
        var laplacian = new Dense(count, count);
        var right = new Dense(count, 1);
        foreach ((int Unknown, double Log)[] row in rows)
        {
            double mean = row.Average(term => term.Log);
            foreach ((int unknown, double log) in row)
            {
                laplacian[unknown, unknown] += 1;
                right[unknown, 0] += mean - log;
                Array.ForEach(row, other => laplacian[unknown, other.Unknown] -= 1.0 / row.Length);
            }
        }

        laplacian.Block.AddToDiagonal(Anchor);
        return
        [
            .. (Lu.Solve(laplacian, right) ?? 0 * right).Entries.Select(log => Math.ScaleB(1, (int)Math.Round(log))),
        ];
    }

    private Dense Gain(double[] point, double[] units)
    {
        double Part(int column, int input) => point[Unknown(column, input)] * units[Unknown(column, input)];
        double noise = Negligible * Vectorized.MaxMagnitude(point);
        return Dense.Generate(_problem.Inputs, _problem.Order, (k, j) =>
            Math.Abs(point[Unknown(j, k)]) <= noise ? 0 : Part(j, k) / Part(j, -1)
        );
    }

    private (Dense[] Gains, double[] Weights, Dense SignWeights) Proof(LeastDistance solver, double[] lengths)
    {
        double[] proof = new double[_rows.Count],
            weights = new double[_problem.Order];
        var signWeights = new Dense(_problem.Signed.Rows, _problem.Order);
        solver.CopyProofTo(proof);
        double noise = Negligible * proof.Max();
        foreach ((int r, Row row) in _rows.Index().Where(row => proof[row.Index] > noise))
        {
            if (row.Kind == Kind.Decay)
            {
                weights[row.Index] = proof[r] / lengths[r];
            }
            else if (row.Kind == Kind.Sign)
            {
                signWeights[row.Index, row.Column] = proof[r] / lengths[r];
            }
        }

        double scale = weights.Max() is > 0 and var largest ? 1 / largest : 1;
        return ([], [.. weights.Select(weight => scale * weight)], scale * signWeights);
    }

    /// <summary>A constraint: the sum of its terms must not be negative, or must be positive.</summary>
    private sealed record Row(Kind Kind, int Index, int Column, (int Unknown, double Factor)[] Terms);
}
