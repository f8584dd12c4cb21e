using System.Numerics;
using System.Text.Json;
using Block = Typed.StateSpace<Typed.Dynamic, Typed.Dynamic, Typed.Dynamic>;

namespace Typed.Conformance.Tests;

/// <summary>Holds one feedback loop, its three closed-loop functions and two equal forms of it to their exact figures.</summary>
internal sealed class LoopJudge(JsonElement loop)
{
    /// <summary>Larger loops are not also judged through their minimal and balanced forms.</summary>
    private const int MostStatesToRecast = 16;

    private readonly double? _step = loop.Optional("h");

    public string Name => loop.GetProperty("name").GetString()!;

    public List<string> Faults { get; } = [];

    public List<string> Refusals { get; } = [];

    public LoopJudge Run()
    {
        Block controller = LoopRecipe.Build(loop.GetProperty("controller")),
            plant = LoopRecipe.Build(loop.GetProperty("plant")),
            open = loop.GetProperty("plantFirst").GetBoolean()
                ? LoopRecipe.Series(plant, controller)
                : LoopRecipe.Series(controller, plant),
            wire = LoopRecipe.Either(
                open,
                _ => ContinuousStateSpace.Pid(1),
                _ => DiscreteStateSpace.FromTransferFunction([1], [1])
            );
        Judge("L's margins", () => Margins(open.Margins()));
        JudgeFunction("L", open);
        JudgeFunction("T", LoopRecipe.Feedback(open, wire));
        JudgeFunction("S", LoopRecipe.Feedback(wire, open));
        JudgeFunction("PS", LoopRecipe.Feedback(plant, controller));
        if (open.Order is > 0 and <= MostStatesToRecast)
        {
            Judge("The minimal L", () =>
                Recast(LoopRecipe.Either(open, own => own.MinimalRealization(), own => own.MinimalRealization()))
            );
            Judge("L at full order", () =>
                Recast(
                    LoopRecipe.Either(
                        open,
                        own => own.ReduceKeepingUnstable(own.Order).System,
                        own => own.ReduceKeepingUnstable(own.Order).System
                    )
                )
            );
        }

        return this;
    }

    private static void Near(double? exact, double? found, double relative, double absolute = 0) =>
        Assert.True(
            exact == found
                || (
                    double.IsFinite(exact ?? 0)
                    && Math.Abs((exact - found) ?? double.NaN) <= absolute + (relative * Math.Abs(exact ?? 0))
                ),
            $"{found} stands for {exact}"
        );

    private static double SteadyGain(Block function)
    {
        try
        {
            return function.DcGain()[0, 0];
        }
        catch (TypedException refusal) when (refusal is not AccuracyException)
        {
            return double.PositiveInfinity;
        }
    }

    private void JudgeFunction(string name, Block function)
    {
        JsonElement exact = loop.GetProperty(name);
        double[][] bode = exact.Table("bode");
        Judge($"{name}'s poles", () => SameRoots(exact.Roots("poles"), function.Poles()));
        Judge($"{name}'s zeros", () => SameRoots(exact.Roots("zeros"), function.Zeros()));
        Judge($"{name}'s DC gain", () =>
            Near(
                exact.Number("dcGain") is var gain && double.IsInfinity(gain) ? double.PositiveInfinity : gain,
                SteadyGain(function),
                1e-6,
                1e-9 * bode.Skip(2).Select(row => row[1]).DefaultIfEmpty().Max()
            )
        );
        Judge($"{name}'s Bode data", () =>
        {
            var found = function.Bode([.. bode.Select(row => row[0])]);
            foreach ((int k, double[] row) in bode.Index())
            {
                Near(row[1], found.Magnitudes[k][0, 0], 1e-5, name == "S" ? 1e-13 : 0);
                Near(row[2], found.Phases[k][0, 0], 0, 0.1);
            }
        });
        if (exact.Optional("peak") is { } peak)
        {
            Judge($"{name}'s peak", () => Near(peak, function.HInfinityNorm().Value, 1e-6));
        }

        if (exact.TryGetProperty("step", out JsonElement step) && step.ValueKind == JsonValueKind.Object)
        {
            Judge($"{name}'s step", () =>
            {
                StepMetrics found = function.StepMetrics();
                double oneSample = 1.01 * (_step ?? 0);
                Near(step.Number("final"), found.FinalValue, 1e-6);
                Near(step.Number("peak"), found.Peak, 1e-5);
                Near(step.Optional("overshoot"), found.Overshoot, 1e-5, 1e-6);
                Near(step.Optional("rise"), found.RiseTime, 1e-4, oneSample);
                Near(step.Number("settling"), found.SettlingTime, 1e-4, oneSample);
            });
        }
    }

    private void Margins(StabilityMargins found)
    {
        JsonElement exact = loop.GetProperty("margins");
        if (loop.GetProperty("stable").ValueKind != JsonValueKind.Null)
        {
            Assert.Equal(loop.GetProperty("stable").GetBoolean(), found.IsClosedLoopStable);
        }

        Near(exact.Number("gainMargin"), found.GainMargin, 1e-5);
        Near(Math.Abs(exact.Number("phaseMargin")), Math.Abs(found.PhaseMargin), 0, 1e-3);
        double[] crossovers = [.. exact.Table("gains").Concat(exact.Table("phases")).Select(row => row[0])],
            own =

            [
                .. found.GainCrossovers.Select(point => point.Frequency),
                .. found.PhaseCrossovers.Select(point => point.Frequency),
            ];
        Assert.Equal(crossovers.Length, own.Length);
        Assert.All(crossovers.Zip(own), pair => Near(pair.First, pair.Second, 1e-5));
    }

    private void Recast(Block same)
    {
        JsonElement open = loop.GetProperty("L"),
            exact = loop.GetProperty("margins");
        StabilityMargins found = same.Margins();
        double[] lowest = open.Table("bode")[0];
        Near(Math.Clamp(exact.Number("gainMargin"), 1e-9, 1e9), Math.Clamp(found.GainMargin, 1e-9, 1e9), 1e-3);
        Near(Math.Abs(exact.Number("phaseMargin")), Math.Abs(found.PhaseMargin), 0, 0.01);
        Near(lowest[2], same.Bode([lowest[0]]).Phases[0][0, 0], 0, 0.1);
        Assert.Equal(double.IsInfinity(open.Number("dcGain")), double.IsInfinity(SteadyGain(same)));
    }

    /// <summary>The file gives sampled roots less 1. Each of k that lie together may be off by the k-th root of 1e-9.</summary>
    private void SameRoots(Complex[] exact, IReadOnlyList<Complex> found)
    {
        Assert.Equal(exact.Length, found.Count);
        List<Complex> unmatched = [.. found.Select(root => _step is null ? root : root - 1)];
        foreach (Complex root in exact.OrderBy(root => root.Magnitude))
        {
            double size = root.Magnitude + (1e-3 * loop.Number("bandwidth") * (_step ?? 1));
            int together = exact.Count(other => (other - root).Magnitude < size / 10);
            Complex partner = unmatched.MinBy(own => (own - root).Magnitude);
            unmatched.Remove(partner);
            Near(0, (partner - root).Magnitude / size, 0, Math.Max(1e-5, Math.Pow(1e-9, 1.0 / together)));
        }
    }

    private void Judge(string what, Action check)
    {
        if (Record.Exception(check) is { } failure)
        {
            (failure is TypedException ? Refusals : Faults).Add($"{Name}: {what}: {failure.Message}");
        }
    }
}
