using System.Numerics;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Rules;

namespace Typed.Equations;

/// <summary>What a Riccati equation is solved for, which decides the words of its refusal.</summary>
internal enum RiccatiRole
{
    /// <summary>A gain through B, or the equation itself.</summary>
    Control,

    /// <summary>An estimator, whose equation is the dual one.</summary>
    Estimation,
}

/// <summary>Finds the mode that leaves a Riccati equation without a stabilizing solution.</summary>
internal static class RiccatiRefusal
{
    /// <summary>A mode that is this near the boundary, relative to its size, is on it but for rounding.</summary>
    private const double Marginal = 1e-12;

    /// <summary>The same for a pair of the Hamiltonian's eigenvalues, which rounding splits by its root.</summary>
    private const double MarginalPair = 1e-6;

    /// <summary>The refusal, or null if no cause is found.</summary>
    public static TypedException? Find(RiccatiEquation equation, RiccatiRole role, in Work work)
    {
        bool discrete = equation.IsDiscrete,
            isDual = role == RiccatiRole.Estimation;
        double origin = discrete ? 1 : 0;
        double Margin(Complex mode) =>
            discrete ? 1 - (1 + mode).Magnitude
            : mode == 0 ? 0
            : -mode.Real / mode.Magnitude;
        IEnumerable<Complex> Upper(Complex[] modes) => modes.Where(mode => mode.Imaginary >= 0).OrderBy(Margin);

        Complex[] unreachable = Zeros(equation, new(0, equation.Order), new(0, equation.InputCount), work);
        foreach (Complex mode in Upper(unreachable).Where(mode => Margin(mode) <= Marginal))
        {
            return Failure.From(PairRules.NotStabilizable(isDual), mode + origin);
        }

        string weight = isDual ? "processNoise" : "q";
        foreach (Complex mode in Upper(UnseenModes(equation, work)).Where(mode => Math.Abs(Margin(mode)) <= Marginal))
        {
            return Failure.From(PairRules.Unweighted(isDual), mode + origin);
        }

        if (HamiltonianEigenvalues(equation, work) is not { } eigenvalues)
        {
            string name = isDual ? "measurementNoise" : "r";
            return Refusal(name, $"'{name}' is singular, and the states do not make up for it");
        }

        foreach (
            Complex pole in eigenvalues.Where(pole =>
                pole.Imaginary >= 0 && Math.Abs(pole.Real) <= MarginalPair * pole.Magnitude
            )
        )
        {
            return Refusal(
                weight,
                "with these weights, a closed-loop mode stays on the stability boundary",
                discrete ? Complex.FromPolarCoordinates(1, 2 * Math.Atan(pole.Imaginary)) : new(0, pole.Imaginary)
            );
        }

        return null;
    }

    private static TypedException Refusal(string name, string cause, params Complex[] mode) =>
        new(
            FailureReason.NoStabilizingSolution,
            null,
            name,
            string.Join(
                ": ",
                ["The Riccati equation has no stabilizing solution, since " + cause, .. mode.Select(Failure.Describe)]
            )
        )
        {
            Eigenvalues = mode,
        };

    /// <summary>The motions that cost nothing: the zeros of the system whose outputs are [Q S; Sᵀ R] [x; u].</summary>
    private static Complex[] UnseenModes(RiccatiEquation equation, in Work work)
    {
        var cross = Dense.Copy(equation.S);
        return Zeros(
            equation,
            Dense.Stack(Dense.Copy(equation.Q), cross.Transpose()),
            Dense.Stack(cross, Dense.Copy(equation.R)),
            work
        );
    }

    /// <summary>The zeros of the equation's system with given outputs, less the origin.</summary>
    private static Complex[] Zeros(RiccatiEquation equation, Dense c, Dense d, in Work work)
    {
        Stability region = equation.IsDiscrete ? Stability.Schur : Stability.Hurwitz;
        UncertainMatrix drift = SystemPencil
            .Reduce(
                null,
                UncertainMatrix.Of(Dense.OfBlocks(Dense.Copy(equation.A), Dense.Copy(equation.B), c, d)),
                c.Columns,
                region.Origin(),
                work
            )
            .Drift;
        return Offsets(drift, region, work);
    }

    private static Complex[] Offsets(UncertainMatrix drift, Stability region, in Work work) =>
        [.. Roots.Of(drift, region, work).All.Select(root => root.From(region.Origin()))];

    /// <summary>
    /// The closed-loop poles and their mirror images. The discrete ones, of M − zL with M = [A 0; −H I] and
    /// L = [I G; 0 Aᵀ], are given as (z − 1)/(z + 1). It is null if the equation is singular.
    /// </summary>
    private static Complex[]? HamiltonianEigenvalues(RiccatiEquation equation, in Work work)
    {
        int n = equation.Order;
        using var scratch = Scratch.Open();
        var defect = new RiccatiDefect(n, equation.InputCount, scratch);
        Dense zero = new(n, n),
            identity = Dense.Identity(n);
        if (!equation.TryFindDefect(zero, defect) && !equation.TryFindDefect(identity, defect))
        {
            return null;
        }

        Dense a = Dense.Copy(defect.ClosedLoop),
            g = Dense.Copy(equation.Spread(defect, scratch)),
            h = Dense.Copy(defect.Residual);
        if (!equation.IsDiscrete)
        {
            return Offsets(UncertainMatrix.Of(Dense.OfBlocks(a, g, h, -a.Transpose())), Stability.Hurwitz, work);
        }

        Dense m = Dense.OfBlocks(a, zero, -h, identity),
            l = Dense.OfBlocks(identity, g, zero, a.Transpose());
        return Lu.Solve(m + l, m - l) is { } cayley
            ? Offsets(UncertainMatrix.Of(cayley), Stability.Hurwitz, work)
            : null;
    }
}
