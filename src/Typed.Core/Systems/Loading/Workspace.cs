using Typed.Parsing;
using Typed.Rules;
using Typed.Text;

namespace Typed.Systems;

/// <summary>Finds the one system among a file's variables: a model object, or a set of matrices.</summary>
/// <param name="variables">The variables.</param>
/// <param name="isOwn">Whether Typed wrote the file.</param>
/// <param name="isDiscrete">The kind of time that the caller asks for.</param>
internal sealed class Workspace(List<StoredVariable> variables, bool isOwn, bool isDiscrete)
{
    private const string NameEach = "name each matrix, as in Load(path, a: \"A1\", b: \"B1\", c: \"C1\")";

    /// <summary>
    /// The model or the struct that is named, or with no name the workspace's own A, B and C. Failing those, it is the only
    /// system within.
    /// </summary>
    public StoredModel Find(string? variable)
    {
        if (variables.LastOrDefault(stored => stored.Name == variable) is { } named)
        {
            return named is ModelVariable model ? Checked(model) : throw NotASystem(named);
        }

        string prefix = variable is null ? "" : variable + ".";
        StoredVariable[] within =
        [
            .. variables.Where(stored => stored.Name.StartsWith(prefix, StringComparison.Ordinal)),
        ];
        Scope[] scopes =
        [
            .. within
                .GroupBy(stored => stored.Name[..(stored.Name.LastIndexOf('.') + 1)])
                .Select(group => new Scope(group.Key, group)),
        ];
        ModelVariable[] models = [.. within.OfType<ModelVariable>()];
        Scope[] holders = [.. scopes.Where(scope => scope.Drift is not null)];

        // A few scalars named a, b and c, or an A and a B alone, are no match for a model.
        if (
            holders.FirstOrDefault(scope => scope.Prefix == prefix) is { } top
            && (top.IsConvincing || holders.Length + models.Length == 1)
        )
        {
            StoredMatrices own = Read(top);
            RefuseSampledCopy(own, top, holders.Except([top]), models);
            return own;
        }

        bool isAlone =
            !scopes.Any(scope => scope.Drift is null && scope.OtherDrifts.Any())
            && !within.Any(stored => stored.IsForeignModel);
        return (holders, models) switch
        {
            ([var only], []) when isAlone => Read(only),
            ([], [var only]) when isAlone => Checked(only),
            ([], []) when within is [{ Size: null } only] => throw NotASystem(only),
            ([], []) when within.Length == 0 && variable is not null => throw Listing(
                $"there is no variable '{variable}'"
            ),
            ([], []) => throw Listing($"there is no model, and no square '{prefix}A' with its B; {NameEach}"),
            _ => throw Listing($"there are several systems; name one as the variable, or {NameEach}"),
        };
    }

    /// <summary>The caller's own choice, in which no other variable has a say.</summary>
    public StoredModel Take(MatrixNames names)
    {
        StoredVariable? Named(string? name) => name is null ? null : StoredVariable.Pick(variables, name);
        return new VariableSet(Named(names.A)!, Named(names.B), Named(names.C), Named(names.D), Named(names.E)).Read(
            isDiscrete ? -1 : 0
        );
    }

    public TextFault Listing(string cause, string id = DiagnosticIds.Unreadable) =>
        new(0, $"{cause}; {StoredVariable.List(variables)}", id);

    /// <summary>What cannot be read says why.</summary>
    private TextFault NotASystem(StoredVariable variable)
    {
        variable.Read();
        return Listing($"'{variable.Name}' is one matrix, and not a system; {NameEach}");
    }

    private StoredModel Checked(ModelVariable variable)
    {
        StoredModel model = variable.ReadModel();
        return (model.Step != 0) == isDiscrete
            ? model
            : throw new TextFault(
                0,
                $"'{variable.Name}' is a {(isDiscrete ? "continuous" : "discrete")} model; load it as one"
            );
    }

    private StoredMatrices Read(Scope scope)
    {
        VariableSet set;
        double step;
        try
        {
            set = scope.Choose(scope.Drift!);
            step = StepOf(set, scope);
            RefuseDelay(scope);
        }
        catch (TextFault doubt)
        {
            throw Listing($"{doubt.Message}; {NameEach}", doubt.Id);
        }

        return set.Read(step);
    }

    /// <summary>In a struct, any field that speaks of a delay. In a workspace, only one with the name of a model's own property.</summary>
    private void RefuseDelay(Scope scope)
    {
        bool IsDelay(string name) =>
            name.Replace("_", "", StringComparison.Ordinal).ToUpperInvariant() is var plain
            && (
                scope.Prefix.Length > 0
                    ? plain.Contains("DELAY", StringComparison.Ordinal) || plain == "DEADTIME"
                    : plain is "INPUTDELAY" or "OUTPUTDELAY" or "IODELAY" or "INTERNALDELAY"
            );
        if (
            variables.Find(stored =>
                stored is { IsNumeric: true, Size: not null }
                && stored.Name.StartsWith(scope.Prefix, StringComparison.Ordinal)
                && IsDelay(stored.Name[scope.Prefix.Length..])
                && stored.Read().Values.Any(time => time != 0)
            ) is
            { } delay
        )
        {
            throw new TextFault(
                0,
                $"'{delay.Name}' is a delay, which these systems cannot hold; add it with WithInputDelay"
            );
        }
    }

    /// <summary>Another discrete drift of the same order makes it likely that the loose matrices are the continuous original.</summary>
    private void RefuseSampledCopy(StoredMatrices own, Scope top, IEnumerable<Scope> others, ModelVariable[] models)
    {
        if (!isDiscrete || top.Prefix.Length > 0)
        {
            return;
        }

        IEnumerable<(string Name, Func<Table?> Drift)> copies =
        [
            .. variables
                .Where(stored => stored.Name is "Phi" or "phi" or "PHI")
                .Select(stored => (stored.Name, (Func<Table?>)stored.Read)),
            .. others.Select(scope =>
                (
                    scope.Drift!.Name,
                    (Func<Table?>)(() => scope.Step()?.Read().Values[0] > 0 ? scope.Drift.Read() : null)
                )
            ),
            .. models.Select(model =>
                (
                    model.Name,
                    (Func<Table?>)(() => model.ReadModel() is StoredMatrices { Step: not 0 } stored ? stored.A : null)
                )
            ),
        ];
        foreach ((string name, Func<Table?> read) in copies)
        {
            if (
                OrNull(read) is { } drift
                && (drift.Rows, drift.Columns) == (own.A.Rows, own.A.Rows)
                && !drift.Values.SequenceEqual(own.A.Values)
            )
            {
                throw Listing(
                    $"either '{top.Drift!.Name}' or '{name}' could be the discrete system; name one as the variable, or {NameEach}"
                );
            }
        }

        // What cannot be read is no copy.
        static Table? OrNull(Func<Table?> read)
        {
            try
            {
                return read();
            }
            catch (TextFault)
            {
                return null;
            }
        }
    }

    /// <summary>
    /// A sample time belongs to the matrices in a struct, and in a system that Typed saved. Loose in a workspace, it is as often
    /// there to sample them later, so the caller's word decides.
    /// </summary>
    private double StepOf(VariableSet set, Scope scope)
    {
        // SciPy's dt=True is a discrete system with no sample time.
        double? stated = set.Step?.Read().Values[0] is { } value ? (set.Step.IsLogical ? -value : value) : null;
        bool isLoose = stated > 0 && scope.Prefix.Length == 0 && !(isOwn && scope.IsOnlyASystem);
        if (stated is not null && (stated != 0) != isDiscrete && !isLoose)
        {
            throw new TextFault(
                0,
                $"'{set.Step!.Name}' is {(set.Step.IsLogical ? $"{stated != 0}" : Wording.Number(stated.Value))}, which marks a {(isDiscrete ? "continuous" : "discrete")} system; it may not belong to these matrices"
            );
        }

        // Ad beside A says that A is continuous, and Ac beside a sample time that it may not be.
        string[] marks =
            isDiscrete ? ["D", "Z", "DIS", "DISC", "DISCRETE"]
            : isLoose ? ["C", "CONT", "CONTINUOUS"]
            : [];
        static string Mark(string name) =>
            name.Remove(name[0] is 'A' or 'a' ? 0 : name.Length - 1, 1).Trim('_').ToUpperInvariant();
        return scope.OtherDrifts.FirstOrDefault(name => marks.Contains(Mark(name))) is { } rival
                ? throw new TextFault(
                    0,
                    $"either '{set.A.Name}' or '{scope.Prefix}{rival}' could be the {(isDiscrete ? "discrete" : "continuous")} system's A"
                )
            : isDiscrete ? stated ?? -1
            : 0;
    }
}

/// <summary>The variables that a caller names for a system's matrices.</summary>
internal sealed record MatrixNames(string A, string? B, string? C, string? D, string? E = null)
{
    public IEnumerable<string> All => new[] { A, B, C, D, E }.OfType<string>();
}
