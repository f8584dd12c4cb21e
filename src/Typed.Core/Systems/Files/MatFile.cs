using Typed.Arrays;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Text;

namespace Typed;

/// <summary>
/// Writes .mat files, which MATLAB, Octave and SciPy read to the bit. A file that is there is replaced.
/// </summary>
public static class MatFile
{
    /// <summary>Writes matrices under their names, as in <c>Save(path, ("K", gain), ("P", cost))</c>.</summary>
    /// <exception cref="TypedException">
    /// A name is repeated or is not one that MATLAB allows, or an entry is not finite.
    /// </exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Save(string path, params IEnumerable<(string Name, IMatrix Value)> variables)
    {
        ArgumentNullException.ThrowIfNull(variables);
        MatWriter.Write(
            path,
            [
                .. variables.Select(variable =>
                    (
                        variable.Name,
                        Dense.Copy(Block.Of(variable.Value ?? throw new ArgumentNullException(nameof(variables))))
                    )
                ),
            ]
        );
    }

    /// <summary>
    /// Writes A, B, C, D and Ts, as <c>ss(A, B, C, D, Ts)</c> takes them: Ts is 0 in continuous time, and −1 if it is
    /// not known.
    /// </summary>
    public static void Save<TState, TInput, TOutput>(string path, StateSpace<TState, TInput, TOutput> system)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(system);
        double step = system is DiscreteStateSpace<TState, TInput, TOutput> discrete ? discrete.SampleTime ?? -1 : 0;
        Save(path, [("A", system.A), ("B", system.B), ("C", system.C), ("D", system.D), ("Ts", Scalar(step))]);
    }

    /// <summary>Writes A, B, C, D, E, and a Ts of 0.</summary>
    public static void Save<TState, TInput, TOutput>(
        string path,
        ContinuousDescriptorSystem<TState, TInput, TOutput> system
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(system);
        Save(
            path,
            [("A", system.A), ("B", system.B), ("C", system.C), ("D", system.D), ("E", system.E), ("Ts", Scalar(0))]
        );
    }

    /// <summary>Writes A, B, C, D, E, and Ts, which is −1 if it is not known.</summary>
    public static void Save<TState, TInput, TOutput>(string path, DescriptorSystem<TState, TInput, TOutput> system)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(system);
        Save(
            path,
            [
                ("A", system.A),
                ("B", system.B),
                ("C", system.C),
                ("D", system.D),
                ("E", system.E),
                ("Ts", Scalar(system.SampleTime ?? -1)),
            ]
        );
    }

    /// <summary>Writes A1, A2, B, C and D.</summary>
    public static void Save<TState, TInput, TOutput>(string path, AttasiSystem<TState, TInput, TOutput> system)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(system);
        Save(path, [("A1", system.A1), ("A2", system.A2), ("B", system.B), ("C", system.C), ("D", system.D)]);
    }

    /// <summary>Writes A, B, B0, C, D and D0.</summary>
    public static void Save<TState, TInput, TOutput>(string path, RepetitiveProcess<TState, TInput, TOutput> system)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(system);
        Save(
            path,
            [("A", system.A), ("B", system.B), ("B0", system.B0), ("C", system.C), ("D", system.D), ("D0", system.D0)]
        );
    }

    /// <summary>Writes A0, A1, A2, B0, B1 and B2.</summary>
    public static void Save<TState, TInput>(string path, ContinuousDiscreteSystem<TState, TInput> system)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
    {
        ArgumentNullException.ThrowIfNull(system);
        Save(path, [.. Matrices(system)]);
    }

    /// <summary>Writes A0, A1, A2, B0, B1, B2, C and D.</summary>
    public static void Save<TState, TInput, TOutput>(
        string path,
        ContinuousDiscreteSystem<TState, TInput, TOutput> system
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(system);
        Save(path, [.. Matrices(system.Dynamics), ("C", system.C), ("D", system.D)]);
    }

    private static Matrix<Dynamic, Dynamic> Scalar(double value) => new(Dense.Column([value]));

    private static (string, IMatrix)[] Matrices<TState, TInput>(ContinuousDiscreteSystem<TState, TInput> system)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput> =>
        [
            ("A0", system.A0),
            ("A1", system.A1),
            ("A2", system.A2),
            ("B0", system.B0),
            ("B1", system.B1),
            ("B2", system.B2),
        ];
}
