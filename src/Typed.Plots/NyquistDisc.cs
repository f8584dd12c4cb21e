using System.Numerics;
using ScottPlot;
using SkiaSharp;

namespace Typed.Plots;

/// <summary>
/// The disc within which a Nyquist chart is to scale. All the rest of the plane is drawn in a shaded ring round it: each point
/// keeps its angle and its order in distance, so the curve keeps its turns about −1.
/// </summary>
/// <param name="radius">Above 1, or infinite if all is to scale.</param>
internal sealed class NyquistDisc(double radius) : IPlottable
{
    /// <summary>Infinity lies this share of the radius beyond the disc.</summary>
    private const double Ring = 0.45;

    /// <summary>Each arc swells by a multiple of this share of the radius, so that none hides another, or itself.</summary>
    private const double Swell = 0.16;

    private static readonly Color Shade = Color.FromHex("#F0F0F0");

    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    public static LegendItem Entry =>
        new() { LabelText = "Not to scale, out to infinity", FillColor = Colors.Gainsboro };

    /// <summary>The path as it is drawn, in stretches that are within the disc or beyond it. Neighbours share an end.</summary>
    public List<(bool IsToScale, List<Complex> Points)> Stretches(Sample[] path)
    {
        List<(bool IsToScale, List<Complex> Points)> stretches = [(path[0].Gain <= radius, [Place(path[0])])];
        int arcs = 0;
        for (int k = 1; k < path.Length; k++)
        {
            (Sample before, Sample after) = (path[k - 1], path[k]);
            Sample entry = before;
            bool isToScale = after.Gain <= radius;
            if (isToScale != stretches[^1].IsToScale)
            {
                double share = (radius - Distance(before.Gain)) / (Distance(after.Gain) - Distance(before.Gain));
                entry = new(double.NaN, radius, double.Lerp(before.Phase, after.Phase, share));
                stretches[^1].Points.AddRange(isToScale ? Between(before, entry, _ => 0) : [Place(entry)]);
                stretches.Add((isToScale, [Place(entry)]));
            }

            Func<double, double> swell = _ => 0;
            if (double.IsInfinity(before.Gain) && double.IsInfinity(after.Gain))
            {
                // An arc at either end is half of one, whose other half is its mirror image.
                (double from, double to) = (k == 1 ? 0.5 : 0, k == path.Length - 1 ? 0.5 : 1);
                double steps =
                    to - from < 1 ? Math.Min(2, (before.Phase - after.Phase - 90) / 180) : 1 + (arcs++ % 3 / 2.0);
                swell = share => Swell * radius * steps * Math.Sin(Math.PI * double.Lerp(from, to, share));
                stretches[^1].Points[^1] *= 1 + (swell(0) / Distance(before.Gain));
            }

            stretches[^1].Points.AddRange(isToScale ? [after.Value] : Between(entry, after, swell));
        }

        return stretches;
    }

    public Complex Place(Sample sample) => (sample with { Gain = Distance(sample.Gain) }).Value;

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public void Render(RenderPack rp)
    {
        using var outside = new SKPath { FillType = SKPathFillType.InverseWinding };
        using var paint = new SKPaint { Color = Shade.ToSKColor(), IsAntialias = true };
        outside.AddOval(Axes.GetPixelRect(new CoordinateRect(-radius, radius, -radius, radius)).ToSKRect());
        rp.Canvas.DrawPath(outside, paint);
    }

    private double Distance(double gain) =>
        gain <= radius ? gain : radius * (1 + (Ring * (1 - (1 / (1 + Math.Log10(gain / radius))))));

    /// <summary>The points after one sample up to the next, turning through the whole difference of their phases.</summary>
    private IEnumerable<Complex> Between(Sample start, Sample end, Func<double, double> swell)
    {
        int steps = 1 + (int)(Math.Abs(end.Phase - start.Phase) / Sweep.SmoothTurn);
        return from step in Enumerable.Range(1, steps)
            let share = (double)step / steps
            select Complex.FromPolarCoordinates(
                double.Lerp(Distance(start.Gain), Distance(end.Gain), share) + swell(share),
                double.DegreesToRadians(double.Lerp(start.Phase, end.Phase, share))
            );
    }
}
