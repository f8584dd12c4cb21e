namespace Typed;

/// <summary>How an optimization ended.</summary>
public enum OptimizationStatus
{
    /// <summary>It found the optimum.</summary>
    Optimal,

    /// <summary>No point meets all the hard bounds.</summary>
    Infeasible,

    /// <summary>It used up its iterations. The next call goes on from where it stopped.</summary>
    Unfinished,
}
