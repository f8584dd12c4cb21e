using Typed.Arrays;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// A <see cref="Realization"/> in doubled precision, which can pass through several changes of basis and be rounded
/// once.
/// </summary>
internal sealed record PreciseRealization(Extended[] Drifts, Extended B, Extended C, Dense D)
{
    public int Order => B.Rows;

    public static PreciseRealization Of(Realization system) =>
        new([.. system.Drifts.Select(drift => (Extended)drift)], system.B, system.C, system.D);

    public Realization Rounded()
    {
        const string What = "The transformed system";
        return new(
            [.. Drifts.Select(drift => drift.High.Checked(What))],
            B.High.Checked(What),
            C.High.Checked(What),
            D
        );
    }

    public PreciseRealization Dual() =>
        new([.. Drifts.Select(drift => drift.Transpose())], C.Transpose(), B.Transpose(), D.Transpose());

    /// <summary>The system in the state z = left · x, where x = right · z.</summary>
    public PreciseRealization Project(Extended left, Extended right) =>
        new([.. Drifts.Select(drift => left * (drift * right))], left * B, C * right, D);

    public PreciseRealization In(WorkingBasis? basis) => basis is null ? this : Project(basis.To, basis.From);
}
