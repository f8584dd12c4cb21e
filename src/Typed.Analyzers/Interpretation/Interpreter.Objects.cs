using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;
using Typed.Declarations;

namespace Typed.Analyzers.Interpretation;

// The project's own classes, records and structs, as their constructors build them.
internal sealed partial class Interpreter
{
    /// <summary>How deep structs within structs are followed. Half-typed code can make one hold itself.</summary>
    private const int StructDepth = 4;

    private Value Create(IObjectCreationOperation creation)
    {
        IMethodSymbol constructor = creation.Constructor!;
        var call = new Invocation(creation, constructor, null, ArgumentsOf(creation.Arguments));
        CheckContracts(call);
        if (constructor is { IsImplicitlyDeclared: true, Parameters: [], ContainingType.IsValueType: true })
        {
            return DefaultOf(creation.Type);
        }

        if ((InvokeComplex(call) ?? InvokeLibrary(call)) is { } known)
        {
            return known;
        }

        return
            _sources.Declares(constructor)
            && MatrixType.Of(creation.Type) is null
            && CanDescend
            && call.Arguments.All(argument => argument.Place is null)
            ? Construct(constructor, Allocate(constructor.ContainingType), Passed(call), creation)
            : InvokeOutside(call);
    }

    private Value DefaultOf(ITypeSymbol? type, int depth = 0)
    {
        if (type is INamedTypeSymbol { IsTupleType: true } tuple && depth < StructDepth)
        {
            return new Composite(
                Enumerable
                    .Range(0, tuple.TupleElements.Length)
                    .ToImmutableDictionary(k => (object)k, k => DefaultOf(tuple.TupleElements[k].Type, depth + 1))
            );
        }

        // A struct with a layout of its own may have fields that overlap.
        return
            type is INamedTypeSymbol { TypeKind: TypeKind.Struct } named
            && _sources.Declares(named)
            && MatrixType.Of(named) is null
            && depth < StructDepth
            ? named.GetAttributes().IsEmpty
                ? Members
                    .Stored(named)
                    .Aggregate(Composite.Empty, (whole, key) =>
                        whole.With(key, DefaultOf(Members.TypeOf(key), depth + 1))
                    )
                : Value.Derived
            : Value.DefaultOf(type);
    }

    private Value Allocate(INamedTypeSymbol type)
    {
        if (type.IsValueType)
        {
            return DefaultOf(type);
        }

        ISymbol[] keys = [.. Members.Stored(type).Where(_sources.Declares)];
        var instance = new Instance(type, keys);
        _budget.Spend(keys.Length);
        Array.ForEach(keys, key => Write(new(instance, key), DefaultOf(Members.TypeOf(key))));
        return instance;
    }

    /// <summary>Runs a constructor on a new object, and returns the object.</summary>
    private Value Construct(IMethodSymbol constructor, Value self, Value[] arguments, IOperation? call)
    {
        self = Prepare(constructor, self, arguments, call);
        if (Enter(constructor, call, self, arguments) is (_, { } built))
        {
            return built;
        }

        // A constructor that is not written out calls its base's, which is harmless only if that is object's or the
        // project's.
        IMethodSymbol? inherited = constructor.ContainingType.BaseType?.InstanceConstructors.FirstOrDefault(other =>
            other.Parameters.IsEmpty
        );
        bool isImplicit =
            constructor is { IsImplicitlyDeclared: true, Parameters: [] }
            || (Members.IsPrimaryConstructor(constructor) && _sources.BodyOf(constructor, Cancellation) is null);
        if (isImplicit && (self is not Instance || inherited?.ContainingType.SpecialType == SpecialType.System_Object))
        {
            return self;
        }

        if (isImplicit && inherited is not null && _sources.Declares(inherited) && CanDescend)
        {
            _budget.Spend(1);
            return Construct(inherited, self, [], call);
        }

        Array.ForEach(arguments, Escape);
        ForgetObject(self);
        return Lose(self, Value.Derived);
    }

    /// <summary>
    /// What comes before a constructor's own code: a primary constructor's parameters, and then the initializers.
    /// </summary>
    private Value Prepare(IMethodSymbol constructor, Value self, Value[] arguments, IOperation? call)
    {
        constructor = constructor.OriginalDefinition;
        SyntaxNode? syntax = constructor.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(Cancellation);
        bool copies =
            constructor is { ContainingType: { IsRecord: true, IsValueType: false }, Parameters: [var only] }
            && SymbolEqualityComparer.Default.Equals(only.Type, constructor.ContainingType);
        if (
            copies
            || (
                syntax is ConstructorDeclarationSyntax { Initializer: { } chained }
                && chained.IsKind(SyntaxKind.ThisConstructorInitializer)
                && !(constructor.ContainingType.IsValueType && chained.ArgumentList.Arguments.Count == 0)
            )
        )
        {
            return self;
        }

        for (
            int k = 0;
            syntax is TypeDeclarationSyntax && k < Math.Min(arguments.Length, constructor.Parameters.Length);
            k++
        )
        {
            IParameterSymbol parameter = constructor.Parameters[k];
            IEnumerable<ISymbol> positional = constructor
                .ContainingType.GetMembers(parameter.Name)
                .Where(member =>
                    member.DeclaringSyntaxReferences.Any(reference =>
                        reference.GetSyntax(Cancellation) is ParameterSyntax
                    )
                );
            self = positional.Prepend(parameter).Aggregate(self, (owner, key) => WithMember(owner, key, arguments[k]));
        }

        foreach (
            ISymbol member in constructor
                .ContainingType.GetMembers()
                .Where(member => member is IFieldSymbol or IPropertySymbol && !member.IsStatic)
        )
        {
            if (_sources.InitializerOf(member, Cancellation) is { } body)
            {
                self =
                    body.Graph is { } graph && CanDescend
                        ? Enter(body, graph, call, self, []).Receiver ?? Value.Derived
                        : WithMember(self, member, Value.Derived);
            }
        }

        return self;
    }

    /// <summary>A static constructor starts from what the initializers have left in the members that it sets.</summary>
    private void PrepareStatics(Body constructor)
    {
        foreach (
            ISymbol member in constructor
                .Owner.ContainingType.GetMembers()
                .Where(member =>
                    member.IsStatic && Members.IsImmutable(member) && constructor.Variables.Touches(member)
                )
        )
        {
            Write(new(member.ContainingType, member), Value.Derived);
        }
    }

    /// <summary>A call of <c>this(…)</c> or <c>base(…)</c>.</summary>
    private Value? Chain(IMethodSymbol constructor, Operand self, Invocation call)
    {
        if (!_sources.Declares(constructor))
        {
            return null;
        }

        Value built = Construct(constructor, self.Value, Passed(call), call.Operation);
        if (self.Place is { } place)
        {
            Store(place, built);
        }

        return Value.Derived;
    }

    private Value WithMember(Value owner, ISymbol member, Value value)
    {
        if (owner is Composite composite)
        {
            return composite.With(Members.Key(member), value);
        }

        Store(new MemberPlace(owner, Members.Key(member)), value);
        return owner;
    }

    /// <summary>The copy that <c>with</c> starts from, unless the record has a copy constructor of its own.</summary>
    private Instance? Clone(Instance original)
    {
        for (INamedTypeSymbol? type = original.Type; type is { IsRecord: true }; type = type.BaseType)
        {
            if (
                !_sources.Declares(type)
                || type.InstanceConstructors.Any(constructor =>
                    constructor is { IsImplicitlyDeclared: false, Parameters: [var only] }
                    && SymbolEqualityComparer.Default.Equals(only.Type, type)
                )
            )
            {
                return null;
            }
        }

        var copy = new Instance(original.Type, original.Keys);
        foreach (ISymbol key in original.Keys.OfType<ISymbol>())
        {
            Write(new(copy, key), ReadMember(original, key));
        }

        return copy;
    }

    /// <summary>
    /// For an object whose construction goes on in code that is not followed, so that even its readonly members may
    /// change.
    /// </summary>
    private void ForgetObject(Value? value)
    {
        foreach (ISymbol key in (value as Instance)?.Keys.OfType<ISymbol>() ?? [])
        {
            Forget(new MemberPlace(value!, key));
        }
    }
}
