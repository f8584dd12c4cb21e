namespace Typed.Analyzers.Units;

/// <summary>
/// Makes units equal by choosing their variables. Units form an Abelian group, so each equation is linear in the exponents,
/// and eliminates one variable (Kennedy, "Dimension Types", 1994; with rational powers, any variable will do).
/// </summary>
internal sealed class Solver
{
    /// <summary>The units that a model's time can have, in seconds.</summary>
    private static readonly double[] Times = [1e-15, 1e-12, 1e-9, 1e-6, 1e-3, 1, 60, 1e3, 3600, 86400];

    private readonly Stack<UnitVariable> _chosen = new();

    /// <summary>A point to which <see cref="Undo"/> can return.</summary>
    public int Mark => _chosen.Count;

    /// <summary>The unit with all that is known put in.</summary>
    public static Unit Resolved(Unit unit)
    {
        for (int k = 0; k < unit.Factors.Length; k++)
        {
            if (unit.Factors[k] is (UnitVariable { Value: { } value } variable, var power))
            {
                unit = unit.Times(value / Unit.Of(variable), power);
                k = -1;
            }
        }

        return unit;
    }

    /// <summary>Whether two units are equal, whatever is chosen later.</summary>
    public static bool AreSame(Unit first, Unit second) =>
        first == second || (Resolved(first / second) is { IsOne: true } ratio && !ratio.Variables.Any());

    public void Undo(int mark)
    {
        while (_chosen.Count > mark)
        {
            _chosen.Pop().Value = null;
        }
    }

    public void Choose(UnitVariable variable, Unit value)
    {
        variable.Value = value;
        _chosen.Push(variable);
    }

    /// <summary>Makes two units equal, or chooses nothing if they cannot be.</summary>
    /// <param name="first">One unit.</param>
    /// <param name="second">The other.</param>
    /// <param name="areNumbers">Whether they are those of numbers. A whole vector may have any common factor, but a component read by itself is taken at its word.</param>
    public bool Equate(Unit first, Unit second, bool areNumbers = false)
    {
        Unit ratio = Resolved(first / second);
        if (ratio.Factors.Length == 0)
        {
            return true;
        }

        if (
            Array.Find(ratio.Factors, part => part.Factor is UnitVariable { Freedom: Freedom.Any }).Factor
            is UnitVariable free
        )
        {
            return Eliminate(free, ratio);
        }

        UnitVariable[] open = [.. ratio.Variables.OrderBy(variable => (variable.Freedom, !variable.MayBeRate))];
        return open.Length == 0 ? ratio.IsOne
            : open[0].Freedom == Freedom.TimeScale ? EquateTimes(open[0], ratio)
            : areNumbers ? EquateComponents([.. open.Where(variable => variable.IsOfAVector)], ratio)
            : EquateVectors(open, ratio);
    }

    private static Unit ValueOf(UnitVariable variable, Unit ratio)
    {
        double power = ratio.PowerOf(variable);
        return ratio.Times(Unit.Of(variable), -power).Raised(-1 / power);
    }

    private bool Eliminate(UnitVariable variable, Unit ratio)
    {
        Choose(variable, ValueOf(variable, ratio));
        return true;
    }

    private bool EquateTimes(UnitVariable scale, Unit ratio)
    {
        Unit value = ValueOf(scale, ratio);
        return !ratio.HasDimension
            && (value.Variables.Any() || Times.Any(time => Unit.IsZero(Math.Log(time) - value.LogScale)))
            && Eliminate(scale, ratio);
    }

    private bool EquateVectors(UnitVariable[] open, Unit ratio)
    {
        // Where two vectors differ by a factor and neither is marked as a rate, either may be the odd one.
        if (!ratio.IsOne && open[0] is { MayBeRate: false, Freedom: Freedom.Presumed })
        {
            foreach (UnitVariable other in open.Skip(1).Where(variable => variable.IsOfAVector))
            {
                other.Freedom = Freedom.Doubtful;
            }
        }

        return Eliminate(open[0], ratio);
    }

    private bool EquateComponents(UnitVariable[] factors, Unit ratio)
    {
        UnitVariable? excused = factors.FirstOrDefault(factor =>
            (factor.Freedom == Freedom.Doubtful && ratio.HasDimension)
            || ((factor.MayBeRate || factor.HasTwin) && ratio.IsPowerOfTime)
        );
        if (excused is not null)
        {
            return Eliminate(excused, ratio);
        }

        int mark = Mark;
        foreach (UnitVariable factor in factors)
        {
            Choose(factor, Unit.One);
        }

        if (Equate(ratio, Unit.One))
        {
            return true;
        }

        Undo(mark);
        return false;
    }
}
