using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Contracts;
using Typed.Analyzers.Evaluation;

namespace Typed.Analyzers.Interpretation;

// Where a run meets a contract: at a call, at an assignment to a member, and at the return of a getter.
internal sealed partial class Interpreter
{
    /// <summary>
    /// The members that an object initializer has set so far. A relation between two is checked when it ends.
    /// </summary>
    private readonly List<(ISymbol Member, Value Value, IOperation Source)> _initialized = [];

    private void CheckContracts(Invocation call)
    {
        if (_analyzed is not null && !_state.IsDead && _sources.HasContracts(call.Member))
        {
            Record(new CallContracts(call).Check(), call.Operation);
            CheckRoots(call);
        }
    }

    private void CheckStore(ISimpleAssignmentOperation assignment, Place target, Value value)
    {
        ISymbol? member = (assignment.Target as IMemberReferenceOperation)?.Member
            ?? target switch
            {
                MemberPlace field => field.Member,
                PartPlace part => part.Key as ISymbol,
                PropertyPlace property => property.Reference.Property,
                _ => null,
            };
        if (_analyzed is null || member is null)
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

    private void CheckReturn(Value value, IOperation returned)
    {
        if (
            _frame
                is {
                    Function: null,
                    Caller: null,
                    Body.Owner: IMethodSymbol { MethodKind: MethodKind.PropertyGet, AssociatedSymbol: { } property }
                }
            && _analyzed is not null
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
                    other => beside(other) ?? Nested(member).OnlyValue(other),
                    source.Syntax
                ),
                source
            );
        }
    }

    /// <summary>The value of a readonly member, or of a getter on any object.</summary>
    private Value OnlyValue(ISymbol member)
    {
        Value value = Value.Derived;
        Protected(() =>
            value =
                member is IPropertySymbol { GetMethod: { } getter }
                && !Members.IsOverridable(member)
                && Enter(getter, null, Value.Outside, []) is (Value result, _)
                    ? result
                    : FixedValue(Members.Key(member))
        );
        return value;
    }

    private void Record(Verdicts verdicts, IOperation site)
    {
        _budget.SpendOnEntries(verdicts.Cost);
        foreach ((Fault? fault, Fault? undecided) in verdicts.Results)
        {
            if ((fault is null || !Report(fault, site)) && undecided is not null)
            {
                LeaveToRunTime(undecided);
            }
        }
    }
}
