using System.Numerics;
using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// Follows each channel's phase up from frequency 0, where it is 0 or −π, in steps of O(n). A step stands only if the
/// channel provably stays in a disc that excludes 0, so no turn can hide in it. It is halved for the channels that fail.
/// </summary>
internal sealed class PhaseWalk
{
    /// <summary>The disc's radius over its distance from 0. The phase is then within 0.93 of that of its centre.</summary>
    private const double Spread = 0.8;

    /// <summary>The channels that walk together, so that their residues stay in the cache.</summary>
    private const int Batch = 256;

    /// <summary>The steps that a channel may try for each pole. Far into a stop band, its zeros are cheaper.</summary>
    private const int StepsPerPole = 200;

    private readonly ModalForm _form;
    private readonly ModalDisc _disc;
    private readonly bool _isDiscrete;
    private readonly Work _work;
    private readonly double[] _stops;
    private readonly Dense _residues;
    private readonly Dense _terms;

    private PhaseWalk(ModalForm form, TimeBase time, double[] frequencies, Work work)
    {
        (_form, _disc, _isDiscrete, _work) = (form, new(form), time.IsDiscrete, work);
        _stops = Array.ConvertAll(frequencies, frequency =>
            time.IsDiscrete ? Math.Min(frequency * time.TimeUnit, Math.PI) : frequency
        );
        int batch = Math.Min(Batch, form.Outputs * form.Inputs);
        (_residues, _terms) = (new(batch, form.Poles.Length), new(batch, 2 * ModalDisc.Terms));
    }

    /// <summary>
    /// For each frequency, every channel's phase to within a radian. It is NaN from where a channel cannot be followed.
    /// </summary>
    public static Dense[] Along(LinearModel model, double[] frequencies, Work work)
    {
        (int outputs, int inputs) = (model.System.D.Rows, model.System.D.Columns);
        Dense[] phases = Array.ConvertAll(frequencies, _ => Dense.Generate(outputs, inputs, (_, _) => double.NaN));
        int[] order = [.. Indices.All(frequencies.Length).OrderBy(k => frequencies[k])];
        foreach (FollowedChannel channel in Walk(model, Array.ConvertAll(order, k => frequencies[k]), work))
        {
            for (int k = 0; k < channel.Phases.Count; k++)
            {
                phases[order[k]][channel.Output, channel.Input] = channel.Phases[k];
            }
        }

        return phases;
    }

    /// <summary>
    /// For each channel, by rows, a point for each dip of its magnitude up to a frequency: the zero that makes the dip, or
    /// else a point as far off the boundary as the dip is wide. Null for a channel that cannot be followed so far.
    /// </summary>
    public static Complex[]?[] Dips(LinearModel model, double highest, Work work)
    {
        var dips = new Complex[]?[model.System.D.Entries.Length];
        foreach (FollowedChannel channel in Walk(model, [highest], work).Where(channel => !channel.IsLost))
        {
            dips[(channel.Output * model.System.D.Columns) + channel.Input] =
            [
                .. channel.Lows.Select(low =>
                    channel.ZeroNear(low.Centre, low.Radius)
                    ?? low.Centre + (low.Radius * (model.Time.IsDiscrete ? low.Centre : 1))
                ),
            ];
        }

        return dips;
    }

    /// <summary>Each channel after its walk past some rising frequencies; or none, if there is no modal form.</summary>
    private static IEnumerable<FollowedChannel> Walk(LinearModel model, double[] frequencies, Work work)
    {
        if (frequencies.Length == 0 || ModalForm.Of(model, work) is not { } form)
        {
            yield break;
        }

        var walk = new PhaseWalk(form, model.Time, frequencies, work);
        foreach (int[] batch in Indices.All(form.Outputs * form.Inputs).Chunk(Batch))
        {
            FollowedChannel[] channels = Array.ConvertAll(batch, k => new FollowedChannel(
                form,
                k / form.Inputs,
                k % form.Inputs
            ));

            // A step needs a length, even if the only frequency is 0.
            walk.Cross(0, Math.Max(walk._stops[^1], form.DriftError), channels);
            foreach (FollowedChannel channel in channels)
            {
                yield return channel;
            }
        }
    }

    /// <summary>Takes some channels across an interval of frequency, or of angle in discrete time. It reorders them.</summary>
    [MethodImpl(Jit.Hot)]
    private void Cross(double from, double to, Span<FollowedChannel> channels)
    {
        _work.CheckCancellation();
        double radius = (to - from) / 2,
            middle = from + radius;
        bool isClear = _disc.TryMove(_isDiscrete ? Complex.FromPolarCoordinates(1, middle) : new(0, middle), radius);
        if (isClear)
        {
            Expand(channels);
        }

        int failed = 0;
        for (int k = 0; k < channels.Length; k++)
        {
            FollowedChannel channel = channels[k];
            channel.IsLost |= _disc.IsLost || ++channel.Steps > StepsPerPole * (_form.Poles.Length + 1);
            if (!channel.IsLost && !(isClear && TryStep(channel, _terms.Row(k), radius, to)))
            {
                (channels[k], channels[failed]) = (channels[failed], channel);
                failed++;
            }
        }

        Span<FollowedChannel> rest = StillWalking(channels[..failed]);
        if (!rest.IsEmpty)
        {
            Cross(from, middle, rest);
            rest = StillWalking(rest);
        }

        if (!rest.IsEmpty)
        {
            Cross(middle, to, rest);
        }
    }

    /// <summary>Moves to the front the channels that are neither lost nor past the last frequency.</summary>
    private Span<FollowedChannel> StillWalking(Span<FollowedChannel> channels)
    {
        int count = 0;
        for (int k = 0; k < channels.Length; k++)
        {
            if (!channels[k].IsLost && channels[k].Phases.Count < _stops.Length)
            {
                (channels[k], channels[count]) = (channels[count], channels[k]);
                count++;
            }
        }

        return channels[..count];
    }

    /// <summary>The terms of every channel's series, in one product.</summary>
    private void Expand(ReadOnlySpan<FollowedChannel> channels)
    {
        for (int k = 0; k < channels.Length; k++)
        {
            channels[k].Residues.CopyTo(_residues.Row(k));
        }

        Product.Set(
            _terms.Block.RowRange(0, channels.Length),
            _residues.Block.RowRange(0, channels.Length),
            _disc.Series
        );
    }

    [MethodImpl(Jit.Hot)]
    private bool TryStep(FollowedChannel channel, ReadOnlySpan<double> terms, double radius, double end)
    {
        double direct = radius * channel.Direct,
            real = direct + terms[0],
            allowed = Spread * Householder.Hypotenuse(real, terms[1]),
            change = _disc.Remainder(channel.Sizes),
            error =
                _disc.Error(channel.Output, channel.Input, channel.OutputNorm, channel.InputNorm)
                + (_form.PortError * Math.Abs(direct));
        for (int m = 2; m < terms.Length; m += 2)
        {
            change += Householder.Hypotenuse(terms[m], terms[m + 1]);
        }

        // A shorter step leaves the error nearly as it is.
        channel.IsLost = !(2 * error < allowed);
        if (channel.IsLost || !(change + error <= allowed))
        {
            return false;
        }

        channel.Advance(new(real, terms[1]), _disc.Centre, radius);
        while (channel.Phases.Count < _stops.Length && _stops[channel.Phases.Count] <= end)
        {
            channel.Phases.Add(channel.Phase);
        }

        return true;
    }
}
