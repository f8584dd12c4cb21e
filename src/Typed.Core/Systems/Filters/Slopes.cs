using Typed.Kernels;

namespace Typed.Systems;

/// <summary>
/// The extended filter's way: the function's slopes at the estimate, by central differences. The step is a small share of a component's
/// deviation. A vague estimate needs a shorter one, and a value that is large beside its deviation a longer one.
/// </summary>
internal sealed class Slopes(int order, int size, int offset) : Propagation
{
    /// <summary>The step as a share of a component's deviation: small beside any curvature that the filter can bear.</summary>
    private const double OfDeviation = 1e-4;

    /// <summary>And at least this share of its value, so that rounding leaves the slope seven digits.</summary>
    private const double OfValue = 1e-9;

    /// <summary>A value bends over a step if its second difference is this share of its first.</summary>
    private const double Bent = 1e-3;

    /// <summary>Rounding that moves a value's deviation by this share calls for longer steps.</summary>
    private const double Harmful = 1e-6;

    /// <summary>Those steps, in deviations.</summary>
    private static readonly double[] Longer = [1, 1e3];

    private readonly WeightedRows _map = new(order, offset + size);
    private readonly double[] _state = new double[order];
    private readonly double[] _deviations = new double[order];
    private readonly double[] _centre = new double[size];
    private readonly double[] _below = new double[size];
    private readonly double[] _trial = new double[size];
    private readonly double[] _bends = new double[size];

    /// <summary>For each value: while steps are shortened, its bend; and while they are lengthened, the step of its slope.</summary>
    private readonly double[] _kept = new double[size];

    public override WeightedRows? Through(IStateFunction function, Belief belief, WeightedRows result)
    {
        WeightedRows rows = belief.Compact();
        belief.Estimate.CopyTo(_state);
        Belief.Deviations(rows, _deviations);
        function.Evaluate(_state, _centre);
        for (int i = 0; i < order; i++)
        {
            _map.Row(i).Clear();
            if (offset > 0)
            {
                _map.Row(i)[i] = 1;
            }

            // A component that is known exactly has no part in the covariance.
            if (_deviations[i] > 0)
            {
                TakeSlopes(function, i);
            }
        }

        if (DoesRoundingHarm())
        {
            for (int i = 0; i < order; i++)
            {
                Lengthen(function, i);
            }
        }

        result.SetProduct(rows, order, _map);
        _centre.CopyTo(result.Row(0)[offset..]);
        return null;
    }

    private Span<double> SlopesIn(int component) => _map.Row(component).Slice(offset, size);

    private double Step(int component) =>
        Math.Max(OfDeviation * _deviations[component], OfValue * Math.Abs(_state[component]));

    /// <summary>A step by the value's own size replaces one that leaves the domain, or over which the function bends far more.</summary>
    private void TakeSlopes(IStateFunction function, int component)
    {
        double step = Step(component),
            shorter = OfDeviation * Math.Abs(_state[component]);
        bool canShorten = shorter > 0 && shorter < step,
            exists = Differ(function, component, step, mayFail: canShorten);
        _trial.CopyTo(SlopesIn(component));
        _bends.CopyTo(_kept, 0);
        if (
            canShorten
            && (!exists || Vectorized.MaxMagnitude(_kept) > Bent)
            && Differ(function, component, shorter, mayFail: exists)
        )
        {
            for (int j = 0; j < size; j++)
            {
                SlopesIn(component)[j] =
                    !exists || (_kept[j] > Bent && _trial[j] != 0 && _bends[j] < Bent)
                        ? _trial[j]
                        : SlopesIn(component)[j];
            }
        }
    }

    private bool DoesRoundingHarm()
    {
        for (int j = 0; j < size; j++)
        {
            double deviation = 0;
            for (int i = 0; i < order; i++)
            {
                deviation += Math.Abs(SlopesIn(i)[j]) * _deviations[i];
            }

            if (Precision.Epsilon * Math.Abs(_centre[j]) > Harmful * OfDeviation * deviation)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A longer step's slope is taken only where it is within the rounding of the shorter one's.</summary>
    private void Lengthen(IStateFunction function, int component)
    {
        Span<double> slopes = SlopesIn(component);
        Array.Fill(_kept, Step(component));
        foreach (double deviations in Longer)
        {
            double step = deviations * _deviations[component];
            if (step > Step(component) && Differ(function, component, step, mayFail: true))
            {
                for (int j = 0; j < size; j++)
                {
                    if (Math.Abs(_trial[j] - slopes[j]) * _kept[j] <= Precision.DataRounding * Math.Abs(_centre[j]))
                    {
                        (slopes[j], _kept[j]) = (_trial[j], step);
                    }
                }
            }
        }
    }

    /// <summary>Sets the trial slopes and their bends. It gives false if the step leaves the function's domain, and may.</summary>
    private bool Differ(IStateFunction function, int component, double step, bool mayFail)
    {
        (double centre, double above, double below) = (
            _state[component],
            _state[component] + step,
            _state[component] - step
        );
        try
        {
            _state[component] = above;
            function.Evaluate(_state, _trial);
            _state[component] = below;
            function.Evaluate(_state, _below);
        }
        catch (TypedException fault) when (mayFail && fault.Reason is FailureReason.NotFinite or FailureReason.Overflow)
        {
            return false;
        }
        finally
        {
            _state[component] = centre;
        }

        function.Subtract(_trial, _centre);
        function.Subtract(_below, _centre);
        for (int j = 0; j < size; j++)
        {
            _bends[j] = Math.Abs(_trial[j] + _below[j]) / (Math.Abs(_trial[j] - _below[j]) + Precision.Tiny);
            _trial[j] = (_trial[j] - _below[j]) / (above - below);
        }

        return true;
    }
}
