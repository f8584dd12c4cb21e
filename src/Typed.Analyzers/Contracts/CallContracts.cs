using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;
using Typed.Declarations;

namespace Typed.Analyzers.Contracts;

/// <summary>The arguments of one call, and the contracts on its parameters.</summary>
internal sealed class CallContracts(Invocation call)
{
    private readonly Dictionary<string, Subject?> _subjects = [];
    private readonly Verdicts _verdicts = new();

    public static bool AppliesTo(ISymbol member) =>
        Demands(member, "NeedsStableAttribute").Any()
        || Demands(member, "NeedsStabilizableAttribute").Any()
        || Attributes.IsSystemFactory(member)
        || Demands(member, "NeedsSingleLoopAttribute").Any()
        || Attributes.Computes(member) is not null
        || Attributes.Find(member, "ShapeAttribute") is not null
        || ((member as IMethodSymbol)?.Parameters ?? (member as IPropertySymbol)?.Parameters ?? []).Any(parameter =>
            Contract.Of(parameter).Any()
            || Demands(parameter, "ConjugatePairsAttribute").Any()
            || Demands(parameter, "InfiniteIfStableAttribute").Any()
            || Demands(parameter, "PositiveNumberAttribute").Any()
            || Demands(parameter, "AtMostAttribute").Any()
            || Attributes.Find(parameter, "ShapeAttribute") is not null
        );

    /// <summary>
    /// A matrix that a factory is given. One that is left out is zero, and takes any dynamic size from the others.
    /// </summary>
    public static KnownMatrix? SystemMatrix(Invocation factory, Operand argument)
    {
        if (argument.Value is not Null)
        {
            return argument.Matrix;
        }

        int Size(ITypeSymbol? dimension) =>
            (
                from other in factory.Arguments
                let shape = MatrixType.Of(other.Parameter?.OriginalDefinition.Type)
                let matrix = (other.Value as MatrixValue)?.Known
                where shape is not null && matrix is not null
                select shape.Rows.Name == dimension?.Name ? matrix.Rows
                : shape.Columns?.Name == dimension?.Name ? matrix.Columns
                : 0
            ).FirstOrDefault(size => size > 0);
        var own = MatrixType.Of(argument.Parameter?.OriginalDefinition.Type);
        return KnownMatrix.Filled(argument.Parameter?.Type, (_, _) => default)
            ?? KnownMatrix.Create(Size(own?.Rows), Size(own?.Columns), (_, _) => default);
    }

    public Verdicts Check()
    {
        _verdicts.Add(OperandChecks.Sizes(call));
        if (_verdicts.HasFault)
        {
            return _verdicts;
        }

        double tolerance =
            call.Named("tolerance") is not { } given ? 0
            : given.Value.AsNumber() is { IsFinite: true } known ? known.Value + known.Radius
            : double.NaN;
        IEnumerable<(Operand Argument, Contract Contract)> contracts =
            from argument in call.Arguments
            from contract in Contract.Of(argument.Parameter)
            where argument.Parameter!.RefKind != RefKind.Out && !IsOwnDefault(argument)
            orderby contract.Rule.IsAdvice, contract.Others.Length, argument.Parameter!.Ordinal
            select (argument, contract);
        foreach ((Operand argument, Contract contract) in contracts)
        {
            // Reachability is beside the point for a system that is refused, or has no input. Elsewhere null means no
            // matrix.
            bool isLeftOut = argument.Value is Null;
            if (
                contract.Rule.IsAdvice
                    ? _verdicts.HasFault || isLeftOut
                    : isLeftOut && !Attributes.IsSystemFactory(call.Member)
            )
            {
                continue;
            }

            string name = argument.Parameter!.Name;
            Subject? subject = Subject(name);
            Subject?[] others = [.. contract.Others.Select(Subject)];
            Verdict verdict =
                isLeftOut && subject is null && contract.Rule.HoldsForZero
                    ? Verdict.Proven
                    : contract.Rule.Judge(subject, others, tolerance);
            _verdicts.Add(
                verdict,
                contract.Rule,
                subject?.Rules.Name ?? name,
                argument.Expression.Syntax,
                [subject, .. others]
            );
        }

        new SystemContracts(call, _verdicts).Check();
        return _verdicts;
    }

    public static IEnumerable<AttributeData> Demands(ISymbol? symbol, string name) =>
        symbol?.GetAttributes().Where(attribute => DimensionDeclaration.IsNamed(attribute, name, "Typed.Contracts"))
        ?? [];

    /// <summary>
    /// The <c>default</c> of an optional matrix in a user's method stands for "not given", and the method replaces it.
    /// </summary>
    private bool IsOwnDefault(Operand argument) =>
        argument.Expression.Parent is IArgumentOperation { ArgumentKind: ArgumentKind.DefaultValue }
        && !MatrixType.IsInTyped(call.Member.ContainingType);

    private Subject? Subject(string name)
    {
        if (
            !_subjects.TryGetValue(name, out Subject? subject)
            && call.Named(name) is { Parameter: { } parameter } argument
        )
        {
            KnownMatrix? value =
                Attributes.IsSystemFactory(call.Member) ? SystemMatrix(call, argument)
                : argument.Value is Null ? null
                : argument.Matrix;
            _subjects[name] = subject = Contracts.Subject.Of(
                CallerName(name) ?? name,
                value,
                MatrixType.Of(parameter.Type) is null ? argument.Type : parameter.Type
            );
        }

        return subject;
    }

    /// <summary>A guard names its argument as the caller wrote it, at run time and so here too.</summary>
    private string? CallerName(string parameter) =>
        call
            .Arguments.Where(argument =>
                Attributes.Find(
                    argument.Parameter,
                    "CallerArgumentExpressionAttribute",
                    "System.Runtime.CompilerServices"
                )
                    is { } attribute
                && Equals(Attributes.Argument(attribute, 0), parameter)
            )
            .Select(argument => (argument.Value as KnownText)?.Known)
            .FirstOrDefault();
}
