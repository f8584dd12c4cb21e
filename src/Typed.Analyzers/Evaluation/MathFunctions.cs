using Microsoft.CodeAnalysis;
using Typed.Rules;

namespace Typed.Analyzers.Evaluation;

/// <summary>The pure functions of <see cref="Math"/>, and their twins on <see cref="double"/>.</summary>
internal static class MathFunctions
{
    /// <summary>
    /// Another platform's library may round a transcendental function differently, by a few units in the last place.
    /// </summary>
    private const double PlatformSpread = 8 * RuleMatrix.Epsilon;

    private static readonly Dictionary<(string Name, int Arity), (bool Exact, Func<double[], double> Apply)> Functions =
        new()
        {
            [("Abs", 1)] = (true, x => Math.Abs(x[0])),
            [("Sqrt", 1)] = (true, x => Math.Sqrt(x[0])),
            [("Floor", 1)] = (true, x => Math.Floor(x[0])),
            [("Ceiling", 1)] = (true, x => Math.Ceiling(x[0])),
            [("Truncate", 1)] = (true, x => Math.Truncate(x[0])),
            [("Round", 1)] = (true, x => Math.Round(x[0])),
            [("Min", 2)] = (true, x => Math.Min(x[0], x[1])),
            [("Max", 2)] = (true, x => Math.Max(x[0], x[1])),
            [("Clamp", 3)] = (true, x => Math.Min(Math.Max(x[0], x[1]), x[2])),
            [("Sign", 1)] = (true, x => Math.Sign(x[0])),
            [("Cbrt", 1)] = (false, x => Math.Sign(x[0]) * Math.Pow(Math.Abs(x[0]), 1.0 / 3)),
            [("Exp", 1)] = (false, x => Math.Exp(x[0])),
            [("Log", 1)] = (false, x => Math.Log(x[0])),
            [("Log", 2)] = (false, x => Math.Log(x[0], x[1])),
            [("Log2", 1)] = (false, x => Math.Log(x[0], 2)),
            [("Log10", 1)] = (false, x => Math.Log10(x[0])),
            [("Pow", 2)] = (false, x => Math.Pow(x[0], x[1])),
            [("Sin", 1)] = (false, x => Math.Sin(x[0])),
            [("Cos", 1)] = (false, x => Math.Cos(x[0])),
            [("Tan", 1)] = (false, x => Math.Tan(x[0])),
            [("Asin", 1)] = (false, x => Math.Asin(x[0])),
            [("Acos", 1)] = (false, x => Math.Acos(x[0])),
            [("Atan", 1)] = (false, x => Math.Atan(x[0])),
            [("Atan2", 2)] = (false, x => Math.Atan2(x[0], x[1])),
            [("Sinh", 1)] = (false, x => Math.Sinh(x[0])),
            [("Cosh", 1)] = (false, x => Math.Cosh(x[0])),
            [("Tanh", 1)] = (false, x => Math.Tanh(x[0])),
        };

    public static bool Knows(IMethodSymbol method) =>
        method.IsStatic
        && Functions.ContainsKey((method.Name, method.Parameters.Length))
        && method.Parameters.All(parameter =>
            parameter.Type.SpecialType
                is SpecialType.System_Double
                    or SpecialType.System_Single
                    or SpecialType.System_Int32
        )
        && (
            method.ContainingType.SpecialType is SpecialType.System_Double or SpecialType.System_Single
            || method
                is {
                    ContainingType:
                    {
                        Name: "Math" or "MathF",
                        ContainingNamespace: { Name: "System", ContainingNamespace.IsGlobalNamespace: true }
                    },
                    DeclaringSyntaxReferences.IsEmpty: true
                }
        );

    /// <summary>The overloads on integers, such as those of Abs and Max, give integers.</summary>
    public static Value Apply(IMethodSymbol method, Value[] arguments)
    {
        KnownNumber result = Apply(method.Name, Array.ConvertAll(arguments, argument => argument.AsNumber()));
        result =
            method.ReturnType.SpecialType == SpecialType.System_Single && result.Radius > 0
                ? result.Widened(8 * Scalars.SingleEpsilon)
                : result;
        return result.IsKnown ? Scalars.Convert(new Number(result), method.ReturnType) : Value.Combining(arguments);
    }

    public static KnownNumber Apply(string name, KnownNumber[] arguments)
    {
        (bool exact, Func<double[], double> function) = Functions[(name, arguments.Length)];
        if (!arguments.All(argument => argument.IsFinite))
        {
            return KnownNumber.Unknown;
        }

        // The spread over the corners of the arguments' intervals, doubled, covers a function that is smooth at that
        // scale.
        double value = function([.. arguments.Select(argument => argument.Value)]);
        bool exactArguments = arguments.All(argument => argument.Radius == 0);
        double spread = exactArguments
            ? 0
            : Enumerable
                .Range(0, 1 << arguments.Length)
                .Select(corner =>
                    function([
                        .. arguments.Select(
                            (argument, k) =>
                                argument.Value + (((corner >> k) & 1) == 0 ? argument.Radius : -argument.Radius)
                        ),
                    ])
                )
                .Aggregate(0.0, (most, other) => Math.Max(most, Math.Abs(other - value)));
        return (exact || double.IsNaN(value) || double.IsInfinity(value)) && exactArguments
            ? KnownNumber.Exact(value)
            : new(value, (2 * spread) + (PlatformSpread * Math.Abs(value)));
    }
}
