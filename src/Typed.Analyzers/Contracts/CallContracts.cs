using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;
using Typed.Declarations;

namespace Typed.Analyzers.Contracts;

/// <summary>The arguments of one call, and the contracts on its parameters.</summary>
internal sealed class CallContracts(Expression call, Evaluator evaluator)
{
    private readonly ImmutableArray<IArgumentOperation> _arguments = Calls.Parts(call.Operation).Arguments;
    private readonly Dictionary<string, Subject?> _subjects = [];

    private ISymbol Member => Calls.Parts(call.Operation).Member!;

    public static bool AppliesTo(ISymbol member) => Demands(member, "NeedsStableAttribute").Any()
        || ((member as IMethodSymbol)?.Parameters ?? (member as IPropertySymbol)?.Parameters ?? [])
            .Any(parameter => Contract.Of(parameter).Any() || Demands(parameter, "InfiniteIfStableAttribute").Any());

    public void Check(OperationAnalysisContext context)
    {
        var reporter = new Reporter(context.Compilation, call.Operation.Syntax.GetLocation(), context.ReportDiagnostic, () => evaluator.IsGuarded(call.Operation));
        double tolerance = Calls.Named(_arguments, "tolerance") is not { } given ? 0 : evaluator.Number(call.With(given.Value)) is { IsFinite: true } known ? known.Value + known.Radius : double.NaN;
        IEnumerable<(IArgumentOperation Argument, Contract Contract)> contracts =
            from argument in _arguments
            from contract in Contract.Of(argument.Parameter)
            orderby contract.Name == "Reachable", contract.Others.Length, argument.Parameter!.Ordinal
            select (argument, contract);
        foreach ((IArgumentOperation argument, Contract contract) in contracts)
        {
            // Reachability is beside the point for a system that is refused, or has no input. Elsewhere null means no matrix.
            bool isLeftOut = IsNull(argument);
            if (contract.Name == "Reachable" ? reporter.HasReported || isLeftOut : isLeftOut && !Attributes.IsSystemFactory(Member))
            {
                continue;
            }

            string name = argument.Parameter!.Name;
            Subject? subject = Subject(name);
            Subject?[] others = [.. contract.Others.Select(Subject)];
            Verdict verdict = isLeftOut && subject is null && contract.Name is "Nonnegative" or "Metzler" or "Diagonal" or "CommutesWith"
                ? Verdict.Proven
                : ContractRules.Judge(contract.Name, subject, others, tolerance);
            reporter.Report(verdict, contract.Name, subject?.Rules.Name ?? name, argument.Value.Syntax.GetLocation(), [subject, .. others]);
        }

        CheckStability(reporter);
    }

    private static IEnumerable<AttributeData> Demands(ISymbol? symbol, string name) =>
        symbol?.GetAttributes().Where(attribute => DimensionDeclaration.IsNamed(attribute, name, "Typed.Contracts")) ?? [];

    private bool IsNull(IArgumentOperation argument) =>
        argument.Parameter?.Type.IsReferenceType == true && evaluator.Origin(call.With(argument.Value)).Operation.ConstantValue is { HasValue: true, Value: null }
        || (argument.ArgumentKind == ArgumentKind.DefaultValue && argument.Parameter?.Type.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T);

    private Subject? Subject(string name)
    {
        if (!_subjects.TryGetValue(name, out Subject? subject) && Calls.Named(_arguments, name) is { Parameter: { } parameter } argument)
        {
            KnownMatrix? value = !IsNull(argument) ? evaluator.Matrix(call.With(argument.Value))
                : Attributes.IsSystemFactory(Member) ? Evaluator.Filled(parameter.Type, (_, _) => default)
                : null;
            ITypeSymbol? type = MatrixType.Of(parameter.Type) is null && argument.Value is IConversionOperation conversion ? conversion.Operand.Type : parameter.Type;
            _subjects[name] = subject = Contracts.Subject.Of(CallerName(name) ?? name, value, type);
        }

        return subject;
    }

    /// <summary>A guard names its argument as the caller wrote it, at run time and so here too.</summary>
    private string? CallerName(string parameter) => _arguments
        .Where(argument => Attributes.Find(argument.Parameter, "CallerArgumentExpressionAttribute", "System.Runtime.CompilerServices") is { } attribute && Equals(Attributes.Argument(attribute, 0), parameter))
        .Select(argument => evaluator.Text(call.With(argument.Value)))
        .FirstOrDefault();

    /// <summary>Whether the same body asks the system a yes-or-no question, and so may make this call only when it is allowed.</summary>
    private bool IsQuestioned(Expression system) => Definitions.Root(call.Operation).Descendants().OfType<IInvocationOperation>()
        .Any(other => other is { Type.SpecialType: SpecialType.System_Boolean, Instance: { } instance } && evaluator.Origin(call.With(instance)).Operation.Syntax == system.Operation.Syntax);

    /// <summary>Checks what a system's method needs of the drifts that the system's factory was given.</summary>
    private void CheckStability(Reporter reporter)
    {
        if (Calls.Parts(call.Operation).Instance is not { } instance)
        {
            return;
        }

        void Require(AttributeData demand, SyntaxNode place, bool backward)
        {
            Expression origin = evaluator.Origin(call.With(instance));
            string drift = Attributes.Argument(demand, 0) as string ?? "";
            bool discrete = Attributes.Named(demand, "Discrete") is true;
            Subject? subject = origin.Operation is IInvocationOperation factory && Attributes.IsSystemFactory(factory.TargetMethod) ? new CallContracts(origin, evaluator).Subject(drift) : null;
            Verdict verdict = subject is { IsSquare: true } ? ContractRules.Stable(subject.Rules, discrete, backward) : Verdict.Open;
            verdict = verdict.Violation is not null && IsQuestioned(origin) ? Verdict.Open : verdict;
            reporter.Report(verdict, discrete ? "SchurStable" : "Hurwitz", drift, place.GetLocation(), []);
        }

        foreach (AttributeData demand in Demands(Member, "NeedsStableAttribute"))
        {
            Require(demand, call.Operation.Syntax, backward: false);
        }

        foreach (IArgumentOperation horizon in _arguments)
        {
            foreach (AttributeData demand in Demands(horizon.Parameter, "InfiniteIfStableAttribute").Where(_ => double.IsPositiveInfinity(evaluator.Number(call.With(horizon.Value)).Value)))
            {
                KnownNumber direction = Attributes.Named(demand, "Direction") is string name && Calls.Named(_arguments, name) is { } given
                    ? evaluator.Number(call.With(given.Value))
                    : KnownNumber.Exact(Attributes.Named(demand, "Backward") is true ? -1 : 1);
                if (direction.IsFinite)
                {
                    Require(demand, horizon.Value.Syntax, direction.Value < 0);
                }
            }
        }
    }
}
