using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Declarations;

namespace Typed.Analyzers.Evaluation;

internal sealed partial class Evaluator
{
    /// <summary>
    /// Whether code runs only under a test of values that are known. The author has then thought of those values, and
    /// the test may well keep the faulty case from ever running.
    /// </summary>
    public bool IsGuarded(IOperation operation)
    {
        var context = Expression.At(operation);
        return Conditions(operation).Any(condition => condition.ConstantValue.Value is false || Number(context.With(condition)).IsKnown
            || condition.DescendantsAndSelf().Any(part => IsDecided(part, context)));
    }

    /// <summary>The tests that enclose an operation, and earlier ones that can jump past it.</summary>
    private static IEnumerable<IOperation> Conditions(IOperation operation)
    {
        for (IOperation inner = operation; inner.Parent is { } outer; inner = outer)
        {
            IOperation? own = outer switch
            {
                IConditionalOperation conditional => conditional.Condition,
                ISwitchOperation choice => choice.Value,
                ISwitchExpressionOperation choice => choice.Value,
                IBinaryOperation { OperatorKind: BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr } both => both.LeftOperand,
                _ => null,
            };
            IEnumerable<IOperation> exits = ((outer as IBlockOperation)?.Operations ?? []).TakeWhile(statement => statement != inner).OfType<IConditionalOperation>()
                .Where(test => test.Descendants().Any(part => part is IReturnOperation or IThrowOperation or IBranchOperation))
                .Select(test => test.Condition);
            foreach (IOperation condition in own is null || own == inner ? exits : exits.Append(own))
            {
                yield return condition;
            }
        }
    }

    private bool IsDecided(IOperation part, Expression context) => part switch
    {
        IBinaryOperation { Type.SpecialType: SpecialType.System_Boolean } test => Number(context.With(test.LeftOperand)).IsKnown && Number(context.With(test.RightOperand)).IsKnown,
        IIsPatternOperation test => Number(context.With(test.Value)).IsKnown,
        IInvocationOperation { TargetMethod.ContainingType.SpecialType: SpecialType.System_Double, Type.SpecialType: SpecialType.System_Boolean } test =>
            test.Arguments.All(argument => Number(context.With(argument.Value)).IsKnown),
        IPropertyReferenceOperation { Type.SpecialType: SpecialType.System_Int32 } size => MatrixType.Of(size.Property.ContainingType) is not null,
        _ => false,
    };
}
