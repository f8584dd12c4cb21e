namespace Typed;

/// <summary>How the weak states of a balanced system are removed.</summary>
public enum ReductionMethod
{
    /// <summary>They are dropped. D stays as it is.</summary>
    Truncation,

    /// <summary>They are set to their steady state, which changes D and keeps the steady-state gain exact.</summary>
    SingularPerturbation,
}
