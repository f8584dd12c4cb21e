using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Passes;

namespace Typed.Systems;

/// <summary>
/// Stability along the pass, given the continuous system that takes one profile to the next. If the profile is a scalar, the
/// spectral radius is the gain, and its peak is the H∞ norm.
/// </summary>
internal sealed class ProfileStability(Realization map) : PassStability(MapOf(map), "a", "d0")
{
    private readonly LinearModel _model = new(map, TimeBase.Continuous);

    protected override Spectrum Drift => _model.Spectrum;

    public override (double Frequency, double Radius)? Growth(Work work)
    {
        if (_model.System.D.Rows != 1)
        {
            return base.Growth(work);
        }

        (double gain, double frequency) = new LevelSets(_model, work).Find();
        return double.IsFinite(frequency) && Fails(MapOf(_model.System), frequency, gain, work)
            ? (frequency, gain)
            : null;
    }

    private static PassMap MapOf(Realization map) => new(map.A, map.B, map.C, map.D);
}
