using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Contracts;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;

namespace Typed.Analyzers.Numbers;

/// <summary>
/// Where a run meets a contract: at a call, at an assignment to a member, and at the return of a getter.
/// </summary>
internal sealed class ContractChecks(Interpreter run)
{
    /// <summary>
    /// The members that an object initializer has set so far. A relation between two is checked when it ends.
    /// </summary>
    private readonly List<(ISymbol Member, Value Value, IOperation Source)> _initialized = [];

    private readonly RootLists _roots = new(run);

    public void CheckContracts(Invocation call)
    {
        if (run.Analyzed is not null && !run.State.IsDead && run.Sources.HasContracts(call.Member))
        {
            Record(new CallContracts(call).Check(), call.Operation);
            _roots.CheckRoots(call);
        }
    }

    public void CheckStore(ISimpleAssignmentOperation assignment, Place target, Value value)
    {
        ISymbol? member = (assignment.Target as IMemberReferenceOperation)?.Member
            ?? target switch
            {
                MemberPlace field => field.Member,
                PartPlace part => part.Key as ISymbol,
                PropertyPlace property => property.Reference.Property,
                _ => null,
            };
        if (run.Analyzed is null || member is null)
        {
            return;
        }

        if (
            assignment.Syntax.Parent is not InitializerExpressionSyntax initializer
            || !(
                initializer.IsKind(SyntaxKind.ObjectInitializerExpression)
                || initializer.IsKind(SyntaxKind.WithInitializerExpression)
            )
        )
        {
            CheckMember(member, value, assignment.Value, _ => null);
            return;
        }

        _initialized.Add((member, value, assignment.Value));
        if (initializer.Expressions.Last() == assignment.Syntax)
        {
            (ISymbol Member, Value Value, IOperation Source)[] siblings =
            [
                .. _initialized.Where(set =>
                    initializer.Expressions.Any(own =>
                        own == set.Source.Syntax.FirstAncestorOrSelf<AssignmentExpressionSyntax>()
                    )
                ),
            ];
            _initialized.RemoveAll(set => initializer.Span.Contains(set.Source.Syntax.Span));
            foreach ((ISymbol set, Value given, IOperation source) in siblings)
            {
                CheckMember(set, given, source, other =>
                    siblings.LastOrDefault(sibling => sibling.Member.Name == other.Name).Value
                );
            }
        }
    }

    public void CheckReturn(Value value, IOperation returned)
    {
        if (
            run.Frame
                is {
                    Function: null,
                    Caller: null,
                    Body.Owner: IMethodSymbol { MethodKind: MethodKind.PropertyGet, AssociatedSymbol: { } property }
                }
            && run.Analyzed is not null
        )
        {
            CheckMember(property, value, returned, _ => null);
        }
    }

    /// <summary>
    /// Another member that a contract names counts if it is set beside this one, or if it has only one value.
    /// </summary>
    private void CheckMember(ISymbol member, Value value, IOperation source, Func<ISymbol, Value?> beside)
    {
        if (Contract.Of(member).Any())
        {
            Record(
                MemberContracts.Check(
                    member,
                    value,
                    other => beside(other) ?? run.Nested(member).OnlyValue(other),
                    source.Syntax
                ),
                source
            );
        }
    }

    private void Record(Verdicts verdicts, IOperation site)
    {
        run.Budget.SpendOnEntries(verdicts.Cost);
        foreach ((Fault? fault, Fault? undecided) in verdicts.Results)
        {
            if ((fault is null || !run.Findings.Report(fault, site)) && undecided is not null)
            {
                run.Findings.LeaveToRunTime(undecided);
            }
        }
    }
}
