using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;
using Typed.Rules;

namespace Typed.Systems;

/// <summary>The matrices of a system with one drift or two, without their dimensions' types.</summary>
internal sealed record Realization(Dense[] Drifts, Dense B, Dense C, Dense D)
{
    public Dense A => Drifts[0];

    public int Order => B.Rows;

    /// <summary>[A B; C D].</summary>
    public Dense Whole => Dense.OfBlocks(A, B, C, D);

    /// <summary>Whether feedback made it. Only a message depends on that.</summary>
    public bool IsClosedLoop { get; init; }

    public SystemParts Parts { get; init; } = SystemParts.Unknown;

    /// <summary>Checks a factory's arguments. A matrix that is left out is zero.</summary>
    public static Realization From<TState, TInput, TOutput>(
        (IMatrix<TState, TState>? Matrix, string Name)[] drifts,
        IMatrix<TState, TInput>? b,
        IMatrix<TOutput, TState>? c,
        IMatrix<TOutput, TInput>? d
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        (Dense[] squares, Dense input, Dense output, Dense direct) = Checked(drifts, b, c, d);
        return new(squares, input, output, direct) { Parts = SystemParts.Of(drifts[0].Matrix, b, c) };
    }

    /// <summary>The same for square matrices that need not be drifts.</summary>
    public static (Dense[] Squares, Dense B, Dense C, Dense D) Checked<TState, TInput, TOutput>(
        (IMatrix<TState, TState>? Matrix, string Name)[] squares,
        IMatrix<TState, TInput>? b,
        IMatrix<TOutput, TState>? c,
        IMatrix<TOutput, TInput>? d
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        int n = Arguments.Size<TState>(
            squares[0].Name,
            [.. squares.Select(square => square.Matrix?.RowCount), b?.RowCount, c?.ColumnCount]
        );
        int m = Arguments.Size<TInput>(nameof(b), b?.ColumnCount, d?.ColumnCount);
        int p = Arguments.Size<TOutput>(nameof(c), c?.RowCount, d?.RowCount);
        return (
            [.. squares.Select(square => Arguments.OrZero(square.Matrix, n, n, square.Name))],
            Arguments.OrZero(b, n, m, nameof(b)),
            Arguments.OrZero(c, p, n, nameof(c)),
            Arguments.OrZero(d, p, m, nameof(d))
        );
    }

    /// <summary>The system with no states.</summary>
    public static Realization OfGain(Dense d) =>
        new([new Dense(0, 0)], new Dense(0, d.Columns), new Dense(d.Rows, 0), d);

    /// <summary>The discrete system that passes each signal on after its own number of steps.</summary>
    public static Realization OfShifts(int[] steps)
    {
        int order = steps.Sum(),
            ports = steps.Length,
            start = 0;
        Realization shifts = new([new(order, order)], new(order, ports), new(ports, order), new(ports, ports));
        foreach ((int port, int count) in steps.Index())
        {
            if (count == 0)
            {
                shifts.D[port, port] = 1;
                continue;
            }

            shifts.B[start, port] = shifts.C[port, start + count - 1] = 1;
            for (int k = 1; k < count; k++)
            {
                shifts.A[start + k, start + k - 1] = 1;
            }

            start += count;
        }

        return shifts;
    }

    /// <summary>Checks that the inputs and outputs fit the dimensions that the caller has named for them.</summary>
    public Realization WithPorts<TInput, TOutput>()
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        Arguments.ThrowIfViolated(SystemRules.SinglePort(nameof(TInput), Dimensions<TInput>.Axis));
        Arguments.ThrowIfViolated(SystemRules.SinglePort(nameof(TOutput), Dimensions<TOutput>.Axis));
        return this;
    }

    /// <summary>The system from one input to one output.</summary>
    public Realization Channel(int output, int input) =>
        new(Drifts, B.ColumnRange(input, 1), C.RowRange(output, 1), D.Slice(output, input, 1, 1));

    /// <summary>The system from some inputs to some outputs.</summary>
    public Realization Part(int[] outputs, int[] inputs) =>
        new(Drifts, B.At(Indices.All(Order), inputs), C.RowsAt(outputs), D.At(outputs, inputs));

    /// <summary>The system whose reachability is this one's observability.</summary>
    public Realization Dual() =>
        new([.. Drifts.Select(drift => drift.Transpose())], C.Transpose(), B.Transpose(), D.Transpose());

    /// <summary>The system in the state z = left · x, where x = right · z.</summary>
    public Realization Project(Dense left, Dense right) =>
        new(
            [.. Drifts.Select(drift => (left * (drift * right)).Checked("The transformed system"))],
            (left * B).Checked("The transformed system"),
            (C * right).Checked("The transformed system"),
            D
        );

    /// <summary>The system that a Schur form of the drift stands for, with the form's own rounding in it.</summary>
    public Realization InSchurBasis(SchurForm form)
    {
        var drift = Dense.Copy(form.T);
        drift.Block.ScaleByPowerOfTwo(form.Exponent);
        return new(
            [drift],
            Dense.Multiply(form.Z, B.ScaleRows(Vectorized.Reciprocals([.. form.Scales]))),
            Dense.Multiply(C.ScaleColumns(form.Scales), form.Z.Transposed),
            D
        );
    }

    public Realization Truncate(int order) =>
        new(
            [.. Drifts.Select(drift => drift.Slice(0, 0, order, order))],
            B.RowRange(0, order),
            C.ColumnRange(0, order),
            D
        );

    /// <summary>
    /// The states of the discrete system, as rows: the initial one, and one more for each row of inputs.
    /// </summary>
    public Dense Iterate(ReadOnlySpan<double> initial, Dense inputs, in Work work)
    {
        var states = new Dense(inputs.Rows + 1, Order);
        initial.CopyTo(states.Row(0));
        Product.Set(states.Block.RowRange(1, inputs.Rows), inputs, B.Transposed);
        double[] free = new double[Order];
        for (int k = 0; k < inputs.Rows; k++)
        {
            Product.Apply(free, A, states.Row(k));
            Vectorized.AddScaled(states.Row(k + 1), 1, free);
            if (k % 64 == 0)
            {
                work.Report((double)k / inputs.Rows);
            }
        }

        return states;
    }
}
