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

        (int outputs, int inputs) = Matrix(model, "IOSize_").Values is [var rows, var columns]
            ? (MatElements.Index(rows, Limits.Order), MatElements.Index(columns, Limits.Order))
            : throw Misfit();
        double step = Matrix(data, "Ts").Values is [var only] ? only : throw Misfit();
        MatElements[] Entries(string property) =>
            data[property] is { Sizes: [var height, var width] } cells && (height, width) == (outputs, inputs)
                ? [.. cells.Cells()]
                : throw Misfit();
        StoredDelays? delays = Delays(data["Delay"], outputs, inputs, step);
        StoredModel stored = data.Class switch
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
        return stored is StoredMatrices && delays?.Entries.Any(time => time != 0) == true
            ? throw Misfit()
            : stored with
            {
                Delays = delays,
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

    private StoredDelays? Delays(MatArray fields, int outputs, int inputs, double step)
    {
        var delays = new StoredDelays(new double[inputs], new double[outputs], []);
        foreach ((string kind, MatArray field) in fields.Fields().Where(field => !field.Value.IsEmpty))
        {
            // An internal delay adds ports to the matrices, even if it is zero.
            Table times =
                kind != "Internal"
                    ? field.Matrix($"{name}.Delay")
                    : throw new TextFault(
                        0,
                        $"'{name}' has an internal delay, which cannot be read; save its blocks apart, or pade({name}, order)"
                    );
            delays = (kind, times.Rows, times.Columns) switch
            {
                _ when times.Values.All(time => time == 0) => delays,
                _ when times.Values.Any(time => time < 0 || (step != 0 && !double.IsInteger(time))) => throw Misfit(),
                ("Input", _, _) when times.Values.Length == inputs => delays with { Inputs = times.Values },
                ("Output", _, _) when times.Values.Length == outputs => delays with { Outputs = times.Values },
                ("IO", var rows, var columns) when (rows, columns) == (outputs, inputs) => delays with
                {
                    Entries = ByColumns(times),
                },
                _ => throw Misfit(),
            };
        }

        double total = delays.Inputs.Concat(delays.Outputs).Concat(delays.Entries).Sum();
        return total == 0 ? null
            : step == 0 || total <= MostCoefficients ? delays
            : throw new TextFault(
                0,
                $"'{name}' has more than the limit of {Wording.Number(MostCoefficients)} steps of delay"
            );
    }

    private static double[] ByColumns(Table table) =>
        [
            .. Enumerable
                .Range(0, table.Values.Length)
                .Select(k => table.Values[(k % table.Rows * table.Columns) + (k / table.Rows)]),
        ];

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
            ? ByColumns(gains)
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
