using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Contracts;
using Typed.Analyzers.Evaluation;
using Typed.CompilerServices;
using Typed.Declarations;
using Typed.Rules;

namespace Typed.Analyzers.Interpretation;

// Typed's own members, which say what they compute in an attribute.
internal sealed partial class Interpreter
{
    /// <summary>A member's result, or null if it has no attribute that gives one.</summary>
    private Value? InvokeLibrary(Invocation call)
    {
        if (
            call.Member is IPropertySymbol property
            && _sources.Files.Read(property, _sources.Compilation.Assembly, Cancellation) is { } file
        )
        {
            return Value.Of(file.Value);
        }

        if (Attributes.IsSystemFactory(call.Member))
        {
            return new SystemValue(
                call.Arguments.Where(argument => MatrixType.Of(argument.Parameter?.Type) is not null)
                    .ToImmutableDictionary(
                        argument => argument.Parameter!.Name,
                        argument => CallContracts.SystemMatrix(call, argument)
                    )
            )
            {
                IsDiscrete = Attributes.IsInDiscreteTime(call.Member),
            };
        }

        if (Attributes.Computes(call.Member) is not { } operation)
        {
            return null;
        }

        if (OperandChecks.Find(operation, call) is { } fault)
        {
            Report(fault, call.Operation);
            return Value.Derived;
        }

        Value result = operation switch
        {
            Operation.Entries => FromEntries(call),
            Operation.Function => FromFunction(call),
            Operation.Polynomials or Operation.Roots or Operation.Pid => FromTransferFunction(operation, call),
            _ => LibraryValues.Compute(operation, call),
        };
        _budget.SpendOnEntries(LibraryValues.Cost(operation, call, result));
        return result;
    }

    private Value MatrixLiteral(ICollectionExpressionOperation literal, MatrixType shape)
    {
        if (literal.Elements.IsEmpty || literal.Elements.Any(element => element is ISpreadOperation))
        {
            return Lose(Unmodelled(literal), Value.Derived);
        }

        // A temporary that holds an element has the element's syntax.
        Operand[] elements = [.. literal.Elements.Select(OperandOf)];
        _budget.SpendOnEntries(elements.Length);
        if (shape.Columns is null)
        {
            foreach (
                Operand element in elements.Where(element =>
                    element.Value is Number { Known: { Radius: 0, IsFinite: false } }
                )
            )
            {
                Report(
                    new(
                        DiagnosticIds.NotFinite,
                        Wording.NotFinite(element.Value.AsNumber().Value),
                        element.Expression.Syntax,
                        [element.Expression.Syntax.GetLocation()]
                    ),
                    element.Expression
                );
            }

            return Value.Of(
                KnownMatrix
                    .Create(
                        elements.Length,
                        1,
                        (i, _) => elements[i].Value.AsNumber(),
                        (i, _) => elements[i].Expression.Syntax.GetLocation()
                    )
                    ?.Fitting(shape)
            );
        }

        KnownMatrix?[] rows = [.. elements.Select(element => element.Matrix)];
        int columns = rows.FirstOrDefault(row => row is not null)?.Rows ?? 0;
        return rows.Any(row => row is not null && row.Rows != columns)
            ? Value.Derived
            : Value.Of(
                KnownMatrix
                    .Create(
                        rows.Length,
                        columns,
                        (i, j) => rows[i]?[j, 0] ?? KnownNumber.Unknown,
                        (i, j) => rows[i]?.Locate(j, 0)
                    )
                    ?.Fitting(shape)
            );
    }

    /// <summary>From an array of rank two; or from a span, after any counts of a matrix.</summary>
    private Value FromEntries(Invocation call)
    {
        if (call.Arguments is not [.., var source] || ContentsOf(source.Value) is not { } contents)
        {
            return Value.Derived;
        }

        (int rows, int columns) =
            call.Arguments.Count == 3 ? (call.Arguments[0].Value.AsCount(), call.Arguments[1].Value.AsCount())
            : contents.Lengths.Length == 1 && MatrixType.Of(call.Operation.Type) is { Columns: not null }
                ? DeclaredCounts(call)
            : (contents.Lengths[0], contents.Lengths.ElementAtOrDefault(1) + (contents.Lengths.Length == 1 ? 1 : 0));
        if (OperandChecks.Misfit(call, rows, columns) is { } misfit)
        {
            Report(misfit, call.Operation);
            return Value.Derived;
        }

        IOperation[] written =
        [
            .. source
                .Expression.Descendants()
                .OfType<IArrayInitializerOperation>()
                .SelectMany(row => row.ElementValues)
                .Where(entry => entry is not IArrayInitializerOperation),
        ];
        Location? Locate(int i, int j) =>
            written.Length == contents.Items.Length ? written[(i * columns) + j].Syntax.GetLocation() : null;
        return (long)rows * columns == contents.Items.Length
            ? Value.Of(
                KnownMatrix
                    .Create(rows, columns, (i, j) => contents.Items[(i * columns) + j].AsNumber(), Locate)
                    ?.Fitting(MatrixType.Of(call.Operation.Type))
            )
            : Value.Derived;
    }

    /// <summary>Calls the function for each entry, by rows, as the run time does.</summary>
    private Value FromFunction(Invocation call)
    {
        if (call.Arguments is not [.., { Value: var function }])
        {
            return InvokeOutside(call);
        }

        (int rows, int columns) = call.Arguments is [var down, var across, _]
            ? (down.Value.AsCount(), across.Value.AsCount())
            : DeclaredCounts(call);
        bool isFollowed = function is Closure && (long)rows * columns <= Budget.ArrayLength;
        KnownNumber Entry(int i, int j)
        {
            Value? entry = isFollowed
                ? InvokeDelegate((Closure)function, call.Operation, [new Integer(i), new Integer(j)])
                : null;
            isFollowed = entry is not null;
            return entry?.AsNumber() ?? KnownNumber.Unknown;
        }

        KnownMatrix? matrix = KnownMatrix.Create(rows, columns, Entry);
        Escape(isFollowed && matrix is not null ? Value.Derived : function);
        return Value.Of(matrix?.Fitting(MatrixType.Of(call.Operation.Type)));
    }

    /// <summary>The rows and columns of a call's result, where its type fixes both; or zeros.</summary>
    private static (int Rows, int Columns) DeclaredCounts(Invocation call) =>
        KnownMatrix.Filled(call.Operation.Type, (_, _) => default) is { } matrix
            ? (matrix.Rows, matrix.Columns)
            : (0, 0);
}
