using Typed.Parsing;
using Typed.Rules;

namespace Typed.Text;

/// <summary>Reads one <c>ss</c>, <c>tf</c> or <c>zpk</c> object. Its property <c>Data_</c> refers to another, which has the numbers.</summary>
/// <param name="objects">The file's objects.</param>
/// <param name="name">The variable's name.</param>
internal sealed class MatModel(MatObjects objects, string name)
{
    /// <summary>
    /// The most coefficients or roots in all the entries of a model. Its matrices grow as their square, which the size of the file
    /// does not bound.
    /// </summary>
    private const int MostCoefficients = 4096;

    private long _coefficients;

    public StoredModel Read(MatArray variable)
    {
        MatObject model = Single(MatArray.Of(variable.AsObject().Reference.NextArray())),
            data = Single(model["Data_"]);
        RefuseOtherUnit(model.Find("TimeUnit_"));
        RefuseDelay(data["Delay"]);
        (int outputs, int inputs) = Matrix(model, "IOSize_").Values is [var rows, var columns]
            ? (MatElements.Index(rows, Limits.Order), MatElements.Index(columns, Limits.Order))
            : throw Misfit();
        double step = Matrix(data, "Ts").Values is [var only] ? only : throw Misfit();
        MatElements[] Entries(string property) =>
            data[property] is { Sizes: [var height, var width] } cells && (height, width) == (outputs, inputs)
                ? [.. cells.Cells()]
                : throw Misfit();
        return data.Class switch
        {
            "ssdata" => StateSpace(data, outputs, inputs, step),
            "tfdata" => new StoredRatios(step, outputs, inputs, [.. Entries("num").Zip(Entries("den"), Coefficients)]),
            "zpkdata" => new StoredRatios(
                step,
                outputs,
                inputs,
                [.. Entries("z").Zip(Entries("p"), Gains(data, outputs, inputs)).Select(Roots)]
            ),
            _ => throw new TextFault(0, $"'{name}' {StoredVariable.Object}"),
        };
    }

    private MatObject Single(MatArray reference) =>
        objects.Resolve(reference)
        ?? throw new TextFault(0, $"'{name}' is an array of models; save each under a name of its own");

    private Table Matrix(MatObject owner, string property) => owner[property].Matrix($"{name}.{property}");

    private TextFault Misfit() => Bytes.Corrupt($"the parts of '{name}' do not fit one another");

    private void RefuseOtherUnit(MatArray? unit)
    {
        // Its letters may take one byte each, or two.
        if (
            unit is { IsEmpty: false, Body: var body }
            && MatElements.Text([.. body.Next().Data.Where(letter => letter != 0)]) != "seconds"
        )
        {
            throw new TextFault(0, $"'{name}' does not count time in seconds; save chgTimeUnit({name}, 'seconds')");
        }
    }

    private void RefuseDelay(MatArray delays)
    {
        foreach ((string kind, MatArray delay) in delays.Fields())
        {
            // An internal delay adds ports to the matrices, even if it is zero.
            if (kind == "Internal" ? !delay.IsEmpty : delay.Matrix($"{name}.Delay").Values.Any(time => time != 0))
            {
                throw new TextFault(
                    0,
                    $"'{name}' has a delay, which these systems cannot hold; save pade({name}, order), or absorbDelay({name}) if it is discrete"
                );
            }
        }
    }

    private StoredMatrices StateSpace(MatObject data, int outputs, int inputs, double step)
    {
        int order = data["a"].Sizes[0];
        Table Part(string property, int rows, int columns) =>
            Matrix(data, property) is var part && (part.Rows, part.Columns) == (rows, columns) ? part
            : part.Values.Length == 0 && (rows == 0 || columns == 0) ? Table.Zeros(rows, columns, 0)
            : throw Misfit();
        return new(
            step,
            data.Find("e") is { IsEmpty: false } ? Part("e", order, order) : null,
            Part("a", order, order),
            Part("b", order, inputs),
            Part("c", outputs, order),
            Part("d", outputs, inputs)
        );
    }

    private double[] Gains(MatObject data, int outputs, int inputs) =>
        Matrix(data, "k") is var gains && (gains.Rows, gains.Columns) == (outputs, inputs)
            ?
            [
                .. Enumerable
                    .Range(0, outputs * inputs)
                    .Select(k => gains.Values[(k % outputs * inputs) + (k / outputs)]),
            ]
            : throw Misfit();

    private StoredRatio Coefficients(MatElements numerator, MatElements denominator) =>
        new CoefficientRatio(
            List(numerator).Matrix($"{name}.num").Values,
            List(denominator).Matrix($"{name}.den").Values
        );

    private StoredRatio Roots((MatElements Zeros, MatElements Poles, double Gain) entry) =>
        new RootRatio(
            List(entry.Zeros).ComplexNumbers($"{name}.z"),
            List(entry.Poles).ComplexNumbers($"{name}.p"),
            entry.Gain
        );

    private MatArray List(MatElements cell)
    {
        var list = MatArray.Of(cell);
        _coefficients += Math.Max(0, ((long)list.Sizes[0] * list.Sizes[1]) - 1);
        return _coefficients <= MostCoefficients
            ? list
            : throw new TextFault(
                0,
                $"'{name}' has more than the limit of {Wording.Number(MostCoefficients)} poles and zeros; save ss({name})"
            );
    }
}
