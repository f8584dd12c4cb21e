using Typed.Arrays;

namespace Typed.LinearAlgebra;

/// <summary>
/// Solves with zE − A at one point, to whatever accuracy its method has. Vectors are <see cref="ComplexRows"/>.
/// </summary>
/// <param name="Solve">Gives the x with (zE − A)x = b, for each row b.</param>
/// <param name="SolveTransposed">Gives the y with (zE − A)ᵀy = c, for each row c.</param>
internal sealed record ShiftedSolver(Func<Dense, Dense> Solve, Func<Dense, Dense> SolveTransposed);
