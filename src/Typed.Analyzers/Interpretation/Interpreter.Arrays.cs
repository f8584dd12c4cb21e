using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;

namespace Typed.Analyzers.Interpretation;

// Arrays, the framework's collections that a literal builds, and foreach over either.
internal sealed partial class Interpreter
{
    private Value CreateArray(IArrayCreationOperation creation)
    {
        ImmutableArray<int> lengths = [.. creation.DimensionSizes.Select(size => Evaluate(size).AsCount())];
        IEnumerable<IOperation> Leaves(IOperation part) =>
            part is IArrayInitializerOperation initializer ? initializer.ElementValues.SelectMany(Leaves) : [part];
        Value[]? given = creation.Initializer is null ? null : [.. Leaves(creation.Initializer).Select(Evaluate)];
        double count = lengths.Aggregate(1.0, (product, length) => product * length);
        if (
            lengths.IsEmpty
            || lengths.Contains(-1)
            || count > Budget.ArrayLength
            || (given is not null && given.Length != count)
        )
        {
            Array.ForEach(given ?? [], Escape);
            return Value.Derived;
        }

        return NewArray(
            new(
                [
                    .. given
                        ?? Enumerable.Repeat(DefaultOf((creation.Type as IArrayTypeSymbol)?.ElementType), (int)count),
                ],
                lengths
            )
        );
    }

    private Value CollectionLiteral(ICollectionExpressionOperation literal)
    {
        // A set drops repeats, and another type may do anything.
        bool keepsOrder =
            literal.Type is IArrayTypeSymbol
            || (
                IsFramework(literal.Type)
                && literal.Type!.Name is "List" or "ReadOnlySpan" or "IEnumerable" or "IReadOnlyList"
            );
        return
            keepsOrder
            && !literal.Elements.Any(element => element is ISpreadOperation)
            && literal.Elements.Length <= Budget.ArrayLength
            ? NewArray(new([.. literal.Elements.Select(Evaluate)], [literal.Elements.Length]))
            : Unmodelled(literal);
    }

    private Instance NewArray(Elements contents)
    {
        var array = new Instance(null, [Instance.Contents]);
        _budget.SpendOnEntries(contents.Items.Length);
        Write(new(array, Instance.Contents), contents);
        return array;
    }

    private Elements? ContentsOf(Value? array) =>
        array is Instance { HasEscaped: false } instance ? _state[new(instance, Instance.Contents)] as Elements : null;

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

    private Value ReadElement(ElementPlace element)
    {
        if (ContentsOf(element.Array) is not { } contents)
        {
            return Value.Combining(element.Array);
        }

        return Offset(contents, element.Indices) is >= 0 and var offset
            ? contents.Items[offset]
            : Lose(contents, Value.Derived);
    }

    private void WriteElement(ElementPlace element, Value value)
    {
        if (ContentsOf(element.Array) is { } contents && Offset(contents, element.Indices) is >= 0 and var offset)
        {
            _budget.SpendOnEntries(contents.Items.Length / Budget.EntriesPerStep);
            Write(
                new(element.Array, Instance.Contents),
                contents with
                {
                    Items = contents.Items.SetItem(offset, value),
                }
            );
            return;
        }

        Escape(element.Array);
        Escape(value);
    }

    /// <summary>
    /// The members that read a known collection, and those that the graph's <c>foreach</c> calls; or null for any
    /// other.
    /// </summary>
    private Value? InvokeOnCollection(Invocation call)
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

        if (call.Receiver?.Value is not Instance { Type: null } receiver)
        {
            return null;
        }

        if (_state[new(receiver, Instance.Source)] is { } source)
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
            (not null, "GetEnumerator", []) when call.Operation.IsImplicit => NewEnumerator(receiver),
            _ => null,
        };
    }

    /// <summary>
    /// The queries that run a function on every element of a known collection, there and then; or null for any other.
    /// </summary>
    private Value? InvokeQuery(Invocation call)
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

        for (int k = 0; k < count && !_state.IsDead; k++)
        {
            if (
                ContentsOf(source) is null
                || InvokeDelegate(function, call.Operation, [ReadElement(new(source, [new Integer(k)]))])
                    is not { } result
            )
            {
                return null;
            }

            Escape(result);
        }

        return Value.Derived;
    }

    private Instance NewEnumerator(Instance collection)
    {
        var enumerator = new Instance(null, [Instance.Source, Instance.Position]);
        Write(new(enumerator, Instance.Source), collection);
        Write(new(enumerator, Instance.Position), new Integer(-1));
        return enumerator;
    }

    private Value Enumerate(string member, Instance enumerator, Value source)
    {
        var position = new Cell(enumerator, Instance.Position);
        if (member is not ("MoveNext" or "Current"))
        {
            return Value.Derived;
        }

        if (ContentsOf(source) is not { } contents || _state[position] is not Integer { Known: var index })
        {
            return Lose(ContentsOf(source) ?? Value.Derived, Value.Derived);
        }

        if (member == "Current")
        {
            return contents.Items.ElementAtOrDefault((int)index) ?? Value.Derived;
        }

        Write(position, new Integer(index + 1));
        return new Truth(index + 1 < contents.Items.Length);
    }
}
