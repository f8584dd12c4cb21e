using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;
using Typed.Declarations;

namespace Typed.Analyzers.Visiting;

/// <summary>The project's own classes, records and structs, as their constructors build them.</summary>
internal sealed class Constructors(Interpreter run)
{
    /// <summary>How deep structs within structs are followed. Half-typed code can make one hold itself.</summary>
    private const int StructDepth = 4;

    public Value Create(IObjectCreationOperation creation)
    {
        IMethodSymbol constructor = creation.Constructor!;
        var call = new Invocation(creation, constructor, null, run.Invoker.ArgumentsOf(creation.Arguments));
        run.Domain.CheckCall(call);
        if (constructor is { IsImplicitlyDeclared: true, Parameters: [], ContainingType.IsValueType: true })
        {
            return DefaultOf(creation.Type);
        }

        if ((run.Domain.Invoke(call) ?? run.Collections.CreateList(call)) is { } known)
        {
            return known;
        }

        return
            run.Sources.Declares(constructor)
            && MatrixType.Of(creation.Type) is null
            && run.Invoker.CanDescend
            && call.Arguments.All(argument => argument.Place is null)
            ? Construct(constructor, Allocate(constructor.ContainingType), Invoker.Passed(call), creation)
            : run.OutsideCode.InvokeOutside(call);
    }

    public Value DefaultOf(ITypeSymbol? type, int depth = 0)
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
            && run.Sources.Declares(named)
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

    public Value Allocate(INamedTypeSymbol type)
    {
        if (type.IsValueType)
        {
            return DefaultOf(type);
        }

        ISymbol[] keys = [.. Members.Stored(type).Where(run.Sources.Declares)];
        var instance = new Instance(type, keys);
        run.Budget.Spend(keys.Length);
        Array.ForEach(keys, key => run.Memory.Write(new(instance, key), DefaultOf(Members.TypeOf(key))));
        return instance;
    }

    /// <summary>Runs a constructor on a new object, and returns the object.</summary>
    public Value Construct(IMethodSymbol constructor, Value self, Value[] arguments, IOperation? call)
    {
        self = Prepare(constructor, self, arguments, call);
        if (run.Invoker.Enter(constructor, call, self, arguments) is (_, { } built))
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
            || (Members.IsPrimaryConstructor(constructor) && run.Sources.BodyOf(constructor, run.Cancellation) is null);
        if (isImplicit && (self is not Instance || inherited?.ContainingType.SpecialType == SpecialType.System_Object))
        {
            return self;
        }

        if (isImplicit && inherited is not null && run.Sources.Declares(inherited) && run.Invoker.CanDescend)
        {
            run.Budget.Spend(1);
            return Construct(inherited, self, [], call);
        }

        Array.ForEach(arguments, run.Memory.Escape);
        ForgetObject(self);
        return run.Memory.Lose(self, Value.Derived);
    }

    /// <summary>
    /// What comes before a constructor's own code: a primary constructor's parameters, and then the initializers.
    /// </summary>
    public Value Prepare(IMethodSymbol constructor, Value self, Value[] arguments, IOperation? call)
    {
        constructor = constructor.OriginalDefinition;
        SyntaxNode? syntax = constructor.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(run.Cancellation);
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
                        reference.GetSyntax(run.Cancellation) is ParameterSyntax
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
            if (run.Sources.InitializerOf(member, run.Cancellation) is { } body)
            {
                self =
                    body.Graph is { } graph && run.Invoker.CanDescend
                        ? run.Invoker.Enter(body, graph, call, self, []).Receiver ?? Value.Derived
                        : WithMember(self, member, Value.Derived);
            }
        }

        return self;
    }

    /// <summary>A static constructor starts from what the initializers have left in the members that it sets.</summary>
    public void PrepareStatics(Body constructor)
    {
        foreach (
            ISymbol member in constructor
                .Owner.ContainingType.GetMembers()
                .Where(member =>
                    member.IsStatic && Members.IsImmutable(member) && constructor.Variables.Touches(member)
                )
        )
        {
            run.Memory.Write(new(member.ContainingType, member), Value.Derived);
        }
    }

    /// <summary>A call of <c>this(…)</c> or <c>base(…)</c>.</summary>
    public Value? Chain(IMethodSymbol constructor, Operand self, Invocation call)
    {
        if (!run.Sources.Declares(constructor))
        {
            return null;
        }

        Value built = Construct(constructor, self.Value, Invoker.Passed(call), call.Operation);
        if (self.Place is { } place)
        {
            run.Memory.Store(place, built);
        }

        return Value.Derived;
    }

    private Value WithMember(Value owner, ISymbol member, Value value)
    {
        if (owner is Composite composite)
        {
            return composite.With(Members.Key(member), value);
        }

        run.Memory.Store(new MemberPlace(owner, Members.Key(member)), value);
        return owner;
    }

    /// <summary>The copy that <c>with</c> starts from, unless the record has a copy constructor of its own.</summary>
    public Instance? Clone(Instance original)
    {
        for (INamedTypeSymbol? type = original.Type; type is { IsRecord: true }; type = type.BaseType)
        {
            if (
                !run.Sources.Declares(type)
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
            run.Memory.Write(new(copy, key), run.Memory.ReadMember(original, key));
        }

        return copy;
    }

    /// <summary>
    /// For an object whose construction goes on in code that is not followed, so that even its readonly members may
    /// change.
    /// </summary>
    public void ForgetObject(Value? value)
    {
        foreach (ISymbol key in (value as Instance)?.Keys.OfType<ISymbol>() ?? [])
        {
            run.Memory.Forget(new MemberPlace(value!, key));
        }
    }
}
