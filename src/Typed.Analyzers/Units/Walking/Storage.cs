using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Interpretation;

namespace Typed.Analyzers.Units;

/// <summary>The units of variables, fields and properties: as declared, as last assigned, or as they start.</summary>
internal sealed class Storage(Inference inference)
{
    private readonly DeclaredUnits _declared = inference.Project.Declared;
    private readonly Dictionary<Slot, Quantity?> _starts = [];

    public Trail Trail { get; set; } = new();

    /// <summary>What holds the object whose method is being followed.</summary>
    public ISymbol? Self { get; set; }

    /// <summary>The vector parameters and fields that the project gives other units than their dimension's.</summary>
    public HashSet<ISymbol> Doubted { get; } = new(SymbolEqualityComparer.Default);

    /// <summary>Is told of each value that is given to a parameter, a field or a property.</summary>
    public Action<ISymbol, Quantity?>? Observer { get; set; }

    /// <summary>The slot that an expression names, if it names one.</summary>
    public Slot? SlotOf(IOperation? operation) =>
        operation switch
        {
            ILocalReferenceOperation local => new(local.Local),
            IParameterReferenceOperation parameter => new(parameter.Parameter),
            IDeclarationExpressionOperation declaration => SlotOf(declaration.Expression),
            IPropertyReferenceOperation { Arguments.IsEmpty: false } => null,
            IMemberReferenceOperation { Instance: null } member => new(member.Member),
            IMemberReferenceOperation member => new(member.Member, OwnerOf(member.Instance, member.Member)),
            _ => null,
        };

    /// <summary>What holds an object. Objects that no variable holds are told apart by a stand-in.</summary>
    public ISymbol? OwnerOf(IOperation? instance, ISymbol standIn) =>
        instance is null or IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance }
            ? Self
            : SlotOf(instance)?.Symbol ?? standIn;

    public Quantity? Read(Slot slot)
    {
        if (Trail.Values.TryGetValue(slot, out Quantity? value))
        {
            return value ?? (Trail.Values[slot] = Unknown(DeclaredUnits.TypeOf(slot.Symbol)));
        }

        if (_declared.Of(slot.Symbol) is { } own)
        {
            return own;
        }

        if (!_starts.TryGetValue(slot, out value))
        {
            // Two initializers may name each other.
            _starts[slot] = null;
            _starts[slot] = value = Start(slot) ?? Unknown(DeclaredUnits.TypeOf(slot.Symbol));
        }

        return IsSameObject(slot) ? value
            : value is Table { Assumption: not null } or Model ? Unknown(DeclaredUnits.TypeOf(slot.Symbol))
            : value;
    }

    /// <param name="slot">Where the value goes.</param>
    /// <param name="value">The value.</param>
    /// <param name="isFromItself">Whether it was computed from the old one, as <c>angle *= Math.PI / 180</c> is.</param>
    public void Write(Slot slot, Measured value, bool isFromItself = false)
    {
        Observer?.Invoke(slot.Symbol, value.Value);
        if (_declared.Of(slot.Symbol) is not { } needed)
        {
            Trail.Values[slot] = IsSameObject(slot) ? Quantity.Kept(value.Value) : null;
        }
        else if (isFromItself && (value.Value == Quantity.Rescaled || Trail.Values.ContainsKey(slot)))
        {
            Trail.Values[slot] = null;
        }
        else if (
            isFromItself
            && (value.Value, needed) is (Scalar now, Scalar before)
            && now.Unit / before.Unit is { HasDimension: false, IsOne: false }
        )
        {
            Trail.Values[slot] = now;
        }
        else
        {
            inference.Judge.Require(value, needed, slot.Symbol.Name);
            Trail.Values.Remove(slot);
        }
    }

    /// <summary>Notes that code which is not followed has set a slot.</summary>
    public void Forget(Slot slot)
    {
        if (_declared.Of(slot.Symbol) is null)
        {
            Trail.Values[slot] = null;
        }
    }

    /// <summary>What can be said of a value from its type alone.</summary>
    public Quantity? Unknown(ITypeSymbol? type) =>
        type is null or { SpecialType: not SpecialType.None } ? null
        : LibraryRules.IsModel(type) ? Model.From(null, inference.Project.Library.IsDiscrete(type))
        : _declared.OfVector(type) is { } components ? Table.Assumed(components, Freedom.Doubtful)
        : null;

    private static bool IsSameObject(Slot slot) => !SymbolEqualityComparer.Default.Equals(slot.Symbol, slot.Owner);

    /// <summary>A vector parameter or a private field is in its dimension's units, unless the project gives it others.</summary>
    private Table? Presumed(ISymbol vector, IEnumerable<ISymbol> neighbours)
    {
        if (
            Doubted.Contains(vector.OriginalDefinition)
            || _declared.OfVector(DeclaredUnits.TypeOf(vector)) is not { } own
            || Table.Assumed(own, Freedom.Presumed) is not { } table
        )
        {
            return null;
        }

        table.Assumption!.HasTwin = neighbours
            .Where(other => !SymbolEqualityComparer.Default.Equals(other, vector))
            .SelectMany(other => _declared.OfVector(DeclaredUnits.TypeOf(other)) ?? [])
            .Any(unit => unit is not null && own.Any(mine => mine is not null && Solver.AreSame(mine, unit)));
        return table;
    }

    private Quantity? Start(Slot slot)
    {
        switch (slot.Symbol)
        {
            case IParameterSymbol parameter:
                return
                    parameter.ContainingSymbol is IMethodSymbol { MethodKind: not MethodKind.AnonymousFunction } method
                    ? Presumed(parameter, method.Parameters)
                    : null;
            case IFieldSymbol or IPropertySymbol when inference.Project.Sources.Declares(slot.Symbol):
                bool isFixed =
                    slot.Symbol
                    is IFieldSymbol { IsConst: true }
                        or IFieldSymbol { IsReadOnly: true }
                        or IPropertySymbol { SetMethod: null, IsVirtual: false };

                // A number may be converted in place, but a matrix or a system keeps its role.
                bool isPrivate = slot.Symbol.DeclaredAccessibility == Accessibility.Private;
                Quantity? initial =
                    isFixed || (isPrivate && !DeclaredUnits.IsNumber(DeclaredUnits.TypeOf(slot.Symbol)))
                        ? Quantity.Kept(Initial(slot))
                        : null;
                return
                    initial is null
                    || (!isFixed && initial is Table { Assumption: not null } or Table { IsBlank: true })
                    ? isPrivate
                        ? Presumed(slot.Symbol, slot.Symbol.ContainingType.GetMembers().OfType<IFieldSymbol>())
                        : null
                    : initial;
            default:
                return slot.Symbol is IFieldSymbol { IsConst: true } ? Quantity.Bare : null;
        }
    }

    /// <summary>What a member's only constructor leaves in it, or else its initializer.</summary>
    private Quantity? Initial(Slot slot)
    {
        Sources sources = inference.Project.Sources;
        INamedTypeSymbol type = slot.Symbol.ContainingType;
        IMethodSymbol[] constructors = slot.Symbol is IFieldSymbol { IsConst: true }
            ? []
            :
            [
                .. (slot.Symbol.IsStatic ? type.StaticConstructors : type.InstanceConstructors).Where(constructor =>
                    !constructor.IsImplicitlyDeclared
                ),
            ];
        Body[] setters =
        [
            .. constructors
                .Select(constructor => sources.BodyOf(constructor, inference.Cancellation))
                .OfType<Body>()
                .Where(body => Sets(body, slot.Symbol)),
        ];
        if (setters.Length > 0)
        {
            return constructors.Length == 1
                ? Aside(slot, () =>
                    inference.Calls.Construct(setters[0]) && Trail.Values.TryGetValue(slot, out Quantity? set)
                        ? set
                        : null
                )
                : null;
        }

        return
            sources.InitializerOf(slot.Symbol.OriginalDefinition, inference.Cancellation)?.Root
                is ISymbolInitializerOperation initializer
            ? Aside(slot, () => inference.Expressions.Visit(initializer.Value))
            : null;
    }

    private static bool Sets(Body body, ISymbol member) =>
        body
            .Root.Descendants()
            .OfType<IMemberReferenceOperation>()
            .Any(use =>
                SymbolEqualityComparer.Default.Equals(use.Member.OriginalDefinition, member.OriginalDefinition)
                && Captures.IsWritten(use)
            );

    /// <summary>Evaluates code that ran before the member did.</summary>
    private Quantity? Aside(Slot slot, Func<Quantity?> evaluate)
    {
        (Trail trail, ISymbol? self, bool wasMuted) = (Trail, Self, inference.Judge.IsMuted);
        (Trail, Self, inference.Judge.IsMuted) = (new(), slot.Owner, true);
        Quantity? value = evaluate();
        (Trail, Self, inference.Judge.IsMuted) = (trail, self, wasMuted);
        return value;
    }
}
