using System.Numerics;
using Typed.Parsing;

namespace Typed.Text;

/// <summary>A variable that holds a whole model, as one of MATLAB's objects.</summary>
internal sealed record ModelVariable(string Name, string Class, Func<StoredModel> ReadModel)
    : StoredVariable(Name, () =>
        throw new TextFault(0, $"'{Name}' is a model of class {Class}, and not a matrix; load it as a system")
    )
{
    public override string Summary => $"{Name} ({Class})";
}

/// <summary>A model as a file holds it.</summary>
/// <param name="Step">As in MATLAB: 0 in continuous time, else the sample time, or −1 if that is not known.</param>
internal abstract record StoredModel(double Step)
{
    /// <summary>Null if it has none.</summary>
    public StoredDelays? Delays { get; init; }
}

/// <summary>A model's delays: times, or in discrete time whole steps.</summary>
/// <param name="Inputs">One for each input.</param>
/// <param name="Outputs">One for each output.</param>
/// <param name="Entries">One for each transfer function, column by column.</param>
internal sealed record StoredDelays(double[] Inputs, double[] Outputs, double[] Entries);

/// <summary>Matrices that fit one another. A null E is the identity.</summary>
internal sealed record StoredMatrices(double Step, Table? E, Table A, Table B, Table C, Table D) : StoredModel(Step);

/// <summary>A matrix of transfer functions, column by column.</summary>
internal sealed record StoredRatios(double Step, int Outputs, int Inputs, StoredRatio[] Entries) : StoredModel(Step);

internal abstract record StoredRatio;

/// <summary>Two polynomials, with the highest power first.</summary>
internal sealed record CoefficientRatio(double[] Numerator, double[] Denominator) : StoredRatio;

internal sealed record RootRatio(Complex[] Zeros, Complex[] Poles, double Gain) : StoredRatio;
