using System.Numerics;
using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Kernels;

namespace Typed.Systems;

/// <summary>
/// What all channels of a modal form share on a disc of centre s and radius h. With q = h/(s − p) and |t| ≤ 1, a mode is
/// h/(s + ht − p) = q Σ (−qt)ᵐ, and the terms from m = M on add up to at most |q|ᴹ⁺¹/(1 − |q|). Every result is that of h
/// times the channel, so it does not depend on the unit of time.
/// </summary>
internal sealed class ModalDisc(ModalForm form)
{
    /// <summary>M, for which the remainders are written. Residues often cancel, which only the terms show.</summary>
    public const int Terms = 4;

    /// <summary>The largest |q| at which the series is used.</summary>
    private const double Reach = 0.6;

    private readonly Complex[] _ratios = new Complex[form.Poles.Length];
    private readonly double[] _remainders = new double[form.Poles.Length];
    private readonly double[] _squares = new double[form.Poles.Length];
    private double _largest;
    private double _drift;

    /// <summary>Takes a row of residues to the real and the imaginary part of each term, but for its sign.</summary>
    public Dense Series { get; } = new(form.Poles.Length, 2 * Terms);

    public Complex Centre { get; private set; }

    /// <summary>Whether the centre is so near a pole, or so far from one, that no smaller disc would help.</summary>
    public bool IsLost { get; private set; }

    /// <summary>Moves the disc, and tells whether it is clear enough of the poles for the series.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryMove(Complex centre, double radius)
    {
        Centre = centre;
        Complex[] poles = form.Poles;
        (double nearest, double farthest, double scale) = (double.PositiveInfinity, 0, 1 / radius);
        for (int k = 0; k < poles.Length; k++)
        {
            double x = (centre.Real - poles[k].Real) * scale,
                y = (centre.Imaginary - poles[k].Imaginary) * scale,
                square = (x * x) + (y * y),
                inverse = 1 / square,
                size = Math.Sqrt(inverse),
                bound = size / (1 - size);
            (nearest, farthest) = (double.MinNative(nearest, square), farthest + square);
            _ratios[k] = new(x * inverse, -y * inverse);
            _squares[k] = bound * bound;
            _remainders[k] = bound * inverse * inverse;
        }

        // ‖F‖‖R‖ is at most 1/2 on any disc that passes both tests.
        nearest = Math.Sqrt(nearest);
        _drift = (form.DriftError + (Precision.DataRounding * centre.Magnitude)) * scale;
        _largest = 1 / (nearest - 1);
        IsLost = !(2 * _drift < (1 - Reach) * nearest && farthest < 1 / Precision.Tiny);
        if (IsLost || Reach * nearest < 1)
        {
            return false;
        }

        FillSeries();
        return true;
    }

    /// <summary>A bound on the terms that are left out, from the magnitudes of a channel's residues.</summary>
    public double Remainder(ReadOnlySpan<double> sizes) => Vectorized.Dot(sizes, _remainders);

    /// <summary>A bound on the form's own error in a channel, from the norms of its c and its b.</summary>
    public double Error(int output, int input, double outputNorm, double inputNorm)
    {
        double left = Math.Sqrt(Vectorized.Dot(form.OutputSquares.Row(output), _squares)),
            right = Math.Sqrt(Vectorized.Dot(form.InputSquares.Row(input), _squares)),
            outputError = form.PortError * outputNorm,
            inputError = form.PortError * inputNorm;
        return 2 * ((_drift * left * right) + (outputError * (right + (_largest * inputError))) + (left * inputError));
    }

    /// <summary>A pair's ru + r̄v is Re r · (u + v) + Im r · i(u − v).</summary>
    [MethodImpl(Jit.Hot)]
    private void FillSeries()
    {
        for (int k = 0; k < _ratios.Length; k++)
        {
            bool isPair = form.Poles[k].Imaginary != 0;
            Complex first = _ratios[k],
                second = isPair ? _ratios[k + 1] : 0,
                u = first,
                v = second;
            Span<double> rows = Series.Entries.AsSpan(2 * Terms * k);
            for (int m = 0; m < 2 * Terms; m += 2, u *= first, v *= second)
            {
                (rows[m], rows[m + 1]) = (u.Real + v.Real, u.Imaginary + v.Imaginary);
                if (isPair)
                {
                    (rows[(2 * Terms) + m], rows[(2 * Terms) + m + 1]) = (v.Imaginary - u.Imaginary, u.Real - v.Real);
                }
            }

            k += isPair ? 1 : 0;
        }
    }
}
