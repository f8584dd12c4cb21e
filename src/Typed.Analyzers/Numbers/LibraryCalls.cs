using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Contracts;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;
using Typed.CompilerServices;
using Typed.Declarations;
using Typed.Rules;

namespace Typed.Analyzers.Numbers;

/// <summary>Typed's own members, which say what they compute in an attribute.</summary>
internal sealed class LibraryCalls(Interpreter run)
{
    private readonly SystemCalls _systems = new(run);
    private readonly DiagramCalls _diagrams = new(run);

    /// <summary>A member's result, or null if it has no attribute that gives one.</summary>
    public Value? InvokeLibrary(Invocation call)
    {
        if (
            call.Member is IPropertySymbol property
            && run.Sources.Files.Read(property, run.Sources.Compilation.Assembly, run.Cancellation) is { } file
        )
        {
            return Value.Of(file.Value);
        }

        if (Attributes.IsSystemFactory(call.Member))
        {
            return SystemCalls.Created(call);
        }

        if (Attributes.Computes(call.Member) is not { } operation)
        {
            return null;
        }

        if (OperandChecks.Find(operation, call) is { } fault)
        {
            run.Findings.Report(fault, call.Operation);
            return Value.Derived;
        }

        Value? result = operation switch
        {
            Operation.Entries => FromEntries(call),
            Operation.Function => FromFunction(call),
            Operation.Parse => FromText(call),
            _ when DiagramCalls.Handles(operation) => _diagrams.Invoke(operation, call),
            _ when SystemCalls.Handles(operation) => _systems.Invoke(operation, call),
            _ => LibraryValues.Compute(operation, call),
        };
        run.Budget.SpendOnEntries(LibraryValues.Cost(operation, call, result ?? Value.Derived));
        return result;
    }

    public Value MatrixLiteral(ICollectionExpressionOperation literal, MatrixType shape)
    {
        if (literal.Elements.IsEmpty || literal.Elements.Any(element => element is ISpreadOperation))
        {
            return run.Memory.Lose(run.Visitor.Unmodelled(literal), Value.Derived);
        }

        // A temporary that holds an element has the element's syntax.
        Operand[] elements = [.. literal.Elements.Select(run.Visitor.OperandOf)];
        run.Budget.SpendOnEntries(elements.Length);
        if (shape.Columns is null)
        {
            foreach (
                Operand element in elements.Where(element =>
                    element.Value is Number { Known: { Radius: 0, IsFinite: false } }
                )
            )
            {
                run.Findings.Report(
                    new(
                        DiagnosticIds.NotFinite,
                        Causes.Told(Wording.NotFinite(element.Value.AsNumber().Value), element.Value),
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

    private Value FromText(Invocation call)
    {
        if (call.Arguments is not [{ Value: KnownText text } source, ..])
        {
            return Value.Combining([.. call.Arguments.Select(argument => argument.Value)]);
        }

        TextReading reading = run.Sources.Files.Parse(text.Known, call.Operation, source.Expression.Syntax);
        if (reading.Fault is { } sentence)
        {
            run.Findings.Report(new(reading.FaultId, sentence, source.Expression.Syntax, []), call.Operation);
        }

        return Value.Of(reading.Value);
    }

    /// <summary>From an array of rank two; or from a span, after any counts of a matrix.</summary>
    private Value FromEntries(Invocation call)
    {
        if (call.Arguments is not [.., var source] || run.Collections.ContentsOf(source.Value) is not { } contents)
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
            run.Findings.Report(misfit, call.Operation);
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
            return run.OutsideCode.InvokeOutside(call);
        }

        (int rows, int columns) = call.Arguments is [var down, var across, _]
            ? (down.Value.AsCount(), across.Value.AsCount())
            : DeclaredCounts(call);
        bool isFollowed = function is Closure && (long)rows * columns <= Budget.ArrayLength;
        KnownNumber Entry(int i, int j)
        {
            Value? entry = isFollowed
                ? run.Closures.InvokeDelegate((Closure)function, call.Operation, [new Integer(i), new Integer(j)])
                : null;
            isFollowed = entry is not null;
            return entry?.AsNumber() ?? KnownNumber.Unknown;
        }

        KnownMatrix? matrix = KnownMatrix.Create(rows, columns, Entry);
        run.Memory.Escape(isFollowed && matrix is not null ? Value.Derived : function);
        return Value.Of(matrix?.Fitting(MatrixType.Of(call.Operation.Type)));
    }

    /// <summary>The rows and columns of a call's result, where its type fixes both; or zeros.</summary>
    private static (int Rows, int Columns) DeclaredCounts(Invocation call) =>
        KnownMatrix.Filled(call.Operation.Type, (_, _) => default) is { } matrix
            ? (matrix.Rows, matrix.Columns)
            : (0, 0);
}
