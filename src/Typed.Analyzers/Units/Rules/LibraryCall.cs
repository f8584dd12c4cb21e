using Microsoft.CodeAnalysis;
using Typed.Analyzers.Evaluation;
using Typed.Declarations;
using Typed.Rules;

namespace Typed.Analyzers.Units;

/// <summary>One use of a member of the library: it holds the arguments to the member's rules, and gives the result's units.</summary>
internal sealed class LibraryCall(Inference inference, ISymbol member, ITypeSymbol? result)
{
    private readonly DeclaredUnits _declared = inference.Project.Declared;
    private readonly LibraryRules _rules = inference.Project.Library;

    /// <summary>The small letters, which hold for this call alone.</summary>
    private readonly Model _own = new();

    /// <summary>The object whose letters the rules speak of: the receiver, or the one that is being made.</summary>
    private Model _subject = new();

    public Quantity? Evaluate(Measured? receiver, Argument[] arguments)
    {
        bool isFactory =
            member is IMethodSymbol { MethodKind: MethodKind.Constructor } || Attributes.IsSystemFactory(member);
        Measured[] sources =
        [
            .. (receiver is { } self ? [self] : Array.Empty<Measured>())
                .Concat(arguments.Select(argument => argument.Operand))
                .Where(operand => operand.Value is Model),
        ];
        Model? source = sources
            .Select(operand => (Model)operand.Value!)
            .OrderBy(model => model.Time is null)
            .FirstOrDefault();
        bool? isDiscrete = LibraryRules.IsModel(result) ? _rules.IsDiscrete(result!) : null;
        _subject = receiver?.Value as Model ?? Model.From(source, isFactory || source is null ? isDiscrete : null);
        RequireOneTime(sources);
        if (isFactory && IsInOtherCoordinates(arguments))
        {
            _subject = Model.From(source, isDiscrete) with { HasOwnUnits = true };
        }

        inference.Judge.Require([.. arguments.SelectMany(Demands)]);
        if (!LibraryRules.IsModel(result))
        {
            return Units(null, result, DeclaredUnits.TypeOf(member.OriginalDefinition), null);
        }

        Model made = isFactory
            ? _subject
            : Model.From(_subject.Time is null ? source ?? _subject : _subject, isDiscrete);
        made.Time = _own.Time ?? made.Time;
        return made;
    }

    /// <summary>
    /// Matrices that are computed from others, and do not fit the dimensions, may be those of a dual or a scaled system. They need only
    /// fit each other.
    /// </summary>
    private bool IsInOtherCoordinates(Argument[] arguments)
    {
        if (
            arguments.Any(argument =>
                argument.Operand.Value is Function or Table { IsBlank: false, IsWrittenOut: true }
            )
        )
        {
            return false;
        }

        int mark = inference.Judge.Solver.Mark;
        bool fits = arguments.SelectMany(Demands).All(demand => inference.Judge.Fits(demand.Operand, demand.Needed));
        inference.Judge.Solver.Undo(mark);
        return !fits;
    }

    private static ITypeSymbol? Inner(ITypeSymbol? type) =>
        DeclaredUnits.ItemOf(type) ?? (type as INamedTypeSymbol)?.DelegateInvokeMethod?.ReturnType;

    private static int StartOfPart(Axis axis, int index) =>
        axis.Parts is not var (first, second) ? 0
        : index < first.Size ? StartOfPart(first, index)
        : first.Size + StartOfPart(second, index - first.Size);

    private void RequireOneTime(Measured[] sources)
    {
        Measured[] timed = [.. sources.Where(operand => operand.Value is Model { Time: not null })];
        foreach (Measured other in timed.Skip(1))
        {
            (Unit first, Unit second) = (((Model)timed[0].Value!).Time!, ((Model)other.Value!).Time!);
            if (!inference.Judge.Solver.Equate(first, second) && Solver.Resolved(first / second).IsDeclared)
            {
                inference.Judge.Report(
                    new(
                        other.Expression.Syntax,
                        $"The time of {Sentences.Quote(other.Expression.Syntax)} {Sentences.Is(Solver.Resolved(second))}, but that of {Sentences.Quote(timed[0].Expression.Syntax)} {Sentences.Is(Solver.Resolved(first))}"
                    )
                );
            }
        }
    }

    private IEnumerable<Demand> Demands(Argument argument)
    {
        (IParameterSymbol parameter, Measured operand) = argument;
        (ITypeSymbol type, ITypeSymbol original) = (parameter.Type, parameter.OriginalDefinition.Type);
        if (operand.Value is Function function && type is INamedTypeSymbol { DelegateInvokeMethod: { } signature })
        {
            Quantity?[] given = [.. signature.Parameters.Select(each => Vector(each.Type))];
            return inference
                .Calls.Results(function, given, operand.Expression)
                .Select(returned => new Demand(
                    returned,
                    Units(parameter, signature.ReturnType, Inner(original), returned.Value as Table),
                    parameter.Name
                ))
                .ToArray();
        }

        if (DeclaredUnits.ItemOf(type) is { } item && operand.Value is Listed list)
        {
            return list
                .Items.Select(each => new Demand(
                    each,
                    Units(parameter, item, Inner(original), each.Value as Table),
                    parameter.Name
                ))
                .ToArray();
        }

        // A bare step still gives a discrete system its time.
        Quantity? needed = Units(
            parameter,
            type,
            original,
            operand.Value as Table,
            isWanted: operand.Value is Table { IsBlank: false } or Sequence || DeclaredUnits.IsNumber(type)
        );
        return needed is null ? [] : [new(operand, needed, parameter.Name)];
    }

    private Table? Vector(ITypeSymbol type) =>
        !_subject.HasOwnUnits && _declared.OfVector(type) is { } units
            ? Table.Of(units.Length, 1, (i, _) => units[i])
            : null;

    /// <summary>The units that the rules give a parameter, or the result.</summary>
    /// <param name="parameter">The parameter, or null for the result.</param>
    /// <param name="type">Its type.</param>
    /// <param name="original">That type as it was declared, which names a dimension that has no units of its own.</param>
    /// <param name="given">The argument, which has the size of a dynamic dimension. Its bare entries need no unit.</param>
    /// <param name="isWanted">Whether there is anything to hold to them.</param>
    private Quantity? Units(
        IParameterSymbol? parameter,
        ITypeSymbol? type,
        ITypeSymbol? original,
        Table? given,
        bool isWanted = true
    )
    {
        if (
            !isWanted
            || _rules.For(member, parameter, out bool isStated) is not { } rule
            || (parameter is null && rule.Has("T") && _subject.Time is null)
        )
        {
            return null;
        }

        if (DeclaredUnits.ItemOf(type) is { } item)
        {
            return Units(parameter, item, Inner(original), null) is { } each ? new Sequence(each) : null;
        }

        if (_declared.ShapeOf(type) is { } shape && (isStated || shape.Columns is null))
        {
            return Entries(
                rule,
                shape,
                _declared.ShapeOf(original) ?? new(DeclaredUnits.Unwrapped(original)!, null, false),
                given
            );
        }

        if (
            !isStated
            || DeclaredUnits.Unwrapped(type) is not ({ SpecialType: SpecialType.System_Double } or { Name: "Interval" })
        )
        {
            return null;
        }

        return !rule.Has("R") ? new Scalar(Evaluate(rule, 0, Unit.One, Unit.One))
            : MatrixFormOf(parameter) is { } matrix
            && Units(parameter, matrix.Type, matrix.OriginalDefinition.Type, null)
                is Table { Rows: 1, Columns: 1 } single
            && single[0, 0] is { } only
                ? new Scalar(only)
            : null;
    }

    /// <summary>A number may stand for the matrix that another overload takes under the same name.</summary>
    private IParameterSymbol? MatrixFormOf(IParameterSymbol? number) =>
        member
            .ContainingType.GetMembers(member.Name)
            .OfType<IMethodSymbol>()
            .SelectMany(overload => overload.Parameters)
            .FirstOrDefault(other => other.Name == number?.Name && _declared.ShapeOf(other.Type) is not null);

    private Table? Entries(Formula rule, MatrixType shape, MatrixType original, Table? given)
    {
        int Size(ITypeSymbol? dimension, int? own) =>
            dimension is null ? 1
            : _declared.AxisOf(dimension) is { IsFixed: true } axis ? axis.Size
            : own ?? 0;
        bool hasRows = rule.Has("R");
        Unit? Component(ITypeSymbol dimension, ITypeSymbol? declaredAs, int index)
        {
            string? name =
                (shape.Columns is null) == (original.Columns is null)
                    ? (declaredAs as ITypeParameterSymbol)?.Name
                    : null;
            if (_subject.HasOwnUnits || _declared.ComponentsOf(dimension)?[index] is not { } unit)
            {
                return name is null ? null : _subject[name, index];
            }

            // A part of a joined dimension may hold the integral or the rate of what it is named for.
            return _declared.AxisOf(dimension) is not { Parts: not null } joined ? unit
                : name is null ? null
                : unit * _subject[$"Part of {name}", StartOfPart(joined, index)];
        }

        return Table
            .Of(Size(shape.Rows, given?.Rows), Size(shape.Columns, given?.Columns), (i, j) =>
                (given is null || (i < given.Rows && j < given.Columns && given[i, j] is not null))
                && (hasRows ? Component(shape.Rows, original.Rows, i) : Unit.One) is { } row
                && (shape.Columns is null ? Unit.One : Component(shape.Columns, original.Columns, j)) is { } column
                    ? Evaluate(rule, i, row, column)
                    : null
            )
            ?.OrUnknown();
    }

    private Unit Evaluate(Formula rule, int index, Unit row, Unit column) =>
        rule.Factors.Aggregate(Unit.One, (product, factor) => product.Times(
                factor.Letter switch
                {
                    "R" => row,
                    "C" => column,
                    "E" => _subject["E", index],
                    "D" => _subject.Period,
                    "T" => _subject.Time ??= Model.AnyTime(),
                    "t" => _own.Time ??= Model.AnyTime(),
                    [var letter] => (char.IsUpper(letter) ? _subject : _own)[factor.Letter],
                    var symbol => UnitSymbol.Named(symbol),
                },
                factor.Power
            ));
}
