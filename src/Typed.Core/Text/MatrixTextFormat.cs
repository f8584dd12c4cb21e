namespace Typed;

/// <summary>The forms in which a matrix can be written. Each reads back to the same bits.</summary>
public enum MatrixTextFormat
{
    /// <summary>Comma-separated values, a row to a line.</summary>
    Csv,

    /// <summary>A MATLAB and Octave literal.</summary>
    Matlab,

    /// <summary>A Matrix Market array.</summary>
    MatrixMarket,
}
