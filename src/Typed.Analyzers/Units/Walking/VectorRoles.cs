using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Interpretation;

namespace Typed.Analyzers.Units;

/// <summary>Finds the vector parameters and fields that hold something else than their dimension says, such as a rate.</summary>
internal static class VectorRoles
{
    /// <summary>The members that are asked what they give a vector. With more, it may hold anything.</summary>
    private const int MostUsers = 20;

    /// <summary>Those among the vectors that a member reads.</summary>
    public static IEnumerable<ISymbol> GivenOtherUnits(
        Body body,
        ProjectUnits project,
        CancellationToken cancellation
    ) =>
        body
            .Root.Descendants()
            .Select(use =>
                use is IParameterReferenceOperation parameter
                    ? parameter.Parameter
                    : (use as IMemberReferenceOperation)?.Member
            )
            .Where(vector => vector is IParameterSymbol or { DeclaredAccessibility: Accessibility.Private })
            .Select(vector => vector!.OriginalDefinition)
            .Distinct(SymbolEqualityComparer.Default)
            .Where(vector =>
                project.Declared.OfVector(DeclaredUnits.TypeOf(vector)) is { } components
                && IsGivenOthers(vector, components, project, cancellation)
            );

    private static bool IsGivenOthers(
        ISymbol vector,
        Unit?[] components,
        ProjectUnits project,
        CancellationToken cancellation
    )
    {
        string name =
            vector is not IParameterSymbol { ContainingSymbol: var method } ? vector.Name
            : method is IMethodSymbol { MethodKind: MethodKind.Constructor } ? method.ContainingType.Name
            : method.Name;
        Body[] users =
        [
            .. project
                .Sources.Mentions(name, cancellation)
                .Select(use => project.Sources.BodyAt(use, cancellation))
                .OfType<Body>()
                .Distinct()
                .Take(MostUsers + 1),
        ];
        bool isGiven = users.Length > MostUsers;
        foreach (Body user in users.TakeWhile(_ => !isGiven))
        {
            var inference = new Inference(project, cancellation);

            // A local function that is bound twice has two sets of symbols, in the same places.
            inference.Storage.Observer = (target, value) =>
                isGiven |= target.Locations.SequenceEqual(vector.Locations) && !IsPlain(value, components);
            inference.Run(user);
        }

        return isGiven;
    }

    private static bool IsPlain(Quantity? value, Unit?[] components) =>
        value is not Table vector
        || vector.Rows != components.Length
        || vector.Places.All(place =>
            vector[place.Row, 0] is not { } own
            || components[place.Row] is not { } unit
            || (
                Solver.Resolved(own / unit) is { IsOne: true } ratio
                && ratio.Variables.All(variable => variable.IsOfAVector)
            )
        );
}
