using System.Numerics;
using System.Runtime.CompilerServices;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>One channel of a modal form, and what a <see cref="PhaseWalk"/> has found of it so far.</summary>
internal sealed class FollowedChannel
{
    /// <summary>The iterations in which a zero is sought.</summary>
    private const int MostIterations = 8;

    /// <summary>A zero is found when it moves by less than this share of the step from which it is sought.</summary>
    private const double Settled = 1e-3;

    private readonly Complex[] _poles;
    private (Complex Centre, double Radius) _lastStep;
    private double _lastSize;
    private bool _isFalling;

    public FollowedChannel(ModalForm form, int output, int input)
    {
        (_poles, Output, Input, Direct) = (form.Poles, output, input, form.Direct(output, input));
        (Residues, Sizes) = (new double[_poles.Length], new double[_poles.Length]);
        form.Residues(output, input, Residues, Sizes);
        OutputNorm = Math.Sqrt(Vectorized.SumOfMagnitudes(form.OutputSquares.Row(output)));
        InputNorm = Math.Sqrt(Vectorized.SumOfMagnitudes(form.InputSquares.Row(input)));
    }

    public int Output { get; }

    public int Input { get; }

    public double Direct { get; }

    public double[] Residues { get; }

    public double[] Sizes { get; }

    public double OutputNorm { get; }

    public double InputNorm { get; }

    /// <summary>At the centre of the last step.</summary>
    public double Phase { get; private set; }

    /// <summary>One for each wanted frequency that has been passed.</summary>
    public List<double> Phases { get; } = [];

    /// <summary>The steps at which the magnitude was less than at both neighbours.</summary>
    public List<(Complex Centre, double Radius)> Lows { get; } = [];

    public int Steps { get; set; }

    public bool IsLost { get; set; }

    /// <summary>Takes a certified step, from the value at its centre times its radius.</summary>
    [MethodImpl(Jit.Hot)]
    public void Advance(Complex value, Complex centre, double radius)
    {
        // The step's disc shares a value with the last, or holds the real one at frequency 0.
        double last = _lastStep.Radius > 0 ? Phase
            : value.Real > 0 ? 0
            : -Math.PI,
            own = value.Phase,
            size = Householder.Hypotenuse(value.Real, value.Imaginary) / radius;
        Phase = own + (Math.Tau * Math.Round((last - own) / Math.Tau));
        if (_isFalling && size >= _lastSize)
        {
            Lows.Add(_lastStep);
        }

        (_isFalling, _lastSize, _lastStep) = (size < _lastSize, size, (centre, radius));
    }

    /// <summary>By Halley's iteration, which is exact for one zero beside one pole. Null if it does not settle.</summary>
    [MethodImpl(Jit.Hot)]
    public Complex? ZeroNear(Complex point, double radius)
    {
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            // The first terms of the series of ModalDisc.
            (Complex value, Complex slope, Complex bend) = (radius * Direct, 0, 0);
            for (int k = 0; k < _poles.Length; k++)
            {
                int end = _poles[k].Imaginary == 0 ? k : k + 1;
                Complex residue = new(Residues[k], end == k ? 0 : Residues[end]);
                for (int j = k; j <= end; j++, residue = Complex.Conjugate(residue))
                {
                    Complex ratio = radius / (point - _poles[j]),
                        term = residue * ratio;
                    (value, slope, bend) = (value + term, slope + (term * ratio), bend + (term * ratio * ratio));
                }

                k = end;
            }

            Complex move = 1 / ((slope / value) - (bend / slope));
            if (value == 0 || move.Magnitude < Settled)
            {
                return value == 0 ? point : point + (radius * move);
            }

            point += radius * move;
        }

        return null;
    }
}
