namespace Typed.Rules;

/// <summary>What a block diagram asks of a system: numbers at run time, and what is known of them in the compiler.</summary>
internal interface ISystemAlgebra<TSystem>
{
    (int Outputs, int Inputs) Ports(TSystem system);

    TSystem Gain(int outputs, int inputs, Func<int, int, double> entry);

    TSystem Connect(Link link, TSystem first, TSystem second);
}

/// <summary>Block diagrams from links and constant gains, for systems whose ports fit. They add no state, and drop none.</summary>
internal sealed class Diagrams<TSystem>(ISystemAlgebra<TSystem> algebra)
{
    public static int[] Range(int start, int count) => [.. Enumerable.Range(start, count)];

    public TSystem Identity(int order, double factor = 1) => algebra.Gain(order, order, (i, j) => i == j ? factor : 0);

    public TSystem Negated(TSystem system) => Series(system, Identity(algebra.Ports(system).Outputs, -1));

    /// <summary>Some outputs and some inputs, in the order given. Null stands for all.</summary>
    public TSystem Pick(TSystem system, int[]? outputs, int[]? inputs)
    {
        (int rows, int columns) = algebra.Ports(system);
        TSystem driven = inputs is null ? system : Series(Spread(inputs, columns, 1), system);
        return outputs is null ? driven : Series(driven, Select(outputs, rows));
    }

    /// <summary>Some outputs go through another system, and are added to some inputs with a sign. All ports stay.</summary>
    public TSystem Feedback(TSystem forward, TSystem back, int sign, int[] outputs, int[] inputs)
    {
        (int rows, int columns) = algebra.Ports(forward);
        return algebra.Connect(
            Link.Feedback,
            forward,
            Series(Series(Select(outputs, rows), back), Spread(inputs, columns, -sign))
        );
    }

    /// <summary>P₁₁ + P₁₂K(I − P₂₂K)⁻¹P₂₁, where K closes the last outputs on the last inputs.</summary>
    public TSystem Lower(TSystem plant, TSystem controller)
    {
        ((int rows, int columns), (int controls, int sensors)) = (algebra.Ports(plant), algebra.Ports(controller));
        return Pick(
            Feedback(plant, controller, 1, Range(rows - sensors, sensors), Range(columns - controls, controls)),
            Range(0, rows - sensors),
            Range(0, columns - controls)
        );
    }

    /// <summary>One port of a square loop, with unity negative feedback round all the others.</summary>
    public TSystem LoopAt(TSystem loop, int port)
    {
        int[] others = [.. Range(0, algebra.Ports(loop).Outputs).Where(k => k != port)];
        return Pick(Feedback(loop, Identity(others.Length), -1, others, others), [port], [port]);
    }

    /// <summary>
    /// S, T, PS and CS, in one state with the plant's first. They are channels of the loop in which the plant gets d + u, and the
    /// controller r − y.
    /// </summary>
    public TSystem[] Sensitivities(TSystem plant, TSystem controller)
    {
        (int p, int m) = algebra.Ports(plant);
        TSystem wires = algebra.Gain(m + p, p + m, (i, j) => i < m ? (j == p + i ? -1 : 0) : (j == i - m ? 1 : 0)),
            closed = algebra.Connect(Link.Feedback, algebra.Connect(Link.Diagonal, plant, controller), wires),
            complement = Pick(closed, Range(0, p), Range(m, p));
        return
        [
            algebra.Connect(Link.Parallel, Negated(complement), Identity(p)),
            complement,
            Pick(closed, Range(0, p), Range(0, m)),
            Pick(closed, Range(p, m), Range(m, p)),
        ];
    }

    private TSystem Series(TSystem first, TSystem next) => algebra.Connect(Link.Series, first, next);

    private TSystem Select(int[] ports, int count) =>
        algebra.Gain(ports.Length, count, (i, j) => ports[i] == j ? 1 : 0);

    private TSystem Spread(int[] ports, int count, int factor) =>
        algebra.Gain(count, ports.Length, (i, j) => ports[j] == i ? factor : 0);
}
