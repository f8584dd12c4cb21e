using Typed.Printing;

namespace Typed;

/// <summary>
/// A descriptor system in the state (x₁, x₂) = Right⁻¹x: a forward part x₁(k+1) = A₁x₁(k) + B₁u(k), and a backward part
/// Nx₂(k+1) = x₂(k) + B₂u(k) with N nilpotent. Left · E · Right = diag(I, N), and Left · A · Right = diag(A₁, I). In
/// continuous time, ẋ stands for x(k+1).
/// </summary>
/// <typeparam name="TState">The dimension of the original state.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
public sealed record ForwardBackwardForm<TState, TInput, TOutput>
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    private readonly Systems.Descriptor.Split _split;

    internal ForwardBackwardForm(Systems.Descriptor.Split split) => _split = split;

    /// <summary>The number of forward states, and of finite poles.</summary>
    public int ForwardOrder => _split.Forward.Order;

    /// <summary>The number of backward states.</summary>
    public int BackwardOrder => _split.Backward.Order;

    /// <summary>The least power of N that is zero, or 0 if E is invertible.</summary>
    public int Index => _split.Index;

    /// <summary>The forward drift.</summary>
    public Matrix<Dynamic, Dynamic> A1 => new(_split.Forward.A);

    /// <summary>The forward input matrix.</summary>
    public Matrix<Dynamic, TInput> B1 => new(_split.Forward.B);

    /// <summary>The forward output matrix.</summary>
    public Matrix<TOutput, Dynamic> C1 => new(_split.Forward.C);

    /// <summary>The nilpotent matrix of the backward part.</summary>
    public Matrix<Dynamic, Dynamic> N => new(_split.Backward.A);

    /// <summary>The backward input matrix.</summary>
    public Matrix<Dynamic, TInput> B2 => new(_split.Backward.B);

    /// <summary>The backward output matrix.</summary>
    public Matrix<TOutput, Dynamic> C2 => new(_split.Backward.C);

    /// <summary>The transformation of the equations.</summary>
    public Matrix<Dynamic, TState> Left => new(_split.Left);

    /// <summary>The transformation of the state.</summary>
    public Matrix<TState, Dynamic> Right => new(_split.Right);

    /// <summary>By about how much the split magnifies rounding, once the units are taken out: 1 at best.</summary>
    public double Condition => _split.Condition;

    /// <summary>
    /// Whether a pivot came near to what counts as zero, so that another tolerance could give other orders.
    /// </summary>
    public bool HasCloseRankDecision => _split.HasCloseDecision;

    private (string Name, object? Value)[] Members =>
        [
            (nameof(ForwardOrder), ForwardOrder),
            (nameof(BackwardOrder), BackwardOrder),
            (nameof(Index), Index),
            (nameof(Condition), Condition),
            (nameof(HasCloseRankDecision), HasCloseRankDecision),
            (nameof(A1), A1),
            (nameof(B1), B1),
            (nameof(C1), C1),
            (nameof(N), N),
            (nameof(B2), B2),
            (nameof(C2), C2),
            (nameof(Left), Left),
            (nameof(Right), Right),
        ];

    /// <summary>Whether the values are equal.</summary>
    public bool Equals(ForwardBackwardForm<TState, TInput, TOutput>? other) =>
        other is not null && Members.SequenceEqual(other.Members);

    /// <inheritdoc/>
    public override int GetHashCode() => Members.Aggregate(0, HashCode.Combine);

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() => Display.Members(nameof(ForwardBackwardForm<,,>), Members);
}
