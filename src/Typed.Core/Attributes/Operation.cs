using System.ComponentModel;

namespace Typed.CompilerServices;

// The analyzers compile this file too, and keep their copy to themselves.

/// <summary>
/// The operations that the analyzers follow. Compiled assemblies hold these numbers, so new ones go last.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
#if TYPED_ANALYZERS
internal
#else
public
#endif
enum Operation
{
    /// <summary>All zeros.</summary>
    Zero,

    /// <summary>The identity matrix.</summary>
    Identity,

    /// <summary>A diagonal matrix from a vector.</summary>
    Diagonal,

    /// <summary>The same numbers in another type.</summary>
    Conversion,

    /// <summary>A sum.</summary>
    Sum,

    /// <summary>A difference.</summary>
    Difference,

    /// <summary>A negative.</summary>
    Negation,

    /// <summary>Multiplication by a number.</summary>
    Scaling,

    /// <summary>Division by a number.</summary>
    Division,

    /// <summary>A matrix product.</summary>
    Product,

    /// <summary>A transpose.</summary>
    Transpose,

    /// <summary>One entry.</summary>
    Entry,

    /// <summary>One row.</summary>
    Row,

    /// <summary>One column.</summary>
    Column,

    /// <summary>Numbers read from text.</summary>
    Parse,

    /// <summary>A matrix or vector from an array or a span.</summary>
    Entries,

    /// <summary>A matrix from its counts and a function of the row and column.</summary>
    Function,

    /// <summary>The number of rows, or the size of a vector or dimension.</summary>
    RowCount,

    /// <summary>The number of columns.</summary>
    ColumnCount,

    /// <summary>An inverse.</summary>
    Inverse,

    /// <summary>The inverse times a right side.</summary>
    Solution,

    /// <summary>A matrix exponential.</summary>
    Exponential,

    /// <summary>The matrix that a system's factory took under the same name.</summary>
    SystemMatrix,

    /// <summary>A system under a zero-order hold.</summary>
    Discretization,

    /// <summary>Two matrices side by side.</summary>
    Beside,

    /// <summary>One matrix or vector above another.</summary>
    Above,

    /// <summary>Two matrices on a diagonal.</summary>
    BlockDiagonal,

    /// <summary>The leading rows.</summary>
    Top,

    /// <summary>The trailing rows.</summary>
    Bottom,

    /// <summary>The leading columns.</summary>
    Left,

    /// <summary>The trailing columns.</summary>
    Right,

    /// <summary>A system under Tustin's method.</summary>
    Tustin,

    /// <summary>A system with the same matrices.</summary>
    SameSystem,

    /// <summary>A system under a state feedback.</summary>
    StateFeedback,

    /// <summary>The controller made of a state feedback and an observer.</summary>
    ObserverController,

    /// <summary>Two systems in series.</summary>
    Series,

    /// <summary>Two systems in parallel.</summary>
    Parallel,

    /// <summary>A system under negative feedback.</summary>
    Feedback,

    /// <summary>A system from a numerator and a denominator.</summary>
    Polynomials,

    /// <summary>A system from zeros, poles and a gain.</summary>
    Roots,

    /// <summary>A PID controller.</summary>
    Pid,

    /// <summary>A copy with one entry changed.</summary>
    Replacement,

    /// <summary>The rows and columns in two ranges.</summary>
    Slice,

    /// <summary>A Padé approximation of a delay.</summary>
    Delay,

    /// <summary>The reachable and observable part of a system.</summary>
    Minimal,

    /// <summary>Whether a system is stable.</summary>
    Stability,

    /// <summary>A system's gain at a steady state.</summary>
    SteadyGain,

    /// <summary>The optimal design for two weights, or for two noises.</summary>
    OptimalDesign,

    /// <summary>The design that places poles.</summary>
    Placement,

    /// <summary>A design's gain.</summary>
    Gain,

    /// <summary>A port, from its index or its name.</summary>
    Port,

    /// <summary>The product of two blocks, of which the right one acts first.</summary>
    Cascade,

    /// <summary>One block less another.</summary>
    Subtraction,

    /// <summary>The negative of a system.</summary>
    BlockNegation,

    /// <summary>A system over a number.</summary>
    BlockDivision,

    /// <summary>Two systems whose outputs add.</summary>
    BlocksBeside,

    /// <summary>Two systems that share their input.</summary>
    BlocksAbove,

    /// <summary>Two systems that keep their own ports.</summary>
    BlocksDiagonal,

    /// <summary>The minimal system for a matrix of transfer functions.</summary>
    BlockGrid,

    /// <summary>The inverse of a system.</summary>
    BlockInverse,

    /// <summary>A system with no state.</summary>
    StaticGain,

    /// <summary>A system with the inputs that are listed.</summary>
    PickedInputs,

    /// <summary>A system with the outputs that are listed.</summary>
    PickedOutputs,

    /// <summary>A system from one input to one output.</summary>
    Channel,

    /// <summary>A system with the first part of its inputs.</summary>
    FirstInputs,

    /// <summary>A system with the second part of its inputs.</summary>
    SecondInputs,

    /// <summary>A system with the first part of its outputs.</summary>
    FirstOutputs,

    /// <summary>A system with the second part of its outputs.</summary>
    SecondOutputs,

    /// <summary>The same equations in another type.</summary>
    Retyping,

    /// <summary>The lower linear fractional transformation.</summary>
    LowerFraction,

    /// <summary>One loop of several, with the others closed.</summary>
    LoopAt,

    /// <summary>The four closed loops of a plant and a controller.</summary>
    Sensitivities,

    /// <summary>One of those four, by its name.</summary>
    LoopResponse,

    /// <summary>One channel's gain at a steady state.</summary>
    ChannelGain,

    /// <summary>A dot product.</summary>
    InnerProduct,
}
