using System.Collections.Concurrent;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Typed.Analyzers.Evaluation;

namespace Typed.Analyzers.Interpretation;

/// <summary>
/// The readonly fields and get-only properties that have one value whoever reads them: static ones, and those on which
/// all constructors agree.
/// </summary>
internal sealed class FixedMembers(Sources sources)
{
    /// <summary>By static member, or by type for the members of its objects.</summary>
    private readonly ConcurrentDictionary<ISymbol, Definition> _definitions = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentDictionary<ISymbol, HashSet<string>> _staticMentions = new(
        SymbolEqualityComparer.Default
    );

    /// <summary>
    /// A member's value as one run reads it, from an object of which nothing else is known or from its type.
    /// </summary>
    public Value ValueOf(ISymbol member, Interpreter reader)
    {
        bool isFixed =
            Members.IsImmutable(member)
            && member is not IPropertySymbol { SetMethod: not null }
            && sources.Declares(member);
        if (
            !isFixed
            || reader.Defines(member)
            || reader.Defines(member.ContainingType)
            || reader.Nesting >= Budget.DefinitionDepth
        )
        {
            return Value.Derived;
        }

        if (member.IsStatic && reader.Initializing is { } running && !IsSetBefore(member, running, reader.Cancellation))
        {
            return Value.Derived;
        }

        ISymbol defined = member.IsStatic ? member : member.ContainingType;
        if (!reader.Definitions.TryGetValue(defined, out Definition? definition))
        {
            // Within another definition, a cycle is cut wherever it was entered. Only what a member reads directly is the same
            // whoever comes first, so only that is shared.
            definition =
                reader.Nesting == 0
                    ? _definitions.GetOrAdd(defined, _ => Define(defined, reader))
                    : Define(defined, reader);
            reader.Definitions[defined] = definition;
            reader.Budget.Spend(reader.Nesting == 0 ? Math.Min(definition.Steps, Budget.StepsPerDefinition) : 0);
        }

        return definition.Values.TryGetValue(member, out Value? value) ? value : Value.Derived;
    }

    private Definition Define(ISymbol defined, Interpreter reader)
    {
        Interpreter run = reader.Nested(defined);
        Dictionary<object, Value> values = defined is INamedTypeSymbol type
            ? Built(type, run)
            : new() { [defined] = Static(defined, run) };
        bool IsSafe(ISymbol member, Value value) =>
            !Custody.IsMarkedForOthers(member) && new Custody(sources, reader.Cancellation).Keeps(member, value);
        return new(
            values
                .Where(entry => IsSafe((ISymbol)entry.Key, entry.Value))
                .ToDictionary(entry => entry.Key, entry => entry.Value),
            run.Budget.Spent
        );
    }

    /// <summary>The static constructor, if it may set a member.</summary>
    public Body? StaticWriter(ISymbol member, CancellationToken cancellation) =>
        member
            .ContainingType.StaticConstructors.Select(constructor => sources.BodyOf(constructor, cancellation))
            .FirstOrDefault(body => body?.Variables.Touches(member) == true);

    private Value Static(ISymbol member, Interpreter reader)
    {
        bool isSetByInitializers = member
            .ContainingType.GetMembers()
            .Where(other => other.IsStatic && other is IFieldSymbol or IPropertySymbol)
            .Any(other => MayAssign(other, member, reader.Cancellation));
        Body? body = StaticWriter(member, reader.Cancellation) ?? sources.InitializerOf(member, reader.Cancellation);
        return body is null || isSetByInitializers ? Value.Derived : reader.DefineStatic(member, body);
    }

    /// <summary>
    /// Whether another member's initializer assigns to this one. Its syntax is looked at first, since binding it costs
    /// more.
    /// </summary>
    private bool MayAssign(ISymbol other, ISymbol member, CancellationToken cancellation) =>
        other.DeclaringSyntaxReferences.Any(reference =>
            reference
                .GetSyntax(cancellation)
                .DescendantNodes(node => node is not CollectionExpressionSyntax)
                .Any(node =>
                    node
                        is IdentifierNameSyntax
                        {
                            Parent: AssignmentExpressionSyntax or ArgumentSyntax { RefKindKeyword.RawKind: not 0 }
                        } name
                    && name.Identifier.ValueText == member.Name
                )
        )
        && sources.InitializerOf(other, cancellation)?.Variables.Touches(member) == true;

    /// <summary>
    /// What every constructor leaves in the members that no <c>init</c> accessor sets again. A struct's default value
    /// skips them all.
    /// </summary>
    private Dictionary<object, Value> Built(INamedTypeSymbol type, Interpreter reader)
    {
        IMethodSymbol[] constructors =
        [
            .. type.InstanceConstructors.Where(constructor =>
                !(constructor.IsImplicitlyDeclared && constructor.Parameters.Length == 1)
            ),
        ];
        if (type.IsValueType || constructors.Length == 0 || Custody.IsMarkedForOthers(type))
        {
            return [];
        }

        Body?[] accessors =
        [
            .. type.GetMembers()
                .OfType<IMethodSymbol>()
                .Where(method => method.IsInitOnly)
                .Select(method => sources.BodyOf(method, reader.Cancellation)),
        ];
        IReadOnlyDictionary<object, Value>[] objects =
        [
            .. constructors.Select(constructor => reader.Nested(type).DefineObject(constructor)),
        ];
        Value Common(ISymbol key) =>
            objects
                .Select(cells =>
                    cells.TryGetValue(key, out Value? value) && value is not Unknown ? value : Value.Derived
                )
                .Aggregate((first, second) => State.Join(first, second, (_, _) => { }));

        // One that no code of the project sets is there to be filled in.
        bool IsSet(ISymbol key) =>
            Common(key) != Value.DefaultOf(Members.TypeOf(key))
            || sources.InitializerOf(key, reader.Cancellation) is not null;
        return Members
            .Stored(type)
            .Where(key => IsSet(key) && !accessors.Any(body => body?.Variables.Touches(key) == true))
            .ToDictionary(key => (object)key, Common);
    }

    /// <summary>
    /// Whether a static member surely has its value when another's initializer reads it: it comes earlier in the same
    /// part of the same type, or its type's own initialization does not lead back to the reader's.
    /// </summary>
    private bool IsSetBefore(ISymbol member, ISymbol reader, CancellationToken cancellation)
    {
        if (!SymbolEqualityComparer.Default.Equals(member.ContainingType, reader.ContainingType))
        {
            return !_staticMentions
                .GetOrAdd(member.ContainingType, type => StaticMentions(type, cancellation))
                .Overlaps([reader.ContainingType.Name, reader.Name]);
        }

        if (StaticWriter(member, cancellation) is not null)
        {
            return false;
        }

        SyntaxNode? first = member.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(cancellation);
        SyntaxNode? second = reader.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(cancellation);
        return reader is IMethodSymbol
            || (
                first is not null
                && second is not null
                && first.SpanStart < second.SpanStart
                && first.FirstAncestorOrSelf<TypeDeclarationSyntax>()
                    == second.FirstAncestorOrSelf<TypeDeclarationSyntax>()
            );
    }

    private static HashSet<string> StaticMentions(ISymbol type, CancellationToken cancellation) =>
        [
            .. from reference in type.DeclaringSyntaxReferences
            from member in (reference.GetSyntax(cancellation) as TypeDeclarationSyntax)?.Members ?? default
            where member is FieldDeclarationSyntax or PropertyDeclarationSyntax or ConstructorDeclarationSyntax
            from name in member.DescendantNodes().OfType<IdentifierNameSyntax>()
            select name.Identifier.ValueText,
        ];
}

/// <summary>The values that one static member, or the members of one type, are given, and the steps that it took.</summary>
internal sealed record Definition(IReadOnlyDictionary<object, Value> Values, long Steps);
