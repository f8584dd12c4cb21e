using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Interpretation;

namespace Typed.Analyzers.Units;

/// <summary>Follows calls into the project's own methods, local functions and lambdas, with the units of their arguments.</summary>
internal sealed class ProjectCalls(Inference inference)
{
    private const int Deepest = 6;

    private readonly DeclaredUnits _declared = inference.Project.Declared;
    private readonly Stack<Activation> _active = new();
    private readonly Dictionary<IOperation, HashSet<ISymbol>> _changed = [];
    private readonly Dictionary<IOperation, ILocalFunctionOperation[]> _localFunctions = [];

    private Storage Storage => inference.Storage;

    /// <summary>Walks the member that is being checked.</summary>
    public void Enter(Body body)
    {
        if (body.Root is ISymbolInitializerOperation initializer)
        {
            Storage.Write(new(body.Owner), inference.Expressions.Measure(initializer.Value));
        }
        else
        {
            Run(body.Owner, body.Root);
        }
    }

    /// <summary>Walks a constructor for what it leaves in the fields, unless it is running already.</summary>
    public bool Construct(Body constructor) =>
        CanFollow(constructor.Owner) && Run(constructor.Owner, constructor.Root) is not null;

    /// <summary>Checks a lambda or a local function by itself, as it may run at any later time.</summary>
    public void CheckNested(IMethodSymbol function, IBlockOperation? code)
    {
        if (code is null || !CanFollow(function))
        {
            return;
        }

        Trail before = Storage.Trail;
        Storage.Trail = new(new(before.Values));
        HashSet<ISymbol> changed = ChangedIn(RootOf(code));
        Storage.Trail.Forget(symbol => changed.Contains(symbol) && _declared.Of(symbol) is null);
        foreach (IParameterSymbol parameter in function.Parameters)
        {
            Storage.Trail.Values.Remove(new(parameter));
        }

        Run(function, code);
        Storage.Trail = before;
        before.Forget(function.MethodKind == MethodKind.AnonymousFunction ? ChangedIn(code).Contains : _ => false);
    }

    public Quantity? Delegate(IOperation target)
    {
        if (target is IAnonymousFunctionOperation lambda)
        {
            CheckNested(lambda.Symbol, lambda.Body);
            return new Function(lambda.Symbol, lambda.Body);
        }

        return target is IMethodReferenceOperation { Method: { IsExtensionMethod: false } method }
            ? new Function(method, null)
            : null;
    }

    public void Return(Measured? value)
    {
        if (_active.Count == 0)
        {
            return;
        }

        Activation current = _active.Peek();
        if (value is { } returned)
        {
            inference.Judge.Require(
                returned,
                _declared.Of(current.Method),
                current.Method is IMethodSymbol { MethodKind: MethodKind.AnonymousFunction }
                    ? "The result"
                    : $"The result of {(current.Method as IMethodSymbol)?.AssociatedSymbol?.Name ?? current.Method.Name}"
            );
            current.Results.Add(returned);
        }

        current.End = Trail.Meet(current.End, Storage.Trail.Copy());
        Storage.Trail.HasEnded = true;
    }

    /// <summary>What a function that is passed to the library returns for some arguments, each where it can be reported.</summary>
    public IEnumerable<Measured> Results(Function function, Quantity?[] given, IOperation site)
    {
        Argument[] arguments =
        [
            .. function.Method.Parameters.Zip(given, (parameter, value) => new Argument(parameter, new(site, value))),
        ];
        Require(arguments);
        if (_declared.Of(function.Method) is { } declared)
        {
            return [new(site, declared)];
        }

        return (Follow(function, arguments, site, Storage.Self) ?? []).Select(result =>
            TypedCode.DeclarationAround(result.Expression.Syntax) == TypedCode.DeclarationAround(site.Syntax)
                ? result
                : result with
                {
                    Expression = site,
                }
        );
    }

    /// <summary>A use of a member that is neither the library's nor a function of numbers.</summary>
    public Quantity? Call(IOperation operation, ISymbol member, Measured? receiver, Argument[] arguments)
    {
        Function? function = (member, receiver?.Value) switch
        {
            (IMethodSymbol { MethodKind: MethodKind.DelegateInvoke }, var target) => target as Function,
            (IMethodSymbol method, _) => new(method, null),
            (IPropertySymbol { GetMethod: { } getter }, _) => new(getter, null),
            _ => null,
        };
        Require(arguments);
        if (OverItems(member, receiver, arguments) is { } item)
        {
            return item;
        }

        ISymbol? self =
            member is IMethodSymbol { MethodKind: MethodKind.Constructor } && operation is IObjectCreationOperation
                ? member
            : member is IMethodSymbol { MethodKind: MethodKind.DelegateInvoke } ? Storage.Self
            : Storage.OwnerOf(receiver?.Expression, member);
        bool isInitializer =
            operation is IInvocationOperation && member is IMethodSymbol { MethodKind: MethodKind.Constructor };
        List<Measured>? results = function is null
            ? null
            : Follow(function, arguments, operation, isInitializer ? Storage.Self : self);
        if (results is null && member is IPropertySymbol)
        {
            return Storage.SlotOf(operation) is { } slot
                ? Storage.Read(slot)
                : _declared.Of(member) ?? Storage.Unknown(operation.Type);
        }

        if (results is null && (function is null || inference.Project.Sources.Declares(member)))
        {
            Storage.Trail.Forget(symbol =>
                symbol is IFieldSymbol or IPropertySymbol
                || (
                    member is IMethodSymbol { MethodKind: MethodKind.LocalFunction }
                    && ChangedIn(RootOf(operation)).Contains(symbol)
                )
            );
        }

        return _declared.Of(function?.Method ?? member)
            ?? (
                results is { Count: > 0 } && function is { Method.IsAsync: false }
                    ? results.Select(result => Quantity.Kept(result.Value)).Aggregate(Quantity.Either)
                    : null
            );
    }

    private static IOperation RootOf(IOperation operation) =>
        operation.Parent is { } parent ? RootOf(parent) : operation;

    private HashSet<ISymbol> ChangedIn(IOperation code) =>
        _changed.TryGetValue(code, out HashSet<ISymbol>? known) ? known : _changed[code] = Captures.ChangedIn(code);

    private bool CanFollow(ISymbol method) =>
        inference.HasStepsLeft
        && _active.Count <= Deepest
        && !_active.Any(running => SymbolEqualityComparer.Default.Equals(running.Method, method));

    private void Require(Argument[] arguments)
    {
        foreach (Argument argument in arguments.Where(argument => argument.Parameter.RefKind != RefKind.Out))
        {
            Storage.Observer?.Invoke(argument.Parameter, argument.Operand.Value);
            inference.Judge.Require(argument.Operand, _declared.Of(argument.Parameter), argument.Parameter.Name);
        }
    }

    /// <summary>What the framework's methods on a list give, and need. In <c>states.Max(x => …)</c>, the lambda gets the list's items.</summary>
    private Quantity? OverItems(ISymbol member, Measured? receiver, Argument[] arguments)
    {
        if ((receiver?.Value, member.Name, arguments) is (Sequence own, "Add", [var added]))
        {
            inference.Judge.Require(
                added.Operand,
                own.Item,
                $"An item of {Sentences.Quote(receiver!.Value.Expression.Syntax)}"
            );
        }

        if (
            member.ContainingType.Name != nameof(Enumerable)
            || arguments is not [{ Operand: { Value: Sequence list } source }, ..]
        )
        {
            return null;
        }

        if (
            arguments
                is [_, { Operand: { Value: Function { Code: not null, Method.Parameters: [var item] } function } use }]
            && SymbolEqualityComparer.Default.Equals(DeclaredUnits.ItemOf(source.Expression.Type), item.Type)
        )
        {
            Follow(function, [new(item, use with { Value = list.Item })], use.Expression, Storage.Self);
        }

        return arguments.Length == 1 && member.Name is "Max" or "Min" or "Sum" or "Average" or "First" or "Last"
            ? list.Item
            : null;
    }

    private IOperation? CodeOf(Function function)
    {
        IMethodSymbol method = function.Method.OriginalDefinition;
        if (
            function.Code is not null
            || method.IsAbstract
            || method.IsVirtual
            || (method.IsOverride && !method.ContainingType.IsSealed)
        )
        {
            return function.Code;
        }

        return method.MethodKind == MethodKind.LocalFunction
            ? LocalFunctionIn(_active.Select(running => RootOf(running.Code)).Distinct(), method)
            : inference.Project.Sources.BodyOf(method, inference.Cancellation)?.Root;
    }

    private IBlockOperation? LocalFunctionIn(IEnumerable<IOperation> roots, IMethodSymbol method) =>
        roots
            .SelectMany(root =>
                _localFunctions.TryGetValue(root, out ILocalFunctionOperation[]? known)
                    ? known
                    : _localFunctions[root] = [.. root.Descendants().OfType<ILocalFunctionOperation>()]
            )
            .FirstOrDefault(function => SymbolEqualityComparer.Default.Equals(function.Symbol, method))
            ?.Body;

    /// <summary>What a function's code returns, or null if it cannot be followed.</summary>
    private List<Measured>? Follow(Function function, Argument[] arguments, IOperation site, ISymbol? self)
    {
        IMethodSymbol method = function.Method.OriginalDefinition;
        if (!CanFollow(method) || CodeOf(function) is not { } code)
        {
            return null;
        }

        foreach (IParameterSymbol parameter in method.Parameters)
        {
            Quantity? value = arguments
                .FirstOrDefault(argument => argument.Parameter.Ordinal == parameter.Ordinal)
                ?.Operand.Value;
            Storage.Write(new(parameter), new(site, _declared.Of(parameter) is null ? value : null));
        }

        ((SyntaxNode, IMethodSymbol)? call, ISymbol? caller) = (inference.Judge.Call, Storage.Self);
        bool isElsewhere = TypedCode.DeclarationAround(code.Syntax) != TypedCode.DeclarationAround(site.Syntax);
        (inference.Judge.Call, Storage.Self) = (call ?? (isElsewhere ? (site.Syntax, method) : null), self);
        List<Measured> results = Run(method, code);
        (inference.Judge.Call, Storage.Self) = (call, caller);
        return results;
    }

    private List<Measured> Run(ISymbol method, IOperation code)
    {
        var activation = new Activation(method, code);
        _active.Push(activation);
        inference.Expressions.Visit(code);
        _active.Pop();

        // Code that only throws says nothing of what follows it.
        Storage.Trail = Trail.Meet(activation.End, Storage.Trail);
        Storage.Trail.HasEnded = false;
        return activation.Results;
    }

    private sealed record Activation(ISymbol Method, IOperation Code)
    {
        public List<Measured> Results { get; } = [];

        public Trail? End { get; set; }
    }
}
