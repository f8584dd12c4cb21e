using System.Numerics;
using Microsoft.CodeAnalysis;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;
using Typed.Analyzers.Visiting;
using Typed.Rules;

namespace Typed.Analyzers.Numbers;

/// <summary>The members of <see cref="Complex"/> that poles are written with.</summary>
internal static class ComplexFunctions
{
    /// <summary>The roundings by which the run time's version of a function may differ from the compiler's.</summary>
    private const double Roundings = 16;

    public static Value? Constant(ISymbol member) =>
        !IsOfComplex(member)
            ? null
            : member.Name switch
            {
                nameof(Complex.Zero) => new ComplexNumber(default, default),
                nameof(Complex.One) => new ComplexNumber(KnownNumber.Exact(1), default),
                nameof(Complex.ImaginaryOne) => new ComplexNumber(default, KnownNumber.Exact(1)),
                _ => null,
            };

    public static Value? Invoke(Invocation call)
    {
        if (!IsOfComplex(call.Member))
        {
            return null;
        }

        ComplexNumber?[] operands = [.. call.Operands.Select(operand => ComplexNumber.From(operand.Value))];
        return (call.Member.Name, operands) switch
        {
            (WellKnownMemberNames.InstanceConstructorName, [{ } real, { } imaginary]) => new ComplexNumber(
                real.Real,
                imaginary.Real
            ),
            (WellKnownMemberNames.ImplicitConversionName, [{ } value]) => value,
            (WellKnownMemberNames.UnaryNegationOperatorName or nameof(Complex.Negate), [{ } value]) => -value,
            (WellKnownMemberNames.AdditionOperatorName or nameof(Complex.Add), [{ } left, { } right]) => left + right,
            (WellKnownMemberNames.SubtractionOperatorName or nameof(Complex.Subtract), [{ } left, { } right]) => left
                + -right,
            (WellKnownMemberNames.MultiplyOperatorName or nameof(Complex.Multiply), [{ } left, { } right]) => left
                * right,
            (WellKnownMemberNames.DivisionOperatorName or nameof(Complex.Divide), [{ } left, { IsSharp: true } right])
                when right.Middle != 0 => Enclosed(
                left.Middle / right.Middle,
                (left.Radius + (right.Radius * (left.Middle / right.Middle).Magnitude)) / right.Middle.Magnitude
            ),
            (nameof(Complex.Conjugate), [{ } value]) => value with { Imaginary = -value.Imaginary },
            (nameof(Complex.Real), [{ } value]) => Value.Of(value.Real),
            (nameof(Complex.Imaginary), [{ } value]) => Value.Of(value.Imaginary),
            (nameof(Complex.Magnitude) or nameof(Complex.Abs), [{ } value])
                when Enclosed(value.Middle.Magnitude, value.Radius) is { } size => Value.Of(size.Real),
            (nameof(Complex.Exp), [{ IsSharp: true } value]) => Enclosed(
                Complex.Exp(value.Middle),
                Math.Exp(value.Real.Value) * value.Radius
            ),
            (nameof(Complex.Sqrt), [{ Radius: 0 } value]) when value.Imaginary.Value != 0 || value.Real.Value >= 0 =>
                Enclosed(Complex.Sqrt(value.Middle), 0),
            (nameof(Complex.FromPolarCoordinates), [{ } size, { } angle]) => Enclosed(
                Complex.FromPolarCoordinates(size.Real.Value, angle.Real.Value),
                size.Radius + (Math.Abs(size.Real.Value) * angle.Radius)
            ),
            _ => null,
        };
    }

    private static bool IsOfComplex(ISymbol member) =>
        member.ContainingType?.Name == nameof(Complex) && OutsideCode.IsFramework(member);

    /// <summary>A result, with twice what its operands' radii change it by to first order.</summary>
    private static ComplexNumber? Enclosed(Complex value, double change)
    {
        double radius = (2 * change) + (Roundings * RuleMatrix.Epsilon * value.Magnitude);
        return
            new ComplexNumber(new(value.Real, radius), new(value.Imaginary, radius))
                is { Real.IsFinite: true, Imaginary.IsFinite: true } result
            ? result
            : null;
    }
}
