using System.Numerics;
using ScottPlot;

namespace Typed.Plots;

/// <summary>
/// Curves of constant damping ratio and of constant natural frequency, in the plane of s or of z = exp(sh). They are chosen for
/// the view each time it is drawn.
/// </summary>
/// <param name="named">A system with the chart's kind of time.</param>
/// <param name="hasFrequencies">Whether all systems agree on the frequency of a point.</param>
/// <param name="notes">What finds room for the labels.</param>
internal sealed class DampingGrid(NamedSystem named, bool hasFrequencies, Notes notes) : IPlottable
{
    private const int Points = 90;

    /// <summary>The least angle between two rays on the picture, in radians.</summary>
    private const double Apart = 0.13;

    /// <summary>The damping ratios to choose from, with the most wanted first.</summary>
    private static readonly double[] Ratios =
    [
        0.7,
        0.5,
        0.9,
        0.3,
        0.1,
        0.2,
        0.8,
        0.97,
        0.99,
        0.05,
        0.02,
        0.01,
        0.005,
        0.002,
        0.001,
        0.999,
    ];

    private static readonly LineStyle Line = new() { Color = Style.Guide.WithAlpha(0.3), Width = 1 };

    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems =>
        [
            new()
            {
                LabelText = "Damping ratio",
                LineColor = Style.Guide.WithAlpha(0.5),
                LineWidth = 1,
            },
        ];

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public void Render(RenderPack rp)
    {
        (string Name, Complex[] Points)[] curves =
        [
            .. named.IsDiscrete ? InUnitCircle(rp.DataRect) : InLeftHalf(rp.DataRect),
        ];
        foreach ((string name, Complex[] points) in curves)
        {
            Pixel[] own = Array.ConvertAll(points, At);
            Drawing.DrawLines(rp.Canvas, rp.Paint, own, Line);
            Drawing.DrawLines(rp.Canvas, rp.Paint, points.Select(Complex.Conjugate).Select(At), Line);
            LabelStyle label = Notes.Faint(name);
            foreach (Pixel end in own.Where(rp.DataRect.Contains).TakeLast(1))
            {
                if (notes.TryPlace(label, end, rp))
                {
                    label.Render(rp.Canvas, end, rp.Paint);
                }
            }
        }
    }

    private static Complex[] Traced(Func<double, Complex> point) =>
        [.. Enumerable.Range(0, Points + 1).Select(k => point((double)k / Points))];

    /// <summary>The pole of natural frequency 1 in the upper half-plane.</summary>
    private static Complex Pole(double ratio) => new(-ratio, Math.Sqrt(1 - (ratio * ratio)));

    /// <summary>Each curve ends where its label goes: a ratio's above the real axis, and a frequency's below it.</summary>
    private IEnumerable<(string, Complex[])> InLeftHalf(PixelRect data)
    {
        double left = -Axes.XAxis.Min,
            top = Math.Max(Math.Abs(Axes.YAxis.Min), Math.Abs(Axes.YAxis.Max));
        if (!(left > 0 && top > 0))
        {
            yield break;
        }

        List<double> angles = [0, Math.PI / 2];
        foreach (double ratio in Ratios)
        {
            Complex pole = Pole(ratio);
            double angle = Math.Atan2(
                    ratio * data.Width / Axes.XAxis.Width,
                    pole.Imaginary * data.Height / Axes.YAxis.Height
                ),
                length = Math.Min(left / ratio, top / pole.Imaginary);
            if (angles.All(other => Math.Abs(other - angle) > Apart))
            {
                angles.Add(angle);
                yield return (Labels.Number(ratio), Traced(share => 0.999 * share * length * pole));
            }
        }

        double farthest = Math.Max(left, top),
            step = EvenTicks.Round(farthest / 6);
        for (int k = 1; k * step < farthest; k++)
        {
            // Only the part within the view's width is traced, which is a sliver where the damping is light.
            double frequency = k * step,
                widest = Math.Asin(Math.Min(1, left / frequency));
            yield return (
                Frequency(frequency),
                Traced(share => Complex.FromPolarCoordinates(frequency, -(Math.PI / 2) - (widest * (1 - share))))
            );
        }
    }

    private IEnumerable<(string, Complex[])> InUnitCircle(PixelRect data)
    {
        const int Roomy = 80;
        bool hasRoom = data.Width / Axes.XAxis.Width >= Roomy;
        foreach (double ratio in hasRoom ? (double[])[0.1, 0.3, 0.5, 0.7, 0.9] : [0.2, 0.5])
        {
            Complex turn = Pole(ratio) / Pole(ratio).Imaginary;
            yield return ("", Traced(share => Complex.Exp(Math.PI * share * turn)));
            yield return (Labels.Number(ratio), [Complex.Exp((2.2 - (1.9 * ratio)) * turn)]);
        }

        double sampleTime = named.SampleTime ?? 1,
            step = EvenTicks.Round(named.NyquistFrequency / (hasRoom ? 8 : 4));
        for (int k = 1; hasFrequencies && k * step < named.NyquistFrequency; k++)
        {
            double frequency = k * step;
            yield return (
                Frequency(frequency),
                Traced(share =>
                    Complex.Exp(Complex.FromPolarCoordinates(frequency * sampleTime, Math.PI * (1 + (share / 2))))
                )
            );
        }
    }

    private string Frequency(double value) => $"{Labels.Rounded(value)} {(named.CountsSteps ? "rad/step" : "rad/s")}";

    private Pixel At(Complex point) => Axes.GetPixel(new Coordinates(point.Real, point.Imaginary));
}
