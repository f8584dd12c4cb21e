using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;

namespace Typed.Analyzers.Visiting;

/// <summary>Arrays, the framework's lists, and <c>foreach</c> over either.</summary>
internal sealed class Collections(Interpreter run)
{
    public Value CreateArray(IArrayCreationOperation creation)
    {
        ImmutableArray<int> lengths = [.. creation.DimensionSizes.Select(size => run.Visitor.Evaluate(size).AsCount())];
        IEnumerable<IOperation> Leaves(IOperation part) =>
            part is IArrayInitializerOperation initializer ? initializer.ElementValues.SelectMany(Leaves) : [part];
        Value[]? given = creation.Initializer is null
            ? null
            : [.. Leaves(creation.Initializer).Select(run.Visitor.Evaluate)];
        double count = lengths.Aggregate(1.0, (product, length) => product * length);
        if (
            lengths.IsEmpty
            || lengths.Contains(-1)
            || count > Budget.ArrayLength
            || (given is not null && given.Length != count)
        )
        {
            Array.ForEach(given ?? [], run.Memory.Escape);
            return Value.Derived;
        }

        return NewArray(
            new(
                [
                    .. given
                        ?? Enumerable.Repeat(
                            run.Constructors.DefaultOf((creation.Type as IArrayTypeSymbol)?.ElementType),
                            (int)count
                        ),
                ],
                lengths
            )
        );
    }

    public Value CollectionLiteral(ICollectionExpressionOperation literal)
    {
        // A set drops repeats, and another type may do anything.
        bool keepsOrder =
            literal.Type is IArrayTypeSymbol
            || (
                OutsideCode.IsFramework(literal.Type)
                && literal.Type!.Name is "List" or "ReadOnlySpan" or "IEnumerable" or "IReadOnlyList"
            );
        if (!keepsOrder || !Calls.StartsEmpty(literal) || literal.Elements.Length > Budget.ArrayLength)
        {
            return run.Visitor.Unmodelled(literal);
        }

        foreach (IOperation capacity in literal.ConstructArguments)
        {
            run.Visitor.Evaluate(capacity);
        }

        var items = new List<Value>();
        bool isKnown = true;
        foreach (IOperation element in literal.Elements)
        {
            Value value = run.Visitor.Evaluate((element as ISpreadOperation)?.Operand ?? element);
            Elements? spread = element is ISpreadOperation { ElementConversion.IsIdentity: true }
                ? ContentsOf(value)
                : null;
            isKnown &= element is not ISpreadOperation || spread is not null;
            items.AddRange(spread?.Items ?? [value]);
        }

        return isKnown && items.Count <= Budget.ArrayLength
            ? NewList(items)
            : run.Memory.Lose(new Elements([.. items], []), Value.Derived);
    }

    /// <summary>A new list that is empty, or a copy of a known collection; or null for any other construction.</summary>
    public Value? CreateList(Invocation creation) =>
        !IsOfList(creation.Member)
            ? null
            : creation.Arguments switch
            {
                [] or [{ Value: Integer }] => NewList([]),
                [var source] when ContentsOf(source.Value) is { } contents => NewList(contents.Items),
                _ => null,
            };

    private static bool IsOfList(ISymbol member) =>
        member.ContainingType.Name == "List" && OutsideCode.IsFramework(member);

    private Instance NewList(IReadOnlyList<Value> items) => NewArray(new([.. items], [items.Count]));

    private Instance NewArray(Elements contents)
    {
        var array = new Instance(null, [Instance.Contents]);
        run.Budget.SpendOnEntries(contents.Items.Length);
        run.Memory.Write(new(array, Instance.Contents), contents);
        return array;
    }

    public Elements? ContentsOf(Value? array) =>
        array is Instance { HasEscaped: false } instance
            ? run.State[new(instance, Instance.Contents)] as Elements
            : null;

    /// <summary>The position of an element, or −1 if it is not known or is outside the array.</summary>
    private static int Offset(Elements contents, Value[] indices)
    {
        int offset = indices.Length == contents.Lengths.Length ? 0 : -1;
        for (int k = 0; k < indices.Length && offset >= 0; k++)
        {
            offset =
                indices[k].AsCount() is >= 0 and var index && index < contents.Lengths[k]
                    ? (offset * contents.Lengths[k]) + index
                    : -1;
        }

        return offset;
    }

    public Value ReadElement(ElementPlace element)
    {
        if (ContentsOf(element.Array) is not { } contents)
        {
            return Value.Combining(element.Array);
        }

        return Offset(contents, element.Indices) is >= 0 and var offset
            ? contents.Items[offset]
            : run.Memory.Lose(contents, Value.Derived);
    }

    public void WriteElement(ElementPlace element, Value value)
    {
        if (ContentsOf(element.Array) is { } contents && Offset(contents, element.Indices) is >= 0 and var offset)
        {
            run.Budget.SpendOnEntries(contents.Items.Length / Budget.EntriesPerStep);
            run.Memory.Write(
                new(element.Array, Instance.Contents),
                contents with
                {
                    Items = contents.Items.SetItem(offset, value),
                }
            );
            return;
        }

        run.Memory.Escape(element.Array);
        run.Memory.Escape(value);
    }

    /// <summary>
    /// The members that read a known collection, and those that the graph's <c>foreach</c> calls; or null for any
    /// other.
    /// </summary>
    public Value? InvokeOnCollection(Invocation call)
    {
        if (
            call is
            {
                Member: { Name: "Range", ContainingType.Name: "Enumerable" },
                Arguments: [
                    { Value: Integer start },
                    { Value: Integer { Known: >= 0 and <= Budget.ArrayLength } count },
                ]
            }
        )
        {
            return NewArray(
                new(
                    [.. Enumerable.Range(0, (int)count.Known).Select(k => new Integer(start.Known + k))],
                    [(int)count.Known]
                )
            );
        }

        if (
            call.Member is { Name: "ToArray" or "ToList", ContainingType.Name: "Enumerable" or "List" }
            && ContentsOf(call.Operands.First().Value) is { Lengths.Length: 1 } copied
        )
        {
            return NewList(copied.Items);
        }

        if (call.Receiver?.Value is not Instance { Type: null } receiver)
        {
            return null;
        }

        if (run.State[new(receiver, Instance.Source)] is { } source)
        {
            return Enumerate(call.Member.Name, receiver, source);
        }

        return (ContentsOf(receiver), call.Member.Name, call.Arguments) switch
        {
            ({ } contents, "Length" or "Count", []) => new Integer(contents.Items.Length),
            ({ } contents, "GetLength", [{ Value: Integer { Known: >= 0 } axis }])
                when axis.Known < contents.Lengths.Length => new Integer(contents.Lengths[(int)axis.Known]),
            (not null, "this[]", [var index]) when call.Member is IPropertySymbol { ReturnsByRef: false } =>
                ReadElement(new(receiver, [index.Value])),
            ({ Items.Length: < Budget.ArrayLength } contents, "Add", [var item]) when IsOfList(call.Member) => Append(
                receiver,
                contents,
                item.Value
            ),
            (not null, "GetEnumerator", []) when call.Operation.IsImplicit => NewEnumerator(receiver),
            _ => null,
        };
    }

    /// <summary>
    /// The queries that run a function on every element of a known collection, there and then; or null for any other.
    /// </summary>
    public Value? InvokeQuery(Invocation call)
    {
        if (
            call.Member
                is not {
                    Name: "Select" or "Sum" or "Max" or "Min" or "Average" or "ForEach",
                    ContainingType.Name: "Enumerable" or "Array" or "List"
                }
            || call.Operands.Select(operand => operand.Value).ToArray()
                is not [var source, Closure { Method.Parameters.Length: 1 } function]
            || ContentsOf(source) is not { Lengths: [var count and > 0 and <= Budget.Turns] }
            || !Deferral.RunsAtOnce(call.Operation)
        )
        {
            return null;
        }

        var results = new List<Value>();
        for (int k = 0; k < count && !run.State.IsDead; k++)
        {
            if (
                ContentsOf(source) is null
                || run.Closures.InvokeDelegate(function, call.Operation, [ReadElement(new(source, [new Integer(k)]))])
                    is not { } result
            )
            {
                results.ForEach(run.Memory.Escape);
                return null;
            }

            results.Add(result);
        }

        return call.Member.Name == "Select"
            ? NewList(results)
            : run.Memory.Lose(new Elements([.. results], []), Value.Derived);
    }

    private Value Append(Instance list, Elements contents, Value item)
    {
        run.Budget.SpendOnEntries(contents.Items.Length / Budget.EntriesPerStep);
        run.Memory.Write(
            new(list, Instance.Contents),
            new Elements(contents.Items.Add(item), [contents.Items.Length + 1])
        );
        return Value.Derived;
    }

    private Instance NewEnumerator(Instance collection)
    {
        var enumerator = new Instance(null, [Instance.Source, Instance.Position]);
        run.Memory.Write(new(enumerator, Instance.Source), collection);
        run.Memory.Write(new(enumerator, Instance.Position), new Integer(-1));
        return enumerator;
    }

    private Value Enumerate(string member, Instance enumerator, Value source)
    {
        var position = new Cell(enumerator, Instance.Position);
        if (member is not ("MoveNext" or "Current"))
        {
            return Value.Derived;
        }

        if (ContentsOf(source) is not { } contents || run.State[position] is not Integer { Known: var index })
        {
            return run.Memory.Lose(ContentsOf(source) ?? Value.Derived, Value.Derived);
        }

        if (member == "Current")
        {
            return contents.Items.ElementAtOrDefault((int)index) ?? Value.Derived;
        }

        run.Memory.Write(position, new Integer(index + 1));
        return new Truth(index + 1 < contents.Items.Length);
    }
}
