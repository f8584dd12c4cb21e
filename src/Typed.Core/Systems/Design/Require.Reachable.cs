using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Errors;
using Typed.Matrices;
using Typed.Rules;
using Typed.Systems;

namespace Typed;

// Apart from the other guards, since it needs the staircase of a system.
public static partial class Require
{
    /// <summary>Requires that an input matrix reaches every state, through one drift or two (TYP304).</summary>
    public static void Reachable<TState, TInput>(
        IMatrix<TState, TInput> matrix,
        IMatrix<TState, TState> drift,
        IMatrix<TState, TState>? secondDrift = null,
        [CallerArgumentExpression(nameof(matrix))] string name = "matrix"
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
    {
        Dense input = Arguments.Finite(matrix, name);
        int n = input.Rows;
        Dense first = Arguments.Shaped(drift, n, n, nameof(drift));
        Dense[] drifts = secondDrift is null
            ? [first]
            : [first, Arguments.Shaped(secondDrift, n, n, nameof(secondDrift))];
        int dimension = KalmanDecomposition.InvariantHull(drifts, input, default).Dimension;
        if (dimension < n)
        {
            throw Failure.From(new(DiagnosticIds.NotReachable, name, Wording.NotReachable(name, dimension, n)));
        }
    }
}
