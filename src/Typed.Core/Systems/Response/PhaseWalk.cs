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
    private readonly Dense[] _phases;
    private readonly Dense _residues;
    private readonly Dense _terms;

    private PhaseWalk(ModalForm form, bool isDiscrete, double[] stops, Dense[] phases, Work work)
    {
        (_form, _disc, _isDiscrete, _stops, _phases, _work) = (form, new(form), isDiscrete, stops, phases, work);
        int batch = Math.Min(Batch, phases[0].Entries.Length);
        (_residues, _terms) = (new(batch, form.Poles.Length), new(batch, 2 * ModalDisc.Terms));
    }

    /// <summary>
    /// For each frequency, every channel's phase to within a radian. It is NaN from where a channel cannot be followed.
    /// </summary>
    public static Dense[] Along(LinearModel model, double[] frequencies, Work work)
    {
        (int outputs, int inputs, TimeBase time) = (model.System.D.Rows, model.System.D.Columns, model.Time);
        Dense[] phases = Array.ConvertAll(frequencies, _ => Dense.Generate(outputs, inputs, (_, _) => double.NaN));
        if (phases.Length == 0 || ModalForm.Of(model, work.Quiet) is not { } form)
        {
            return phases;
        }

        double[] stops = Array.ConvertAll(frequencies, frequency =>
            time.IsDiscrete ? Math.Min(frequency * time.TimeUnit, Math.PI) : frequency
        );
        Dense[] sorted = [.. phases];
        Array.Sort(stops, sorted);
        var walk = new PhaseWalk(form, time.IsDiscrete, stops, sorted, work);
        for (int first = 0; first < outputs * inputs; first += Batch)
        {
            work.Report((double)first / (outputs * inputs));
            var walkers = new Walker[Math.Min(Batch, (outputs * inputs) - first)];
            for (int k = 0; k < walkers.Length; k++)
            {
                walkers[k] = new(form, (first + k) / inputs, (first + k) % inputs);
            }

            // A step needs a length, even if the only frequency is 0.
            walk.Cross(0, Math.Max(stops[^1], form.DriftError), walkers);
        }

        return phases;
    }

    /// <summary>Takes some channels across an interval of frequency, or of angle in discrete time. It reorders them.</summary>
    [MethodImpl(Jit.Hot)]
    private void Cross(double from, double to, Span<Walker> walkers)
    {
        _work.CheckCancellation();
        double radius = (to - from) / 2,
            middle = from + radius;
        bool isClear = _disc.TryMove(_isDiscrete ? Complex.FromPolarCoordinates(1, middle) : new(0, middle), radius);
        if (isClear)
        {
            Expand(walkers);
        }

        int failed = 0;
        for (int k = 0; k < walkers.Length; k++)
        {
            Walker walker = walkers[k];
            walker.IsLost |= _disc.IsLost || ++walker.Steps > StepsPerPole * (_form.Poles.Length + 1);
            if (!walker.IsLost && !(isClear && TryStep(walker, _terms.Row(k), radius, to)))
            {
                (walkers[k], walkers[failed]) = (walkers[failed], walker);
                failed++;
            }
        }

        Span<Walker> rest = StillWalking(walkers[..failed]);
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
    private Span<Walker> StillWalking(Span<Walker> walkers)
    {
        int count = 0;
        for (int k = 0; k < walkers.Length; k++)
        {
            if (!walkers[k].IsLost && walkers[k].NextStop < _stops.Length)
            {
                (walkers[k], walkers[count]) = (walkers[count], walkers[k]);
                count++;
            }
        }

        return walkers[..count];
    }

    /// <summary>The terms of every channel's series, in one product.</summary>
    private void Expand(Span<Walker> walkers)
    {
        for (int k = 0; k < walkers.Length; k++)
        {
            walkers[k].Residues.CopyTo(_residues.Row(k));
        }

        Product.Set(_terms.Block.RowRange(0, walkers.Length), _residues.Block.RowRange(0, walkers.Length), _disc.Series);
    }

    [MethodImpl(Jit.Hot)]
    private bool TryStep(Walker walker, ReadOnlySpan<double> terms, double radius, double end)
    {
        double direct = radius * _form.Direct(walker.Output, walker.Input),
            real = direct + terms[0],
            allowed = Spread * Householder.Hypotenuse(real, terms[1]),
            change = _disc.Remainder(walker.Sizes),
            error =
                _disc.Error(walker.Output, walker.Input, walker.OutputNorm, walker.InputNorm)
                + (_form.PortError * Math.Abs(direct));
        for (int m = 2; m < terms.Length; m += 2)
        {
            change += Householder.Hypotenuse(terms[m], terms[m + 1]);
        }

        // A shorter step leaves the error nearly as it is.
        walker.IsLost = !(2 * error < allowed);
        if (walker.IsLost || !(change + error <= allowed))
        {
            return false;
        }

        // This disc shares a value with the last, or holds the real one at frequency 0.
        double last = walker.Phase ?? (real > 0 ? 0 : -Math.PI),
            own = Math.Atan2(terms[1], real),
            phase = own + (Math.Tau * Math.Round((last - own) / Math.Tau));
        walker.Phase = phase;
        for (; walker.NextStop < _stops.Length && _stops[walker.NextStop] <= end; walker.NextStop++)
        {
            _phases[walker.NextStop][walker.Output, walker.Input] = phase;
        }

        return true;
    }

    /// <summary>One channel, and how far it has come.</summary>
    private sealed class Walker
    {
        public Walker(ModalForm form, int output, int input)
        {
            (Output, Input) = (output, input);
            (Residues, Sizes) = (new double[form.Poles.Length], new double[form.Poles.Length]);
            form.Residues(output, input, Residues, Sizes);
            OutputNorm = Math.Sqrt(Vectorized.SumOfMagnitudes(form.OutputSquares.Row(output)));
            InputNorm = Math.Sqrt(Vectorized.SumOfMagnitudes(form.InputSquares.Row(input)));
        }

        public int Output { get; }

        public int Input { get; }

        public double[] Residues { get; }

        public double[] Sizes { get; }

        public double OutputNorm { get; }

        public double InputNorm { get; }

        /// <summary>At the centre of its last step.</summary>
        public double? Phase { get; set; }

        public int NextStop { get; set; }

        public int Steps { get; set; }

        public bool IsLost { get; set; }
    }
}
