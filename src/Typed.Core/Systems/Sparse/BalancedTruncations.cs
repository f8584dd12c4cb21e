using System.Numerics;
using Typed.Arrays;
using Typed.Equations;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Sparse;

/// <summary>
/// Splits a small model into its stable part, its other poles, and a polynomial for those that are as good as infinite. Only the first is
/// truncated, by balancing. A projection invents poles of the other two kinds, so they are kept only where they show in the band.
/// </summary>
internal sealed class BalancedTruncations : Truncations
{
    /// <summary>A pole this far beyond the band is taken to be at infinity.</summary>
    private const double Far = 1e4;

    /// <summary>A pole this near the axis, beside the band's lower end, is an integrator as far as the band can tell.</summary>
    private const double Marginal = 1e-6;

    /// <summary>The share of the tolerance that a part may be, and still be left out.</summary>
    private const double Unseen = 0.02;

    /// <summary>A Hankel value below this share of the largest gives a state that is mostly rounding.</summary>
    private const double Negligible = 1e-14;

    /// <summary>The highest power of s that a polynomial is given. It is that of a system of index 4.</summary>
    private const int HighestPower = 3;

    /// <summary>Eigenvalues this near each other, beside their size, are kept or dropped together.</summary>
    private const double Cluster = 1e-6;

    private readonly BandSurvey _survey;
    private readonly double _center;
    private readonly double _tolerance;
    private readonly Realization _stable;
    private readonly List<SmallPencil> _kept = [];
    private readonly List<Complex> _unstable = [];
    private readonly Dense _direct;

    public BalancedTruncations(
        SmallPencil small,
        BandSurvey survey,
        Band band,
        double tolerance,
        bool isKnownStable,
        Work work
    )
    {
        var inverted = new InvertedPencil(small, band.Highest, work);
        (_survey, _center, _tolerance) = (survey, band.Highest, tolerance);
        bool IsFar(Complex value) => value.Magnitude * Far * _center < 1;
        bool IsStable(Complex value) =>
            !IsFar(value)
            && inverted.Pole(value) is var pole
            && pole.Real < -Math.Max(Marginal * band.Lowest, Precision.DataRounding * _center);

        // Rounding scatters the double pole of a free body to both sides of 0, so those poles stay together.
        double scatter = Math.Min(band.Lowest / 10, Marginal * _center);
        bool IsSlow(Complex value) => inverted.Pole(value).Magnitude < scatter;
        Realization others = inverted.System;
        if (inverted.Spectrum.Form().SortedEigenvalues().Any(value => IsSlow(value) && !IsStable(value)))
        {
            (Realization slow, others) = Split(others, IsSlow, work);
            Keep(slow, scatter, isKnownStable, work);
        }

        (Realization stable, Realization rest) = Split(others, IsStable, work);
        (Realization far, rest) = Split(rest, IsFar, work);
        while (rest.Order > 0)
        {
            Complex first = SchurForm.EigenvaluesOf(rest.A, work)[0];
            (Realization mode, rest) = Split(
                rest,
                value =>
                    Math.Min((value - first).Magnitude, (value - Complex.Conjugate(first)).Magnitude)
                    <= Cluster * first.Magnitude,
                work
            );
            Keep(mode, inverted.Pole(first), isKnownStable, work);
        }

        _direct = small.D + Polynomial(far, work);
        _stable = Balanced(Ordinary(stable), work);
    }

    public override int Least => _kept.Sum(part => part.Order);

    public override int Most => Least + _stable.Order;

    public override Complex[] UnstablePoles => [.. _unstable];

    public override SmallPencil To(int order) =>
        _kept.Aggregate(AsPencil(_stable.Truncate(order - Least)) with { D = _direct }, (sum, part) =>
            new(
                Dense.BlockDiagonal(sum.E, part.E),
                Dense.BlockDiagonal(sum.A, part.A),
                Dense.Stack(sum.B, part.B),
                Dense.Beside(sum.C, part.C),
                sum.D
            )
        );

    private static SmallPencil AsPencil(Realization system) =>
        new(Dense.Identity(system.Order), system.A, system.B, system.C, 0 * system.D);

    /// <summary>The modes with some eigenvalues, and the others, as two systems whose responses add (Bavely and Stewart, 1979).</summary>
    private static (Realization Picked, Realization Others) Split(
        Realization system,
        Func<Complex, bool> isPicked,
        in Work work
    )
    {
        int n = system.Order;
        if (n == 0)
        {
            return (system, system);
        }

        using var scratch = Scratch.Open();
        var form = SchurForm.Compute(system.A, scratch, work, Scaling.None);
        int count = form.MoveToFront(isPicked, "a", work);
        Realization own = system.InSchurBasis(form);
        (Dense first, Dense second, Dense x) = (
            own.A.Slice(0, 0, count, count),
            own.A.Slice(count, count, n - count, n - count),
            own.A.Slice(0, count, count, n - count)
        );
        if (count > 0 && count < n)
        {
            SchurEquations.SolveSylvester(
                new Spectrum(first, "a", Scaling.None).Form(work),
                new Spectrum(-second, "a", Scaling.None).Form(true, work),
                x,
                work
            );
        }

        (Dense b, Dense c) = (own.B.RowRange(count, n - count), own.C.ColumnRange(0, count));
        return (
            new([first], own.B.RowRange(0, count) - (x * b), c, own.D),
            new([second], b, own.C.ColumnRange(count, n - count) + (c * x), own.D)
        );
    }

    private static Realization Balanced(Realization system, in Work work)
    {
        if (system.Order == 0)
        {
            return system;
        }

        var spectrum = new Spectrum(system.A, "a");
        var factors = new GramianFactors(
            Hammarling.Factor(spectrum.Form(work), system.B, discrete: false, work),
            Hammarling.Factor(spectrum.Form(true, work), system.C.Transpose(), discrete: false, work)
        );
        var svd = Svd.Of(factors.Cross(), work);
        (Dense left, Dense right) = SquareRootBalance.Bases(
            factors,
            svd,
            [.. svd.Values.Where(value => value > Negligible * svd.Values[0])],
            system.B
        );
        return system.Project(left, right);
    }

    /// <summary>A part with finite poles as ẋ = (σ − M⁻¹)x + M⁻¹Bu.</summary>
    private Realization Ordinary(Realization part)
    {
        int n = part.Order;
        Dense solved = Lu.Solve(part.A, Dense.Beside(Dense.Identity(n), part.B))
            ?? throw new AccuracyException("The finite poles cannot be parted from the infinite ones", _tolerance, 1);
        return new(
            [(_center * Dense.Identity(n)) - solved.ColumnRange(0, n)],
            solved.ColumnRange(n, part.B.Columns),
            part.C,
            part.D
        );
    }

    private bool Shows(Func<double, double> gain) =>
        _survey
            .Frequencies.Index()
            .Any(point => gain(point.Item) > Unseen * _tolerance * _survey.Scale(_survey.Gains[point.Index]));

    private void Keep(Realization mode, Complex pole, bool isKnownStable, in Work work)
    {
        SmallPencil own = AsPencil(Ordinary(mode));
        var response = new InvertedPencil(own, _center + (2 * pole.Magnitude), work);
        if (Shows(frequency => response.At(frequency).Gain()))
        {
            _kept.Add(own);
            _unstable.AddRange(isKnownStable ? [] : [new(pole.Real, Math.Abs(pole.Imaginary))]);
        }
    }

    /// <summary>Returns the constant of the far poles' series about 0, and keeps a chain of states for each power that shows.</summary>
    private Dense Polynomial(Realization far, in Work work)
    {
        (int n, int inputs) = (far.Order, far.B.Columns);
        Dense solved = Lu.Solve(Dense.Identity(n) - (_center * far.A), Dense.Beside(-far.A, far.B))!,
            step = solved.ColumnRange(0, n),
            term = solved.ColumnRange(n, inputs),
            constant = far.C * term;
        for (int power = 1; power <= HighestPower; power++)
        {
            var svd = Svd.Of(far.C * (term = step * term), work);
            foreach (
                (int k, double value) in svd
                    .Values.Index()
                    .Where(part => Shows(frequency => part.Item * Math.Pow(frequency, power)))
            )
            {
                // In Nẋ = x − bu the last state is bu, and each one before it the derivative of the next, in the band's own time.
                Dense chain = Dense.Generate(power + 1, power + 1, (i, j) => j == i + 1 ? 1 / _center : 0);
                _kept.Add(
                    new(
                        chain,
                        Dense.Identity(power + 1),
                        Dense.Stack(new(power, inputs), -svd.Right.RowRange(k, 1)),
                        Dense.Beside(
                            value * Math.Pow(_center, power) * svd.Left.RowRange(k, 1).Transpose(),
                            new(constant.Rows, power)
                        ),
                        0 * constant
                    )
                );
            }
        }

        return Shows(_ => constant.Norm()) ? constant : 0 * constant;
    }
}
