namespace Typed.Contracts;

/// <summary>
/// On a type: the units that its members need and give (TYP401). A rule is a name, a colon and a product of letters, as
/// "a: R/C/D". The name is that of a parameter, of a member for its result, or of both, as "Lqr.cross".
/// </summary>
/// <remarks>
/// <list type="bullet">
/// <item>R and C are the units that the dimensions give to an entry's row and column. A vector with no rule is in R.</item>
/// <item>T is the model's unit of time, which results inherit. With t, the result has a new one.</item>
/// <item>D is T in continuous time, and 1 in discrete time.</item>
/// <item>E is any unit for each row, as the equations of a descriptor system have.</item>
/// <item>Another capital is any unit, but the same one throughout an object. Another small letter holds for one call.</item>
/// <item>A longer word is a unit, and "?" leaves a vector unchecked.</item>
/// </list>
/// A rule holds for each item of a list, and for what a function returns.
/// </remarks>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct | AttributeTargets.Interface)]
internal sealed class UnitRulesAttribute(params string[] rules) : Attribute
{
    public IReadOnlyList<string> Rules => rules;
}
