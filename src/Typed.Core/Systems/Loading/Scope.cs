using Typed.Parsing;
using Typed.Rules;

namespace Typed.Systems;

/// <summary>
/// The variables of a workspace, or the fields of one struct, as the parts of a system. A workspace is full of other things, so
/// a name counts only with a size that fits, and any doubt is a refusal.
/// </summary>
internal sealed class Scope
{
    /// <summary>What MATLAB, SciPy and Octave call the sample time.</summary>
    private static readonly string[] StepNames = ["Ts", "ts", "dt", "tsam", "SampleTime", "sampleTime", "sample_time"];

    private readonly Dictionary<string, StoredVariable> _members = [];

    public Scope(string prefix, IEnumerable<StoredVariable> members)
    {
        Prefix = prefix;
        foreach (StoredVariable member in members.Where(member => member.IsNumeric))
        {
            _members[member.Name[prefix.Length..]] = member;
        }
    }

    /// <summary>The struct's name and a point, or nothing for the workspace.</summary>
    public string Prefix { get; }

    /// <summary>The A, or else the a, if it is square and has more than a parameter's single entry, or a B to go with it.</summary>
    public StoredVariable? Drift =>
        ((string[])["A", "a"])
            .Select(Find)
            .OfType<StoredVariable>()
            .Where(drift =>
                drift.Size is not var (rows, columns)
                || (rows == columns && (rows != 1 || Part(drift, 'B') is not null))
            )
            .OrderBy(drift => drift.Size?.Rows == 1)
            .FirstOrDefault();

    /// <summary>Whether the drift has both a B and a C, and more than the one state that three parameters would give.</summary>
    public bool IsConvincing =>
        Drift is { } a && a.Size?.Rows != 1 && Part(a, 'B') is not null && Part(a, 'C') is not null;

    /// <summary>The drifts of pairs with other names, such as A_m and B_m.</summary>
    public IEnumerable<string> OtherDrifts =>
        from member in _members
        where member.Key.Length > 1 && HasSeveralStates(member.Value)
        where
            Renamed(member.Key, 'B')
                .Select(Find)
                .Any(input => input is not null && VariableSet.Fits(input, member.Value.Size!.Value.Rows, null))
        select member.Key;

    /// <summary>Whether it holds nothing but a system's matrices and its step.</summary>
    public bool IsOnlyASystem =>
        _members.Keys.All(name => name is ['A' or 'B' or 'C' or 'D' or 'E'] || StepNames.Contains(name));

    /// <exception cref="TextFault">The set is not complete, does not fit, or has a rival.</exception>
    public VariableSet Choose(StoredVariable a)
    {
        long n = a.Size?.Rows ?? a.Read().Rows;
        StoredVariable? b = Part(a, 'B'),
            c = Part(a, 'C');
        bool isWhole = b is not null && c is not null;
        RefuseRivals(a, isWhole);
        if (n == 1)
        {
            RefuseParameters(a, isWhole);
        }

        RefuseGap(a, 'B', b, input => VariableSet.Fits(input, n, null));
        RefuseGap(a, 'C', c, output => VariableSet.Fits(output, null, n));
        if ((b is null && !IsOnlyASystem && _members.Count > 1) || (c is null && b is not null && !IsAlike(a, b)))
        {
            throw Doubt($"'{a.Name}' has no {(b is null ? 'B' : 'C')} to go with it");
        }

        long? inputs = b is null ? null
            : b.IsFlat ? (n == 1 ? b.Size?.Rows : 1)
            : b.Size?.Columns,
            outputs = c is null ? null
            : c.IsFlat ? (n == 1 ? c.Size?.Rows : 1)
            : c.Size?.Rows;
        return new(
            a,
            b,
            c,
            Optional('D', c ?? b ?? a, direct =>
                n == 0 || VariableSet.Fits(direct, outputs, inputs) || VariableSet.Fits(direct, inputs, outputs)
            ),
            Optional('E', a, mass => VariableSet.Fits(mass, n, n))
        )
        {
            Step = Step(),
        };
    }

    private static TextFault Doubt(string cause) => new(0, cause);

    private static void RefuseRival(StoredVariable a, StoredVariable? rival)
    {
        if (rival is not null)
        {
            throw Doubt($"either '{a.Name}' or '{rival.Name}' could be the system's A");
        }
    }

    private static bool HasSeveralStates(StoredVariable drift) =>
        drift.Size is var (rows, columns) && rows == columns && rows > 1;

    private static bool IsUpper(StoredVariable variable) => char.IsUpper(variable.Name[^1]);

    private static bool IsAlike(StoredVariable first, StoredVariable second) => IsUpper(first) == IsUpper(second);

    /// <summary>A name with another letter in place of an A at its start or its end.</summary>
    private static IEnumerable<string> Renamed(string name, char letter) =>
        from place in (int[])[0, name.Length - 1]
        where name[place] is 'A' or 'a'
        select name.Remove(place, 1).Insert(place, $"{(name[place] == 'A' ? letter : char.ToLowerInvariant(letter))}");

    private StoredVariable? Find(string name) => _members.GetValueOrDefault(name);

    private StoredVariable? Letter(char letter, bool isUpper) =>
        Find($"{(isUpper ? letter : char.ToLowerInvariant(letter))}");

    /// <summary>
    /// B or C, in the drift's own case. Beside an A of several states, a lower-case one that fits is as textbooks write a vector.
    /// One that has no size is taken, so that it says why it cannot be read.
    /// </summary>
    private StoredVariable? Part(StoredVariable a, char letter)
    {
        long? n = a.Size?.Rows;
        bool Fits(StoredVariable? part) =>
            part is not null
            && (
                part.Size is null or (0, 0)
                || VariableSet.Fits(part, letter == 'B' ? n : null, letter == 'B' ? null : n)
            );
        (StoredVariable? own, StoredVariable? other) = (Letter(letter, IsUpper(a)), Letter(letter, !IsUpper(a)));
        return Fits(own) ? own
            : n > 1 && IsUpper(a) && own is null && other?.Size is not null && Fits(other) ? other
            : null;
    }

    /// <summary>A and a may each head a system, and a pair with other names may be the whole one.</summary>
    private void RefuseRivals(StoredVariable a, bool isWhole)
    {
        StoredVariable? twin =
            Letter('A', !IsUpper(a)) is { } other && HasSeveralStates(other) && Part(other, 'B') is not null
                ? other
                : null;
        RefuseRival(a, twin ?? (isWhole ? null : OtherDrifts.Select(Find).FirstOrDefault()));
    }

    /// <summary>A few scalars are more likely parameters than a plant, beside a larger matrix or beside other scalars.</summary>
    private void RefuseParameters(StoredVariable a, bool isWhole)
    {
        // A first-order system with several ports has a square D and square weights of its own.
        RefuseRival(
            a,
            _members.Values.FirstOrDefault(member =>
                HasSeveralStates(member) && member.Name[^1] is not ('D' or 'd' or 'R' or 'Q')
            )
        );
        bool hasParameters = _members.Any(member =>
            member.Value.Size == (1, 1)
            && !StepNames.Contains(member.Key)
            && member.Key.ToUpperInvariant() is not ("A" or "B" or "C")
        );
        if (!IsOnlyASystem && (isWhole ? hasParameters && Letter('D', IsUpper(a)) is null : _members.Count > 2))
        {
            throw Doubt($"'{a.Name}' is a single number, and could be a parameter");
        }
    }

    /// <summary>A matrix may be missing only if nothing else could have been meant for it.</summary>
    private void RefuseGap(StoredVariable a, char letter, StoredVariable? found, Func<StoredVariable, bool> fits)
    {
        StoredVariable? meant = found is not null
            ? null
            : Letter(letter, IsUpper(a))
                ?? _members
                    .FirstOrDefault(member =>
                        member.Key.Length > 0
                        && (char.ToUpperInvariant(member.Key[0]) == letter || member.Key[^1] == letter)
                        && fits(member.Value)
                    )
                    .Value;
        if (meant is not null)
        {
            throw new TextFault(
                0,
                fits(meant)
                    ? $"there is no {letter}, though '{meant.Name}' would fit"
                    : $"'{meant.Name}' does not fit '{a.Name}'",
                fits(meant) ? DiagnosticIds.Unreadable : DiagnosticIds.WrongLength
            );
        }
    }

    /// <summary>
    /// D or E. One of another size is something else, such as a diameter or a modulus. One in the other case that fits may or may
    /// not be meant.
    /// </summary>
    private StoredVariable? Optional(char letter, StoredVariable like, Func<StoredVariable, bool> fits)
    {
        (StoredVariable? own, StoredVariable? other) = (Letter(letter, IsUpper(like)), Letter(letter, !IsUpper(like)));
        bool IsZero(StoredVariable part) => letter == 'D' && part.Read().Values.All(entry => entry == 0);
        return own is not null && (own.Size is null || fits(own) || (own.Size == (1, 1) && IsZero(own))) ? own
            : other is not null && fits(other) && !IsZero(other) && (letter == 'D' || other.Size?.Rows > 1)
                ? throw Doubt($"'{other.Name}' may or may not be the system's {letter}")
            : null;
    }

    public StoredVariable? Step() => StepNames.Select(Find).FirstOrDefault(step => step?.Size == (1, 1));
}
