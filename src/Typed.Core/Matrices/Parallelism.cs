using Typed.Errors;
using Typed.Kernels;

namespace Typed;

/// <summary>How many threads large problems use. Results are the same to the bit for any number.</summary>
public static class Parallelism
{
    /// <summary>The most threads that one operation uses. The default is the number of processors.</summary>
    /// <exception cref="TypedException">The value is less than 1.</exception>
    public static int MaxThreads
    {
        get => Product.MaxThreads;
        set
        {
            Guard.AtLeast(value, 1, nameof(value));
            Product.MaxThreads = value;
        }
    }
}
